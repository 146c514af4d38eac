"""What the text of one cell means: a name, a number or a column's title."""

import math
import re
import unicodedata

_EDGES = "\0\ufeff\u200b"
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_ERROR = re.compile(r"#(N/A|NV|REF!|NAME\?|VALUE!|DIV/0!|NUM!|NULL!|SPILL!|CALC!|ERROR!|BEZUG!|WERT!|#{3,})|Err:5\d\d")
_MISSING = frozenset(("", "-", "--", "–", "—", "?", "na", "n/a", "nan", "null", "none", "nobody", "no one", "\\n"))
# How programs write an empty cell. Unlike "none" or "nobody", no person is likely to be called so.
BLANKS = frozenset(
    ("", " ", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NaT", "null", "NULL", "None", "\\N", "[deleted]")
)
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_DATE = re.compile(
    r"([a-z]{3,9},? )?(\d{4} ?[-/.年년] ?\d\d? ?[-/.月월] ?\d\d?|\d\d?([-/.]) ?\d\d?\3 ?(\d{4}|\d\d)|\d{8}T\d{4,6}"
    rf"|\d\d?(st|nd|rd|th|\.)?[ -]{_MONTH}[ ,.-]+\d\d+|{_MONTH}\.? +\d\d?(st|nd|rd|th)?,? +\d\d+|\d\d?:\d\d)"
    r"(?![\d/@]|\.\d)",
    re.IGNORECASE,
)


def tidy(name: str) -> str:
    """A name without what the eye cannot see: outer spaces, no-break spaces, accents stored apart."""
    name = name.strip().strip(_EDGES).strip()
    return name if name.isascii() else unicodedata.normalize("NFC", name).replace("\xa0", " ")


def plain_spelling(name: str) -> str:
    """The same for names that may be one name typed in two ways."""
    return unicodedata.normalize("NFKC", name).casefold().strip().removesuffix(".0").rstrip(".")


def keyword(title: str) -> str:
    """A column's title without case, spaces, punctuation or a unit in brackets."""
    return re.sub(r"(?<=\w) ?[(\[][^()\[\]]*[)\]]$|[\W_]", "", plain_spelling(title[:200]))


def number(text: str) -> float | None:
    """A finite number, which may have a decimal comma or a per cent sign."""
    try:
        value = float(text)
    except ValueError:
        plain = unicodedata.normalize("NFKC", text).strip().replace(",", ".")
        try:
            value = float(plain[:-1]) / 100 if plain.endswith("%") else float(plain)
        except ValueError:
            return None
    return value if math.isfinite(value) and "_" not in text else None


def is_number(text: str) -> bool:
    return number(text) is not None


def whole(text: str) -> int | None:
    """The whole number that a cell holds in any notation, as spreadsheets and numpy write ids: 7.0, 7e+00."""
    value = None if "," in text or "%" in text else number(text)
    return int(value) if value is not None and value.is_integer() and abs(value) < 2**53 else None


def is_integer(name: str) -> bool:
    """Whether this is a whole number written the one plain way: 7, but not 007 or 7.0."""
    return bool(_INTEGER.fullmatch(name))


def counts_up(cells: list[str]) -> bool:
    """Whether a column numbers its rows, from 0 or from 1."""
    return any(cells == [str(i) for i in range(first, first + len(cells))] for first in (0, 1))


def is_date(cell: str) -> bool:
    """Whether a cell begins as a date or a time of day does."""
    return bool(_DATE.match(cell))


def is_tag(cell: str) -> bool:
    """Whether a cell looks like a hashtag, a number or `key=value`, and so not like the rest of a name."""
    return bool(re.match(r"#|[-+.]?\d|\w+[=:]", cell))


def is_error(cell: str) -> bool:
    """Whether a cell holds a spreadsheet's error value, such as #N/A."""
    return cell[:1] in "#E" and bool(_ERROR.fullmatch(cell))


def is_missing(cell: str) -> bool:
    """Whether a cell is one of the ways to write "nothing"."""
    return len(cell) < 10 and (cell.lower() in _MISSING or cell in BLANKS or is_error(cell))


def is_total(cell: str) -> bool:
    return keyword(cell) in ("total", "totals", "grandtotal", "sum", "summe", "gesamt")
