"""What every way of choosing protectors has in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Self

import numpy as np
from numpy.typing import NDArray

from stratviz.errors import StratVizError
from stratviz.graphs.graph import Graph, Nodes
from stratviz.graphs.pairs import NamedPair, Pairs, check_pair
from stratviz.options import Declaration
from stratviz.resources import limits

BUDGET = Declaration(1, "Protectors", "", 0, limits.MAX_SET_SIZE)


class Method(ABC):
    """Fit on a graph and past pairs, then answer attacks."""

    _graph: Graph | None = None

    def __init__(self, seed: int = 0) -> None:
        self.seed = seed

    @property
    def graph(self) -> Graph:
        if self._graph is None:
            raise StratVizError("Call fit(graph, pairs) before asking for protectors.")
        return self._graph

    def fit(self, graph: Graph, pairs: Iterable[NamedPair] = ()) -> Self:
        """Learn from `(attacker names, protector names)` pairs."""
        examples = Pairs.from_names(graph, pairs)
        self._graph = graph
        try:
            self._learn(examples)
        except BaseException:
            self._graph = None
            raise
        return self

    def predict(self, attackers: Iterable[object], budget: int | None = None) -> list[str]:
        """The protectors' names, best first. The budget defaults to the number of attackers."""
        attack, size = checked_request(self.graph, attackers, budget)
        return self.graph.named(self.choose([attack], [size])[0])

    def _learn(self, pairs: Pairs) -> None:  # noqa: B027 (rules of thumb learn nothing)
        """Learn from checked pairs on `self.graph`."""

    @abstractmethod
    def choose(self, attacks: Sequence[Nodes], budgets: Sequence[int]) -> list[Nodes]:
        """Protectors for each attack: as many as its budget and the graph allow, never an attacker.

        An answer does not depend on which other attacks are asked with it.
        """


def checked_request(graph: Graph, attackers: Iterable[object], budget: int | None) -> tuple[Nodes, int]:
    """The attackers' numbers, and the budget: by default, as many protectors as attackers."""
    attack = graph.nodes(attackers)
    check_pair(graph, attack, attack[:0])
    return attack, len(attack) if budget is None else BUDGET.clean("budget", budget)


def best_nodes(scores: NDArray, attackers: Nodes, budget: int) -> Nodes:
    """The `budget` highest-scoring nodes that are not attackers; among equals, the lowest numbers."""
    leaders = np.argsort(-scores, kind="stable")[: budget + len(attackers)]
    return leaders[~np.isin(leaders, attackers)][:budget].astype(np.int32)
