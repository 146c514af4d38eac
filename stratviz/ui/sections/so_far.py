"""The story to plan for: one that was still running when the log ended, or the sharers that a visitor gives."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from stratviz.errors import Note, Remedy, StratVizError
from stratviz.experiments.live import under_way
from stratviz.experiments.live.running import STILL_RUNNING, still_running
from stratviz.experiments.live.under_way import Story
from stratviz.experiments.stages import Stages
from stratviz.files.evidence import node_lists
from stratviz.files.evidence.log_files import LogOptions, read_time, understand_log
from stratviz.files.tables.name_lists import NameFinder, name_in
from stratviz.graphs.cascades import Log
from stratviz.graphs.graph import Graph
from stratviz.ui.shell import long_work
from stratviz.ui.visitor import own_data
from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.uploads import SoFar
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import controls
from stratviz.ui.widgets.text import counted, literal, problem, shortened
from stratviz.ui.widgets.times import is_date, moment, spoken

SOURCES = {False: "A story from the log", True: "Paste or upload the sharers"}
NO_TIMES = "No times were given, so the sharers count as having shared just now."
LAYOUT = Remedy("give one name on each line, or rows under the header user,time")
_SEPARATORS = re.compile(r"[,;|\t]")


class Chosen(NamedTuple):
    story: Story
    now: str  # the moment that the plan is for, in words
    notes: list[str]


def choose(visit: Visit, stages: Stages) -> Chosen | None:
    given = visit.own.so_far
    switch = controls.bound("so-far-source", given.in_use, lambda new: _change(visit, in_use=new))
    st.segmented_control(
        "Which story", list(SOURCES), format_func=SOURCES.__getitem__, required=True, label_visibility="collapsed",
        wrap=True, **switch,
    )  # fmt: skip
    return _given(visit, stages, given) if given.in_use else _from_log(stages)


def _change(visit: Visit, **values: Any) -> None:
    visit.hold(so_far=replace(visit.own.so_far, **values))


def _from_log(stages: Stages) -> Chosen:
    assert stages.own_log is not None
    running = still_running(stages)
    if running[0].more < STILL_RUNNING:
        st.caption("No story seems to have been running still when the log ended. This one comes nearest.")
    story = _pick("Still running when the log ended", [each.story for each in running], stages)
    end = stages.own_log.end
    return Chosen(story, "the end of the log" + f" ({moment(end, True)})" * is_date(end, stages.dated), [])


def _pick(label: str, stories: list[Story], stages: Stages) -> Story:
    def described(story: Story) -> str:
        silence = story.situation.silence
        quiet = f" · quiet for {spoken(silence, stages.dated)}" if silence else ""
        return f"“{shortened(story.name, 70)}” · {counted(story.situation.size, 'share')}{quiet}"

    return stories[controls.one_of(label, list(map(described, stories)), width=640)]


def _given(visit: Visit, stages: Stages, given: SoFar) -> Chosen | None:
    def pasted(text: str) -> None:
        long_work.read_soon(visit, _read, text.encode("utf-8", "replace"), "The pasted text", text)

    def uploaded() -> None:
        if file := st.session_state["so-far-upload"]:
            long_work.read_soon(visit, _read, file.getvalue(), file.name, "")

    paste, upload = st.columns(2, gap="medium")
    with paste:
        words = "One name on each line, or rows with a person and a time, written as in your log."
        st.text_area("Who has shared it so far", placeholder=words, **controls.bound("so-far", given.text, pasted))
        st.button("Plan for these")  # leaving the box is what sends it
    upload.file_uploader("Or a file of them", key="so-far-upload", on_change=action(uploaded))
    if given.refusal:
        problem(given.refusal)
    if given.log is None:
        return None
    notes = list(given.log.notes)
    if given.timed:
        typed = controls.bound("so-far-now", given.now, lambda new: _change(visit, now=new.strip()))
        upload.text_input("The time now", placeholder="That of the last share", **typed)
    try:
        now = read_time(given.now, given.log, None, notes) if given.now else None
        stories, remarks = under_way.stories_so_far(stages, given.log, now)
    except StratVizError as error:
        problem(error)
        return None
    story = stories[0] if len(stories) == 1 else _pick("Which of these stories", stories, stages)
    if notes or remarks:
        st.caption("  \n".join(map(literal, notes + remarks)))
    when = "its last share" if now is None else f"the time {moment(now, given.log.dated)}"
    return Chosen(story, when if given.timed else "", remarks if given.timed else [*remarks, NO_TIMES])


def _read(visit: Visit, data: bytes, name: str, text: str) -> None:
    _change(visit, text=text, log=None, now="", refusal="")
    if not data.strip():
        return
    stages, file = own_data.stages(visit), visit.own.log_file
    assert stages.own_log is not None
    names, finder = _listed(data), NameFinder(stages.people)
    if not any(map(finder.knows_name, names)):
        usual = file.options if file else LogOptions()
        options = LogOptions(date_order=usual.date_order, time_zone=usual.time_zone, time_unit=usual.time_unit)
        try:
            _change(visit, log=_timed(data, name, stages.people, options), timed=True)
            return
        except StratVizError as error:
            if not names:
                _change(visit, refusal=Note(error.note.cause, LAYOUT))  # the reader's remedies have no menus here
                return
    people = list(dict.fromkeys(finder.find(each) or name_in(each) for each in names))
    users = np.arange(len(people), dtype=np.int32)
    log = Log([""], people, np.zeros_like(users), users, np.zeros(len(users)), None, stages.dated, [NO_TIMES])
    _change(visit, log=log, timed=False)


def _listed(data: bytes) -> list[str]:
    """The cells of a text that has one line or one column; of any other file, nothing."""
    try:
        lines = [line for line in data.decode("utf-8-sig").splitlines() if line.strip()]
    except UnicodeDecodeError:
        return []
    rows = [[cell.strip() for cell in _SEPARATORS.split(line) if cell.strip()] for line in lines]
    if len(rows) > 1 and max(map(len, rows)) > 1:
        return []
    titled = len(rows) > 1 and node_lists.is_header(rows[0])
    return [cell for row in rows[titled:] for cell in row]


def _timed(data: bytes, name: str, people: Graph, options: LogOptions) -> Log:
    """With no column for the story, the rows are all one."""
    reading = understand_log(data, name, people, options)
    if reading.log:
        return reading.log
    one = understand_log(data, name, people, replace(options, story="")).log
    return replace(one, story_names=[""]) if one else reading.accepted()
