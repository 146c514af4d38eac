"""Step 5: answer any attack, compare two methods, ask why, plan, or play."""

import streamlit as st

from stratviz.ui.sections import defence, game, plan, results
from stratviz.ui.shell import frame
from stratviz.ui.widgets import controls

MODES = {"explore": defence.explore, "versus": defence.versus, "why": defence.why, "plan": plan.show, "game": game.play}

with frame.page("Defend") as visit:
    with st.container(horizontal=True, vertical_alignment="center", key="sv-title"):
        st.title("Defend", width="content")
        controls.switch(visit, "mode", label_visibility="collapsed")
    bar = st.container(horizontal=True, vertical_alignment="bottom")
    stages = visit.stages()
    if results.trained(visit, stages):
        MODES[visit.view.mode](visit, stages, bar)
