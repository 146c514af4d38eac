"""Fitting each edge's chance and delay to a log, by expectation and maximisation."""

from dataclasses import dataclass

import numpy as np

from stratviz.graphs.cascades import STRANGER, Cascades
from stratviz.graphs.graph import Floats, Graph, Nodes
from stratviz.learning.stories.delays import FittedDelays, RemainingDelays
from stratviz.learning.stories.em import ExpectationMaximisation
from stratviz.learning.stories.shrinkage import HIGHEST
from stratviz.subgraphs.batch import Sampler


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
        """What is to come of a story that `sharers` shared, each `waited` ago. They attack, and the clock starts now.

        An edge from a sharer that has been silent for w is still live with the chance p (1 − F(w)) / (1 − p F(w)).
        """
        graph = self.graph
        has_shared = np.zeros(graph.n_nodes, np.bool_)
        has_shared[sharers] = True
        by_node = np.zeros(graph.n_nodes)
        by_node[sharers] = np.maximum(waited, 0)
        pending = np.flatnonzero(has_shared[graph.sources]).astype(np.int32)
        waits = by_node[graph.sources[pending]]
        survival = self.delays.survival(pending, waits)

        chances = np.where(has_shared[graph.targets], 0.0, self.chances)
        chances[pending] *= survival / np.maximum(1 - chances[pending] * (1 - survival), 1e-300)
        return Sampler(graph, chances, RemainingDelays(self.delays, pending, waits, survival))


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
    em = ExpectationMaximisation(_among_the_tied(stories))
    em.run()
    chances = em.edges["chance"].copy()
    unseen = em.outside.unseen(chances, em.from_outside)
    return Fit(
        graph=stories.graph.bare,
        chances=np.minimum(chances / (1 - unseen), HIGHEST),
        delays=FittedDelays(np.exp(em.edges["log_mean"]), em.edges["log_deviation"].copy(), em.step()),
        tried=em.sums["successes"] + em.sums["failures"],
        later_shares=later_shares(stories),
        explained=float((1 - em.from_outside[~em.outside.starters]).sum()),
        unseen=unseen,
        rounds=em.rounds,
        converged=em.converged,
    )


def later_shares(stories: Cascades) -> int:
    """How many came after their story's start."""
    return int((stories.times > np.repeat(stories.began, np.diff(stories.start))).sum())


def _among_the_tied(stories: Cascades) -> Cascades:
    """Without the people who have no edge. Their shares would pass for outside ones among the others, too."""
    graph = stories.graph
    tied = graph.in_degree + graph.out_degree > 0
    if tied.all() or not tied[stories.nodes].any():
        return stories
    numbers = np.where(tied, np.cumsum(tied) - 1, STRANGER).astype(np.int32)
    names = tuple(graph.named(np.flatnonzero(tied).tolist()))
    return stories.renumbered(Graph(names, numbers[graph.sources], numbers[graph.targets]), numbers)
