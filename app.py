"""Start: an attack, the learned answer, and how good it is."""

import streamlit as st

from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.methods import LEARNER
from stratviz.ui.network import view as network
from stratviz.ui.sections import results
from stratviz.ui.shell import frame, lesson_banner
from stratviz.ui.visitor import state
from stratviz.ui.visitor.lessons import LESSONS
from stratviz.ui.visitor.visit import DECLARATIONS, Visit

FIRST_LESSONS = 5  # the others are folded away


def offer(visit: Visit, names: list[str]) -> None:
    for column, name in zip(st.columns(FIRST_LESSONS, gap="small"), names, strict=False):
        if column.button(f"**{LESSONS[name].question}**", key=f"lesson-{name}", width="stretch", wrap=True):
            lesson_banner.begin(visit, name, frame.open_page)
        column.caption(LESSONS[name].teaser)


with frame.page("Start") as visit:
    with st.container(horizontal=True, vertical_alignment="center", key="sv-title"):
        st.title("Can a machine learn to stop a rumour?", width="stretch")
        if changed := visit.settings.changes():
            st.caption(f"You have changed: {' · '.join(DECLARATIONS[name].label for name in changed)}", width="stretch")
            st.button(
                "Back to the defaults", on_click=state.action(visit.reset), type="tertiary", icon=":material/undo:"
            )
    st.markdown(
        "A rumour starts at the **attackers** ▲ and a correction at the **protectors** ■, and everyone believes "
        "whichever arrives first. How news spreads here is hidden, so **StratLearner** chose these protectors after "
        "studying past attacks alone. The bars show how many people each method saves, as a share of what an "
        "**oracle** that knows the hidden model saves."
    )
    stages = visit.stages()
    if results.trained(visit, stages):
        picture, bars = st.columns([13, 7], gap="medium")
        live_attack = LiveAttack(stages, visit.roles()[0])
        protectors = live_attack.answers([LEARNER], visit.budget)[LEARNER]
        with picture:
            network.show(
                "start",
                results.surroundings(visit, live_attack, [protectors]),
                [network.Panel("StratLearner's protectors", live_attack.attackers, protectors)],
                live_attack=live_attack,
                click=network.Click("attacker", visit.toggle_attacker),
                height=385,
                autoplay=True,
                note="Click anyone to add or remove an attacker.",
            )
        with bars:
            results.ratios(visit, stages, 250)
            st.caption(results.who_is_who(visit))
            with st.container(horizontal=True, vertical_alignment="center"):
                st.button("Random attack", icon=":material/casino:", on_click=state.action(visit.draw_attack))
                frame.next_step(visit, "Graph", "build your own")

    st.header("Short lessons")
    offer(visit, list(LESSONS)[:FIRST_LESSONS])
    if later := list(LESSONS)[FIRST_LESSONS:]:
        more = st.expander("More lessons", key="more-lessons", type="compact", on_change="rerun")
        if more.open:
            with more:
                offer(visit, later)
    st.caption("StratLearner is by Guangmo Tong (NeurIPS 2020).")
