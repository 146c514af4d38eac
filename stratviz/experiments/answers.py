"""Putting attacks to a trained experiment, and what its user should be told. Every front end asks here."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from stratviz.errors import Note, Remedy
from stratviz.experiments.methods import LEARNER
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Nodes
from stratviz.graphs.pairs import check_pair
from stratviz.learning.advice.adviser import Advice
from stratviz.learning.advice.situation import Situation
from stratviz.learning.phi import Need
from stratviz.learning.stratlearner import too_late
from stratviz.resources import limits, parallel
from stratviz.subgraphs.terms import BUDGET, Seconds, Terms, changed_terms, parse_head_start


class Question(NamedTuple):
    attacks: Sequence[Nodes]
    budgets: Sequence[int]
    terms: Terms
    notes: list[str]


def warnings(stages: Stages) -> list[str]:
    """Reasons not to rely on what was learned."""
    training = stages.strategy().training
    said = [training.outcome] if training.stop == "zero" else []
    if stages.own_log is None:
        return said
    if stages.reads_stories:
        return said + stages.trust().warnings
    unread = f"φ {stages.settings.phi} does not read stories, so the log teaches it nothing."
    return [*said, Note(unread, Remedy("fit φ to the stories", {"phi": "cascades"}))]


def training_notes(stages: Stages) -> list[str]:
    """The warnings, and whatever else about the strategy might surprise."""
    said = [*warnings(stages), stages.strategy().lateness()]
    if stages.settings.phi_rule.needs is Need.MODEL:
        said.append("The cheat φ is handed the hidden model, which no real learner has.")
    return list(filter(None, said))


def ask(
    stages: Stages, attacks: Sequence[Nodes], budget: object = None, head_start: object = None,
    candidates: Iterable[object] | None = None, sizes: Sequence[int] | None = None,
) -> Question:  # fmt: skip
    """Check a question. Whatever is left out is as in the settings. Stories under way give their whole `sizes`."""
    if sizes is None:
        for attack in attacks:
            check_pair(stages.people, attack, attack[:0])
    if budget is None:
        budgets = [min(stages.settings.budget or size, limits.MAX_SET_SIZE) for size in sizes or map(len, attacks)]
    else:
        budgets = [BUDGET.clean("budget", budget)] * len(attacks)
    terms = changed_terms(stages.people, stages.terms, stages.dated, head_start, candidates)
    notes = [terms.shortages(attacks, budgets)]
    if stages.dated and head_start and terms.head_start and not isinstance(parse_head_start(head_start), Seconds):
        notes.append(f"The head start counts as {terms.head_start:g} seconds. For another unit, write 90m, 2h or 1d.")
    return Question(attacks, budgets, terms, notes)


def answer(stages: Stages, question: Question, method: str = LEARNER) -> tuple[Sequence[Nodes], list[str]]:
    """The protectors for each attack, and the notes on them."""
    attacks, budgets, terms, notes = question
    if method != LEARNER:
        return stages.choose(method, attacks, budgets, terms), notes
    strategy = stages.strategy()
    if not stages.advises or stages.has_pairs:  # weights that pairs have trained are for the ties alone
        chosen = strategy.choose(attacks, budgets, terms)
        return chosen, [*notes, strategy.lateness(terms), strategy.futility(attacks, chosen, terms)]
    adviser = stages.adviser()

    def advise(place: int) -> Advice:
        forecast = adviser.forecast(Situation.starting(attacks[place]), strategy.subgraphs)
        return adviser.advise(forecast, budgets[place], terms)

    found = list(parallel.each(advise, range(len(attacks)), "Choosing protectors"))
    futile = sum(not each.adds.any() for each in found if len(each.adds) and terms.head_start)
    return [each.protectors for each in found], [*notes, too_late(futile, len(attacks))]
