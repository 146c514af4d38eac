"""Cascades running forwards: when each node hears the rumour, and whether the correction is first."""

from typing import NamedTuple

import numpy as np

from stratviz.kernels.jit import Array, inner, kernel
from stratviz.kernels.prefetch import prefetch


class Links(NamedTuple):
    """Adjacency lists of a batch of subgraphs; see `group_edges`."""

    first: Array
    other: Array
    wait: Array
    shortest: float  # no wait is below this


class Cascade(NamedTuple):
    """Scratch space for one cascade, and its result."""

    time: Array  # of arrival at each node; infinite where it never arrives
    parent: Array  # the node that passed it on; a seed is its own parent
    reached: Array  # the nodes reached, seeds first
    queue: Array
    queued: Array


def new_cascade(n: int) -> Cascade:
    parent, reached, queue = (np.empty(n, np.uint32) for _ in range(3))
    return Cascade(np.full(n, np.inf), parent, reached, queue, np.zeros(n, np.bool_))


@inner
def expect(links: Links, place: int) -> None:
    """Fetch the edges that start at `place` while other nodes take their turn. A large subgraph is in no cache."""
    prefetch(links.other, place)
    prefetch(links.wait, place)


@inner
def _too_late(t: float, rival: Array, v: int, wins_dead_heats: bool) -> bool:
    return len(rival) > 0 and (t > rival[v] or (t == rival[v] and not wins_dead_heats))


@inner
def spread(
    out: Links, k: int, seeds: Array, cascade: Cascade, rival: Array, wins_dead_heats: bool, begin: float
) -> int:
    """Run a cascade that leaves `seeds` at time `begin` in subgraph k, and return how many nodes it reaches.

    It enters a node only before the time `rival` gives for it (an empty array means no rival).
    Cascades are nearly trees, so correcting labels from a plain queue beats Dijkstra's heap.
    """
    time, parent, reached, queue, queued = cascade
    first, n = out.first[k], len(time)
    count = 0
    for i in range(len(seeds)):
        seed = np.uint32(seeds[i])
        if begin == 0.0 or not _too_late(begin, rival, seed, wins_dead_heats):
            time[seed] = begin
            parent[seed] = reached[count] = queue[count] = seed
            expect(out, first[seed])
            count += 1
    front, waiting = 0, count
    while waiting:
        u = queue[np.uint64(front)]
        front = front + 1 if front + 1 < n else 0
        waiting -= 1
        queued[u] = False
        for j in range(first[u], first[np.uint64(u + 1)]):
            v = out.other[j]
            t = time[u] + out.wait[j]
            if t >= time[v] or _too_late(t, rival, v, wins_dead_heats):
                continue
            if time[v] == np.inf:
                reached[np.uint64(count)] = v
                count += 1
            time[v], parent[v] = t, u
            if not queued[v]:
                queued[v] = True
                expect(out, first[v])
                back = front + waiting
                queue[np.uint64(back if back < n else back - n)] = v
                waiting += 1
    return count


@inner
def clear(cascade: Cascade, count: int) -> None:
    for i in range(count):
        cascade.time[cascade.reached[i]] = np.inf


@inner
def rescue(
    out: Links, k: int, protectors: Array, rumour: Cascade, correction: Cascade, dead_heat_saves: bool, begin: float,
    mark: Array, amount: int,
) -> tuple[int, int]:  # fmt: skip
    """Count the nodes saved from a rumour already spread, and all that the correction reaches.

    Adds `amount` to each saved node's `mark`.
    """
    count = spread(out, k, protectors, correction, rumour.time, dead_heat_saves, begin)
    saved = 0
    for i in range(count):
        v = correction.reached[i]
        if rumour.time[v] < np.inf:
            saved += 1
            mark[v] += amount
    clear(correction, count)
    return saved, count


@kernel
def tally(
    out: Links, attackers: Array, protectors: Array, dead_heat_saves: bool, begin: float, rumour: Cascade,
    correction: Cascade, reached: Array, saved: Array, saved_in: Array,
) -> None:  # fmt: skip
    """Count, per node, the subgraphs where it is reached and where it is saved; and saved per subgraph."""
    for k in range(len(out.first)):
        count = spread(out, k, attackers, rumour, rumour.time[:0], dead_heat_saves, 0.0)
        for i in range(count):
            reached[rumour.reached[i]] += 1
        saved_in[k] = rescue(out, k, protectors, rumour, correction, dead_heat_saves, begin, saved, np.int64(1))[0]
        clear(rumour, count)


@kernel
def trace(out: Links, k: int, seeds: Array, cascade: Cascade, rival: Array, wins_dead_heats: bool, begin: float) -> int:
    """`spread`, callable from Python."""
    return spread(out, k, seeds, cascade, rival, wins_dead_heats, begin)
