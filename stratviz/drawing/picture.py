"""The library's picture of an attack and its answer."""

import json
from collections.abc import Iterable
from typing import Any

import numpy as np
from pyvis.network import Network

from stratviz.drawing import looks, scene
from stratviz.drawing.offline import OfflineNetwork
from stratviz.files.graphs.samples import load_graph
from stratviz.graphs.graph import Floats, Graph, Nodes
from stratviz.graphs.pairs import check_pair

PIXELS, LEAST_WIDTH = 30, 1100  # to a unit of the layout; a small graph is spread out to make room for its names
NAMED_NODES = 80  # with more in the picture, only those with a role are labelled; a tooltip names the others
LONGEST_LABEL = 24


def draw(graph: Any, attackers: Iterable[object] = (), protectors: Iterable[object] = ()) -> Network:
    """Draw a graph, with attackers as red triangles and protectors as blue squares.

    The picture shows by itself as the last line of a notebook cell, and `save_graph("picture.html")` writes one
    file that opens offline. Names are always shown as text. Of a graph with over 300 nodes it shows the part around
    the attackers and protectors, or all of it if there are none; a line under the picture says what is left out.

    Parameters
    ----------
    graph : anything that `load_graph` takes
    attackers, protectors : iterables of node names, optional

    Returns
    -------
    pyvis.network.Network
        A node's id is its place in `graph.names`. Change its `nodes`, `edges` and `options` as you like.

    Raises
    ------
    StratVizError
        If a name is not in the graph, or a node is given both roles.

    Examples
    --------
    >>> import stratviz
    >>> picture = stratviz.draw("karate", attackers=["0"], protectors=["2", "33"])
    >>> [node["label"] for node in picture.nodes if node["shape"] == "square"]
    ['2', '33']
    """
    graph = load_graph(graph)
    cast = {"attacker": graph.nodes(attackers), "protector": graph.nodes(protectors)}
    if len(cast["attacker"]):
        check_pair(graph, cast["attacker"], cast["protector"])
    view = _scene(graph, cast["attacker"], np.concatenate(list(cast.values())))
    roles = {node: role for role, nodes in cast.items() for node in nodes.tolist()}
    present = {role: nodes for role, nodes in cast.items() if len(nodes)}
    listed = (f" {looks.ROLES[role]['label']}s: {', '.join(graph.named(nodes))}." for role, nodes in present.items())
    description = f"A network of {graph.n_nodes:,} people.{''.join(listed)}"

    note = f"The ties are inferred from a log. {view.note}".strip() if graph.inferred else view.note
    network = OfflineNetwork(graph.directed, [looks.ROLES[role] for role in present], description, note)
    network.read_from = graph.read_from
    span = np.ptp([(node["x"], node["y"]) for node in view.drawing["nodes"]], axis=0).max()
    pixels = float(np.clip(LEAST_WIDTH / max(span, 1), PIXELS, 3 * PIXELS))
    for node in view.drawing["nodes"]:
        network.add_node(node["id"], **_styled(node, roles.get(node["id"]), pixels))
        if node["id"] not in roles and len(view.nodes) > NAMED_NODES:
            del network.nodes[-1]["label"]
    network.edges += [dict(edge) for edge in view.drawing["edges"]]  # `add_edge` would search all nodes for each
    arrow = {"scaleFactor": 0.5}
    edges = {"color": {"color": looks.GREY, "inherit": False}, "arrows": {"to": arrow, "from": arrow}}
    options = scene.OPTIONS | {"edges": {"smooth": False, **edges}, "interaction": {"tooltipDelay": 80}}
    network.set_options(json.dumps(options))
    return network


def _scene(graph: Graph, attackers: Nodes, focus: Nodes) -> scene.Scene:
    if graph.n_nodes <= scene.WHOLE_NODES or not len(focus):
        return scene.whole(graph)
    chances = 1.0 / graph.in_degree[graph.targets]
    return scene.near(graph, focus, _exposure(graph, attackers, chances), chances)


def _exposure(graph: Graph, attackers: Nodes, chances: Floats) -> Floats:
    """Roughly how likely the rumour is to reach each node in three hops. It only decides who is drawn."""
    exposure = np.zeros(graph.n_nodes)
    for _ in range(3):
        exposure[attackers] = 1
        exposure = np.bincount(graph.targets, exposure[graph.sources] * chances, graph.n_nodes).astype(np.float64)
    return exposure


def _styled(node: dict[str, Any], role: str | None, pixels: float) -> dict[str, Any]:
    look, name = looks.ROLES[role or "bystander"], node["label"]
    return {
        "label": name if len(name) <= LONGEST_LABEL else f"{name[: LONGEST_LABEL - 1]}…",
        "title": "\n".join([name, node["about"], *([look["label"]] if role else [])]),
        "shape": look["shape"],
        "color": look["color"],
        "size": round(node["size"] * (14 if role else 7), 1),
        "font": {"size": 20 if role else 13, "strokeWidth": 4},
        "x": round(pixels * node["x"]),
        "y": round(pixels * node["y"]),
    }
