"""Step 4: turn K, φ and α, and watch the protectors move."""

import streamlit as st

from stratviz.ui.sections import train_screen, training_report
from stratviz.ui.shell import frame
from stratviz.ui.widgets import controls, learner_controls

with frame.page("Train") as visit:
    with st.container(horizontal=True, vertical_alignment="center", key="sv-title"):
        st.title("Learn a strategy", width="content")
        words = "StratLearner draws **K** random guesses at how news travels, then learns how far to trust each."
        st.markdown(words, width="stretch")
        frame.next_step(visit, "Defend", "race the rumour")
    noisy = bool(visit.settings.noise) or visit.view.lesson in ("noise", "alpha")
    knobs = st.container(key="sv-knobs").columns(4 + noisy, gap="medium")
    with knobs[0]:
        learner_controls.k(visit)
    with knobs[1]:
        learner_controls.phi(visit)
    with knobs[2]:
        learner_controls.phi_detail(visit)
    with knobs[3]:
        learner_controls.alpha(visit)
    if noisy:
        with knobs[4]:
            controls.share(visit, "noise")
    picture, side = st.columns([27, 13], gap="medium")

    # These draw nothing while they are shut, so that a slider never waits for a chart.
    diagnostics = st.expander("Diagnostics: how training went", key="diagnostics", on_change="rerun")
    more = st.expander("More methods and settings", key="more-settings", on_change="rerun")
    if more.open:
        with more:
            learner_controls.other_learners(visit)
            learner_controls.fine_print(visit)
    stages = visit.stages()
    if train_screen.show(visit, stages, picture, side) and diagnostics.open:
        with diagnostics:
            training_report.show(visit, stages)
