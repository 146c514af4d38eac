"""The delays of fitted edges: whole, and what is left of them after a wait."""

from dataclasses import dataclass

import numpy as np

from stratviz.graphs.graph import Floats, Nodes


@dataclass(frozen=True, eq=False)
class FittedDelays:
    """Edge e's delay is log-normal. Where the log shows that news moves in whole steps, it is rounded to `step`."""

    median: Floats
    spread: Floats  # the standard deviation of the delay's logarithm
    step: float = 0.0

    def __call__(self, edges: Nodes, quantiles: Floats) -> Floats:
        from scipy.special import ndtri

        return self.at(edges, ndtri(quantiles))

    def at(self, edges: Nodes, scores: Floats) -> Floats:
        """The delays at these standard normal scores."""
        delays = self.median[edges] * np.exp(self.spread[edges] * scores)
        return np.maximum(np.round(delays / self.step), 1) * self.step if self.step else delays

    def survival(self, edges: Nodes, waited: Floats) -> Floats:
        """The probability that each edge's delay is longer than its wait."""
        from scipy.special import ndtr

        if self.step:
            steps = np.floor(waited / self.step + 1e-9)
            waited = np.where(steps > 0, (steps + 0.5) * self.step, 0.0)
        with np.errstate(divide="ignore"):
            return ndtr(np.log(self.median[edges] / waited) / self.spread[edges])


@dataclass(frozen=True, eq=False)
class RemainingDelays:
    """The edges in `pending` have been silent for a while. Their delays are drawn from beyond that wait, less it."""

    whole: FittedDelays
    pending: Nodes  # ascending
    waited: Floats
    survival: Floats  # of each one's wait

    def __call__(self, edges: Nodes, quantiles: Floats) -> Floats:
        from scipy.special import ndtri

        delays = self.whole(edges, quantiles)
        late = np.flatnonzero(np.isin(edges, self.pending))
        place = np.searchsorted(self.pending, edges[late])
        scores = -ndtri(self.survival[place] * (1 - quantiles[late]))
        delays[late] = self.whole.at(edges[late], scores) - self.waited[place]
        return delays
