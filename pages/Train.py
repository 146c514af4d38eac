"""Step 4: train, and see what came of it."""

import streamlit as st

from stratviz.ui.sections import results, training_report
from stratviz.ui.shell import frame
from stratviz.ui.widgets import controls, learner_controls

with frame.page("Train") as visit:
    st.title("Learn a strategy")
    left, right = st.columns([7, 13], gap="medium")
    with left:
        st.markdown("StratLearner draws K random guesses at how news travels, then learns how far to trust each.")
        if visit.settings.noise or visit.view.lesson == "noise":
            controls.share(visit, "noise")
        learner_controls.phi(visit)
        learner_controls.k(visit)
        controls.steps(visit, "alpha", [10.0**power for power in range(-4, 7)])
        learner_controls.other_learners(visit)
        with st.expander("More about training"):
            for name in ("loss", "inference", "alpha_in"):
                controls.choice(visit, name)
            for name in ("hops", "slack_weight", "tolerance", "max_rounds"):
                controls.number(visit, name)
        with st.expander("Judging"):
            controls.number(visit, "test", step=10, disabled=visit.stages().holds_out)
            controls.number(visit, "simulations", step=500)
        frame.next_step(visit, "Defend", "try it on an attack")
    with right:
        stages = visit.stages()
        if results.trained(visit, stages):
            results.train_the_slow(visit, stages)
            training_report.show(visit, stages)
