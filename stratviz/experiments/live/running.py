"""The stories of a log that were still running when it ended."""

from typing import NamedTuple

import numpy as np

from stratviz.experiments.live.under_way import Story
from stratviz.experiments.stages import Stages
from stratviz.learning.advice.situation import Situation
from stratviz.resources import parallel

MOST_ASKED = 40  # stories are forecast
SUBGRAPHS = 20  # are enough to rank them
STILL_RUNNING = 0.5  # further sharers


class Running(NamedTuple):
    story: Story
    more: float  # further sharers, roughly


def still_running(stages: Stages) -> list[Running]:
    """Those with most to come first. If none has anything to come, just the one that is nearest to it."""
    stories, adviser = stages.own_log, stages.adviser()
    assert stories is not None

    def foresee(place: int) -> Running:
        shares = stories.shares_of(place)
        nodes = stories.nodes[shares]
        situation = Situation.of(nodes, stories.times[shares], stories.end)
        story = Story(stories.log.story_names[stories.numbers[place]], stories.graph.named(nodes), situation)
        return Running(story, adviser.forecast(situation, SUBGRAPHS).expected_more)

    def find() -> list[Running]:
        sizes = np.diff(stories.start)
        told = np.flatnonzero(sizes)
        silence = stories.end - stories.times[stories.start[told + 1] - 1]
        liveliest = told[np.argsort(silence / sizes[told], kind="stable")[:MOST_ASKED]]
        found = parallel.each(foresee, liveliest.tolist(), "Looking for stories that were still running")
        ranked = sorted(found, key=lambda each: -each.more)
        return [each for each in ranked if each.more >= STILL_RUNNING] or ranked[:1]

    return stages.keep(("still running", stages.adviser_key), find)
