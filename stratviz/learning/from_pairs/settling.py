"""Moving each chance from its likeliest value towards its mean, given the pairs in which its source attacks.

The climb leaves an edge just high enough to explain its protectors, though it may well be far higher. Here each edge
tries a grid of offsets from its prior's middle. How common each offset is, is fitted to all edges, so a network of
strong and weak ties gets a prior with two peaks.
"""

import numpy as np

from stratviz.graphs.graph import Floats, Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.learning.from_pairs.climb import EDGE_DEVIATION, HIGHEST, LABEL, Climb, logistic
from stratviz.learning.from_pairs.likelihood import Field
from stratviz.resources import parallel

OFFSETS = np.arange(-4, 5.1, 0.6)  # in logits
BELL = np.exp(-0.5 * (OFFSETS / 1.8) ** 2)  # how common each is thought to be before the fit
BELL_EDGES = 20  # that guess counts as much as this many edges
ROUNDS = 20
SHARE_OF_THE_WAY = 0.65
MOST_PAIRS = 2000


def settled(climb: Climb, pairs: Pairs) -> Floats:
    """The climb's chances, settled. A late correction seldom saves an attacker's own followers, so then they stay."""
    chances = climb.chances()
    if climb.lateness.steps:
        return chances
    middle = climb.prior_logits()
    offsets = OFFSETS * climb.deviation / EDGE_DEVIATION

    def grid(edges: Nodes) -> Floats:
        return logistic(middle[edges, None] + offsets)

    def tried(block: slice) -> tuple[Nodes, Floats]:
        field = Field(pairs.take(range(block.start, block.stop)), chances, climb.terms.willing)
        return field.first_hops(climb.mistakes, grid)

    blocks = parallel.blocks(min(len(pairs), MOST_PAIRS), climb.block)
    edges, rows = map(np.concatenate, zip(*parallel.each(tried, blocks, LABEL), strict=True))
    seen, places = np.unique(edges, return_inverse=True)
    log_likelihoods = np.array([np.bincount(places, column, len(seen)) for column in rows.T]).T
    likelihoods = np.exp(log_likelihoods - log_likelihoods.max(axis=1, keepdims=True))

    prior = _fitted_prior(likelihoods)
    means = np.zeros(len(middle))
    for share, offset in zip(prior, offsets, strict=True):
        means += share * logistic(middle + offset)
    means[seen] = (likelihoods * grid(seen)) @ prior / (likelihoods @ prior)
    mixed = chances ** (1 - SHARE_OF_THE_WAY) * means**SHARE_OF_THE_WAY
    return np.minimum(HIGHEST, mixed * chances.mean() / mixed.mean())  # the level was fitted already


def _fitted_prior(likelihoods: Floats) -> Floats:
    """Each offset's share of the edges, by expectation and maximisation. `likelihoods` has a row for each edge."""
    prior = BELL
    for _ in range(ROUNDS):
        prior = prior * ((1 / (likelihoods @ prior)) @ likelihoods) + BELL_EDGES * BELL / BELL.sum()
    return prior / prior.sum()
