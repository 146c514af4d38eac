"""A first line that counts the nodes and edges, `n m`, as influence benchmarks have it.

It can look just like an edge, so it is held back until all edges are read and can be counted.
"""

from dataclasses import dataclass

from stratviz.errors import quoted
from stratviz.files.graphs.builder import GraphBuilder
from stratviz.files.graphs.headers import Top
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.tables.cells import is_integer
from stratviz.files.tables.doubt import HINT, PROOF, Candidate, Ledger, settle
from stratviz.files.tables.splitting import Row, Table, reach
from stratviz.resources import limits


@dataclass(frozen=True)
class Counts:
    at: int
    cells: list[str]
    sure: bool  # it cannot be an edge like the others, or the user says that it is none


def opening_counts(table: Table, top: Top, rows: list[Row], options: ReadOptions) -> Counts | None:
    """The first row, if it may be the counts."""
    at, cells = table.head[top.start - 1] if top.header else rows[0]
    cells, below = cells[: reach(cells)], rows if top.header else rows[1:]
    shaped = len(cells) == 2 or (len(cells) == 3 and cells[0] == cells[1])  # the second as in Matrix Market
    if not (shaped and below and all(map(is_integer, cells))) or options.header is False or int(cells[0]) < 2:
        return None
    if top.header:
        return Counts(at, cells, True) if options.header else None
    names = {cell.strip() for _, row in below for cell in row[:2]}
    ids = [int(name) for name in names if is_integer(name)]
    if len(ids) < len(names):  # the people have names, and so these two numbers are none
        return Counts(at, cells, True) if not ids and len(names) <= int(cells[0]) else None
    widths = {reach(row) for _, row in below}
    narrower = min(widths) > len(cells) and (len(widths) == 1 < len(below) - 1 or int(cells[-1]) == len(below))
    if narrower and len(ids) <= int(cells[0]):
        return Counts(at, cells, True) if int(cells[-1]) >= len(below) / 2 or max(ids) <= int(cells[0]) else None
    if len(ids) > int(cells[0]) or 2 * int(cells[-1]) < len(below) or options.probability or max(widths) > len(cells):
        return None
    return Counts(at, cells, False)


def settle_counts(counts: Counts, builder: GraphBuilder, ledger: Ledger) -> None:
    """Take the row as the counts, which may add nodes without edges, or else as one more edge."""
    nodes, edges, listed = int(counts.cells[0]), int(counts.cells[-1]), len(builder.sources)
    ids = [int(name) for name in builder.numbers if is_integer(name)]
    top, shown = max(ids, default=0), quoted(" ".join(counts.cells))
    if not counts.sure:
        exact = nodes in (len(ids), top, top + 1)
        agrees = nodes >= len(ids) and listed in (edges, 2 * edges, edges / 2)
        could_be_edge = all(cell in builder.numbers for cell in counts.cells)
        clear = agrees and (listed > 2 if listed == edges else not could_be_edge)
        doubt = -HINT if clear else 0 if agrees or (exact and edges > nodes + 1) else PROOF  # or the file is cut short
        as_counts = Candidate("the counts of nodes and edges", {"header": True}, doubt)
        question = f"{builder.unit} {counts.at}: It is unclear what {shown} is."
        if settle(question, [as_counts, Candidate("an edge", {"header": False})]) is not as_counts:
            for ends, column in ((builder.sources, builder.source), (builder.targets, builder.target)):
                ends.append(builder.node(counts.cells[builder.columns.index(column or "")], counts.at))
            builder.preview.insert(0, counts.cells)
            return
    ledger.skip(counts.at, f"{shown} counts the nodes and edges")
    if listed not in (edges, 2 * edges, edges / 2):
        builder.notes.append(f"The first row announces {edges:,} edges, but {listed:,} are listed. Is the file whole?")
    if nodes > len(builder.numbers) and not builder.options.nodes:
        first = 0 if 0 in ids else 1
        if len(ids) == len(builder.numbers) and top < first + nodes <= limits.MAX_NODES and min(ids) >= 0:
            builder.notes.append(f"The nodes are {first} to {first + nodes - 1}; {nodes - len(ids):,} have no edge.")
            for node in range(first, first + nodes):
                builder.node(str(node), counts.at)
        else:
            builder.notes.append(
                f"The first row announces {nodes:,} nodes, but the edges name {len(builder.numbers):,}."
            )
