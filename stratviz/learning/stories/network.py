"""Inferring who passes news to whom, from a log with no graph."""

import numpy as np

from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Floats, Graph
from stratviz.kernels.ties import EdgePrior, contact_gains, weigh_pairs
from stratviz.learning.stories.candidates import SMALL_LOG, candidates
from stratviz.learning.stories.delays import FittedDelays
from stratviz.learning.stories.em import ExpectationMaximisation
from stratviz.learning.stories.fit import Fit, later_shares
from stratviz.learning.stories.shrinkage import HIGHEST, gamma_strength

LEVELS = np.array([0.005, 0.02, 0.06, 0.15, 0.35, 0.65, 0.9])  # the chances that the prior allows an edge
LEVELS_TRUSTED = 5  # as much as so many successes; an edge with more leaves the levels for its own rate
FEWEST_SUCCESSES = 0.05  # expected, of an edge that is kept
LEAST_CHANCE = 1e-12


def infer_network(stories: Cascades) -> Fit:
    """Fit edges between the nodes of `stories.graph`, whose own edges are not read.

    The likeliest pairs of people are candidates, and are fitted as `fit_stories` fits a graph's edges, but under a
    prior by which nearly every pair is no edge at all. A pair's chance therefore includes the doubt that it is one.

    Parameters
    ----------
    stories : the log, on a graph that has its people as nodes.

    Examples
    --------
    Each of five people has one follower, who shares their stories two hours later:

    >>> import networkx, stratviz
    >>> rows = [(s, name + str(s % 5), 100 * s + wait) for s in range(50) for name, wait in (("a", 0), ("b", 2))]
    >>> people = networkx.empty_graph(sorted({user for _, user, _ in rows}))
    >>> infer_network(stratviz.load_cascades(rows, people)).graph.edges()
    [('a0', 'b0'), ('a1', 'b1'), ('a2', 'b2'), ('a3', 'b3'), ('a4', 'b4')]

    References
    ----------
    Gomez-Rodriguez, Balduzzi and Schölkopf, "Uncovering the temporal dynamics of diffusion networks", ICML 2011, for
    the likelihood. The prior and the candidates are ours.
    """
    em = EdgeSelection(stories.on(candidates(stories)), most_open=max(stories.n_shares, SMALL_LOG))
    em.run()
    kept = em.sums["successes"] >= FEWEST_SUCCESSES
    edges, sums = em.edges[kept], em.sums[kept]
    tried = sums["successes"] + sums["failures"]
    on_levels = np.maximum(edges["chance"], sums["successes"] / (tried + 1 / LEVELS[0]))
    chances = (sums["successes"] + LEVELS_TRUSTED) / (tried + LEVELS_TRUSTED / on_levels)
    contacts = em.tries.contacts
    explaining = np.repeat(kept, np.diff(contacts.start)) & ~em.outside.starters[contacts.child]
    return Fit(
        graph=Graph(em.graph.names, em.graph.sources[kept], em.graph.targets[kept]),
        chances=np.minimum(chances, HIGHEST),
        delays=FittedDelays(np.exp(edges["log_mean"]), edges["log_deviation"].copy(), em.step()),
        tried=tried,
        later_shares=later_shares(stories),
        explained=float(em.responsibility[explaining].sum()),
        unseen=0.0,  # an inferred edge already leaps over whoever the log missed
        rounds=em.rounds,
        converged=em.converged,
    )


class EdgeSelection(ExpectationMaximisation):
    """The same fit, where each edge is only a candidate.

    The prior odds that a pair is an edge with a given level of chance are a factor for the level, times one for the
    source and one for the target. Each is fitted to all pairs, with those that are no candidates as never having fired.
    """

    def start_chances(self) -> None:
        n = self.graph.n_nodes
        self.level_odds = 1 / (n * LEVELS * len(LEVELS))  # a share causes one more, on average
        self.source_odds = np.ones(n)
        self.target_odds = np.ones(n)
        shares = np.bincount(self.outside.stories.nodes, minlength=n)
        self.would_fire = 1 - (1 - LEVELS) ** shares[:, None]  # at least once, by source and level
        self.at_gap["chance"] = 1 / n

    def fit_chances(self) -> None:
        """A contact counts with the chance that its pair's other tries suggest, or any coincidence would prove itself.

        That is belief propagation. Rival causes would take turns to claim a share, so each moves only half way.
        """
        graph, contacts = self.graph, self.tries.contacts
        gains, without = np.empty((2, len(self.at_gap)), np.float32)
        deviations = np.repeat(self.edges["log_deviation"].astype(np.float32), np.diff(contacts.start))
        contact_gains(self.gaps, deviations, self.at_gap, self.whole_hazard, gains)

        prior = EdgePrior(LEVELS, self.level_odds, self.source_odds[graph.sources] * self.target_odds[graph.targets])
        chances, fired = np.empty((2, graph.n_edges))
        fired_at_level = np.zeros(len(LEVELS))
        weigh_pairs(contacts, gains, self.tries.failures, prior, chances, without, fired, fired_at_level)
        self.edges["chance"] = chances
        self.at_gap["chance"] = np.maximum((self.at_gap["chance"] + without) / 2, LEAST_CHANCE)
        self._refit_prior(fired, fired_at_level)

    def _refit_prior(self, fired: Floats, fired_at_level: Floats) -> None:
        """Make each factor foresee as many edges that fired as there are."""
        graph = self.graph
        self.level_odds = (fired_at_level + 0.01) / (self.source_odds @ self.would_fire * self.target_odds.sum())
        firing = self.would_fire @ self.level_odds
        self.source_odds = _shrunk(np.bincount(graph.sources, fired, graph.n_nodes), firing * self.target_odds.sum())
        due = np.full(graph.n_nodes, self.source_odds @ firing)
        self.target_odds = _shrunk(np.bincount(graph.targets, fired, graph.n_nodes), due)


def _shrunk(seen: np.ndarray, due: Floats) -> Floats:
    strength = gamma_strength(seen, due)
    return (seen + strength) / (due + strength)
