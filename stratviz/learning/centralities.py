"""Rivals that a researcher would try first. They are our additions, and use the graph alone."""

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from stratviz.graphs.graph import Floats, Nodes
from stratviz.kernels.hops import add_betweenness
from stratviz.learning.method import Method, best_nodes
from stratviz.options import stream
from stratviz.resources import parallel
from stratviz.subgraphs.terms import Willing

DAMPING, TOLERANCE = 0.85, 1e-7
DISCOUNT_CHANCE = 0.01
MOST_EDGES_WALKED = 5e6  # for one attack's betweenness


class Centrality(Method):
    """Answers with the nodes that score highest against the attack; among equals, those with the most followers."""

    @abstractmethod
    def scores(self, attack: Nodes) -> Floats: ...

    def choose(self, attacks: Sequence[Nodes], budgets: Sequence[int], willing: Willing = None) -> list[Nodes]:
        def answer(number: int) -> Nodes:
            scores = self.scores(np.sort(attacks[number])).astype(np.float32)  # or rounding would decide between equals
            ranks = np.empty(self.graph.n_nodes)
            ranks[np.lexsort((-self.graph.out_degree, -scores))] = -np.arange(self.graph.n_nodes)
            return best_nodes(ranks, attacks[number], budgets[number], willing)

        return list(parallel.each(answer, range(len(attacks)), f"Asking {type(self).__name__}"))


class PageRank(Centrality):
    """Where a walker spends its time if it follows edges, and returns to a random attacker 15% of the time.

    The scores solve x = 0.85 · Pᵀx + r · (the attackers, evenly), where P is a step along a random outgoing edge and r
    is whatever makes x sum to 1, so a walker at a dead end returns too.

    Examples
    --------
    >>> import stratviz
    >>> stratviz.baseline("pagerank").fit("karate").predict(["16"], budget=3)
    ['5', '6', '0']

    References
    ----------
    Page, Brin, Motwani and Winograd, "The PageRank citation ranking", 1999.
    """

    @cached_property
    def _step(self) -> Any:
        from scipy.sparse import csr_array

        graph = self.graph
        chances = DAMPING / graph.out_degree[graph.sources]
        return csr_array((chances, (graph.targets, graph.sources)), shape=(graph.n_nodes,) * 2)

    def scores(self, attack: Nodes) -> Floats:
        scores, change = np.zeros(self.graph.n_nodes), 1.0
        scores[attack] = 1 / len(attack)
        while change > TOLERANCE:
            walked = self._step @ scores
            walked[attack] += (1 - walked.sum()) / len(attack)
            scores, change = walked, np.abs(walked - scores).sum()
        return scores


class Betweenness(Centrality):
    """The nodes that lie on most shortest paths from the attackers to everyone else.

    A node v scores Σ σ(s, t | v) / σ(s, t) over attackers s and nodes t, where σ counts shortest paths. Past five
    million edges walked for one attack, a random sample of the attackers stands for all.

    Examples
    --------
    >>> import stratviz
    >>> stratviz.baseline("betweenness").fit("karate").predict(["16"])
    ['0']

    References
    ----------
    Brandes, "A faster algorithm for betweenness centrality", Journal of Mathematical Sociology 25, 2001.
    """

    def scores(self, attack: Nodes) -> Floats:
        graph, scores = self.graph, np.zeros(self.graph.n_nodes)
        most = max(1, int(MOST_EDGES_WALKED / (graph.n_edges + 1)))
        sources = np.sort(stream(self.seed, "betweenness", *attack.tolist()).permutation(attack)[:most])
        add_betweenness(graph.out_start, graph.targets, sources, scores)
        return scores * len(attack) / len(sources)


class DegreeDiscount(Method):
    """The hubs, but each pick makes its followers worth less, since it may reach them already.

    A node with d followers, which follows t of the picks so far, is worth d − 2t − (d − t) · t · p, with p = 0.01.

    Examples
    --------
    >>> import stratviz
    >>> stratviz.baseline("degree-discount").fit("karate").predict(["16"], budget=3)
    ['33', '0', '32']

    References
    ----------
    Chen, Wang and Yang, "Efficient influence maximization in social networks", KDD 2009.
    """

    def choose(self, attacks: Sequence[Nodes], budgets: Sequence[int], willing: Willing = None) -> list[Nodes]:
        return [self._answer(attack, budget, willing) for attack, budget in zip(attacks, budgets, strict=True)]

    def _answer(self, attack: Nodes, budget: int, willing: Willing) -> Nodes:
        degree, covered = self.graph.out_degree, np.zeros(self.graph.n_nodes)
        worth = np.where(True if willing is None else willing, degree, -np.inf)
        worth[attack] = -np.inf
        picks = np.empty(min(budget, int(np.isfinite(worth).sum())), np.int32)
        for place in range(len(picks)):
            picks[place] = worth.argmax()
            worth[picks[place]] = -np.inf
            near = self.graph.followers(picks[place : place + 1])
            near = near[np.isfinite(worth[near])]
            covered[near] += 1
            d, t = degree[near], covered[near]
            worth[near] = d - 2 * t - (d - t) * t * DISCOUNT_CHANCE
        return picks
