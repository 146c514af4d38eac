"""How the ratio grows with the evidence: the same learner on more and more of it, judged on the same attacks."""

from typing import NamedTuple

import numpy as np

from stratviz.diffusion.simulation import prevention
from stratviz.experiments.evaluation import Evaluation, Ratio
from stratviz.experiments.methods import LEARNER, NO_DATA, ORACLE
from stratviz.experiments.stages import Key, Stages
from stratviz.learning.advice.history import fit_ties
from stratviz.learning.evidence import Evidence
from stratviz.learning.options import LearnerOptions
from stratviz.learning.stratlearner import learn
from stratviz.resources import progress

PHIS = {"pairs": "learned", "stories": "cascades"}  # the φ that makes the most of each kind


class Growth(NamedTuple):
    ratios: dict[int, Ratio]  # by the number of pairs or stories
    no_data: Ratio


def key(stages: Stages, kind: str) -> Key:
    return "growth", stages.but(phi=PHIS[kind]).saved_key(LEARNER), kind


def growth(stages: Stages, kind: str) -> Growth:
    """On the first 1/81, 1/27, 1/9, 1/3 and all of the training "pairs" or "stories"."""
    own = stages.but(phi=PHIS[kind])

    def evidence(count: int) -> Evidence:
        if kind == "pairs":
            return Evidence.of(own.graph, own.training_pairs().take(range(count)))
        return Evidence.of(own.graph, None, fit_ties(own.training_stories().take(np.arange(count))))

    def make() -> Growth:
        total, test = len(own.training_pairs() if kind == "pairs" else own.training_stories()), own.test_pairs()
        counts, answers = sorted({max(min(3, total), round(total / 3**step)) for step in range(5)}), []
        for number, count in enumerate(counts):
            with progress.step(f"Learning from {count:,} {kind}", number / len(counts), (number + 1) / len(counts)):
                strategy = learn(evidence(count), own.settings.part(LearnerOptions))
                answers.append(strategy.choose(test.attackers, test.budgets))
        saved = dict(zip(map(str, counts), prevention(own.model(), test.attackers, answers, own.settings), strict=True))
        ratios = Evaluation.of(saved | own.saved([NO_DATA, ORACLE])).ratios
        return Growth({count: ratios[str(count)] for count in counts}, ratios[NO_DATA])

    return stages.keep(key(stages, kind), make)
