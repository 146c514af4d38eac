"""The teacher's buttons. A callback can show no progress, so it leaves its work for the page to do."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from stratviz.errors import StratVizError
from stratviz.ui.widgets.text import problem

_PENDING = "class-pressed"


def add(label: str, work: Callable[..., object], *args: object, key: str, **style: Any) -> None:
    """Give each step its own `key`, so that a late click is not taken for one on the next step's button."""
    action = partial(work, *args)
    st.button(label, key=f"class-{key}", on_click=lambda: st.session_state.update({_PENDING: action}), **style)


def run_pressed() -> None:
    """Do what was asked. If that is cancelled or refused, the room is as it was, and so are its buttons."""
    with st.container():
        try:
            if action := st.session_state.pop(_PENDING, None):
                action()
        except StratVizError as error:
            problem(error)
