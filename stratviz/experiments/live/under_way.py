"""Answering stories that are still spreading, from a log of who has shared them so far."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from stratviz.errors import ASK, Note, Remedy, StratVizError, quoted
from stratviz.experiments import answers
from stratviz.experiments.stages import Stages
from stratviz.graphs.cascades import STRANGER, Cascades, Log
from stratviz.graphs.graph import Graph, Nodes
from stratviz.learning.advice.adviser import Advice
from stratviz.learning.advice.situation import Situation
from stratviz.resources import parallel

MOST_AT_RISK = 10
NO_FORECAST = "This strategy was not learned from stories, so it takes the sharers as attackers and foresees no size."


class Story(NamedTuple):
    name: str
    sharers: list[str]  # so far, earliest first
    situation: Situation


class Answered(NamedTuple):
    story: Story
    protectors: Nodes
    advice: Advice | None  # None if there were no stories to learn from

    def as_json(self, graph: Graph) -> dict[str, Any]:
        found = {"story": self.story.name, "attackers": self.story.sharers, "protectors": graph.named(self.protectors)}
        if self.advice is None:
            return found | {"expected_more": None, "range": None, "expected_saved": None, "at_risk": []}
        forecast = self.advice.forecast
        people, chances = forecast.at_risk(MOST_AT_RISK)
        return found | {
            "expected_more": forecast.expected_more,
            "range": list(forecast.range),
            "expected_saved": float(self.advice.adds.sum()),
            "at_risk": [{"user": graph.names[v], "chance": float(p)} for v, p in zip(people, chances, strict=True)],
        }


def stories_so_far(stages: Stages, log: Log, now: float | None = None) -> tuple[list[Story], list[str]]:
    """The log's stories as they stood at `now`, or else at each one's last share; and the notes on them."""
    whole = Cascades.of_everyone(None, log)
    stories = whole if now is None else whole.keeping(whole.times <= now)
    if not len(stories):
        raise StratVizError("Nobody had shared anything by that time.", Remedy("give a later one", {"now": ASK}))
    names = stories.graph.names
    numbers = np.array([stages.people.numbers.get(name, STRANGER) for name in names], np.int32)
    found = []
    for place, number in enumerate(stories.numbers.tolist()):
        shares = stories.shares_of(place)
        situation = Situation.of(numbers[stories.nodes[shares]], stories.times[shares], now)
        found.append(Story(log.story_names[number], stories.graph.named(stories.nodes[shares]), situation))

    notes = []
    if later := whole.n_shares - stories.n_shares:
        notes.append(f"Shares after that time ({later:,}) are left out.")
    if len(strangers := np.unique(stories.nodes[numbers[stories.nodes] == STRANGER])):
        notes.append(
            f"The model has never seen {len(strangers):,} of the sharers, such as {quoted(names[strangers[0]], 30)}. "
            "They count towards the size of their story, but nothing is known of who follows them."
        )
    if stages.dated and not log.dated:
        other = Remedy("choose their unit", {"time_unit": ASK}, "log", when="not")
        notes.append(Note("The past stories had dates, so these plain times count as seconds.", other))
    elif log.dated and not stages.dated and stages.reads_stories:
        notes.append("The past stories had plain numbers as times, so one of their units counts as a second here.")
    return found, notes


def answer(
    stages: Stages, stories: list[Story], budget: object = None, head_start: object = None,
    candidates: Iterable[object] | None = None,
) -> tuple[list[Answered], list[str]]:  # fmt: skip
    """The advice on each story, and the notes on it. The budget is by default as for an attack of all its sharers."""
    attacks = [story.situation.sharers for story in stories]
    question = answers.ask(stages, attacks, budget, head_start, candidates, [len(each.sharers) for each in stories])
    if not stages.reads_stories:
        chosen, notes = answers.answer(stages, question)
        return [Answered(*each, None) for each in zip(stories, chosen, strict=True)], [*notes, NO_FORECAST]
    adviser = stages.adviser()

    def advise(place: int) -> Answered:
        advice = adviser.advise(adviser.forecast(stories[place].situation), question.budgets[place], question.terms)
        return Answered(stories[place], advice.protectors, advice)

    return list(parallel.each(advise, range(len(stories)), "Choosing protectors")), question.notes
