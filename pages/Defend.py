"""Step 5: answer any attack, compare two methods, ask why, or play."""

import streamlit as st

from stratviz.ui.sections import defence, game, results
from stratviz.ui.shell import frame
from stratviz.ui.widgets import controls

with frame.page("Defend") as visit:
    bar = st.container(horizontal=True, vertical_alignment="bottom")
    with bar:
        controls.switch(visit, "mode")
    stages = visit.stages()
    if results.trained(visit, stages):
        modes = {"explore": defence.explore, "versus": defence.versus, "why": defence.why, "game": game.play}
        modes[visit.view.mode](visit, stages, bar)
