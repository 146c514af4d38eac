"""Who passed a story on to whom: the loops over a log that fitting edges to it needs."""

import math
from typing import NamedTuple

import numpy as np

from stratviz.kernels.jit import Array, kernel

BROAD = 0.05  # the share of delays that come from one wide law, so that a tight fit cannot reject a true parent


class Shares(NamedTuple):
    """A log on a graph. Story s has the shares `start[s]:start[s + 1]`."""

    out_start: Array
    targets: Array
    start: Array
    nodes: Array
    times: Array


class Tries(NamedTuple):
    """Edges whose source shared, and whose target shared no sooner or might still have shared when the log ended."""

    edge: Array
    parent: Array  # the source's share
    child: Array  # the target's share, or -1


@kernel
def find_tries(log: Shares, is_open: Array, place: Array, failures: Array, tries: Tries) -> int:
    """Fill `tries` as far as it has room, and return how many there are. `place` is scratch, all -1.

    A target that never shared adds to its edge's `failures` instead, unless the source's share `is_open`.
    """
    count = 0
    for s in range(len(log.start) - 1):
        for i in range(log.start[s], log.start[s + 1]):
            place[log.nodes[i]] = i
        for i in range(log.start[s], log.start[s + 1]):
            for e in range(log.out_start[log.nodes[i]], log.out_start[log.nodes[i] + 1]):
                j = place[log.targets[e]]
                if j < 0 and not is_open[i]:
                    failures[e] += 1
                elif j < 0 or (j != i and log.times[j] >= log.times[i]):
                    if count < len(tries.edge):
                        tries.edge[count], tries.parent[count], tries.child[count] = e, i, j
                    count += 1
        for i in range(log.start[s], log.start[s + 1]):
            place[log.nodes[i]] = -1
    return count


@kernel
def share_blame(
    tries: Tries, log_gap: Array, plausible: Array, broad: Array, edges: Array, hazard: Array, work: Array, sums: Array
) -> None:
    """One expectation step. Each row of `edges` is a chance, and the mean and deviation of the log delay.

    `hazard` comes in as each share's hazard from outside the graph, and goes out as its total. A try's hazard is
    scaled by `plausible`. The rows of `broad` are the wide law's density and survival at each log gap. Each edge's
    row of `sums` gains: successes, failures, and the weight, sum and sum of squares of its log delays.
    """
    for c in range(len(log_gap)):
        e = tries.edge[c]
        p, z = edges[e, 0], (log_gap[c] - edges[e, 1]) / edges[e, 2]
        density = (1 - BROAD) * math.exp(-0.5 * z * z) * 0.3989422804014327
        survival = (1 - BROAD) * 0.5 * math.erfc(z * 0.7071067811865476)
        work[c, 0], work[c, 1], work[c, 2] = 0.0, density, survival
        if plausible[c] > 0:
            silent = 1 - p + p * (survival + broad[c, 1])
            work[c, 0] = plausible[c] * p * (density / edges[e, 2] + broad[c, 0]) * math.exp(-log_gap[c]) / silent
            hazard[tries.child[c]] += work[c, 0]
    for c in range(len(log_gap)):
        e, x = tries.edge[c], np.float64(log_gap[c])
        p, mean, deviation = edges[e, 0], edges[e, 1], edges[e, 2]
        density, survival = np.float64(work[c, 1]), np.float64(work[c, 2])
        blame = work[c, 0] / hazard[tries.child[c]] if work[c, 0] > 0 else 0.0
        silent = 1 - p + p * (survival + broad[c, 1])
        sums[e, 0] += blame
        sums[e, 1] += (1 - blame) * (1 - (survival + broad[c, 1]) / silent)
        first = blame * density / (density + deviation * broad[c, 0] + 1e-300)
        slow = (1 - blame) * p / silent  # times the survival: live, with a delay beyond the gap
        sums[e, 2] += first + slow * survival
        sums[e, 3] += first * x + slow * (survival * mean + deviation * density)
        beyond = survival * (mean * mean + deviation * deviation) + deviation * density * (mean + x)
        sums[e, 4] += first * x * x + slow * beyond


@kernel
def pressure_through_silent(log: Shares, chances: Array, onward: Array, scratch: Array, pressure: Array) -> float:
    """Give each share the chance that it came from an earlier sharer by way of one who is not in the story.

    Returns that chance summed over everyone, sharer or not. `onward` is the sum of each node's edges' chances.
    `scratch` has three rows, all zero.
    """
    heard, second, shared, total = scratch[0], scratch[1], scratch[2], 0.0
    touched = np.empty(len(heard), np.int32)
    for s in range(len(log.start) - 1):
        low, high, count = log.start[s], log.start[s + 1], 0
        for i in range(low, high):
            shared[log.nodes[i]] = i + 1
        for i in range(low, high):
            for e in range(log.out_start[log.nodes[i]], log.out_start[log.nodes[i] + 1]):
                w = log.targets[e]
                if shared[w] == 0:
                    if heard[w] == 0:
                        touched[count], second[w] = w, log.times[i]
                        count += 1
                    heard[w] += chances[e] / (1 - chances[e]) + 1e-300
        for w in touched[:count]:
            total += heard[w] * onward[w]
            for e in range(log.out_start[w], log.out_start[w + 1]):
                j = np.int64(shared[log.targets[e]])
                if j:
                    if log.times[j - 1] > second[w]:
                        pressure[j - 1] += heard[w] * chances[e]
                    else:
                        total -= heard[w] * chances[e]
            heard[w] = 0.0
        for i in range(low, high):
            shared[log.nodes[i]] = 0.0
    return total


@kernel
def exposures(log: Shares, safety: Array, place: Array, scratch: Array, scores: Array, shared: Array) -> int:
    """List, as far as there is room, everyone who heard a story from a neighbour before sharing it, if ever they did.

    Each gets a row of `scores`, the sums of the rows of `safety` over those neighbours' edges, and a mark in `shared`
    if they went on to share. Returns how many there are. `place` and `scratch` are all -1.
    """
    count, touched = 0, np.empty(len(place), np.int32)
    for s in range(len(log.start) - 1):
        before = count
        for i in range(log.start[s], log.start[s + 1]):
            place[log.nodes[i]] = i
        for i in range(log.start[s], log.start[s + 1]):
            for e in range(log.out_start[log.nodes[i]], log.out_start[log.nodes[i] + 1]):
                v = log.targets[e]
                if place[v] >= 0 and log.times[place[v]] <= log.times[i]:
                    continue
                if scratch[v] < 0:
                    touched[count - before], scratch[v] = v, count
                    count += 1
                if scratch[v] < len(shared):
                    shared[scratch[v]] = place[v] >= 0
                    for rule in range(safety.shape[1]):
                        scores[scratch[v], rule] += safety[e, rule]
        for v in touched[: count - before]:
            scratch[v] = -1
        for i in range(log.start[s], log.start[s + 1]):
            place[log.nodes[i]] = -1
    return count
