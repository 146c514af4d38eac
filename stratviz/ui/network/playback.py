"""What the view needs for "Watch it learn": the weights, the subgraph that was clicked, and a frame for each moment.

The frames are made only once the visitor asks for them, and only for the strategy that they asked about, so that
moving a slider never waits for them. They are then played in the browser.
"""

import hashlib
from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from stratviz.drawing.scene import Scene
from stratviz.experiments.playback import Playback, final_belief
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Floats, Nodes
from stratviz.ui.visitor import state
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.text import counted

MOST_BARS = 400


class Request(NamedTuple):
    """What the browser last asked for."""

    id: int = 0
    strategy: str = ""
    wants_frames: bool = False
    subgraph: int | None = None
    moment: int = -1  # whose subgraph


def take_request(key: str) -> None:
    sent = st.session_state[f"view-{key}"]["playback"]
    number = None if sent["subgraph"] is None else int(sent["subgraph"])
    st.session_state["playback"] = Request(
        int(sent["id"]), str(sent["strategy"]), bool(sent["wantsFrames"]), number, int(sent["moment"])
    )
    state.current().cancelled = False


def boldness(stages: Stages, scene: Scene) -> Floats:
    """How boldly the finished strategy's belief draws each of the scene's edges, from 0 to 1."""
    final = final_belief(stages)[scene.edges]
    return _bold(final, final)


def _bold(beliefs: Floats, final: Floats) -> Floats:
    """On one scale for all moments. The power lets the few strong beliefs stand out from the many middling ones."""
    top = np.quantile(final[final > 0], 0.95) if final.any() else 1.0
    return np.minimum(1, beliefs / top) ** 1.5


def _name(playback: Playback) -> str:
    return hashlib.sha256(repr(playback.key).encode()).hexdigest()[:12]


def _request(playback: Playback) -> Request:
    """A request lapses when the strategy changes, or when the visitor cancels the work."""
    request: Request = st.session_state.get("playback", Request())
    if request.strategy != _name(playback) or state.current().cancelled:
        request = st.session_state["playback"] = Request(request.id)
    return request


def all_protectors(stages: Stages, attackers: Nodes, budget: int) -> list[Nodes]:
    """The protectors of every frame that will be sent, so that a scene can make room for them."""
    playback = Playback(stages)
    return playback.protectors(attackers, budget) if _request(playback).wants_frames else []


class Player:
    def __init__(self, stages: Stages, scene: Scene, attackers: Nodes, budget: int) -> None:
        self.playback, self.scene, self.attackers, self.budget = Playback(stages), scene, attackers, budget
        self.request = _request(self.playback)
        weights = self.playback.moments[-1].weights
        ranks = np.linspace(0, len(weights) - 1, min(len(weights), MOST_BARS)).round().astype(int)
        self.numbers = np.argsort(-weights, kind="stable")[ranks]  # of the subgraphs that have a bar

    def data(self) -> dict[str, Any]:
        moments, count = self.playback.moments, len(self.playback.moments[-1].weights)
        which = f"{MOST_BARS} of the {count:,}" if count > MOST_BARS else f"all {count}"
        return {
            "strategy": _name(self.playback),
            "answered": self.request.id,
            "moments": [{"label": label, "story": story, "step": step} for label, story, step, _ in moments],
            "why": "" if len(moments) > 1 else self._why_nothing_to_watch(),
            "title": f"Weights (w) of {which} guesses, heaviest first" if count > 1 else "The weight of the one guess",
            "color": palette.phi_style(self.playback.strategy.phi.name)[0],
            "numbers": self.numbers.tolist(),
            "weights": self._heights(moments[-1].weights),
            "frames": self._frames() if self.request.wants_frames else None,
            "subgraph": self._subgraph(),
        }

    def _why_nothing_to_watch(self) -> str:
        training = self.playback.strategy.training
        return "A saved file keeps the result of training, but not its rounds." if training.rounds else training.outcome

    def _heights(self, weights: Floats) -> list[float]:
        """Shares of all the weight, in units of the largest share at the end."""
        final = self.playback.moments[-1].weights
        return (weights[self.numbers] / weights.sum() / (final.max() / final.sum())).round(3).tolist()

    def _frames(self) -> list[dict[str, Any]]:
        playback = self.playback
        ratios, beliefs = playback.ratios(), playback.beliefs(self.scene.edges)
        return [
            {
                "protectors": protectors.tolist(),
                "strengths": _bold(beliefs[place], beliefs[-1]).round(2).tolist(),
                "weights": self._heights(playback.moments[place].weights),
                "ratio": ratios and ratios[place]._asdict(),
            }
            for place, protectors in enumerate(playback.protectors(self.attackers, self.budget))
        ]

    def _subgraph(self) -> dict[str, Any] | None:
        number, moments, graph = self.request.subgraph, self.playback.moments, self.scene.graph
        if number is None or not 0 <= number < len(moments[-1].weights):
            return None
        step = moments[self.request.moment % len(moments)].step
        edges = self.playback.subgraphs(step).edges_of(number)
        drawn = self.scene.drawable(edges)
        ends = np.c_[graph.sources[edges[drawn]], graph.targets[edges[drawn]]].tolist()
        size = counted(len(edges), "edge") + (f", {len(drawn):,} in view" if len(drawn) < len(edges) else "")
        shares = [float(moment.weights[number] / moment.weights.sum()) for moment in moments]
        return {"number": number, "step": step, "links": [[*pair, 1] for pair in ends], "size": size, "shares": shares}
