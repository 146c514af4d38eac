"""The definitions, spelled out with networkx and sets, and small random cases to try them on."""

import math
from typing import NamedTuple

import networkx as nx
import numpy as np

from stratviz.graphs.graph import Graph
from stratviz.subgraphs.batch import Sampler, Subgraphs
from stratviz.subgraphs.terms import Terms

DELAYS = (
    None,  # ties everywhere
    lambda edges, luck: np.ceil(3 * luck),  # many ties, over paths of different lengths
    lambda edges, luck: 0.1 + luck,
    lambda edges, luck: np.ceil(10 ** (12 * luck)),  # as wide as the reference delays
)


def nodes(*numbers):
    return np.array(numbers, np.int32)


def graph_of(n, edges, **values):
    sources, targets = np.array(edges, int).reshape(-1, 2).T
    return Graph.build([str(node) for node in range(n)], sources, targets, **values)


def random_graph(rng, n, edges):
    """With a self-loop, and the last node isolated."""
    return graph_of(n, [(0, 0), *rng.integers(n - 1, size=(edges, 2))])


class Case(NamedTuple):
    rng: np.random.Generator
    subgraphs: Subgraphs
    terms: Terms
    distances: list  # [subgraph][from][to]

    @property
    def graph(self):
        return self.subgraphs.graph

    def attack(self):
        return self.others([], self.rng.integers(1, 4))

    def others(self, attackers, count=None):
        """Random nodes that do not attack; by default, none to three."""
        free = np.setdiff1d(np.arange(self.graph.n_nodes), attackers)
        return self.rng.permutation(free)[: self.rng.integers(4) if count is None else count].astype(np.int32)

    def distance(self, k, sources, v):
        return min((self.distances[k][u].get(v, math.inf) for u in sources), default=math.inf)

    def reached(self, k, attackers):
        return {v for u in attackers for v in self.distances[k][u]}

    def wins(self, ours, theirs):
        return ours < theirs or (self.terms.dead_heat_saves and ours == theirs)

    def saved(self, k, attackers, protectors):
        times = {
            v: (self.terms.head_start + self.distance(k, protectors, v), self.distance(k, attackers, v))
            for v in self.reached(k, attackers)
        }
        return {v for v, (ours, theirs) in times.items() if self.wins(ours, theirs)}

    def features(self, attackers, protectors):
        return np.array([len(self.saved(k, attackers, protectors)) for k in range(len(self.subgraphs))])


def case_of(rng, subgraphs, terms):
    graph, distances = subgraphs.graph, []
    for k in range(len(subgraphs)):
        world, edges = nx.empty_graph(graph.n_nodes, nx.DiGraph), subgraphs.edges_of(k)
        ends = graph.sources[edges].tolist(), graph.targets[edges].tolist()
        world.add_weighted_edges_from(zip(*ends, subgraphs.delays_of(k).tolist(), strict=True))
        distances.append(dict(nx.all_pairs_dijkstra_path_length(world)))
    return Case(rng, subgraphs, terms, distances)


def random_case(seed, largest=14, late=True):
    """Any eight seeds in a row meet every kind of delay under both rules for dead heats.

    Of every 24, eight have a head start and eight more have unwilling nodes too.
    """
    rng = np.random.default_rng(seed)
    n = int(rng.integers(5, largest))
    graph = random_graph(rng, n, rng.integers(n, 5 * n))
    sampler = Sampler(graph, np.full(graph.n_edges, rng.choice([0.15, 0.5, 0.9])), DELAYS[seed // 2 % 4])
    subgraphs, terms = sampler.draw(seed, int(rng.integers(1, 7))), Terms(bool(seed % 2))
    if late and seed // 8 % 3:
        terms = terms.but(
            head_start=rng.choice([0.25, 1, 2]), willing=rng.random(n) < 0.5 if seed // 8 % 3 == 2 else None
        )
    return case_of(rng, subgraphs, terms)


def greedy(graph, worth, attackers, budget, willing=None):
    """Add the node that makes `worth` highest, again and again; of equals, the one with the most followers."""
    free = sorted(set(range(graph.n_nodes)) - set(attackers), key=lambda v: (-np.sum(graph.sources == v), v))
    free, chosen = [v for v in free if willing is None or willing[v]], []
    for _ in range(min(budget, len(free))):
        chosen.append(max((v for v in free if v not in chosen), key=lambda v: worth([*chosen, v])))
    return chosen


def ball(graph, centres, hops):
    network = nx.empty_graph(graph.n_nodes, nx.DiGraph)
    network.add_edges_from(zip(graph.sources.tolist(), graph.targets.tolist(), strict=True))
    return {v for u in centres for v in nx.single_source_shortest_path_length(network, int(u), hops)}
