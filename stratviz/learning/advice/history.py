"""A log cut in time, so that what is learned from its past can be tried on its later stories."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from stratviz.graphs.cascades import STRANGER, Cascades
from stratviz.graphs.graph import Graph, Nodes
from stratviz.learning.stories.fit import Fit, fit_stories
from stratviz.learning.stories.network import infer_network

PAST = 0.8  # of the stories
MOST_CHECKED = 1_000_000  # shares; checks on a larger log use its latest stories


def on_own_clocks(stories: Cascades) -> bool:
    """Whether times count from each story's own start, as in a simulated log. Then half or more begin together."""
    return bool(np.median(stories.began) == stories.began.min())


def in_order(stories: Cascades) -> Cascades:
    """By their start; or, on their own clocks, as the log lists them."""
    return stories.take(
        np.argsort(stories.numbers) if on_own_clocks(stories) else np.lexsort((stories.numbers, stories.began))
    )


def cut_at(stories: Cascades, share: float) -> tuple[Cascades, Cascades]:
    """Of stories in order: all that was known when that share of them had begun, and the later stories."""
    first = int(share * len(stories))
    if on_own_clocks(stories):
        past = stories.take(np.arange(first))
        past = replace(past, end=float(past.times.max(initial=stories.began.min())))
    else:
        cut = float(stories.began[first])
        first = int(np.searchsorted(stories.began, cut))
        past = replace(stories.keeping(stories.times < cut), end=cut)
    return past, stories.take(np.arange(first, len(stories)))


def fit_ties(stories: Cascades) -> Fit:
    """The chances and delays of the graph's edges; for a log alone, of a network that is inferred from it."""
    if not stories.alone:
        return fit_stories(stories)
    fit = infer_network(stories)
    return replace(fit, graph=replace(fit.graph, inferred=True, read_from=stories.log.read_from))


@dataclass(frozen=True, eq=False)
class Split:
    """The past has a graph of its own, without the people who first turn up after the cut."""

    past: "History"
    later: Cascades  # on the whole log's graph
    known: Nodes  # the past's people, by their numbers in the whole log
    numbers: Nodes  # and the other way round; STRANGER for the rest

    def later_stories(self) -> Iterator[tuple[Nodes, np.ndarray]]:
        """The sharers of each, by their numbers in the past, and their times."""
        for story in range(len(self.later)):
            shares = self.later.shares_of(story)
            yield self.numbers[self.later.nodes[shares]], self.later.times[shares]

    def later_on(self, graph: Graph) -> Cascades:
        """The later stories among the past's people, on any graph of theirs."""
        return self.later.renumbered(graph, self.numbers)


class History:
    """Stories in order. The adviser and the replay both need the fit of their past, and share it here."""

    def __init__(self, stories: Cascades) -> None:
        self.stories = in_order(stories.keeping(np.ones(stories.n_shares, np.bool_)))
        self._fit: Fit | None = None

    @property
    def fit(self) -> Fit:
        """Not a `cached_property`, whose one lock would make every visitor wait for this one."""
        self._fit = self._fit or fit_ties(self.stories)
        return self._fit

    def explained(self, fit: Fit) -> float:
        """The part of the shares after a story's start that came along an edge of this fit of the stories.

        A network explains the stories that it was made from too well, so for a log alone only held-out ones count.
        """
        if not self.stories.alone:
            return fit.explained / max(1, fit.later_shares)
        split = self.recent.split
        if not split or not (later := split.later_on(split.past.fit.graph)).n_shares:
            return 0.0
        after_start = split.later.times > np.repeat(split.later.began, np.diff(split.later.start))
        return fit_stories(later).explained / max(1, int(after_start.sum()))

    @cached_property
    def recent(self) -> "History":
        """As much of it as a check needs."""
        stories = self.stories
        if stories.n_shares <= MOST_CHECKED:
            return self
        first = int(np.searchsorted(stories.start, stories.n_shares - MOST_CHECKED))
        return History(stories.take(np.arange(min(first, len(stories) - 1), len(stories))))

    @cached_property
    def split(self) -> Split | None:
        """None if there is no past to learn from."""
        past, later = cut_at(self.stories, PAST)
        if not past.n_shares:
            return None
        graph = past.graph
        edges = slice(0 if past.alone else graph.n_edges)  # an edge from a log's origins may come from after the cut
        sources, targets = graph.sources[edges], graph.targets[edges]
        known = np.unique(np.r_[past.nodes, sources, targets])
        numbers = np.full(graph.n_nodes, STRANGER, np.int32)
        numbers[known] = np.arange(len(known))
        smaller = Graph(tuple(graph.named(known.tolist())), numbers[sources], numbers[targets], graph.directed)
        return Split(History(past.renumbered(smaller, numbers)), later, known, numbers)
