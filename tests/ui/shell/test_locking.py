"""Streamlit starts a new run before the old one has ended, so whatever changes a visit must hold its lock."""

import pytest
from app_driver import SMALL, go, open_page, press, visit

from stratviz.ui.sections import results
from stratviz.ui.visitor.visit import Visit


@pytest.fixture
def locked(monkeypatch):
    """Whether the lock was held, for each reset from here on."""
    held, reset = [], Visit.reset

    def watched(self, **values):
        held.append(self.lock._is_owned())
        reset(self, **{**values, **SMALL})

    monkeypatch.setattr(Visit, "reset", watched)
    return held


def test_going_back_to_the_defaults_holds_the_lock(locked):
    app = press(open_page("Start", **SMALL, graph="karate"), "Back to the defaults")
    assert locked == [True] and visit(app).settings.graph == "town"


def test_the_way_out_of_an_error_holds_the_lock(locked, monkeypatch):
    app = open_page("Graph", **SMALL)
    monkeypatch.setattr(results, "trained", lambda *_: 1 / 0)
    app.switch_page("app.py").run().button(key="way-out").click().run()
    assert locked == [True]


def test_beginning_and_ending_a_lesson_hold_the_lock(locked):
    press(go(press(open_page("Start", **SMALL), "Why not just tell the hubs?"), "Defend"), "End lesson")
    assert locked == [True, True]
