"""Widgets for settings. Labels, help and limits come from each setting's own declaration."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import streamlit as st

from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.visit import DECLARATIONS, Visit


@contextmanager
def on_page(name: str) -> Iterator[None]:
    """Keep track of the widgets that the browser is sure to have: those of this page's last finished run."""
    if st.session_state.get("page") != name:
        st.session_state.update(page=name, delivered=set())
    drawn: set[str] = set()
    st.session_state["drawn"] = drawn
    yield
    st.session_state["delivered"] = drawn


def bound(key: str, value: Any, change: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments for a widget that shows `value` and hands any new one to `change`.

    When something else changes the value, the widget is replaced. Until a browser has the new value it sends the old
    one with every click, and to the same widget that would look like the visitor changing it back.

    A widget that is new to the browser starts at its first option unless its value is set in the same run, even if
    the session still holds that value from another page, or from a run that was cut short.
    """
    generations = st.session_state.setdefault("generations", {})
    current = f"{generations.get(key, 0)}-{key}"
    if current in st.session_state and st.session_state[current] != value:
        generations[key] = generations.get(key, 0) + 1
        current = f"{generations[key]}-{key}"
    if current not in st.session_state or current not in st.session_state["delivered"]:
        st.session_state[current] = value
    st.session_state["drawn"].add(current)

    def changed() -> None:
        if current == f"{generations.get(key, 0)}-{key}":
            change(st.session_state[current])

    return {"key": current, "on_change": action(changed)}


def _setting(visit: Visit, name: str, more: dict[str, Any]) -> dict[str, Any]:
    words = {"label": DECLARATIONS[name].label, "help": DECLARATIONS[name].help or None}
    return words | bound(f"set-{name}", visit.value(name), lambda value: visit.change(**{name: value})) | more


def choice(visit: Visit, name: str, among: Sequence[str] | None = None, **more: Any) -> None:
    words = DECLARATIONS[name].choices or {}
    options = [value for value in words if among is None or value in among or value == visit.value(name)]
    st.selectbox(options=options, format_func=words.__getitem__, **_setting(visit, name, more))


def one_of(label: str, labels: Sequence[str], first: int = 0, **more: Any) -> int:
    """The place of the chosen label. Labels that were cut short may be alike, so repeats are numbered."""
    seen: Counter[str] = Counter()
    distinct = []
    for each in labels:
        seen[each] += 1
        distinct.append(each if seen[each] == 1 else f"{each} ({seen[each]})")
    return distinct.index(st.selectbox(label, distinct, first, **more))


def switch(visit: Visit, name: str, **more: Any) -> None:
    words = DECLARATIONS[name].choices or {}
    arguments = _setting(visit, name, more)
    st.segmented_control(options=list(words), format_func=words.__getitem__, required=True, wrap=True, **arguments)


def number(visit: Visit, name: str, **more: Any) -> None:
    declaration = DECLARATIONS[name]
    kind = type(declaration.default)
    style = {} if kind is int else {"format": "%g"}
    st.number_input(
        min_value=kind(declaration.low), max_value=kind(declaration.high), **_setting(visit, name, style | more)
    )


def share(visit: Visit, name: str) -> None:
    style = {"format": "%g"}  # a link, or a denser graph, can bring a value between the steps
    st.slider(min_value=0.0, max_value=float(DECLARATIONS[name].high or 1), step=0.01, **_setting(visit, name, style))


def steps(visit: Visit, name: str, values: Sequence[float], **more: Any) -> None:
    """A slider over round values, and over the current one if a link or a file brought another."""
    options = sorted({*map(type(DECLARATIONS[name].default), values), visit.value(name)})
    st.select_slider(options=options, format_func=lambda value: f"{value:,.10g}", **_setting(visit, name, more))


def hidden_model(visit: Visit, **more: Any) -> None:
    models = [
        name
        for name in DECLARATIONS["triggering"].choices or ()
        if name != "file" or visit.graph.probability is not None
    ]
    choice(visit, "triggering", models, **more)
