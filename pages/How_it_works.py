"""The method in five small steps, on seven people."""

import streamlit as st

from stratviz.ui.sections.walkthrough import CHAPTERS
from stratviz.ui.shell import frame
from stratviz.ui.visitor import state
from stratviz.ui.widgets import controls

with frame.page("How it works") as visit:
    titles = list(CHAPTERS)
    title = titles[visit.view.chapter - 1]
    chosen = controls.bound("chapter-switch", title, lambda new: visit.change(chapter=titles.index(new) + 1))
    st.segmented_control("Step", titles, required=True, wrap=True, label_visibility="collapsed", **chosen)
    words, picture = st.columns([7, 13], gap="large")
    CHAPTERS[title](words, picture)
    with words:
        if title == titles[-1]:
            frame.next_step(visit, "Train", "train on a larger graph")
        else:
            following = state.action(visit.change, chapter=visit.view.chapter + 1)
            st.button("Next", type="primary", icon=":material/arrow_forward:", on_click=following)
