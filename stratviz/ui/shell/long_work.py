"""Cheap work runs at once. Long work waits for a button, shows progress and can be cancelled."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stratviz.resources import progress
from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets.text import duration

AT_ONCE = 3.0  # estimated seconds
QUIET, EVERY = 0.6, 0.25  # seconds before the bar appears, and between its moves


def go_ahead(visit: Visit, seconds: float, label: str, at_once: float = AT_ONCE) -> bool:
    """Whether to do work of that length now. If not, offers a button that starts it."""
    slot = st.empty()
    if seconds <= (0 if visit.cancelled else at_once):
        return True
    with slot.container(border=True):
        st.markdown(f"Not computed for these settings yet. It takes about {duration(seconds)}.")
        pressed = st.button(label, type="primary", icon=":material/play_arrow:", key=f"go-{label}")
    if pressed:
        with visit.lock:
            visit.cancelled = False
        slot.empty()
    return pressed


def read_soon(visit: Visit, read: Callable[..., object], *args: object) -> None:
    """Have the page call `read(visit, *args)`. In a callback, a large file could show no progress and no Cancel."""
    visit.pending_read = partial(read, visit, *args)


def finish_pending_read(visit: Visit) -> None:
    """If a click interrupts it, the next run starts it again."""
    with visit.lock:
        if visit.pending_read:
            action(visit.pending_read)()
            visit.pending_read = None


@contextmanager
def watched(visit: Visit, slot: DeltaGenerator) -> Iterator[None]:
    """Show progress in `slot`. When the visitor clicks or leaves, moving the bar raises, which stops the work."""
    due = time.monotonic() + QUIET
    bar: DeltaGenerator | None = None

    def cancel() -> None:
        if visit.pending_read:
            visit.pending_read = None
            visit.notices.append("The file was not read, and nothing has changed.")
        else:
            visit.cancelled = True

    def listen(label: str, fraction: float) -> None:
        nonlocal due, bar
        if time.monotonic() < due:
            return
        due = time.monotonic() + EVERY
        if bar is None:
            row = slot.container(key="sv-progress", horizontal=True, vertical_alignment="center")
            bar = row.empty()
            row.button("Cancel", on_click=action(cancel), key="cancel")
        bar.progress(float(fraction), f"{label}…")

    with progress.watch(listen):
        yield
    slot.empty()
