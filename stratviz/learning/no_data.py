"""The control for every claim of learning: StratLearner's own machinery, given no pairs and no stories."""

from collections.abc import Sequence

from stratviz.graphs.graph import Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.learning.evidence import Evidence
from stratviz.learning.method import Method
from stratviz.learning.options import LearnerOptions
from stratviz.learning.stratlearner import learn
from stratviz.subgraphs.terms import Willing


class NoData(Method):
    """Greedy on K equally weighted subgraphs that keep each edge with chance 1 / its target's in-degree.

    Under weighted cascade that is the hidden model's own formula, so there it leaves nothing to learn.

    Examples
    --------
    >>> import stratviz
    >>> stratviz.baseline("no-data").fit("karate").predict(["11"])
    ['0']
    """

    def __init__(self, seed: int = 0, n_subgraphs: int = 400, ties: str = "rumour") -> None:
        super().__init__(seed)
        self._options = LearnerOptions(phi="degree", seed=seed, n_subgraphs=n_subgraphs, ties=ties)

    def _learn(self, pairs: Pairs) -> None:
        self._strategy = learn(Evidence.of(self.graph), self._options)

    def choose(self, attacks: Sequence[Nodes], budgets: Sequence[int], willing: Willing = None) -> list[Nodes]:
        return self._strategy.choose(attacks, budgets, self._strategy.terms.but(willing=willing))
