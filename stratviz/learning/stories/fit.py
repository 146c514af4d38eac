"""Fitting each edge's chance and delay to a log, by expectation and maximisation."""

from dataclasses import dataclass

import numpy as np

from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Floats, Graph, Nodes
from stratviz.learning.stories.em import ExpectationMaximisation
from stratviz.learning.stories.shrinkage import HIGHEST
from stratviz.subgraphs.batch import Sampler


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


def under_way(graph: Graph, chances: Floats, delays: FittedDelays, sharers: Nodes, waited: Floats) -> Sampler:
    """What is still to come of a story that `sharers` shared, each `waited` ago. They attack, and the clock starts now.

    An edge from a sharer that has been silent for w is still live with the chance p (1 − F(w)) / (1 − p F(w)).
    """
    order = np.argsort(sharers)
    sharers, waited = sharers[order], np.maximum(waited[order], 0.0)
    degrees = graph.out_degree[sharers]
    first = graph.out_start[sharers] - (np.cumsum(degrees) - degrees)
    pending = (np.repeat(first, degrees) + np.arange(degrees.sum())).astype(np.int32)
    waited = np.repeat(waited, degrees)
    survival = delays.survival(pending, waited)

    has_shared = np.zeros(graph.n_nodes, np.bool_)
    has_shared[sharers] = True
    chances = np.where(has_shared[graph.targets], 0.0, chances)
    chances[pending] *= survival / np.maximum(1 - chances[pending] * (1 - survival), 1e-300)
    return Sampler(graph, chances, RemainingDelays(delays, pending, waited, survival))


@dataclass(frozen=True, eq=False)
class Fit:
    graph: Graph
    chances: Floats
    delays: FittedDelays
    tried: Floats  # how often each edge was put to the test
    later_shares: int  # that came after their story's start
    explained: float  # of those, the number blamed on a neighbour
    unseen: float  # the share of all shares that the log seems to miss; the chances allow for it
    rounds: int = 0  # of expectation and maximisation
    converged: bool = True  # False if the rounds ran out first

    def sampler(self, stratified: bool = False) -> Sampler:
        return Sampler(self.graph, self.chances, self.delays, stratified=stratified)

    def under_way(self, sharers: Nodes, waited: Floats) -> Sampler:
        return under_way(self.graph, self.chances, self.delays, sharers, waited)


def fit_stories(stories: Cascades) -> Fit:
    """Find the chance p and the log-normal delay (density f, distribution F) of each edge that best explain a log.

    When v shares, each neighbour who shared a gap d earlier may be the cause, with the hazard

        p · f(d) / (1 − p · F(d)),

    and so may the world outside the graph. Each round splits the blame for every share by those hazards, and then
    sets p to an edge's blame over its tries, and its delays to the blamed gaps. An edge that lost the race, or that
    the end of the log cut short, counts as failed only as far as it had time to succeed.

    Parameters
    ----------
    stories : the log, on the graph to be fitted.

    Examples
    --------
    Ann is followed by Bo in 30 of 40 stories, two hours later:

    >>> import networkx, stratviz
    >>> rows = [(s, "ann", 100 * s) for s in range(40)] + [(s, "bo", 100 * s + 2) for s in range(10, 40)]
    >>> fit = fit_stories(stratviz.load_cascades(rows, networkx.DiGraph([("ann", "bo")])))
    >>> fit.chances.round(1), fit.delays.median.round(1)
    (array([0.7]), array([2.]))

    References
    ----------
    Saito, Kimura, Ohara and Motoda, "Learning continuous-time information diffusion model for social behavioral data
    analysis", ACML 2009, for EM with delays. The outside hazard, the priors and the unseen shares are ours.
    """
    em = ExpectationMaximisation(stories)
    em.run()
    chances = em.edges["chance"].copy()
    unseen = em.outside.unseen(chances, em.from_outside)
    return Fit(
        graph=stories.graph.bare,
        chances=np.minimum(chances / (1 - unseen), HIGHEST),
        delays=FittedDelays(np.exp(em.edges["log_mean"]), em.edges["log_deviation"].copy(), em.step()),
        tried=em.sums["successes"] + em.sums["failures"],
        later_shares=em.later_shares,
        explained=float((1 - em.from_outside[~em.outside.starters]).sum()),
        unseen=unseen,
        rounds=em.rounds,
        converged=em.converged,
    )
