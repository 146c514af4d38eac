"""Who passed a story on to whom: the loops over a log that fitting edges to it needs."""

import math
from typing import NamedTuple

import numpy as np

from stratviz.kernels.jit import Array, kernel

BROAD = 0.05  # the share of delays that come from one wide law, so that a tight fit cannot reject a true parent

EDGE = np.dtype([(name, np.float64) for name in ("chance", "log_mean", "log_deviation")])
SUMS = np.dtype([(name, np.float64) for name in ("successes", "failures", "delays", "log_sum", "log_squares")])
# Of a contact: the chance that it counts with, its hazard, and the edge's own law of log delays at its gap.
AT_GAP = np.dtype([(name, np.float32) for name in ("chance", "hazard", "density", "survival")])


class Shares(NamedTuple):
    """A log on a graph. Story s has the shares `start[s]:start[s + 1]`."""

    out_start: Array
    targets: Array
    start: Array
    nodes: Array
    times: Array


class Contacts(NamedTuple):
    """Tries in which the target shared no sooner than the source, or might still have shared when the log ended.

    Edge e has the contacts `start[e]:start[e + 1]`.
    """

    start: Array
    parent: Array  # the source's share
    child: Array  # the target's share, or -1


class Gaps(NamedTuple):
    """For each contact, the time from the source's share to the target's, or to the end of the log."""

    log: Array
    hazard_scale: Array  # the chance that the source's share can be the cause, over the gap
    broad_density: Array  # of the wide law's log delay, times BROAD
    broad_survival: Array


@kernel
def find_contacts(
    log: Shares, is_open: Array, place: Array, failures: Array, cursor: Array, parent: Array, child: Array
) -> None:
    """Write each contact at its edge's `cursor` and move that on. With no room to write in, this counts them.

    A target that never shared adds to `failures` instead, unless the source's share `is_open`. `place` is scratch,
    all -1.
    """
    for s in range(len(log.start) - 1):
        for i in range(log.start[s], log.start[s + 1]):
            place[log.nodes[i]] = i
        for i in range(log.start[s], log.start[s + 1]):
            for e in range(log.out_start[log.nodes[i]], log.out_start[log.nodes[i] + 1]):
                j = place[log.targets[e]]
                if j < 0 and not is_open[i]:
                    failures[e] += 1
                elif j < 0 or (j != i and log.times[j] >= log.times[i]):
                    if len(parent):
                        parent[cursor[e]], child[cursor[e]] = i, j
                    cursor[e] += 1
        for i in range(log.start[s], log.start[s + 1]):
            place[log.nodes[i]] = -1


@kernel
def add_hazards(contacts: Contacts, gaps: Gaps, edges: Array, at_gap: Array, hazard: Array) -> None:
    """Fill `at_gap` for each contact, and add its hazard to that of the share which it may have caused."""
    for e in range(len(edges)):
        mean, deviation = edges[e]["log_mean"], edges[e]["log_deviation"]
        for c in range(contacts.start[e], contacts.start[e + 1]):
            at = at_gap[c]
            z = (gaps.log[c] - mean) / deviation
            at["density"] = (1 - BROAD) * math.exp(-0.5 * z * z) / math.sqrt(2 * math.pi)
            at["survival"] = (1 - BROAD) * 0.5 * math.erfc(z * math.sqrt(0.5))
            at["hazard"] = 0.0
            if gaps.hazard_scale[c] > 0:
                silent = 1 - at["chance"] * (1 - at["survival"] - gaps.broad_survival[c])
                density = at["density"] / deviation + gaps.broad_density[c]
                at["hazard"] = gaps.hazard_scale[c] * density * at["chance"] / silent
    for c in range(len(at_gap)):  # in a loop of its own, so that many shares are fetched from memory at once
        hazard[contacts.child[c]] += at_gap[c]["hazard"]


@kernel
def add_sums(contacts: Contacts, gaps: Gaps, edges: Array, at_gap: Array, whole: Array, sums: Array) -> None:
    """Add each contact to its edge's `sums`. Its responsibility for a share is its part of the `whole` hazard."""
    for e in range(len(edges)):
        mean, deviation = edges[e]["log_mean"], edges[e]["log_deviation"]
        total = sums[e]
        for c in range(contacts.start[e], contacts.start[e + 1]):
            at = at_gap[c]
            density, survival = np.float64(at["density"]), np.float64(at["survival"])
            responsibility = at["hazard"] / whole[c] if at["hazard"] > 0 else 0.0
            pending = survival + gaps.broad_survival[c]
            silent = 1 - at["chance"] * (1 - pending)
            total["successes"] += responsibility
            total["failures"] += (1 - responsibility) * (1 - pending / silent)

            # The delay was this very gap, or the edge was live with a longer one: a truncated normal's moments.
            gap = np.float64(gaps.log[c])
            arrived = responsibility * density / (density + deviation * gaps.broad_density[c] + 1e-300)
            slow = (1 - responsibility) * at["chance"] / silent
            beyond = survival * mean + deviation * density
            squares_beyond = survival * (mean * mean + deviation * deviation) + deviation * density * (mean + gap)
            total["delays"] += arrived + slow * survival
            total["log_sum"] += arrived * gap + slow * beyond
            total["log_squares"] += arrived * gap * gap + slow * squares_beyond


@kernel
def pressure_through_silent(log: Shares, chances: Array, onward: Array, scratch: Array, pressure: Array) -> float:
    """Give each share the chance that it came from an earlier sharer by way of one who is not in the story.

    Returns that chance summed over everyone, sharer or not. `onward` is the sum of each node's edges' chances.
    `scratch` has three rows, all zero.
    """
    heard, first_heard, shared = scratch[0], scratch[1], scratch[2]
    total = 0.0
    touched = np.empty(len(heard), np.int32)
    for s in range(len(log.start) - 1):
        low, high = log.start[s], log.start[s + 1]
        count = 0
        for i in range(low, high):
            shared[log.nodes[i]] = i + 1
        for i in range(low, high):
            for e in range(log.out_start[log.nodes[i]], log.out_start[log.nodes[i] + 1]):
                w = log.targets[e]
                if shared[w] == 0:
                    if heard[w] == 0:
                        touched[count] = w
                        first_heard[w] = log.times[i]
                        count += 1
                    heard[w] += chances[e] / (1 - chances[e]) + 1e-300
        for w in touched[:count]:
            total += heard[w] * onward[w]
            for e in range(log.out_start[w], log.out_start[w + 1]):
                j = np.int64(shared[log.targets[e]])
                if j:
                    if log.times[j - 1] > first_heard[w]:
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
