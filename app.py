"""Start: an attack, the learned answer, and how good it is."""

import streamlit as st

from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.methods import LEARNER, NO_DATA, ORACLE
from stratviz.experiments.opening import OPENING, PAPER
from stratviz.experiments.stages import Stages
from stratviz.ui.network import view as network
from stratviz.ui.sections import lid, results
from stratviz.ui.shell import frame, lesson_banner
from stratviz.ui.visitor import state
from stratviz.ui.visitor.lessons import LESSONS
from stratviz.ui.visitor.visit import DECLARATIONS, Visit
from stratviz.ui.widgets.charts.scores import weights_matter

FIRST_LESSONS = 5  # the others are folded away
WAYS_ON = {"Graph": "Build your own", "My data": "Use my own data", "Class": "Play with a class"}
HEIGHT = 376
MOST_NAMED = 2  # of the settings that were changed


def set_up(visit: Visit) -> None:
    """Which set-up this is, and the way to the other."""
    changed = [DECLARATIONS[name].label for name in visit.settings.differences(OPENING.but(**visit.thinned))]
    if not changed:
        paper = state.action(visit.reset, **PAPER)
        st.button("The paper's set-up", on_click=paper, type="tertiary", icon=":material/article:")
        return
    more = f" and {len(changed) - MOST_NAMED} more" * (len(changed) > MOST_NAMED)
    words = f"You have changed: {' · '.join(changed[:MOST_NAMED])}{more}"
    st.caption("This is the paper's set-up." if visit.settings == OPENING.but(**PAPER) else words, width="content")
    st.button("Back to the defaults", on_click=state.action(visit.reset), type="tertiary", icon=":material/undo:")


def race(visit: Visit, stages: Stages) -> None:
    live_attack = LiveAttack(stages, visit.roles()[0])
    protectors = live_attack.answers([LEARNER], visit.budget)[LEARNER]
    scene = results.surroundings(visit, live_attack, [protectors])
    if lid.is_lifted(visit, stages):
        lid.show(stages, scene, HEIGHT + 36)
        return
    network.show(
        "start",
        scene,
        [network.Panel("StratLearner's protectors", live_attack.attackers, protectors)],
        live_attack=live_attack,
        click=network.Click("attacker", visit.toggle_attacker),
        height=HEIGHT,
        autoplay=True,
        note="Click anyone to add or remove an attacker.",
    )


def scores(visit: Visit, stages: Stages) -> None:
    if evaluation := results.ratio_bars(visit, stages, 260):
        live_attack = LiveAttack(stages, visit.roles()[0])
        saved = live_attack.scores(live_attack.answers([LEARNER, NO_DATA, ORACLE], visit.budget))
        untrained = "**Equal weights** is StratLearner untrained; " * weights_matter(evaluation)
        st.caption(
            f"{untrained}**No data** guesses from the network's shape. "
            f"In this{' typical' * (visit.attack is None)} attack StratLearner saves {saved[LEARNER]:,.1f} people "
            f"on average, No data {saved[NO_DATA]:,.1f} and the oracle {saved[ORACLE]:,.1f}."
        )
        if stages.assumed or evaluation.ahead_of_oracle:
            st.caption(evaluation.caption)
        results.ratio_advice(visit, stages, evaluation)


def another_attack(visit: Visit) -> None:
    visit.draw_attack()
    visit.change(lid="shut")  # or the new attack would not be seen


def offer(visit: Visit, names: list[str]) -> None:
    for column, name in zip(st.columns(FIRST_LESSONS, gap="small"), names, strict=False):
        if column.button(f"**{LESSONS[name].question}**", key=f"lesson-{name}", width="stretch", wrap=True):
            lesson_banner.begin(visit, name, frame.open_page)
        column.caption(LESSONS[name].teaser)


with frame.page("Start") as visit:
    with st.container(horizontal=True, vertical_alignment="center", key="sv-title"):
        st.title("Can a machine learn to stop a rumour?", width="stretch")
        set_up(visit)
    st.markdown(
        "A rumour starts at the **attackers** ▲ and a correction at the **protectors** ■, and everyone believes "
        "whichever arrives first. Which ties pass news on is hidden, so **StratLearner** chose these protectors by "
        "studying past attacks. Each bar is the people saved, as a share of what an all-knowing **oracle** saves."
    )
    stages = visit.stages()
    if results.trained(visit, stages):
        picture, side = st.columns([13, 7], gap="medium")
        with picture:
            race(visit, stages)
        with side:
            scores(visit, stages)
            with st.container(horizontal=True, vertical_alignment="center"):
                lid.button(visit, stages)
                st.button("Random attack", icon=":material/casino:", on_click=state.action(another_attack, visit))
            frame.ways_on(visit, WAYS_ON)

    st.header("Short lessons")
    offer(visit, list(LESSONS)[:FIRST_LESSONS])
    if later := list(LESSONS)[FIRST_LESSONS:]:
        more = st.expander("More lessons", key="more-lessons", type="compact", on_change="rerun")
        if more.open:
            with more:
                offer(visit, later)
    st.caption("StratLearner is by Guangmo Tong (NeurIPS 2020).")
