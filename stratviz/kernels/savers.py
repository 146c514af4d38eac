"""Who could save whom: the forest of saver sets of an attack.

Node u saves v when its *lead* at v, dist(M, v) − dist(u, v), is above the rumour's head start. Down an edge of
the rumour's shortest-path tree no lead shrinks, so v's savers are its parent's plus a few more. Walking that
tree depth first, with one array of leads that is improved on the way down and restored on the way up,
finds just those few. Each set is stored as its parent set and the members it adds.
"""

from typing import NamedTuple

import numpy as np

from stratviz.kernels.jit import Array, inner, kernel
from stratviz.kernels.race import Cascade, Links, clear, expect, spread
from stratviz.kernels.sampling import mix, uniform

WORDS_PER_SET = 3
GROUP_BITS = 24
EARLY = 0.125  # of its budget, an attack may spend this share ahead of time and still be listed in full
AIM, MOST = 0.7, 1.25  # shares of the budget that a sample aims at, and never passes
# The sets in a sample take over the members of those left out above them, so work falls as this power of the rate.
WORK_EXPONENT = 0.65
MOST_HALVINGS = 30


class Forest(NamedTuple):
    """Nested sets of nodes in depth-first order. Set s adds `members[first[s]:first[s + 1]]` to its parent."""

    parent: Array  # -1 for a root
    group: Array  # whose weight the set has: its subgraph. Higher bits count the sample's halvings; see `worth_of`
    first: Array
    members: Array


class Walk(NamedTuple):
    """Scratch space for the depth-first walk."""

    lead: Array
    child: Array  # each node's next child to visit, or -1
    sibling: Array
    own_set: Array  # the set of each node on the path, or of its nearest sampled ancestor
    log_mark: Array
    log_node: Array  # the changes made to `lead`: both the search's queue and its undo list
    log_lead: Array


def new_forest(sets: int, members: int) -> Forest:
    parent, group, first = (np.empty(sets + 1, np.int32) for _ in range(3))
    first[0] = 0
    return Forest(parent, group, first, np.empty(members, np.uint32))


def new_walk(n: int, log: int, least_lead: float) -> Walk:
    child, sibling, own_set, log_mark = (np.full(n, -1, np.int32) for _ in range(4))
    lead = np.full(n, least_lead)  # a saver's lead is above this
    return Walk(lead, child, sibling, own_set, log_mark, np.empty(log, np.uint32), np.empty(log))


@inner
def worth_of(forest: Forest, s: int) -> tuple[int, int]:
    """The group of set s, and how many sets it stands for."""
    label = np.int64(forest.group[s])
    return np.uint32(label & (1 << GROUP_BITS) - 1), 1 << (label >> GROUP_BITS)  # type: ignore[return-value]


@inner
def add_sets(
    into: Links, k: int, n_attackers: int, rumour: Cascade, count: int, walk: Walk, forest: Forest, sets: int,
    group: int, halvings: int, salt: int, allowance: int,
) -> tuple[int, int]:  # fmt: skip
    """Append a set for each node that the rumour reached in subgraph k, or for one in 2^`halvings` of them.

    Returns the new number of sets and the work done; -1 sets if it needs more than `allowance` work.
    The forest and the log need room for `allowance` more.
    """
    lead, child, sibling, own_set, log_mark, log_node, log_lead = walk
    first, rate, label = into.first[k], 1 / (1 << halvings), halvings << GROUP_BITS | group
    floor = lead[rumour.reached[0]]
    spent = floor + into.shortest  # a lead that no edge can pass on
    for i in range(n_attackers):
        lead[rumour.reached[i]] = np.inf  # never improved, so never a saver
        own_set[rumour.reached[i]] = -1
    for i in range(n_attackers, count):
        v = rumour.reached[i]
        sibling[v] = child[rumour.parent[v]]
        child[rumour.parent[v]] = v
        expect(into, first[v])

    used, logged, work = np.int64(forest.first[sets]), 0, 0
    for i in range(n_attackers):
        root = v = rumour.reached[i]
        while child[v] >= 0 or v != root:
            if child[v] < 0:
                while logged > log_mark[v]:
                    logged -= 1
                    lead[log_node[np.uint64(logged)]] = log_lead[np.uint64(logged)]
                v = rumour.parent[v]
                continue
            above, v = v, np.uint32(child[v])
            child[above] = sibling[v]
            own_set[v], log_mark[v] = own_set[above], logged
            if work + WORDS_PER_SET >= allowance:
                work = allowance
            if work >= allowance or rumour.time[v] <= floor or (rate < 1.0 and uniform(salt, np.int64(v)) >= rate):
                continue

            front = logged
            log_node[np.uint64(logged)], log_lead[np.uint64(logged)] = v, lead[v]
            logged += 1
            work += WORDS_PER_SET + 1
            forest.members[np.uint64(used)] = v
            used += lead[v] == floor
            lead[v] = rumour.time[v]
            while front < logged:
                x = log_node[np.uint64(front)]
                front += 1
                own = lead[x]
                if own <= spent:
                    continue
                for j in range(first[x], first[np.uint64(x + 1)]):
                    u, better = into.other[j], own - into.wait[j]
                    if better > lead[u] and work < allowance:
                        log_node[np.uint64(logged)], log_lead[np.uint64(logged)] = u, lead[u]
                        logged += 1
                        work += 1
                        forest.members[np.uint64(used)] = u
                        used += lead[u] == floor
                        lead[u] = better
                        expect(into, first[u])
            forest.parent[np.uint64(sets)], forest.group[np.uint64(sets)] = own_set[above], label
            own_set[v] = sets
            sets += 1
            forest.first[np.uint64(sets)] = used

    for i in range(n_attackers):
        lead[rumour.reached[i]] = floor
    return (sets if work < allowance else -1), work


@kernel
def grow_forest(
    out: Links, into: Links, done: int, attackers: Array, attack_start: Array, rumour: Cascade, walk: Walk,
    forest: Forest, budget: int, work: Array, demand: Array, ends: Array, turn: int,
) -> int:  # fmt: skip
    """Append the sets of several attacks, subgraph by subgraph so that each is read from memory once.

    Turn t is attack `t % attacks` in subgraph `t // attacks` and owns sets `ends[t]:ends[t + 1]`. The links hold
    the subgraphs from number `done` on. Starts at `turn` and returns the first turn not taken, which is before the
    end of the links if the forest lacks room.

    Once an attack's `work` heads past `budget`, it keeps the sets that it has and samples the further subgraphs.
    From then on its `demand` is above zero: the work that the subgraphs so far would take in full. That sets each
    next subgraph's rate, so no work is done twice.
    """
    n_attacks, n_subgraphs = len(work), (len(ends) - 1) // max(1, len(work))
    for t in range(turn, n_attacks * (done + len(out.first))):
        k, a = divmod(t, n_attacks)
        sets = ends[t + 1] = ends[t]
        if sets + budget // WORDS_PER_SET + 1 >= len(forest.parent):
            return t
        if forest.first[sets] + budget >= len(forest.members):
            return t
        seeds = attackers[attack_start[a] : attack_start[a + 1]]
        count = spread(out, k - done, seeds, rumour, rumour.time[:0], np.bool_(False), 0.0)
        fewest = np.int64(0)
        while count > len(seeds) and fewest <= MOST_HALVINGS:
            halvings, salt = fewest, np.int64(0)
            allowance = int(budget * min(1.0, EARLY + (k + 1) / n_subgraphs)) - work[a]
            if demand[a]:
                left = int(MOST * budget) - work[a]
                share = min(AIM * budget / n_subgraphs, left / (1.5 * n_subgraphs - 1.25 * k))  # less, if overspent
                excess = demand[a] / (k + (fewest > 0)) / share
                halvings = max(fewest, round(min(MOST_HALVINGS, np.log2(excess) / WORK_EXPONENT)))
                allowance, salt = left // 2, mix(np.int64(seeds.sum()), k)
            grown, more = add_sets(
                into, k - done, len(seeds), rumour, count, walk, forest, sets, k, halvings, salt, allowance
            )
            if demand[a]:
                demand[a] += more * 2.0 ** (WORK_EXPONENT * halvings)
            elif grown < 0:
                demand[a] = work[a] + max(1, more)
            if grown >= 0:
                ends[t + 1] = grown
                work[a] += more
                break
            fewest = halvings + (2 if halvings else 1)
        clear(rumour, count)
    return n_attacks * (done + len(out.first))


@kernel
def gather(grown: Forest, ends: Array, n_attacks: int, a: int, forest: Forest, sets: int) -> int:
    """Append attack a's turns in `grown` to `forest`, and return its new number of sets."""
    for t in range(a, len(ends) - 1, n_attacks):
        low, high = ends[t], ends[t + 1]
        shift, slide = sets - low, forest.first[sets] - grown.first[low]
        for s in range(np.uint64(low), np.uint64(high)):
            here = np.uint64(sets)
            forest.parent[here] = grown.parent[s] + shift if grown.parent[s] >= 0 else -1
            forest.group[here] = grown.group[s]
            forest.first[here] = grown.first[s] + slide
            sets += 1
        forest.first[sets] = grown.first[high] + slide
        for i in range(np.int64(grown.first[low]), np.int64(grown.first[high])):
            forest.members[np.uint64(i + slide)] = grown.members[np.uint64(i)]
    return sets
