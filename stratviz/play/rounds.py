"""One round: an attack, the methods' answers to it, and everyone's scores on the same worlds."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stratviz.diffusion.simulation import prevention
from stratviz.errors import StratVizError, quoted
from stratviz.experiments.live.attack import NOBODY, LiveAttack
from stratviz.experiments.methods import LEARNER, ORACLE
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Nodes
from stratviz.play.board import MOST_NODES, Board, board_for
from stratviz.play.levels import LEVELS, may_protect

OPPONENTS = (LEARNER, "HD", "Pro", "Rand", ORACLE)
CROWD = "The crowd"
MOST_PICKS = MOST_NODES // 4
_AGAINST_LEARNER = {1: "You beat StratLearner!", 0: "A draw with StratLearner.", -1: "StratLearner beat you."}


class Entry(NamedTuple):
    name: str
    kind: str  # "student", "crowd" or "method"
    protectors: Nodes
    saved: float  # people, on average


@dataclass(frozen=True, eq=False)
class Round:
    number: int  # from 1
    level: int
    stages: Stages  # under the level's rules
    attackers: Nodes
    budget: int
    board: Board
    choices: frozenset[int]  # the nodes on the board that may protect
    opponents: dict[str, Nodes]

    def checked(self, picks: object) -> Nodes:
        """What a phone sent, as protectors. Refuses all that the rules do not allow."""
        graph = self.stages.graph
        if not isinstance(picks, list) or any(type(pick) is not int for pick in picks):
            raise StratVizError("An answer must be a list of people on the board.")
        if not 1 <= len(picks) <= self.budget:
            raise StratVizError(f"Pick at least one protector and at most {self.budget}, not {len(picks)}.")
        if len(set(picks)) < len(picks):
            raise StratVizError("Each protector can be picked only once.")
        for pick in set(picks) - self.choices:
            if pick not in self.board.nodes.tolist():
                raise StratVizError("Pick only people who are on the board.")
            cause = "is an attacker" if pick in self.attackers else "is not willing to help"
            raise StratVizError(f"{quoted(graph.names[pick])} {cause}. Pick someone else.")
        return np.array(sorted(picks), np.int32)

    def score(self, answers: Mapping[str, Nodes]) -> list[Entry]:
        """The students, their crowd and the methods, best first. All meet the worlds of `Experiment.simulate`."""
        entered = [(name, "student", nodes) for name, nodes in answers.items()]
        if answers:
            entered.append((CROWD, "crowd", most_picked(answers.values(), self.budget)))
        entered += [(name, "method", nodes) for name, nodes in self.opponents.items()]
        stages = self.stages
        saved = prevention(stages.model(), [self.attackers], [[nodes] for *_, nodes in entered], stages.settings)
        entries = [Entry(*entry, float(score)) for entry, score in zip(entered, saved[:, 0], strict=True)]
        return sorted(entries, key=lambda entry: -entry.saved)


def deal(stages: Stages, level: int, number: int, purpose: str) -> Round:
    """Round `number` of the attacks called `purpose`. The methods answer now, so that the reveal has only to score."""
    stages = LEVELS[level].rules(stages)
    attackers = LEVELS[level].attack(stages, purpose, number)
    allowed = may_protect(stages, attackers)
    board = board_for(stages.graph, attackers, allowed)
    choices = frozenset(board.nodes[allowed[board.nodes]].tolist())
    if not choices:
        raise StratVizError("Nobody is left who may protect against this attack. Try again, or choose a lower level.")
    budget = min(stages.settings.budget_for(attackers), len(choices), MOST_PICKS)
    opponents = LiveAttack(stages, attackers).answers(OPPONENTS, budget)
    return Round(number, level, stages, attackers, budget, board, choices, opponents)


def votes(answers: Iterable[Nodes]) -> Counter[int]:
    """How many of the answers pick each node."""
    return Counter(np.concatenate([NOBODY, *answers]).tolist())


def most_picked(answers: Iterable[Nodes], budget: int) -> Nodes:
    """The crowd's answer. Among nodes with equal votes, the earlier in the graph is taken."""
    counts = votes(answers)
    return np.array(sorted(counts, key=lambda node: (-counts[node], node))[:budget], np.int32)


def lead(saved: float, other: float) -> int:
    """1, 0 or -1 for a win, a draw or a loss. Scores are shown to one decimal, and those that look equal are."""
    return int(np.sign(round(saved, 1) - round(other, 1)))


def verdict(saved: float, learner: float, oracle: float) -> str:
    """What a player is told. To save as many as the oracle is the best result, whatever StratLearner saved."""
    if lead(saved, oracle) >= 0 and saved > 0:
        return "You beat even the oracle!" if lead(saved, oracle) else "You matched the best answer!"
    return _AGAINST_LEARNER[lead(saved, learner)]


def places(scores: Mapping[str, float]) -> dict[str, int]:
    """Each name's place, from 1. Those who draw share the better one."""
    shown = sorted((round(score, 1) for score in scores.values()), reverse=True)
    return {name: shown.index(round(score, 1)) + 1 for name, score in scores.items()}
