"""Ids are text, but spreadsheets and pandas take them for numbers: 11 comes back as 11.0, and a long one rounded."""

import re
from collections.abc import Sequence

from stratviz.errors import Remedy, StratVizError, quoted
from stratviz.files.tables.cells import is_missing, number, whole

FLOAT = re.compile(r"^ *-?(\d+\.0+|(\d(?:[.,]\d+)?)[eE]\+\d\d?) *$", re.MULTILINE)
LONG_ID = 1e11  # from here on, a spreadsheet saves only a number's first digits

_CURE = Remedy("export the data again, and import its ids as text (in pandas, with dtype=str)")


def float_free(ids: list[str]) -> list[str]:
    """11 for 11.0, if all the ids are whole numbers. Among other names, 2.0 stays as typed."""
    if not _floats(ids) or not all(whole(name) is not None or is_missing(name.strip()) for name in ids):
        return ids
    return [str(whole(name)) if FLOAT.match(name) else name for name in ids]


def refuse_rounded(ids: Sequence[str]) -> None:
    for match in _floats(ids):
        value = abs(number(match[0]) or 0)
        digits = len(re.sub(r"\D", "", match[2] or match[1]))
        if value >= 2**53 or value >= max(LONG_ID, 10**digits):
            cause = f"Ids such as {quoted(match[0].strip())} were rounded to numbers, so different ones may look alike."
            raise StratVizError(cause, _CURE)


def _floats(ids: Sequence[str]) -> list[re.Match[str]]:
    text = "\n".join(ids)
    return list(FLOAT.finditer(text)) if ".0" in text or "+" in text else []
