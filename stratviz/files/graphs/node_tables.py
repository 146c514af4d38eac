"""A table of nodes beside the edges, as Gephi exports it: labels for the ids, and people with no ties."""

from stratviz.errors import ASK, Remedy, StratVizError, quoted
from stratviz.files.graphs.builder import GraphBuilder
from stratviz.files.graphs.reading import columns_remedy
from stratviz.files.tables import titles
from stratviz.files.tables.cells import is_error, keyword, tidy
from stratviz.files.tables.columns import Column, columns_of
from stratviz.files.tables.doubt import WrongKind, unused_note
from stratviz.files.tables.splitting import Table, aside, reach, widest

_ANSWERS = {"yes", "no", "true", "false", "0", "1"}


def is_header(cells: list[str]) -> bool:
    return any(titles.is_node_id(cell) or titles.is_label(cell) for cell in cells[:500])


def refuse_as_graph(columns: list[Column], source: Column, target: Column) -> None:
    """A table that lists each node once, and only describes it, holds no ties. `source` and `target` are a guess."""
    answers = {name.lower() for name in target.names}
    if source.worded and len(source.cells) > 2 and len(columns) > 2 and answers and answers <= _ANSWERS:
        raise StratVizError(
            f"{quoted(target.name)} holds answers such as {quoted(target.cells[0])}, not names.",
            Remedy("put the names alone above the columns", when="it is a matrix"),
            columns_remedy("not"),
        )
    keys = [c for c in columns[:3] if is_header([c.title]) and len(c.values) == len(c.cells)]
    alike = [c for c in columns[:50] if c.worded == source.worded and (c in (source, target) or c.overlap(source))]
    if any(titles.asks_for_people(column.title) for column in alike):
        return
    ties = target in alike and source.overlap(target) > 0 and source.cells != target.cells
    labelled = any(titles.is_node_id(c.title) for c in keys) and any(titles.is_label(c.title) for c in columns)
    described = (
        source in keys and len(source.cells) > 2 and (target not in alike or 1 < len(target.names) < len(source.names))
    )
    classes = [c for c in columns[1:] if c.worded and 1 < len(c.names) <= len(c.cells) / 3]
    classed = not source.worded and source.distinct == 1 and len(classes) == len(columns) - 1 > 1
    if (labelled and not (ties and source.worded)) or (described and not ties) or classed:
        raise WrongKind(
            "This is a table of nodes, with no ties.",
            Remedy("give the table of edges as the graph, and this one beside it", {"node_table": ASK}, "graph"),
            columns_remedy("it does hold ties"),
            holds="nodes",
        )


def add_nodes(builder: GraphBuilder, table: Table, name: str, chosen: bool) -> None:
    """Label the nodes, and add those without ties. A table that was not `chosen` is left if it does not fit."""
    table.begin_at_header(is_header)
    header = table.header
    rows = list(table.rows())
    columns = columns_of(header, rows, max(reach(header), widest(rows[:100])))[:200]
    shared = {column: len(builder.numbers.keys() & map(tidy, column.filled)) for column in columns}
    ids = max(
        columns,
        key=lambda c: (2 * shared[c] > len(builder.numbers) and titles.is_node_id(c.title), shared[c]),
        default=None,
    )
    if ids is None or 2 * shared[ids] <= len(builder.numbers):
        if chosen:
            raise StratVizError(f"No column of {quoted(name)} holds the nodes that the edges name.")
        return
    labels = [
        c for c in columns if c is not ids and c.filled and (titles.is_label(c.title) or (not header and c.index == 1))
    ]
    named = keyword(ids.title) in ("vertex", "label") or (ids.worded and titles.is_label(ids.title))
    label = None if named else min(labels, key=lambda c: keyword(c.title) != "label", default=None)
    unlisted = set(builder.numbers)
    before = len(unlisted)
    for i, (at, cells) in enumerate(rows):
        node = tidy(ids.cells[i])
        if not node or is_error(node):
            table.skipped.skip(at, "it has no id")
        elif not ids.worded and (reason := aside(cells, header, builder.numbers)):
            table.skipped.skip(at, reason)
        else:
            unlisted.discard(node)
            number = builder.node(node, at)
            if label and not is_error(label.cells[i]):
                builder.labels.setdefault(number, tidy(label.cells[i]))
    told = [f"It lists the nodes; {len(builder.numbers) - before:,} of them have no edge."]
    if unlisted:
        told.append(f"It lacks {len(unlisted):,} that the edges name, such as {quoted(min(unlisted))}.")
    told += unused_note([column.name for column in columns if column not in (ids, label) and column.filled])
    builder.notes.append(f"{quoted(name)}: {' '.join(told + table.notes())}")
