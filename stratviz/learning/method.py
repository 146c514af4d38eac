"""What every way of choosing protectors has in common."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Self

import numpy as np
from numpy.typing import NDArray

from stratviz.graphs.graph import Graph, Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.learning.evidence import Evidence
from stratviz.subgraphs.terms import Willing, only_willing


class Method(ABC):
    """A rival of StratLearner: it learns from the evidence or ignores it, and then answers attacks."""

    graph: Graph

    def __init__(self, seed: int = 0) -> None:
        self.seed = seed

    def learn(self, evidence: Evidence) -> Self:
        self.graph = evidence.graph
        self._learn(evidence.pairs)
        return self

    def _learn(self, pairs: Pairs) -> None:  # noqa: B027 (rules of thumb learn nothing)
        """Learn from checked pairs on `self.graph`."""

    @abstractmethod
    def choose(self, attacks: Sequence[Nodes], budgets: Sequence[int], willing: Willing = None) -> list[Nodes]:
        """Protectors for each attack: as many as its budget and the willing allow, never an attacker.

        An answer does not depend on which other attacks are asked with it.
        """


def best_nodes(scores: NDArray, attackers: Nodes, budget: int, willing: Willing = None) -> Nodes:
    """The `budget` highest-scoring willing nodes that are not attackers; among equals, the lowest numbers."""
    leaders = only_willing(np.argsort(-scores, kind="stable").astype(np.int32), willing)[: budget + len(attackers)]
    return leaders[~np.isin(leaders, attackers)][:budget]
