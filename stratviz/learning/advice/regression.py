"""Two small regressions: who among the likely shares, and how many do."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stratviz.graphs.graph import Floats

FIRMNESS = 5.0  # of the prior on each weight, in examples


def softmax(scores: Floats) -> Floats:
    shares = np.exp(scores - scores.max(initial=-np.inf))
    return shares / shares.sum()


def fit_choice(signs: Sequence[Floats], chosen: Sequence[NDArray[np.bool_]], prior: Floats) -> Floats:
    """The weights w under which softmax(signs · w) best foresees who is chosen in each example.

    An example counts as the square root of its number of choices, so that no large story decides alone.
    """
    if not signs:
        return prior
    sizes = np.array([len(each) for each in chosen])
    start = np.cumsum(sizes) - sizes
    table = np.vstack([each - each.mean(axis=0) for each in signs])
    counts = np.sqrt([each.sum() for each in chosen])
    seen = (np.concatenate(chosen) / np.repeat(counts, sizes)) @ table

    def loss(weights: Floats) -> tuple[Any, Floats]:
        scores = table @ weights
        highest = np.maximum.reduceat(scores, start)
        odds = np.exp(scores - np.repeat(highest, sizes))
        totals = np.add.reduceat(odds, start)
        expected = (odds * np.repeat(counts / totals, sizes)) @ table
        return counts @ (highest + np.log(totals)) - seen @ weights, expected - seen

    return _minimise(loss, prior, np.full(len(prior), FIRMNESS), table)


def fit_count(signs: Floats, counts: Floats, exposures: Floats) -> Floats:
    """The intercept and weights of a log-linear mean, for geometric counts of which only the `exposures` were seen."""
    middle = signs.mean(axis=0)
    table = np.column_stack([np.ones(len(signs)), signs - middle])
    offsets = np.log(exposures)

    def loss(weights: Floats) -> tuple[Any, Floats]:
        log_means = table @ weights + offsets
        log_totals = np.logaddexp(0, log_means)
        return (counts + 1) @ log_totals - counts @ log_means, (
            (counts + 1) * np.exp(log_means - log_totals) - counts
        ) @ table

    prior = np.r_[np.log((counts.sum() + 0.1) / exposures.sum()), np.zeros(len(middle))]
    weights = _minimise(loss, prior, np.r_[0.1, np.full(len(middle), FIRMNESS)], table)
    return np.r_[weights[0] - weights[1:] @ middle, weights[1:]]


def _minimise(loss: Callable[[Floats], tuple[Any, Floats]], prior: Floats, firmness: Floats, table: Floats) -> Floats:
    """With a normal prior. The signs overlap heavily, so the search runs along axes on which they do not."""
    from scipy.optimize import minimize

    axes = np.linalg.inv(np.linalg.cholesky(table.T @ table / 100 + np.diag(firmness))).T

    def penalised(steps: Floats) -> tuple[Any, Floats]:
        moved = axes @ steps
        value, slope = loss(prior + moved)
        return value + firmness @ moved**2 / 2, (slope + firmness * moved) @ axes

    return prior + axes @ minimize(penalised, np.zeros(len(prior)), jac=True, method="L-BFGS-B", tol=1e-6).x
