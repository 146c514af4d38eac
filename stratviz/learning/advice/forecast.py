"""What becomes of a story if nobody acts."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stratviz.graphs.graph import Floats, Nodes
from stratviz.learning.advice.blend import Blend
from stratviz.learning.advice.outlook import Prospect
from stratviz.learning.advice.situation import Situation
from stratviz.subgraphs.batch import Subgraphs

RANGE = (0.1, 0.9)  # eight stories in ten end within it


@dataclass(frozen=True, eq=False)
class Forecast:
    situation: Situation
    subgraphs: Subgraphs  # in which the ties carry the story, on a graph of the `people` alone
    people: Nodes  # ascending
    by_ties: Floats  # each one's chance of hearing it in them
    by_habit: Prospect
    blend: Blend

    @property
    def attackers(self) -> Nodes:
        """The sharers, as the subgraphs number them."""
        return np.searchsorted(self.people, self.situation.sharers).astype(np.int32)

    @cached_property
    def elsewhere(self) -> Floats:
        """The chance that each of `by_habit.people` hears it in a way that no tie shows."""
        return self.blend.elsewhere * self._by_habit_chances

    @cached_property
    def _by_habit_chances(self) -> Floats:
        return -np.expm1(-self.blend.habits * self.by_habit.shares)

    @property
    def expected_more(self) -> float:
        blend, habit = self.blend, self.by_habit
        return float(blend.ties * self.by_ties.sum() + blend.habits * habit.shares.sum() + blend.others * habit.others)

    @property
    def range(self) -> tuple[int, int]:
        """Of the number of further sharers. It always holds the forecast itself."""
        from scipy.special import nbdtrik

        mean, shape = self.expected_more, self.blend.shape
        low, high = np.ceil(nbdtrik(RANGE, shape, shape / (shape + max(mean, 1e-6))) - 1e-6)
        return int(min(low, mean)), int(max(high, np.ceil(mean)))

    def at_risk(self, most: int) -> tuple[Nodes, Floats]:
        """Those likeliest to share, and their chances."""
        reached = np.flatnonzero(self.by_ties)
        people, places = np.unique(np.r_[self.people[reached], self.by_habit.people], return_inverse=True)
        risks = np.bincount(places, np.r_[self.blend.ties * self.by_ties[reached], self._by_habit_chances], len(people))
        order = np.argsort(-risks, kind="stable")[:most]
        return people[order], np.minimum(risks[order], 1.0)
