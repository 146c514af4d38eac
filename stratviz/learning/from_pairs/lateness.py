"""A head start, counted in steps: pairs show no clock, only how far from the attackers the protectors stand."""

from functools import cache
from typing import NamedTuple

import numpy as np

from stratviz.graphs.graph import Floats, Graph
from stratviz.learning.stories.delays import FittedDelays

HOPS = 3
SPREAD = 0.6  # of the logarithm of an uneven step


class Lateness(NamedTuple):
    steps: float
    uneven: bool  # whether a step takes a log-normal time with median 1, or exactly 1

    def delays(self, graph: Graph) -> FittedDelays | None:
        """Those to draw subgraphs with. On time, unit delays do as well as any."""
        if self.uneven and self.steps:
            return FittedDelays(np.ones(graph.n_edges), np.full(graph.n_edges, SPREAD))
        return None


ON_TIME = Lateness(0.0, True)
CHOICES = (
    ON_TIME,
    *(Lateness(s, True) for s in (0.5, 0.75, 1.0, 1.5, 2.0, 3.0)),
    *(Lateness(s, False) for s in (1, 2)),
)


@cache
def chances_in_time(lateness: Lateness) -> tuple[Floats, Floats]:
    """For a node that the rumour reaches in 1, 2 or 3 hops: the chance that the correction comes first if the node
    protects, and if someone whom it follows does.
    """
    steps = np.random.default_rng(0).lognormal(0, SPREAD * lateness.uneven, (HOPS + 1, 4000))
    arrivals = np.cumsum(steps[1:], axis=0) - lateness.steps
    return (arrivals > 0).mean(axis=1), (arrivals > steps[0]).mean(axis=1)
