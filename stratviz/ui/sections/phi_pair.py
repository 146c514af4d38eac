"""Two φs answer the same attack."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import streamlit as st

from stratviz.experiments import workload
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.methods import LEARNER, ORACLE
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Nodes
from stratviz.learning.phis import ADDITIONS, PAPER_PHIS, describe
from stratviz.ui.network import view as network
from stratviz.ui.sections import results
from stratviz.ui.shell import long_work
from stratviz.ui.visitor import state
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import controls, text


def show(visit: Visit, stages: Stages, phis: Sequence[str]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        pair = _choose(stages, phis)
        st.button("Random attack", icon=":material/casino:", on_click=state.action(visit.draw_attack))
    rivals = [stages.but(phi=phi) for phi in pair]
    work = max(workload.to_fit(rival, [LEARNER]) for rival in rivals)
    if not long_work.go_ahead(visit, work, "Train both"):
        return
    attack = LiveAttack(rivals[0], visit.roles()[0])
    answers = [LiveAttack(rival, attack.attackers).answers([LEARNER], visit.budget)[LEARNER] for rival in rivals]
    best = attack.answers([ORACLE], visit.budget)[ORACLE]
    *saved, most = attack.scores({"first": answers[0], "second": answers[1], ORACLE: best}).values()
    shared = answers[0][np.isin(answers[0], answers[1])]
    alone = [answer[~np.isin(answer, shared)] for answer in answers]
    st.markdown(
        f"They agree on **{len(shared)} of {text.counted(len(answers[0]), 'protector')}**. On average, "
        f"{describe(pair[0])} saves **{saved[0]:,.1f}** people and {describe(pair[1])} **{saved[1]:,.1f}**; "
        f"the oracle saves {most:,.1f}{' on the assumed model' if stages.assumed else ''}. "
        "Click a node to change the attack."
    )
    panels = [
        network.Panel(
            describe(phi), attack.attackers, answer, f"{score:,.1f} saved on average",
            marks={"shared": shared, "only-here": own},
        )
        for phi, answer, own, score in zip(pair, answers, alone, saved, strict=True)
    ]  # fmt: skip
    scene, click = results.surroundings(visit, attack, answers), network.Click("attacker", visit.toggle_attacker)
    network.show("pair", scene, panels, live_attack=attack, modes=("with", "race"), click=click, height=340)

    def names(nodes: Nodes) -> str:
        return ", ".join(stages.graph.named(nodes)) or "Nobody"

    header = ["Chosen by both", *(f"Only by {describe(phi)}" for phi in pair)]
    text.table(header, [[names(shared), *map(names, alone)]])


def _choose(stages: Stages, phis: Sequence[str]) -> list[str]:
    """Any two φs that the evidence allows; at first, a blind one against one that learns from the evidence."""
    usual = ["uniform:0.01", "learned" if stages.has_pairs else "cascades"]
    kept = zip(st.session_state.get("phi-pair", usual), usual, strict=True)
    pair = st.session_state["phi-pair"] = [other if stages.refusal(phi) else phi for phi, other in kept]
    options = [phi for phi in dict.fromkeys([*PAPER_PHIS, *ADDITIONS, *phis, *pair]) if not stages.refusal(phi)]
    for side, label in enumerate(("One φ", "Against")):
        chosen = controls.bound(f"phi-pair-{side}", pair[side], partial(pair.__setitem__, side))
        st.selectbox(label, options, format_func=describe, width=260, **chosen)
    return pair
