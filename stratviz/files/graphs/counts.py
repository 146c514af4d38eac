"""A first line that counts the nodes and edges, `n m`, as influence benchmarks have it.

It can look just like an edge, so it is held back until all edges are read and can be counted.
"""

from typing import NamedTuple

from stratviz.errors import quoted
from stratviz.files.graphs.builder import GraphBuilder
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.tables.cells import is_integer
from stratviz.files.tables.doubt import Unsettled
from stratviz.files.tables.splitting import Row, Table, reach
from stratviz.resources import limits


class Counts(NamedTuple):
    at: int
    cells: list[str]
    sure: bool  # it cannot be an edge like the others, or the user says that it is none


def opening_counts(table: Table, rows: list[Row], options: ReadOptions) -> Counts | None:
    """The first row, if it may be the counts: it has room for all the nodes, and for half the edges at least."""
    (at, cells), *below = [(table.header_at, table.header), *rows] if table.header else rows
    cells = cells[: reach(cells)]
    shaped = len(cells) == 2 or (len(cells) == 3 and cells[0] == cells[1])  # the second as in Matrix Market
    if not (shaped and below and all(map(is_integer, cells))) or options.header is False or int(cells[0]) < 2:
        return None
    if table.header:
        return Counts(at, cells, True) if options.header else None
    names = {cell.strip() for _, row in below for cell in row[:2]}
    ids = [int(name) for name in names if is_integer(name)]
    if len(names) > int(cells[0]) or 0 < len(ids) < len(names):
        return None
    widths = {reach(row) for _, row in below}
    fits = 2 * int(cells[-1]) >= len(below)
    narrower = min(widths) > len(cells) and (len(widths) == 1 < len(below) - 1 or int(cells[-1]) == len(below))
    if not ids or (narrower and (fits or max(ids) <= int(cells[0]))):
        return Counts(at, cells, True)
    return Counts(at, cells, False) if fits and max(widths) <= len(cells) and not options.probability else None


def settle_counts(counts: Counts, builder: GraphBuilder, table: Table) -> None:
    """Take the row as the counts, which may add nodes without edges, or else as one more edge."""
    nodes, edges = int(counts.cells[0]), int(counts.cells[-1])
    listed = len(builder.sources)
    ids = [int(name) for name in builder.numbers if is_integer(name)]
    top = max(ids, default=0)
    shown = quoted(" ".join(counts.cells))
    whole = listed in (edges, 2 * edges, edges / 2)  # a tie may be listed both ways
    agrees = whole and nodes >= len(ids)
    could_be_edge = listed <= 2 if listed == edges else all(cell in builder.numbers for cell in counts.cells)
    if not (counts.sure or (agrees and not could_be_edge)):
        cut_short = nodes in (len(ids), top, top + 1) and edges > nodes + 1
        if agrees or cut_short:
            ways = [("the counts of nodes and edges", {"header": True}), ("an edge", {"header": False})]
            raise Unsettled.between(f"{builder.unit} {counts.at}: It is unclear what {shown} is.", ways)
        for ends, column in ((builder.sources, builder.source), (builder.targets, builder.target)):
            ends.append(builder.node(counts.cells[builder.columns.index(column or "")], counts.at))
        builder.preview.insert(0, counts.cells)
        return
    table.skipped.skip(counts.at, f"{shown} counts the nodes and edges")
    if not whole:
        builder.notes.append(f"The first row announces {edges:,} edges, but {listed:,} are listed. Is the file whole?")
    named = len(builder.numbers)
    if nodes <= named or builder.options.nodes:
        return
    first = 0 if 0 in ids else 1
    if len(ids) == named and top < first + nodes <= limits.MAX_NODES and min(ids) >= 0:
        builder.notes.append(f"The nodes are {first} to {first + nodes - 1}; {nodes - named:,} have no edge.")
        for node in range(first, first + nodes):
            builder.node(str(node), counts.at)
    else:
        builder.notes.append(f"The first row announces {nodes:,} nodes, but the edges name {named:,}.")
