"""A log's times in words. They are seconds if it is `dated`, and otherwise in a unit that nobody has named."""

import math
from datetime import UTC, datetime

from stratviz.files.tables.columns import UNIX_SECONDS
from stratviz.subgraphs.terms import UNITS

UNIT_NAMES = {"s": "second", "m": "minute", "h": "hour", "d": "day"}
SHORT_NAMES = {"s": "s", "m": "min", "h": "h", "d": "d"}


def unit_of(seconds: float) -> str:
    """The largest unit, as a letter, of which there are exactly one or at least two."""
    return next((letter for letter in "dhm" if seconds == UNITS[letter] or seconds >= 2 * UNITS[letter]), "s")


def spoken(span: float, dated: bool) -> str:
    unit = unit_of(span) if dated else "s"
    count = _number(span / UNITS[unit])
    return f"{count} {UNIT_NAMES[unit] if dated else 'time unit'}{'' if count == '1' else 's'}"


def brief(span: float, dated: bool) -> str:
    """For an axis."""
    unit = unit_of(span)
    return f"{_number(span / UNITS[unit])} {SHORT_NAMES[unit]}" if dated and span else _number(span)


def _number(count: float) -> str:
    return f"{count:,.0f}" if count >= 10 else f"{count:.2g}"


def is_date(time: float, dated: bool) -> bool:
    return dated and UNIX_SECONDS[0] < time < UNIX_SECONDS[1]


def moment(time: float, dated: bool) -> str:
    if math.isnan(time):
        return "not given"
    return f"{datetime.fromtimestamp(time, UTC):%Y-%m-%d %H:%M} UTC" if is_date(time, dated) else f"{time:,.12g}"
