"""Neighbourhoods by number of hops."""

import numpy as np

from stratviz.kernels.jit import Array, inner, kernel
from stratviz.kernels.race import Links
from stratviz.kernels.savers import WORDS_PER_SET, Forest


@inner
def _ball(links: Links, found: Array, begin: int, end: int, hops: int, seen: Array) -> int:
    """Extend the nodes `found[begin:end]` by all within `hops` of them; return the new end."""
    first, front = links.first[0], begin
    for i in range(begin, end):
        seen[found[i]] = True
    for _ in range(hops):
        for u in found[front:end]:
            front += 1
            for j in range(first[u], first[u + 1]):
                if not seen[links.other[j]]:
                    seen[links.other[j]] = True
                    found[end] = links.other[j]
                    end += 1
    for i in range(begin, end):
        seen[found[i]] = False
    return end


@kernel
def add_balls(
    out: Links, into: Links, nodes: Array, hops: int, budget: int, near: Array, seen: Array, forest: Forest
) -> tuple[int, float]:
    """Make a set for each node within `hops` of `nodes`: those that have it within `hops`.

    Stops after `budget` words; the sets made by then are an evenly spaced sample. Returns their number
    and how many each stands for. The forest needs room for the budget and one more set of every node.
    """
    for i in range(len(nodes)):
        near[i] = nodes[i]
    count = _ball(out, near, np.int64(0), len(nodes), hops, seen)
    sets, used = 0, np.int64(0)
    while sets < count and used + WORDS_PER_SET * sets < budget:
        forest.members[used] = near[sets * 1_000_003 % count]  # a prime above any node count
        used = _ball(into, forest.members, used, used + 1, hops, seen)
        forest.parent[sets], forest.group[sets], forest.first[sets + 1] = -1, 0, used
        sets += 1
    return sets, count / sets if sets else 1.0


@kernel
def add_betweenness(out_start: Array, targets: Array, sources: Array, scores: Array) -> None:
    """Add to each node's score its share of the shortest paths from each source to every other node (Brandes 2001)."""
    n = len(scores)
    depth, order, paths, owed = np.full(n, -1, np.int32), np.empty(n, np.int32), np.zeros(n), np.zeros(n)
    for source in sources:
        order[0], depth[source], paths[source], front, count = source, 0, 1.0, 0, 1
        while front < count:
            u = order[front]
            front += 1
            for v in targets[out_start[u] : out_start[u + 1]]:
                if depth[v] < 0:
                    order[count], depth[v] = v, depth[u] + 1
                    count += 1
                if depth[v] == depth[u] + 1:
                    paths[v] += paths[u]
        for i in range(count - 1, 0, -1):
            u = order[i]
            for v in targets[out_start[u] : out_start[u + 1]]:
                if depth[v] == depth[u] + 1:
                    owed[u] += paths[u] / paths[v] * (1 + owed[v])
            scores[u] += owed[u]
        for u in order[:count]:
            depth[u], paths[u], owed[u] = -1, 0.0, 0.0
