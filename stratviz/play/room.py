"""A room: its players, their answers, and the rounds so far.

    lobby → open → closed → revealed → …        a contest, in which all answer one attack
          → teaching → taught → …               a teaching round, in which each has attacks of their own

Phones reach only the methods for players; the rest is the teacher's. The phones' news shares one event loop, so the
lock is never held while anything is computed. Each command names its round, and one that comes twice or too late does
nothing. Every change is in the store before anyone hears of it.
"""

import json
import re
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Literal

from stratviz.errors import StratVizError
from stratviz.experiments import snapshots
from stratviz.experiments.stages import Stages
from stratviz.graphs.pairs import Pairs
from stratviz.play import limits, nicknames, records, tasks
from stratviz.play.board import as_nodes
from stratviz.play.players import Player
from stratviz.play.rounds import CROWD, OPPONENTS, Round
from stratviz.play.standings import Standings
from stratviz.play.store import Parts, Store
from stratviz.play.tasks import Task

Phase = Literal["lobby", "open", "closed", "revealed", "teaching", "taught", "ended"]
BETWEEN_ROUNDS: tuple[Phase, ...] = ("lobby", "revealed", "taught")
TEACHING = 0  # in place of a level
RESERVED = (*OPPONENTS, CROWD, "You", "Hubs (HD)", "Nearby (Pro)")
_STATE = ("code", "teacher", "phase", "number", "version", "last_used")
_CLOSED = "That round is over, so this does not count."


class NotInRoom(StratVizError):
    """One message for a wrong code and a wrong token, so that it tells a stranger nothing."""

    def __init__(self) -> None:
        super().__init__("You are no longer in this room: it has ended, or the teacher has removed you.")


class Room:
    def __init__(
        self, code: str, teacher: str, stages: Stages, store: Store, clock: Callable[[], float] = time.time
    ) -> None:
        self.code = code
        self.teacher = teacher  # the secret in their browser's cookie
        self.stages = stages
        self.lock = threading.RLock()
        self.phase: Phase = "lobby"
        self.number = 0  # of the latest round
        self.round: Round | None = None  # the latest, if it is a contest
        self.players: dict[str, Player] = {}  # by token
        self.standings = Standings()
        self.version = 0
        self.last_used = clock()
        self.is_saved = False  # whether the store has all of it
        self._store = store
        self._clock = clock
        self._experiment = snapshots.to_bytes(stages, trained=False)

    @classmethod
    def restore(cls, parts: Parts, store: Store, clock: Callable[[], float]) -> "Room":
        state, experiment = json.loads(parts["state"]), parts["experiment"]
        assert isinstance(experiment, bytes)
        room = cls(state["code"], state["teacher"], snapshots.from_bytes(experiment, "A room")[0], store, clock)
        for name in _STATE:
            setattr(room, name, state[name])
        room.round = records.played_round(parts["round"])
        room.standings = records.standings(parts["standings"])
        players = (records.player(value) for name, value in parts.items() if name.startswith("player "))
        room.players = {player.token: player for player in sorted(players, key=lambda player: player.seat)}
        room.is_saved = True
        return room

    @property
    def names(self) -> list[str]:
        with self.lock:
            return [player.name for player in self.players.values()]

    @property
    def answers(self) -> dict[str, list[int]]:
        """To the latest round, by name."""
        with self.lock:
            return {each.name: picks for each in self.players.values() if (picks := each.answer_to(self.number))}

    @property
    def ready(self) -> int:
        """How many have placed all their protectors, or finished all their attacks."""
        with self.lock:
            if self.round:
                return sum(len(picks) == self.round.board.budget for picks in self.answers.values())
            latest = filter(None, (player.task_in(self.number) for player in self.players.values()))
            return sum(task.finished and task.number == tasks.ATTACKS for task in latest)

    @property
    def pairs(self) -> Pairs:
        """The best tries of all teaching rounds, in the order of their arrival."""
        with self.lock:
            pairs = sorted(pair for player in self.players.values() for pair in player.pairs)
        attackers = [as_nodes(pair.attackers) for pair in pairs]
        return Pairs(self.stages.graph, attackers, [as_nodes(pair.protectors) for pair in pairs])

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
                name = nicknames.distinct(nicknames.cleaned(nickname), [*RESERVED, *self.names])
                self.players[token] = Player(token, name, seat=self.version)
                self._changed(self.players[token])
            return self.players[token]

    def submit(self, token: object, number: object, picks: object) -> None:
        """Take the picks for round `number`, in place of any earlier ones."""
        with self.lock:
            player = self.player(token)
            if self.round is None or not self._is_at(number, "open"):
                raise StratVizError(_CLOSED)
            player.picks = self.round.board.checked(self.stages.graph, picks)
            player.answered = self.number
            self._changed(player)

    def next_task(self, token: object, number: object, finished: object) -> None:
        """Deal the attack after the one that this player has `finished`, which is 0 at first."""
        with self.lock:
            player, before = self._teaching(token, number)
            done = before.number if before else 0
            if finished != done or done == tasks.ATTACKS or (before and not before.finished):
                return
            asked = self.number, player.seat, done + 1
        task = Task.deal(self.stages, *asked)
        with self.lock:
            if self._teaching(token, number)[1] is before:
                player.task = task
                self._changed(player)

    def try_out(self, token: object, number: object, attack: object, picks: object) -> None:
        """Score a try at this player's `attack`. The one that finishes it makes a pair."""
        with self.lock:
            player, before = self._teaching(token, number)
        if before is None or attack != before.number:
            return
        task = before.after(self.stages, before.board.checked(self.stages.graph, picks))
        with self.lock:
            if self._teaching(token, number)[1] is before and task is not before:
                player.task = task
                if task.finished:
                    player.hand_in(self.version)
                self._changed(player)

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
        if not self._is_at(number - 1, *BETWEEN_ROUNDS):
            return
        if number > limits.MAX_ROUNDS:
            raise StratVizError(
                f"A room has at most {limits.MAX_ROUNDS} rounds. Download the scores and start another."
            )
        dealt = None if level == TEACHING else Round.deal(self.stages, level, number)
        with self.lock:
            if self._is_at(number - 1, *BETWEEN_ROUNDS):
                self.number = number
                self.round = dealt
                self._move("open" if dealt else "teaching")

    def reveal(self, number: int) -> None:
        """Score the picks as they stand. The round is closed while that takes."""
        with self.lock:
            if self.round is None or not self._is_at(number, "open", "closed"):
                return
            played, answers = self.round, self.answers
            self._move("closed")
        entries = played.score(self.stages, answers)
        with self.lock:
            if self._is_at(number, "closed"):
                removed = answers.keys() - self.answers.keys()
                self.standings = self.standings.after(played, [each for each in entries if each.name not in removed])
                self._move("revealed")

    def end_teaching(self, number: int) -> None:
        """The best try so far at an unfinished attack is a pair too."""
        with self.lock:
            if self._is_at(number, "teaching"):
                for player in self.players.values():
                    if (task := player.task_in(number)) and not task.finished:
                        player.hand_in(self.version)
                self._move("taught")

    def remove(self, name: str) -> None:
        """Put a player out, with all their answers, scores and pairs."""
        with self.lock:
            for player in [each for each in self.players.values() if each.name == name]:
                del self.players[player.token]
                self.standings = self.standings.without(name)
                self._move(self.phase)
                _wake([player])

    def end(self) -> None:
        with self.lock:
            self._store.delete(self.code)
            self.phase = "ended"
            leaving, self.players = self.players, {}
            _wake(leaving.values())

    def save(self) -> None:
        """Write all of the room, in place of whatever the store has of it."""
        parts: Parts = {
            "experiment": self._experiment,
            "state": self._state(),
            "round": records.of_round(self.round),
            "standings": records.of_standings(self.standings),
            **{f"player {each.seat}": records.of_player(each) for each in self.players.values()},
        }
        self.is_saved = self._store.replace(self.code, parts)

    def _is_at(self, number: object, *phases: Phase) -> bool:
        return self.number == number and self.phase in phases

    def _teaching(self, token: object, number: object) -> tuple[Player, Task | None]:
        player = self.player(token)
        if not self._is_at(number, "teaching"):
            raise StratVizError(_CLOSED)
        return player, player.task_in(self.number)

    def _move(self, phase: Phase) -> None:
        self.phase = phase
        self._changed()

    def _changed(self, player: Player | None = None) -> None:
        """For one player, or for all. After a failed write, the teacher's next move writes the whole room again."""
        self.version += 1
        self.last_used = self._clock()
        if player is None:
            self.save()
        elif self.is_saved:
            parts = {"state": self._state(), f"player {player.seat}": records.of_player(player)}
            self.is_saved = self._store.update(self.code, parts)
        _wake([player] if player else self.players.values())

    def _state(self) -> str:
        return json.dumps({name: getattr(self, name) for name in _STATE})


def _wake(players: Iterable[Player]) -> None:
    for player in players:
        for wake in player.watchers:
            wake()
