"""Choosing protectors as maximum coverage: each node that an attack reaches is the set of its savers."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from stratviz import parallel
from stratviz.graphs.graph import Floats, Graph, Nodes
from stratviz.kernels import coverage
from stratviz.kernels.race import new_cascade
from stratviz.kernels.savers import WORDS_PER_SET, Forest, grow_forest, new_forest, new_walk
from stratviz.subgraphs.batch import Subgraphs, pack, unpack

# The most work, in 4-byte words, spent on one attack. Past it a random share of the reached nodes stands
# for all: dense subgraphs would otherwise take n² words each.
ATTACK_BUDGET = 4_000_000
BLOCK_WORK = 600_000


@dataclass(frozen=True, eq=False)
class Cover:
    """The sets of a few attacks. Attack a owns sets `bounds[a]:bounds[a + 1]`, each counting `scale[a]`."""

    graph: Graph
    attacks: Sequence[Nodes]
    n_groups: int
    forest: Forest
    bounds: NDArray[np.int64]
    scale: Floats  # 1 where nothing was left out

    @classmethod
    def of_savers(
        cls, subgraphs: Subgraphs, attacks: Sequence[Nodes], ties_save: bool, budget: int = ATTACK_BUDGET
    ) -> "Cover":
        """One set per subgraph and reached node: the nodes that would save it. Its group is the subgraph."""
        n = subgraphs.graph.n_nodes
        rumour, walk = new_cascade(n), new_walk(n, budget + 1, ties_save)
        forest = new_forest(0, 0)
        bounds, scale = np.zeros(len(attacks) + 1, np.int64), np.ones(len(attacks))
        sets = 0
        for a, attackers in enumerate(attacks):
            more_sets = budget // WORDS_PER_SET + 1
            if sets + more_sets >= len(forest.parent) or forest.first[sets] + budget >= len(forest.members):
                forest = _resized(forest, sets, 2 * sets + 2 * more_sets, 2 * int(forest.first[sets]) + 2 * budget)
            if len(attackers):
                sets, rate = grow_forest(subgraphs.out, subgraphs.into, attackers, rumour, walk, forest, sets, budget)
                scale[a] = 1 / rate
            bounds[a + 1] = sets
        forest = _resized(forest, sets, sets, int(forest.first[sets]))
        return cls(subgraphs.graph, attacks, len(subgraphs), forest, bounds, scale)

    @classmethod
    def empty(cls, graph: Graph, attacks: Sequence[Nodes]) -> "Cover":
        return cls(graph, attacks, 1, new_forest(0, 0), np.zeros(len(attacks) + 1, np.int64), np.ones(len(attacks)))

    @cached_property
    def _packed_attacks(self) -> tuple[Nodes, NDArray[np.int64]]:
        return pack(self.attacks)

    def counts(self, answers: Sequence[Nodes]) -> Floats:
        """Per attack and group, the sets that its answer covers. For savers, the paper's G(M, P)."""
        counts = np.zeros((len(self.attacks), self.n_groups))
        chosen, covered = np.zeros(self.graph.n_nodes, np.bool_), np.empty(len(self.forest.parent), np.bool_)
        coverage.count_covered(self.forest, self.bounds, *pack(answers), chosen, covered, counts)
        return counts * self.scale[:, None]

    def greedy(
        self, weights: Floats, budgets: Sequence[int], costs: "Cover | None" = None, price: float = 0.0
    ) -> list[Nodes]:
        """Answer each attack greedily, paying `price` for each set of `costs` covered along the way.

        Equal gains go to the node with more followers.
        """
        costs = costs or Cover.empty(self.graph, self.attacks)
        n = self.graph.n_nodes
        attackers, attack_start = self._packed_attacks
        pick_start = np.r_[0, np.cumsum(np.minimum(budgets, n - np.diff(attack_start)))]
        picks = np.empty(pick_start[-1], np.int32)
        coverage.greedy(
            self.forest, self.bounds, self.scale, _exactly_summable(weights), coverage.new_ledger(n, self.forest),
            costs.forest, costs.bounds, price * costs.scale, coverage.new_ledger(n, costs.forest),
            attackers, attack_start, self.graph.by_degree.view(np.uint32), picks, pick_start,
        )  # fmt: skip
        return unpack(picks, pick_start)

    def single_gains(self, a: int, weights: Floats) -> Floats:
        """The weight that each node covers on its own, for attack a."""
        ledger = coverage.new_ledger(self.graph.n_nodes, self.forest)
        coverage.single_gains(self.forest, self.bounds[a], self.bounds[a + 1], weights, ledger)
        return ledger.gain * self.scale[a]

    def chain_gains(self, a: int, weights: Floats, order: Nodes) -> Floats:
        """The weight that each node of `order` adds to those before it, for attack a."""
        ledger = coverage.new_ledger(self.graph.n_nodes, self.forest)
        low, high = self.bounds[a : a + 2]
        return self.scale[a] * coverage.chain_gains(self.forest, low, high, _exactly_summable(weights), order, ledger)


def _resized(forest: Forest, sets: int, room_sets: int, room_members: int) -> Forest:
    other = new_forest(room_sets, room_members)
    for old, new, used in zip(forest, other, (sets, sets, sets + 1, forest.first[sets]), strict=True):
        new[:used] = old[:used]
    return other


def _exactly_summable(weights: Floats) -> Floats:
    """Round to 28 bits of the largest weight, so that gains added and taken away leave no residue."""
    grain = 2.0 ** max(-1000, int(np.frexp(weights.max())[1]) - 28)
    return np.round(weights / grain) * grain


def attack_blocks(subgraphs: Subgraphs, attacks: Sequence[Nodes], budget: int = ATTACK_BUDGET) -> list[slice]:
    """Cut attacks into runs that each make a short step of work, judging by the first few."""
    if len(attacks) < 2:
        return parallel.blocks(len(attacks), 1)
    few = min(len(subgraphs), 20)
    trial = Cover.of_savers(subgraphs.first(few), attacks[:3], False, max(1000, budget * few // len(subgraphs)))
    words = (len(trial.forest.members) + WORDS_PER_SET * trial.bounds[-1]) / len(trial.attacks) / few
    work = len(subgraphs) * (words + len(attacks[0])) + subgraphs.graph.n_nodes
    return parallel.blocks(len(attacks), min(BLOCK_WORK / work, max(8, len(attacks) / 8)))


def best_protectors(
    subgraphs: Subgraphs, weights: Floats, attacks: Sequence[Nodes], budgets: Sequence[int], ties_save: bool,
    label: str, budget: int = ATTACK_BUDGET,
) -> list[Nodes]:  # fmt: skip
    """For each attack, greedily maximise the weighted number of nodes saved."""

    def answer(block: slice) -> list[Nodes]:
        return Cover.of_savers(subgraphs, attacks[block], ties_save, budget).greedy(weights, budgets[block])

    parts = parallel.each(answer, attack_blocks(subgraphs, attacks, budget), label)
    return [protectors for part in parts for protectors in part]
