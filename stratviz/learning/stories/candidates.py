"""The pairs of people that may be edges, few enough that time and memory grow only as the log does."""

import numpy as np
from numpy.typing import NDArray

from stratviz.graphs.cascades import UNKNOWN, Cascades
from stratviz.graphs.graph import Graph, Nodes
from stratviz.kernels.ties import GRADES_PER_DOUBLING, Windows, grade_pairs
from stratviz.learning.stories.tries import count_contacts
from stratviz.options import stream
from stratviz.resources import progress

LABEL = "Finding who shares after whom"
WINDOW = 100  # the shares before a share whose people count as its forerunners
GRADES = 48 * GRADES_PER_DOUBLING
PER_SURE_PAIR = 10  # candidates, times the square of the number of pairs that stand out from a shuffled log
SMALL_LOG = 400_000  # shares; a smaller log may do as much work as one of this size
PAIRS_PER_SHARE, CONTACTS_PER_SHARE, TRIES_PER_SHARE = 0.5, 4, 300


def candidates(stories: Cascades) -> Graph:
    """Every pair that a share names as its origin, and the likeliest of the others."""
    names = stories.graph.names
    size = max(stories.n_shares, SMALL_LOG)
    sources, targets = _likeliest(stories, int(PAIRS_PER_SHARE * size))

    tries = np.bincount(stories.nodes, minlength=len(names))[sources]
    affordable = np.cumsum(tries) <= TRIES_PER_SHARE * size
    sources, targets = sources[affordable], targets[affordable]
    contacts = np.empty(len(sources), np.int64)
    in_graph_order = np.argsort(sources.astype(np.int64) * len(names) + targets)
    on_pairs = stories.on(Graph.build(names, sources, targets))
    contacts[in_graph_order] = count_contacts(on_pairs, np.zeros(stories.n_shares, np.bool_))
    affordable = np.cumsum(contacts) <= CONTACTS_PER_SHARE * size
    sources, targets = sources[affordable], targets[affordable]

    if stories.origins is not None:
        named = (stories.origins >= 0) & (stories.origins != stories.nodes)
        sources = np.r_[sources, stories.origins[named]]
        targets = np.r_[targets, stories.nodes[named]]
    return Graph.build(names, sources, targets)


def _likeliest(stories: Cascades, most: int) -> tuple[Nodes, Nodes]:
    """Sources and targets, best first. The more a log is like its own shuffled self, the fewer there are."""
    rng = stream(0, "candidate edges")
    story = np.repeat(np.arange(len(stories)), np.diff(stories.start))
    later = stories.times > stories.began[story]
    new_moment = (np.diff(stories.times, prepend=np.nan) != 0) | (np.diff(story, prepend=-1) != 0)
    order = np.argsort(np.cumsum(new_moment) + rng.random(stories.n_shares) / 2)  # ties fall in no set order
    nodes = stories.nodes[order]
    unexplained = later if stories.origins is None else later & (stories.origins[order] == UNKNOWN)
    sizes = (np.minimum(np.arange(stories.n_shares) - stories.start[story], WINDOW) * unexplained).astype(np.int32)

    shuffled = nodes.copy()
    for kind in (later, ~later):
        shuffled[kind] = rng.permutation(nodes[kind])
    n_nodes = stories.graph.n_nodes
    progress.report(LABEL, 0)
    real = _graded(nodes, sizes, n_nodes)[0]
    progress.report(LABEL, 1 / 3)
    by_luck = _graded(shuffled, sizes, n_nodes)[0]
    progress.report(LABEL, 2 / 3)

    sure = (real - 2 * by_luck).max()
    count = int(min(most, real[0], PER_SURE_PAIR * sure**2))
    if not count:
        return nodes[:0], nodes[:0]
    least = int(np.count_nonzero(real >= count)) - 1
    found = _graded(nodes, sizes, n_nodes, least, real[least])[1]
    found = found[np.argsort(-found[:, 2], kind="stable")[:count]]
    return found[:, 0], found[:, 1]


def _graded(
    nodes: Nodes, sizes: Nodes, n_nodes: int, least: int = 0, room: int = 0
) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
    """How many pairs have each grade or a higher one; and the first `room` of those that reach the grade `least`."""
    weights = np.maximum(sizes, 1) ** -0.5
    shares = np.flatnonzero(sizes)
    by_node = np.sort(nodes[shares].astype(np.int64) << 32 | shares) & 0xFFFFFFFF
    start = np.r_[0, np.cumsum(np.bincount(nodes[shares], minlength=n_nodes))]

    opening = np.bincount(shares - sizes[shares], weights[shares], len(nodes))
    as_forerunner = np.maximum(np.cumsum(opening - weights * (sizes > 0)), 0)
    presence = np.bincount(nodes, as_forerunner, n_nodes) / max(as_forerunner.sum(), 1e-300)

    histogram = np.zeros(GRADES, np.int64)
    found = np.empty((room, 3), np.int32)
    grade_pairs(Windows(nodes, sizes, weights, start, by_node), presence, least, histogram, found)
    return np.cumsum(histogram[::-1])[::-1], found
