"""Weighted maximum coverage on a forest of nested sets."""

from typing import NamedTuple

import numpy as np

from stratviz.kernels.jit import Array, inner, kernel
from stratviz.kernels.savers import Forest, worth_of


class Ledger(NamedTuple):
    """Scratch space that keeps every node's marginal gain in one forest up to date."""

    gain: Array
    latest: Array  # each node's last place in `members`, or -1
    earlier: Array  # the place before that one
    owner: Array  # the set that a place belongs to
    rest: Array  # the uncovered weight of each set and all that inherit from it
    opened: Array  # the first and last place that it holds now


def new_ledger(n: int, forest: Forest) -> Ledger:
    places = len(forest.members)
    earlier, owner = np.empty(places, np.int32), np.empty(places, np.int32)
    rest, opened = np.empty(len(forest.parent)), np.zeros(2, np.int64)
    return Ledger(np.zeros(n), np.full(n, -1, np.int32), earlier, owner, rest, opened)


@inner
def _is_sparse(ledger: Ledger) -> bool:
    """Whether its places are so few that going through them is quicker than going through all nodes."""
    return 4 * (ledger.opened[1] - ledger.opened[0]) < len(ledger.gain)


@inner
def _open(forest: Forest, low: int, high: int, weights: Array, ledger: Ledger) -> None:
    gain, latest, earlier, owner, rest, opened = ledger
    if _is_sparse(ledger):
        for v in forest.members[opened[0] : opened[1]]:
            gain[v], latest[v] = 0.0, -1
    else:
        for v in range(len(gain)):
            gain[v], latest[v] = 0.0, -1
    opened[0], opened[1] = forest.first[low], forest.first[high]
    for s in range(np.uint64(low), np.uint64(high)):
        group, many = worth_of(forest, s)
        rest[s] = weights[group] * many
    for back in range(high - low):
        s = np.uint64(high - 1 - back)
        if rest[s] == 0.0:
            continue
        if forest.parent[s] >= 0:
            rest[np.uint32(forest.parent[s])] += rest[s]
        for i in range(np.uint32(forest.first[s]), np.uint32(forest.first[np.uint64(high - back)])):
            u = forest.members[i]
            gain[u] += rest[s]
            earlier[i], owner[i] = latest[u], s
            latest[u] = i


@inner
def _lower(forest: Forest, s: int, amount: float, ledger: Ledger) -> None:
    ledger.rest[np.uint64(s)] -= amount
    for i in range(np.uint32(forest.first[np.uint64(s)]), np.uint32(forest.first[np.uint64(s + 1)])):
        ledger.gain[forest.members[i]] -= amount


@inner
def _take(forest: Forest, high: int, node: int, ledger: Ledger) -> None:
    place = ledger.latest[node]
    while place >= 0:
        s = np.int64(ledger.owner[place])
        place = ledger.earlier[place]
        amount = ledger.rest[s]
        if amount == 0.0:
            continue
        above = s
        while above >= 0:
            _lower(forest, above, amount, ledger)
            above = np.int64(forest.parent[above])
        below = s + 1
        while below < high and forest.parent[below] >= s:
            if ledger.rest[below] != 0.0:
                _lower(forest, below, ledger.rest[below], ledger)
            below += 1


@inner
def _list_useful(forest: Forest, ledger: Ledger, preference: Array, rank: Array, useful: Array) -> int:
    """List the preferred nodes that gain anything, and return how many they are."""
    count = 0
    if _is_sparse(ledger):
        for i in range(ledger.opened[0], ledger.opened[1]):
            v = useful[count] = forest.members[i]
            count += ledger.latest[v] == i and ledger.gain[v] > 0.0 and rank[v] >= 0
    else:
        for v in preference:
            useful[np.uint64(count)] = v
            count += ledger.gain[v] > 0.0
    return count


@inner
def _best(
    nodes: Array, rank: Array, up: float, gain: Array, down: float, cost: Array, enough: float
) -> tuple[int, float]:
    """The node worth most and its worth; or the first that is worth `enough`."""
    best, most = 0, -np.inf
    for v in nodes:
        worth = up * gain[v] - down * cost[v]
        if worth >= most and (worth > most or rank[v] < rank[best]):
            best, most = np.int64(v), worth
            if most >= enough:
                break
    return best, most


@kernel
def greedy(
    forest: Forest, bounds: Array, scale: Array, weights: Array, ledger: Ledger,
    costs: Forest, cost_bounds: Array, cost_scale: Array, cost_ledger: Ledger,
    attackers: Array, attack_start: Array, preference: Array, picks: Array, pick_start: Array,
) -> None:  # fmt: skip
    """For each attack a, fill `picks[pick_start[a]:pick_start[a + 1]]` with the best node again and again.

    A node is worth `scale[a]` times the weight it newly covers among sets `bounds[a]:bounds[a + 1]`, less
    `cost_scale[a]` for each set of `costs` that it newly covers. Of equals, the first in `preference` wins.
    """
    one, useful = np.ones(1), np.empty(len(preference) + 1, np.uint32)
    gain, cost, rank = ledger.gain, cost_ledger.gain, np.full(len(ledger.gain), -1, np.int32)
    for place, v in enumerate(preference):
        rank[v] = place
    for a in range(len(scale)):
        _open(forest, bounds[a], bounds[a + 1], weights, ledger)
        _open(costs, cost_bounds[a], cost_bounds[a + 1], one, cost_ledger)
        for i in range(attack_start[a], attack_start[a + 1]):
            gain[attackers[i]] = -np.inf
        count = _list_useful(forest, ledger, preference, rank, useful)
        for i in range(pick_start[a], pick_start[a + 1]):
            best, most = _best(useful[:count], rank, scale[a], gain, cost_scale[a], cost, np.inf)
            if most <= 0.0:  # only now can a node that covers nothing be the best
                best, most = _best(preference, rank, scale[a], gain, cost_scale[a], cost, 0.0)
            picks[i] = best
            if i + 1 < pick_start[a + 1]:
                _take(forest, bounds[a + 1], best, ledger)
                _take(costs, cost_bounds[a + 1], best, cost_ledger)
                gain[best] = -np.inf
        for i in range(attack_start[a], attack_start[a + 1]):
            gain[attackers[i]] = 0.0
        for i in range(pick_start[a], pick_start[a + 1]):
            gain[picks[i]] = 0.0


@kernel
def count_covered(
    forest: Forest, bounds: Array, nodes: Array, node_start: Array, chosen: Array, covered: Array, counts: Array
) -> None:
    """Add to `counts[a, g]` the sets of group g that hold one of attack a's `nodes`."""
    for a in range(len(counts)):
        for i in range(node_start[a], node_start[a + 1]):
            chosen[nodes[i]] = True
        for s in range(bounds[a], bounds[a + 1]):
            hit = forest.parent[s] >= 0 and covered[forest.parent[s]]
            if not hit:
                for i in range(np.uint32(forest.first[s]), np.uint32(forest.first[s + 1])):
                    hit |= chosen[forest.members[i]]
            covered[s] = hit
            group, many = worth_of(forest, s)
            counts[a, group] += hit * many
        for i in range(node_start[a], node_start[a + 1]):
            chosen[nodes[i]] = False


@kernel
def single_gains(forest: Forest, low: int, high: int, weights: Array, ledger: Ledger) -> None:
    """Leave in `ledger.gain` the weight that each node covers on its own."""
    _open(forest, low, high, weights, ledger)


@kernel
def chain_gains(forest: Forest, low: int, high: int, weights: Array, order: Array, ledger: Ledger) -> Array:
    """The weight that each node of `order` adds to those before it."""
    _open(forest, low, high, weights, ledger)
    added = np.empty(len(order))
    for i in range(len(order)):
        added[i] = ledger.gain[order[i]]
        _take(forest, high, np.int64(order[i]), ledger)
    return added


@kernel
def sole_gains(forest: Forest, low: int, high: int, weights: Array, place: Array, gains: Array) -> None:
    """Add to `gains[place[v]]` the weight that v alone covers among the nodes whose place is not -1."""
    holder = np.empty(high - low, np.int64)  # -1 for nobody, -2 for several
    for s in range(low, high):
        only = holder[forest.parent[s] - low] if forest.parent[s] >= 0 else -1
        for i in range(forest.first[s], forest.first[s + 1]):
            if place[forest.members[i]] >= 0:
                only = place[forest.members[i]] if only == -1 else -2
        holder[s - low] = only
        if only >= 0:
            group, many = worth_of(forest, s)
            gains[only] += weights[group] * many
