"""Where a visit lives between runs of a page, and how callbacks reach it."""

import logging
import re
from collections.abc import Callable
from typing import Any

import streamlit as st

from stratviz.errors import StratVizError
from stratviz.ui.visitor import links
from stratviz.ui.visitor.visit import Visit

COOKIE = "stratviz_visitor"
UNEXPECTED = "Something went wrong inside StratViz. Your settings are kept; the server's log has the details."


def current() -> Visit:
    """This tab's visit. A new tab starts from its link."""
    if "visit" not in st.session_state:
        visit, secret = Visit(), st.context.cookies.get(COOKIE)
        if isinstance(secret, str) and re.fullmatch("[0-9a-f]{32}", secret):
            visit.secret = secret
        links.follow(visit, st.query_params.to_dict())
        st.session_state["visit"] = visit
    return st.session_state["visit"]


def explained(error: Exception) -> str:
    if isinstance(error, StratVizError):
        return error.note
    if isinstance(error, MemoryError):
        return "This machine ran out of memory. Lower K, the pairs or the size of the graph."
    logging.getLogger("stratviz").error("A page failed", exc_info=error)
    return UNEXPECTED


def action(function: Callable[..., object], *args: Any, **values: Any) -> Callable[[], None]:
    """A widget's callback. Callbacks run before the page, so a failure becomes a notice on it."""

    def run() -> None:
        visit = current()
        with visit.lock:
            try:
                function(*args, **values)
            except Exception as error:
                visit.notices.append(explained(error))

    return run


def counter(name: str) -> int:
    """How often a "draw another" button has been pressed."""
    return st.session_state.get(f"count-{name}", 0)


def count_up(name: str) -> None:
    st.session_state[f"count-{name}"] = counter(name) + 1


def count_from_zero(name: str) -> None:
    st.session_state.pop(f"count-{name}", None)
