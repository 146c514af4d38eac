"""Exact saved counts for hundreds of attacks at once, one bit for each attack and answer.

Whether a node is saved depends only on which comes first among its ancestors, nearest first: an attacker or
a protector. That order is the same for every attack, so it is found once and read for all of them together.
"""

import numpy as np

from stratviz.kernels.jit import Array, inner, kernel
from stratviz.kernels.race import Cascade, Links, clear, spread

LOW_BITS = np.uint64(0x0101010101010101)


@inner
def _sort_by_time(cascade: Cascade, count: int) -> None:
    """Shell sort: most lists hold a handful of nodes."""
    time, nodes, gap = cascade.time, cascade.reached, 1
    while 12 * gap < count:
        gap = 3 * gap + 1
    while gap:
        for i in range(gap, count):
            v, j = nodes[np.uint64(i)], i
            while j >= gap and time[nodes[np.uint64(j - gap)]] > time[v]:
                nodes[np.uint64(j)] = nodes[np.uint64(j - gap)]
                j -= gap
            nodes[np.uint64(j)] = v
        gap //= 3


@inner
def _read(
    cascade: Cascade, count: int, attacks: Array, protects: Array, dead_heat_saves: bool, hit: Array, won: Array
) -> None:
    """Set the bits of `hit` with an attacker among the ancestors, and those of `won` with a protector before any."""
    time, nodes, words = cascade.time, cascade.reached, np.uint64(len(hit))
    for w in range(words):
        hit[w], won[w] = attacks[nodes[0], w], protects[nodes[0], w]
    level_end = 1
    for i in range(1, count):
        u = nodes[np.uint64(i)]
        if i == level_end:  # of the nodes as near as u, those who win a dead heat go first
            level_end += 1
            while level_end < count and time[nodes[np.uint64(level_end)]] == time[u]:
                tied = nodes[np.uint64(level_end)]
                level_end += 1
                if dead_heat_saves:
                    for w in range(words):
                        won[w] |= protects[tied, w] & ~hit[w]
                else:
                    for w in range(words):
                        hit[w] |= attacks[tied, w]
        for w in range(words):
            hit[w] |= attacks[u, w]
            won[w] |= protects[u, w] & ~hit[w]


@inner
def _empty(counters: Array, saved: Array) -> None:
    for bit in range(8):
        for w in range(counters.shape[1]):
            for byte in range(8):
                saved[64 * w + 8 * byte + bit] += np.int64(counters[bit, w] >> np.uint64(8 * byte)) & 255
            counters[bit, w] = 0


@kernel
def count_saved_together(
    into: Links, attacks: Array, protects: Array, dead_heat_saves: bool, cascade: Cascade, scratch: Array, saved: Array
) -> None:
    """Add to `saved[b]` the nodes saved in race b, over all subgraphs.

    Bit b of the row `attacks[v]` says that v attacks in that race, and likewise `protects`; never both.
    `scratch` is ten more such rows, all zero.
    """
    hit, won, counters = scratch[0], scratch[1], scratch[2:]  # a byte for each race
    counted, node = 0, np.empty(1, np.int32)
    for k in range(len(into.first)):
        for v in range(len(attacks)):
            if into.first[k, v] == into.first[k, v + 1]:
                continue
            node[0] = v
            count = spread(into, k, node, cascade, cascade.time[:0], dead_heat_saves, 0.0)
            _sort_by_time(cascade, count)
            _read(cascade, count, attacks, protects, dead_heat_saves, hit, won)
            clear(cascade, count)
            for bit in range(np.uint64(8)):
                for w in range(np.uint64(len(hit))):
                    counters[bit, w] += (hit[w] & won[w]) >> bit & LOW_BITS
            counted += 1
            if counted % 255 == 0:
                _empty(counters, saved)
    _empty(counters, saved)
