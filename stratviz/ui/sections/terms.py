"""Controls for the terms of a real defence: how late the correction is, and who is willing. Our addition."""

import streamlit as st

from stratviz.experiments.stages import Stages
from stratviz.files.evidence.pair_files import read_candidates
from stratviz.graphs.graph import Nodes
from stratviz.subgraphs.terms import LATEST, UNITS, Seconds, parse_head_start
from stratviz.ui.shell import long_work
from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.visit import DECLARATIONS, Visit
from stratviz.ui.widgets import controls, node_picker
from stratviz.ui.widgets.text import counted, literal

MOST_IN_A_LINK = 300
UNIT_NAMES = {"s": "seconds", "m": "minutes", "h": "hours", "d": "days"}


def unit_of(seconds: float) -> str:
    """The largest unit, as a letter, of which there are at least two."""
    return next((letter for letter in "dhm" if seconds >= 2 * UNITS[letter]), "s")


def spoken(head_start: float, dated: bool) -> str:
    if not dated:
        return f"{head_start:,.6g} time unit{'' if head_start == 1 else 's'}"
    return f"{head_start / UNITS[unit_of(head_start)]:,.3g} {UNIT_NAMES[unit_of(head_start)]}"


def head_start(visit: Visit, stages: Stages) -> None:
    now, declared = float(visit.settings.head_start), DECLARATIONS["head_start"]
    if not stages.dated:
        chosen = controls.bound("head-start", now, lambda new: visit.change(head_start=new))
        st.number_input(declared.label, 0.0, LATEST, step=1.0, format="%g", help=declared.help, width=200, **chosen)
        return
    letter = next(letter for letter in "dhms" if letter == "s" or not now % UNITS[letter])
    text = f"{now / UNITS[letter]:.12g}{letter}" if now else ""
    chosen = controls.bound("head-time", text, lambda new: visit.change(head_start=Seconds(parse_head_start(new or 0))))
    st.text_input(declared.label, placeholder="90m, 2h or 1d", help=declared.help, width=200, **chosen)


def willing(visit: Visit, stages: Stages) -> None:
    def take_upload() -> None:
        if file := st.session_state["willing-upload"]:
            long_work.read_soon(visit, _read, file.getvalue(), file.name)

    names = visit.settings.candidates or ()
    if len(names) > MOST_IN_A_LINK:
        st.caption(f"Your list names {counted(len(names), 'node')}.")
    else:
        node_picker.picker("Only these may protect", stages.graph, stages.graph.nodes(names), lambda n: _set(visit, n))
    st.file_uploader("Or a CSV file with a column named node", key="willing-upload", on_change=action(take_upload))
    chosen = controls.bound("willing-share", visit.settings.willing_share, lambda new: visit.change(willing_share=new))
    shares = sorted({0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1.0, visit.settings.willing_share})
    label = "Of those, a random share" if names else "Or a random share of people"
    st.select_slider(label, shares, format_func="{:.0%}".format, **chosen)
    if stages.terms.willing is not None:
        st.button("Let anyone protect", on_click=action(visit.change, candidates=None, willing_share=1))


def _read(visit: Visit, data: bytes, name: str) -> None:
    _set(visit, read_candidates(data, name, visit.graph, visit.notices))


def _set(visit: Visit, nodes: Nodes) -> None:
    visit.change(candidates=visit.graph.named(sorted(nodes)) or None)
    if len(nodes) > MOST_IN_A_LINK:
        visit.hold(candidates=visit.settings.candidates)


def summary(stages: Stages) -> str:
    """The terms in a sentence; empty if they are the paper's."""
    terms, said = stages.terms, []
    if terms.head_start:
        said.append(f"The correction starts {spoken(terms.head_start, stages.dated)} after the rumour.")
    if terms.willing is not None:
        said.append(f"Only {int(terms.willing.sum()):,} of {len(terms.willing):,} people are willing to protect.")
    return " ".join(said)


def remarks(visit: Visit, stages: Stages, attackers: Nodes) -> None:
    said = [summary(stages), stages.terms.shortage(attackers, visit.budget), stages.strategy().lateness()]
    if any(said):
        st.caption(literal(" ".join(said)))
    if stages.terms.head_start and not stages.strategy().phi.clock.rate and not stages.assumed:
        st.button("Learn from past stories instead", on_click=action(visit.learn_from, "stories"))
