"""Whom to contact about a story under way, going by ties and by habits, as far as held-out stories bear each out."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from stratviz.graphs.graph import Floats, Nodes
from stratviz.learning.advice.blend import Blend, Outcome
from stratviz.learning.advice.examples import Moment, moments
from stratviz.learning.advice.forecast import Forecast
from stratviz.learning.advice.habits import Habits
from stratviz.learning.advice.history import History
from stratviz.learning.advice.outlook import Outlook
from stratviz.learning.advice.situation import Situation
from stratviz.learning.method import best_nodes
from stratviz.learning.stories.fit import Fit
from stratviz.options import stream, stream_key
from stratviz.resources import parallel
from stratviz.subgraphs.batch import Subgraphs
from stratviz.subgraphs.cover import Cover
from stratviz.subgraphs.excerpt import draw_around, draw_plenty_around
from stratviz.subgraphs.outcomes import tally
from stratviz.subgraphs.terms import Terms

FEW_SUBGRAPHS = 200  # for each story, where hundreds are answered
HELD_OUT = 0.4  # as many moments as the outlook takes from a fifth of the stories


class Advice(NamedTuple):
    forecast: Forecast
    protectors: Nodes  # best first
    adds: Floats  # the shares that each should avert, beyond those before them


@dataclass(frozen=True, eq=False)
class Adviser:
    fit: Fit
    habits: Habits
    outlook: Outlook
    blend: Blend
    seed: int
    rule: str | None = None  # a counting rule that chooses instead, where a replay found it as good

    @classmethod
    def of(cls, history: History, fit: Fit, seed: int) -> "Adviser":
        """`fit` is that of all its stories."""
        outlook = Outlook.of(history.recent.stories, seed)
        blend = Blend.as_fitted(min(1.0, history.explained(fit) / (1 - fit.unseen)))
        if split := history.recent.split:
            earlier = cls(split.past.fit, Habits(split.past.stories), outlook, blend, seed)
            rng = stream(seed, "held-out moments")
            held_out = list(moments(list(split.later_stories()), split.later.end, rng, HELD_OUT))
            blend = blend.refitted(list(parallel.each(partial(_outcome, earlier), held_out, "Weighing the ties")))
        return cls(fit, Habits(history.stories), outlook, blend, seed)

    def forecast(self, situation: Situation, subgraphs: Subgraphs | int | None = None) -> Forecast:
        """`subgraphs` is how many to draw: by default, as many as are quick. For a new story, any at hand serve."""
        if isinstance(subgraphs, Subgraphs):
            people = np.arange(self.fit.graph.n_nodes, dtype=np.int32)
        else:
            sampler = self.fit.under_way(situation.sharers, situation.waited)
            given = sampler, situation.sharers, stream_key(self.seed, "under way")
            subgraphs, people = draw_around(*given, subgraphs) if subgraphs else draw_plenty_around(*given)
        attackers = np.searchsorted(people, situation.sharers).astype(np.int32)
        by_ties = tally(subgraphs, attackers, attackers[:0], Terms()).reached / len(subgraphs)
        by_ties[attackers] = 0
        by_habit = self.outlook.prospect(self.habits.signs(situation, self.outlook.instant))
        return Forecast(situation, subgraphs, people, by_ties, by_habit, self.blend)

    def advise(self, forecast: Forecast, budget: int, terms: Terms) -> Advice:
        """Greedy, as ever. A share from elsewhere is a subgraph of one edge, which weighs as much as it is likely.

        Only that person can stop it, and stops with it whatever they would have passed on. As far as a tie is not
        taken as a cause, the shares that it foresees count as coming from elsewhere too.
        """
        reached = np.flatnonzero(forecast.by_ties) if self.causal < 1 else np.empty(0, np.int64)
        lone = np.r_[forecast.by_habit.people, forecast.people[reached]]
        chances = np.r_[forecast.elsewhere, (1 - self.causal) * self.blend.ties * forecast.by_ties[reached]]
        in_time = 1 - self.outlook.done_within(terms.head_start, forecast.situation)
        count = len(forecast.subgraphs)
        weights = np.r_[np.full(count, self.subgraphs_weight / count), in_time * chances * (1 + self.onward[lone])]

        cover = Cover.of_savers(forecast.subgraphs, [forecast.attackers], terms)
        cover = cover.within(self.fit.graph, forecast.people, terms.willing).with_lone_sets(lone)
        if self.rule:
            sharers = forecast.situation.sharers
            protectors = best_nodes(self.habits.counting.scores(sharers)[self.rule], sharers, budget, terms.willing)
        else:
            protectors = cover.greedy(weights, [budget])[0]
        adds = cover.chain_gains(0, weights, protectors)
        overlap = max(1.0, adds.sum() / (forecast.expected_more + 1e-12))  # two contacts may pass on to one person
        return Advice(forecast, protectors, adds / overlap)

    @property
    def causal(self) -> float:
        """How far a tie is taken as a cause. An inferred one may only join two people who read the same source."""
        if self.habits.counting.stories.network != "inferred":
            return 1.0
        passed_on = self.blend.passed_on
        return passed_on / (passed_on + self.blend.elsewhere * (1 - passed_on))

    @property
    def subgraphs_weight(self) -> float:
        """Of a forecast's subgraphs together."""
        return self.causal * self.blend.ties

    @cached_property
    def onward(self) -> Floats:
        """The shares that each person's own share should cause, within two steps."""
        graph = self.fit.graph
        chances = min(1.0, self.subgraphs_weight) * self.fit.chances * (graph.sources != graph.targets)
        one_step = np.bincount(graph.sources, chances, graph.n_nodes)
        return np.bincount(graph.sources, chances * (1 + one_step[graph.targets]), graph.n_nodes).astype(np.float64)


def _outcome(adviser: Adviser, moment: Moment) -> Outcome:
    """Only so much is expected as could come before the log ended."""
    forecast = adviser.forecast(moment.situation, FEW_SUBGRAPHS // 2)
    habit, seen = forecast.by_habit, adviser.outlook.done_within(moment.horizon, moment.situation)
    by_ties = np.zeros(adviser.fit.graph.n_nodes)
    by_ties[forecast.people] = forecast.by_ties
    chances = np.column_stack([by_ties[habit.people], habit.shares])
    unlikely = np.array([by_ties.sum() - chances[:, 0].sum(), habit.others])
    return Outcome(moment.story, seen * chances, np.isin(habit.people, moment.rest), seen * unlikely, len(moment.rest))
