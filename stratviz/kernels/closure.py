"""Drawing only the part of a subgraph that some seeds touch. The dice are those of `draw_edges`."""

from typing import NamedTuple

import numpy as np

from stratviz.kernels.jit import Array, inner, kernel
from stratviz.kernels.prefetch import prefetch
from stratviz.kernels.sampling import mix, uniform

AHEAD = 6  # nodes whose edges are on their way from memory


class Ways(NamedTuple):
    """A graph's edges by one of their ends. Node v has the places `start[v]:start[v + 1]` of the others."""

    start: Array
    edge: Array
    die: Array
    low: Array
    high: Array
    far: Array  # its other end


@inner
def _expect(ways: Ways, v: int) -> None:
    for place in (ways.start[v], ways.start[v + 1] - 1):
        prefetch(ways.die, place)
        prefetch(ways.low, place)
        prefetch(ways.high, place)
        prefetch(ways.far, place)


@inner
def _follow(
    own: int, ways: Ways, seen: Array, nodes: Array, count: int, found: Array, used: int
) -> tuple[int, int, int]:
    """Extend `nodes[:count]` by all that live edges lead to, and `found[:used]` by those edges while there is room.

    Returns the new count, the new number of edges, and how many dice were rolled.
    """
    front = rolled = 0
    while front < count:
        v = nodes[np.uint64(front)]
        front += 1
        if front + AHEAD < count:
            _expect(ways, nodes[np.uint64(front + AHEAD)])
        rolled += ways.start[v + 1] - ways.start[v]
        for i in range(np.uint64(ways.start[v]), np.uint64(ways.start[v + 1])):
            roll = uniform(own, ways.die[i])
            if roll < ways.high[i] and ways.low[i] <= roll:
                if used < len(found):
                    found[np.uint64(used)] = ways.edge[i]
                used += 1
                u = np.uint32(ways.far[i])
                nodes[np.uint64(count)] = u
                count += not seen[u]
                seen[u] = True
                prefetch(ways.start, u)
    return count, used, rolled


@kernel
def draw_closure(
    key: int, first: int, forward: Ways, backward: Ways, ancestors: bool, seeds: Array, start: Array, found: Array
) -> int:
    """List in `found[start[k]:start[k + 1]]`, unsorted, the live edges that the seeds reach in subgraph `first + k`.

    With `ancestors`, list every live edge that leads on to a node they reach. Returns the dice rolled. If `start`
    ends past the end of `found`, that is the room needed.
    """
    seen, nodes = np.zeros(len(forward.start), np.bool_), np.empty(len(forward.start), np.uint32)
    total = 0
    for k in range(len(start) - 1):
        own = mix(key, first + k)
        for i, v in enumerate(seeds):
            nodes[i], seen[v] = v, True
        count, used, rolled = _follow(own, forward, seen, nodes, len(seeds), found, start[k])
        total += rolled
        if ancestors:
            count, used, rolled = _follow(own, backward, seen, nodes, count, found, start[k])
            total += rolled
        for v in nodes[:count]:
            seen[v] = False
        start[k + 1] = used
    return total


@kernel
def draw_luck(key: int, first: int, start: Array, edges: Array, luck: Array) -> None:
    """The number that `draw_edges` gives each live edge for its delay."""
    for k in range(len(start) - 1):
        own = mix(key, first + k)
        for i in range(start[k], start[k + 1]):
            luck[i] = uniform(own, -1 - edges[i])
