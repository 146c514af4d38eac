"""The signs that a row holds several ties. They rest on one idea: a name counts if it also stands elsewhere alone."""

import re
from collections.abc import Container
from typing import NamedTuple

from stratviz.files.graphs.ends import Ends
from stratviz.files.tables import titles
from stratviz.files.tables.cells import is_integer, is_missing, is_tag, tidy
from stratviz.files.tables.columns import SEEN, Column
from stratviz.files.tables.splitting import reach

YES, ASK_USER, NO = range(3)  # whether there are several ties
MOST = 0.8  # of the rows or names: a few respondents answer twice, and a few who are named never answer

LIST_MARKS = {";": ";", "|": r"\|", "\n": "\n", ",": ",", "、": "[、，；]"}
_NAME_MARKS = {"/": "/", "&": "&", "+": r"\+", "and": r"\sand\s", " ": r"\s+"}  # more often within one name
_BRACKETS = re.compile(r"\s*(?:c\(|[\[{(])(.*)[\]})]\s*", re.DOTALL)


class Group(NamedTuple):
    source: Column
    targets: list[Column]
    verdict: int


def by_family(columns: list[Column], ends: Ends, choosers: list[Column]) -> Group | None:
    """Columns with titles of one family, such as Friend 1 and Friend 2, and which of `choosers` chose them."""
    found = []
    for places in titles.families([column.title for column in columns[:500]]):
        group = [columns[i] for i in places if columns[i].filled or not columns[i].title]
        names = _names(group) - {"0", "-1"}
        others = [c for c in choosers if c not in group and c.names and not (c.dated or c.fractional)]
        if len(group) < 2 or not names or not others or any(c.dated or c.fractional for c in group):
            continue
        source = max(others, key=lambda c: (len(c.names & names) * c.distinct, c.worded, c.distinct))
        known = len(source.names & names) / len(names)
        if (verdict := _of_family(source, group, ends, known)) != NO:
            more = [c for c in _titled_people(columns, source, source.names) if c.worded]
            targets = sorted({*group, *more}, key=lambda column: column.index)
            found.append((known + titles.asks_for_people(group[0].title), Group(source, targets, verdict)))
    return max(found, key=lambda item: item[0])[1] if found else None


def _of_family(source: Column, group: list[Column], ends: Ends, known: float) -> int:
    cued = titles.asks_for_people(group[0].title)
    once = source.distinct > MOST
    titled_ends = 0 if ends.guessed else len({ends.source, ends.target} & set(group))
    plain = source.worded and all(column.title for column in group)  # numbers and merged titles need more proof
    believable = (cued or known) if plain else once and known >= 0.5 and (source.worded or _clean([source, *group]))
    if not (believable and source.worded == group[0].worded and (ends.guessed or titled_ends)):
        return NO
    if titled_ends < 2:
        return YES if source.worded or cued or len(group) > 2 else ASK_USER
    # `id,friend1,friend2` may as well be a numbered list of edges
    if source.worded:
        return NO if not known else YES if cued and once else ASK_USER
    if not cued or 2 * len(source.names & _names(group)) < len(source.names):
        return NO
    gaps = any(not source.names.issuperset(column.cells) for column in group)
    return YES if gaps or not titles.is_index(source.title) else ASK_USER


def by_known_names(columns: list[Column], ends: Ends, separator: str) -> Group:
    """The target together with the later columns that hold names of nodes."""
    source, target = ends.source, ends.target
    asked = [c for c in _titled_people(columns, source, source.names | target.names) if c is not target]
    if not asked:
        group = [target, *(column for column in columns[max(source.index, target.index) + 1 :] if not column.title)]
        return Group(source, group, _of_untitled(source, target, group[1:SEEN], separator))
    group = sorted([target, *asked], key=lambda column: column.index)
    cued = len(group) > 2 or any(titles.asks_for_choices(column.title) for column in group)
    once = source.distinct > MOST
    verdict = YES if cued and once else ASK_USER if once or titles.asks_for_choices(asked[0].title) else NO
    return Group(source, group, verdict if ends.guessed else NO)


def _titled_people(columns: list[Column], source: Column, people: Container[str]) -> list[Column]:
    later = [c for c in columns[source.index + 1 : SEEN] if c.title and not titles.is_value(c.title)]
    worded = [c for c in later if (c.worded or titles.asks_for_choices(c.title)) and c.cells != source.cells]
    return [column for column in worded if _known([column], people) >= 0.5]


def _of_untitled(source: Column, target: Column, extra: list[Column], separator: str) -> int:
    """`ana bo cy` and `1 2 3` may be neighbours, an edge with a tag or a weight, or a name cut up by the separator."""
    if not _names(extra) or extra[0].index != target.index + 1 or not _are_people(source, target, extra, separator):
        return NO
    known = _known(extra, source.names | target.names)
    widths = {reach(cells) for _, cells in source.rows}
    if source.distinct < MOST:
        return ASK_USER if known >= 0.5 else NO
    if not source.worded and max(widths) > min(widths) + 1:
        values = [value for column in extra for value in column.numbers]
        within = bool(values) and max(values) <= 2 * max(source.numbers + target.numbers) + len(values)
        return YES if known >= 0.5 or (within and min(widths) < 3) else ASK_USER if within else NO
    if not source.worded:
        varied = 2 * len(_names(extra)) >= min(len(source.names), sum(len(column.filled) for column in extra))
        if known < 0.9 or not varied or (len(widths) == 1 and len(source.cells) < 5):
            return NO
        return YES if len(extra) > 2 or source.title else ASK_USER
    if known >= 0.5:
        return ASK_USER if not source.title and _first_row_is_foreign([source, target, *extra]) else YES
    leaves = len(widths) > 1 and source.overlap(target) and extra[0].distinct > 0.5  # unlike tags, they seldom recur
    return ASK_USER if known or (leaves and not any(map(is_tag, extra[0].names))) else NO


def _are_people(source: Column, target: Column, extra: list[Column], separator: str) -> bool:
    """Whether the cells of a row could all be people: none is a measure, a kind of tie as in SIF, or a surname."""
    if any(c.dated or c.fractional or (c.unix and not target.unix) for c in extra[:10]):
        return False
    if not (source.worded or target.worded):
        return source.distinct == 1 and all(map(is_integer, source.names)) and _clean([source, target, *extra])
    kinds = len(target.names) <= 3 and len(source.cells) > 1 and target.names.isdisjoint(_names([source, *extra]))
    capitalised = separator == " " and all(map(str.istitle, target.names))
    surnames = capitalised and _known([target, *extra], source.names) < MOST
    strangers = source.title and _known([target], source.names) < 0.5
    return source.worded and extra[0].worded and not (kinds or surnames or strangers)


def by_cells(source: Column, targets: list[Column], expected: bool) -> tuple[str, int]:
    """What stands between the names in a cell, and whether cells are lists, as is `expected` after a colon."""
    cells = _names([source, *targets[:SEEN]])
    if all(map(_BRACKETS.fullmatch, targets[0].names)) and not any(map(_BRACKETS.fullmatch, source.names)):
        return ",", YES if targets[0].names else NO
    text = "\0".join(cells)
    marks = [mark for mark, pattern in (LIST_MARKS | _NAME_MARKS).items() if re.search(pattern, text)]
    found = [(mark, _of_mark(mark, source, targets[0], cells, expected)) for mark in marks]
    return min([*found, ("", YES if expected else NO)], key=lambda item: item[1])


def _of_mark(mark: str, source: Column, target: Column, cells: frozenset[str], expected: bool) -> int:
    """Cells are lists if their pieces also stand alone. `Li, Ana` is one name, since neither part does."""
    split = {cell: names_in(cell, mark) for cell in cells}
    alone = {names[0] for names in split.values() if len(names) == 1}
    lists = [names for names in split.values() if len(names) > 1]
    pieces = [name for names in lists for name in names]
    if not lists:
        return NO
    known = sum(name in alone for name in pieces) / len(pieces)
    if any(len(split[cell]) > 1 for cell in source.names):  # if the sources have the mark too, it is mostly a name's
        if known < (0.5 if mark in (";", "|") else 0.9) or (mark in _NAME_MARKS and 4 * len(lists) < len(alone)):
            return NO
        return YES if source.title and mark in LIST_MARKS else ASK_USER
    if expected or (mark == " " and all(map(is_integer, [*pieces, *alone]))):
        return YES
    if mark in _NAME_MARKS:
        if len(lists) > 1 or titles.asks_for_choices(target.title):
            return YES if known >= 0.7 else NO
        return ASK_USER if known == 1 and len(alone) <= 4 else NO
    if known >= 0.5 or (known and mark != ","):
        return YES
    common = 10 * len(lists) >= len(target.names) and (mark != "," or max(map(len, lists)) > 2)
    return ASK_USER if known or common else NO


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
