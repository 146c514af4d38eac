"""The race in one world, step by step, for several answers to one attack on one clock."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stratviz.graphs.cascades import UNKNOWN, Cascades
from stratviz.graphs.graph import Floats, Nodes
from stratviz.subgraphs.batch import Subgraphs
from stratviz.subgraphs.outcomes import arrivals
from stratviz.subgraphs.terms import Terms

# A corrected node is one that the rumour would not have reached. Only in a real story is anyone told ELSEWHERE.
MISINFORMED, CORRECTED, SAVED, ELSEWHERE = range(4)
MOST_STEPS = 60


class Lane(NamedTuple):
    """One answer's race: an entry for each node that hears anything."""

    nodes: NDArray[np.int64]
    fates: NDArray[np.int64]
    steps: NDArray[np.int64]
    parents: NDArray[np.int64]  # who told it; itself for an attacker or protector

    def counts(self, fate: int, n_steps: int) -> list[int]:
        """How many have met `fate` by each step."""
        return np.cumsum(np.bincount(self.steps[self.fates == fate], minlength=n_steps)).tolist()


class Race(NamedTuple):
    steps: int  # delays span orders of magnitude, so steps follow events, not the clock
    lanes: list[Lane]
    unopposed: int  # misinformed if nobody answered


def race(worlds: Subgraphs, k: int, attackers: Nodes, answers: Sequence[Nodes], terms: Terms) -> Race:
    heard, unopposed = [], 0
    for protectors in answers:
        rumour, correction = arrivals(worlds, k, attackers, protectors, terms)
        reached, corrected = np.isfinite(rumour.time), np.isfinite(correction.time)
        nodes = np.flatnonzero(reached | corrected)
        won = corrected[nodes]
        fates = np.where(won, np.where(reached[nodes], SAVED, CORRECTED), MISINFORMED)
        parents = np.where(won, correction.parent[nodes], rumour.parent[nodes]).astype(np.int64)
        heard.append((nodes, fates, np.where(won, correction.time[nodes], rumour.time[nodes]), parents))
        unopposed = int(reached.sum())
    times = _steps(np.concatenate([[0.0], *(when for _, _, when, _ in heard)]))
    lanes = [Lane(nodes, fates, np.searchsorted(times, when), parents) for nodes, fates, when, parents in heard]
    return Race(len(times), lanes, unopposed)


def story_race(stories: Cascades, number: int, chances: Floats) -> Race:
    """One past story as a race with no correction.

    Each share comes from its stated origin, or else from the earlier neighbour whose edge has the highest chance, or
    from elsewhere if it has none.
    """
    graph, part = stories.graph, stories.shares_of(number)
    order = np.argsort(stories.nodes[part])
    nodes, times = stories.nodes[part][order].astype(np.int64), stories.times[part][order]
    when, parent = np.full(graph.n_nodes, np.nan), np.arange(graph.n_nodes)
    when[nodes] = times
    edges = np.flatnonzero(when[graph.sources] < when[graph.targets])
    edges = edges[np.argsort(chances[edges], kind="stable")]
    parent[graph.targets[edges]] = graph.sources[edges]
    if stories.origins is not None:
        origins = stories.origins[part][order]
        stated = np.where(np.isin(origins, nodes), origins, nodes)
        parent[nodes] = np.where(origins == UNKNOWN, parent[nodes], stated)
    steps = _steps(times)
    fates = np.where(parent[nodes] == nodes, ELSEWHERE, MISINFORMED)
    return Race(len(steps), [Lane(nodes, fates, np.searchsorted(steps, times), parent[nodes])], len(nodes))


def _steps(times: Floats) -> Floats:
    times = np.unique(times)
    return times[np.linspace(0, len(times) - 1, min(len(times), MOST_STEPS)).round().astype(int)]
