"""A column of times: plain numbers, Unix times, or dates as people and spreadsheets write them.

dateutil reads the dates. It is too slow for millions of cells, so each cell's clock is cut out and added
afterwards, and dateutil sees only each distinct day.
"""

import re
import unicodedata
from array import array
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime, tzinfo
from functools import partial
from math import nan
from zoneinfo import ZoneInfo

import numpy as np

from stratviz.errors import ASK, Note, Remedy, StratVizError, quoted
from stratviz.files.tables.cells import BLANKS, is_error, number, plain_spelling
from stratviz.files.tables.columns import UNIX_SECONDS
from stratviz.files.tables.doubt import Unsettled
from stratviz.files.tables.zones import EPOCH, OTHER_ZONE, from_local, zone_in_cell, zone_named
from stratviz.graphs.graph import Floats

UNITS = {"milliseconds": 1e-3, "seconds": 1.0, "minutes": 60.0, "hours": 3600.0, "days": 86400.0, "none": 1.0}
DATE_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
DECIMALS = ("point", "comma")
OTHER_UNIT = Remedy("choose the time unit", {"time_unit": ASK}, "log", when="not")

_DEFAULTS = datetime(2000, 1, 1), datetime(2004, 3, 3)  # what a cell leaves out differs between the two
_YEAR = 366 * 86400.0  # of the year 2000
_LATEST = 1e20  # a larger number is no time in any unit
_NUMBER, _ZONED, _LOCAL = -3, -2, -1  # kinds of cell; from 0 on, the number of the cell's day
_UNIX = {"seconds": 1.0, "milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}
_CLOCK = re.compile(r"(?<![\d+:])(\d{1,4}):([0-5]\d)(?::([0-6]\d(?:[.,]\d+)?))?(?![\d:])(?:\s*([AaPp])\.? ?[Mm]\b\.?)?")
_SHORT_DATE = re.compile(r"(?<![\d/.-])(\d\d?)([/.-]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?![\d/])")
_PLACE = re.compile(r"\[?\b([A-Z][a-z]+(?:/[A-Za-z_-]+)+)\]?")
_WRITTEN_UNIT = re.compile(r"(?:^|[\W_])(ms|millis|s|sec|second|millisecond|min|minute|h|hr|hour|day)s?\W*$")


@dataclass(frozen=True)
class TimeOptions:
    date_order: str | None = None  # a key of DATE_ORDERS
    time_zone: str | None = None  # of dates that name none
    time_unit: str | None = None  # of numbers: a key of UNITS
    decimal: str | None = None  # one of DECIMALS


def titled_unit(title: str) -> str | None:
    """The unit that a title such as `time (ms)` or `hours` names."""
    if not (found := _WRITTEN_UNIT.search(plain_spelling(title))):
        return None
    return "milliseconds" if found[1][:3] in ("ms", "mil") else next(u for u in list(UNITS)[1:] if u[0] == found[1][0])


class Times:
    """Gathers cells one by one; `finish` settles what only the whole column can tell."""

    def __init__(self, options: TimeOptions, place: str, sample: Sequence[str] = (), unit: str | None = None) -> None:
        """`place` is "line" or "row", for messages. `unit` is what the file says of its numbers."""
        self.options = options
        self.place = place
        self.unit = options.time_unit or unit
        self.values, self.kinds = array("d"), array("i")
        self.days: dict[str, int] = {}  # a cell without its clock
        self.first: dict[int, tuple[int, str]] = {}  # the place and the cell where each kind first stands
        self.notes: list[str] = []
        self._comma = (options.decimal or _decimal(sample)) == "comma"
        self.add = self._add_any  # takes a cell and its place, and is False if the cell is no time
        self._zone = zone_named(options.time_zone) if options.time_zone else None
        self._yearless: set[str] = set()  # of the days
        self._check_digits(sample)

    def _check_digits(self, sample: Sequence[str]) -> None:
        """A spreadsheet saves a large number as it shows it, and six digits of a Unix time are hours apart."""
        rounded = [cell for cell in sample if "+" in cell and re.fullmatch(r"\d([.,]\d{1,5})?[eE]\+(0?9|1\d)", cell)]
        if 2 * len(rounded) > len(sample):
            cause = f"Times such as {quoted(rounded[0])} were rounded, so the order of a story's shares is lost."
            if not self.options.time_unit:
                cure = Remedy("export the data again with the times as whole numbers or text")
                raise StratVizError(cause, cure, replace(OTHER_UNIT, when="they will do"))
            self.notes.append(cause)

    def add_unknown(self) -> None:
        self.values.append(nan)
        self.kinds.append(_ZONED)

    def _add_number(self, text: str, at: int) -> bool:
        try:
            value = float(text)
        except ValueError:
            return self._add_any(text, at)
        return -_LATEST < value < _LATEST and "_" not in text and self._keep(value, _NUMBER)

    def _add_iso(self, text: str, at: int) -> bool:
        try:
            moment = datetime.fromisoformat(text if text[4:5] == "-" else self._compact(text))
        except ValueError:
            return self._add_any(text, at)
        kind = _LOCAL if moment.tzinfo is None else _ZONED
        if kind not in self.first:
            self.first[kind] = at, text
        return self._keep((moment - EPOCH).total_seconds() if kind == _LOCAL else moment.timestamp(), kind)

    def _add_any(self, text: str, at: int) -> bool:
        """The slow way, which also picks the quick way to try first on the next cell."""
        if text in BLANKS:
            return False
        text = text.strip() if text.isascii() else unicodedata.normalize("NFKC", text).strip()
        clock = _CLOCK.search(text)
        if (text[4:5] == "-" and text[7:8] == "-") or self._compact(text):
            with suppress(ValueError):
                datetime.fromisoformat(self._compact(text) or text)
                self.add = self._add_iso
                return self._add_iso(text, at)
        if not clock and (value := self._number(text)) is not None:
            self.first.setdefault(_NUMBER, (at, text))
            self.add = self._add_any if self._comma else self._add_number
            return self._keep(value, _NUMBER)
        self.add, seconds, day = self._add_any, 0.0, text
        if clock:
            hour, minute, second, half = clock.groups()
            day = f"{text[: clock.start()]}00:00{text[clock.end() :]}"
            if int(hour) > (12 if half else 24 if day != "00:00" else 9999):
                return False
            hours = int(hour) % 12 + 12 * (half in "Pp") if half else int(hour)
            seconds = 3600 * hours + 60 * int(minute) + (float(second.replace(",", ".")) if second else 0)
        if (kind := self.days.get(day)) is None:
            if is_error(text) or not any(self._midnight(day, order) for order in DATE_ORDERS):
                return False
            kind = self.days[day] = len(self.days)
            self.first[kind] = at, text
        return self._keep(seconds, kind)

    def _compact(self, text: str) -> str:
        """ISO's form of 20240301T090000Z or 20240301090000123, which has more digits than a float holds; else ""."""
        if len(text) == 17 and text.isdigit() and text[:2] in ("19", "20") and not self.unit:
            return f"{text[:8]}T{text[8:14]}.{text[14:]}"
        return text if text[8:9] == "T" and text[:8].isdigit() else ""

    def _keep(self, value: float, kind: int) -> bool:
        self.values.append(value)
        self.kinds.append(kind)
        return True

    def _number(self, text: str) -> float | None:
        group, point = (".", ",") if self._comma else (",", ".")
        if re.fullmatch(rf"-?[1-9]\d{{0,2}}([{group} '’]\d{{3}})+([{point}]\d+)?", text):
            text = re.sub(f"[{group} '’]", "", text)
        value = None if "%" in text else number(text)
        return value if abs(value or 0) < _LATEST else None

    def _midnight(self, day: str, order: str) -> datetime | None:
        """The start of a cell's day, with its zone if it names one; None if it is no date in that order."""
        from dateutil import parser

        if day == "00:00":
            return EPOCH.replace(tzinfo=UTC)
        typed = day
        try:
            place = _PLACE.search(day)
            day = re.sub(r"\(.*\)$|(?:GMT|UTC)(?=[+-]\d)|\bUhr\b", "", _PLACE.sub("", day))  # dateutil negates GMT+1
            day = re.sub(r"(\d+) ?[年년] ?(\d+) ?[月월] ?(\d+) ?[日일]", r"\1-\2-\3 ", day)
            if short := _SHORT_DATE.search(day):
                parts = dict(zip(order, map(int, short.group(1, 3, 4)), strict=True))
                year = parts["y"] + (0 if parts["y"] > 99 else 2000 if parts["y"] < 69 else 1900)
                day = day.replace(short[0], f"{datetime(year, parts['m'], parts['d']):%Y-%m-%d}")
            zones = partial(zone_in_cell, self._zone, self.notes)
            one, other = (parser.parse(day, default=default, tzinfos=zones) for default in _DEFAULTS)
            if one.year != other.year:
                self._yearless.add(typed)
            swappable = re.search(r"\d[/.-]\d", day) and not re.search(r"\d{4}|[A-Za-z]{3}", day)
            if swappable or (one.month, one.day) != (other.month, other.day):
                return None  # the day or the month is missing, or cannot be told from the other
            return one.replace(tzinfo=ZoneInfo(place[1])) if place and not one.tzinfo else one
        except (ValueError, OverflowError, KeyError, OSError):
            return None

    def finish(self) -> tuple[Floats, bool]:
        """The times, and whether they are seconds."""
        times, kinds = np.array(self.values), np.asarray(self.kinds)
        plain, dated = kinds == _NUMBER, True
        if plain.any():
            times[plain], dated = self._scaled(times[plain], self.unit)
        sorts = {"number" if kind == _NUMBER and not dated else "date": kind for kind in reversed(self.first)}
        if len(self.first) > 1 and "00:00" in self.days:
            sorts = {"clock": self.days["00:00"], "date": next(k for k in self.first if k != self.days["00:00"])}
        if len(sorts) > 1:
            (_, usual), (at, odd) = sorted(self.first[kind] for kind in sorts.values())
            raise StratVizError(f"{self.place} {at}: {quoted(odd)} is another kind of time than {quoted(usual)}.")
        order = self._order()
        midnights = [self._midnight(day, order) or EPOCH for day in self.days]
        starts = np.array([(m.replace(tzinfo=None) - EPOCH).total_seconds() for m in midnights] + [0.0] * 3)
        if self._yearless:
            self._place_years(starts[:-3])
        times += starts[kinds]
        zones: dict[tzinfo | None, list[int]] = {None: [_LOCAL]} if _LOCAL in self.first else {}
        for kind, midnight in enumerate(midnights):
            zones.setdefault(midnight.tzinfo, []).append(kind)
        if None in zones and not self._zone:
            at, text = min(self.first[kind] for kind in zones[None])
            self.notes.append(Note(f"Dates with no zone, such as {quoted(text)}, are read as UTC.", OTHER_ZONE))
        for zone, members in zones.items():
            rows = np.isin(kinds, members)
            times[rows] = from_local(times[rows], zone or self._zone or UTC, self.notes)
        return times, dated

    def _place_years(self, days: Floats) -> None:
        """Dates with no year are of one year, unless they lie close to New Year on both sides and nowhere between."""
        at, text = min(self.first[self.days[day]] for day in self._yearless)
        if len(self._yearless) < len(self.first):
            raise StratVizError(f"{self.place} {at}: {quoted(text)} has no year, unlike other dates. Add it.")
        ordered = np.sort(days)
        gaps = np.diff(ordered, prepend=ordered[-1] - _YEAR)
        turns = gaps.max() > max(3 * gaps[0], _YEAR / 6)
        days[days < ordered[gaps.argmax() * turns]] += _YEAR
        span = "running across one New Year" if turns else "lying within one year"
        self.notes.append(f"Dates such as {quoted(text)} have no year, and are read as {span}. If not, add the year.")

    def _order(self) -> str:
        """The order of day and month in dates such as 01/02/2024. All cells must agree on one."""
        shorts = {day: short for day in self.days if (short := _SHORT_DATE.search(day))}
        orders = [self.options.date_order] if self.options.date_order else list(DATE_ORDERS)
        for day in shorts:
            if not (left := [order for order in orders if self._midnight(day, order)]):
                at, text = self.first[self.days[day]]
                raise StratVizError(
                    f"{self.place} {at}: {quoted(text)} is not a date with the {DATE_ORDERS[orders[0]]}.",
                    Remedy("write all dates in one order"),
                    Remedy("choose another date order", {"date_order": ASK}, "log"),
                )
            orders = left
        swappable = next((day for day, short in shorts.items() if int(short[1]) != int(short[3])), None)
        if len(orders) == 1 or swappable is None:
            return orders[0]
        at, text = self.first[self.days[swappable]]
        ways = {o: (f"{DATE_ORDERS[o]}, {self._midnight(swappable, o):%d %B %Y}", {"date_order": o}) for o in orders}
        first, second = orders[:2]
        dotted = shorts[swappable][2] == "."  # nobody writes 12.31.2024
        if not (first == "dmy" if dotted else second == "ymd"):
            question = f"{self.place} {at}: The day and the month of {quoted(text)} could be swapped."
            raise Unsettled.between(question, [ways[first], ways[second]], "log")
        words, _ = ways.pop(first)
        others = (Remedy(f"choose {other}", options, "log", "not") for other, options in ways.values())
        self.notes.append(Note(f"{quoted(text)} is read {words}.", *others))
        return first

    def _scaled(self, values: Floats, unit: str | None) -> tuple[Floats, bool]:
        if unit:
            return values / 1000 if unit == "milliseconds" else values * UNITS[unit], unit != "none"
        if (compact := _dates_as_numbers(values)) is not None:
            self.notes.append(Note(f"Times such as {values[0]:.14g} are read as dates.", OTHER_UNIT))
            return from_local(compact, self._zone or UTC, self.notes), True
        found = {
            name: (values > UNIX_SECONDS[0] * per) & (values < UNIX_SECONDS[1] * per) for name, per in _UNIX.items()
        }
        found = {name: rows for name, rows in found.items() if rows.any()}
        if 2 * sum(rows.sum() for rows in found.values()) <= len(values):
            return values, False
        if odd := int((~np.any(list(found.values()), axis=0)).sum()):
            self.notes.append(f"Some times ({odd:,}) lie decades from the others. Check them.")
        for name, rows in found.items():
            values[rows] /= _UNIX[name]
        self.notes.append(Note(f"The times are read as Unix {' and '.join(found)}.", OTHER_UNIT))
        return values, True


def _decimal(sample: Sequence[str]) -> str:
    """Whether the comma in numbers such as 1,500 marks decimals or thousands."""
    marked = [c for c in sample if not c.isdigit() and re.fullmatch(r"-?\d[\d.,]*", c) and not _SHORT_DATE.match(c)]
    doubtful = next((cell for cell in marked if "," in cell), "")
    as_point = all(re.fullmatch(r"-?(\d+|[1-9]\d{0,2}(,\d{3})+)(\.\d+)?", cell) for cell in marked)
    as_comma = all(re.fullmatch(r"-?(\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?", cell) for cell in marked)
    if not (doubtful and as_point and as_comma):
        return "comma" if as_comma and not as_point else "point"
    ways = [("a decimal comma", {"decimal": "comma"}), ("a comma between thousands", {"decimal": "point"})]
    raise Unsettled.between(f"The time {quoted(doubtful)} can be read in two ways.", ways, "log")


def _dates_as_numbers(values: Floats) -> Floats | None:
    """Seconds, if every number is a date such as 20240131 or 20240131235900, or a spreadsheet's 45322.75."""
    if values.min() > 38_000 and values.max() < 51_000 and (values % 1).any():  # from 2004 to 2039
        return np.round((values - 25_569) * 86_400, 2)
    for scale in (1, 10**4, 10**6):
        if values.min() > 1990e4 * scale and values.max() < 2100e4 * scale and not (values % 1).any():
            days, clocks = np.divmod(values.astype(np.int64) * (10**6 // scale), 10**6)
            distinct, places = np.unique(days, return_inverse=True)
            with suppress(ValueError):
                starts = np.array([(datetime.fromisoformat(str(day)) - EPOCH).total_seconds() for day in distinct])
                return starts[places] + clocks // 10**4 * 3600 + clocks // 100 % 100 * 60 + clocks % 100
    return None
