"""The scene that a visitor's network view draws: shared where it is the whole graph, remembered where it is a part."""

import numpy as np
import streamlit as st

from stratviz.drawing import scene
from stratviz.drawing.scene import WHOLE_NODES, Scene, can_show_whole
from stratviz.experiments.cache import CACHE
from stratviz.experiments.live.attack import NOBODY, LiveAttack
from stratviz.graphs.graph import Floats, Graph, Nodes

__all__ = ["WHOLE_NODES", "Scene", "around", "can_show_whole", "near", "seek", "whole"]


def whole(graph: Graph) -> Scene:
    def make() -> Scene:
        made = scene.whole(graph)
        _ = made.drawing  # now, so that the cache counts its size
        return made

    return CACHE.get(("scene", graph.digest), make)


def around(live_attack: LiveAttack, protectors: list[Nodes], everything: bool = False) -> Scene:
    """The neighbourhood of an attack, or on request all of the graph."""
    graph = live_attack.stages.graph
    if graph.n_nodes <= WHOLE_NODES or (everything and can_show_whole(graph)):
        return whole(graph)
    focus = np.concatenate([live_attack.attackers, *protectors])
    return near("attack", graph, focus, live_attack.risk().unprotected, live_attack.stages.model().chances)


def near(key: str, graph: Graph, focus: Nodes, risk: Floats | None, chances: Floats) -> Scene:
    """A small graph whole; of a large one, the `focus` and those most at risk, where this `key` last showed them."""
    if graph.n_nodes <= WHOLE_NODES:
        return whole(graph)
    digest, sought = st.session_state.get("sought", ("", NOBODY))
    focus = np.union1d(focus, sought if digest == graph.digest else NOBODY)
    last: Scene | None = st.session_state.get(f"scene-{key}")
    view = scene.near(graph, focus, risk, chances, last if last and last.graph.digest == graph.digest else None)
    st.session_state[f"scene-{key}"] = view
    return view


def seek(graph: Graph, node: int) -> None:
    """From now on, bring this node and its best-followed neighbours into any part of the graph that is drawn."""
    tied = np.union1d(graph.targets[graph.sources == node], graph.sources[graph.targets == node])
    tied = tied[np.argsort(-graph.out_degree[tied], kind="stable")[:8]]
    st.session_state["sought"] = graph.digest, np.append(tied, node).astype(np.int32)
