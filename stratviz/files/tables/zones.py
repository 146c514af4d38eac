"""Time zones: the one that the user chooses, those that cells name, and clock readings in them."""

import re
from contextlib import suppress
from datetime import datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np

from stratviz.errors import ASK, Note, Remedy, StratVizError, quoted
from stratviz.graphs.graph import Floats

EPOCH = datetime(1970, 1, 1)
OTHER_ZONE = Remedy("choose the time zone", {"time_zone": ASK}, "log", when="they are not")

_OFFSETS = {
    "EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7, "WET": 0, "WEST": 1,
    "BST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "MSK": 3, "SGT": 8, "HKT": 8, "JST": 9,
    "KST": 9, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13, "UTC": 0, "GMT": 0, "UT": 0, "Z": 0,
}  # fmt: skip
_ALSO = {"CST": timedelta(hours=8), "BST": timedelta(hours=6)}  # in China and in Bangladesh


def zone_named(name: str) -> tzinfo:
    if offset := re.fullmatch(r"(?:UTC|GMT)?([+-])([01]?\d):?([0-5]\d)?", name.strip()):
        return timezone(int(offset[1] + "1") * timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0)))
    with suppress(KeyError, ValueError, OSError):
        return ZoneInfo(name.strip())
    if (hours := _OFFSETS.get(name.strip().upper())) is None:
        raise StratVizError(f"There is no time zone {quoted(name)}. Give one such as Europe/Berlin or +01:00.")
    return timezone(timedelta(hours=hours))


def zone_in_cell(chosen: tzinfo | None, notes: list[str], name: str | None, offset: int | None) -> tzinfo | None:
    """The zone that a cell names. Letters such as CST stand for the `chosen` zone if they can."""
    if offset is not None or not name:
        return None if offset is None else timezone(timedelta(seconds=offset))
    for season in (datetime(2020, month, 1, tzinfo=chosen) for month in (1, 7) if chosen):
        if season.tzname() == name or season.utcoffset() == _ALSO.get(name):
            return timezone(season.utcoffset() or timedelta())
    if name not in _OFFSETS:
        notes.append(f"The zone {quoted(name)} is not known, so its times count as naming none.")
        return None
    zone = timezone(timedelta(hours=_OFFSETS[name]))
    if chosen or name in _ALSO:
        notes.append(Note(f"Times in {name} are read as {zone}.", OTHER_ZONE))
    return zone


def from_local(times: Floats, zone: tzinfo, notes: list[str]) -> Floats:
    """Clock readings in a zone as Unix times. Clocks change on the half hour at the finest."""
    if (fixed := zone.utcoffset(None)) is not None:
        return times - fixed.total_seconds()
    halves, places = np.unique(np.clip(times, -6e10, 25e10) // 1800, return_inverse=True)
    clocks = [EPOCH + timedelta(seconds=1800 * half) for half in halves.tolist()]
    first, second = (
        np.array([(zone.utcoffset(clock.replace(fold=fold)) or timedelta()).total_seconds() for clock in clocks])
        for fold in (0, 1)
    )
    if (first > second).any():
        day = clocks[np.argmax(first > second)]
        notes.append(f"When clocks went back, as on {day:%d %B %Y}, an hour came twice. It is read as the first.")
    return times - first[places]
