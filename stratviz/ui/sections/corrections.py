"""Widgets for any uploaded file: what the reader noted, a choice between readings, and corrections."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import streamlit as st

from stratviz.errors import Note, StratVizError, capitalised
from stratviz.files.tables.doubt import Unsettled
from stratviz.files.tables.splitting import SEPARATORS
from stratviz.ui.visitor.state import action
from stratviz.ui.widgets import controls
from stratviz.ui.widgets.text import literal, problem

ENCODINGS = (
    "utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1253", "mac-roman", "shift-jis", "gb18030", "big5", "cp949",
)  # fmt: skip


def notes(lines: Sequence[str]) -> None:
    if lines:
        st.info("  \n".join(map(literal, lines)), icon=":material/info:")


def outcomes(error: StratVizError, attempt: Callable[[Mapping[str, Any]], str]) -> tuple[str, ...]:
    """For a choice between readings, what `attempt` makes of each. Any other refusal has none."""
    found = []
    for remedy in error.note.remedies if isinstance(error, Unsettled) else ():
        try:
            found.append(attempt(remedy.options))
        except StratVizError as refusal:
            found.append(refusal.note.cause)
    return tuple(found)


class Corrections:
    """Shows a reader's `options`, and hands each change to `correct` as a keyword."""

    def __init__(self, key: str, options: object, correct: Callable[..., None]) -> None:
        self.key, self.options, self.correct = key, options, correct

    def refusal(self, error: StratVizError, outcomes: Sequence[str] = ()) -> None:
        """Why the file is not read, with a button for each remedy. Readings to choose from stand side by side."""
        if not outcomes:
            problem(error)
            with st.container(horizontal=True):
                self.buttons([error.note])
            return
        st.warning(literal(error.note.cause), icon=":material/help:")
        with st.container(horizontal=True):
            for i, (way, outcome) in enumerate(zip(error.note.remedies, outcomes, strict=True)):
                with st.container(border=True, width=260):
                    st.markdown(literal(capitalised(way.words)))
                    st.caption(literal(outcome))
                    click = action(self.correct, **way.options)
                    st.button("Read it this way", key=f"{self.key}-way-{i}", on_click=click)

    def buttons(self, notes: Iterable[str]) -> None:
        """A button for each remedy that one click can carry out."""
        remedies = {remedy.words: remedy for note in notes for remedy in Note(note).remedies}
        for i, remedy in enumerate(remedies.values()):
            if remedy.is_complete and remedy.options.keys() <= vars(self.options).keys():
                click = action(self.correct, **remedy.options)
                st.button(literal(capitalised(remedy.words)), key=f"{self.key}-remedy-{i}", on_click=click)

    def bound(self, name: str) -> dict[str, Any]:
        """Arguments for a widget that holds the option's own value."""
        value = getattr(self.options, name)
        return controls.bound(f"{self.key}-{name}", value, lambda new: self.correct(**{name: new or None}))

    def choose(self, name: str, label: str, choices: Mapping[str, Any], guess: str = "") -> None:
        """The first choice leaves it to the reader, and shows the reader's `guess` while that is in force."""
        value = getattr(self.options, name)
        detect = f"{guess} (guessed)" if guess and value is None else "Detect"
        meaning = {detect: None, **choices}
        now = next((words for words, meant in meaning.items() if meant == value), detect)
        widget = controls.bound(f"{self.key}-{name}", now, lambda new: self.correct(**{name: meaning[new]}))
        st.selectbox(label, list(meaning), width=230 if guess else 190, **widget)

    def table(self, sheets: Sequence[str]) -> None:
        self.choose("header", "First row", {"Column names": True, "Data": False})
        self.choose("separator", "Separator", {name.capitalize(): name for name in SEPARATORS})
        self.choose("encoding", "Encoding", {name: name for name in ENCODINGS})
        if len(sheets) > 1:
            self.choose("sheet", "Sheet", {f"{i}: {name}": name for i, name in enumerate(sheets, 1)})


def numbered(columns: Sequence[str]) -> dict[str, str]:
    """Columns to choose from, each standing for its number."""
    return {f"{i}: {name}": str(i) for i, name in enumerate(columns[:200], 1)}
