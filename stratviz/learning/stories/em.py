"""Expectation and maximisation: who caused each share, given the edges; and the edges, given who caused each share."""

import numpy as np

from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Floats
from stratviz.kernels.blame import AT_GAP, BROAD, EDGE, SUMS, Gaps, add_hazards, add_sums
from stratviz.learning.stories.outside import Outside
from stratviz.learning.stories.shrinkage import ChancePrior, DelayPrior
from stratviz.learning.stories.tries import Tries
from stratviz.resources import progress

LABEL = "Fitting the edges to the stories"
TOLERANCE = 0.01  # of the shares that an edge may have caused, the part whose cause may still change in a round
MOST_ROUNDS = 25
PRIOR_EVERY = 3  # rounds; fitting the chances' prior costs more than the rest of a round
FIRST_CHANCE = 0.1
MOST_OPEN = 4_000_000  # tries that the end of the log leaves undecided


class ExpectationMaximisation:
    """The state of a fit. `edges` holds the parameters, and `sums` what the last E step expects of each edge."""

    def __init__(self, stories: Cascades, most_open: int = MOST_OPEN) -> None:
        self.graph = stories.graph.bare
        self.tries = tries = Tries.of(stories, most_open)
        self.outside = Outside(stories, tries.resolution)
        self.has_origin = np.zeros(stories.n_shares, np.bool_) if stories.origins is None else stories.origins >= 0
        self.rounds = 0
        self.converged = not self.graph.n_edges

        possible = tries.log_gap[(tries.plausible > 0) & ~self.outside.starters[tries.contacts.child]]
        mean = possible.mean(dtype=np.float64) if len(possible) else np.log(tries.resolution)
        deviation = possible.std(dtype=np.float64) if len(possible) else 1.0
        self.gaps = _gaps(tries, mean, 2 * deviation + 1)
        self.delay_prior = DelayPrior(mean, deviation)
        self.edges = np.full(self.graph.n_edges, np.array((FIRST_CHANCE, mean, max(deviation, 0.3)), EDGE))
        self.sums = np.zeros(self.graph.n_edges, SUMS)
        self.at_gap = np.empty(len(tries.log_gap), AT_GAP)
        self.whole_hazard = np.ones(len(tries.log_gap))  # of the share that each contact may have caused
        self.from_outside = np.ones(stories.n_shares)  # the outside's responsibility for each share
        self.from_outside[tries.contacts.child[tries.plausible > 0]] = 0.1
        self.from_outside[self.outside.starters] = 1.0
        self.contested = np.count_nonzero(self.from_outside < 1)  # shares that an edge may have caused

    def run(self) -> None:
        """Take turns until the causes stay put, or the rounds run out."""
        if self.converged:
            return
        self.start_chances()
        while not self.converged and self.rounds < MOST_ROUNDS:
            progress.report(LABEL, self.rounds / MOST_ROUNDS)
            before = self.sums["successes"]
            self.e_step()
            self.rounds += 1
            change = float(np.abs(self.sums["successes"] - before).sum() / max(1, self.contested))
            # The round after a new prior moves most, so that is the one to test.
            self.converged = self.rounds > PRIOR_EVERY and self.rounds % PRIOR_EVERY == 1 and change < TOLERANCE
            self.m_step()

    def e_step(self) -> None:
        """Split the responsibility for each share among its possible causes, by their hazards."""
        elsewhere = np.where(self.has_origin, 1e-300, self.outside.hazard(self.from_outside))
        hazard = elsewhere.copy()
        self.sums = np.zeros(self.graph.n_edges, SUMS)
        self.sums["failures"] = self.tries.failures
        add_hazards(self.tries.contacts, self.gaps, self.edges, self.at_gap, hazard)
        np.take(hazard, self.tries.contacts.child, out=self.whole_hazard, mode="wrap")
        add_sums(self.tries.contacts, self.gaps, self.edges, self.at_gap, self.whole_hazard, self.sums)
        self.from_outside = elsewhere / hazard

    def m_step(self) -> None:
        """Set each edge's chance and delay to their means, given the sums and the priors."""
        self.fit_chances()
        sums = self.sums
        delays = self.delay_prior.refit(sums["delays"], sums["log_sum"], sums["log_squares"])
        self.edges["log_mean"], self.edges["log_deviation"] = delays

    def start_chances(self) -> None:
        self.chance_prior = ChancePrior(self.graph)
        self.at_gap["chance"] = FIRST_CHANCE

    def fit_chances(self) -> None:
        successes, failures = self.sums["successes"], self.sums["failures"]
        if self.rounds < PRIOR_EVERY or self.rounds % PRIOR_EVERY == 0:
            self.chance_prior.refit(successes, failures)
        self.edges["chance"] = self.chance_prior.posterior(successes, failures)
        self.at_gap["chance"] = np.repeat(self.edges["chance"], np.diff(self.tries.contacts.start))

    @property
    def responsibility(self) -> Floats:
        """Of each contact, for its share."""
        return self.at_gap["hazard"] / self.whole_hazard

    def step(self) -> float:
        """The log's resolution if news itself moves in such steps, else 0. A clock that merely rounds makes ties."""
        responsibility = self.responsibility
        ticks = np.exp(self.tries.log_gap) / self.tries.resolution
        total = responsibility.sum()
        tied = responsibility[np.abs(ticks - 1 / 3) < 0.01].sum()
        one = responsibility[np.abs(ticks - 1) < 0.01].sum()
        whole = responsibility[np.abs(ticks - np.round(ticks)) < 0.01 * ticks].sum()
        return self.tries.resolution if whole > 0.9 * total and one > 0.1 * total and tied < 0.1 * one else 0.0


def _gaps(tries: Tries, mean: float, deviation: float) -> Gaps:
    """With the wide law of this mean and deviation."""
    from scipy.special import ndtr

    z = (tries.log_gap - np.float32(mean)) / np.float32(deviation)
    density = np.exp(-z * z / 2) / np.float32(deviation * np.sqrt(2 * np.pi))
    return Gaps(tries.log_gap, tries.plausible * np.exp(-tries.log_gap), BROAD * density, BROAD * ndtr(-z))
