"""What each part of learned φ is worth: the ratio that is lost when that part alone is switched off.

The switches are patches, so that the product has none. Pairs, answers and worlds are shared by all of them.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np

from benchmarks import learning, set_ups
from benchmarks.report import Row
from benchmarks.running import kronecker
from benchmarks.set_ups import SetUp
from stratviz import load_graph
from stratviz.diffusion.simulation import prevention
from stratviz.graphs.graph import Floats
from stratviz.learning.from_pairs import climb, learner, settling
from stratviz.learning.from_pairs.climb import Climb, logistic
from stratviz.learning.from_pairs.learner import PairLearner
from stratviz.learning.stratlearner import learn

SEEDS = (100, 101, 102)  # these figures decide what is kept, so they use the seeds for tuning
WORTH_KEEPING = 0.003


def set_ups_of(data: Path) -> dict[str, SetUp]:
    paper = SetUp("", kronecker(data), learning.PAPER)
    town = SetUp("", load_graph("town"), {})
    return {
        "Ties": set_ups.ties(data),
        "Congress": set_ups.congress(data),
        "Own weights": set_ups.congress(data, 1).but(n_subgraphs=1600),
        "Late": set_ups.ties(data).but(head_start=5),
        "Noisy": paper.but(triggering="strong-weak", noise=0.3),
        "Small attacks": list(learning.invented())[-1],
        "p = 0.1": paper.but(triggering="uniform"),
        "Weighted cascade": paper,
        "Class": town.but(triggering="strong-weak", noise=0.3, train=30, sizes="fixed", max_attackers=3),
        "Very late": town.but(delays="unit", head_start=4),
    }


def _frozen(*parts: str) -> AbstractContextManager[Any]:
    """These parts of the climb keep their first values."""
    begin = Climb.__init__

    def begin_frozen(self: Climb, *arguments: Any) -> None:
        begin(self, *arguments)
        for part in parts:
            getattr(self, part).rate = 0.0

    return patch.object(Climb, "__init__", begin_frozen)


def _only_start(place: int) -> AbstractContextManager[Any]:
    starts = learner._simple_starts
    return patch.object(learner, "_simple_starts", lambda graph: [starts(graph)[place]])


def _one_leg() -> AbstractContextManager[Any]:
    run = Climb.run
    return patch.object(Climb, "run", lambda self, *arguments: self.steps or run(self, *arguments))


def _last_step(self: Climb) -> Floats:
    return np.minimum(logistic(self.prior_logits() + self.edge_terms.values), climb.HIGHEST)


SWITCHES: dict[str, Callable[[], AbstractContextManager[Any]]] = {
    "The start from one chance": lambda: _only_start(1),
    "The start from the degrees": lambda: _only_start(0),
    "The rule in the degrees": lambda: _frozen("rule"),
    "A term for each end": lambda: _frozen("source_terms", "target_terms"),
    "Fitting the share of mistakes": lambda: _frozen("mistake_logit"),
    "Averaging the steps": lambda: patch.object(Climb, "chances", _last_step),
    "The second leg": _one_leg,
    "Settling": lambda: patch.object(learner, "settled", lambda climb, _: climb.chances()),
    "Fitting its prior": lambda: patch.object(settling, "ROUNDS", 0),
    "Going back to the start": lambda: patch.object(PairLearner, "_try_the_start", lambda _: None),
    "Inferring the head start thrice": lambda: patch.object(climb, "LATENESS_STEPS", (0,)),
    "Doubting an untold head start": lambda: patch.multiple(climb, LATE_GAIN_PER_PROTECTOR=0, LEAST_LATE_GAIN=0),
    "Trying long head starts": lambda: patch.object(PairLearner, "_try_long_head_starts", lambda _: None),
}


def ratios(set_up: SetUp, seed: int) -> Floats:
    """With every part, and then without each."""
    stages = set_up.but(phi="learned").stages(seed)
    test = stages.test_pairs()
    answers = [test.protectors]
    for switch in (nullcontext, *SWITCHES.values()):
        with switch():
            answers.append(learn(stages.evidence(), stages.settings).choose(test.attackers, test.budgets))
    oracle, *saved = prevention(stages.model(), test.attackers, answers, stages.settings)
    return np.array([(each[oracle > 0] / oracle[oracle > 0]).mean() for each in saved])


def run(data: Path) -> Iterator[Row]:
    cases = set_ups_of(data)
    whole, *without = np.transpose([np.mean([ratios(case, seed) for seed in SEEDS], axis=0) for case in cases.values()])

    def listed(figures: Floats) -> str:
        return "; ".join(f"{title} {figure:.3f}" for title, figure in zip(cases, figures, strict=True))

    yield Row("The ratio with every part", "none", listed(whole))
    for part, found in zip(SWITCHES, without, strict=True):
        yield Row(part, f"{WORTH_KEEPING} somewhere", listed(whole - found))
