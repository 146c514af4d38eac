"""Choosing protectors as maximum coverage: each node that an attack reaches is the set of its savers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from stratviz.graphs.graph import Floats, Graph, Nodes
from stratviz.kernels import coverage
from stratviz.kernels.race import new_cascade
from stratviz.kernels.savers import WORDS_PER_SET, Forest, gather, grow_forest, new_forest, new_walk
from stratviz.resources import parallel
from stratviz.subgraphs.batch import Subgraphs, pack, unpack
from stratviz.subgraphs.terms import Terms, Willing, only_willing

# The work, in 4-byte words, allowed for one attack. Past it a random share of the reached nodes stands
# for all: dense subgraphs would otherwise take n² words each.
ATTACK_BUDGET = 4_000_000
BLOCK_WORK = 4_000_000


@dataclass(frozen=True, eq=False)
class Cover:
    """The sets of a few attacks. Attack a owns sets `bounds[a]:bounds[a + 1]`, each counting `scale[a]`."""

    graph: Graph
    attacks: Sequence[Nodes]
    n_groups: int
    forest: Forest
    bounds: NDArray[np.int64]
    scale: Floats
    willing: Willing = None

    @classmethod
    def of_savers(
        cls, subgraphs: Subgraphs, attacks: Sequence[Nodes], terms: Terms, budget: int = ATTACK_BUDGET
    ) -> "Cover":
        """One set per subgraph and reached node: the nodes that would save it. Its group is the subgraph."""
        listing = Listing(subgraphs.graph, len(subgraphs), attacks, terms, budget)
        listing.extend([subgraphs])
        return listing.cover()

    @classmethod
    def empty(cls, graph: Graph, attacks: Sequence[Nodes]) -> "Cover":
        return cls(graph, attacks, 1, new_forest(0, 0), np.zeros(len(attacks) + 1, np.int64), np.ones(len(attacks)))

    @property
    def words(self) -> int:
        """The size of all the sets, which is also about the work of making them."""
        return len(self.forest.members) + WORDS_PER_SET * int(self.bounds[-1])

    @cached_property
    def _packed_attacks(self) -> tuple[Nodes, NDArray[np.int64]]:
        return pack(self.attacks)

    def within(self, graph: Graph, nodes: Nodes, willing: Willing) -> "Cover":
        """The same sets in a larger graph, in which node v is `nodes[v]`."""
        forest = self.forest._replace(members=nodes[self.forest.members].astype(np.uint32))
        attacks = [nodes[attack] for attack in self.attacks]
        return replace(self, graph=graph, attacks=attacks, forest=forest, willing=willing)

    def with_lone_sets(self, nodes: Nodes) -> "Cover":
        """For one attack: a further set for each of `nodes`, which holds only that node, in a group of its own."""
        sets, more = int(self.bounds[-1]), len(nodes)
        members = int(self.forest.first[sets])
        forest = _resized(self.forest, sets, sets + more, members + more)
        forest.parent[sets:] = -1
        forest.group[sets : sets + more] = self.n_groups + np.arange(more)
        forest.first[sets:] = members + np.arange(more + 1)
        forest.members[members:] = nodes
        return replace(self, n_groups=self.n_groups + more, forest=forest, bounds=np.array([0, sets + more]))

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

        Only the willing are taken, and equal gains go to the node with more followers.
        """
        costs = costs or Cover.empty(self.graph, self.attacks)
        n = self.graph.n_nodes
        attackers, attack_start = self._packed_attacks
        preference = only_willing(self.graph.by_degree, self.willing).astype(np.uint32)
        free = [len(preference) - len(only_willing(attack, self.willing)) for attack in self.attacks]
        pick_start = np.r_[0, np.cumsum(np.minimum(budgets, free), dtype=np.int64)]
        picks = np.empty(pick_start[-1], np.int32)
        coverage.greedy(
            self.forest, self.bounds, self.scale, _exactly_summable(weights), coverage.new_ledger(n, self.forest),
            costs.forest, costs.bounds, price * costs.scale, coverage.new_ledger(n, costs.forest),
            attackers, attack_start, preference, picks, pick_start,
        )  # fmt: skip
        return unpack(picks, pick_start)

    def single_gains(self, a: int, weights: Floats) -> Floats:
        """The weight that each node covers on its own, for attack a."""
        ledger = coverage.new_ledger(self.graph.n_nodes, self.forest)
        coverage.single_gains(self.forest, self.bounds[a], self.bounds[a + 1], weights, ledger)
        return ledger.gain * self.scale[a]

    def sole_gains(self, a: int, weights: Floats, nodes: Nodes) -> Floats:
        """The weight that `nodes` would lose without each of them, for attack a."""
        place, gains = np.full(self.graph.n_nodes, -1), np.zeros(len(nodes))
        place[nodes] = np.arange(len(nodes))
        coverage.sole_gains(self.forest, self.bounds[a], self.bounds[a + 1], weights, place, gains)
        return gains * self.scale[a]

    def chain_gains(self, a: int, weights: Floats, order: Nodes) -> Floats:
        """The weight that each node of `order` adds to those before it, for attack a."""
        ledger = coverage.new_ledger(self.graph.n_nodes, self.forest)
        low, high = self.bounds[a : a + 2]
        return self.scale[a] * coverage.chain_gains(self.forest, low, high, _exactly_summable(weights), order, ledger)


class Listing:
    """The saver sets of a few attacks, made as their `count` subgraphs come by."""

    def __init__(self, graph: Graph, count: int, attacks: Sequence[Nodes], terms: Terms, budget: int) -> None:
        self._graph, self._count, self._attacks, self._terms, self._budget = graph, count, attacks, terms, budget
        self._work, self._demand = np.zeros(len(attacks), np.int64), np.zeros(len(attacks))
        self._forest, self._ends, self._done = new_forest(0, 0), np.zeros(len(attacks) * count + 1, np.int64), 0

    def extend(self, batches: Sequence[Subgraphs]) -> None:
        """Add the sets of the next subgraphs."""
        n, budget, ends = self._graph.n_nodes, self._budget, self._ends
        nodes, start = pack(self._attacks)
        rumour, walk = new_cascade(n), new_walk(n, budget + 1, self._terms.least_lead)
        for batch in batches:
            turn, last = self._done * len(self._attacks), (self._done + len(batch)) * len(self._attacks)
            while True:
                turn = grow_forest(
                    batch.out, batch.into, self._done, nodes, start, rumour, walk, self._forest, budget, self._work,
                    self._demand, ends, turn,
                )  # fmt: skip
                if turn == last:
                    break
                sets, members = int(ends[turn]), int(self._forest.first[ends[turn]])
                self._forest = _resized(self._forest, sets, 2 * sets + budget // 2 + 2, 2 * (members + budget + 1))
            self._done += len(batch)

    def cover(self) -> Cover:
        """Once all subgraphs have come: the sets, sorted by attack."""
        attacks, sets = self._attacks, int(self._ends[-1])
        forest, bounds = new_forest(sets, int(self._forest.first[sets])), np.zeros(len(attacks) + 1, np.int64)
        for a in range(len(attacks)):
            bounds[a + 1] = gather(self._forest, self._ends, len(attacks), a, forest, bounds[a])
        return Cover(self._graph, attacks, self._count, forest, bounds, np.ones(len(attacks)), self._terms.willing)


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
    words = words_per_attack(subgraphs.first(min(len(subgraphs), 20)), attacks, budget, len(subgraphs))
    return blocks_of(len(attacks), words)


def words_per_attack(few: Subgraphs, attacks: Sequence[Nodes], budget: int, count: int) -> float:
    """About how much work an attack takes in `count` subgraphs like these few."""
    trial = Cover.of_savers(few, attacks[:6], Terms(), max(1000, budget * len(few) // count))
    return count * (trial.words / len(trial.attacks) / len(few) + len(attacks[0]))


def blocks_of(n_attacks: int, words: float) -> list[slice]:
    """Runs of attacks that take `words` each: short, and enough of them to keep every thread busy."""
    return parallel.blocks(n_attacks, min(BLOCK_WORK / max(1.0, words), max(8, n_attacks / 8)))


def best_protectors(
    subgraphs: Subgraphs, weights: Floats, attacks: Sequence[Nodes], budgets: Sequence[int], terms: Terms,
    label: str, budget: int = ATTACK_BUDGET,
) -> list[Nodes]:  # fmt: skip
    """For each attack, greedily maximise the weighted number of nodes saved."""
    return best_protectors_under(subgraphs, [weights], attacks, budgets, terms, label, budget)[0]


def best_protectors_under(
    subgraphs: Subgraphs, weightings: Sequence[Floats], attacks: Sequence[Nodes], budgets: Sequence[int], terms: Terms,
    label: str, budget: int = ATTACK_BUDGET,
) -> list[list[Nodes]]:  # fmt: skip
    """`best_protectors` under each of several weightings. Listing the savers is most of the work, and is done once."""

    def answer(block: slice) -> list[list[Nodes]]:
        cover = Cover.of_savers(subgraphs, attacks[block], terms, budget)
        return [cover.greedy(weights, budgets[block]) for weights in weightings]

    parts = list(parallel.each(answer, attack_blocks(subgraphs, attacks, budget), label))
    return [[protectors for part in parts for protectors in part[w]] for w in range(len(weightings))]
