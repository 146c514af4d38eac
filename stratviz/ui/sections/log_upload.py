"""Bringing a log of past stories: the upload, what was understood, and corrections to it."""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st

from stratviz.errors import StratVizError
from stratviz.files.evidence.log_files import LogOptions, LogReading, example_log, read_log, understand_log
from stratviz.files.evidence.shares import LAYOUTS
from stratviz.files.tables.times import DATE_ORDERS, UNITS
from stratviz.graphs.cascades import Cascades, Log
from stratviz.graphs.graph import Graph
from stratviz.ui.sections import corrections
from stratviz.ui.shell import long_work
from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets.text import counted, duration, literal, table

FORMAT = "A table with the columns story, user and time, or one story a line. CSV, text or a workbook."


@dataclass(frozen=True)
class LogFile:
    name: str
    data: bytes
    options: LogOptions = field(default_factory=LogOptions)
    digest: str = ""  # of the graph that it was read against
    reading: LogReading | None = None
    notes: tuple[str, ...] = ()
    error: StratVizError | None = None  # why it cannot be used
    outcomes: tuple[str, ...] = ()  # of the readings to choose from


def inputs(visit: Visit) -> None:
    def uploaded() -> None:
        if file := st.session_state["log-upload"]:
            long_work.read_soon(visit, _read, LogFile(file.name, file.getvalue()))

    st.file_uploader("Your log", key="log-upload", on_change=action(uploaded), help=FORMAT)
    file, graph = visit.own.log_file, visit.graph
    if file is None:
        st.caption(FORMAT if visit.own.log is None else f"The saved log is in use: {_counts(visit.own.log)}.")
        example = partial(example_log, graph)
        st.download_button("An example log", example, "log.csv", icon=":material/download:", on_click="ignore")
        return
    if file.digest != graph.digest:  # the graph tells the columns and spells the names
        long_work.read_soon(visit, _read, file)
        st.rerun()
    fix = corrections.Corrections("log", file.options, partial(_correct, visit, file))
    with st.container():
        _outcome(visit, file, fix)
    with st.expander("Correct how the log was read"):
        _details(file, fix)


def _read(visit: Visit, file: LogFile) -> None:
    """A file that is refused waits for corrections, and the log in use stays."""
    graph = visit.graph
    file = LogFile(file.name, file.data, file.options, graph.digest)
    reading = understand_log(file.data, file.name, graph, file.options)
    file = replace(file, reading=reading)
    try:
        notes = tuple(Cascades.of(graph, reading.accepted()).notes)
    except StratVizError as error:
        outcomes = corrections.outcomes(error, partial(_tried, file, graph))
        visit.hold(log_file=replace(file, error=error.detached(), outcomes=outcomes))
    else:
        visit.hold(log=reading.log, log_name=file.name, log_file=replace(file, notes=notes))


def _correct(visit: Visit, file: LogFile, **options: Any) -> None:
    long_work.read_soon(visit, _read, replace(file, options=replace(file.options, **options)))


def _tried(file: LogFile, graph: Graph, options: Any) -> str:
    return _counts(read_log(file.data, file.name, graph, replace(file.options, **options)))


def _counts(log: Log) -> str:
    stories, people = len(log.story_names), len(log.user_names)
    facts = [f"{stories:,} {'story' if stories == 1 else 'stories'}", counted(len(log), "share")]
    facts.append(f"{people:,} {'person' if people == 1 else 'people'}")
    if log.dated:
        timed = log.times[log.times == log.times]
        seconds = float(timed.max() - timed.min())
        facts.append(f"over {counted(round(seconds / 86400), 'day') if seconds > 2e5 else duration(seconds)}")
    return " · ".join(facts)


def _outcome(visit: Visit, file: LogFile, fix: corrections.Corrections) -> None:
    log = file.reading.log if file.reading else None
    if file.error:
        fix.refusal(file.error, file.outcomes)
    elif log:
        st.success(f"Read {literal(file.name)}: {_counts(log)}.")
        st.caption("  \n".join(map(literal, file.notes)))
        with st.container(horizontal=True):
            fix.buttons(file.notes)
    if file.error and visit.own.log is not None:
        st.caption(f"Until then, {literal(visit.own.log_name or 'the saved log')} stays in use.")
    if log and log.origins is not None and visit.graph.names != tuple(log.user_names):
        words = "The log says whom each share came from, so each of those becomes an edge."
        st.button("Use this log as the graph", help=words, on_click=action(_use_as_graph, visit, log))


def _use_as_graph(visit: Visit, log: Log) -> None:
    visit.hold(graph=log.graph(), graph_file=None, refused_file=None)
    visit.change(graph="own")


def _details(file: LogFile, fix: corrections.Corrections) -> None:
    reading = file.reading
    with st.container():
        if reading and reading.preview:
            roles = {name: f" ({role})" for role, name in reading.roles.items() if role != name.lower()}
            table([name + roles.get(name, "") for name in reading.columns[:12]], [r[:12] for r in reading.preview[:3]])
    with st.container(horizontal=True):
        if reading and reading.columns:
            columns = corrections.numbered(reading.columns)
            fix.choose("story", "Which story", {"All one story": "", **columns})
            fix.choose("user", "Who shared it", columns)
            fix.choose("time", "When", columns)
            fix.choose("origin", "Whom it came from", {"Not given": "", **columns})
        fix.choose(
            "date_order", "Dates such as 01/02/2024", {words.capitalize(): o for o, words in DATE_ORDERS.items()}
        )
        fix.choose("time_unit", "Unit of times", {unit.capitalize(): unit for unit in UNITS})
        words = "For dates that name none, such as Europe/Berlin or +01:00."
        st.text_input("Time zone", None, placeholder="UTC", help=words, width=190, **fix.bound("time_zone"))
        fix.choose("layout", "Layout", {words.capitalize(): layout for layout, words in LAYOUTS.items()})
        fix.table(reading.sheets if reading else ())
