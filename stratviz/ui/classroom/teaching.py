"""The projector in a teaching round: the ties that the learner finds, and its score, as the class's pairs arrive."""

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stratviz.drawing import looks, scene
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.play import tasks, teaching
from stratviz.play.room import Room
from stratviz.play.teaching import CONTROLS, TAUGHT, Lesson
from stratviz.ui.network import scene as scenes
from stratviz.ui.network import view as network
from stratviz.ui.network.view import Panel
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.charts.base import axis, draw, line
from stratviz.ui.widgets.text import counted


def show(room: Room, picture: DeltaGenerator, words: DeltaGenerator) -> None:
    stages, pairs, over = room.stages, room.pairs, room.phase == "taught"
    lesson = teaching.lesson(stages, pairs)
    with words:
        _curve(stages, pairs, lesson, tasks.ATTACKS * len(room.players))
        if len(pairs):
            st.markdown(_verdict(lesson))
        if not over:
            st.markdown(
                f"You each get {tasks.ATTACKS} attacks of your own, and {tasks.TRIES} tries at each. Your best try is "
                "a **pair**. This learner starts from nothing, and sees only those."
            )
        st.caption(f"Judged on {teaching.TEST_ATTACKS} random attacks, drawn apart from yours. The oracle scores 1.")
        lid_off = over and st.toggle("Lift the lid: show the true strong ties", key=f"class-lid-{room.number}")
    with picture:
        _ties(stages, lesson.ties, lid_off)


def _curve(stages: Stages, pairs: Pairs, lesson: Lesson, expected: int) -> None:
    controls = {name: lesson.ratios[name].mean for name in CONTROLS}
    points = teaching.curve(stages, pairs)
    width = 1.03 * max(expected, len(pairs), 1)
    traces = [
        line(f"{name}: {ratio:.2f}", [0, width], [ratio, ratio], palette.METHODS[CONTROLS[name]], dash)
        for (name, ratio), dash in zip(controls.items(), ("dash", "dot"), strict=True)
    ]
    if points:
        name = f"<b>{TAUGHT}: {points[len(pairs)]:.2f}</b>"
        marker = {"size": 9, "color": palette.BLUE}
        traces.insert(0, line(name, points, points.values(), palette.BLUE, mode="lines+markers", marker=marker))
    draw(
        "class-curve", "People saved, as a share of the oracle's", traces, 350,
        xaxis=axis("Pairs from the class", range=[0, width], tickformat="d", **({"dtick": 1} if width < 8 else {})),
        yaxis=axis(range=[0, max([1, *points.values()]) + 0.03]),
        legend={"y": 0, "yref": "container", "yanchor": "bottom", "x": 0, "font": {"size": 15}},
    )  # fmt: skip


def _verdict(lesson: Lesson) -> str:
    """Better or worse only where the 95% interval of the difference leaves out zero."""
    if lesson.lead.low > 0:
        return "**★ You have taught it!** It clearly beats both ways of guessing with no data."
    if lesson.lead.high < 0:
        return "**So far it does worse than with no data.** A few pairs can mislead, and more should help."
    return "**So far it does about as well as with no data.** It needs more pairs."


def _ties(stages: Stages, ties: Nodes, lid_off: bool) -> None:
    graph = stages.graph
    found = Panel(
        "Ties that it has learned", remark=counted(len(ties), "tie"), links=ties, link_color=looks.BLUE,
        link_label="A strong tie" if lid_off else "A tie that it believes to be strong",
    )  # fmt: skip
    panels = [found]
    if lid_off:
        strong = np.flatnonzero(stages.model().chances == stages.settings.strong_probability).astype(np.int32)
        remark = f"it has found {np.isin(strong, ties).sum():,} of {len(strong):,}"
        panels.append(Panel("The true strong ties", remark=remark, links=strong))
    if graph.n_nodes <= scene.WHOLE_NODES:
        shown = scenes.whole(graph)
    else:
        ends = np.union1d(graph.sources[ties[:50]], graph.targets[ties[:50]])
        shown = scene.near(graph, ends, np.zeros(graph.n_nodes), np.ones(graph.n_edges))
    network.show("class-ties", shown, panels, modes=("map",), height=440)
