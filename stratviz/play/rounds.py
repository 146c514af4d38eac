"""One round of the contest: an attack, the methods' answers to it, and everyone's scores on the same worlds."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stratviz.diffusion.simulation import prevention
from stratviz.experiments.methods import LEARNER, NO_DATA, ORACLE
from stratviz.experiments.stages import Stages
from stratviz.play import dealing
from stratviz.play.board import Board, as_nodes
from stratviz.play.levels import LEVELS

OPPONENTS = (LEARNER, NO_DATA, "HD", "Pro", ORACLE)
CROWD = "The crowd"
STAKES = 2  # people that each protector can save, in a round worth watching
_AGAINST_LEARNER = {1: "You beat StratLearner!", 0: "A draw with StratLearner.", -1: "StratLearner beat you."}


class Entry(NamedTuple):
    name: str
    kind: str  # "student", "crowd" or "method"
    protectors: list[int]
    saved: float  # people, on average


@dataclass(frozen=True)
class Round:
    """Its methods take the room's `stages`, and apply the level's rules themselves."""

    number: int  # from 1
    level: int
    board: Board
    opponents: dict[str, list[int]]

    @classmethod
    def deal(cls, stages: Stages, level: int, number: int) -> "Round":
        """The methods answer now, so that the reveal has only to score."""
        stages = LEVELS[level].rules(stages)
        board = dealing.deal(LEVELS[level].sized(stages), f"round {number}", STAKES).board
        answers = dealing.answers(stages, OPPONENTS, as_nodes(board.attackers), as_nodes(board.choices), board.budget)
        return cls(number, level, board, {name: nodes.tolist() for name, nodes in answers.items()})

    def rules(self, stages: Stages) -> Stages:
        return LEVELS[self.level].rules(stages)

    def score(self, stages: Stages, answers: Mapping[str, list[int]]) -> list[Entry]:
        """The students, their crowd and the methods, best first. All meet the worlds of `Experiment.simulate`."""
        entered = [(name, "student", nodes) for name, nodes in answers.items()]
        if answers:
            entered.append((CROWD, "crowd", sorted(most_picked(answers.values())[: self.board.budget])))
        entered += [(name, "method", nodes) for name, nodes in self.opponents.items()]
        stages = self.rules(stages)
        protectors = [[as_nodes(nodes)] for *_, nodes in entered]
        saved = prevention(stages.model(), [as_nodes(self.board.attackers)], protectors, stages.settings)
        entries = [Entry(*entry, float(score)) for entry, score in zip(entered, saved[:, 0], strict=True)]
        return sorted(entries, key=lambda entry: -entry.saved)


def votes(answers: Iterable[list[int]]) -> Counter[int]:
    """How many of the answers pick each node."""
    return Counter(node for answer in answers for node in answer)


def most_picked(answers: Iterable[list[int]]) -> list[int]:
    """All who were picked, by their votes. Among equals, the earlier in the graph comes first."""
    counts = votes(answers)
    return sorted(counts, key=lambda node: (-counts[node], node))


def lead(saved: float, other: float) -> int:
    """1, 0 or -1 for a win, a draw or a loss. Scores are shown to one decimal, and those that look equal are."""
    return int(np.sign(round(saved, 1) - round(other, 1)))


def matches(saved: float, oracle: float) -> bool:
    """Whether an answer is as good as the best that is known."""
    return saved > 0 and lead(saved, oracle) >= 0


def verdict(saved: float, learner: float, oracle: float) -> str:
    """What a player is told. To save as many as the oracle is the best result, whatever StratLearner saved."""
    if matches(saved, oracle):
        return "You beat even the oracle!" if lead(saved, oracle) else "You matched the best answer!"
    return _AGAINST_LEARNER[lead(saved, learner)]


def places(scores: Mapping[str, float]) -> dict[str, int]:
    """Each name's place, from 1. Those who draw share the better one."""
    shown = sorted((round(score, 1) for score in scores.values()), reverse=True)
    return {name: shown.index(round(score, 1)) + 1 for name, score in scores.items()}
