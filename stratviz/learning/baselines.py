"""The paper's rules of thumb, which ignore the pairs."""

from collections.abc import Callable, Sequence

import numpy as np

from stratviz.graphs.graph import Nodes
from stratviz.learning.method import Method
from stratviz.options import stream
from stratviz.subgraphs.terms import Willing, only_willing


class HighDegree(Method):
    """HD: the nodes with the most followers."""

    def choose(self, attacks: Sequence[Nodes], budgets: Sequence[int], willing: Willing = None) -> list[Nodes]:
        order = only_willing(self.graph.by_degree, willing)
        return [_without(order[: k + len(attack)], attack)[:k] for attack, k in zip(attacks, budgets, strict=True)]


class Random(Method):
    """Rand: any nodes at all."""

    def choose(self, attacks: Sequence[Nodes], budgets: Sequence[int], willing: Willing = None) -> list[Nodes]:
        return [self._answer(attack, k, willing) for attack, k in zip(attacks, budgets, strict=True)]

    def _answer(self, attack: Nodes, budget: int, willing: Willing) -> Nodes:
        rng = stream(self.seed, type(self).__name__, *np.sort(attack).tolist())
        first = rng.permutation(only_willing(self._favourites(attack), willing))[:budget]
        pool = only_willing(np.arange(self.graph.n_nodes, dtype=np.int32), willing)
        anyone = pool[rng.choice(len(pool), min(len(pool), budget + len(attack)), replace=False)]
        return np.r_[first, _without(anyone, np.r_[attack, first])][:budget].astype(np.int32)

    def _favourites(self, attack: Nodes) -> Nodes:
        return attack[:0]


class Proximity(Random):
    """Pro: random followers of the attackers, filled up at random if they have too few."""

    def _favourites(self, attack: Nodes) -> Nodes:
        return _without(self.graph.followers(attack), attack)


RULES_OF_THUMB: dict[str, Callable[[int], Method]] = {"HD": HighDegree, "Pro": Proximity, "Rand": Random}


def _without(nodes: Nodes, unwanted: Nodes) -> Nodes:
    return nodes[~np.isin(nodes, unwanted)]
