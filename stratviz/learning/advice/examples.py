"""Moments in past stories, each with the signs that could be seen then and the shares that followed."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Floats, Nodes
from stratviz.learning.advice.habits import Habits, Signs
from stratviz.learning.advice.history import cut_at
from stratviz.learning.advice.situation import Situation
from stratviz.resources import progress

LABEL = "Learning who shares next"
CUTS = (0.4, 0.6, 0.8)  # of the stories; the fifth after each cut is seen with the habits from before it
MOMENTS = {
    1: 100,
    2: 150,
    3: 250,
    5: 150,
    10: 60,
    30: 30,
    100: 10,
    1000: 5,
}  # so many shares in: at most so many stories
SILENT = 0.3  # of the moments lie a while after a share, and not at it


class Moment(NamedTuple):
    story: int
    situation: Situation
    rest: Nodes  # who went on to share
    delays: Floats  # and how long after this moment
    horizon: float  # the time that the log still had to run


class Example(NamedTuple):
    moment: Moment
    signs: Signs
    shared: NDArray[np.bool_]  # for each of the signs' people


def moments(
    stories: list[tuple[Nodes, Floats]], end: float, rng: np.random.Generator, part: float = 1
) -> Iterator[Moment]:
    """Some moments of the stories. None depends on what came after it, so forecasts made at them are fair."""
    sizes = np.array([len(times) for _, times in stories])
    lives = np.array([times[-1] - times[0] for _, times in stories])
    for count, most in MOMENTS.items():
        for story in rng.permutation(np.flatnonzero(sizes >= count))[: round(part * most)]:
            nodes, times = stories[story]
            now = times[count - 1]
            if rng.random() < SILENT:
                now += rng.choice(lives) * 10 ** rng.uniform(-2, 1)
            if now <= end:
                seen = int(np.searchsorted(times, now, "right"))
                situation = Situation.of(nodes[:seen], times[:seen], now)
                yield Moment(int(story), situation, nodes[seen:], times[seen:] - now, end - now)


def examples(stories: Cascades, instant: float, rng: np.random.Generator) -> list[Example]:
    """`stories` are in order. No example's signs know its own story."""
    found = []
    for number, share in enumerate(CUTS):
        past, later = cut_at(stories, share)
        if not past.n_shares:
            continue
        habits = Habits(past)
        parts = [later.shares_of(story) for story in range(min(len(later), len(stories) // 5 + 1))]
        for moment in moments([(later.nodes[part], later.times[part]) for part in parts], stories.end, rng):
            progress.report(LABEL, number / len(CUTS))
            signs = habits.signs(moment.situation, instant)
            found.append(Example(moment, signs, np.isin(signs.people, moment.rest)))
    return found
