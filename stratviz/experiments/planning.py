"""For one rumour: whom to contact first, how many contacts it needs, and what waiting costs. Our addition."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from stratviz.experiments.live import under_way
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.live.under_way import Story
from stratviz.experiments.methods import LEARNER, ORACLE
from stratviz.experiments.stages import Key, Stages
from stratviz.graphs.graph import Floats, Nodes
from stratviz.learning.advice.adviser import Advice
from stratviz.learning.advice.situation import Situation
from stratviz.subgraphs.outcomes import Contest, saved_if_silent, tally
from stratviz.subgraphs.terms import UNITS, Terms

LONGEST_CURVE = 40
ENOUGH = 0.9
UNCHANGED = "The same protectors as if on time"
# Below these, a contact and a whole plan would be said to save 0.00 and 0.0 people.
LEAST_ADDED = 0.01
LEAST_SAVED = 0.05

_ROUND = {"s": (1, 5, 15, 30), "m": (1, 2, 5, 10, 15, 30), "h": (1, 2, 3, 6, 12), "d": (1, 2, 4, 7, 14, 30, 90, 365)}
ROUND_SECONDS = [float(count * UNITS[letter]) for letter, counts in _ROUND.items() for count in counts]
ROUND_NUMBERS = [float(f"{digit}e{power}") for power in range(-3, 10) for digit in (1, 2, 5)]
MOST_WAITS = 7


class Curves(NamedTuple):
    x: Floats
    saved: dict[str, Floats]  # mean numbers of nodes, by method


class Contact(NamedTuple):
    node: int
    adds: float  # people saved, beyond those saved by the contacts before


class Plan(NamedTuple):
    contacts: list[Contact]  # best first, and only those who save someone
    saved_if_silent: float  # if nobody passes the correction on

    @property
    def nodes(self) -> Nodes:
        return _nodes(self.contacts)

    @property
    def saved(self) -> float:
        return sum(each.adds for each in self.contacts)


class Threat(NamedTuple):
    """What happens if nobody acts."""

    more: float  # further sharers
    range: tuple[int, int]  # of that number, eight times in ten
    risk: Floats  # each person's chance of being one


class Case(ABC):
    """A rumour to plan for, with so many contacts at most. The terms are those of its `stages`."""

    def __init__(self, stages: Stages, story: Story, budget: int) -> None:
        self.stages = stages
        self.story = story
        self.budget = budget
        self.attackers = story.situation.sharers

    @cached_property
    def plan(self) -> Plan:
        contacts = self._ranked()
        if sum(each.adds for each in contacts) < LEAST_SAVED:
            return Plan([], 0.0)
        return Plan(contacts, self._saved_if_silent(contacts))

    @cached_property
    def by_head_start(self) -> Curves:
        """Contacts chosen anew for each head start, with no new training."""

        def make() -> Curves:
            @cache
            def saved(delay: float) -> dict[str, float]:
                return self._saved_under(self.stages.terms.but(head_start=delay))

            ladder = ROUND_SECONDS if self.stages.dated else ROUND_NUMBERS

            def first_below(share: float) -> int:
                least = share * saved(0.0)[LEARNER]
                return bisect_left(ladder, True, key=lambda delay: saved(delay)[LEARNER] <= least)

            # From the last wait that costs next to nothing, to the first that costs nearly all.
            waits = ladder[max(0, first_below(0.95) - 1) : first_below(0.2) + 1]
            kept = np.linspace(0, len(waits) - 1, MOST_WAITS).round().astype(int)
            delays = np.unique([0.0, self.stages.terms.head_start, *np.take(waits, kept)])
            rows = [saved(delay) for delay in delays.tolist()]
            return Curves(delays, {name: np.array([row[name] for row in rows]) for name in rows[0]})

        return self.stages.keep(("waiting", self._key, self.budget, self.stages.terms_key), make)

    @property
    def half_lost(self) -> float | None:
        """The shortest wait on the curve that loses half of what could be saved at once."""
        saved = self.by_head_start.saved[LEARNER]
        late = self.by_head_start.x[saved <= saved[0] / 2]
        return float(late[0]) if saved[0] and len(late) else None

    @property
    def _most_contacts(self) -> int:
        return max(self.budget, min(LONGEST_CURVE, max(10, 3 * self.budget)))

    @property
    @abstractmethod
    def threat(self) -> Threat: ...

    @property
    @abstractmethod
    def by_budget(self) -> Curves:
        """From no contact to well past the budget. Greedy answers are nested, so each method is asked once."""

    @property
    @abstractmethod
    def _key(self) -> Key: ...

    @abstractmethod
    def _ranked(self) -> list[Contact]: ...

    @abstractmethod
    def _saved_if_silent(self, contacts: Sequence[Contact]) -> float: ...

    @abstractmethod
    def _saved_under(self, terms: Terms) -> dict[str, float]: ...


def for_attack(stages: Stages, attackers: Nodes, budget: int) -> Case:
    """A rumour that starts now. Where a log of one's own is the evidence, it is planned for as a real story is."""
    story = Story("", stages.people.named(attackers), Situation.starting(attackers))
    if not stages.advises or stages.has_pairs:
        return Simulated(stages, story, budget)
    return Foreseen(stages, story, budget)


class Simulated(Case):
    """The strategy chooses, and the worlds of the hidden or assumed model say what that is worth."""

    @cached_property
    def live_attack(self) -> LiveAttack:
        return LiveAttack(self.stages, self.attackers)

    @cached_property
    def threat(self) -> Threat:
        worlds, everyone = self.live_attack.worlds, np.arange(self.stages.graph.n_nodes, dtype=np.int32)
        # If all the others were told at once, whoever the rumour would have reached would count as saved.
        reached = tally(worlds, self.attackers, np.setdiff1d(everyone, self.attackers), Terms())
        low, high = np.quantile(reached.saved_in, [0.1, 0.9], method="nearest")
        return Threat(float(reached.saved_in.mean()), (int(low), int(high)), reached.saved / len(worlds))

    @cached_property
    def by_budget(self) -> Curves:
        worlds = self.live_attack.worlds
        answers = self.live_attack.answers([LEARNER, "HD", ORACLE], self._most_contacts)
        counts = _counts_up_to(len(answers[LEARNER]))
        contest = Contest([self.attackers], [[nodes[:count]] for nodes in answers.values() for count in counts])
        saved = contest.saved(worlds, self.stages.terms).reshape(len(answers), -1) / len(worlds)
        return Curves(counts.astype(np.float64), dict(zip(answers, saved, strict=True)))

    @property
    def _key(self) -> Key:
        return self.attackers.tobytes(), *map(self.stages.method_key, (LEARNER, ORACLE))

    def _ranked(self) -> list[Contact]:
        contacts: list[Contact] = []
        before = 0.0
        for node in self.live_attack.answers([LEARNER], self.budget)[LEARNER].tolist():
            tried = np.append(_nodes(contacts), np.int32(node))
            saved = float(tally(self.live_attack.worlds, self.attackers, tried, self.stages.terms).saved_in.mean())
            if saved - before >= LEAST_ADDED:
                contacts.append(Contact(node, saved - before))
                before = saved
        return contacts

    def _saved_if_silent(self, contacts: Sequence[Contact]) -> float:
        worlds = self.live_attack.worlds
        return float(saved_if_silent(worlds, self.attackers, _nodes(contacts), self.stages.terms).mean())

    def _saved_under(self, terms: Terms) -> dict[str, float]:
        worlds, attacks = self.live_attack.worlds, [self.attackers]
        answers = {name: self.stages.choose(name, attacks, [self.budget], terms) for name in (LEARNER, ORACLE)}
        answers[UNCHANGED] = self._on_time
        saved = Contest(attacks, list(answers.values())).saved(worlds, terms)[0] / len(worlds)
        return dict(zip(answers, saved.tolist(), strict=True))

    @cached_property
    def _on_time(self) -> Sequence[Nodes]:
        return self.stages.choose(LEARNER, [self.attackers], [self.budget], self.stages.terms.but(head_start=0.0))


class Foreseen(Case):
    """The adviser chooses, and its own forecast says what that is worth. Only a replay can check it."""

    @cached_property
    def _advice(self) -> Advice:
        def ask() -> Advice:
            (answered,), _ = under_way.answer(self.stages, [self.story], self._most_contacts)
            assert answered.advice is not None
            return answered.advice

        return self.stages.keep(("advice", self._key, self._most_contacts, self.stages.terms_key), ask)

    @cached_property
    def threat(self) -> Threat:
        forecast, risk = self._advice.forecast, np.zeros(self.stages.people.n_nodes)
        people, chances = forecast.at_risk(len(risk))
        risk[people] = chances
        return Threat(forecast.expected_more, forecast.range, risk)

    @cached_property
    def by_budget(self) -> Curves:
        totals = np.r_[0.0, np.cumsum(self._advice.adds)]
        counts = _counts_up_to(len(totals) - 1)
        return Curves(counts.astype(np.float64), {LEARNER: totals[counts]})

    @property
    def _key(self) -> Key:
        sharers, waited, *rest = self.story.situation
        return self.stages.adviser_key, sharers.tobytes(), waited.tobytes(), *rest

    def _ranked(self) -> list[Contact]:
        best = zip(self._advice.protectors[: self.budget].tolist(), self._advice.adds.tolist(), strict=False)
        return [Contact(node, adds) for node, adds in best if adds >= LEAST_ADDED]

    def _saved_if_silent(self, contacts: Sequence[Contact]) -> float:
        """A contact's worth against shares from elsewhere never counted on the correction travelling."""
        forecast, terms = self._advice.forecast, self.stages.terms
        tied = np.flatnonzero(np.isin(forecast.people, _nodes(contacts))).astype(np.int32)
        race = forecast.subgraphs, forecast.attackers, tied, terms
        by_passing_on = self.stages.adviser().subgraphs_weight * (tally(*race).saved_in - saved_if_silent(*race)).mean()
        return max(0.0, sum(each.adds for each in contacts) - float(by_passing_on))

    def _saved_under(self, terms: Terms) -> dict[str, float]:
        adds = self.stages.adviser().advise(self._advice.forecast, self.budget, terms).adds
        return {LEARNER: float(adds[adds >= LEAST_ADDED].sum())}


def enough(curves: Curves) -> int:
    """The fewest contacts with which the learner saves nine tenths of the most on its curve."""
    saved = curves.saved[LEARNER]
    return int(curves.x[np.argmax(saved >= ENOUGH * saved.max())])


def _counts_up_to(most: int) -> np.ndarray:
    return np.unique(np.linspace(0, most, LONGEST_CURVE + 1).round().astype(int))


def _nodes(contacts: Iterable[Contact]) -> Nodes:
    return np.array([each.node for each in contacts], np.int32)
