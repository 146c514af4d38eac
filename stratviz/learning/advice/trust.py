"""Whether to believe what was learned from a log: the replay's verdict, and what the ties explain and foresee."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from stratviz.errors import Note, Remedy
from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Floats, Graph
from stratviz.kernels.blame import exposures
from stratviz.learning.advice.blend import Blend
from stratviz.learning.advice.history import History, Split
from stratviz.learning.advice.replay import HABITS
from stratviz.learning.advice.verdict import BETTER, NO_BETTER, TOO_LITTLE, Verdict
from stratviz.learning.phi import degree_chances
from stratviz.learning.stories.fit import Fit, fit_stories
from stratviz.learning.stories.tries import shares_of
from stratviz.resources import progress

LABEL = "Checking the fit on held-out stories"
MOST_EXPOSED = 3_000_000
FEWEST_EXPLAINED = 100  # shares passed on along an edge
FEWEST_HELD_OUT = 20
MUCH = 0.15  # of the later shares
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


class Reversal(NamedTuple):
    """The same fit with every edge turned round."""

    explained: float
    auc: float | None
    is_better: bool

    @classmethod
    def of(cls, split: Split, explained: float, held_out: Foresight) -> "Reversal":
        """Better if it explains much more; or about as much, and clearly foresees better or explains twice as much.

        The AUCs alone would mislead, since each direction exposes other people. Edges into the busiest fit even noise
        well, so the second case must also foresee better than everyone's activity does.
        """
        past, ahead = split.past.stories, split.past.fit
        turned = Graph.build(past.graph.names, past.graph.targets, past.graph.sources)
        back = fit_stories(past.on(turned))
        later = split.later_on(turned)
        auc = foresight(back.chances, later).auc.get("fit")
        activity = np.bincount(past.nodes, minlength=turned.n_nodes) / (2 * len(past))
        beats_activity = (auc or 0.0) > foresight(activity[turned.targets], later).auc.get("fit", 1.0)

        more = _explained(back) - _explained(ahead)
        explains = back.explained - ahead.explained > 4 * np.sqrt(back.explained + ahead.explained)
        gain = (auc or 0.0) - held_out.auc.get("fit", 1.0)
        foresees = held_out.sharers >= FEWEST_HELD_OUT and gain > 0.5 / np.sqrt(held_out.sharers)
        if abs(more) > MUCH:
            is_better = explains
        else:
            doubled = explains and back.explained > 2 * ahead.explained
            is_better = beats_activity and (doubled or (foresees and 2 * back.explained > ahead.explained))
        return cls(float(np.clip(explained + more, 0, 1)), auc, bool(is_better))


@dataclass(frozen=True)
class Trust:
    stories: int
    shares: int
    later_shares: int
    explained: float  # the share of the later ones that is blamed on a neighbour
    edges_tried: float  # the share of the edges
    unseen: float
    converged: bool  # False if the fit's rounds ran out first
    held_out: Foresight
    reversal: Reversal | None  # None unless a directed graph was given
    network: str  # a key of SUBJECTS
    verdict: Verdict | None  # None for simulated stories, which the hidden model judges
    ties_foresee: bool  # who shares, clearly better than habits alone

    @classmethod
    def of(cls, history: History, fit: Fit, verdict: Verdict | None = None, blend: Blend | None = None) -> "Trust":
        """`fit` is that of all the stories. The checks use that of the past, on the later stories."""
        stories, split = history.stories, history.recent.split
        explained = blend.explained if blend and stories.alone else history.explained(fit)
        held_out = Foresight({}, 0)
        reversal = None
        with progress.step(LABEL, 0.0, 1.0):
            if split:
                later = split.later_on(split.past.fit.graph)
                held_out = foresight(split.past.fit.chances, later)
                if stories.graph.directed and not stories.alone:
                    reversal = Reversal.of(split, explained, held_out)
        tried = float((fit.tried >= 0.5).mean()) if len(fit.tried) else 0.0
        return cls(
            len(stories), stories.n_shares, fit.later_shares, explained, tried, fit.unseen, bool(fit.converged),
            held_out, reversal, stories.network, verdict, not blend or blend.ties_gain > 0,
        )  # fmt: skip

    @property
    def is_thin(self) -> bool:
        return self.explained * self.later_shares < FEWEST_EXPLAINED or self.held_out.sharers < FEWEST_HELD_OUT

    @property
    def is_backwards(self) -> bool:
        return self.reversal is not None and self.reversal.is_better

    @property
    def ties_help(self) -> bool:
        """Whether they clearly add to habits, in foreseeing who shares or in the replay."""
        return self.ties_foresee or (self.verdict is not None and self.verdict.beats(HABITS))

    @property
    def rule(self) -> str | None:
        """The counting rule to answer by: one that did at least as well in the replay, where the ties add nothing."""
        verdict = self.verdict
        if not verdict or verdict.outcome != NO_BETTER or self.ties_help:
            return None
        return verdict.best_rule if verdict.lead[str(verdict.best_rule)].mean <= 0 else None

    def _reversed_gain(self, reversal: Reversal) -> str:
        if reversal.explained > self.explained + 0.01:
            return f"they explain {reversal.explained:.0%} of the shares, not {self.explained:.0%}"
        now = self.held_out.auc.get("fit", 0.0)
        return f"they foresee who shares with an AUC of {reversal.auc or 0:.2f}, not {now:.2f}"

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
        if not self.converged:
            said.append("The fit was still moving when its rounds ran out, so single edges are less sure than usual.")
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
        if self.reversal and self.is_backwards:
            cause = (
                f"The log fits better with the edges reversed: {self._reversed_gain(self.reversal)}. An edge should "
                "run from who tells to who hears."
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
        if verdict and verdict.outcome != TOO_LITTLE and not self.ties_help:
            if self.network != "inferred":
                said.append(
                    f"{SUBJECTS[self.network]} adds nothing to counting: on held-out stories, people's habits "
                    "alone serve as well."
                )
            elif verdict.outcome != BETTER:
                said.append("Counting does as well here as anything that was learned.")
        if self.rule:
            said.append(f"So the contacts are chosen by the best counting rule, the {self.rule.lower()}.")
        return said

    def as_json(self) -> dict[str, Any]:
        verdict, reversal = self.verdict, self.reversal
        return {
            "verdict": verdict and verdict.sentence, "outcome": verdict and verdict.outcome, "network": self.network,
            "stories": self.stories, "shares": self.shares, "explained": self.explained,
            "edges_tried": self.edges_tried, "unseen": self.unseen, "held_out_auc": dict(self.held_out.auc),
            "reversed": {"explained": reversal and reversal.explained, "auc": reversal and reversal.auc},
            "converged": self.converged,
            "too_thin": self.is_thin, "better_reversed": self.is_backwards, "warnings": list(map(str, self.warnings)),
            "replay": verdict and verdict.as_json(),
        }  # fmt: skip


def _explained(fit: Fit) -> float:
    return fit.explained / max(1, fit.later_shares)
