"""Controls for the terms of a real defence: how late the correction is, and who is willing. Our addition."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from stratviz.errors import StratVizError, quoted
from stratviz.experiments.stages import Stages
from stratviz.files.evidence.pair_files import read_candidates
from stratviz.graphs.graph import Nodes
from stratviz.subgraphs.terms import LATEST, UNITS, Seconds, parse_head_start
from stratviz.ui.shell import long_work
from stratviz.ui.visitor.state import action, current
from stratviz.ui.visitor.visit import DECLARATIONS, Visit
from stratviz.ui.widgets import controls, node_picker
from stratviz.ui.widgets.text import counted, literal
from stratviz.ui.widgets.times import spoken

MOST_IN_A_LINK = 300
WAITS = "90m, 2h or 1d"
Change = Callable[..., object]  # takes new settings as keywords


def changer(visit: Visit) -> Change:
    """For the visit's own settings, which travel in its link unless a list is too long for that."""

    def change(**values: Any) -> None:
        visit.change(**values)
        if len(values.get("candidates") or ()) > MOST_IN_A_LINK:
            visit.hold(candidates=visit.settings.candidates)

    return change


def head_start(stages: Stages, change: Change, label: str = "") -> None:
    now, declared = float(stages.settings.head_start), DECLARATIONS["head_start"]
    words: dict[str, Any] = {"label": label} if label else {"label": declared.label, "help": declared.help}
    if not stages.dated:
        chosen = controls.bound("head-start", now, lambda new: change(head_start=new))
        st.number_input(min_value=0.0, max_value=LATEST, step=1.0, format="%g", width=200, **words, **chosen)
        return
    letter = next(letter for letter in "dhms" if letter == "s" or not now % UNITS[letter])
    text = f"{now / UNITS[letter]:.12g}{letter}" if now else ""
    chosen = controls.bound("head-time", text, lambda new: change(head_start=_typed_wait(new)))
    st.text_input(placeholder=WAITS, width=200, **words, **chosen)


def _typed_wait(text: str) -> Seconds:
    try:
        return Seconds(parse_head_start(text or 0))
    except StratVizError as error:
        raise StratVizError(f"The wait must be a time such as {WAITS}, not {quoted(text, 30)}.") from error


def willing(stages: Stages, change: Change) -> None:
    people, settings = stages.people, stages.settings

    def choose(nodes: Nodes) -> None:
        change(candidates=people.named(sorted(nodes)) or None)

    def read(visit: Visit, data: bytes, name: str) -> None:
        choose(read_candidates(data, name, people, visit.notices))

    def take_upload() -> None:
        if file := st.session_state["willing-upload"]:
            long_work.read_soon(current(), read, file.getvalue(), file.name)

    names = settings.candidates or ()
    if len(names) > MOST_IN_A_LINK:
        st.caption(f"Your list names {counted(len(names), 'node')}.")
    else:
        node_picker.picker("Only these may protect", people, people.nodes(names), choose)
    st.file_uploader("Or a CSV file with a column named node", key="willing-upload", on_change=action(take_upload))
    chosen = controls.bound("willing-share", settings.willing_share, lambda new: change(willing_share=new))
    shares = sorted({0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1.0, settings.willing_share})
    label = "Of those, a random share" if names else "Or a random share of people"
    st.select_slider(label, shares, format_func="{:.0%}".format, **chosen)
    if stages.terms.willing is not None:
        st.button("Let anyone protect", on_click=action(change, candidates=None, willing_share=1))


def summary(stages: Stages) -> str:
    """The terms in a sentence; empty if they are the paper's."""
    terms, said = stages.terms, []
    if terms.head_start:
        said.append(f"The correction starts after a wait of {spoken(terms.head_start, stages.dated)}.")
    if terms.willing is not None:
        said.append(f"Only {int(terms.willing.sum()):,} of {len(terms.willing):,} people are willing to protect.")
    return " ".join(said)


def remarks(visit: Visit, stages: Stages, attackers: Nodes) -> None:
    said = [summary(stages), stages.terms.shortage(attackers, visit.budget), stages.strategy().lateness()]
    if any(said):
        st.caption(literal(" ".join(said)))
    if stages.terms.head_start and not stages.strategy().phi.clock.rate and not stages.assumed:
        st.button("Learn from past stories instead", on_click=action(visit.learn_from, "stories"))
