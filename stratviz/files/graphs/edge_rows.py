"""Rows of one edge each, with their probabilities, directions and delays."""

import re
from array import array
from collections.abc import Iterator

from stratviz.errors import StratVizError, quoted
from stratviz.files.graphs.builder import PREVIEW_ROWS, GraphBuilder
from stratviz.files.graphs.directions import KONECT, flagged_way, stated_way
from stratviz.files.graphs.ends import Ends
from stratviz.files.graphs.reading import layout_remedy
from stratviz.files.tables import titles
from stratviz.files.tables.cells import is_error, is_missing, is_number, is_tag, is_total, keyword, number, tidy
from stratviz.files.tables.columns import Column, chosen_column
from stratviz.files.tables.splitting import FOOTNOTE, Row, Table, filled, reach, usual_width

MAX_GUESSED_SHAPE = 100  # a larger fourth column is a time or a count, not the paper's b


def read_edges(table: Table, columns: list[Column], ends: Ends, builder: GraphBuilder, counted: bool) -> None:
    builder.source, builder.target = ends.source.name, ends.target.name
    others = [column for column in columns if column not in (ends.source, ends.target) and column.filled]
    chance = _probability_column(builder, columns, others)
    kind = next(filter(_states_direction, others), None)
    delays = _delay_columns(table, others) if table.header or not (chance or counted) else None
    width = _width(table, columns, ends, chance, builder.options.layout == "edges")
    scales, shapes = array("d"), array("d")
    chances: dict[str, float] = {}
    for at, cells in _edges(table, width, ends, builder, bool(chance or kind or delays)):
        if chance:
            text = cells[chance.index]
            if (value := chances.get(text)) is None:
                value = builder.chance(text, at)
                if len(chances) < 10_000:
                    chances[text] = value
            builder.probabilities.append(value)
        if kind:
            builder.ways.append(stated_way(cells[kind.index]) or flagged_way(cells[kind.index]))
        if delays:
            a, b = number(cells[delays[0].index]) or 0, number(cells[delays[1].index]) or 0
            scales.append(a)
            shapes.append(b)
            if a <= 0 or b <= 0:
                shown = quoted(" ".join(cells[column.index] for column in delays))
                builder.notes.append(f"No delays are read: a and b are {shown} on {table.unit} {at}, not above 0.")
                delays = None
    if not builder.sources:
        cause = " ".join(table.skipped.notes()) or "Choose the source and target columns."
        raise StratVizError(f"No row holds an edge. {cause}")
    builder.used |= {column.name for column in (kind, *(delays or ())) if column}
    if delays:
        builder.delays = scales, shapes
        a_name, b_name = (quoted(column.name) for column in delays)
        builder.notes.append(f"{a_name} and {b_name} are read as the paper's delay parameters a and b.")


def _edges(table: Table, most: int | None, ends: Ends, builder: GraphBuilder, passed: bool) -> Iterator[Row]:
    """Add each row's edge to the builder. A row may have `most` cells, and is `passed` on at full width."""
    source, target = ends.source.index, ends.target.index
    width = len(builder.columns)
    usual = width if most is None or most >= width else -1
    nodes: dict[str, int] = {}  # by the cell's text, so that each spelling is tidied once
    add_source, add_target, preview = builder.sources.append, builder.targets.append, builder.preview
    footer: StratVizError | None = None  # raised if an edge follows
    last = 0  # the latest edge's row
    of_log = ends.of_log
    titled = (ends.source.title, ends.target.title) if table.header else None
    for at, cells in table.rows():
        if len(cells) != usual:
            if most and reach(cells) > most and not (cells[most].strip().startswith("#") or footer):
                raise _too_wide(table, at, cells, most)
            cells = cells + [""] * (width - len(cells))
        tail, head = nodes.get(cells[source]), nodes.get(cells[target])
        if tail is None or head is None:
            names = tidy(cells[source]), tidy(cells[target])
            if names == titled and names[0] not in builder.numbers:
                table.skipped.skip(at, "it repeats the header")
                continue
            if of_log and not any(map(is_error, names)) and (starter := _starter(names, ends)):
                builder.node(starter, at)
                continue
            if not (names[0].isdigit() and names[1].isdigit()) and (reason := _no_edge(names, last, builder)):
                if reason is FOOTNOTE and not footer:
                    footer = _out_of_place(table, at, names)
                    if not all(names) and not (last and _is_footer(cells, at > last + 1, builder)):
                        raise footer
                table.skipped.skip(at, reason)
                continue
            tail = nodes[cells[source]] = builder.node(names[0], at)
            head = nodes[cells[target]] = builder.node(names[1], at)
        if footer:
            raise footer
        if of_log and tail == head:
            continue
        add_source(tail)
        add_target(head)
        last = at
        if len(preview) < PREVIEW_ROWS:
            preview.append(cells)
        if passed:
            yield at, cells


def _no_edge(names: tuple[str, str], last: int, builder: GraphBuilder) -> str:
    """Why a row is no edge, if it is none. One that lacks an end can only be a footnote."""
    if not any(names):
        return "it has neither source nor target"
    if error := next(filter(is_error, names), None):
        return f"it holds the error value {quoted(error)}"
    return FOOTNOTE if not all(names) or (last and _is_sum(names, builder)) else ""


def _starter(names: tuple[str, str], ends: Ends) -> str:
    """In a log, the user of a share that came from nobody."""
    for name, other, column in ((*names, ends.target), (*names[::-1], ends.source)):
        if (is_missing(name) or name in ("-1", "0")) and name not in column.values:
            return other
    return ""


def _out_of_place(table: Table, at: int, names: tuple[str, str]) -> StratVizError:
    if all(names):
        return table.error(at, "A row of totals stands among the edges. Remove it.")
    remedies = [layout_remedy("neighbours", "it has no ties")] if names[0] else []
    blank = "" if table.separator else " The cell is empty, or holds an error value such as #N/A."
    missing = "target" if names[0] else "source"
    return table.error(at, f"The {missing} is missing beside {quoted(max(names))}.{blank}", *remedies)


def _too_wide(table: Table, at: int, cells: list[str], width: int) -> StratVizError:
    return table.too_wide(at, cells, width, "edge", layout_remedy("neighbours", "a row holds several ties"))


def _is_footer(cells: list[str], apart: bool, builder: GraphBuilder) -> bool:
    first = tidy(next(cell for cell in cells if cell.strip()))
    remark = (apart and " " in first) or re.search(r": |^\(?\d+ rows?\b", first)
    return first not in builder.numbers and bool(is_total(first) or (remark and filled(cells) == 1))


def _is_sum(ends: tuple[str, str], builder: GraphBuilder) -> bool:
    """A row such as `Total,15` below edges whose names are not numbers, or are nothing but numbers."""
    if ends[0].isdigit() or not (is_number(ends[1]) and is_total(ends[0])):
        return False
    return ends[0] not in builder.numbers and len(set(map(is_number, builder.numbers))) == 1


def _width(table: Table, columns: list[Column], ends: Ends, chance: Column | None, forced: bool) -> int | None:
    """The most cells that a row may have; None if rows may trail off in tags or the like.

    A row that is longer than the others is refused where it may hold a name cut up by the separator, or more names.
    """
    header = table.header
    rows = columns[0].rows
    last = max(ends.source.index, ends.target.index)
    width = len(header) or min((len(cells) for _, cells in rows if len(cells) > last), default=last + 1)
    wide = [(at, [cell.strip() for cell in cells]) for at, cells in rows if reach(cells) > width]
    if not table.separator or forced or width <= last:
        return None
    if not wide:
        return max(width, len(columns))
    if chance and chance.index == width - 1 and table.separator == ",":
        return width  # a decimal comma, perhaps
    narrow = [cells for _, cells in rows if last < len(cells) <= width]
    people = ends.source.names.union(cells[ends.target.index].strip() for cells in narrow)
    anchored = sum(cells[last] in people for _, cells in wide)
    common = len(wide) > 1 and 2 * anchored >= len(wide) and (table.separator != " " or anchored == len(wide))
    even = not narrow and len(wide) > 1 and len({len(cells) for _, cells in wide}) == 1
    valued = width > last + 1  # every row has a cell after its ends
    usual = 0 if header or table.separator == " " else usual_width(list(rows[:100]))
    for at, cells in wide:
        tail = list(filter(None, cells[last + 1 :])) or [""]
        if not (ends.source.worded or ends.target.worded):
            ids = sum(cell in people or cell in ends.target.names for cell in tail)
            weight = len(tail) == 1 and (even or not header)
            sound = weight or not all(map(is_number, tail)) or (valued and (len(tail) < 3 or 2 * ids < len(tail)))
        elif any(cell in people and not is_number(cell) for cell in tail):
            sound = False
        else:
            tagged = is_tag(tail[0]) and (even or valued or not header or not is_number(tail[0]))
            whole = table.separator == "\t" or common or len(cells) <= usual or (valued and cells[last] in people)
            sound = tagged or whole
        if not sound and at:
            raise _too_wide(table, at, cells, width)
        if not sound:  # a row from further down, whose line is not known yet
            return width
    return None


def _probability_column(builder: GraphBuilder, columns: list[Column], others: list[Column]) -> Column | None:
    wanted = builder.options.probability
    if wanted is None:
        found = next((column for column in others if titles.is_probability(column.name)), None)
    else:
        found = chosen_column(columns, wanted, "probability") if wanted else None
    builder.probability = found.name if found else None
    return found


def _states_direction(column: Column) -> bool:
    flags = keyword(column.name) in ("directed", "isdirected") and any(map(flagged_way, column.names))
    return flags or all(map(stated_way, set(column.filled)))


def _delay_columns(table: Table, others: list[Column]) -> list[Column] | None:
    """The columns of the paper's `source target a b`."""
    if table.header:
        found = {keyword(column.title): column for column in others}
        return [found["a"], found["b"]] if "a" in found and "b" in found else None
    labelled = any(KONECT.match(c) or re.search("time|weight", c, re.IGNORECASE) for c in table.comments)
    if [column.index for column in others] != [2, 3] or labelled:
        return None
    scales, shapes = ([number(cell) or 0 for cell in column.cells[:100]] for column in others)
    plausible = min(scales + shapes) > 0 and max(shapes) <= MAX_GUESSED_SHAPE and max(scales) < 1e6
    return others if plausible else None
