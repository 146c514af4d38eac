"""Defend's Plan: how many protectors an attack needs, what waiting costs, and a briefing to take away."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stratviz.experiments import planning
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.methods import LEARNER
from stratviz.experiments.stages import Stages
from stratviz.subgraphs.terms import UNITS
from stratviz.ui.network import view as network
from stratviz.ui.sections import briefing, defence, results, terms
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import node_picker
from stratviz.ui.widgets.charts import planning as charts
from stratviz.ui.widgets.text import counted, table


def show(visit: Visit, stages: Stages, bar: DeltaGenerator) -> None:
    live_attack, budget = LiveAttack(stages, visit.roles()[0]), visit.budget
    protectors = live_attack.answers([LEARNER], budget)[LEARNER]
    with bar:
        terms.head_start(visit, stages)
        # Drawn only while open: a widget that the browser has not yet shown would miss its value and report another.
        if (box := st.popover("Who is willing", key="willing", on_change="rerun")).open:
            with box:
                terms.willing(visit, stages)
        defence.attack_controls(visit)
    if len(live_attack.attackers) and not live_attack.scores({LEARNER: protectors})[LEARNER]:
        why = stages.terms.shortage(live_attack.attackers, budget) or terms.summary(stages)
        st.info(f"These protectors save nobody from this attack. {why}")
    picture, curves = st.columns([11, 9], gap="medium")
    with picture:
        network.show(
            "defend", results.surroundings(visit, live_attack, [protectors]),
            [network.Panel(LEARNER, live_attack.attackers, protectors)], live_attack=live_attack, height=355,
            click=network.Click("attacker", visit.toggle_attacker), note="Click anyone to add or remove an attacker.",
        )  # fmt: skip
        st.download_button(
            "Download the briefing", lambda: briefing.page(live_attack, protectors), "briefing.html", type="primary",
            icon=":material/download:", on_click="ignore", disabled=not len(protectors),
            help="One page that opens offline: whom to contact, in what order, and how sure that is.",
        )  # fmt: skip
        terms.remarks(visit, stages, live_attack.attackers)
        node_picker.picker("Attackers by name", stages.graph, live_attack.attackers, visit.set_roles)
    with curves:
        if len(live_attack.attackers):
            _curves(live_attack, budget)
            contacts = planning.plan(live_attack, protectors).contacts
            rows = [(str(n), stages.graph.names[each.node], f"{each.adds:,.1f}") for n, each in enumerate(contacts, 1)]
            table(["Order", "Contact", "Saves beyond those above"], rows)
        else:
            st.info(defence.remark(live_attack, {}))


def _curves(live_attack: LiveAttack, budget: int) -> None:
    stages, by_budget = live_attack.stages, planning.by_budget(live_attack, budget)
    charts.saved("by-budget", "How many protectors do I need?", by_budget, "Protectors", budget)
    if most := by_budget.saved[LEARNER].max():
        few = counted(planning.enough(by_budget), "protector")
        best = f"{counted(round(by_budget.x[-1]), 'protector')} would save {most:,.1f} people"
        st.caption(f"{best}. You get nine tenths of that with {few}.")
    waiting = planning.by_head_start(live_attack, budget)
    letter = terms.unit_of(waiting.x[-1])
    unit, name = (UNITS[letter], terms.UNIT_NAMES[letter]) if stages.dated else (1, "time units")
    charts.saved("by-wait", "What does waiting cost?", waiting, f"Head start, in {name}", stages.terms.head_start, unit)
    saved = waiting.saved[LEARNER]
    halved = waiting.x[saved <= saved[0] / 2] if saved[0] else []
    cost = f"Waiting {terms.spoken(halved[0], stages.dated)} loses at least half. " if len(halved) else ""
    st.caption(f"{cost}Both curves are our addition. {stages.basis}")
