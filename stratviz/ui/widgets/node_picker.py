"""Choosing attackers and protectors with the keyboard."""

from collections.abc import Callable

import streamlit as st

from stratviz.files.evidence.pair_files import parse_names
from stratviz.files.tables.name_lists import join_names
from stratviz.graphs.graph import Graph, Nodes
from stratviz.ui.visitor import state
from stratviz.ui.widgets import controls

LISTED_NODES = 2000  # past this, sending every name would slow each click


def picker(label: str, graph: Graph, nodes: Nodes, change: Callable[[Nodes], object]) -> None:
    key, names = f"{label}-{graph.digest[:8]}", graph.named(nodes)
    if graph.n_nodes <= LISTED_NODES:
        chosen = controls.bound(key, names, lambda new: change(graph.nodes(new)))
        st.multiselect(label, graph.names, placeholder="Type a name", select_all=False, wrap=True, **chosen)
    else:
        typed = controls.bound(
            key, join_names(names), lambda text: change(parse_names(text, graph, state.current().notices))
        )
        st.text_input(label, placeholder="Names, with | or commas between", **typed)
