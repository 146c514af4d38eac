"""Comparing edge chances without the hidden model: whose predictions name more of the shown protectors."""

from dataclasses import dataclass

import numpy as np

from stratviz.graphs.graph import Graph
from stratviz.graphs.pairs import Pairs
from stratviz.learning.phi import Distribution
from stratviz.options import stream_key
from stratviz.resources import memory
from stratviz.subgraphs.cover import best_protectors
from stratviz.subgraphs.terms import Terms

LABEL = "Trying φ on the pairs"
SUBGRAPHS = 256
WORDS = 8_000  # of saver sets, per attack and subgraph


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


def plausible_densities(graph: Graph) -> list[float]:
    """The densities worth trying: the three highest that keep a subgraph under 2.5 edges a node."""
    most = 2.5 * graph.n_nodes / max(1, graph.n_edges)
    return [p for p in (0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.25) if p <= most][-3:]
