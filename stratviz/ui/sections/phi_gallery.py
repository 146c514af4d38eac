"""Small multiples: each φ's subgraphs and protectors, under the hidden model's worlds and the oracle's."""

from collections.abc import Sequence

import streamlit as st

from stratviz.experiments import workload
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.methods import LEARNER, ORACLE
from stratviz.experiments.stages import Stages
from stratviz.learning.phis import describe
from stratviz.ui.network import view as network
from stratviz.ui.network.view import Panel
from stratviz.ui.sections import results
from stratviz.ui.shell import long_work
from stratviz.ui.visitor import state
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.text import counted

SAMPLES = 3


def show(visit: Visit, stages: Stages, phis: Sequence[str]) -> None:
    work = max(workload.to_fit(stages.but(phi=phi), [LEARNER]) for phi in phis)
    if not long_work.go_ahead(visit, work, "Train each φ"):
        return
    live_attack = LiveAttack(stages, visit.roles()[0])
    rows = [("Hidden model", live_attack.worlds, palette.GREEN, live_attack.answers([ORACLE], visit.budget)[ORACLE])]
    for phi in phis:
        own = stages.but(phi=phi)
        answer = LiveAttack(own, live_attack.attackers).answers([LEARNER], visit.budget)[LEARNER]
        rows.append((describe(phi), own.strategy().subgraphs, palette.phi_style(phi)[0], answer))
    saved = live_attack.scores({name: answer for name, *_, answer in rows})
    panels = []
    for name, subgraphs, color, answer in rows:
        for column in range(SAMPLES):
            number = (SAMPLES * state.counter("guesses") + column) % len(subgraphs)
            live = subgraphs.edges_of(number)
            title = name if column == 0 else f"{name.partition(' (')[0]}, again"
            remark = counted(len(live), "edge")
            panels.append(Panel(title, remark=remark, links=live, link_color=color, link_label="An edge that is kept"))
        title = "The oracle's protectors" if name == rows[0][0] else "Its protectors"
        panels.append(Panel(title, live_attack.attackers, answer, f"{saved[name]:,.1f} saved"))
    scene = results.surroundings(visit, live_attack, [answer for *_, answer in rows])
    travels = "travels in the assumed model" if stages.assumed else "really travels"
    st.markdown(f"The top row is how news {travels}. Each row below is one φ's guesses: which look most like it?")
    with st.container(horizontal=True):
        st.button("Other subgraphs", icon=":material/casino:", on_click=state.count_up, args=["guesses"])
        st.button("Random attack", icon=":material/casino:", on_click=state.action(visit.draw_attack))
    click = network.Click("attacker", visit.toggle_attacker)
    network.show("gallery", scene, panels, columns=SAMPLES + 1, height=190, click=click)
