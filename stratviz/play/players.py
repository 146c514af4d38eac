"""One student in a room."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from stratviz.play.tasks import Task


class Pair(NamedTuple):
    arrived: int  # the room's version at that moment, which orders the class's pairs
    attackers: list[int]
    protectors: list[int]


@dataclass
class Player:
    token: str  # a secret that the phone keeps
    name: str  # no other in the room has it
    seat: int  # nor this
    answered: int = 0  # the round that `picks` belong to
    picks: list[int] = field(default_factory=list)
    task: Task | None = None  # the latest, which may be of an earlier round
    pairs: list[Pair] = field(default_factory=list)
    watchers: list[Callable[[], object]] = field(default_factory=list, compare=False)

    def answer_to(self, number: int) -> list[int]:
        return self.picks if self.answered == number else []

    def task_in(self, number: int) -> Task | None:
        return self.task if self.task and self.task.round == number else None

    def hand_in(self, moment: int) -> None:
        """The best try at the task becomes a pair."""
        if self.task and self.task.best:
            self.pairs.append(Pair(moment, self.task.board.attackers, self.task.best.picks))
