"""Bringing a graph: the upload and the paste box, what was understood, and corrections to it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st

from stratviz.errors import StratVizError
from stratviz.files.graphs.builder import NO_DIRECTION
from stratviz.files.graphs.graph_reader import read_graph
from stratviz.files.graphs.reading import LAYOUTS, LINKS, TWO_MODES, NodeTable, Reading
from stratviz.files.output.archive import is_archive
from stratviz.files.tables import titles
from stratviz.files.tables.doubt import WrongKind
from stratviz.resources import limits
from stratviz.ui.sections import corrections
from stratviz.ui.shell import long_work
from stratviz.ui.visitor import own_data, restoring
from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.uploads import GraphFile, LogFile
from stratviz.ui.visitor.visit import DECLARATIONS, Visit
from stratviz.ui.widgets.text import counted, literal, problem, table

FORMATS = (
    "Edge lists, surveys, lists of neighbours and matrices in CSV, text or a workbook; "
    "GraphML, GEXF, GML, Pajek, Matrix Market, JSON; gzip."
)


@dataclass(frozen=True)
class Refused(GraphFile):
    """A file that waits for a correction, or for the edges that belong to its nodes."""

    error: StratVizError = field(default_factory=StratVizError)
    outcomes: tuple[str, ...] = ()  # of the readings to choose from

    def holds(self, kind: str) -> bool:
        return isinstance(self.error, WrongKind) and self.error.holds == kind


def inputs(visit: Visit) -> None:
    def uploaded() -> None:
        if file := st.session_state["graph-upload"]:
            if is_archive(file.getvalue()):
                long_work.read_soon(visit, restoring.open_file, file.getvalue(), file.name)
            else:
                long_work.read_soon(visit, read_new, GraphFile(file.name, file.getvalue()))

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
        outcomes = corrections.outcomes(error, partial(_tried, file))
        visit.hold(refused_file=Refused(file.name, file.data, file.options, file.reading, error.detached(), outcomes))
        return
    held = GraphFile(file.name, file.data, file.options, reading)
    visit.hold(graph=reading.graph, graph_file=held, refused_file=None)
    visit.change(graph="own")


def read_new(visit: Visit, file: GraphFile) -> None:
    """A table of nodes and its edges find each other, in whichever order they come."""
    waiting, edges = visit.own.refused_file, visit.own.graph_file if visit.settings.graph == "own" else None
    _read(visit, file)
    refused, nodes = visit.own.refused_file, None
    if isinstance(refused, Refused) and refused.holds("nodes"):
        nodes = refused
    elif refused is None and isinstance(waiting, Refused) and waiting.holds("nodes"):
        nodes, edges = waiting, visit.own.graph_file
    if nodes and edges:
        _read(visit, replace(edges, options=replace(edges.options, node_table=NodeTable(nodes.name, nodes.data))))
        if visit.own.refused_file:  # they do not belong together
            visit.hold(refused_file=refused)


def _tried(file: GraphFile, options: Mapping[str, Any]) -> str:
    graph = read_graph(file.data, file.name, replace(file.options, **options)).graph
    first = zip(graph.named(graph.sources[:2]), graph.named(graph.targets[:2]), strict=True)
    edges = " and ".join(f"{source[:20]} to {target[:20]}" for source, target in first)
    return f"{counted(graph.n_nodes, 'node')} · {counted(graph.n_edges, 'edge')}" + f", such as {edges}" * bool(edges)


def preview(visit: Visit) -> None:
    file = visit.own.refused_file or (visit.own.graph_file if visit.settings.graph == "own" else None)
    if file is None:
        return
    fix = corrections.Corrections("read", file.options, partial(_correct, visit, file))
    with st.container(border=True):
        with st.container():
            if isinstance(file, Refused):
                if file.holds("nodes"):
                    problem(f"{file.name} is a table of nodes, with no ties. Now upload its table of edges.")
                else:
                    fix.refusal(file.error, file.outcomes)
                if file.holds("log"):
                    offer_as_log(visit, file)
                st.button("Keep the current graph", on_click=action(visit.hold, refused_file=None))
            elif file.reading:
                _understood(visit, file, file.reading, fix)
        with st.expander("Correct how it was read"):
            _corrections(file, fix)


def offer_as_log(visit: Visit, file: GraphFile, label: str = "Use it as my log") -> None:
    def take() -> None:
        if file is visit.own.graph_file:
            visit.hold(graph=None, graph_file=None)
            visit.change(graph=DECLARATIONS["graph"].default)
        visit.hold(log_file=LogFile(file.name, file.data), log_alone=False, refused_file=None)
        visit.next_page = own_data.PAGE

    st.button(label, icon=":material/forum:", on_click=action(take))


def _understood(visit: Visit, file: GraphFile, reading: Reading, fix: corrections.Corrections) -> None:
    graph = reading.graph
    facts = [
        counted(graph.n_nodes, "node"),
        counted(graph.n_edges, "edge") + (", one way" if graph.directed else ", counting both ways"),
        counted(reading.repeats, "repeat") + " merged",
        counted(reading.self_loops, "self-loop"),
    ]
    st.markdown(f"Read {literal(file.name)} as {literal(reading.format)}: {' · '.join(facts)}.")
    corrections.notes(reading.notes)
    if reading.preview:
        roles = {
            reading.source: " (from)",
            reading.target: " (to)" * ("neighbours" not in reading.format),
            reading.probability: " (chance)",
        }
        header = [column + roles.get(column, "") for column in reading.columns[:12]]
        table(header, [row[:12] for row in reading.preview[:3]])
    with st.container(horizontal=True):
        if any(titles.log_rank("story", title) is not None for title in reading.columns):
            offer_as_log(visit, file)  # a log that names its origins reads as their graph
        if graph.directed:
            st.button("Ties run both ways", on_click=action(_correct, visit, file, directed=False))
        if (
            graph.directed
            and reading.format.endswith("edge list")
            and reading.tabular
            and {reading.source, reading.target} <= set(reading.columns)
        ):
            swapped = {"source": reading.target, "target": reading.source}
            numbers = {end: str(reading.columns.index(column) + 1) for end, column in swapped.items()}
            st.button("Swap from and to", on_click=action(_correct, visit, file, **numbers))
        if graph.probability is not None and visit.settings.triggering != "file":
            st.button("Use the file's chances as the hidden model", on_click=action(visit.change, triggering="file"))
        fix.buttons(note for note in reading.notes if note != NO_DIRECTION)


def _correct(visit: Visit, file: GraphFile, **corrections: Any) -> None:
    long_work.read_soon(
        visit, _read, GraphFile(file.name, file.data, replace(file.options, **corrections), file.reading)
    )


def _corrections(file: GraphFile, fix: corrections.Corrections) -> None:
    def nodes_uploaded() -> None:
        new = st.session_state["nodes-upload"]
        fix.correct(node_table=NodeTable(new.name, new.getvalue()) if new else None)

    reading, options = file.reading, file.options
    with st.container(horizontal=True):
        fix.choose("directed", "Direction", {"One way": True, "Both ways": False})
        if reading is None or reading.tabular:
            columns = corrections.numbered(reading.columns if reading else [f"column {i}" for i in range(1, 13)])
            fix.choose("source", "Who tells (source)", columns)
            fix.choose("target", "Who hears (target)", columns)
            fix.choose("probability", "Chance on each edge", {"None": "", **columns})
            fix.choose("layout", "Layout", _worded(LAYOUTS))
            fix.table(reading.sheets if reading else ())
        else:
            columns = {f"{i}: {name}": name for i, name in enumerate(reading.columns[:200], 1)}
            fix.choose("probability", "Chance on each edge", {"None": "", **columns})
        if options.links or (reading and reading.format == "node-link JSON"):
            fix.choose("links", "Links", _worded(LINKS))
        if options.relation:
            words = "Its name or number, or all."
            st.text_input("Relation", None, help=words, width=190, **fix.bound("relation"))
        fix.choose("two_mode", "Two kinds of node", _worded(TWO_MODES))
        words = "For ids 0 to N − 1, so that nodes without edges exist too."
        st.number_input(
            "Number of nodes",
            1,
            limits.MAX_NODES,
            None,
            help=words,
            placeholder="Detect",
            width=190,
            **fix.bound("nodes"),
        )
    words = "As Gephi exports it: it gives the ids their labels, and adds people with no ties."
    st.file_uploader("A table of nodes", key="nodes-upload", on_change=action(nodes_uploaded), help=words)


def _worded(choices: Mapping[str, str]) -> dict[str, str]:
    return {words.capitalize(): value for value, words in choices.items()}
