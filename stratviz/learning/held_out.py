"""Comparing φs without the hidden model: whose answers name more of the protectors in pairs that were held out."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from stratviz.graphs.pairs import Pairs, held_out
from stratviz.learning.phi import Distribution
from stratviz.options import stream, stream_key
from stratviz.resources import memory
from stratviz.subgraphs.cover import best_protectors
from stratviz.subgraphs.terms import Terms

Hits = NDArray[np.int64]  # for each held-out pair, how many of its protectors a φ names too

LABEL = "Trying φ on the pairs"
SHARE = 0.2
MOST_PAIRS = 96
FEWEST_PAIRS = 4  # of which some can be held out
SUBGRAPHS = 256
WORDS = 8_000  # of saver sets, per attack and subgraph
CLEAR_LEAD = 1.645  # standard errors: a one-sided test at 5%


@dataclass(frozen=True)
class Fold:
    """Pairs to learn from, others to test the outcome on, and the terms under which all were made."""

    kept: Pairs
    held: Pairs
    seed: int
    terms: Terms

    def hits(self, phi: Distribution) -> Hits:
        """Of the answers that equally weighted subgraphs from φ give."""
        memory.check(phi.sampler.bytes_for(SUBGRAPHS), LABEL, "Choose a fixed φ, such as degree, and a low K.")
        subgraphs = phi.sampler.draw(stream_key(self.seed, "trial"), SUBGRAPHS)
        terms = phi.clock.read(self.terms)
        answers = best_protectors(
            subgraphs, np.ones(SUBGRAPHS), self.held.attackers, self.held.budgets, terms, LABEL, WORDS * SUBGRAPHS
        )
        both = zip(self.held.protectors, answers, strict=True)
        return np.array([len(np.intersect1d(shown, named)) for shown, named in both], np.int64)


def folds(pairs: Pairs, seed: int, terms: Terms) -> Iterator[Fold]:
    """Each holds out other pairs. Of too few pairs there is one fold, which holds out none."""
    if len(pairs) < FEWEST_PAIRS:
        yield Fold(pairs, pairs.take([]), seed, terms)
        return
    size = min(held_out(len(pairs), SHARE), MOST_PAIRS)
    order = stream(seed, "trust in φ").permutation(len(pairs))
    for low in range(0, len(pairs), size):
        held = np.sort(order[low : low + size])
        yield Fold(pairs.take(np.setdiff1d(order, held)), pairs.take(held), seed, terms)


def clearly_better(hits: Hits, rival: Hits) -> bool:
    """A paired test. If the two were equally good, each pair's difference would as likely have had the other sign.

    The sum of the differences would then be near zero, with the root of their sum of squares as its standard error.
    """
    differences = hits - rival
    return bool(differences.sum() > CLEAR_LEAD * np.sqrt(differences @ differences))
