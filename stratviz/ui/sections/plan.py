"""Plan: whom to contact, how many it takes, what waiting costs, and a briefing to take away."""

from functools import partial

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stratviz.drawing import looks
from stratviz.experiments import planning, snapshots
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.methods import LEARNER
from stratviz.experiments.planning import Case, Simulated
from stratviz.experiments.stages import Stages
from stratviz.files.output.exports import table_csv
from stratviz.resources import limits
from stratviz.ui.network import scene
from stratviz.ui.network import view as network
from stratviz.ui.sections import briefing, defence, results, so_far, terms
from stratviz.ui.sections.findings import Source, contact_rows, cost_of_waiting, headline, sizes, worth
from stratviz.ui.visitor import own_data
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import controls, node_picker
from stratviz.ui.widgets.charts import planning as charts
from stratviz.ui.widgets.text import counted, literal, table

SPLIT = [11, 9]
HEIGHT = 355
MOST_DRAWN = 25  # of the sharers so far, the latest
_download = partial(st.download_button, icon=":material/download:", on_click="ignore")


def show(visit: Visit, stages: Stages, bar: DeltaGenerator) -> None:
    """On Defend, for the attack on screen."""
    attackers, change = visit.roles()[0], terms.changer(visit)
    with bar:
        terms.head_start(stages, change)
        _willing(stages, change)
        defence.attack_controls(visit)
    case = planning.for_attack(stages, attackers, visit.budget) if len(attackers) else None
    live_attack = LiveAttack(stages, attackers)
    with st.container():
        if case:
            _lead(case, Source(visit.own.log_name))
        else:
            st.info(defence.remark(live_attack, {}))
    picture, curves = st.columns(SPLIT, gap="medium")
    with picture:
        contacts = case.plan.nodes if case else attackers
        click = network.Click("attacker", visit.toggle_attacker)
        if case is None or isinstance(case, Simulated):
            network.show(
                "defend", results.surroundings(visit, live_attack, [contacts]),
                [network.Panel(LEARNER, attackers, contacts)], live_attack=live_attack, height=HEIGHT, click=click,
                note="Click anyone to add or remove an attacker.",
            )  # fmt: skip
        else:
            _risk_map(case, click)
        terms.remarks(visit, stages, attackers)
        node_picker.picker("Attackers by name", stages.graph, attackers, visit.set_roles)
        if case:
            _contacts(case)
    if case:
        with curves:
            _curves(case)


def show_for_story(visit: Visit, stages: Stages) -> None:
    """On My data, for a story under way."""
    chosen, change = so_far.choose(visit, stages), partial(own_data.change, visit)
    budget = stages.settings.budget or own_data.CONTACTS
    with st.container(horizontal=True, vertical_alignment="bottom"):
        typed = controls.bound("contacts", budget, lambda count: change(budget=count))
        st.number_input("Contacts, at most", 1, limits.MAX_SET_SIZE, width=150, **typed)
        terms.head_start(stages, change, "Time until they are reached")
        _willing(stages, change)
        st.caption(terms.summary(stages))
    if chosen is not None:
        case = planning.Foreseen(stages, chosen.story, budget)
        notes = [*chosen.notes, own_data.stories(visit)[1]]
        _lead(case, Source(visit.own.log_name, chosen.now, list(filter(None, notes))))
        picture, curves = st.columns(SPLIT, gap="medium")
        with picture:
            _contacts(case)
            _risk_map(case)
        with curves:
            _curves(case)
    _download(
        "Save what was learned", lambda: snapshots.to_bytes(stages), "learned.stratviz", type="tertiary",
        help="One file with the log and all that was learned from it. Drop it on this page to go on.",
    )  # fmt: skip


def _willing(stages: Stages, change: terms.Change) -> None:
    # Drawn only while open: a widget that the browser has not yet shown would miss its value and report another.
    if (box := st.popover("Who is willing", key="willing", on_change="rerun")).open:
        with box:
            terms.willing(stages, change)


def _lead(case: Case, source: Source) -> None:
    lead, why = headline(case)
    words, button = st.columns([4, 1], vertical_alignment="center")
    words.markdown(f"**{lead}** {literal(f'{why} {worth(case)}')}")
    with button:
        _download(
            "Download the briefing", lambda: briefing.page(case, source), "briefing.html", type="primary",
            help="One page to forward or print: what to do, and how sure that is.",
        )  # fmt: skip


def _contacts(case: Case) -> None:
    header, *rows = contact_rows(case)
    if rows:
        table(header, rows)
        listed = [dict(zip(header, row, strict=True)) for row in rows]
        _download("Contacts as CSV", lambda: table_csv(listed), "contacts.csv", type="tertiary")


def _risk_map(case: Case, click: network.Click | None = None) -> None:
    stages, contacts, risk = case.stages, case.plan.nodes, case.threat.risk
    sharers = case.attackers if click else case.attackers[-MOST_DRAWN:]
    view = scene.near("plan", stages.graph, np.r_[sharers, contacts], risk, stages.story_fit().chances)
    shade = network.Shade(risk, "misinformed", "Chance of sharing it")
    panel = network.Panel(
        "If nobody acts", case.attackers[view.shown[case.attackers]], contacts, shade=shade,
        marks=network.unwilling(stages.terms),
    )  # fmt: skip
    network.show("plan", view, [panel], roles=looks.UNDER_WAY_ROLES, click=click, height=HEIGHT)
    st.caption(literal(" ".join(sizes(case))))


def _curves(case: Case) -> None:
    dated = case.stages.dated
    charts.by_wait(case.by_head_start, case.stages.terms.head_start, dated)
    if cost := cost_of_waiting(case):
        st.caption(cost)
    curves = case.by_budget
    noun = "protector" if isinstance(case, Simulated) else "contact"
    charts.by_budget(curves, case.budget, noun)
    if (most := curves.saved[LEARNER].max()) >= planning.LEAST_SAVED:
        best = f"{counted(round(curves.x[-1]), noun)} would save {most:,.1f} people"
        st.caption(f"{best}. You get nine tenths of that with {counted(planning.enough(curves), noun)}.")
    if isinstance(case, Simulated):
        st.caption(f"Both curves are our addition. {case.stages.basis}")
