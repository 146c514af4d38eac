"""Two-mode data: edges from one kind of thing to another, such as people and the events that they attend."""

from itertools import compress

import numpy as np

from stratviz.errors import Note, Remedy, StratVizError, quoted
from stratviz.files.graphs.builder import GraphBuilder, check_counts
from stratviz.files.graphs.directions import BOTH_WAYS, KONECT
from stratviz.files.graphs.reading import TWO_MODES
from stratviz.files.tables import titles
from stratviz.files.tables.columns import Column
from stratviz.files.tables.doubt import Unsettled
from stratviz.resources import limits


def mark(builder: GraphBuilder, comments: list[str], source: Column, target: Column) -> None:
    """Name the two kinds if a comment or the titles say that there are two."""
    if titles.are_two_kinds(source.title, target.title) and not (source.worded and source.overlap(target)):
        builder.kinds = source.name, target.name
    elif any((found := KONECT.match(c)) and found[1] == "bip" for c in comments) or (
        not source.worded and any(titles.speaks_of_two_modes(comment) for comment in comments)
    ):
        builder.kinds = "left", "right"


def settle(builder: GraphBuilder) -> None:
    """Treat the two kinds as chosen. An id on both sides may be two things, so it needs a choice."""
    choice, names = builder.options.two_mode, builder.names()
    sources, targets = np.asarray(builder.sources), np.asarray(builder.targets)
    sides = [np.bincount(ends, minlength=len(names)) > 0 for ends in (sources, targets)]
    both = np.flatnonzero(sides[0] & sides[1])
    if choice is None and builder.kinds and len(both):
        question = f"The file ties two kinds of thing, and ids such as {quoted(names[both[0]])} stand for both."
        raise Unsettled.between(question, [(words, {"two_mode": mode}) for mode, words in TWO_MODES.items()])
    if choice is None and not len(both) and (builder.kinds or min(side.sum() for side in sides) > 2):
        remedy = Remedy("tie the people who share an event", {"two_mode": "first"}, "graph", when="it is such data")
        builder.notes.append(Note("No source is also a target, as in two-mode data such as people and events.", remedy))
    if choice == "first":
        _project(builder, names, sources, targets)
    elif choice == "second":
        _project(builder, names, targets, sources)
    elif choice == "apart" and len(both):
        doubled = [f"{kind} {name}" for kind in builder.kinds or ("left", "right") for name in names]
        kept = np.r_[sides[0] | ~sides[1], sides[1]]  # a node with no edge is of the first kind
        builder.rename(list(compress(doubled, kept)))
        place = np.cumsum(kept) - 1
        builder.set_edges(place[sources], place[len(names) + targets])


def _project(builder: GraphBuilder, names: list[str], kept: np.ndarray, shared: np.ndarray) -> None:
    """One kind alone, with a tie between any two that share a thing of the other kind."""
    from scipy import sparse

    if builder.probability is not None and builder.options.probability:
        raise StratVizError("Ties that come from sharing something have no probability. Choose none.")
    nodes, rows = np.unique(kept, return_inverse=True)
    matrix = sparse.csr_array((np.ones(len(rows), bool), (rows, shared)), (len(nodes), len(names)))
    sizes = matrix.sum(axis=0).astype(np.int64)
    if (sizes * (sizes - 1)).sum() > 10 * limits.MAX_EDGES:  # before the product is made
        check_counts(edges=limits.MAX_EDGES + 1)
    ties = sparse.triu(matrix @ matrix.T, 1).tocoo()
    builder.rename([names[node] for node in nodes.tolist()])
    builder.set_edges(ties.row, ties.col)
    builder.way = BOTH_WAYS
    builder.ways.clear()
    builder.probability = builder.delays = None
    builder.notes.append(f"Two of the {len(nodes):,} nodes are tied if they share one of the other kind.")
