"""StratLearner (Tong, NeurIPS 2020)."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from stratviz.errors import StratVizError
from stratviz.graphs.graph import Floats, Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.learning.choose_phi import distribution
from stratviz.learning.cutting_plane import Training, train
from stratviz.learning.method import Method
from stratviz.learning.options import LearnerOptions
from stratviz.learning.phi import Distribution
from stratviz.options import stream_key
from stratviz.subgraphs.batch import Subgraphs
from stratviz.subgraphs.cover import best_protectors
from stratviz.subgraphs.outcomes import tally


@dataclass(frozen=True, eq=False)
class Strategy:
    """All that prediction needs: the score of protectors P against attackers M is w · G(M, P)."""

    phi: Distribution
    subgraphs: Subgraphs
    training: Training
    dead_heat_saves: bool

    def choose(self, attacks: Sequence[Nodes], budgets: Sequence[int]) -> list[Nodes]:
        weights = self.training.weights
        return best_protectors(self.subgraphs, weights, attacks, budgets, self.dead_heat_saves, "Choosing protectors")

    def score(self, attackers: Nodes, protectors: Nodes) -> float:
        return float(
            self.training.weights @ tally(self.subgraphs, attackers, protectors, self.dead_heat_saves).saved_in
        )

    def with_equal_weights(self) -> "Strategy":
        return replace(self, training=replace(self.training, weights=np.ones(len(self.subgraphs))))


def draw_subgraphs(phi: Distribution, options: LearnerOptions) -> Subgraphs:
    """The K subgraphs; or one, if they would all be the same."""
    count = 1 if phi.sampler.is_fixed else options.n_subgraphs
    return phi.sampler.draw(stream_key(options.seed, "features"), count)


def learn_strategy(phi: Distribution, pairs: Pairs, options: LearnerOptions) -> Strategy:
    subgraphs = draw_subgraphs(phi, options)
    training = Training(np.ones(1), [], "single") if phi.sampler.is_fixed else train(subgraphs, pairs, options)
    return Strategy(phi, subgraphs, training, options.dead_heat_saves)


def check_examples(pairs: Pairs) -> None:
    if not any(pairs.budgets):
        raise StratVizError("Training needs at least one pair that shows a protector.")


class StratLearner(Method):
    """Draw K subgraphs from φ, learn a weight for each from the pairs, and answer attacks greedily.

    Takes any of `LearnerOptions` by name.

    >>> import stratviz
    >>> graph = stratviz.load_graph("karate")
    >>> pairs = stratviz.Experiment(graph, train=20).training_pairs()
    >>> len(stratviz.StratLearner(phi="degree").fit(graph, pairs).predict(["3", "9"]))
    2
    """

    pairs: Pairs
    strategy: Strategy

    def __init__(
        self, phi: str = "uniform:0.01", n_subgraphs: int = 400, alpha: float = 1000.0, seed: int = 0, **more: Any
    ) -> None:
        self.options = LearnerOptions.from_values(dict(more, phi=phi, n_subgraphs=n_subgraphs, alpha=alpha, seed=seed))
        super().__init__(self.options.seed)

    @property
    def weights(self) -> Floats:
        """The paper's w, one for each subgraph."""
        _ = self.graph  # refuses if not fitted
        return self.strategy.training.weights

    def _learn(self, pairs: Pairs) -> None:
        check_examples(pairs)
        self.pairs = pairs
        self.strategy = learn_strategy(distribution(self.options.phi, pairs, self.options), pairs, self.options)
        if self.strategy.training.stop == "zero":
            logging.getLogger("stratviz").warning(self.strategy.training.outcome)

    def choose(self, attacks: Sequence[Nodes], budgets: Sequence[int]) -> list[Nodes]:
        return self.strategy.choose(attacks, budgets)
