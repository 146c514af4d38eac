"""Bringing a log of past stories: the upload, what was understood, and corrections to it."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from stratviz.experiments import example_log
from stratviz.experiments.settings import GRAPHS
from stratviz.files.evidence.log_files import LogReading, read_log, understand_log
from stratviz.files.evidence.shares import LAYOUTS
from stratviz.files.output.archive import is_archive
from stratviz.files.tables.doubt import WrongKind
from stratviz.files.tables.times import DATE_ORDERS, UNITS
from stratviz.graphs.cascades import Cascades, Log
from stratviz.graphs.graph import Graph
from stratviz.ui.sections import corrections, graph_upload
from stratviz.ui.sections.findings import left_out
from stratviz.ui.shell import long_work
from stratviz.ui.visitor import own_data, restoring
from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.uploads import GraphFile, LogFile
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import controls
from stratviz.ui.widgets.charts import logs
from stratviz.ui.widgets.text import counted, literal, table
from stratviz.ui.widgets.times import moment, spoken

FORMAT = (
    "An export from twarc, rtweet, Bluesky, Mastodon, Telegram and the like; any table with a story, a person and a "
    "time on each row; or one story a line. CSV, JSON, text or a workbook."
)
NO_GRAPH = "Who follows whom. Without it, who passes news to whom is inferred from the log."
ROLES = {"story": "Story", "user": "Person", "time": "Time", "origin": "Origin"}
NO_COLUMN = {"story": {"All one story": ""}, "origin": {"Not given": ""}}
SHOWN_ROWS = 4
SHOWN_COLUMNS = 8


def inputs(visit: Visit) -> None:
    def uploaded(key: str, read: Any) -> None:
        if file := st.session_state[key]:
            read = restoring.open_file if is_archive(file.getvalue()) else read
            long_work.read_soon(visit, read, file.getvalue(), file.name)

    log, graph = st.columns(2, gap="medium")
    log.file_uploader(
        "A log of who shared what, and when", key="log-upload", help=FORMAT,
        on_change=action(uploaded, "log-upload", _read_new),
    )  # fmt: skip
    graph.file_uploader(
        "A graph, if you have one", key="log-graph-upload", help=NO_GRAPH,
        on_change=action(uploaded, "log-graph-upload", _read_graph),
    )  # fmt: skip
    with log.container(horizontal=True):
        st.button("Try a simulated example", icon=":material/science:", on_click=action(_try_example, visit))
        st.download_button(
            "Download it", example_log.example_log, example_log.NAME, type="tertiary", icon=":material/download:",
            on_click="ignore",
        )  # fmt: skip
    with graph:
        _graph(visit)


def _graph(visit: Visit) -> None:
    offered, file = own_data.graph_on_offer(visit), visit.own.graph_file
    if offered is not None:
        mine = file.name if file else "your graph"
        name = mine if offered is visit.own.graph else f"{GRAPHS[visit.settings.graph]}, whose people the log is about"
        used = controls.bound("use-graph", not visit.own.log_alone, lambda on: visit.hold(log_alone=not on))
        st.toggle(f"Use {literal(name)}: {counted(offered.n_nodes, 'person')}", **used)
    if visit.own.refused_file:
        graph_upload.preview(visit)
    elif file and visit.settings.graph == "own":
        with st.expander("How the graph was read"):
            graph_upload.preview(visit)
            graph_upload.offer_as_log(visit, file, "It is a log after all")


def _try_example(visit: Visit) -> None:
    visit.hold(log_alone=True)
    long_work.read_soon(visit, _read, LogFile(example_log.NAME, example_log.example_log()))


def _read_new(visit: Visit, data: bytes, name: str) -> None:
    before = visit.own.log_file
    visit.hold(log_alone=False)
    _read(visit, LogFile(name, data))
    if _holds_graph(visit.own.log_file):
        visit.hold(log_file=before)
        graph_upload.read_new(visit, GraphFile(name, data))
        visit.successes.append(f"{name} holds a graph, so it is taken as the graph.")


def _read_graph(visit: Visit, data: bytes, name: str) -> None:
    graph_upload.read_new(visit, GraphFile(name, data))
    visit.hold(log_alone=False)


def _holds_graph(file: LogFile | None) -> bool:
    refusal = file.reading.refusal if file and file.reading else None
    return isinstance(refusal, WrongKind) and refusal.holds == "graph"


def _read(visit: Visit, file: LogFile) -> None:
    """A file that is refused waits for corrections, and the log in use stays."""
    graph = own_data.graph(visit)
    reading = understand_log(file.data, file.name, graph, file.options)
    file = LogFile(file.name, file.data, file.options, graph.digest if graph else "", reading)
    if reading.refusal:
        outcomes = corrections.outcomes(reading.refusal, partial(_tried, file, graph))
        visit.hold(log_file=replace(file, outcomes=outcomes))
    else:
        visit.hold(log=reading.log, log_name=file.name, log_file=file)


def _correct(visit: Visit, file: LogFile, **options: Any) -> None:
    long_work.read_soon(visit, _read, replace(file, options=replace(file.options, **options)))


def _tried(file: LogFile, graph: Graph | None, options: Any) -> str:
    return _counts(Cascades.of_everyone(None, read_log(file.data, file.name, graph, replace(file.options, **options))))


def _counts(stories: Cascades) -> str:
    facts = [counted(len(stories), "story"), counted(len(stories.log.user_names), "person")]
    facts += [counted(stories.n_shares, "share"), f"{counted(sum(left_out(stories).values()), 'row')} left out"]
    if stories.log.dated:
        facts.append(f"over {spoken(stories.end - stories.began.min(), True)}")
    return " · ".join(facts)


def reading(visit: Visit) -> bool:
    """How the log was read. Whether there is one to go on with."""
    file, log, graph = visit.own.log_file, visit.own.log, own_data.graph(visit)
    if file is None or file.reading is None:
        if file is not None:  # handed over by another page
            _read(visit, file)
            st.rerun()
        if log is not None:
            _understood(visit, log, None)
        return log is not None
    if file.digest != (graph.digest if graph else ""):  # the graph tells the columns and spells the names
        _read(visit, file)
        st.rerun()
    fix = corrections.Corrections("log", file.options, partial(_correct, visit, file))
    outcome = st.container()
    _menus(file.reading, fix)
    with outcome:
        if file.reading.log is not None:
            _understood(visit, file.reading.log, file.reading, fix)
        elif file.reading.refusal:
            fix.refusal(file.reading.refusal, file.outcomes)
            _first_rows(file.reading, None)
            if log is not None:
                earlier = literal(visit.own.log_name or "the saved log")
                st.button(f"Go back to {earlier}", on_click=action(visit.hold, log_file=None))
    return file.reading.log is not None


def _understood(visit: Visit, log: Log, reading: LogReading | None, fix: corrections.Corrections | None = None) -> None:
    stories, mismatch = own_data.stories(visit)
    st.markdown(f"Read {literal(visit.own.log_name or 'the saved log')}: **{_counts(stories)}**.")
    if visit.own.log_name == example_log.NAME:
        st.info("This log is simulated. Its people and stories do not exist.", icon=":material/science:")
    if mismatch:
        st.warning(literal(f"{mismatch} So the graph is not used."), icon=":material/warning:")
    _first_rows(reading, log)
    words, picture = st.columns([11, 9], gap="medium")
    with words:
        notes = stories.notes
        if not log.dated:
            notes.append("The times are plain numbers. Choose their unit to plan in minutes and hours.")
        st.caption("  \n".join(map(literal, notes)))
        if fix:
            with st.container(horizontal=True):
                fix.buttons(notes)
    with picture:
        logs.over_time(stories)


def _first_rows(reading: LogReading | None, log: Log | None) -> None:
    """Of a table, with the columns in use first; of any other log, its first shares."""
    if reading and reading.columns and reading.preview:
        roles = {name: ROLES[role].lower() for role, name in reading.roles.items()}
        places = sorted(range(len(reading.columns)), key=lambda place: reading.columns[place] not in roles)
        names = [reading.columns[place] for place in places[:SHOWN_COLUMNS]]
        header = [f"{name} ({roles[name]})" if roles.get(name, name) != name else name for name in names]
        rows = [["".join(row[at : at + 1])[:40] for at in places[:SHOWN_COLUMNS]] for row in reading.preview]
        table(header, rows[:SHOWN_ROWS])
    elif log is not None:
        shares = zip(log.stories[:SHOWN_ROWS], log.users, log.times, strict=False)
        rows = [[log.story_names[story], log.user_names[user], moment(time, log.dated)] for story, user, time in shares]
        table(["Story", "Person", "Time"], rows)


def _menus(reading: LogReading, fix: corrections.Corrections) -> None:
    with st.container(horizontal=True):
        for role, label in ROLES.items() if reading.columns else ():
            choices = NO_COLUMN.get(role, {}) | corrections.numbered(reading.columns)
            fix.choose(role, label, choices, reading.roles.get(role, "None"))
        fix.choose("time_unit", "Unit of times", {unit.capitalize(): unit for unit in UNITS})
    with st.expander("More corrections"), st.container(horizontal=True):
        orders = {words.capitalize(): order for order, words in DATE_ORDERS.items()}
        fix.choose("date_order", "Dates such as 01/02/2024", orders)
        words = "For dates that name none, such as Europe/Berlin or +01:00."
        st.text_input("Time zone", None, placeholder="UTC", help=words, width=190, **fix.bound("time_zone"))
        fix.choose("layout", "Layout", {words.capitalize(): layout for layout, words in LAYOUTS.items()})
        fix.table(reading.sheets)
