"""Cheap work runs at once. Long work waits for a button, shows progress and can be cancelled."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stratviz.experiments import workload
from stratviz.resources import progress
from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets.text import duration

QUIET, EVERY = 0.6, 0.25  # seconds before the bar appears, and between its moves
STEADY = 2.0  # seconds of work from which its pace is believed


def go_ahead(visit: Visit, work: float, label: str) -> bool:
    """Whether to do so much work now, in the steps of `workload`. If not, offers a button that starts it."""
    slot = st.empty()
    if work <= (0 if visit.cancelled else workload.LARGE):
        return True
    with slot.container(border=True):
        st.markdown("Not computed for these settings yet. It may take a while, and you can cancel it.")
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


class Pace:
    """The time left for a piece of work, going by its pace so far. A fraction that falls begins the next piece."""

    def __init__(self) -> None:
        self._began, self._first, self._last = 0.0, 0.0, math.inf

    def seconds_left(self, now: float, fraction: float) -> float | None:
        if fraction < self._last:
            self._began, self._first = now, fraction
        self._last = fraction
        if now - self._began < STEADY or fraction in (self._first, 1):
            return None
        return (now - self._began) * (1 - fraction) / (fraction - self._first)


@contextmanager
def watched(visit: Visit, slot: DeltaGenerator) -> Iterator[None]:
    """Show progress in `slot`. When the visitor clicks or leaves, moving the bar raises, which stops the work."""
    due = time.monotonic() + QUIET
    bar: DeltaGenerator | None = None
    pace = Pace()

    def cancel() -> None:
        if visit.pending_read:
            visit.pending_read = None
            visit.notices.append("The file was not read, and nothing has changed.")
        else:
            visit.cancelled = True

    def listen(label: str, fraction: float) -> None:
        nonlocal due, bar
        left = pace.seconds_left(time.monotonic(), fraction)
        if time.monotonic() < due:
            return
        due = time.monotonic() + EVERY
        if bar is None:
            row = slot.container(key="sv-progress", horizontal=True, vertical_alignment="center")
            bar = row.empty()
            row.button("Cancel", on_click=action(cancel), key="cancel")
        bar.progress(float(fraction), f"{label}…" + (f" about {duration(left)} left" if left else ""))

    with progress.watch(listen):
        yield
    slot.empty()
