"""What StratLearner learns from a class's pairs, beside what it does with no data."""

from typing import NamedTuple

import numpy as np

from stratviz.diffusion.oracle import ask_oracle
from stratviz.diffusion.simulation import prevention
from stratviz.experiments.evaluation import Evaluation, Ratio, interval
from stratviz.experiments.methods import EQUAL, LEARNER, NO_DATA, ORACLE
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Floats, Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.play import dealing

TAUGHT = "Taught by the class"
CONTROLS = {"No data, by degree": NO_DATA, "No data, random guesses": EQUAL}
TEST_ATTACKS = 150
MILESTONES = (5, 10, 20, 30, 45, 60, 90, 150, 300, 600, 1500)  # numbers of pairs, at which the curve has a point


class Lesson(NamedTuple):
    """The learner after some pairs, judged on attacks that are drawn apart from the class's."""

    ratios: dict[str, Ratio]  # of the controls and, if there are pairs, of TAUGHT
    lead: Ratio  # over the better control, attack by attack
    chances: Floats  # that it has learned for each edge

    @property
    def ties(self) -> Nodes:
        """The edges that it trusts well above the typical one. Learned chances have a scale of their own."""
        return np.flatnonzero(self.chances > 1.5 * np.median(self.chances)).astype(np.int32)


def lesson(stages: Stages, pairs: Pairs) -> Lesson:
    def learn() -> Lesson:
        saved = dict(_untaught(stages))
        chances = np.zeros(stages.graph.n_edges)
        if len(pairs):
            pupil = Stages(stages.graph, stages.settings.but(phi="learned", holdout=0), pairs)
            saved[TAUGHT] = _saved(stages, pupil, LEARNER)
            chances = pupil.phi().sampler.chances
        ratios = Evaluation.of(saved).ratios
        control = max(CONTROLS, key=lambda name: ratios[name].mean)
        counted = saved[ORACLE] > 0
        lead = interval((saved.get(TAUGHT, saved[control]) - saved[control])[counted] / saved[ORACLE][counted])
        return Lesson(ratios, lead, chances)

    return stages.keep(("class's lesson", stages.model_key, pairs.digest), learn)


def curve(stages: Stages, pairs: Pairs) -> dict[int, float]:
    """The taught learner's ratio after the first few pairs, and after more, up to all of them."""
    counts = [count for count in MILESTONES if count < len(pairs)] + [len(pairs)] * bool(pairs)
    return {count: lesson(stages, pairs.take(range(count))).ratios[TAUGHT].mean for count in counts}


def _test_pairs(stages: Stages) -> Pairs:
    """Unlike the class's attacks, these are not chosen to defeat the controls."""

    def make() -> Pairs:
        attacks = [dealing.wide_attack(stages, "test", number) for number in range(TEST_ATTACKS)]
        return ask_oracle(stages.oracle_worlds(), attacks, list(map(dealing.budget_for, attacks)), stages.terms)

    return stages.keep(("class's test", stages.model_key), make)


def _saved(stages: Stages, chooser: Stages, method: str) -> Floats:
    test = _test_pairs(stages)
    answers = chooser.choose(method, test.attackers, test.budgets)
    return prevention(stages.model(), test.attackers, [answers], stages.settings)[0]


def _untaught(stages: Stages) -> dict[str, Floats]:
    def judge() -> dict[str, Floats]:
        return {name: _saved(stages, stages, method) for name, method in (CONTROLS | {ORACLE: ORACLE}).items()}

    return stages.keep(("class's controls", stages.model_key), judge)
