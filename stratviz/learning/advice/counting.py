"""The rules that anyone could apply to a log with a spreadsheet. Advice is worth something only if it beats them."""

import numpy as np

from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Floats, Nodes
from stratviz.learning.advice.history import PAST

RULES = {
    "Busiest": "Those who have shared most",
    "Busiest of late": "Those who shared most in the latest fifth of the stories",
    "Usual followers": "Those who have most often shared after these people",
}
REGULARS = 100  # the busiest, who count as everyone's followers


class Counting:
    def __init__(self, stories: Cascades) -> None:
        """`stories` are in order."""
        self.stories = stories
        people = stories.graph.n_nodes
        self.story = np.repeat(np.arange(len(stories), dtype=np.int32), np.diff(stories.start))
        self.joined = np.arange(stories.n_shares) > stories.start[self.story]  # every share but a story's first
        self.own = np.argsort(stories.nodes, kind="stable")
        self.own_start = np.r_[0, np.cumsum(np.bincount(stories.nodes, minlength=people))]
        self.busiest = np.bincount(stories.nodes, self.joined, people)
        self.of_late = np.bincount(stories.nodes, self.joined & (self.story >= int(PAST * len(stories))), people)
        regulars = np.argsort(-self.busiest, kind="stable")[:REGULARS]
        self.regular = np.zeros(people)
        self.regular[regulars] = self.busiest[regulars] / len(stories) / 2

    def scores(self, sharers: Nodes) -> dict[str, Floats]:
        """Everyone's score under each of the RULES."""
        columns: list[np.ndarray] = [self.busiest, self.of_late, self._followers(sharers)]
        return dict(zip(RULES, columns, strict=True))

    def _followers(self, sharers: Nodes) -> Floats:
        stories = self.stories
        scores = self.regular.copy()
        for sharer in sharers:
            shares = self.own[self.own_start[sharer] : self.own_start[sharer + 1]]
            sizes = stories.start[self.story[shares] + 1] - shares - 1
            after = np.arange(sizes.sum()) + np.repeat(shares + 1 - (np.cumsum(sizes) - sizes), sizes)
            scores += np.bincount(stories.nodes[after], minlength=len(scores)) / (len(shares) + 2)
        return scores
