"""The signs that a row holds several ties: a family of titles, further columns of known names, or lists in cells.

Each gives a doubt, to be set beside that of one edge a row, which is 0.
"""

import re
from collections import Counter
from collections.abc import Container
from typing import NamedTuple

from stratviz.files.graphs.ends import Ends
from stratviz.files.tables import titles
from stratviz.files.tables.cells import is_integer, is_missing, is_tag, tidy
from stratviz.files.tables.columns import SEEN, Column
from stratviz.files.tables.splitting import reach

CLEAR, LIKELY, UNLIKELY = range(3)
MOST = 0.8  # of the rows or names: a few respondents answer twice, and a few who are named never answer

LIST_MARKS = {";": ";", "|": r"\|", "\n": "\n", ",": ",", "、": "[、，；]"}
_NAME_MARKS = {"/": "/", "&": "&", "+": r"\+", "and": r"\sand\s", " ": r"\s+"}  # more often within one name
_BRACKETS = re.compile(r"\s*(?:c\(|[\[{(])(.*)[\]})]\s*", re.DOTALL)


class Group(NamedTuple):
    source: Column
    targets: list[Column]
    doubt: float


def by_family(columns: list[Column], ends: Ends, choosers: list[Column]) -> Group | None:
    """Columns with titles of one family, such as Friend 1 and Friend 2, and which of `choosers` chose them."""
    best, most = None, 0.0
    for places in titles.families([column.title for column in columns[:500]]):
        group = [columns[i] for i in places if columns[i].filled or not columns[i].title]
        names = _names(group) - {"0", "-1"}
        others = [c for c in choosers if c not in group and c.names and not (c.dated or c.fractional)]
        if len(group) < 2 or not names or not others or any(c.dated or c.fractional for c in group):
            continue
        source = max(others, key=lambda c: (len(c.names & names) * c.distinct, c.worded, c.distinct))
        known = len(source.names & names) / len(names)
        doubt, merit = _family_doubt(source, group, ends, known), known + titles.asks_for_people(group[0].title)
        if doubt < UNLIKELY and merit > most:
            more = [c for c in columns[source.index + 1 : SEEN] if c not in group and c.worded and c.title]
            more = [
                c
                for c in more
                if not titles.is_value(c.title) and c.cells != source.cells and _known([c], source.names) >= 0.5
            ]
            best, most = Group(source, sorted(group + more, key=lambda column: column.index), doubt), merit
    return best


def _family_doubt(source: Column, group: list[Column], ends: Ends, known: float) -> float:
    cued, listed = titles.asks_for_people(group[0].title), known >= 0.5 and source.distinct > MOST
    titled_ends = 0 if ends.guessed else len({ends.source, ends.target} & set(group))
    merged = not all(column.title for column in group)
    if not (ends.guessed or titled_ends) or source.worded != group[0].worded or (merged and not listed):
        return UNLIKELY
    if not source.worded and not (listed and _clean([source, *group])):
        return UNLIKELY
    if titled_ends < 2:
        sure = cued or (known > 0 if source.worded else len(group) > 2)
        return CLEAR if sure else UNLIKELY if source.worded else LIKELY
    # `id,friend1,friend2` may as well be a numbered list of edges
    if source.worded:
        return UNLIKELY if not known else CLEAR if cued and source.distinct > MOST else LIKELY
    if not cued or 2 * len(source.names & _names(group)) < len(source.names):
        return UNLIKELY
    gaps = any(not source.names.issuperset(column.cells) for column in group)
    return CLEAR if gaps or not titles.is_index(source.title) else LIKELY


def by_known_names(columns: list[Column], ends: Ends, separator: str) -> Group:
    """The target together with the later columns that hold names of nodes."""
    source, target = ends.source, ends.target
    later = [column for column in columns if column.index > source.index and column is not target]
    people = source.names | target.names
    asked = [c for c in later[:SEEN] if c.title and c.names and not titles.is_value(c.title)]
    asked = [c for c in asked if (c.worded or titles.asks_for_choices(c.title)) and _known([c], people) >= 0.5]
    if asked:
        group = sorted([target, *asked], key=lambda column: column.index)
        cued = len(group) > 2 or any(titles.asks_for_choices(column.title) for column in group)
        once = source.distinct > MOST
        doubt = CLEAR if cued and once else LIKELY if once or titles.asks_for_choices(asked[0].title) else UNLIKELY
        return Group(source, group, doubt if ends.guessed else UNLIKELY)
    extra = [column for column in later if column.index > target.index and not column.title]
    group, seen = [target, *extra], extra[:SEEN]
    measured = any(c.dated or c.fractional or (c.unix and not target.unix) for c in extra[:10])
    if measured or not _names(seen) or extra[0].index != target.index + 1:
        return Group(source, group, UNLIKELY)
    widths = {reach(cells) for _, cells in source.rows}
    if source.worded or target.worded:
        return Group(source, group, _worded_rows_doubt(source, target, seen, widths, separator))
    return Group(source, group, _numbered_rows_doubt(source, target, seen, widths))


def _worded_rows_doubt(source: Column, target: Column, extra: list[Column], widths: set[int], separator: str) -> float:
    """`ana bo cy` may be neighbours, an edge with a tag, or a name cut up by the separator."""
    if not (source.worded and extra[0].worded):
        return UNLIKELY
    if len(target.names) <= 3 and len(source.cells) > 1 and target.names.isdisjoint(_names([source, *extra])):
        return UNLIKELY  # kinds of tie, as in SIF
    surnames = separator == " " and all(map(str.istitle, target.names))
    if (surnames and _known([target, *extra], source.names) < MOST) or (
        source.title and _known([target], source.names) < 0.5
    ):
        return UNLIKELY
    rows = Counter(name for _, cells in source.rows for name in set(map(str.strip, cells)))
    known, recurring = _known(extra, source.names | target.names), _known(extra, {n for n in rows if rows[n] > 1})
    if source.distinct < MOST:
        return LIKELY if known >= 0.5 else UNLIKELY
    if known >= 0.5 or (known and recurring >= 0.5):
        return LIKELY if not source.title and _first_row_is_foreign([source, target, *extra]) else CLEAR
    leaves = len(widths) > 1 and source.overlap(target) and not recurring and not any(map(is_tag, extra[0].names))
    return LIKELY if known or leaves else UNLIKELY


def _numbered_rows_doubt(source: Column, target: Column, extra: list[Column], widths: set[int]) -> float:
    """`1 2 3` may be neighbours, or an edge with a weight."""
    if source.distinct < 1 or not all(map(is_integer, source.names)) or not _clean([source, target, *extra]):
        return UNLIKELY
    known, values = _known(extra, source.names | target.names), [value for c in extra for value in c.numbers]
    if max(widths) > min(widths) + 1:
        within = bool(values) and max(values) <= 2 * max(source.numbers + target.numbers) + len(values)
        return CLEAR if known >= 0.5 or (within and min(widths) < 3) else LIKELY if within else UNLIKELY
    ring = len(extra) < 3 and all(b == a + 1 for a, b in zip(source.numbers[:-1], target.numbers, strict=False))
    varied = 2 * len(_names(extra)) >= min(len(source.names), len(values))
    if known < 0.9 or not varied or (len(widths) == 1 and (ring or len(source.cells) < 5)):
        return UNLIKELY
    return CLEAR if len(extra) > 2 or source.title else LIKELY


def by_cells(source: Column, targets: list[Column], expected: bool) -> tuple[str, float]:
    """What stands between the names in a cell, and the doubt that cells are lists, as `expected` after a colon."""
    cells = _names([source, *targets[:SEEN]])
    if all(map(_BRACKETS.fullmatch, targets[0].names)) and not any(map(_BRACKETS.fullmatch, source.names)):
        return ",", CLEAR if targets[0].names else UNLIKELY
    text = "\0".join(cells)
    marks = [mark for mark, pattern in (LIST_MARKS | _NAME_MARKS).items() if re.search(pattern, text)]
    found = [(mark, _mark_doubt(mark, source, targets[0], cells, expected)) for mark in marks]
    return min([*found, ("", CLEAR if expected else UNLIKELY)], key=lambda item: item[1])


def _mark_doubt(mark: str, source: Column, target: Column, cells: frozenset[str], expected: bool) -> float:
    """Cells are lists if their pieces also stand alone. `Li, Ana` is one name, since neither part does."""
    split = {cell: names_in(cell, mark) for cell in cells}
    alone = {names[0] for names in split.values() if len(names) == 1}
    lists = [names for names in split.values() if len(names) > 1]
    pieces = [name for names in lists for name in names]
    if not lists:
        return UNLIKELY
    known = sum(name in alone for name in pieces) / len(pieces)
    if any(len(split[cell]) > 1 for cell in source.names):  # if the sources have the mark too, it is mostly a name's
        if known < (0.5 if mark in (";", "|") else 0.9) or (mark in _NAME_MARKS and 4 * len(lists) < len(alone)):
            return UNLIKELY
        return CLEAR if source.title and mark in LIST_MARKS else LIKELY
    if expected or (mark == " " and all(map(is_integer, [*pieces, *alone]))):
        return CLEAR
    if mark in _NAME_MARKS:
        if len(lists) > 1 or titles.asks_for_choices(target.title):
            return CLEAR if known >= 0.7 else UNLIKELY
        return LIKELY if known == 1 and len(alone) <= 4 else UNLIKELY
    if known >= 0.5 or (known and mark != ","):
        return CLEAR
    common = 10 * len(lists) >= len(target.names) and (mark != "," or max(map(len, lists)) > 2)
    return LIKELY if known or common else UNLIKELY


def names_in(cell: str, mark: str) -> list[str]:
    if mark == "," and (inner := _BRACKETS.fullmatch(cell)):
        return [name for piece in inner[1].split(",") if (name := tidy(piece).strip("'\""))]
    pieces = re.split((LIST_MARKS | _NAME_MARKS)[mark], cell) if mark else [cell]
    return [name for piece in pieces if (name := tidy(piece))]


def parted(name: str, known: Container[str]) -> list[str]:
    """In a file of lists, one that is written otherwise than the rest, as in `Bo, Cy and Di`."""
    if name in known or name.isalnum():
        return [name]
    pieces = [piece for piece in re.split(r"\s*(?:[,;|&/\n]|\band\s)\s*", name) if piece]
    return pieces if pieces and all(piece in known for piece in pieces) else [name]


def _first_row_is_foreign(group: list[Column]) -> bool:
    """Whether it is the only row of strangers, as a header would be."""
    first = {column.cells[0] for column in group} - {""}
    below = {cell for column in group for cell in column.cells[1:]} - {""}
    return len(first) > 2 and not first & below and len(below & group[0].names) >= 0.9 * len(below)


def _names(group: list[Column]) -> frozenset[str]:
    return frozenset().union(*(column.names for column in group))


def _known(group: list[Column], names: Container[str]) -> float:
    cells = [cell for column in group for cell in column.filled if cell in column.names]
    return sum(cell in names for cell in cells) / max(1, len(cells))


def _clean(group: list[Column]) -> bool:
    """Whether nearly every row names nobody twice, as numbers that are no ids soon would."""
    nobody = {"", "0", "-1"} - group[0].names
    rows = zip(*(column.cells for column in group), strict=True)
    named = [[cell for cell in row if cell not in nobody and not is_missing(cell)] for row in rows]
    return sum(len(set(row)) == len(row) for row in named) >= 0.9 * len(named)
