"""A teaching round, for one student: attacks of their own, with a few scored tries at each."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.stages import Stages
from stratviz.play import dealing
from stratviz.play.board import Board, as_nodes
from stratviz.play.rounds import matches

ATTACKS, TRIES = 3, 5  # for each student in a round, and at each attack
STAKES = 1  # people that each protector can save; with more, the pairs would all be about the same few ties


class Try(NamedTuple):
    picks: list[int]
    saved: float
    adds: list[float]  # what each pick saves beyond the others


@dataclass(frozen=True)
class Task:
    round: int
    number: int  # from 1 to ATTACKS
    board: Board
    target: float  # what the oracle saves
    tries: tuple[Try, ...] = ()

    @classmethod
    def deal(cls, stages: Stages, round_number: int, seat: int, number: int) -> "Task":
        purpose = f"round {round_number}, seat {seat}, attack {number}"
        return cls(round_number, number, *dealing.deal(stages, purpose, STAKES))

    @property
    def best(self) -> Try | None:
        return max(self.tries, key=lambda each: each.saved, default=None)

    @property
    def matched(self) -> bool:
        return any(matches(each.saved, self.target) for each in self.tries)

    @property
    def finished(self) -> bool:
        return self.matched or len(self.tries) == TRIES

    def after(self, stages: Stages, picks: list[int]) -> "Task":
        """With one more try. The same picks again cost none, so a phone that missed the reply may ask again."""
        if self.finished or not picks or any(each.picks == picks for each in self.tries):
            return self
        attack = LiveAttack(stages, as_nodes(self.board.attackers))
        saved = attack.scores({"": as_nodes(picks)})[""]
        adds = [share.adds for share in attack.shares(as_nodes(picks))]
        return replace(self, tries=(*self.tries, Try(picks, saved, adds)))
