"""Rooms across a restart, and with a file that cannot be used."""

import sqlite3
import time
from contextlib import closing

import pytest

from stratviz.play import limits, registry
from stratviz.play.player_view import view
from stratviz.play.registry import Rooms
from stratviz.play.room import TEACHING
from stratviz.play.store import Store


@pytest.fixture
def path(tmp_path):
    return tmp_path / "new" / "rooms.sqlite"


@pytest.fixture
def start(path, stages, monkeypatch):
    """Starts a server's rooms, after stopping the last."""
    monkeypatch.setattr(registry, "room_stages", lambda *_: stages)
    stores = [Store()]

    def start(clock=time.time):
        stores[-1].close()
        stores.append(Store(path))
        rooms = Rooms(clock)
        rooms.keep_in(stores[-1])
        return rooms

    yield start
    stores[-1].close()


@pytest.fixture
def opened(stages, token):
    def opened(rooms, teacher="teacher"):
        room = rooms.open(teacher, stages, True)
        for name in ("Annabel", "Bartholomew"):
            room.join(token(name), name)
        return room

    return opened


def on_disk(path):
    return b"".join(file.read_bytes() for file in path.parent.iterdir())


def test_a_restart_after_any_move_changes_nothing(start, opened, token, path):
    def seen(room):
        views = [view(room, each) for each in room.players]
        return views, room.standings.rows(room.stages), list(room.pairs), room.stages.model_key, room.round

    def first_choice(room):
        return view(room, ann)["board"]["choices"][:1]

    ann, rooms = token("Annabel"), start()
    assert not path.parent.exists()
    room = opened(rooms)
    for move in [
        lambda room: room.begin(1, 1),
        lambda room: room.submit(ann, 1, first_choice(room)),
        lambda room: room.reveal(1),
        lambda room: room.begin(2, TEACHING),
        lambda room: room.next_task(ann, 2, 0),
        lambda room: room.try_out(ann, 2, 1, first_choice(room)),
        lambda room: room.end_teaching(2),
    ]:
        earlier = seen(room)
        move(room)
        before = seen(room)
        room = start().of("teacher")
        assert seen(room) == before != earlier


def test_what_is_removed_ended_or_too_old_leaves_the_disk(start, opened, token, path):
    room = opened(rooms := start())
    room.begin(1, 1)
    room.submit(token("Annabel"), 1, room.round.board.choices[:1])
    room.reveal(1)
    room.remove("Annabel")
    assert b"Annabel" not in on_disk(path) and b"Bartholomew" in on_disk(path)
    rooms.end("teacher")
    room.reveal(1)  # from a page that has not heard
    assert b"Bartholomew" not in on_disk(path) and not start().of("teacher")
    opened(start())
    assert not start(lambda: time.time() + 86400 * limits.KEPT_DAYS + 1).of("teacher")
    assert b"Bartholomew" not in on_disk(path)


@pytest.mark.parametrize("damage", [lambda data: b"not a database" * 99, lambda data: data[:5000]])
def test_a_damaged_file_is_set_aside_and_new_rooms_are_kept(start, opened, path, damage):
    opened(rooms := start())
    rooms.store.close()
    path.write_bytes(damaged := damage(path.read_bytes()))
    rooms = start()
    assert "damaged" in rooms.store.loss and not rooms.of("teacher")
    assert opened(rooms).is_saved and start().of("teacher")
    assert path.with_suffix(".sqlite.damaged").read_bytes() == damaged


@pytest.mark.parametrize("part", ["state", "experiment", "round", "standings", "player 0"])
def test_a_damaged_room_takes_no_other_with_it(start, opened, part):
    room = opened(rooms := start())
    opened(rooms, "other")
    rooms.store.update(room.code, {part: "[1"})
    rooms = start()
    assert rooms.of("other") and not rooms.of("teacher") and "damaged" in rooms.store.loss


def test_a_room_plays_on_while_it_cannot_be_written_and_is_then_written_whole(start, opened, token, path):
    path.parent.write_text("a file where the folder should be")
    room = opened(rooms := start())
    assert not room.is_saved and str(path) in rooms.store.problem
    path.parent.unlink()
    room.join(token("Cy"), "Cy")
    room.begin(1, TEACHING)
    assert room.is_saved and start().of("teacher").names == ["Annabel", "Bartholomew", "Cy"]


def test_a_file_of_another_server_or_a_newer_release_is_left_alone(start, opened, path):
    opened(first := start())
    (second := Rooms()).keep_in(Store(path))
    assert not second.of("teacher") and not opened(second).is_saved and "another StratViz" in second.store.problem
    first.store.close()
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version=99")
    rooms = start()
    assert not opened(rooms).is_saved and "newer" in rooms.store.problem and b"Annabel" in on_disk(path)
