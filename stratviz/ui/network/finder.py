"""Finding a node by name when the picture shows only part of the graph. The browser searches what it draws itself."""

from typing import Any

import streamlit as st

from stratviz.graphs.graph import Graph
from stratviz.ui.network.scene import Scene, seek


def best_match(graph: Graph, text: str) -> int | None:
    """The node of that name; else, in any case, the first that equals it, starts with it or holds it."""
    if text in graph.numbers:
        return graph.numbers[text]
    text = text.lower()
    holding = ((name, node) for node, name in enumerate(map(str.lower, graph.names)) if text in name)
    return min(holding, key=lambda each: (each[0] != text, not each[0].startswith(text)), default=("", None))[1]


def look_up(key: str, scene: Scene) -> None:
    """Answer the question that the view called `key` has sent."""
    question, graph = st.session_state[f"view-{key}"]["find"], scene.graph
    node, remark = best_match(graph, str(question["text"])), ""
    if node is not None and scene.hubs is None:
        seek(graph, node)
    elif node is not None and scene.hubs is not None and scene.hubs[node] != node:
        remark, node = f"{graph.names[node][:40]} is in this dot.", int(scene.hubs[node])
    st.session_state[f"found-{key}"] = {"id": question["id"], "node": node, "remark": remark}


def found(key: str) -> dict[str, Any] | None:
    return st.session_state.get(f"found-{key}")
