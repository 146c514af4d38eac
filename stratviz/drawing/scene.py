"""Which nodes and edges a picture draws, and where."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from stratviz.drawing import looks
from stratviz.drawing.groups import gather
from stratviz.graphs import layout, neighbourhood
from stratviz.graphs.graph import Floats, Graph, Nodes

WHOLE_NODES = 300  # a larger graph is shown near the attack, unless all of it is asked for
LEGIBLE_EDGES = 700
MOST_EDGES = 6000  # that a browser pans smoothly
MOST_LINKS = 1500  # edges drawn boldly over the others
GROUPS = 600  # dots that stand for a graph too large to lay out

OPTIONS = {
    "physics": False, "layout": {"improvedLayout": False, "randomSeed": 0},
    "nodes": {"shape": "dot", "chosen": False}, "edges": {"smooth": False, "chosen": False},
}  # fmt: skip


@dataclass(frozen=True, eq=False)
class Scene:
    graph: Graph
    nodes: Nodes
    edges: Nodes
    positions: Floats  # of `nodes`
    frame: str  # while this stays the same, so do the camera and every node's place
    hubs: Nodes | None = None  # if dots stand for groups: for every node of the graph, the one that is drawn for it

    @cached_property
    def shown(self) -> np.ndarray:
        shown = np.zeros(self.graph.n_nodes, np.bool_)
        shown[self.nodes] = True
        return shown

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.frame.encode() + self.nodes.tobytes() + self.edges.tobytes()).hexdigest()[:16]

    def drawable(self, links: Nodes) -> np.ndarray:
        """The places of those edges in `links` that join drawn nodes; of very many, just the scene's own edges."""
        places = np.flatnonzero(self.shown[self.graph.sources[links]] & self.shown[self.graph.targets[links]])
        return places[np.isin(links[places], self.edges)] if len(places) > MOST_LINKS else places

    @cached_property
    def note(self) -> str:
        """What the picture leaves out, in words."""
        graph, hidden = self.graph, self.graph.n_nodes - len(self.nodes)
        if self.hubs is not None:
            return (
                f"{graph.n_nodes:,} people are too many to draw one by one, so each of these {len(self.nodes):,} dots "
                "stands for a well-connected person and those nearest to them; the busiest links between dots are "
                "shown. People with no path to any of them share one dot."
            )
        if hidden:
            others = "1 node is" if hidden == 1 else f"{hidden:,} nodes are"
            return f"Showing {len(self.nodes):,} nodes near the rumour ▲; {others} hidden, but counted."
        if len(self.edges) < np.count_nonzero(graph.sources != graph.targets):
            return f"Showing the {len(self.edges):,} busiest of {graph.n_edges:,} edges; all are counted."
        return ""

    @cached_property
    def drawing(self) -> dict[str, list[dict[str, Any]]]:
        """The nodes and edges as vis-network takes them. Sizes are near 1, and a two-way pair is one edge."""
        graph, followers = self.graph, self.graph.out_degree[self.nodes]
        ends = np.c_[graph.sources[self.edges], graph.targets[self.edges]]
        if self.hubs is None:
            members = np.ones(len(self.nodes), np.int64)
            sizes = 0.85 + 0.6 * np.sqrt(followers / max(1, followers.max()))
        else:
            members, ends = np.bincount(self.hubs)[self.nodes], self.hubs[ends]
            sizes = 0.7 + 2.3 * np.sqrt(members / members.max())
        columns = self.nodes, self.positions.round(2), sizes.round(2), followers, members
        nodes = [
            {"id": node, "label": graph.names[node], "x": x, "y": y, "size": size, "about": looks.about(*counts)}
            for node, (x, y), size, *counts in zip(*(column.tolist() for column in columns), strict=True)
        ]
        pairs = set(map(tuple, ends.tolist()))
        edges = [
            {"from": u, "to": v, "arrows": "" if not graph.directed else "to, from" if (v, u) in pairs else "to"}
            for u, v in sorted(pairs)
            if u < v or (v, u) not in pairs
        ]
        return {"nodes": nodes, "edges": edges}


def can_show_whole(graph: Graph) -> bool:
    """Whether every node can have a dot of its own."""
    return graph.n_nodes <= layout.MOST_NODES


def whole(graph: Graph) -> Scene:
    """All of the graph: node by node where that is possible, and otherwise in groups."""
    if not can_show_whole(graph):
        hubs, edges = gather(graph, GROUPS, 3 * GROUPS)
        nodes = np.unique(hubs)
        ends = hubs[graph.sources[edges]], hubs[graph.targets[edges]]
        return Scene(graph, nodes, edges, _placed(nodes, *ends), graph.digest, hubs)
    nodes = np.arange(graph.n_nodes, dtype=np.int32)
    most = LEGIBLE_EDGES if graph.n_nodes <= WHOLE_NODES else MOST_EDGES
    edges = neighbourhood.edges_among(graph, nodes, graph.out_degree[graph.sources].astype(float), most)
    return Scene(graph, nodes, edges, layout.layout(graph.n_nodes, graph.sources, graph.targets), graph.digest)


def near(graph: Graph, focus: Nodes, risk: Floats | None, chances: Floats, last: Scene | None = None) -> Scene:
    """The `focus` and the nodes most at `risk`, joined by the edges that are likeliest to carry the rumour.

    With no `risk`, the focus alone. If most of them were in the `last` scene, they stay where they were.
    """
    nodes = np.unique(focus).astype(np.int32) if risk is None else neighbourhood.nodes_near(graph, focus, risk)
    if last and last.shown[nodes].all() and len(nodes) > 0.8 * len(last.nodes):
        return last
    risk = np.zeros(graph.n_nodes) if risk is None else risk.copy()
    risk[focus] = np.maximum(risk[focus], 0.5)
    edges = neighbourhood.edges_among(graph, nodes, (risk[graph.sources] + 1e-3) * chances, 3 * len(nodes) // 2)
    ends = graph.sources[edges], graph.targets[edges]
    if last and last.shown[nodes].mean() > 0.6:
        pinned = np.full((len(nodes), 2), np.nan)
        pinned[last.shown[nodes]] = last.positions[np.isin(last.nodes, nodes)]
        return Scene(graph, nodes, edges, _placed(nodes, *ends, pinned), last.frame)
    frame = graph.digest + hashlib.sha256(nodes.tobytes()).hexdigest()[:8]
    return Scene(graph, nodes, edges, _placed(nodes, *ends), frame)


def _placed(nodes: Nodes, sources: Nodes, targets: Nodes, pinned: Floats | None = None) -> Floats:
    tails, heads = np.searchsorted(nodes, [sources, targets]).astype(np.int32)
    return layout.layout(len(nodes), tails, heads, pinned)
