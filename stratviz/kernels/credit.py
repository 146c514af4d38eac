"""Which edges make the shown protectors look better than the predicted ones."""

import numpy as np

from stratviz.kernels.jit import Array, inner, kernel
from stratviz.kernels.race import Cascade, Links, clear, spread


@inner
def _credit_paths(rumour: Cascade, winner: Cascade, count: int, loser: Cascade, amount: float, credit: Array) -> None:
    for i in range(count):
        v = winner.reached[i]
        if rumour.time[v] == np.inf or loser.time[v] < np.inf:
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


@kernel
def credit_edges(
    out: Links, nodes: Array, start: Array, ties_save: bool, rumour: Cascade,
    shown: Cascade, predicted: Cascade, credit: Array,
) -> None:  # fmt: skip
    """For each node saved by just one of two answers, credit the live edges that it depends on.

    Those are the edges of the rumour's path to it and of the correction's. `nodes` holds each pair's
    attackers, shown protectors (which add 1) and predicted ones (which take 1 away).
    """
    for k in range(len(out.first)):
        for a in range(len(start) // 3):
            at = start[3 * a : 3 * a + 4]
            reached = spread(out, k, nodes[at[0] : at[1]], rumour, rumour.time[:0], ties_save)
            if reached > at[1] - at[0]:
                by_shown = spread(out, k, nodes[at[1] : at[2]], shown, rumour.time, ties_save)
                by_predicted = spread(out, k, nodes[at[2] : at[3]], predicted, rumour.time, ties_save)
                _credit_paths(rumour, shown, by_shown, predicted, 1.0, credit)
                _credit_paths(rumour, predicted, by_predicted, shown, -1.0, credit)
                clear(shown, by_shown)
                clear(predicted, by_predicted)
            clear(rumour, reached)
