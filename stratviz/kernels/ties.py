"""Finding ties in a log with no graph: which pairs of people are worth a look, and which of those are edges."""

import math
from typing import NamedTuple

import numpy as np

from stratviz.kernels.blame import Contacts, Gaps
from stratviz.kernels.jit import Array, kernel

GRADES_PER_DOUBLING = 64
GRADES = 48 * GRADES_PER_DOUBLING
LOWEST_SCORE = 2.0**-8
MOST_RATIO = 1e12  # of a contact's density to the other causes' hazard; a named origin has no rival at all
RUN = 16  # so many such ratios can be multiplied without overflow


class Windows(NamedTuple):
    """Share i has the forerunners `nodes[i - size[i]:i]`. Node v made the shares `shares[start[v]:start[v + 1]]`."""

    nodes: Array
    size: Array
    weight: Array  # of a forerunner, by the number of shares in between
    start: Array
    shares: Array


class EdgePrior(NamedTuple):
    """The odds that pair e is an edge with the chance `levels[k]`, against no edge, are `pair[e] * level[k]`."""

    levels: Array
    level: Array
    pair: Array


@kernel
def grade_pairs(windows: Windows, presence: Array, least: int, histogram: Array, found: Array) -> None:
    """Grade each pair by how much more often one runs before the other than their numbers of shares explain.

    `presence` is each node's part of all shares. The score is the Poisson log-likelihood ratio, and the
    grade its logarithm in whole steps. Every pair is counted in `histogram`. Those with the grade `least` or more
    fill the rows of `found` as source, target and grade, as far as there is room.
    """
    seen = np.zeros(len(presence), np.float32)
    touched = np.empty(len(presence) + 1, np.int32)
    used = 0
    for v in range(len(presence)):
        count = 0
        total = 0.0
        for i in windows.shares[windows.start[v] : windows.start[v + 1]]:
            for between in range(windows.size[i]):
                u = touched[count] = windows.nodes[i - 1 - between]
                count += seen[u] == 0
                seen[u] += windows.weight[between]
                total += windows.weight[between]
        for u in touched[:count]:
            expected = total * presence[u]
            if u != v:
                score = seen[u] * math.log(seen[u] / expected) - seen[u] + expected if seen[u] > expected else 0.0
                grade = int(GRADES_PER_DOUBLING * math.log2(max(1.0, score / LOWEST_SCORE)))
                histogram[grade] += 1
                if grade >= least and used < len(found):
                    found[used, 0], found[used, 1], found[used, 2] = u, v, grade
                    used += 1
            seen[u] = 0


@kernel
def contact_gains(gaps: Gaps, deviations: Array, at_gap: Array, whole: Array, gains: Array) -> None:
    """An edge of chance p makes what happened at a contact 1 + p · gain times as likely as no edge does."""
    for c in range(len(gains)):
        at = at_gap[c]
        density = gaps.hazard_scale[c] * (at["density"] / np.float64(deviations[c]) + gaps.broad_density[c])
        others = max(whole[c] - at["hazard"], density / MOST_RATIO, 1e-300)
        gains[c] = density / others - (1 - at["survival"] - gaps.broad_survival[c])


@kernel
def weigh_pairs(
    contacts: Contacts, gains: Array, failures: Array, prior: EdgePrior, chances: Array, without: Array, fired: Array,
    fired_at_level: Array,
) -> None:  # fmt: skip
    """Bayes' rule for each pair, over no edge and each level of chance.

    `chances` gets each pair's mean chance, and `without` gets, for each contact, that mean by the pair's other tries
    alone. `fired` gets the probability that the pair is an edge and passed some story on, and `fired_at_level` the
    sums of that by level.
    """
    levels = prior.levels
    log_failure = np.log1p(-levels)
    weight, product = np.empty(len(levels)), np.empty(len(levels))
    for e in range(len(failures)):
        low, high = contacts.start[e], contacts.start[e + 1]
        for k in range(len(levels)):
            weight[k] = failures[e] * log_failure[k]
        for run in range(low, high, RUN):
            product[:] = 1.0
            for c in range(run, min(run + RUN, high)):
                for k in range(len(levels)):
                    product[k] *= 1 + levels[k] * gains[c]
            for k in range(len(levels)):
                weight[k] += math.log(product[k])
        top = max(0.0, weight.max())
        no_edge = total = math.exp(-top)
        for k in range(len(levels)):
            weight[k] = prior.pair[e] * prior.level[k] * math.exp(weight[k] - top)
            total += weight[k]

        chances[e] = fired[e] = 0.0
        for k in range(len(levels)):
            chances[e] += weight[k] * levels[k] / total
            idle = prior.pair[e] * prior.level[k] * math.exp((failures[e] + high - low) * log_failure[k] - top)
            active = max(0.0, weight[k] - idle) / total
            fired[e] += active
            fired_at_level[k] += active
        for c in range(low, high):
            mean, rest = 0.0, no_edge
            for k in range(len(levels)):
                part = weight[k] / (1 + levels[k] * gains[c])
                mean += part * levels[k]
                rest += part
            without[c] = mean / rest
