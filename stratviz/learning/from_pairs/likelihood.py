"""How likely the shown protectors are under given edge chances, and which way each chance should move.

Drawing subgraphs would make that noisy and slow. So each node's worth as a protector, beside the others shown, is
worked out in the mean field: as if the chances of reaching different nodes were independent.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stratviz.graphs.graph import Floats, Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.kernels.flows import add_overlaps, carry
from stratviz.learning.from_pairs.lateness import HOPS, ON_TIME, Lateness, chances_in_time
from stratviz.subgraphs.terms import Willing

Table = NDArray[np.float32]  # a row for each node, a column for each pair
SOFTNESS = 0.25  # in log worth: by how much an expert's ranking may differ from ours
TINY = np.float32(1e-6)
BAR_STEPS = 4  # of Newton's method


class Score(NamedTuple):
    log_likelihood: float
    by_chance: Floats  # its derivative in each edge's chance
    by_mistakes: float  # and in the share of mistakes


class Field:
    """Some pairs under given chances.

    `reach[h]` is each node's chance of hearing the rumour within h + 1 hops, if the shown protectors pass nothing on.
    A node's audience is itself and those who would hear only through it: `near_audience` within one hop, and
    `audience` within two.
    """

    def __init__(self, pairs: Pairs, chances: Floats, willing: Willing) -> None:
        graph = pairs.graph
        self.ends = graph.sources, graph.targets
        self.chances = (chances * (graph.sources != graph.targets)).astype(np.float32)
        self.attacks, self.shown = np.zeros((2, graph.n_nodes, len(pairs)), np.float32)
        for column, (attackers, protectors) in enumerate(zip(pairs.attackers, pairs.protectors, strict=True)):
            self.attacks[attackers, column] = self.shown[protectors, column] = 1
        self.free = 1 - self.attacks - self.shown
        self.eligible = (self.attacks == 0) & (True if willing is None else willing[:, None])
        direct = carry(*self.ends, -np.log1p(-self.chances), self.attacks)
        self.reach = [-np.expm1(-direct)]
        while len(self.reach) < HOPS:
            self.reach.append(-np.expm1(-direct - self._down(self.free * self.reach[-1])))
        self.unreached = self.free * (1 - self.reach[-1])
        self.near_audience = 1 + self._up(self.unreached)
        self.audience = 1 + self._up(self.unreached * self.near_audience)

    def _down(self, values: Table) -> Table:
        return carry(*self.ends, self.chances, values)

    def _up(self, values: Table) -> Table:
        return carry(*self.ends[::-1], self.chances, values)

    def _worth(self, lateness: Lateness) -> tuple[Table, Table, Table]:
        """A node is worth those who hear through it, if it is in time, and those whom it reaches before the rumour.

        Also returns each node's chance of being saved by protecting, and by someone whom it follows.
        """
        own, cut = (np.tensordot(each, self.reach, 1) for each in _shares(lateness))
        return np.maximum(own * self.audience + self._up(self.free * cut * self.near_audience), 0), own, cut

    def score(self, lateness: Lateness, mistakes: float, derivatives: bool = True) -> Score:
        """The derivatives are taken backwards through the steps of `__init__` and `_worth`."""
        own_share, cut_share = _shares(lateness)
        worth, own, cut = self._worth(lateness)
        log_likelihood, by_worth, by_mistakes, _ = self._choice(worth, mistakes)
        by_chance = np.zeros(len(self.chances))
        if not derivatives:
            return Score(log_likelihood, by_chance, by_mistakes)

        def back_up(values: Table, by_result: Table) -> Table:
            add_overlaps(*self.ends, by_result, values, by_chance)
            return self._down(by_result)

        by_cut_in = back_up(self.free * cut * self.near_audience, by_worth) * self.free
        by_product = back_up(self.unreached * self.near_audience, by_worth * own)
        by_unreached = by_product * self.near_audience
        by_unreached += back_up(self.unreached, by_cut_in * cut + by_product * self.unreached)
        by_own = by_worth * self.audience
        by_cut = by_cut_in * self.near_audience
        by_reach = -self.free * by_unreached
        by_direct = np.zeros_like(worth)
        for hop in reversed(range(HOPS)):
            by_hazard = (by_reach + own_share[hop] * by_own + cut_share[hop] * by_cut) * (1 - self.reach[hop])
            by_direct += by_hazard
            if hop:
                add_overlaps(*self.ends, self.free * self.reach[hop - 1], by_hazard, by_chance)
                by_reach = self.free * self._up(by_hazard)
        first_hop = np.zeros(len(self.chances))
        add_overlaps(*self.ends, self.attacks, by_direct, first_hop)
        return Score(log_likelihood, (by_chance + first_hop / (1 - self.chances)) * (self.chances > 0), by_mistakes)

    def first_hops(self, mistakes: float, other_chances: Callable[[Nodes], Floats]) -> tuple[Nodes, Floats]:
        """For each edge out of an attacker: how likely its target's part in that pair would be under other chances.

        `other_chances(edges)` gives a row of them for each edge. Returns the edges and the rows of log likelihoods,
        for a correction that is on time.
        """
        sources, targets = self.ends
        worth = self._worth(ON_TIME)[0]
        bar = self._choice(worth, mistakes)[3]
        out = np.flatnonzero(self.attacks.sum(axis=1)[sources])
        places, columns = np.nonzero((self.attacks[sources[out]] > 0) & self.eligible[targets[out]] & ~np.isnan(bar))
        edges = out[places].astype(np.int32)
        at = targets[edges], columns
        now = self.chances[edges, None]
        missed = 1 - self.reach[-1][at]
        then = worth[at][:, None] + (missed * self.audience[at])[:, None] * (other_chances(edges) - now) / (1 - now)
        taken = 1 / (1 + np.exp(np.minimum(bar[columns, None] - np.log(np.maximum(then, 0) + TINY) / SOFTNESS, 60)))
        named = (1 - mistakes) * taken + mistakes * self._at_random()[columns, None]
        return edges, np.log(np.where(self.shown[at][:, None] > 0, named, 1 - named))

    def _at_random(self) -> Floats:
        """For each pair, the chance that a random answer names a given node."""
        return np.minimum(self.shown.sum(axis=0) / np.maximum(1, self.eligible.sum(axis=0)), 0.99)

    def _choice(self, worth: Table, mistakes: float) -> tuple[float, Table, float, Floats]:
        """The expert takes the nodes worth more than a bar, which each pair sets so that its budget is met.

        A share `mistakes` of the shown protectors are random nodes instead. Returns the log likelihood, its
        derivatives in each worth and in that share, and the bars. Where the useful nodes do not exceed the budget,
        the expert takes them all and fills up with anyone, and the bar is NaN. Such pairs count too: else a head
        start that leaves nobody to save would explain every answer perfectly.
        """
        budgets = self.shown.sum(axis=0)
        useful = self.eligible & (worth > 0)
        spare = budgets - useful.sum(axis=0)
        columns, rows = np.nonzero(((useful | (self.shown > 0)) & (budgets > 0)).T)
        values = worth[rows, columns] + TINY
        shown = self.shown[rows, columns] > 0
        count = len(budgets)
        if not len(values):
            return 0.0, np.zeros_like(worth), 0.0, np.full(count, np.nan)
        marks = np.log(values) / np.float32(SOFTNESS)
        bar = np.zeros(count)
        parts = np.split(marks, np.flatnonzero(np.diff(columns)) + 1)
        for column, part in zip(np.flatnonzero(budgets), parts, strict=True):
            if spare[column] < 0:
                place = len(part) - 1 - int(budgets[column])
                bar[column] = np.partition(part, place)[place] + 0.5
        for step in range(BAR_STEPS + 1):
            taken = 1 / (1 + np.exp(np.minimum(bar[columns] - marks, 60)))
            slope = taken * (1 - taken)
            slopes = np.bincount(columns, slope, count)
            if step < BAR_STEPS:
                bar += np.clip((np.bincount(columns, taken, count) - budgets) / (slopes + 0.2), -2, 2)
        at_random = self._at_random()[columns]
        roomy = spare[columns] >= 0
        filling = spare / np.maximum(1, self.eligible.sum(axis=0) - useful.sum(axis=0))
        taken = np.where(roomy, np.where(useful[rows, columns], 1.0, np.minimum(1, filling)[columns]), taken)
        slope[roomy] = 0.0
        bar[(spare >= 0) | (budgets == 0)] = np.nan
        named = (1 - mistakes) * taken + mistakes * at_random
        likelihood = np.where(shown, named, 1 - named)
        by_named = np.where(shown, 1, -1) / likelihood
        by_mark = by_named * (1 - mistakes) * slope
        by_mark -= slope * (np.bincount(columns, by_mark, count) / (slopes + 1e-9))[columns]  # the bar moves too
        by_worth = np.zeros_like(worth)
        by_worth[rows, columns] = by_mark / (SOFTNESS * values)
        return float(np.log(likelihood).sum()), by_worth, float(by_named @ (at_random - taken)), bar


def _shares(lateness: Lateness) -> list[Table]:
    """`chances_in_time`, as weights on the chances of being reached within 1, 2 and 3 hops."""
    return [-np.diff(np.r_[each, 0]).astype(np.float32) for each in chances_in_time(lateness)]
