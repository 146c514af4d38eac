"""Rows that hold several ties: surveys with a column for each choice, lists along the row, and lists in a cell."""

import re
from collections import Counter
from collections.abc import Container, Iterator
from dataclasses import dataclass

from stratviz.errors import quoted
from stratviz.files.graphs.builder import GraphBuilder, check_counts
from stratviz.files.graphs.ends import FEW_ROWS, Ends
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.tables import titles
from stratviz.files.tables.cells import is_error, is_integer, is_missing, is_tag, tidy
from stratviz.files.tables.columns import Column
from stratviz.files.tables.doubt import HINT, PROOF, Candidate, Ledger
from stratviz.files.tables.splitting import Row, Table, aside, reach

CLEAR, LIKELY, UNLIKELY = -HINT, 0.0, PROOF  # beside the doubt of one edge a row, which is 0

_MARKS = {";": ";", "|": r"\|", "\n": "\n", ",": ",", "、": "[、，；]", "/": "/", "&": "&", "+": r"\+", " ": r"\s+"}
_BRACKETS = re.compile(r"\s*(?:c\(|[\[{(])(.*)[\]})]\s*", re.DOTALL)


@dataclass(frozen=True)
class Lists(Candidate):
    source: Column = None  # type: ignore[assignment]
    targets: tuple[Column, ...] = ()
    onward: bool = False  # every cell after the last target is one too
    mark: str = ""  # between the names in one cell


def likely_lists(table: Table, columns: list[Column], ends: Ends, options: ReadOptions, forced: bool) -> Lists | None:
    """The reading with several ties a row, if anything speaks for it."""
    source, targets, doubt = ends.source, [ends.target], UNLIKELY
    titled = any(column.title for column in columns)
    if options.target:
        targets += columns[ends.target.index + 1 :] if forced and not titled else []
    elif choices := _choices(columns, ends, options):
        source, targets, doubt = choices
    else:
        targets, doubt = _further_names(table, columns, ends, forced)
    if doubt >= UNLIKELY and not forced:
        targets = [ends.target]
    mark, marked = _mark(source, targets, titled, table.separator == ":")
    if not forced and min(doubt, marked) >= UNLIKELY:
        return None
    mark = mark if marked < UNLIKELY or (forced and mark in (";", "|", "\n")) else ""
    doubt = min(doubt, marked) if LIKELY not in (doubt, marked) else LIKELY
    onward = targets[-1] is columns[-1] and (not titled or not columns[-1].title)
    return Lists(
        "a list of neighbours on each row", {"layout": "neighbours"}, doubt, source, tuple(targets), onward, mark
    )


def _choices(columns: list[Column], ends: Ends, options: ReadOptions) -> tuple[Column, list[Column], float] | None:
    """Columns with titles of one family, such as Friend 1 and Friend 2, and the column of those who chose."""
    best, most = None, 0.0
    for places in titles.families([column.title for column in columns[:500]]):
        group = [columns[i] for i in places if columns[i].filled or not columns[i].title]
        names = frozenset().union(*(column.names for column in group)) - {"0", "-1"}
        others = [ends.source] if options.source else columns[: 4 * FEW_ROWS]
        others = [c for c in others if c not in group and c.names and not (c.dated or c.fractional)]
        if len(group) < 2 or not names or not others or any(c.dated or c.fractional for c in group):
            continue
        source = max(others, key=lambda c: (len(c.names & names) * _distinct(c), c.worded, _distinct(c)))
        known, cued = len(source.names & names) / len(names), titles.asks_for_people(group[0].title)
        as_ends = not ends.guessed and {ends.source, ends.target} <= set(group)
        beside_ends = not ends.guessed and not {ends.source, ends.target} & set(group)
        merged = not all(column.title for column in group)
        if beside_ends or source.worded != group[0].worded or (merged and (known < 0.5 or _distinct(source) < 0.8)):
            continue
        if source.worded:
            doubt = CLEAR if known or (cued and not as_ends) else UNLIKELY
            doubt = LIKELY if known and as_ends and not (cued and _distinct(source) > 0.8) else doubt
        else:
            sound = known >= 0.5 and _distinct(source) > 0.8 and _clean_rows([source, *group]) > 0.9
            doubt = UNLIKELY if not sound else CLEAR if cued or group[2:] else UNLIKELY if as_ends else LIKELY
            doubt = LIKELY if doubt == CLEAR and as_ends and titles.is_index(source.title) else doubt
        if doubt < UNLIKELY and known + cued > most:
            best, most = (source, group, doubt), known + cued
    return best


def _further_names(table: Table, columns: list[Column], ends: Ends, forced: bool) -> tuple[list[Column], float]:
    """The target and the columns beside it that hold known names, and the doubt that they are all targets."""
    source, target = ends.source, ends.target
    later = [c for c in columns if c.index > source.index and c is not target]
    extra = [c for c in later if c.index > target.index and not c.title]
    titled = any(column.title for column in columns)
    if titled and target.worded:
        people = source.names | target.names
        named = [c for c in later[:200] if c.title and c.names and not titles.is_value(c.title)]
        named = [c for c in named if 2 * _known([c], people) >= 1]
        if named:
            group = sorted([target, *named], key=lambda column: column.index)
            cued = len(group) > 2 or any(titles.asks_for_people(column.title) for column in group)
            sure = cued and _distinct(source) > 0.8
            return group, UNLIKELY if not ends.guessed else CLEAR if sure else LIKELY if _distinct(
                source
            ) > 0.8 else UNLIKELY
    if not any(column.filled for column in extra) or (titled and extra[0].index != target.index + 1):
        return [target, *(later if forced and titled and not target.worded else extra if forced else ())], UNLIKELY
    group, seen = [target, *extra], extra[:200]
    widths = {reach(cells) for _, cells in source.rows}
    ragged = max(widths) - min(widths) > 1
    if any(c.dated or c.fractional or (c.unix and not target.unix) for c in seen[:10]):
        return group, UNLIKELY
    if source.worded or target.worded:
        if not seen[0].worded or not source.worded:
            return group, UNLIKELY
        rows = Counter(name for _, cells in source.rows for name in set(map(str.strip, cells)))
        people = source.names | target.names
        known, spread = _known(seen, people), _known(seen, {name for name, count in rows.items() if count > 1})
        spaced = table.separator == " " and all(name.istitle() for name in target.names)  # first and last names?
        if (spaced and _known(group[:200], source.names) < 0.8) or (titled and _known([target], source.names) < 0.5):
            return group, UNLIKELY
        if _distinct(source) < 0.8:
            return group, LIKELY if known >= 0.5 else UNLIKELY
        if known >= 0.5 or (known and spread >= 0.5):
            return group, LIKELY if not titled and _heads_the_rest(source, group) else CLEAR
        leaves = len(widths) > 1 and source.overlap(target) and not spread and not any(map(is_tag, seen[0].names))
        return group, LIKELY if known or leaves else UNLIKELY
    if _distinct(source) < 1 or not all(map(is_integer, source.names)) or _clean_rows([source, *group[:200]]) < 0.9:
        return group, UNLIKELY
    known = _known(seen, source.names | target.names)
    values = [value for column in seen for value in column.numbers]
    within = bool(values) and max(values) <= 2 * max(source.numbers + target.numbers) + len(values)
    if ragged:
        return group, CLEAR if known >= 0.5 or (within and min(widths) < 3) else LIKELY if within else UNLIKELY
    ring = all(b - a == 1 for a, b in zip(source.numbers[:-1], target.numbers, strict=False)) and len(extra) < 3
    varied = 2 * len(frozenset().union(*(c.names for c in seen))) >= min(
        len(source.names), sum(len(c.filled) for c in seen)
    )
    if known < 0.9 or not varied or (len(widths) == 1 and (ring or len(source.cells) < 5)):
        return group, UNLIKELY
    return group, CLEAR if len(extra) > 2 or titled else LIKELY


def _heads_the_rest(source: Column, group: list[Column]) -> bool:
    """Whether the first row is the only one of strangers, as a header would be."""
    first = {column.cells[0] for column in (source, *group)} - {""}
    below = {cell for column in (source, *group[:200]) for cell in column.cells[1:]} - {""}
    return len(first) > 2 and not first & below and len(below & source.names) >= 0.9 * len(below)


def _distinct(column: Column) -> float:
    return len(set(column.filled)) / max(1, len(column.filled))


def _known(group: list[Column], names: Container[str]) -> float:
    cells = [cell for column in group for cell in column.filled if cell in column.names]
    return sum(cell in names for cell in cells) / max(1, len(cells))


def _clean_rows(group: list[Column]) -> float:
    """The share of rows that name nobody twice."""
    nobody = {"", "0", "-1"} - group[0].names
    rows = [
        [c for c in row if c not in nobody and not is_missing(c)] for row in zip(*(c.cells for c in group), strict=True)
    ]
    return sum(len(set(row)) == len(row) for row in rows) / len(rows)


def _mark(source: Column, targets: list[Column], titled: bool, expected: bool) -> tuple[str, float]:
    """What stands between the names in a cell, and the doubt that cells are lists at all."""
    cells = source.names.union(*(column.names for column in targets[:200]))
    text, found = "\0".join(cells), [("", CLEAR if expected else UNLIKELY)]
    for mark, pattern in _MARKS.items():
        if not re.search(pattern, text):
            continue
        split = {cell: names_in(cell, mark) for cell in cells}
        whole = {names[0] for names in split.values() if len(names) == 1}
        plural = len(source.names & {cell for cell, names in split.items() if len(names) > 1}) > 0
        lists = [names for cell, names in split.items() if len(names) > 1]
        pieces = [name for names in lists for name in names]
        bracketed = (
            mark == ","
            and all(_BRACKETS.fullmatch(c) for c in targets[0].names)
            and not any(map(_BRACKETS.fullmatch, source.names))
        )
        known = sum(name in whole for name in pieces) / max(1, len(pieces))
        if bracketed or (expected and lists and (mark != " " or not plural)):
            doubt = CLEAR
        elif mark in ";|\n,、" and known >= 0.5 and not (plural and mark == "," and known < 0.9):
            doubt = CLEAR if titled or not plural else LIKELY
        elif mark in ";|\n,、":
            common = 10 * len(lists) >= len(targets[0].names) and (mark != "," or max(map(len, lists), default=0) > 2)
            doubt = (
                UNLIKELY if plural or not lists or not (known or common) else CLEAR if known and mark != "," else LIKELY
            )
        else:  # these often stand within one name
            numbers = mark == " " and pieces and all(map(is_integer, [*pieces, *whole]))
            sure = not plural and (len(lists) > 1 or numbers) and (known >= 0.7 or numbers)
            doubt = CLEAR if sure else LIKELY if known >= 0.9 and 4 * len(lists) >= len(whole) else UNLIKELY
        found.append((mark, doubt))
    return min([*found[1:], found[0]], key=lambda item: item[1])


def names_in(cell: str, mark: str) -> list[str]:
    if not mark:
        return [name] if (name := tidy(cell)) else []
    if mark == "," and (inner := _BRACKETS.fullmatch(cell)):
        return [name for piece in inner[1].split(",") if (name := tidy(piece).strip("'\""))]
    return [name for piece in re.split(_MARKS[mark], cell) if (name := tidy(piece))]


def read_lists(table: Table, rows: Iterator[Row], lists: Lists, builder: GraphBuilder, ledger: Ledger) -> None:
    header = [column.title for column in (lists.source, *lists.targets)]
    source, places, width = lists.source.index, [column.index for column in lists.targets], len(builder.columns)
    choosers = lists.source.names
    chosen = {name for c in lists.targets[:200] for cell in c.names for name in names_in(cell, lists.mark)}
    numbered = not lists.source.worded
    zero_is_nobody = (
        numbered and "0" not in choosers and sum(c.filled.count("0") for c in lists.targets[:200]) > 0 and any(header)
    )
    nobody: Counter[str] = Counter()
    for at, cells in rows:
        if reach(cells) > width and not lists.onward:
            raise table.too_wide(at, cells, width, "person")
        cells = cells + [""] * (width - len(cells))
        picked = [cells[i] for i in (source, *places)] + cells[width:]
        if reason := aside(picked, header if any(header) else [], chosen):
            ledger.skip(at, reason)
            continue
        tellers = names_in(cells[source], "" if lists.mark == " " else lists.mark)
        hearers = [name for cell in picked[1:] for name in names_in(cell, lists.mark)]
        if not tellers and hearers:
            raise table.error(at, f"The name is missing beside {quoted(hearers[0])}.")
        if not tellers or is_error(tellers[0]):
            ledger.skip(at, "it names nobody" if not tellers else f"it holds the error value {quoted(tellers[0])}")
            continue
        tails = [builder.node(name, at) for name in tellers]
        for name in hearers:
            if name not in choosers and (
                is_missing(name) or (numbered and name[0] == "-") or (zero_is_nobody and name == "0")
            ):
                nobody[name] += 1
                continue
            builder.sources.extend(tails)
            builder.targets.extend([builder.node(name, at)] * len(tails))
        check_counts(edges=len(builder.sources))
        builder.show(cells)
    if nobody:
        shown = ", ".join(map(quoted, list(nobody)[:5]))
        builder.notes.append(f"Cells such as {shown} ({nobody.total():,}) are read as naming nobody.")


def told(lists: Lists) -> str:
    names = [quoted(column.name, 30) for column in lists.targets]
    where = (
        "the rest of its row" if lists.onward and names[1:] else ", ".join(names[:6]) + " and more" * len(names[6:7])
    )
    split = f", with {quoted(lists.mark)} between the names in a cell" if lists.mark else ""
    return (
        f"Each name in {quoted(lists.source.name, 30)} has an edge to every name in {where}{split}. "
        "If a row is one tie, choose the layout."
    )
