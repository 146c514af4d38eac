"""The pairs of people that may be edges, few enough that time and memory grow only as the log does."""

import numpy as np
from numpy.typing import NDArray

from stratviz.graphs.cascades import UNKNOWN, Cascades
from stratviz.graphs.graph import Graph, Nodes
from stratviz.kernels.ties import GRADES, Windows, grade_pairs
from stratviz.learning.stories.tries import count_contacts
from stratviz.options import stream
from stratviz.resources import progress

LABEL = "Finding who shares after whom"
WINDOW = 60  # the shares before a share whose people count as its forerunners
NEAR = 5  # a forerunner with so many shares in between weighs half
FEWEST_SURE = 5  # pairs that stand out from a shuffled log; with fewer, only they are candidates
MOST_SHUFFLES = 10
PLAINLY_SURE = 100  # with so many, one shuffle is enough

# The work allowed. A small log may do as much as one of SMALL_LOG shares.
SMALL_LOG = 300_000
PAIRS_PER_SHARE = 0.5
CONTACTS_PER_SHARE = 4
TRIES_PER_SHARE = 300


def candidates(stories: Cascades) -> Graph:
    """Every pair that a share names as its origin, and as many of the likeliest others as the work allows."""
    names = stories.graph.names
    size = max(stories.n_shares, SMALL_LOG)
    pairs = _likeliest(stories, int(PAIRS_PER_SHARE * size))
    tries = np.bincount(stories.nodes, minlength=len(names))[pairs[:, 0]]
    pairs = pairs[np.cumsum(tries) <= TRIES_PER_SHARE * size]
    pairs = pairs[np.cumsum(_contacts(stories, pairs)) <= CONTACTS_PER_SHARE * size]
    if stories.origins is not None:
        named = (stories.origins >= 0) & (stories.origins != stories.nodes)
        pairs = np.r_[pairs, np.c_[stories.origins[named], stories.nodes[named]]]
    return Graph.build(names, *pairs.T)


def _contacts(stories: Cascades, pairs: Nodes) -> NDArray[np.int64]:
    """How many each pair would have as an edge."""
    order = np.lexsort(pairs.T[::-1])
    graph = Graph(stories.graph.names, pairs[order, 0], pairs[order, 1])
    counts = np.empty(len(pairs), np.int64)
    counts[order] = count_contacts(stories.on(graph), np.zeros(stories.n_shares, np.bool_))
    return counts


def _likeliest(stories: Cascades, most: int) -> Nodes:
    """Rows of source and target, best first. There are few or none if the log is like its own shuffled self."""
    rng = stream(0, "candidate edges")
    story = np.repeat(np.arange(len(stories)), np.diff(stories.start))
    new_moment = (np.diff(stories.times, prepend=np.nan) != 0) | (np.diff(story, prepend=-1) != 0)
    order = np.argsort(np.cumsum(new_moment) + rng.random(stories.n_shares) / 2)  # ties fall in no set order
    nodes = stories.nodes[order]
    needs_cause = stories.times > stories.began[story]
    if stories.origins is not None:
        needs_cause &= stories.origins[order] == UNKNOWN
    sizes = np.minimum(np.arange(stories.n_shares) - stories.start[story], WINDOW) * needs_cause

    progress.report(LABEL, 0)
    real = _graded(nodes, sizes)[0]
    sure = _beyond_luck(real, nodes, sizes, rng)
    count = min(most, real[0]) if sure >= FEWEST_SURE else sure
    if not count:
        return np.empty((0, 2), np.int32)
    least = int(np.count_nonzero(real >= count)) - 1
    found = _graded(nodes, sizes, least, real[least])[1]
    return found[np.argsort(-found[:, 2], kind="stable")[:count], :2]


def _beyond_luck(real: NDArray[np.int64], nodes: Nodes, sizes: NDArray[np.int64], rng: np.random.Generator) -> int:
    """By how many, at best, the real pairs above some grade pass twice those of a log whose people are shuffled."""
    by_luck = np.zeros(GRADES)
    for done in range(1, MOST_SHUFFLES + 1):
        progress.report(LABEL, done / (MOST_SHUFFLES + 1))
        by_luck += _graded(rng.permutation(nodes), sizes)[0]
        excess = round((real - 2 * by_luck / done).max())
        if excess >= PLAINLY_SURE:
            break
    return excess


def _graded(
    nodes: Nodes, sizes: NDArray[np.int64], least: int = 0, room: int = 0
) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
    """How many pairs have each grade or a higher one; and the first `room` of those that reach the grade `least`."""
    presence = np.bincount(nodes) / max(1, len(nodes))
    shares = np.flatnonzero(sizes)
    by_node = np.sort(nodes[shares].astype(np.int64) << 32 | shares) & 0xFFFFFFFF
    start = np.r_[0, np.cumsum(np.bincount(nodes[shares], minlength=len(presence)))]
    windows = Windows(nodes, sizes, 1 / (1 + np.arange(WINDOW) / NEAR), start, by_node)

    histogram = np.zeros(GRADES, np.int64)
    found = np.empty((room, 3), np.int32)
    grade_pairs(windows, presence, least, histogram, found)
    return np.cumsum(histogram[::-1])[::-1], found
