"""How far the ties and the habits are each to be trusted, as held-out stories decide it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stratviz.graphs.graph import Floats
from stratviz.learning.intervals import interval

SHAPES = 2.0 ** np.arange(-3, 4, 0.5)
RATIOS = 2.0 ** np.arange(-7, 7.1, 0.25)  # of the trust in ties to that in habits
LEAST_ELSEWHERE = 0.01  # so that a budget which the ties cannot use goes to those at risk


class Outcome(NamedTuple):
    """What was foreseen at a moment of a held-out story, before any blending, and what came."""

    story: int
    chances: Floats  # a row for each likely person: by the ties, and by habit
    shared: NDArray[np.bool_]  # whether each did
    unlikely: Floats  # the shares that were expected of everyone else: by the ties, and by habit
    further: int  # sharers in all


class Blend(NamedTuple):
    """A person's risk is `ties` times that by the ties, plus `habits` times that by their habits."""

    ties: float
    habits: float
    others: float  # in place of `habits`, for the people who were not among the likely
    passed_on: float  # the part of all further shares that this puts down to the ties
    explained: float  # the part that came along an edge, with hindsight
    shape: float = 1.0  # of the negative binomial that the number of further sharers follows around its forecast
    ties_gain: float = 0.0  # the least that the ties add to the log-likelihood of a story, with 95% confidence

    @classmethod
    def as_fitted(cls, explained: float) -> "Blend":
        """With nothing held out the ties stand as they are, and habits account for what they do not explain."""
        return cls(1.0, 1 - explained, 1 - explained, explained, explained)

    def refitted(self, outcomes: Sequence[Outcome]) -> "Blend":
        """The blend that best tells who among the likely people shares, scaled to foresee as many shares as came."""
        telling = [each for each in outcomes if each.shared.any()]
        if not telling:
            return self
        gains = np.array([_gains(each) for each in telling])
        weights = np.sqrt([each.shared.sum() for each in telling])  # as in ranking by habits
        doubt = np.log(RATIOS * (self.habits + 0.01) / self.ties) ** 2 / 20
        best = int(np.argmax(weights @ gains - doubt))
        by_story = np.bincount(np.unique([each.story for each in telling], return_inverse=True)[1], gains[:, best])
        ties_gain = max(0.0, interval(by_story.astype(np.float64)).low) if len(by_story) > 1 else 0.0

        further = np.array([each.further for each in outcomes])
        likely = np.array([each.chances.sum(axis=0) for each in outcomes])
        unlikely = np.array([each.unlikely for each in outcomes])
        by_ties = RATIOS[best] * (likely[:, 0] + unlikely[:, 0])
        in_likely = sum(each.shared.sum() for each in telling) / (likely.sum(axis=0) @ [RATIOS[best], 1] + 1e-9)
        habits = min(in_likely, further.sum() / (by_ties.sum() + likely[:, 1].sum() + 1e-9))
        expected = habits * (by_ties + likely[:, 1])
        others = (max(0.0, further.sum() - expected.sum()) + self.others) / (unlikely[:, 1].sum() + 1)
        expected += others * unlikely[:, 1]
        passed_on = habits * by_ties.sum() / expected.sum()
        shape = _likeliest_shape(further, expected)
        return Blend(*map(float, (RATIOS[best] * habits, habits, others, passed_on, self.explained, shape, ties_gain)))

    @property
    def elsewhere(self) -> float:
        """The part of what habits foresee that really comes from elsewhere.

        Where the ties work, habits also foresee shares that do come along a tie. Those are stopped upstream.
        """
        if not self.ties_gain or self.explained <= self.passed_on:
            return 1.0
        return max(LEAST_ELSEWHERE, (1 - self.explained) / (1 - self.passed_on))


def _gains(outcome: Outcome) -> Floats:
    """For each of the RATIOS, how much likelier than by habits alone those who shared were: the factor's mean log."""
    by_ties, by_habit = outcome.chances.T
    blended = by_ties[:, None] * RATIOS + by_habit[:, None] + 1e-12
    odds = blended / blended.sum(axis=0) * ((by_habit + 1e-12).sum() / (by_habit + 1e-12))[:, None]
    return np.log(odds[outcome.shared]).mean(axis=0).round(9)  # or rounding alone could pass for a clear gain


def _likeliest_shape(counts: np.ndarray, means: Floats) -> float:
    from scipy.special import gammaln

    shapes = SHAPES[:, None]
    evidence = gammaln(counts + shapes) - gammaln(shapes) + shapes * np.log(shapes)
    evidence -= (counts + shapes) * np.log(means + 0.01 + shapes)
    return float(SHAPES[np.argmax(evidence.sum(axis=1) - np.log(SHAPES) ** 2)])
