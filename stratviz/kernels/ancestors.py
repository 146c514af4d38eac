"""Exact saved counts for hundreds of attacks at once, one bit for each attack and answer.

Whether a node is saved depends only on which comes first among its ancestors, nearest first: an attacker or
a protector. That order is the same for every attack, so it is found once and read for all of them together.
A node with a single edge into it needs no order at all: it fares as the node before it does, unless it has a role.
"""

import numpy as np

from stratviz.kernels.jit import Array, inner, kernel
from stratviz.kernels.race import Cascade, Links, clear, spread

LOW_BITS = np.uint64(0x0101010101010101)
HIT, WON = 0, 1
DEEPEST = 32  # nodes in a row that take their outcome from the one before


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
def _read(cascade: Cascade, count: int, attacks: Array, protects: Array, least_lead: float, outcome: Array) -> None:
    """In `outcome`, mark the races with an attacker among the ancestors, and those with a protector in time."""
    time, nodes, words = cascade.time, cascade.reached, np.uint64(attacks.shape[1])
    for w in range(words):
        outcome[HIT, w], outcome[WON, w] = attacks[nodes[0], w], 0
    heard = 1  # the ancestors whose attacks are in HIT: all on whom u would have too small a lead
    for u in nodes[:count]:
        while heard < count and time[nodes[np.uint64(heard)]] - time[u] <= least_lead:
            for w in range(words):
                outcome[HIT, w] |= attacks[nodes[np.uint64(heard)], w]
            heard += 1
        for w in range(words):
            outcome[WON, w] |= protects[u, w] & ~outcome[HIT, w]
    for u in nodes[heard:count]:
        for w in range(words):
            outcome[HIT, w] |= attacks[u, w]


@inner
def _count(outcome: Array, counters: Array) -> None:
    """Add the races that are both hit and won to counters of a byte each."""
    for bit in range(np.uint64(8)):
        for w in range(np.uint64(counters.shape[1])):
            counters[bit, w] += (outcome[HIT, w] & outcome[WON, w]) >> bit & LOW_BITS


@inner
def _empty(counters: Array, saved: Array) -> None:
    for bit in range(8):
        for byte in range(8):
            for w in range(counters.shape[1]):
                saved[8 * byte + bit, w] += np.int64(counters[bit, w] >> np.uint64(8 * byte)) & 255
        for w in range(counters.shape[1]):
            counters[bit, w] = 0


@kernel
def count_saved_together(
    out: Links, into: Links, attacks: Array, protects: Array, least_lead: float, cascade: Cascade, saved: Array
) -> None:
    """Add to `saved[b, w]` the nodes saved in the race that has bit b of word w, over all subgraphs.

    That bit of the row `attacks[v]` says that v attacks in the race, and likewise `protects`; never both.
    """
    n, words = attacks.shape
    outcomes, counters = np.empty((DEEPEST + 1, 2, words), np.uint64), np.zeros((8, words), np.uint64)
    stack, depths, done, node = np.empty(n, np.uint32), np.empty(n, np.uint32), np.full(n, -1), np.empty(1, np.int32)
    deepest, counted = DEEPEST if least_lead <= 0.0 else 0, 0  # against a head start, a role is not enough
    for k in range(len(into.first)):
        first, onward = into.first[k], out.first[k]
        for turn in range(2 * n):  # the second round takes what the first left: rings, and long rows
            root = turn if turn < n else turn - n
            edges = first[root + 1] - first[root]
            if done[root] == k or (edges == 1 and turn < n) or (edges == 0 and onward[root] == onward[root + 1]):
                continue
            node[0] = root
            count = spread(into, k, node, cascade, cascade.time[:0], np.bool_(False), 0.0)
            _sort_by_time(cascade, count)
            _read(cascade, count, attacks, protects, least_lead, outcomes[0])
            clear(cascade, count)
            stack[0], depths[0], done[root], waiting = root, 0, k, 1
            while waiting:
                waiting -= 1
                v, depth = stack[waiting], depths[waiting]
                outcome = outcomes[depth]
                if depth:
                    before = outcomes[depth - 1]
                    for w in range(np.uint64(words)):
                        outcome[HIT, w] = before[HIT, w] | attacks[v, w]
                        outcome[WON, w] = before[WON, w] & ~attacks[v, w] | protects[v, w]
                if depth or edges:
                    _count(outcome, counters)
                    counted += 1
                    if counted % 255 == 0:
                        _empty(counters, saved)
                if depth < deepest:
                    for j in range(onward[v], onward[v + 1]):
                        u = out.other[j]
                        if first[u + 1] - first[u] == 1 and done[u] != k:
                            stack[waiting], depths[waiting], done[u] = u, depth + 1, k
                            waiting += 1
    _empty(counters, saved)
