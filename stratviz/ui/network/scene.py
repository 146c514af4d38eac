"""Which nodes and edges a network view draws, and where."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import streamlit as st

from stratviz.experiments.cache import CACHE
from stratviz.experiments.live.attack import LiveAttack
from stratviz.graphs import layout, neighbourhood
from stratviz.graphs.graph import Floats, Graph, Nodes
from stratviz.ui.widgets.text import counted

WHOLE_NODES = 300  # a larger graph is shown near the attack, unless the visitor asks for all of it
LEGIBLE_EDGES = 700
MOST_EDGES = 6000  # that a browser pans smoothly


@dataclass(frozen=True, eq=False)
class Scene:
    graph: Graph
    nodes: Nodes
    edges: Nodes
    positions: Floats  # of `nodes`
    frame: str  # while this stays the same, so do the camera and every node's place

    @cached_property
    def shown(self) -> np.ndarray:
        shown = np.zeros(self.graph.n_nodes, np.bool_)
        shown[self.nodes] = True
        return shown

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.frame.encode() + self.nodes.tobytes() + self.edges.tobytes()).hexdigest()[:16]

    @cached_property
    def note(self) -> str:
        graph = self.graph
        if len(self.nodes) < graph.n_nodes:
            hidden = counted(graph.n_nodes - len(self.nodes), "node")
            return f"Showing {len(self.nodes):,} nodes near the current attack ▲; {hidden} are hidden, but counted."
        if len(self.edges) < np.count_nonzero(graph.sources != graph.targets):
            return f"Showing the {len(self.edges):,} busiest of {graph.n_edges:,} edges; all are counted."
        return ""

    @cached_property
    def drawing(self) -> dict[str, Any]:
        """The nodes, edges and options for vis-network, built with pyvis."""
        from pyvis.edge import Edge
        from pyvis.network import Network

        graph, network = self.graph, Network(directed=True)
        followers = graph.out_degree[self.nodes]
        sizes = 0.85 + 0.6 * np.sqrt(followers / max(1, followers.max()))
        rows = self.nodes.tolist(), self.positions.round(2).tolist(), sizes.round(2).tolist(), followers.tolist()
        for node, (x, y), size, count in zip(*rows, strict=True):
            network.add_node(node, graph.names[node], x=x, y=y, size=size, about=counted(count, "follower"))
        ends = set(zip(graph.sources[self.edges].tolist(), graph.targets[self.edges].tolist(), strict=True))
        for u, v in sorted(ends):  # `add_edge` would search the list of nodes for each edge
            if u < v or (v, u) not in ends:
                arrows = "" if not graph.directed else "to, from" if (v, u) in ends else "to"
                network.edges.append(Edge(u, v, arrows=arrows).options)
        network.set_options(_OPTIONS)
        return {"nodes": network.nodes, "edges": network.edges, "options": network.options}


_OPTIONS = """{
    "physics": false, "autoResize": false, "layout": {"improvedLayout": false, "randomSeed": 0},
    "interaction": {"dragNodes": false, "selectable": false},
    "nodes": {"shape": "dot", "chosen": false}, "edges": {"smooth": false, "chosen": false}
}"""


def can_show_whole(graph: Graph) -> bool:
    return graph.n_nodes <= layout.MOST_NODES


def whole(graph: Graph) -> Scene:
    def make() -> Scene:
        nodes = np.arange(graph.n_nodes, dtype=np.int32)
        most = LEGIBLE_EDGES if graph.n_nodes <= WHOLE_NODES else MOST_EDGES
        edges = neighbourhood.edges_among(graph, nodes, graph.out_degree[graph.sources].astype(float), most)
        return Scene(graph, nodes, edges, layout.layout(graph.n_nodes, graph.sources, graph.targets), graph.digest)

    return CACHE.get(("scene", graph.digest), make)


def around(live_attack: LiveAttack, protectors: list[Nodes], everything: bool = False) -> Scene:
    """A small graph whole; of a large one, the attack's neighbourhood, with known nodes where they last were."""
    graph = live_attack.stages.graph
    if graph.n_nodes <= WHOLE_NODES or (everything and can_show_whole(graph)):
        return whole(graph)
    risk = live_attack.risk().unprotected
    focus = np.unique(np.concatenate([live_attack.attackers, *protectors]))
    nodes = neighbourhood.nodes_near(graph, focus, risk)
    last: Scene | None = st.session_state.get("scene")
    last = last if last and last.graph.digest == graph.digest else None
    if last and last.shown[nodes].all() and len(nodes) > 0.8 * len(last.nodes):
        return last
    risk[focus] = np.maximum(risk[focus], 0.5)
    traffic = (risk[graph.sources] + 1e-3) * live_attack.stages.model().chances
    edges = neighbourhood.edges_among(graph, nodes, traffic, 3 * len(nodes) // 2)
    sources, targets = np.searchsorted(nodes, [graph.sources[edges], graph.targets[edges]]).astype(np.int32)
    if last and last.shown[nodes].mean() > 0.6:
        pinned = np.full((len(nodes), 2), np.nan)
        pinned[last.shown[nodes]] = last.positions[np.isin(last.nodes, nodes)]
        scene = Scene(graph, nodes, edges, layout.layout(len(nodes), sources, targets, pinned), last.frame)
    else:
        frame = graph.digest + hashlib.sha256(nodes.tobytes()).hexdigest()[:8]
        scene = Scene(graph, nodes, edges, layout.layout(len(nodes), sources, targets), frame)
    st.session_state["scene"] = scene
    return scene
