"""The method in five small steps, on seven people."""

import streamlit as st

from stratviz.ui import controls, frame
from stratviz.ui.walkthrough import CHAPTERS

with frame.page("How it works") as visit:
    titles = list(CHAPTERS)
    title = st.session_state.get("chapter", titles[0])
    chosen = controls.bound("chapter-switch", title, lambda new: st.session_state.update(chapter=new))
    st.segmented_control("Step", titles, required=True, wrap=True, label_visibility="collapsed", **chosen)
    words, picture = st.columns([7, 13], gap="large")
    CHAPTERS[title](words, picture)
    with words:
        if title == titles[-1]:
            frame.next_step(visit, "Train", "train on a real graph")
        else:
            following = {"chapter": titles[titles.index(title) + 1]}
            st.button(
                "Next",
                type="primary",
                icon=":material/arrow_forward:",
                on_click=st.session_state.update,
                args=[following],
            )
