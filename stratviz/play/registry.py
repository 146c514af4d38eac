"""All the rooms of one server: a teacher's is found by a secret, a player's by its code."""

import secrets
import threading
import time
from collections import deque
from collections.abc import Callable

from stratviz.errors import StratVizError
from stratviz.experiments.stages import Stages
from stratviz.play import limits
from stratviz.play.dealing import room_stages
from stratviz.play.room import NotInRoom, Room
from stratviz.play.store import Store

CODE_LETTERS, CODE_LENGTH = "BCDFGHJKLMNPQRSTVWXZ", 5  # no vowels: no words, and no I or O to misread


class Rooms:
    def __init__(self, clock: Callable[[], float] = time.time) -> None:
        self.store = Store()
        self._clock = clock
        self._lock = threading.RLock()
        self._rooms: dict[str, Room] = {}  # by the teacher's secret
        self._misses: dict[str, deque[float]] = {}  # when each network address last gave wrong codes

    def keep_in(self, store: Store) -> None:
        """Take up the rooms that the store has, and keep all rooms there from now on."""
        self.store = store
        for code, parts in store.read().items():
            try:
                room = Room.restore(parts, store, self._clock)
                self._rooms[room.teacher] = room
            except (ValueError, LookupError, TypeError, AssertionError):
                store.delete(code)
                store.loss = "The record of an earlier room was damaged, so that room has ended."
        self.sweep()

    def open(self, teacher: str, stages: Stages, may_show_own_graph: bool = False) -> Room:
        """A new room on this graph, or the one that this teacher has already."""
        if stages.settings.graph == "own" and not may_show_own_graph:
            raise StratVizError("This graph is your own. Agree to show it to the players first.")
        if stages.graph.n_nodes < 2 or not stages.graph.n_edges:
            raise StratVizError("In this graph nobody hears from anyone else. Choose another on the Graph page.")
        room = Room("", teacher, room_stages(stages.graph, secrets.randbits(32)), self.store, self._clock)
        with self._lock:
            self.sweep()
            if teacher not in self._rooms:
                if len(self._rooms) >= limits.MAX_ROOMS:
                    self._make_way()
                while not room.code or self._with_code(room.code):
                    room.code = "".join(secrets.choice(CODE_LETTERS) for _ in range(CODE_LENGTH))
                room.save()
                self._rooms[teacher] = room
            return self._rooms[teacher]

    def of(self, teacher: str) -> Room | None:
        return self._rooms.get(teacher)

    def end(self, teacher: str) -> None:
        with self._lock:
            if room := self._rooms.pop(teacher, None):
                room.end()

    def to_join(self, code: object, address: str) -> Room:
        """The room with this code. After too many wrong ones, an address is not told of a right one either."""
        with self._lock:
            misses, now = self._misses.get(address, deque()), self._clock()
            if len(misses) == limits.WRONG_CODES_A_MINUTE and now - misses[0] < 60:
                raise StratVizError("Too many wrong codes. Wait a minute, and try again.")
            if room := self._with_code(code):
                return room
            self._misses.setdefault(address, deque(maxlen=limits.WRONG_CODES_A_MINUTE)).append(now)
        raise StratVizError("No room has this code. Look at the projector, and try again.")

    def of_player(self, code: object, token: object) -> Room:
        if (room := self._with_code(code)) is None:
            raise NotInRoom
        room.player(token)
        return room

    def sweep(self) -> None:
        """End the rooms that have been kept for their time. A page that is merely open does not count as use."""
        with self._lock:
            now = self._clock()
            for room in list(self._rooms.values()):
                hours = 24 * limits.KEPT_DAYS if room.players else limits.EMPTY_HOURS
                if now - room.last_used > 3600 * hours:
                    self.end(room.teacher)
            self._misses = {address: times for address, times in self._misses.items() if now - times[-1] < 60}

    def _make_way(self) -> None:
        """Curious students can start rooms too, and those must not keep a teacher out."""
        if not (empty := [room for room in self._rooms.values() if not room.players]):
            raise StratVizError(f"This server has {limits.MAX_ROOMS} rooms, its limit. A teacher must end one first.")
        self.end(min(empty, key=lambda room: room.last_used).teacher)

    def _with_code(self, code: object) -> Room | None:
        typed = "".join(code.split()).upper() if isinstance(code, str) else ""
        with self._lock:
            return next((room for room in self._rooms.values() if room.code == typed), None)


ROOMS = Rooms()
