"""Whether to believe what was learned from a log: the replay's verdict, and what the ties explain and foresee."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from stratviz.errors import Note, Remedy
from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Floats, Graph
from stratviz.kernels.blame import exposures
from stratviz.learning.advice.history import History
from stratviz.learning.advice.verdict import BETTER, TOO_LITTLE, Verdict
from stratviz.learning.phi import degree_chances
from stratviz.learning.stories.fit import Fit, fit_stories
from stratviz.learning.stories.tries import shares_of
from stratviz.resources import progress

LABEL = "Checking the fit on held-out stories"
MOST_EXPOSED = 3_000_000
FEWEST_EXPLAINED = 100  # shares passed on along an edge
FEWEST_HELD_OUT = 20
RULES = ("fit", "in_degree", "one_chance")
SUBJECTS = {"given": "The graph", "origins": "The network of the origins", "inferred": "The inferred network"}


class Foresight(NamedTuple):
    auc: dict[str, float]  # by a name in RULES; empty if nobody, or everybody, went on to share
    sharers: int  # among those exposed


def foresight(chances: Floats, stories: Cascades) -> Foresight:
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
        return Foresight({}, int(shared.sum()))
    found = {}
    for name, column in zip(RULES, scores.T, strict=True):
        others = np.sort(column[~shared])
        below = sum(np.searchsorted(others, column[shared], side).mean() for side in ("left", "right"))
        found[name] = float(below / 2 / len(others))
    return Foresight(found, int(shared.sum()))


@dataclass(frozen=True)
class Trust:
    stories: int
    shares: int
    later_shares: int
    explained: float  # the share of the later ones that is blamed on a neighbour
    edges_tried: float  # the share of the edges
    unseen: float
    held_out: Foresight
    reversed_explained: float | None  # the same two figures with every edge turned round; None if undirected
    reversed_auc: float | None
    network: str  # a key of SUBJECTS
    verdict: Verdict | None  # None for simulated stories, which the hidden model judges

    @classmethod
    def of(cls, history: History, fit: Fit, verdict: Verdict | None = None) -> "Trust":
        """`fit` is that of all the stories. The checks use that of the past, on the later stories."""
        stories, split = history.stories, history.recent.split
        explained = 0.0 if stories.alone else _explained(fit)
        held_out = Foresight({}, 0)
        reversed_explained = reversed_auc = None
        with progress.step(LABEL, 0.0, 1.0):
            if split:
                ahead = split.past.fit
                later = split.later_on(ahead.graph)
                held_out = foresight(ahead.chances, later)
                if stories.alone and later.n_shares:  # a network explains the stories that it was made from too well
                    explained = fit_stories(later).explained / max(1, _later_shares(split.later))
                elif stories.graph.directed and not stories.alone:
                    turned = Graph.build(ahead.graph.names, ahead.graph.targets, ahead.graph.sources)
                    back = fit_stories(split.past.stories.on(turned))
                    reversed_explained = float(np.clip(explained + _explained(back) - _explained(ahead), 0, 1))
                    reversed_auc = foresight(back.chances, later.on(turned)).auc.get("fit")
        tried = float((fit.tried >= 0.5).mean()) if len(fit.tried) else 0.0
        return cls(
            len(stories), stories.n_shares, fit.later_shares, explained, tried, fit.unseen, held_out,
            reversed_explained, reversed_auc, stories.network, verdict,
        )  # fmt: skip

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
        if self.network != "given":
            return (
                f"{SUBJECTS[self.network]}, made without the latest fifth of the stories, explains "
                f"{self.explained:.0%} of their shares."
            )
        missing = f" About {self.unseen:.0%} of shares seem to be missing from the log; the chances allow for it."
        return (
            f"The graph explains {self.explained:.0%} of the {self.later_shares:,} shares that came after a story's "
            f"start, and the log tried {self.edges_tried:.0%} of its edges.{missing if self.unseen >= 0.05 else ''}"
        )

    @property
    def findings(self) -> list[str]:
        """The verdict leads."""
        said = [self.verdict.sentence, self.verdict.sizes] if self.verdict else []
        said.append(self.coverage)
        if auc := self.held_out.auc:
            said.append(
                f"In held-out stories the fit ranks who goes on to share with an AUC of {auc['fit']:.2f}, where 1 is "
                f"perfect. With no data, 1 / in-degree gives {auc['in_degree']:.2f}, one chance everywhere "
                f"{auc['one_chance']:.2f}, and a coin 0.50."
            )
        return list(filter(None, said))

    @property
    def warnings(self) -> list[str]:
        said: list[str] = []
        if self.is_backwards:
            cause = (
                f"The log fits better with the edges reversed: {self._reversed_gain}. An edge should run from who "
                "tells to who hears."
            )
            said.append(Note(cause, Remedy("swap the graph's source and target")))
        verdict = self.verdict
        if self.is_thin and (self.network != "inferred" or not verdict or verdict.outcome == TOO_LITTLE):
            said.append(
                f"The log is too thin to trust: only about {self.explained * self.later_shares:,.0f} shares came along "
                "an edge. The chances are mostly guesses; collect more stories."
            )
        elif verdict and verdict.outcome == TOO_LITTLE:
            said.append("Too few later stories could be replayed to check the advice. Collect more stories.")
        if verdict and verdict.outcome != TOO_LITTLE and not verdict.ties_help:
            if self.network != "inferred":
                said.append(
                    f"{SUBJECTS[self.network]} adds nothing to counting: with it, who shares next is foreseen no "
                    "better than by people's habits alone."
                )
            elif verdict.outcome != BETTER:
                said.append(f"Counting does as well here: the {str(verdict.best_rule).lower()} serve as contacts too.")
        return said

    def as_json(self) -> dict[str, Any]:
        verdict = self.verdict
        return {
            "verdict": verdict and verdict.sentence, "outcome": verdict and verdict.outcome, "network": self.network,
            "stories": self.stories, "shares": self.shares, "explained": self.explained,
            "edges_tried": self.edges_tried, "unseen": self.unseen, "held_out_auc": dict(self.held_out.auc),
            "reversed": {"explained": self.reversed_explained, "auc": self.reversed_auc},
            "too_thin": self.is_thin, "better_reversed": self.is_backwards, "warnings": list(map(str, self.warnings)),
            "replay": verdict and verdict.as_json(),
        }  # fmt: skip


def _explained(fit: Fit) -> float:
    return fit.explained / max(1, fit.later_shares)


def _later_shares(stories: Cascades) -> int:
    return int((stories.times > np.repeat(stories.began, np.diff(stories.start))).sum())
