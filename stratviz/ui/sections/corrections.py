"""Widgets for any uploaded file: what the reader noted, a choice between readings, and corrections."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from stratviz.files.tables.splitting import SEPARATORS
from stratviz.ui.visitor.state import action
from stratviz.ui.widgets import controls
from stratviz.ui.widgets.text import literal

ENCODINGS = (
    "utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1253", "mac-roman", "shift-jis", "gb18030", "big5", "cp949",
)  # fmt: skip


def notes(lines: Sequence[str]) -> None:
    if lines:
        st.info("  \n".join(map(literal, lines)), icon=":material/info:")


class Corrections:
    """Shows a reader's `options`, and hands each change to `correct` as a keyword."""

    def __init__(self, key: str, options: object, correct: Callable[..., None]) -> None:
        self.key, self.options, self.correct = key, options, correct

    def offer(self, question: str, ways: Sequence[tuple[str, str, Mapping[str, Any]]]) -> None:
        """Likely readings side by side: each in words, with its counts and the options that ask for it."""
        st.warning(literal(question), icon=":material/help:")
        with st.container(horizontal=True):
            for i, (words, counts, options) in enumerate(ways):
                with st.container(border=True, width=260):
                    st.markdown(literal(words[0].upper() + words[1:]))
                    st.caption(literal(counts))
                    st.button("Read it this way", key=f"{self.key}-way-{i}", on_click=action(self.correct, **options))

    def bound(self, name: str) -> dict[str, Any]:
        """Arguments for a widget that holds the option's own value."""
        value = getattr(self.options, name)
        return controls.bound(f"{self.key}-{name}", value, lambda new: self.correct(**{name: new or None}))

    def choose(self, name: str, label: str, choices: Mapping[str, Any]) -> None:
        meaning, value = {"Detect": None, **choices}, getattr(self.options, name)
        now = next((words for words, meant in meaning.items() if meant == value), "Detect")
        widget = controls.bound(f"{self.key}-{name}", now, lambda new: self.correct(**{name: meaning[new]}))
        st.selectbox(label, list(meaning), width=190, **widget)

    def table(self, sheets: Sequence[str]) -> None:
        self.choose("header", "First row", {"Column names": True, "Data": False})
        self.choose("separator", "Separator", {name.capitalize(): name for name in SEPARATORS})
        self.choose("encoding", "Encoding", {name: name for name in ENCODINGS})
        if len(sheets) > 1:
            self.choose("sheet", "Sheet", {f"{i}: {name}": name for i, name in enumerate(sheets, 1)})


def numbered(columns: Sequence[str]) -> dict[str, str]:
    """Columns to choose from, each standing for its number."""
    return {f"{i}: {name}": str(i) for i, name in enumerate(columns[:200], 1)}
