"""How far the ties and the habits are each to be trusted, as held-out stories decide it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stratviz.graphs.graph import Floats
from stratviz.learning.intervals import interval

SHAPES = 2.0 ** np.arange(-3, 4, 0.5)
ROUNDS = 100  # of a fit of two numbers, which settles long before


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
    shape: float = 1.0  # of the negative binomial that the number of further sharers follows around its forecast
    ties_gain: float = 0.0  # the least that the ties add to the log-likelihood of a story, with 95% confidence

    @classmethod
    def as_fitted(cls, explained: float) -> "Blend":
        """With nothing held out the ties stand as they are, and habits account for what they do not explain."""
        return cls(1.0, 1 - explained, 1 - explained, explained)

    def refitted(self, outcomes: Sequence[Outcome]) -> "Blend":
        """The likeliest blend among the likely people, where the choice is made. This one counts as a single share."""
        if not outcomes:
            return self
        hits = np.vstack([each.chances[each.shared] for each in outcomes]) + 1e-12
        likely = np.array([each.chances.sum(axis=0) for each in outcomes])
        trust = start = np.array([self.ties, self.habits])
        for _ in range(ROUNDS):  # of expectation and maximisation
            parts = hits * (trust + 1e-9)
            trust = ((parts / parts.sum(axis=1, keepdims=True)).sum(axis=0) + start) / (likely.sum(axis=0) + 1)

        further = np.array([each.further for each in outcomes])
        unlikely = np.array([each.unlikely for each in outcomes])
        by_ties = trust[0] * (likely[:, 0] + unlikely[:, 0])
        explained = by_ties + trust[1] * likely[:, 1]
        others = (max(0.0, further.sum() - explained.sum()) + self.others) / (unlikely[:, 1].sum() + 1)
        expected = explained + others * unlikely[:, 1]
        passed_on = (by_ties.sum() + self.passed_on) / (expected.sum() + 1)
        shape = _likeliest_shape(further, expected)
        return Blend(*map(float, (*trust, others, passed_on, shape, _ties_gain(outcomes, trust))))


def _ties_gain(outcomes: Sequence[Outcome], trust: Floats) -> float:
    """In telling who among the likely shares. The moments of one story count together, as they are not independent."""
    gains: dict[int, float] = {}
    for story, chances, shared, *_ in outcomes:
        blended, by_habit = chances @ trust + 1e-12, chances[:, 1] + 1e-12
        if shared.any():
            odds = (blended / blended.sum()) / (by_habit / by_habit.sum())
            gains[story] = gains.get(story, 0.0) + np.log(odds[shared]).mean()
    return max(0.0, interval(np.array(list(gains.values()))).low) if len(gains) > 1 else 0.0


def _likeliest_shape(counts: np.ndarray, means: Floats) -> float:
    from scipy.special import gammaln

    shapes = SHAPES[:, None]
    evidence = gammaln(counts + shapes) - gammaln(shapes) + shapes * np.log(shapes)
    evidence -= (counts + shapes) * np.log(means + 0.01 + shapes)
    return float(SHAPES[np.argmax(evidence.sum(axis=1) - np.log(SHAPES) ** 2)])
