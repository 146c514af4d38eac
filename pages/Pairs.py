"""Step 3: the evidence to learn from."""

import streamlit as st

from stratviz.ui.sections import pairs, stories
from stratviz.ui.shell import frame
from stratviz.ui.widgets import controls

SECTIONS = {"pairs": [pairs], "stories": [stories], "both": [stories, pairs]}

with frame.page("Pairs") as visit:
    evidence = visit.settings.evidence
    st.title("What has worked before?" if evidence == "pairs" else "What has happened before?")
    for section in SECTIONS[evidence]:
        left, right = st.columns([7, 13], gap="medium")
        with left:
            if section is SECTIONS[evidence][0]:
                controls.switch(visit, "evidence", **controls.bound("evidence", evidence, visit.learn_from))
            section.inputs(visit)
            if section is SECTIONS[evidence][-1]:
                frame.next_step(visit, "Train", "learn from them")
        with right:
            section.show(visit)
