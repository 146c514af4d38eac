"""The levels, and the attacks that they deal. The solo game and a class's rooms share both."""

from typing import NamedTuple

import numpy as np

from stratviz.experiments.live.attack import NOBODY, LiveAttack
from stratviz.experiments.methods import ORACLE
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Nodes

SMALL_ATTACK, LARGE_ATTACK = 4, 6  # a round should take a minute or two
WILLING_SHARE = 0.3
TRIES = 10


class Level(NamedTuple):
    """A set of difficulties. Each level keeps those of the levels before it."""

    title: str
    about: str
    large: bool = False
    late: bool = False
    few: bool = False

    def rules(self, stages: Stages) -> Stages:
        """`stages` under this level's terms, which bind the learner and the oracle too. Harsher settings stay."""
        settings, changes = stages.settings, {}
        if self.late:
            changes["head_start"] = max(settings.head_start, _head_start(stages))
        if self.few:
            changes["willing_share"] = min(settings.willing_share, WILLING_SHARE)
        return stages.but(**changes) if changes else stages

    def sized(self, stages: Stages) -> Stages:
        """`stages` with attacks of this level's size."""
        if self.large:
            return stages.but(sizes="fixed", max_attackers=LARGE_ATTACK)
        return stages.but(max_attackers=min(SMALL_ATTACK, stages.settings.max_attackers))

    def attack(self, stages: Stages, purpose: str, number: int) -> Nodes:
        """Attack `number` of the solo game. A round is dull if next to nobody can be saved, so several are tried.

        The first is taken in which the oracle saves a person for each attacker; failing that, the one nearest to it.
        """
        stages = self.rules(stages)
        sized = self.sized(stages)
        tried = []
        for attempt in range(TRIES):
            attack = sized.attack(purpose, TRIES * number + attempt)
            live = LiveAttack(stages, attack)
            saved = live.scores(live.answers([ORACLE], stages.settings.budget_for(attack)))[ORACLE]
            tried.append((saved / len(attack), attack))
            if saved >= len(attack):
                break
        return max(tried, key=lambda each: each[0])[1]


LEVELS = {
    1: Level("A small attack", "A few people start a rumour."),
    2: Level("A larger attack", "More people start the rumour at once.", large=True),
    3: Level("A late correction", "The attack is large, and the correction starts late.", large=True, late=True),
    4: Level(
        "Few willing helpers",
        "The attack is large, the correction starts late, and only some people will help.",
        large=True, late=True, few=True,
    ),
}  # fmt: skip


def label(level: int) -> str:
    return f"{level}: {LEVELS[level].title}"


def unwilling(stages: Stages) -> Nodes:
    willing = stages.terms.willing
    return NOBODY if willing is None else np.flatnonzero(~willing).astype(np.int32)


def may_protect(stages: Stages, attackers: Nodes) -> np.ndarray:
    """For each node, whether it is willing and no attacker."""
    allowed = np.ones(stages.graph.n_nodes, np.bool_)
    allowed[attackers] = allowed[unwilling(stages)] = False
    return allowed


def _head_start(stages: Stages) -> float:
    """Half the time that a typical edge takes, since a file's delays may be days or seconds.

    Where delays are whole numbers it is rounded up to one, as a fraction would change next to nothing.
    """
    delays, edges = stages.model().delays, np.arange(stages.graph.n_edges, dtype=np.int32)
    medians = delays(edges, np.full(len(edges), 0.5)) if delays and len(edges) else np.ones(1)
    half = float(np.median(medians)) / 2
    return float(f"{half:.2g}" if (medians % 1).any() else np.ceil(half))
