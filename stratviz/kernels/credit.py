"""Which edges make the shown protectors look better than the predicted ones."""

import numpy as np

from stratviz.kernels.coverage import Ledger, single_gains
from stratviz.kernels.jit import Array, inner, kernel
from stratviz.kernels.race import Cascade, Links, clear, spread
from stratviz.kernels.savers import Forest


@kernel
def separate(
    forest: Forest, bounds: Array, weights: Array, ledger: Ledger, doubt: float, given: Array, given_start: Array,
    nodes: Array, start: Array,
) -> None:  # fmt: skip
    """Turn each pair's attackers, shown and predicted protectors into: attackers, shown only, both, predicted only.

    A shown protector that alone covers less than `doubt` times the weakest predicted one may be a mistake.
    For each such, the best prediction not shown counts as shown, since it may be the one that was replaced.
    """
    role, used = np.zeros(len(ledger.gain), np.uint8), 0  # 1 for shown, 2 for predicted, 3 for both
    for a in range(len(bounds) - 1):
        low, first_shown, first_predicted, high = given_start[3 * a : 3 * a + 4]
        single_gains(forest, bounds[a], bounds[a + 1], weights, ledger)
        weakest, doubtful = np.inf, 0
        for v in given[first_predicted:high]:
            role[v] = 2
            weakest = min(weakest, ledger.gain[v])
        for v in given[first_shown:first_predicted]:
            role[v] += 1
            doubtful += ledger.gain[v] < doubt * weakest
        for v in given[first_predicted:high]:
            if doubtful and role[v] == 2:
                role[v], doubtful = 3, doubtful - 1
        runs = (low, first_shown, 0), (first_shown, first_predicted, 1), (first_predicted, high, 3)
        for run, (begin, end, wanted) in enumerate((*runs, (first_predicted, high, 2))):
            for v in given[begin:end]:
                nodes[used] = v
                used += role[v] == wanted
            start[4 * a + run + 1] = used
        for v in given[first_shown:high]:
            role[v] = 0


@inner
def _credit_paths(
    rumour: Cascade, winner: Cascade, count: int, loser: Cascade, both: Cascade, amount: float, credit: Array
) -> None:
    for i in range(count):
        v = winner.reached[i]
        if rumour.time[v] == np.inf or loser.time[v] < np.inf or both.time[v] < np.inf:
            continue
        u = v
        while rumour.parent[u] != u:
            credit[rumour.link[u]] += amount
            u = rumour.parent[u]
        u = v
        while winner.parent[u] != u and rumour.time[u] < np.inf and winner.link[u] == rumour.link[u]:
            u = winner.parent[u]
        while winner.parent[u] != u:
            credit[winner.link[u]] += amount
            u = winner.parent[u]


@inner
def _meets(rumour: Cascade, correction: Cascade, count: int) -> bool:
    met = False
    for i in range(count):
        met |= rumour.time[correction.reached[i]] < np.inf
    return met


@kernel
def credit_edges(
    out: Links, nodes: Array, start: Array, dead_heat_saves: bool, begin: float, rumour: Cascade, shown: Cascade,
    both: Cascade, predicted: Cascade, credit: Array,
) -> None:  # fmt: skip
    """For each node saved by just one of two answers, credit the live edges that it depends on.

    Those are the edges of the rumour's path to it and of the correction's. The shown answer adds 1 and the
    predicted one takes 1 away. `nodes` and `start` come from `separate`.
    """
    for k in range(len(out.first)):
        for a in range(len(start) // 4):
            at = start[4 * a : 4 * a + 5]
            if at[1] == at[2] and at[3] == at[4]:
                continue
            reached = spread(out, k, nodes[at[0] : at[1]], rumour, rumour.time[:0], dead_heat_saves, 0.0)
            by_shown = spread(out, k, nodes[at[1] : at[2]], shown, rumour.time, dead_heat_saves, begin)
            by_predicted = spread(out, k, nodes[at[3] : at[4]], predicted, rumour.time, dead_heat_saves, begin)
            if _meets(rumour, shown, by_shown) or _meets(rumour, predicted, by_predicted):
                by_both = spread(out, k, nodes[at[2] : at[3]], both, rumour.time, dead_heat_saves, begin)
                _credit_paths(rumour, shown, by_shown, predicted, both, 1.0, credit)
                _credit_paths(rumour, predicted, by_predicted, shown, both, -1.0, credit)
                clear(both, by_both)
            clear(shown, by_shown)
            clear(predicted, by_predicted)
            clear(rumour, reached)
