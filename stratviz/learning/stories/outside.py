"""Shares that the graph does not explain: heard elsewhere, or passed on by someone whom the log missed."""

import numpy as np

from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Floats
from stratviz.kernels.blame import pressure_through_silent
from stratviz.learning.stories.tries import shares_of

AGES = 24  # bins of a story's age, in equal steps of its logarithm
MOST_UNSEEN = 0.5
IMPLAUSIBLE_UNSEEN = 0.7  # an estimate above this says that friends of friends read the same outside sources
UNSEEN_WORK = 3e8  # edges looked at, about


class Outside:
    """The hazard of hearing a story elsewhere: its reach there × the person's readiness × a profile over its age."""

    def __init__(self, stories: Cascades, resolution: float) -> None:
        self.stories = stories
        self.story = np.repeat(np.arange(len(stories), dtype=np.int32), np.diff(stories.start))
        age = stories.times - stories.began[self.story]
        self.starters = age == 0
        earlier = np.arange(stories.n_shares) - stories.start[self.story]
        self.susceptible = 1 - earlier / stories.graph.n_nodes  # the part of the people who have yet to share
        bounds = np.geomspace(resolution / 2, max(age.max(initial=0), resolution) + resolution / 2, AGES + 1)
        self.bin = np.searchsorted(bounds, age).astype(np.uint8)  # the first holds the starters
        self.widths = np.maximum(np.diff(np.r_[0, bounds]), np.r_[0, np.full(AGES, resolution)])

    def hazard(self, outside: Floats) -> Floats:
        """From the outside's responsibility for each share. A share's own is left out, or it would feed itself."""
        profile = (np.bincount(self.bin, outside, AGES + 1)[self.bin] - outside + 0.1) / self.widths[self.bin]
        return np.maximum(profile * self._expected_part(outside) / self.susceptible, 1e-30)

    def _expected_part(self, outside: Floats) -> Floats:
        """For each share, the part of all outside shares that its story and its person would get."""
        later = outside * ~self.starters
        part = np.ones(len(outside))
        for owners, count in ((self.story, len(self.stories)), (self.stories.nodes, self.stories.graph.n_nodes)):
            totals = np.bincount(owners, later, count)
            mean = totals.mean() + 1e-9
            shape = mean * mean / max(totals.var() - mean, 0.01 * mean)  # of a gamma prior, by moments
            part *= (totals[owners] - later + shape) / (mean + shape) / count
        return part

    def unseen(self, chances: Floats, outside: Floats) -> float:
        """Estimate the share q of all shares that the log misses.

        If w's share is missed, the shares that w caused look like outside ones, but lie two edges from an earlier
        sharer. With fitted chances, such paths bring q / (1 − q) times as many shares as their chances add up to.
        That factor is fitted, against the outside shares that fall anywhere.
        """
        stories = self.stories
        graph = stories.graph
        fanout = np.bincount(graph.sources, 1.0 + graph.out_degree[graph.targets], graph.n_nodes)
        shares = np.searchsorted(np.cumsum(fanout[stories.nodes]), UNSEEN_WORK)
        count = max(1, int(np.searchsorted(stories.start, shares, "right")) - 1)
        log = shares_of(stories)._replace(start=stories.start[: count + 1])
        pressure = np.zeros(stories.n_shares)
        onward = np.bincount(graph.sources, chances, graph.n_nodes).astype(np.float64)
        total = pressure_through_silent(log, chances, onward, np.zeros((3, graph.n_nodes)), pressure)
        weight = outside * (~self.starters & (self.story < count))
        if total < 1 or weight.sum() < 1:
            return 0.0
        anywhere = self._expected_part(outside) * len(stories) / count
        weight, pressure, anywhere = (each[weight > 0] for each in (weight, pressure, anywhere))
        relayed = weight.sum() / 2
        for _ in range(50):
            through = relayed / total * pressure
            relayed = weight @ (through / (through + (weight.sum() - relayed) * anywhere + 1e-300))
        share = float(relayed / (relayed + total))
        return min(MOST_UNSEEN, share) if share < IMPLAUSIBLE_UNSEEN else 0.0
