"""What the past says about who may share a story next, apart from any ties: the signs that `outlook` weighs."""

from typing import NamedTuple

import numpy as np

from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Floats, Nodes
from stratviz.kernels import company
from stratviz.learning.advice.counting import Counting
from stratviz.learning.advice.history import on_own_clocks
from stratviz.learning.advice.situation import Situation

LIKELY = 100  # people who are weighed for each story
MOST_SHARERS = 20  # of a story, the latest, whose company is counted
LATELY = 0.25  # of all shares, after which a share's weight has fallen to 1 / e
JUST_NOW = 0.05
NEVER = 0.003  # is added to a count before its logarithm is taken

PERSON_SIGNS = (
    "usual followers", "two steps away", *company.COUNTS,
    "activity", "activity just now", "stories", "size of their stories", "joining late",
)  # fmt: skip
STORY_SIGNS = ("sharers", "age", "silence", "like stories", "size of like stories", "stories of the sharers")


class Signs(NamedTuple):
    people: Nodes  # the likeliest to share, and never a sharer
    of_people: Floats  # a row of PERSON_SIGNS for each
    of_story: Floats  # STORY_SIGNS


class Habits:
    def __init__(self, stories: Cascades) -> None:
        """`stories` are in order."""
        self.counting = counting = Counting(stories)
        nodes = stories.nodes
        people = stories.graph.n_nodes
        moments = counting.story if on_own_clocks(stories) else stories.times
        ages = 1 - np.searchsorted(np.sort(moments), moments, "right") / stories.n_shares
        lately = np.exp(-ages / LATELY)
        just_now = np.exp(-ages / JUST_NOW)
        self._past = company.Past(
            stories.start.copy(), nodes.copy(), stories.times.copy(), counting.story, counting.own_start, counting.own,
            lately, just_now,
        )  # fmt: skip
        sizes = np.diff(stories.start)[counting.story]
        self._parts = (0.2 + lately) / np.sqrt(sizes)
        self._stories = np.diff(counting.own_start)
        self._activity = np.bincount(nodes, counting.joined * just_now, people) / (just_now[~counting.joined].sum() + 1)
        self._active = np.argsort(-self._activity, kind="stable")[:LIKELY].astype(np.int32)
        place = np.arange(stories.n_shares) - stories.start[counting.story]
        self._traits = np.column_stack(
            [
                np.log(counting.busiest / (len(stories) + 1) + NEVER / 3),
                np.log(self._activity + NEVER / 3),
                np.log1p(self._stories),
                np.bincount(nodes, np.log(sizes), people) / np.maximum(self._stories, 1),
                np.bincount(nodes, place > 2, people) / (self._stories + 1),
            ]
        )

    def signs(self, situation: Situation, instant: float) -> Signs:
        """`instant` is a time so short that it is as good as none."""
        sharers = situation.sharers[-MOST_SHARERS:].copy()
        n_stories = len(self._past.start) - 1
        room = 1 + min(len(self._stories), len(sharers) * company.MOST_STORIES * 2 * company.WINDOW)
        row_of = np.zeros(len(self._stories), np.int32)
        met = np.empty(room, np.int32)
        counts = np.zeros((room, len(company.COUNTS)), np.float32)
        rows, alike, size = company.count_company(
            self._past, sharers, situation.waited[-MOST_SHARERS:].copy(), row_of, met, counts, np.zeros((n_stories, 2))
        )

        people = np.r_[met[1:rows], self._active[row_of[self._active] == 0]]
        people = people[~np.isin(people, situation.sharers) & (self._stories[people] > 0)]
        if len(people) > LIKELY:
            promise = counts[:rows, [company.ALIKE, company.JUST_NOW, company.SMALL, company.PLACE]].sum(axis=1)
            people = people[np.argpartition(-promise[row_of[people]] - self._activity[people] / 2, LIKELY)[:LIKELY]]
        counts = counts[row_of[people]].astype(np.float64)

        closeness = counts[:, company.SMALL] + 0.3 * counts[:, company.ALIKE]
        two_steps = np.empty(len(people))
        company.second_step(self._past, self._parts, people, closeness, np.zeros(n_stories), two_steps)
        two_steps /= closeness.sum() + 1e-9
        followers = counts[:, company.AFTER] + self.counting.regular[people] / max(1, len(sharers))
        of_people = np.column_stack(
            [np.log(np.column_stack([followers, two_steps, counts]) + NEVER), self._traits[people]]
        )
        of_story = [
            np.log(situation.size),
            np.log1p(situation.age / instant),
            np.log1p(situation.silence / instant),
            np.log(alike),
            size,
            np.log1p(self._stories[sharers]).sum() / max(1, len(sharers)),
        ]
        return Signs(people, of_people, np.array(of_story))
