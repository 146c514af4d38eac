"""Step 1: choose, generate or bring a graph."""

import streamlit as st

from stratviz.experiments.settings import GRAPHS
from stratviz.files.graphs.samples import SAMPLES
from stratviz.graphs.generators import GeneratorOptions, lowered
from stratviz.ui.network import scene
from stratviz.ui.network import view as network
from stratviz.ui.sections import graph_upload
from stratviz.ui.shell import frame
from stratviz.ui.visitor import state
from stratviz.ui.widgets import controls
from stratviz.ui.widgets.charts import steps
from stratviz.ui.widgets.text import counted

with frame.page("Graph") as visit:
    st.title("Who hears from whom?")
    left, right = st.columns([7, 13], gap="medium")
    with left:
        controls.choice(visit, "graph", [name for name in GRAPHS if name != "own" or visit.own.graph], help=None)
        if visit.settings.graph in SAMPLES:
            st.caption(SAMPLES[visit.settings.graph].about)
        if visit.settings.graph == "generated":
            controls.choice(visit, "generator")
            with st.container(horizontal=True):
                for name in ("size", "mean_degree", "graph_seed"):
                    controls.number(visit, name)
            if visit.settings.generator == "communities":
                controls.number(visit, "groups")
            if visit.settings.generator in ("communities", "small-world"):
                controls.share(visit, "mixing")
            for sentence in lowered(visit.settings.part(GeneratorOptions), visit.graph):
                st.info(sentence)
        else:
            st.button("Generate one", icon=":material/casino:", on_click=state.action(visit.change, graph="generated"))
        graph_upload.inputs(visit)
        chart = st.container()
        frame.next_step(visit, "Diffusion", "how news spreads")
    with right:
        graph_upload.preview(visit)
        graph = visit.graph
        edges = counted(graph.n_edges, "directed edge") + ("" if graph.directed else " (every tie goes both ways)")
        panel = network.Panel(GRAPHS[visit.settings.graph], remark=f"{counted(graph.n_nodes, 'node')} · {edges}")
        whole = scene.whole(graph)
        note = "News travels along the arrows. Larger nodes have more followers; zoom in for names."
        network.show("graph", whole, [panel], height=480, note=note if whole.hubs is None else "")
    with chart:
        steps.degrees(graph)
