"""The scene that a visitor's network view draws: shared where it is the whole graph, remembered where it is a part."""

import numpy as np
import streamlit as st

from stratviz.drawing import scene
from stratviz.drawing.scene import WHOLE_NODES, Scene, can_show_whole
from stratviz.experiments.cache import CACHE
from stratviz.experiments.live.attack import NOBODY, LiveAttack
from stratviz.graphs.graph import Graph, Nodes

__all__ = ["WHOLE_NODES", "Scene", "around", "can_show_whole", "seek", "whole"]


def whole(graph: Graph) -> Scene:
    def make() -> Scene:
        made = scene.whole(graph)
        _ = made.drawing  # now, so that the cache counts its size
        return made

    return CACHE.get(("scene", graph.digest), make)


def around(live_attack: LiveAttack, protectors: list[Nodes], everything: bool = False) -> Scene:
    """A small graph whole; of a large one, the attack's neighbourhood, with known nodes where they last were."""
    graph = live_attack.stages.graph
    if graph.n_nodes <= WHOLE_NODES or (everything and can_show_whole(graph)):
        return whole(graph)
    digest, sought = st.session_state.get("sought", ("", NOBODY))
    focus = np.unique(
        np.concatenate([live_attack.attackers, *protectors, sought if digest == graph.digest else NOBODY])
    )
    last: Scene | None = st.session_state.get("scene")
    last = last if last and last.graph.digest == graph.digest else None
    view = scene.near(graph, focus, live_attack.risk().unprotected, live_attack.stages.model().chances, last)
    st.session_state["scene"] = view
    return view


def seek(graph: Graph, node: int) -> None:
    """From now on, bring this node and its best-followed neighbours into any part of the graph that is drawn."""
    near = np.union1d(graph.targets[graph.sources == node], graph.sources[graph.targets == node])
    near = near[np.argsort(-graph.out_degree[near], kind="stable")[:8]]
    st.session_state["sought"] = graph.digest, np.append(near, node).astype(np.int32)
