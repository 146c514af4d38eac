"""Learn from a log's past, advise on its later stories, and count the real shares that the advice would have averted.

No fitted model judges. What a replay cannot show is that a contacted person would have listened.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Floats, Nodes
from stratviz.learning.advice.adviser import FEW_SUBGRAPHS, Adviser
from stratviz.learning.advice.history import History, Split
from stratviz.learning.advice.situation import Situation
from stratviz.learning.baselines import RULES_OF_THUMB
from stratviz.learning.evidence import Evidence
from stratviz.learning.method import best_nodes
from stratviz.options import Declaration
from stratviz.resources import limits, parallel, progress
from stratviz.subgraphs.terms import Terms

LABEL = "Replaying the later stories"
LEARNER = "StratLearner"
HABITS = "Habits alone"  # the same advice with no ties, which shows what they add
SEEN = 3
BUDGET = 10
MOST_STORIES = 2500  # of more, so many are replayed, spread evenly
MOST_SAMPLED = 300  # where the log is so large that only its latest part is checked
SEEN_SHARES = Declaration(SEEN, "Shares that are shown", "", 1, limits.MAX_SET_SIZE)
CONTACTS = Declaration(BUDGET, "People to contact", "", 1, limits.MAX_SET_SIZE)
NOBODY = -1


class Replayed(NamedTuple):
    """One later story."""

    story: int  # its place in `Replay.later`
    picks: Mapping[str, Nodes]  # by method
    hits: Mapping[str, int]  # the picks who went on to share
    averted: Mapping[str, int]  # those, and the shares that came from an averted one
    foreseen: float  # further sharers
    range: tuple[int, int]
    true: int


@dataclass(frozen=True, eq=False)
class Replay:
    seen: int
    budget: int
    learned_from: int  # stories
    later: Cascades  # all the stories after the cut
    stories: list[Replayed]  # those with more than `seen` shares

    @property
    def has_ties(self) -> bool:
        """Whether a graph or origins say where shares came from. An inferred network does not judge."""
        return self.later.network != "inferred"

    def counts(self, measure: str) -> dict[str, Floats]:
        """By method, the "hits" or the shares "averted" in each story."""
        rows = [getattr(each, measure) for each in self.stories]
        return {name: np.array([row[name] for row in rows], np.float64) for name in (rows[0] if rows else ())}


def replay(history: History, seed: int = 0, seen: int = SEEN, budget: int = BUDGET, most: int = MOST_STORIES) -> Replay:
    split = history.split
    if split is None:
        return Replay(seen, budget, 0, history.stories, [])
    wanted = np.flatnonzero(np.diff(split.later.start) > seen)
    if len(wanted) > most:
        wanted = wanted[np.linspace(0, len(wanted) - 1, most).astype(int)]
    stories = []
    if len(wanted):
        with progress.step("Learning from the earlier stories", 0.0, 0.5):
            contest = _Contest(split, seed, seen, budget)
        with progress.step(LABEL, 0.5, 1.0):
            stories = list(parallel.each(contest.play, wanted.tolist(), LABEL))
    return Replay(seen, budget, len(split.past.stories), split.later, stories)


class _Contest:
    """Every method, having learned from `split.past` alone."""

    def __init__(self, split: Split, seed: int, seen: int, budget: int) -> None:
        self._split = split
        self._seen = seen
        self._budget = budget
        self._adviser = Adviser.of(split.past, split.past.fit, seed)
        evidence = Evidence.of(split.past.fit.graph)
        rules = {} if split.later.network == "inferred" else RULES_OF_THUMB
        self._rules = {name: make(seed).learn(evidence) for name, make in rules.items()}

    def play(self, story: int) -> Replayed:
        split, budget = self._split, self._budget
        shares = split.later.shares_of(story)
        nodes = split.later.nodes[shares]
        situation = Situation.of(split.numbers[nodes[: self._seen]], split.later.times[shares][: self._seen])
        forecast = self._adviser.forecast(situation, FEW_SUBGRAPHS)
        picks = {LEARNER: self._adviser.advise(forecast, budget, Terms()).protectors}
        by_habit = np.bincount(forecast.by_habit.people, forecast.by_habit.shares, len(split.known))
        picks[HABITS] = best_nodes(by_habit, situation.sharers, budget)
        for name, scores in self._adviser.habits.counting.scores(situation.sharers).items():
            picks[name] = best_nodes(scores, situation.sharers, budget)
        for name, rule in self._rules.items():
            picks[name] = rule.choose([situation.sharers], [budget])[0]
        picks = {name: split.known[each] for name, each in picks.items()}

        hit = np.array([np.isin(nodes, each) for each in picks.values()])
        averted = with_descendants(hit, parents(split.later, story))
        return Replayed(
            story, picks, dict(zip(picks, hit.sum(axis=1).tolist(), strict=True)),
            dict(zip(picks, averted.sum(axis=1).tolist(), strict=True)), forecast.expected_more, forecast.range,
            len(nodes) - self._seen,
        )  # fmt: skip


def parents(stories: Cascades, story: int) -> NDArray[np.int64]:
    """For each share, the place in the story of the share that it came from, or NOBODY.

    That is its named origin, or else the last neighbour in a given graph who shared before it.
    """
    shares, graph = stories.shares_of(story), stories.graph
    nodes, times = stories.nodes[shares], stories.times[shares]
    places = np.full(graph.n_nodes + 2, NOBODY)  # the last two for an origin below 0
    places[nodes] = np.arange(len(nodes))
    found = np.full(len(nodes), NOBODY)
    for place, node in enumerate(() if stories.alone else nodes):
        told = places[graph.targets[graph.out_start[node] : graph.out_start[node + 1]]]
        found[told[(told != NOBODY) & (times[told] > times[place])]] = place
    if stories.origins is not None:
        named = places[stories.origins[shares]]
        found = np.where((named != NOBODY) & (times[named] <= times) & (named != np.arange(len(nodes))), named, found)
    return found


def with_descendants(marked: NDArray[np.bool_], parent: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Each row's marked shares, and all that came from one of them."""
    ancestor = np.where(parent == NOBODY, np.arange(len(parent)), parent)
    for _ in range(len(parent).bit_length()):  # each round looks twice as far up
        marked = marked | marked[:, ancestor]
        ancestor = ancestor[ancestor]
    return marked
