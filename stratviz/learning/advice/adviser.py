"""Whom to contact about a story under way, going by ties and by habits, as far as held-out stories bear each out."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stratviz.graphs.graph import Floats, Nodes
from stratviz.learning.advice.examples import Moment, moments
from stratviz.learning.advice.habits import Habits
from stratviz.learning.advice.history import History
from stratviz.learning.advice.outlook import Outlook, Prospect
from stratviz.learning.advice.situation import Situation
from stratviz.learning.stories.fit import Fit
from stratviz.options import stream, stream_key
from stratviz.resources import parallel
from stratviz.subgraphs.batch import Subgraphs
from stratviz.subgraphs.cover import Cover
from stratviz.subgraphs.excerpt import draw_around
from stratviz.subgraphs.outcomes import tally
from stratviz.subgraphs.terms import Terms

SUBGRAPHS = 200  # for a story under way, unless more are asked for
RANGE = (0.1, 0.9)  # eight stories in ten end within it
SPREADS = 2.0 ** np.arange(-3, 4, 0.5)


class Blend(NamedTuple):
    """How far each part is trusted: a person's risk is `ties` · that by the ties + `habits` · that by their habits."""

    ties: float
    habits: float
    passed_on: float = 1.0  # the part of the held-out shares that was put down to the ties
    shape: float = 1.0  # of the negative binomial that the number of further sharers follows around its forecast


@dataclass(frozen=True, eq=False)
class Forecast:
    """What happens if nobody acts."""

    situation: Situation
    subgraphs: Subgraphs  # in which the ties carry the story, on a graph of the `people` alone
    people: Nodes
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
        return -np.expm1(-self.blend.habits * self.by_habit.shares)

    @property
    def expected_more(self) -> float:
        return float(self.totals @ self.blend[:2])

    @property
    def range(self) -> tuple[int, int]:
        """Of the number of further sharers. It always holds the forecast itself."""
        from scipy.special import nbdtrik

        mean, shape = self.expected_more, self.blend.shape
        low, high = np.ceil(nbdtrik(RANGE, shape, shape / (shape + max(mean, 1e-6))) - 1e-6)
        return int(min(low, mean)), int(max(high, np.ceil(mean)))

    def chances_of(self, people: Nodes, n_nodes: int) -> Floats:
        """Two columns, not yet blended: each one's chance by the ties, and by habit. Unlikely people are all alike."""
        habit = self.by_habit
        by_ties = _look_up(self.people, self.by_ties, people, 0.0)
        by_habit = _look_up(habit.people, habit.shares, people, habit.others / n_nodes)
        return np.column_stack([by_ties, by_habit + 1e-12])

    @property
    def totals(self) -> Floats:
        """The further sharers expected by the ties, and by habit; not yet blended."""
        return np.array([self.by_ties.sum(), self.by_habit.shares.sum() + self.by_habit.others])

    def ties_gain(self, sharers: Nodes, n_nodes: int) -> float:
        """How much likelier the ties made it that the next shares were these people's: the mean log of the factor."""
        chances, trust = self.chances_of(sharers, n_nodes), np.array(self.blend[:2]) + 1e-9
        return float(np.log(chances @ trust / (self.totals @ trust) / (chances[:, 1] / self.totals[1])).mean())

    def at_risk(self, most: int) -> tuple[Nodes, Floats]:
        """Those likeliest to share, and their chances."""
        reached = np.flatnonzero(self.by_ties)
        people, places = np.unique(np.r_[self.people[reached], self.by_habit.people], return_inverse=True)
        risks = np.bincount(places, np.r_[self.blend.ties * self.by_ties[reached], self.elsewhere], len(people))
        order = np.argsort(-risks, kind="stable")[:most]
        return people[order], np.minimum(risks[order], 1.0)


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

    @classmethod
    def of(cls, history: History, fit: Fit, seed: int) -> "Adviser":
        """`fit` is that of all its stories."""
        outlook = Outlook.of(history.recent.stories, seed)
        # With nothing held out, the ties are as they were fitted, and habits stand for what they do not explain.
        explained = fit.explained / max(1, fit.later_shares)
        blend = Blend(1.0, 1 - explained, explained)
        if split := history.recent.split:
            earlier = cls(split.past.fit, Habits(split.past.stories), outlook, blend, seed)
            held_out = moments(list(split.later_stories()), split.later.end, stream(seed, "held-out moments"), 0.4)
            blend = earlier._best_blend(list(held_out))
        return cls(fit, Habits(history.stories), outlook, blend, seed)

    def forecast(self, situation: Situation, subgraphs: Subgraphs | int = SUBGRAPHS) -> Forecast:
        """`subgraphs` is how many to draw; for a story that has only just begun, those of the whole graph serve."""
        if isinstance(subgraphs, int):
            sampler = self.fit.under_way(situation.sharers, situation.waited)
            subgraphs, people = draw_around(sampler, situation.sharers, stream_key(self.seed, "under way"), subgraphs)
        else:
            people = np.arange(self.fit.graph.n_nodes, dtype=np.int32)
        attackers = np.searchsorted(people, situation.sharers).astype(np.int32)
        by_ties = tally(subgraphs, attackers, attackers[:0], Terms()).reached / len(subgraphs)
        by_ties[attackers] = 0
        by_habit = self.outlook.prospect(self.habits.signs(situation, self.outlook.instant))
        return Forecast(situation, subgraphs, people, by_ties, by_habit, self.blend)

    def advise(self, forecast: Forecast, budget: int, terms: Terms) -> Advice:
        """Greedy, as ever. A share from elsewhere is a subgraph of one edge, which weighs as much as it is likely.

        Only that person can stop it, and stops with it whatever they would have passed on.
        """
        count = len(forecast.subgraphs)
        people = forecast.by_habit.people
        cover = Cover.of_savers(forecast.subgraphs, [forecast.attackers], terms)
        cover = cover.within(self.fit.graph, forecast.people, terms.willing).with_lone_sets(people)
        in_time = 1 - self.outlook.done_within(terms.head_start)
        worths = in_time * forecast.elsewhere * (1 + self.onward[people])
        weights = np.r_[np.full(count, self.blend.ties / count), worths]
        protectors = cover.greedy(weights, [budget])[0]
        return Advice(forecast, protectors, cover.chain_gains(0, weights, protectors))

    @cached_property
    def onward(self) -> Floats:
        """The shares that each person's own share should bring, within two steps."""
        graph, chances = self.fit.graph, min(1.0, self.blend.ties) * self.fit.chances
        chances = chances * (graph.sources != graph.targets)
        one_step = np.bincount(graph.sources, chances, graph.n_nodes)
        return np.bincount(graph.sources, chances * (1 + one_step[graph.targets]), graph.n_nodes).astype(np.float64)

    def _best_blend(self, held_out: list[Moment]) -> Blend:
        """The blend under which the shares after these moments are likeliest, by expectation and maximisation."""
        if not held_out:
            return self.blend
        n_nodes = self.fit.graph.n_nodes

        def foresee(moment: Moment) -> tuple[Floats, Floats]:
            """By ties and by habit: the chance of each share that came, and the number expected in the log's time."""
            forecast = self.forecast(moment.situation, SUBGRAPHS // 2)
            return forecast.chances_of(moment.rest, n_nodes), forecast.totals * self.outlook.done_within(moment.horizon)

        found = list(parallel.each(foresee, held_out, "Weighing ties against habits"))
        chances = np.vstack([each[0] for each in found])
        expected = np.array([each[1] for each in found])
        trust = start = np.array(self.blend[:2])
        for _ in range(100):
            parts = chances * (trust + 1e-9)
            shares = (parts / parts.sum(axis=1, keepdims=True)).sum(axis=0)
            trust = (shares + start) / (expected.sum(axis=0) + 1)  # the start counts as one share
        passed_on = (shares[0] + self.blend.passed_on) / (shares.sum() + 1)
        shape = _likeliest_shape(np.array([len(moment.rest) for moment in held_out]), expected @ trust)
        return Blend(float(trust[0]), float(trust[1]), float(passed_on), shape)


def _look_up(people: Nodes, values: Floats, wanted: Nodes, otherwise: float) -> Floats:
    known = dict(zip(people.tolist(), values.tolist(), strict=True))
    return np.array([known.get(person, otherwise) for person in wanted.tolist()])


def _likeliest_shape(counts: np.ndarray, means: Floats) -> float:
    from scipy.special import gammaln

    shapes, means = SPREADS[:, None], means + 0.01
    evidence = (
        gammaln(counts + shapes)
        - gammaln(shapes)
        + shapes * np.log(shapes)
        - (counts + shapes) * np.log(means + shapes)
    )
    return float(SPREADS[np.argmax(evidence.sum(axis=1) - np.log(SPREADS) ** 2)])
