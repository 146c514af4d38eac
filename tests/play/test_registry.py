import gc
import re
import weakref
from types import SimpleNamespace

import pytest

from stratviz import StratVizError
from stratviz.play import limits
from stratviz.play.player_view import view
from stratviz.play.registry import Rooms
from stratviz.play.room import NotInRoom
from stratviz.resources.home import HOME


@pytest.fixture
def clock():
    return SimpleNamespace(now=0.0)


@pytest.fixture
def stages(stages):
    """A visitor's."""
    return stages.but(graph="town")


@pytest.fixture
def rooms(clock):
    return Rooms(lambda: clock.now)


def test_rooms_never_see_each_other_and_a_code_makes_no_teacher(rooms, stages, token):
    one, other = rooms.open("first", stages), rooms.open("second", stages)
    rooms.to_join(f" {one.code.lower()}", "here").join(token("Ann"), "Ann")
    assert one.names == ["Ann"] and other.names == [] and rooms.open("first", stages) is one
    with pytest.raises(NotInRoom):
        rooms.of_player(other.code, token("Ann"))
    assert rooms.of(one.code) is None and rooms.of(token("Ann")) is None
    rooms.end(one.code)
    assert rooms.of_player(one.code, token("Ann")) is one


def test_a_room_s_ties_are_neither_the_teacher_s_nor_another_room_s(rooms, stages, token):
    one, other = rooms.open("first", stages), rooms.open("second", stages)
    assert len({each.model().chances.tobytes() for each in (stages, one.stages, other.stages)}) == 3
    one.join(token("Ann"), "Ann")
    assert str(one.stages.settings.seed) not in str(view(one, token("Ann")))


def test_an_own_graph_needs_the_teacher_s_agreement(rooms, stages):
    with pytest.raises(StratVizError, match="Agree"):
        rooms.open("teacher", stages.but(graph="own"))
    assert rooms.of("teacher") is None and rooms.open("teacher", stages.but(graph="own"), True)


def test_wrong_codes_shut_out_one_address_for_a_minute_but_no_player(rooms, stages, clock, token):
    room = rooms.open("teacher", stages)
    room.join(token("Ann"), "Ann")
    for _ in range(limits.WRONG_CODES_A_MINUTE):
        with pytest.raises(StratVizError, match="No room"):
            rooms.to_join("AAAAA", "here")
    clock.now = 59
    with pytest.raises(StratVizError, match="Too many"):
        rooms.to_join(room.code, "here")
    assert rooms.to_join(room.code, "there") is room and rooms.of_player(room.code, token("Ann")) is room
    clock.now = 61
    assert rooms.to_join(room.code, "here") is room


def test_the_minute_of_wrong_codes_runs_from_the_oldest(rooms, stages, clock):
    room = rooms.open("teacher", stages)
    for _ in range(limits.WRONG_CODES_A_MINUTE):
        with pytest.raises(StratVizError, match="No room"):
            rooms.to_join("AAAAA", "here")
        clock.now = 30
    clock.now = 60
    assert rooms.to_join(room.code, "here") is room


def test_rooms_end_at_the_stated_time_and_empty_ones_make_way(rooms, stages, clock, token, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROOMS", 3)
    for teacher in ("a", "b"):
        rooms.open(teacher, stages).join(token("Ann"), "Ann")
    rooms.open("curious", stages)
    assert rooms.open("empty", stages) and not rooms.of("curious")
    clock.now = 3600 * limits.EMPTY_HOURS + 1
    rooms.sweep()
    assert rooms.of("a") and not rooms.of("empty")
    rooms.open("c", stages).join(token("Ann"), "Ann")
    with pytest.raises(StratVizError, match="its limit"):
        rooms.open("late", stages)
    gone = weakref.ref(rooms.of("a"))
    clock.now = 86400 * limits.KEPT_DAYS - 1
    view(rooms.of("a"), token("Ann"))  # looking is not playing
    rooms.of("b").join(token("Bo"), "Bo")
    clock.now += 2
    assert rooms.open("late", stages) and rooms.of("b") and not rooms.of("a")
    gc.collect()
    assert gone() is None


def test_the_manual_states_the_limits_that_are_enforced():
    table = (HOME / "docs/class.md").read_text("utf-8").partition("| Limit | Value |")[2].partition("\n\n")[0]
    assert list(map(int, re.findall(r"\| (\d+)", table))) == [
        limits.MAX_PLAYERS, limits.MAX_ROUNDS, limits.MAX_ROOMS, limits.MAX_NICKNAME, limits.WRONG_CODES_A_MINUTE,
        limits.KEPT_DAYS, limits.EMPTY_HOURS,
    ]  # fmt: skip
