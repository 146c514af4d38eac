"""Naive Bayes: for each node, the odds that it protects, taking every attacker as separate evidence.

The paper names the method and says no more. Here each node has its own two-class model (protector or
not) that reads an attack as a bag of attackers, with add-one smoothing. Nodes that do not attack are no
evidence: with one feature per node, their smoothed terms would drown what the few attackers say.
The graph's edges are not used.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from stratviz.errors import StratVizError
from stratviz.graphs.graph import Floats, Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.learning.method import Method, best_nodes
from stratviz.resources import memory, progress
from stratviz.subgraphs.terms import Willing

BYTES_PER_COUNT = 56  # an attacker-protector count, its index, and the arrays that turn it into evidence


class NaiveBayes(Method):
    """Multinomial Naive Bayes, one classifier per node. Only nodes seen in a pair together are stored."""

    def _learn(self, pairs: Pairs) -> None:
        if not len(pairs):
            raise StratVizError("Naive Bayes needs at least one attacker-protector pair to learn from.")
        progress.report("Training Naive Bayes", 0.0)
        n = self.graph.n_nodes
        sizes = np.array([len(attack) for attack in pairs.attackers])
        counts = min(n * n, int(sizes @ pairs.budgets))
        memory.check(BYTES_PER_COUNT * counts, "Naive Bayes", "Use fewer pairs or smaller attacks.")
        attacks, answers = _membership(pairs.attackers, n), _membership(pairs.protectors, n)

        protected = answers.sum(axis=0)
        self._prior = np.log1p(protected) - np.log1p(len(pairs) - protected)

        # An attacker's likelihood ratio has three factors: one of the node, one of the attacker,
        # and one that differs from 1 only where the two have met in a pair.
        faced = answers.T @ sizes
        self._of_node = np.log(sizes.sum() - faced + n) - np.log(faced + n)
        attacked = attacks.sum(axis=0)
        self._of_attacker = -np.log1p(attacked)
        met = sparse.csr_array(attacks.T @ answers)
        seen = np.repeat(attacked, np.diff(met.indptr))
        met.data = np.log1p(met.data) + np.log1p(seen) - np.log1p(seen - met.data)
        self._of_both = met

    def log_odds(self, attackers: Nodes) -> Floats:
        """Each node's log odds of being a protector against `attackers`."""
        odds = np.zeros(self.graph.n_nodes)
        odds += self._prior + len(attackers) * self._of_node + self._of_attacker[attackers].sum()
        met = self._of_both
        for attacker in np.sort(attackers):
            row = slice(met.indptr[attacker], met.indptr[attacker + 1])
            odds[met.indices[row]] += met.data[row]
        return odds

    def choose(self, attacks: Sequence[Nodes], budgets: Sequence[int], willing: Willing = None) -> list[Nodes]:
        answers = []
        for done, (attack, budget) in enumerate(zip(attacks, budgets, strict=True)):
            progress.report("Asking Naive Bayes", done / len(attacks))
            answers.append(best_nodes(self.log_odds(attack), attack, budget, willing))
        return answers


def _membership(sets: Sequence[Nodes], n_nodes: int) -> sparse.csr_array:
    """One row per set, with a 1 for each member."""
    members = np.concatenate(sets)
    starts = np.cumsum([0, *map(len, sets)])
    return sparse.csr_array((np.ones(len(members)), members, starts), shape=(len(sets), n_nodes))
