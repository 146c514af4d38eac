"""Bringing a graph: the upload and the paste box, what was understood, and corrections to it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from stratviz.errors import StratVizError
from stratviz.files.graphs.graph_reader import read_graph
from stratviz.files.graphs.reading import Reading
from stratviz.files.output.archive import is_archive
from stratviz.files.tables.splitting import SEPARATORS
from stratviz.resources import limits
from stratviz.ui.shell import long_work
from stratviz.ui.visitor import restoring
from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.uploads import GraphFile
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import controls
from stratviz.ui.widgets.text import counted, literal, problem, table

FORMATS = "Edge lists and matrices in CSV, text or xlsx; GraphML, GEXF, GML, Pajek, Matrix Market, JSON; gzip."
ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1253", "mac-roman", "shift-jis", "gb18030")


def inputs(visit: Visit) -> None:
    def uploaded() -> None:
        if file := st.session_state["graph-upload"]:
            if is_archive(file.getvalue()):
                long_work.read_soon(visit, restoring.open_file, file.getvalue(), file.name)
            else:
                long_work.read_soon(visit, _read, GraphFile(file.name, file.getvalue()))

    def pasted() -> None:
        text = st.session_state["graph-paste"]
        long_work.read_soon(visit, _read, GraphFile("pasted.txt", text.encode("utf-8", "replace")))

    st.file_uploader("Or bring your own", key="graph-upload", on_change=action(uploaded), help=FORMATS)
    with st.expander("Paste edges"), st.form("paste", border=False):
        st.text_area("One edge a line: who tells, then who hears", key="graph-paste", placeholder="Ana, Bo\nBo, Cy")
        st.form_submit_button("Use these edges", on_click=action(pasted))


def _read(visit: Visit, file: GraphFile) -> None:
    """A file that is refused waits for corrections, and the graph in use stays."""
    try:
        reading = read_graph(file.data, file.name, file.options)
    except StratVizError as error:
        visit.hold(refused_file=replace(file, problem=str(error)))
        return
    visit.hold(graph=reading.graph, graph_file=replace(file, reading=reading, problem=""), refused_file=None)
    visit.change(graph="own")


def preview(visit: Visit) -> None:
    file = visit.own.refused_file or (visit.own.graph_file if visit.settings.graph == "own" else None)
    if file is None:
        return
    with st.container(border=True):
        with st.container():
            if file.reading and not file.problem:
                _understood(visit, file, file.reading)
            else:
                problem(file.problem)
                st.button("Keep the current graph", on_click=action(visit.hold, refused_file=None))
        with st.expander("Correct how it was read"):
            _corrections(visit, file)


def _understood(visit: Visit, file: GraphFile, reading: Reading) -> None:
    graph, notes = reading.graph, list(reading.notes)
    facts = [
        counted(graph.n_nodes, "node"),
        counted(graph.n_edges, "edge") + (", one way" if graph.directed else ", counting both ways"),
        counted(reading.repeats, "repeat") + " merged",
        counted(reading.self_loops, "self-loop"),
    ]
    st.markdown(f"Read {literal(file.name)} as {literal(reading.format)}: {' · '.join(facts)}.")
    if {"attackers", "protectors"} <= {text.lower() for text in (*reading.columns, *graph.names[:2])}:
        notes.insert(0, "This looks like a file of pairs, not a graph. Upload it on the Pairs page.")
    if notes:
        st.info("  \n".join(map(literal, notes)), icon=":material/info:")
    if reading.preview:
        roles = {reading.source: " (from)", reading.target: " (to)", reading.probability: " (chance)"}
        header = [column + roles.get(column, "") for column in reading.columns[:12]]
        table(header, [row[:12] for row in reading.preview[:3]])
    with st.container(horizontal=True):
        if graph.directed:
            st.button("Ties run both ways", on_click=action(_correct, visit, file, directed=False))
        if graph.directed and reading.tabular and {reading.source, reading.target} <= set(reading.columns):
            swapped = {"source": reading.target, "target": reading.source}
            numbers = {end: str(reading.columns.index(column) + 1) for end, column in swapped.items()}
            st.button("Swap from and to", on_click=action(_correct, visit, file, **numbers))
        if graph.probability is not None and visit.settings.triggering != "file":
            st.button("Use the file's chances as the hidden model", on_click=action(visit.change, triggering="file"))


def _correct(visit: Visit, file: GraphFile, **corrections: Any) -> None:
    long_work.read_soon(visit, _read, replace(file, options=replace(file.options, **corrections)))


def _corrections(visit: Visit, file: GraphFile) -> None:
    def correction(name: str, value: Any, meaning: Mapping[str, Any] | None = None) -> dict[str, Any]:
        def change(new: Any) -> None:
            _correct(visit, file, **{name: meaning[new] if meaning else new})

        return controls.bound(f"read-{name}", value, change)

    def choose(name: str, label: str, options: Mapping[str, Any]) -> None:
        meaning = {"Detect": None, **options}
        now = next((words for words, value in meaning.items() if value == getattr(file.options, name)), "Detect")
        st.selectbox(label, list(meaning), width=190, **correction(name, now, meaning))

    reading = file.reading
    with st.container(horizontal=True):
        choose("directed", "Direction", {"One way": True, "Both ways": False})
        if reading and reading.columns:
            columns = {
                f"{i}: {name}": str(i) if reading.tabular else name for i, name in enumerate(reading.columns[:200], 1)
            }
            if reading.tabular:
                choose("source", "Who tells (source)", columns)
                choose("target", "Who hears (target)", columns)
            choose("probability", "Chance on each edge", {"None": "", **columns})
        if reading is None or reading.tabular:
            choose("header", "First row", {"Column names": True, "Data": False})
            choose("layout", "Layout", {"A list of edges": "edges", "An adjacency matrix": "matrix"})
            choose("separator", "Separator", {name.capitalize(): name for name in SEPARATORS})
            choose("encoding", "Encoding", {name: name for name in ENCODINGS})
        if reading and len(reading.sheets) > 1:
            choose("sheet", "Sheet", {f"{i}: {name}": name for i, name in enumerate(reading.sheets, 1)})
        words = "For ids 0 to N − 1, so that nodes without edges exist too."
        nodes = correction("nodes", file.options.nodes)
        st.number_input(
            "Number of nodes", 1, limits.MAX_NODES, None, help=words, placeholder="Detect", width=190, **nodes
        )
