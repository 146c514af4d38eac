"""For one attack: how many protectors it needs, what waiting costs, and whom to contact first. Our addition."""

from typing import NamedTuple

import numpy as np

from stratviz.experiments.evaluation import interval
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.methods import LEARNER, ORACLE
from stratviz.graphs.graph import Floats, Nodes
from stratviz.subgraphs.outcomes import Contest, arrivals, tally

LONGEST_CURVE, ENOUGH = 40, 0.9
UNCHANGED = "The same protectors as if on time"


class Curves(NamedTuple):
    x: Floats
    saved: dict[str, Floats]  # mean numbers of nodes, by method


class Contact(NamedTuple):
    """What one protector adds to those contacted before, in nodes saved."""

    node: int
    adds: float
    low: float  # of that mean's 95% interval
    high: float
    matters: float  # the share of worlds in which it adds anything


class Plan(NamedTuple):
    contacts: list[Contact]
    at_risk: float  # those whom the rumour would reach, apart from the attackers
    saved: float
    usual: tuple[int, int]  # the number saved in eight worlds of ten lies in this range
    worlds: int


def by_budget(live_attack: LiveAttack, budget: int) -> Curves:
    """From no protector to well past `budget`. Greedy answers are nested, so each method is asked once."""
    most, worlds = max(budget, min(LONGEST_CURVE, max(10, 3 * budget))), live_attack.worlds
    answers = live_attack.answers([LEARNER, "HD", ORACLE], most)
    counts = np.unique(np.linspace(0, len(answers[LEARNER]), LONGEST_CURVE + 1).round().astype(int))
    contest = Contest([live_attack.attackers], [[nodes[:count]] for nodes in answers.values() for count in counts])
    saved = contest.saved(worlds, live_attack.terms).reshape(len(answers), -1) / len(worlds)
    return Curves(counts.astype(np.float64), dict(zip(answers, saved, strict=True)))


def enough(curves: Curves) -> int:
    """The fewest protectors with which the learner saves nine tenths of the most on its curve."""
    saved = curves.saved[LEARNER]
    return int(curves.x[np.argmax(saved >= ENOUGH * saved.max())])


def by_head_start(live_attack: LiveAttack, budget: int) -> Curves:
    """Protectors chosen anew for each head start, with no new training; and those for none, kept unchanged."""
    stages, attack, worlds = live_attack.stages, live_attack.attackers, live_attack.worlds

    def make() -> Curves:
        delays, rows = _head_starts(live_attack), []
        prompt = stages.choose(LEARNER, [attack], [budget], stages.terms.but(head_start=0.0))
        for delay in delays:
            terms = stages.terms.but(head_start=float(delay))
            answers = [stages.choose(name, [attack], [budget], terms) for name in (LEARNER, ORACLE)]
            rows.append(Contest([attack], [*answers, prompt]).saved(worlds, terms)[0] / len(worlds))
        return Curves(delays, dict(zip((LEARNER, ORACLE, UNCHANGED), np.transpose(rows), strict=True)))

    return stages.keep(("waiting", attack.tobytes(), budget, *map(stages.answer_key, (LEARNER, ORACLE))), make)


def _head_starts(live_attack: LiveAttack) -> Floats:
    """The times by which the rumour has reached nobody, an eighth, a quarter… of those it will; and the current one."""
    attack, worlds, terms = live_attack.attackers, live_attack.worlds, live_attack.terms
    times = [arrivals(worlds, k, attack, attack[:0], terms)[0].time for k in range(min(len(worlds), 100))]
    later = np.concatenate([each[np.isfinite(each) & (each > 0)] for each in times])
    marks = np.quantile(later, np.arange(1, 8) / 8) if len(later) else np.ones(1)
    return np.unique([0.0, terms.head_start, *(float(f"{mark:.2g}") for mark in (marks[0] / 2, *marks))])


def plan(live_attack: LiveAttack, protectors: Nodes) -> Plan:
    """The protectors in the order given, which for a greedy method is the order of contact."""
    worlds, attack = live_attack.worlds, live_attack.attackers
    before, contacts = tally(worlds, attack, protectors[:0], live_attack.terms), []
    at_risk = before.reached.sum() / len(worlds) - len(attack)
    for place, node in enumerate(protectors.tolist()):
        after = tally(worlds, attack, protectors[: place + 1], live_attack.terms)
        gains = (after.saved_in - before.saved_in).astype(np.float64)
        mean, low, high = interval(gains)
        contacts.append(Contact(node, mean, max(0.0, low), high, float((gains > 0).mean())))
        before = after
    low, high = np.quantile(before.saved_in, [0.1, 0.9], method="nearest")
    return Plan(contacts, float(at_risk), float(before.saved_in.mean()), (int(low), int(high)), len(worlds))
