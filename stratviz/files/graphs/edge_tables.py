"""Tables with one edge on each row."""

import re
from array import array
from collections.abc import Iterator

from stratviz.errors import StratVizError, quoted
from stratviz.files.graphs.builder import (
    BOTH_WAYS,
    ONE_WAY,
    PREVIEW_ROWS,
    UNSTATED,
    GraphBuilder,
    flagged_way,
    stated_way,
)
from stratviz.files.graphs.headers import Top, choose_ends
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.tables import titles
from stratviz.files.tables.cells import is_number, is_total, keyword, number, tidy
from stratviz.files.tables.splitting import Row, Table, column, filled, reach, usual_width

MAX_GUESSED_SHAPE = 100  # a larger fourth column is a time or a count, not the paper's b

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_SNAP = re.compile(r"[#%\s]*(?:this is an? )?(undirected|directed)\b(?!\s*[:=?])", re.IGNORECASE)
_UNDER_HEADER = re.compile(r"|:?-+:?|=+|[(\[](?i:id|name|text|unit|number|0-1|%|-)s?[)\]]")  # a rule or a unit


def read_edge_table(table: Table, top: Top, format: str, options: ReadOptions) -> GraphBuilder:
    builder = GraphBuilder(format, options, table.unit)
    start = top.start
    if top.header and start < len(table.head) and all(map(_UNDER_HEADER.fullmatch, table.head[start][1])):
        builder.notes.append(f"{table.unit.capitalize()} {table.head[start][0]} is skipped as part of the header.")
        start += 1
    rows = table.head[start:]
    if not rows:
        raise StratVizError("There is a header but no edges below it.")
    if not top.header and all(re.match(r"\S+:( |$)", cell) for cell in column(table.head, 0)):
        raise table.error(table.head[0][0], "This looks like lists of neighbours. Give one edge a row.")
    width = _width(table, top.header, rows, builder.notes)
    builder.columns = titles.column_names(top.header, width)
    source, target = choose_ends(builder.columns, top.header, rows, options, builder.notes)
    builder.source, builder.target = builder.columns[source], builder.columns[target]
    others = [i for i in range(width) if i not in (source, target) and any(column(rows, i))]
    chance = _probability_column(builder, others)
    kind = next((i for i in others if _states_direction(builder.columns[i], column(rows, i))), None)
    delays = _delay_columns(table, top.header, rows, others) if chance is None or top.header else None
    builder.way = _commented_way(table.comments, builder.notes)
    scales, shapes = array("d"), array("d")
    for at, cells in _edges(table, start, top.header, source, target, builder):
        if chance is not None:
            builder.probabilities.append(builder.chance(cells[chance], at))
        if kind is not None:
            builder.ways.append(stated_way(cells[kind]) or flagged_way(cells[kind]))
        if delays:
            a, b = number(cells[delays[0]]) or 0, number(cells[delays[1]]) or 0
            scales.append(a)
            shapes.append(b)
            if a <= 0 or b <= 0:
                shown = quoted(" ".join(cells[i] for i in delays))
                builder.notes.append(f"No delays are read: a and b are {shown} on {table.unit} {at}, not above 0.")
                delays = None
    if not builder.sources:
        raise StratVizError("No row holds an edge. Choose the source and target columns.")
    if delays:
        builder.delays = scales, shapes
        a_name, b_name = (quoted(builder.columns[i]) for i in delays)
        builder.notes.append(f"{a_name} and {b_name} are read as the paper's delay parameters a and b.")
    elif others and not top.header and options.probability is None:
        builder.notes.append("The other columns are not used. If one holds probabilities, choose it.")
    if not top.header and options.header is None and _begins_with_counts(rows[0][1], builder):
        builder.notes.append(
            "The first row is read as an edge. If it counts the nodes and edges, choose it as a header."
        )
    if keyword(builder.source).startswith("follower") and not options.source:
        builder.notes.append("News passes from source to target: swap the columns for it to reach the followers.")
    return builder


def _edges(
    table: Table, start: int, header: list[str], source: int, target: int, builder: GraphBuilder
) -> Iterator[Row]:
    """Add each row's edge to the builder, and pass the row on at full width."""
    width = len(builder.columns)
    nodes: dict[str, int] = {}  # by the cell's text, so that each spelling is tidied once
    add_source, add_target, preview = builder.sources.append, builder.targets.append, builder.preview
    repeated = False
    footer: tuple[int, StratVizError] | None = None
    last = endless = 0
    for at, cells in table.rows(start):
        if len(cells) != width:
            if reach(cells) > width and not (cells[width].strip().startswith("#") or footer):
                raise _too_many_cells(table, at, cells, width)
            cells = cells + [""] * (width - len(cells))
        tail, head = nodes.get(cells[source]), nodes.get(cells[target])
        if tail is None or head is None:
            ends = tidy(cells[source]), tidy(cells[target])
            if header and ends == (builder.source, builder.target) and ends[0] not in builder.numbers:
                repeated = True
                continue
            if not any(ends):
                endless = endless or at
                continue
            if not all(ends):
                missing = "target" if ends[0] else "source"
                error = table.error(at, f"The {missing} is missing beside {quoted(ends[0] or ends[1])}.")
                if not last or not (footer or _is_footer(cells, at > last + 1, builder)):
                    raise error
                footer = footer or (at, error)
                continue
            if footer:
                raise footer[1]
            if last and _is_sum(ends, builder):
                footer = at, table.error(at, "A row of totals stands among the edges. Remove it.")
                continue
            tail = nodes[cells[source]] = builder.node(ends[0], at)
            head = nodes[cells[target]] = builder.node(ends[1], at)
        if footer:
            raise footer[1]
        add_source(tail)
        add_target(head)
        last = at
        if len(preview) < PREVIEW_ROWS:
            preview.append(cells)
        yield at, cells
    if repeated:
        builder.notes.append("The header stands again further down, and is skipped there.")
    if endless:
        builder.notes.append(f"Rows with neither source nor target are skipped, first {table.unit} {endless}.")
    if footer:
        builder.notes.append(f"From {table.unit} {footer[0]} on, the text is skipped as a total or a footnote.")


def _begins_with_counts(first: list[str], builder: GraphBuilder) -> bool:
    counted = len(first) > 1 and first[-1] == str(len(builder.sources) - 1)
    return counted and (number(first[0]) or 0) >= max(2, len(builder.numbers) - 2)


def _is_footer(cells: list[str], apart: bool, builder: GraphBuilder) -> bool:
    first = tidy(next(cell for cell in cells if cell.strip()))
    remark = (apart and " " in first) or re.search(r": |^\(?\d+ rows?\b", first)
    return first not in builder.numbers and bool(is_total(first) or (remark and filled(cells) == 1))


def _is_sum(ends: tuple[str, str], builder: GraphBuilder) -> bool:
    """A row such as `Total,15` below edges whose names are not numbers, or are nothing but numbers."""
    if not (is_number(ends[1]) and not ends[0].isdigit() and is_total(ends[0])):
        return False
    return ends[0] not in builder.numbers and len(set(map(is_number, builder.numbers))) == 1


def _width(table: Table, header: list[str], rows: list[Row], notes: list[str]) -> int:
    """The number of columns. Uneven rows are refused where they may be names cut up by the separator."""
    widest = max(reach(cells) for _, cells in rows)
    if header:
        even = len({reach(cells) for _, cells in rows}) == 1 and len(rows) > 1
        extra = (cell for _, cells in rows for cell in cells[len(header) : widest])
        untitled = not table.separator or (even and len(header) == 2 and all(map(is_number, extra)))
        return max(reach(header), widest if untitled else min(widest, len(header)))
    if table.separator:
        least, usual = min((len(cells) for _, cells in rows if len(cells) > 1), default=2), usual_width(rows)
        for at, cells in rows:
            weights = reach(cells) <= least + 1 and all(map(is_number, filter(None, cells[least:])))
            if not weights and (len(cells) > usual or table.separator == " "):
                raise _too_many_cells(table, at, cells, least)
        if widest > least:
            notes.append("Some rows have more cells than others; each row is read as one edge.")
    return widest


def _too_many_cells(table: Table, at: int, cells: list[str], width: int) -> StratVizError:
    shown = quoted((table.separator or ", ").join(cells))
    return table.error(
        at,
        f"{shown} has {reach(cells)} cells where {width} are expected. Give one edge a row, and put "
        "quotation marks around any name or number that holds the separator.",
    )


def _probability_column(builder: GraphBuilder, others: list[int]) -> int | None:
    wanted = builder.options.probability
    if wanted is None:
        found = next((i for i in others if titles.is_probability(builder.columns[i])), None)
    else:
        found = titles.find_column(builder.columns, wanted, "probability") if wanted else None
    builder.probability = None if found is None else builder.columns[found]
    return found


def _states_direction(title: str, cells: list[str]) -> bool:
    flags = keyword(title) in ("directed", "isdirected") and any(map(flagged_way, cells))
    return flags or all(stated_way(cell) for cell in cells if cell)


def _delay_columns(table: Table, header: list[str], rows: list[Row], others: list[int]) -> list[int] | None:
    """The columns of the paper's `source target a b`."""
    if header:
        found = {keyword(header[i]): i for i in others if i < len(header)}
        return [found["a"], found["b"]] if "a" in found and "b" in found else None
    labelled = any(_KONECT.match(c) or re.search("time|weight", c, re.IGNORECASE) for c in table.comments)
    if others != [2, 3] or labelled:
        return None
    scales, shapes = ([number(cell) or 0 for cell in column(rows, i)] for i in others)
    plausible = min(scales + shapes) > 0 and max(shapes) <= MAX_GUESSED_SHAPE and max(scales) < 1e6
    return others if plausible else None


def _commented_way(comments: list[str], notes: list[str]) -> int:
    for comment in comments:
        if konect := _KONECT.match(comment):
            if konect[1] == "bip":
                notes.append("The file is marked bipartite; an id that stands on both sides is read as one node.")
            return ONE_WAY if konect[1] == "asym" else BOTH_WAYS
        if snap := _SNAP.match(comment):
            return stated_way(snap[1])
    return UNSTATED
