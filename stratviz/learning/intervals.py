"""A mean and how sure it is."""

from typing import NamedTuple

import numpy as np

from stratviz.graphs.graph import Floats


class Interval(NamedTuple):
    """A mean, and its 95% interval."""

    mean: float
    low: float
    high: float


def interval(values: Floats) -> Interval:
    """Student's t interval for the mean. One value gives no width."""
    from scipy.special import stdtrit

    mean = float(values.mean())
    count = len(values)
    half = float(stdtrit(count - 1, 0.975) * values.std(ddof=1) / np.sqrt(count)) if count > 1 else 0.0
    return Interval(mean, mean - half, mean + half)
