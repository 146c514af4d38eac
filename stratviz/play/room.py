"""A room: its players, their answers, and the rounds so far.

    lobby → open ⇄ closed → revealed → open → …

Phones reach only `join`, `submit` and `watch`; the rest is the teacher's. The phones' routes share one event loop,
so the lock is never held while anything is computed. Each command of the teacher's names its round, and one that
comes twice or too late does nothing.
"""

import re
import secrets
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

from stratviz.errors import StratVizError
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Nodes
from stratviz.play import limits, nicknames
from stratviz.play.rounds import CROWD, OPPONENTS, Round, deal
from stratviz.play.standings import Standings

Phase = Literal["lobby", "open", "closed", "revealed", "ended"]
RESERVED = (*OPPONENTS, CROWD, "You", "Hubs (HD)", "Nearby (Pro)", "Random (Rand)")


class NotInRoom(StratVizError):
    """One message for a wrong code and a wrong token, so that it tells a stranger nothing."""

    def __init__(self) -> None:
        super().__init__("You are no longer in this room: it has ended, or the teacher has removed you.")


@dataclass
class Player:
    name: str  # no other in the room has it
    watchers: list[Callable[[], object]] = field(default_factory=list)


class Room:
    def __init__(
        self, code: str, stages: Stages, clock: Callable[[], float] = time.monotonic, attacks: str = ""
    ) -> None:
        """`attacks` names the stream that they are drawn from. By default it is new, so nobody can foresee them."""
        self.code, self.stages, self._clock = code, stages, clock
        self.lock = threading.RLock()
        self.phase: Phase = "lobby"
        self.players: dict[str, Player] = {}  # by the secret token that each one's phone keeps
        self.round: Round | None = None
        self.answers: dict[str, Nodes] = {}  # to this round, by name
        self.standings = Standings()
        self.version, self.last_used = 0, clock()
        self._attacks = attacks or f"room {secrets.token_hex(8)}"

    @property
    def number(self) -> int:
        return self.round.number if self.round else 0

    @property
    def names(self) -> list[str]:
        with self.lock:
            return [player.name for player in self.players.values()]

    # For players

    def player(self, token: object) -> Player:
        if not isinstance(token, str) or (player := self.players.get(token)) is None:
            raise NotInRoom
        return player

    def join(self, token: object, nickname: object) -> Player:
        """The phone makes up its own token, so one that missed the reply and asks again stays one player."""
        if not isinstance(token, str) or not re.fullmatch("[0-9a-f]{32}", token):
            raise StratVizError("This page is out of date. Reload it, and join again.")
        with self.lock:
            if self.phase == "ended":
                raise NotInRoom
            if token not in self.players:
                if len(self.players) >= limits.MAX_PLAYERS:
                    raise StratVizError(f"This room is full: it takes {limits.MAX_PLAYERS} players.")
                self.players[token] = Player(nicknames.distinct(nicknames.cleaned(nickname), [*RESERVED, *self.names]))
                self._changed([])
            return self.players[token]

    def submit(self, token: object, number: object, picks: object) -> None:
        """Take an answer to round `number`, in place of any earlier one."""
        with self.lock:
            player = self.player(token)
            if self.round is None or self.phase != "open" or number != self.number:
                raise StratVizError("That round is closed, so this answer does not count.")
            self.answers[player.name] = self.round.checked(picks)
            self._changed([player])

    @contextmanager
    def watch(self, token: object, wake: Callable[[], object]) -> Iterator[None]:
        """Call `wake`, from any thread, whenever this player has something new to see."""
        with self.lock:
            watchers = self.player(token).watchers
            watchers.append(wake)
        try:
            yield
        finally:
            with self.lock:
                watchers.remove(wake)

    # For the teacher

    def begin(self, number: int, level: int) -> None:
        """Open round `number`, if it is the next."""
        if not self._is_at(number - 1, "lobby", "revealed"):
            return
        if number > limits.MAX_ROUNDS:
            raise StratVizError(
                f"A room has at most {limits.MAX_ROUNDS} rounds. Download the scores and start another."
            )
        dealt = deal(self.stages, level, number, self._attacks)
        with self.lock:
            if self._is_at(number - 1, "lobby", "revealed"):
                self.round, self.answers = dealt, {}
                self._move("open")

    def close(self, number: int) -> None:
        with self.lock:
            if self._is_at(number, "open"):
                self._move("closed")

    def reopen(self, number: int) -> None:
        with self.lock:
            if self._is_at(number, "closed"):
                self._move("open")

    def reveal(self, number: int) -> None:
        while True:  # again, if the answers have changed while they were scored
            with self.lock:
                if self.round is None or not self._is_at(number, "closed"):
                    return
                played, answers = self.round, dict(self.answers)
            entries = played.score(answers)
            with self.lock:
                same = answers.keys() == self.answers.keys() and all(answers[n] is self.answers[n] for n in answers)
                if same and self._is_at(number, "closed"):
                    self.standings = self.standings.after(played, entries)
                    self._move("revealed")

    def remove(self, name: str) -> None:
        """Put a player out, with all their answers and scores."""
        with self.lock:
            leaving = [self.players.pop(token) for token, player in list(self.players.items()) if player.name == name]
            if leaving:
                self.answers.pop(name, None)
                self.standings = self.standings.without(name)
                self._changed([*leaving, *self.players.values()])

    def end(self) -> None:
        with self.lock:
            self._move("ended")
            self.players = {}

    def _is_at(self, number: int, *phases: Phase) -> bool:
        return self.number == number and self.phase in phases

    def _move(self, phase: Phase) -> None:
        self.phase = phase
        self._changed(list(self.players.values()))

    def _changed(self, for_whom: list[Player]) -> None:
        self.version, self.last_used = self.version + 1, self._clock()
        for player in for_whom:
            for wake in player.watchers:
                wake()
