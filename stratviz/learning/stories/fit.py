"""Fitting each edge's chance and delay to a log, by expectation and maximisation."""

from dataclasses import dataclass

import numpy as np

from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Floats, Graph, Nodes
from stratviz.kernels.blame import BROAD, share_blame
from stratviz.learning.stories.outside import Outside
from stratviz.learning.stories.shrinkage import HIGHEST, ChancePrior, DelayPrior
from stratviz.learning.stories.tries import Trials
from stratviz.resources import progress
from stratviz.subgraphs.batch import Sampler

LABEL = "Fitting the edges to the stories"
ROUNDS, PRIOR_EVERY = 24, 3


@dataclass(frozen=True, eq=False)
class FittedDelays:
    """Edge e's delay is log-normal. Where the log shows that news moves in whole steps, it is rounded to `step`."""

    median: Floats
    spread: Floats  # the standard deviation of the delay's logarithm
    step: float = 0.0

    def __call__(self, edges: Nodes, luck: Floats) -> Floats:
        from scipy.special import ndtri

        delays = self.median[edges] * np.exp(self.spread[edges] * ndtri(luck))
        return np.maximum(np.round(delays / self.step), 1) * self.step if self.step else delays


@dataclass(frozen=True, eq=False)
class Fit:
    graph: Graph
    chances: Floats
    delays: FittedDelays
    tried: Floats  # how often each edge was put to the test
    later_shares: int  # that came after their story's start
    explained: float  # of those, the number blamed on a neighbour
    unseen: float  # the share of all shares that the log seems to miss; the chances allow for it

    def sampler(self, stratified: bool = False) -> Sampler:
        return Sampler(self.graph, self.chances, self.delays, stratified=stratified)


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
    from scipy.special import ndtr

    graph, trials = stories.graph.bare, Trials.of(stories)
    world = Outside(stories, trials.resolution)
    later_shares = int((~world.starters).sum())
    tries, log_gap = trials.tries, trials.log_gap
    possible = log_gap[(trials.plausible > 0) & ~world.starters[tries.child]].astype(np.float64)
    middle, width = (possible.mean(), possible.std()) if len(possible) else (np.log(trials.resolution), 1.0)
    if not graph.n_edges:
        return Fit(graph, np.empty(0), FittedDelays(np.empty(0), np.empty(0)), np.empty(0), later_shares, 0.0, 0.0)

    wide = 2 * width + 1
    z = (log_gap - np.float32(middle)) / np.float32(wide)
    broad = BROAD * np.c_[np.exp(-z * z / 2) / np.float32(wide * np.sqrt(2 * np.pi)), ndtr(-z)]
    chance_prior, delay_prior = ChancePrior(graph), DelayPrior(middle, width)
    edges = np.tile([0.1, middle, max(width, 0.3)], (graph.n_edges, 1))
    outside, work = np.ones(stories.n_shares), np.empty((len(log_gap), 3), np.float32)
    outside[tries.child[trials.plausible > 0]] = 0.1
    outside[world.starters] = 1.0
    told = np.zeros(stories.n_shares, np.bool_) if stories.origins is None else stories.origins >= 0
    for number in range(ROUNDS):
        progress.report(LABEL, number / ROUNDS)
        elsewhere = np.where(told, 1e-300, world.hazard(outside))
        hazard, sums = elsewhere.copy(), np.zeros((graph.n_edges, 5))
        share_blame(tries, log_gap, trials.plausible, broad, edges, hazard, work, sums)
        outside, successes, failures = elsewhere / hazard, sums[:, 0], sums[:, 1] + trials.failures
        if number < 2 or not (ROUNDS - 1 - number) % PRIOR_EVERY:
            chance_prior.refit(successes, failures)
        edges[:, 0] = chance_prior.posterior(successes, failures)
        edges[:, 1], edges[:, 2] = delay_prior.refit(*sums[:, 2:].T)

    chances = edges[:, 0].copy()
    unseen = world.unseen(chances, outside)
    delays = FittedDelays(np.exp(edges[:, 1]), edges[:, 2].copy(), _step(trials, work[:, 0] / hazard[tries.child]))
    explained = float((1 - outside[~world.starters]).sum())
    chances = np.minimum(chances / (1 - unseen), HIGHEST)
    return Fit(graph, chances, delays, successes + failures, later_shares, explained, unseen)


def _step(trials: Trials, blame: Floats) -> float:
    """The log's resolution, if news itself moves in such steps. A clock that merely rounds makes some shares tie."""
    ticks = np.exp(trials.log_gap) / trials.resolution
    tied, one = (blame[np.abs(ticks - value) < 0.01].sum() for value in (1 / 3, 1))
    whole = blame[np.abs(ticks - np.round(ticks)) < 0.01 * ticks].sum() > 0.9 * blame.sum()
    return trials.resolution if whole and one > 0.1 * blame.sum() and tied < 0.1 * one else 0.0
