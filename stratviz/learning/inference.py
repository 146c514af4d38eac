"""Loss-augmented inference: for each pair, a rival S that scores well and yet is unlike the shown P.

It minimises H(S) = α · SIM(P, S) − w · G(M, S), a difference of two coverage functions.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stratviz.graphs.graph import Floats, Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.learning.loss import hamming_loss
from stratviz.learning.method import best_nodes
from stratviz.learning.options import LearnerOptions
from stratviz.subgraphs.cover import Cover

_ONE = np.ones(1)


@dataclass(frozen=True, eq=False)
class Examples:
    """A few training pairs, with everything about them that does not depend on the weights."""

    pairs: Pairs
    savers: Cover
    similarity: Cover | None  # None for the Hamming loss

    @cached_property
    def shown_features(self) -> Floats:
        """Σ G(M, P) over the pairs."""
        return self.savers.counts(self.pairs.protectors).sum(axis=0)

    @cached_property
    def _self_similarity(self) -> Floats:
        assert self.similarity
        return self.similarity.counts(self.pairs.protectors)[:, 0]

    def loss(self, rivals: list[Nodes]) -> Floats:
        if self.similarity is None:
            return hamming_loss(self.pairs.protectors, rivals)
        return self._self_similarity - self.similarity.counts(rivals)[:, 0]

    def rivals(self, weights: Floats, options: LearnerOptions) -> list[Nodes]:
        # Under the Hamming loss every S but P is equally unlike it, which leaves plain greedy.
        if options.inference == "greedy" or self.similarity is None:
            return self.savers.greedy(weights, self.pairs.budgets, self.similarity, options.alpha)
        willing = self.savers.willing
        return [
            best_nodes(-self.modular_bound(a, weights, options.alpha, shown), attackers, len(shown), willing)
            for a, (attackers, shown) in enumerate(zip(self.pairs.attackers, self.pairs.protectors, strict=True))
        ]

    def modular_bound(self, a: int, weights: Floats, alpha: float, at: Nodes) -> Floats:
        """Each node's term in a modular upper bound of pair a's H that is tight at the set `at`.

        One step of the paper's Algorithm 1 takes the nodes with the lowest terms.
        """
        assert self.similarity
        return alpha * upper_bound(self.similarity, a, at) - lower_bound(self.savers, a, weights, at)


def lower_bound(cover: Cover, a: int, weights: Floats, at: Nodes) -> Floats:
    """Terms m with Σ m[S] ≤ h(S), and equality at `at`: the gains along a chain that starts with `at`.

    The other nodes follow by what they cover alone, best first, so the promising ones keep their worth.
    """
    alone = cover.single_gains(a, weights)
    alone[at] = 0
    useful = np.flatnonzero(alone)
    order = np.r_[at, useful[np.argsort(-alone[useful], kind="stable")]].astype(np.int32)
    terms = np.zeros(len(alone))
    terms[order] = cover.chain_gains(a, weights, order)
    return terms


def upper_bound(cover: Cover, a: int, at: Nodes) -> Floats:
    """Terms m with h(S) ≤ h(at) + Σ m[S] − Σ m[at] (Iyer and Bilmes 2012).

    A node of `at` counts what `at` would lose without it; any other node, what it covers alone.
    """
    terms = cover.single_gains(a, _ONE)
    terms[at] = cover.sole_gains(a, _ONE, at)
    return terms
