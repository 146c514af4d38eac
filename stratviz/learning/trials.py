"""Comparing edge chances without the hidden model: whose predictions name more of the shown protectors."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stratviz.graphs.graph import Floats, Graph
from stratviz.graphs.pairs import Pairs
from stratviz.learning.phi import Distribution
from stratviz.options import stream, stream_key
from stratviz.resources import memory, progress
from stratviz.subgraphs.batch import Sampler
from stratviz.subgraphs.cover import best_protectors
from stratviz.subgraphs.terms import Terms

LABEL = "Trying φ on the pairs"
SUBGRAPHS = 256
WORDS = 8_000  # of saver sets, per attack and subgraph
QUICK_PAIRS, QUICK_SUBGRAPHS = 48, 128
CLEAR_GAIN = 0.02  # in agreement; less than this is mostly chance
HIGHEST = 0.9  # a chance of 1 could never be unlearned


@dataclass(frozen=True)
class Judge:
    """Held-out pairs, and the terms under which they were made."""

    pairs: Pairs
    seed: int
    terms: Terms

    def agreement(self, phi: Distribution) -> float:
        """The share of the shown protectors that equally weighted subgraphs from φ name too."""
        memory.check(phi.sampler.bytes_for(SUBGRAPHS), LABEL, "Choose a fixed φ, such as degree, and a low K.")
        subgraphs, pairs = phi.sampler.draw(stream_key(self.seed, "trial"), SUBGRAPHS), self.pairs
        weights, terms = np.ones(SUBGRAPHS), phi.clock.read(self.terms)
        return pairs.agreement(
            best_protectors(subgraphs, weights, pairs.attackers, pairs.budgets, terms, LABEL, WORDS * SUBGRAPHS)
        )


def agreement(chances: Floats, pairs: Pairs, count: int, seed: int, terms: Terms) -> float:
    """The share of the shown protectors that `count` equally weighted subgraphs name too."""
    sampler = Sampler(pairs.graph, chances, stratified=True)
    memory.check(sampler.bytes_for(count), LABEL, "Choose a fixed φ, such as degree, and a low K.")
    subgraphs = sampler.draw(stream_key(seed, "trial"), count)
    weights, budget = np.ones(count), WORDS * count
    return pairs.agreement(best_protectors(subgraphs, weights, pairs.attackers, pairs.budgets, terms, LABEL, budget))


def agreements(candidates: Sequence[Floats], pairs: Pairs, seed: int, terms: Terms) -> list[float]:
    """A quick `agreement` for each candidate."""
    scores = []
    for number, chances in enumerate(candidates):
        with progress.step(LABEL, number / len(candidates), (number + 1) / len(candidates)):
            scores.append(agreement(chances, pairs, QUICK_SUBGRAPHS, seed, terms))
    return scores


def plausible_densities(graph: Graph) -> list[float]:
    """The densities worth trying: the three highest that keep a subgraph under 2.5 edges a node."""
    most = 2.5 * graph.n_nodes / max(1, graph.n_edges)
    return [p for p in (0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.25) if p <= most][-3:]


def clear_winner(candidates: Sequence[Floats], pairs: Pairs, seed: int, terms: Terms) -> int:
    """The number of the candidate that agrees most. The first stands unless it is clearly beaten."""
    first, *others = agreements(candidates, pairs, seed, terms)
    return int(np.argmax([first + CLEAR_GAIN, *others]))


def best_simple_chances(pairs: Pairs, seed: int, terms: Terms) -> Floats:
    """The geometric mean of the best few rules that need only the graph, scaled if that agrees better still."""
    graph = pairs.graph
    few = pairs.take(stream(seed, "start of φ").permutation(len(pairs))[:QUICK_PAIRS])
    share = 1.0 / graph.in_degree[graph.targets]
    rules = [np.minimum(cap, share) for cap in (HIGHEST, 0.3, 0.1)]
    rules += [np.full(graph.n_edges, p) for p in plausible_densities(graph)]
    with progress.step(LABEL, 0.0, 0.5):
        scores = np.array(agreements(rules, few, seed, terms))
    best = np.exp(np.log(rules)[scores >= scores.max() - CLEAR_GAIN].mean(axis=0))
    for factor, begin in ((1.5, 0.5), (1.2, 0.75)):
        levels = [best, best / factor, np.minimum(HIGHEST, best * factor)]
        with progress.step(LABEL, begin, begin + 0.25):
            best = levels[clear_winner(levels, few, seed, terms)]
    return best
