"""Entering a lesson, the note above the page while it lasts, and the way back."""

from collections.abc import Callable

import streamlit as st

from stratviz.ui.visitor.lessons import LESSONS
from stratviz.ui.visitor.visit import Visit

Opener = Callable[[str], None]  # switches to the page of that name


def begin(visit: Visit, name: str, open_page: Opener) -> None:
    with visit.lock:
        if visit.view.lesson == "none":
            st.session_state["before-lesson"] = visit.settings, visit.view, visit.attack, visit.mine, visit.roles_digest
        visit.reset(**LESSONS[name].values, lesson=name)
    for earlier in ("results", "pinned"):  # or Train would compare with whatever came before the lesson
        st.session_state.pop(earlier, None)
    open_page(LESSONS[name].page)


def show(visit: Visit, page: str, open_page: Opener) -> None:
    names, lesson = list(LESSONS), LESSONS.get(visit.view.lesson)
    if lesson is None:
        return
    in_view = lesson.page == page and all(
        visit.value(n) == v for n, v in lesson.values.items() if n in ("mode", "phis", "compare")
    )
    with st.container(key="sv-lesson", horizontal=True, vertical_alignment="center"):
        words = lesson.look_for if in_view else "You are still on this lesson's settings."
        st.markdown(f"**{lesson.question}** {words}", width="stretch")
        following = names[names.index(visit.view.lesson) + 1 :]
        if following and st.button("Next lesson", type="tertiary"):
            begin(visit, following[0], open_page)
        if st.button("End lesson", type="tertiary", help="Brings back the settings that you had before."):
            with visit.lock:
                visit.reset()
                if before := st.session_state.pop("before-lesson", None):
                    visit.settings, visit.view, visit.attack, visit.mine, visit.roles_digest = before
            open_page("Start")
