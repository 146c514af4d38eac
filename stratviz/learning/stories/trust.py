"""Whether to believe a fit: what the graph explains, and how well the fit foresees stories that it has not seen."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Floats, Graph
from stratviz.kernels.blame import exposures
from stratviz.learning.phi import degree_chances
from stratviz.learning.stories.fit import Fit, fit_stories
from stratviz.learning.stories.tries import shares_of
from stratviz.options import stream
from stratviz.resources import progress

LABEL = "Checking the fit on held-out stories"
HELD_OUT = 0.2
MOST_SHARES, MOST_EXPOSED = 1_000_000, 3_000_000  # in the check; a larger log is sampled
FEWEST_EXPLAINED, FEWEST_HELD_OUT = 100, 20  # shares passed on along an edge
RULES = ("fit", "in_degree", "one_chance")


class Forecast(NamedTuple):
    auc: dict[str, float]  # by a name in RULES; empty if nobody, or everybody, went on to share
    sharers: int  # among those exposed


def forecast(chances: Floats, stories: Cascades) -> Forecast:
    """How well each rule ranks who goes on to share, among those who heard a story from a neighbour.

    A person's score is 1 − Π (1 − p) over the edges from neighbours who shared before them. The AUC is the chance
    that someone who shared scores above someone who did not; a coin gets 0.5.
    """
    graph = stories.graph
    rules = np.c_[chances, degree_chances(graph), np.full(graph.n_edges, 0.5)]
    room = min(MOST_EXPOSED, int(graph.out_degree[stories.nodes].sum()))
    scores, shared = np.zeros((room, len(RULES))), np.zeros(room, np.bool_)
    place, scratch = np.full((2, graph.n_nodes), -1, np.int64)
    count = exposures(shares_of(stories), -np.log1p(-np.minimum(rules, 1 - 1e-9)), place, scratch, scores, shared)
    scores, shared = scores[:count].round(9), shared[:count]
    if shared.all() or not shared.any():
        return Forecast({}, int(shared.sum()))
    found = {}
    for name, column in zip(RULES, scores.T, strict=True):
        others = np.sort(column[~shared])
        below = sum(np.searchsorted(others, column[shared], side).mean() for side in ("left", "right"))
        found[name] = float(below / 2 / len(others))
    return Forecast(found, int(shared.sum()))


@dataclass(frozen=True)
class Trust:
    stories: int
    shares: int
    later_shares: int
    explained: float  # the share of the later ones that is blamed on a neighbour
    edges_tried: float  # the share of the edges
    unseen: float
    held_out: Forecast
    reversed_explained: float | None  # the same two figures with every edge turned round; None if undirected
    reversed_auc: float | None

    @classmethod
    def of(cls, stories: Cascades, fit: Fit, seed: int) -> "Trust":
        """`fit` is that of all the `stories`. The check fits again without some of them."""
        rng, some = stream(seed, "trust in the log"), stories
        if stories.n_shares > MOST_SHARES:
            some = stories.split(1 - MOST_SHARES / stories.n_shares, rng)[0]
        kept, held = some.split(HELD_OUT, rng)
        with progress.step(LABEL, 0.0, 0.5):
            ahead = fit_stories(kept)
        explained, auc = fit.explained / max(1, fit.later_shares), None
        turned_explained = None
        if stories.graph.directed:
            turned = Graph.build(stories.graph.names, stories.graph.targets, stories.graph.sources)
            with progress.step(LABEL, 0.5, 1.0):
                back = fit_stories(kept.on(turned))
            turned_explained = back.explained / max(1, back.later_shares)
            auc = forecast(back.chances, held.on(turned)).auc.get("fit")
        tried = float((fit.tried >= 0.5).mean()) if len(fit.tried) else 0.0
        held_out = forecast(ahead.chances, held)
        return cls(
            len(stories),
            stories.n_shares,
            fit.later_shares,
            explained,
            tried,
            fit.unseen,
            held_out,
            turned_explained,
            auc,
        )

    @property
    def is_thin(self) -> bool:
        return self.explained * self.later_shares < FEWEST_EXPLAINED or self.held_out.sharers < FEWEST_HELD_OUT

    @property
    def is_backwards(self) -> bool:
        """Whether reversed edges foresee clearly better and explain not far less, or else explain far more.

        Explaining a little more is no sign: followers often share an outside story just before the one they follow.
        """
        ahead, back = (self.later_shares * (share or 0.0) for share in (self.explained, self.reversed_explained))
        gain = (self.reversed_auc or 0.0) - self.held_out.auc.get("fit", 1.0)
        foresees = gain > 0.5 / np.sqrt(max(1, self.held_out.sharers)) and back > ahead / 2
        explains = back - ahead > 4 * np.sqrt(ahead + back) and (back > 2 * ahead or (back > 1.1 * ahead and gain > 0))
        return bool(explains or (foresees and not self.is_thin))

    @property
    def _reversed_gain(self) -> str:
        if (self.reversed_explained or 0.0) > self.explained + 0.01:
            return f"they explain {self.reversed_explained:.0%} of the shares, not {self.explained:.0%}"
        now = self.held_out.auc.get("fit", 0.0)
        return f"they foresee who shares with an AUC of {self.reversed_auc or 0:.2f}, not {now:.2f}"

    @property
    def coverage(self) -> str:
        missing = f" About {self.unseen:.0%} of shares seem to be missing from the log; the chances allow for it."
        return (
            f"The graph explains {self.explained:.0%} of the {self.later_shares:,} shares that came after a story's "
            f"start, and the log tried {self.edges_tried:.0%} of its edges.{missing if self.unseen >= 0.05 else ''}"
        )

    @property
    def findings(self) -> list[str]:
        said = [self.coverage]
        if auc := self.held_out.auc:
            said.append(
                f"In held-out stories the fit ranks who goes on to share with an AUC of {auc['fit']:.2f}, where 1 is "
                f"perfect. With no data, 1 / in-degree gives {auc['in_degree']:.2f}, one chance everywhere "
                f"{auc['one_chance']:.2f}, and a coin 0.50."
            )
        return said

    @property
    def warnings(self) -> list[str]:
        said, auc = [], self.held_out.auc
        if self.is_backwards:
            said.append(
                f"The log fits better with the edges reversed: {self._reversed_gain}. An edge should run from who "
                "tells to who hears, so swap the graph's source and target."
            )
        if self.is_thin:
            said.append(
                f"The log is too thin to trust: only about {self.explained * self.later_shares:,.0f} shares came along "
                "an edge. The chances are mostly guesses; collect more stories."
            )
        elif auc and auc["fit"] < max(auc["in_degree"], auc["one_chance"]) + 0.01:
            said.append(
                "The fit foresees no better than a rule with no data. Either that rule is right, or the log is too "
                "thin to improve on it."
            )
        return said

    def as_json(self) -> dict[str, Any]:
        return {
            "stories": self.stories, "shares": self.shares, "explained": self.explained,
            "edges_tried": self.edges_tried, "unseen": self.unseen, "held_out_auc": dict(self.held_out.auc),
            "reversed": {"explained": self.reversed_explained, "auc": self.reversed_auc},
            "too_thin": self.is_thin, "better_reversed": self.is_backwards, "warnings": self.warnings,
        }  # fmt: skip
