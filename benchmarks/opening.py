"""What the app's first screen and its lessons claim, over five seeds."""

from collections.abc import Iterator
from pathlib import Path
from statistics import mean
from typing import Any

from benchmarks.report import Row
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.methods import EQUAL, LEARNER, NO_DATA, ORACLE
from stratviz.experiments.opening import OPENING, PAPER, typical_attack
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages, graph_for
from stratviz.experiments.sweeps.comparison import ALPHAS, FEW_PAIRS, NOISE
from stratviz.ui.sections import lid

SEEDS = range(5)
METHODS = (LEARNER, EQUAL, NO_DATA, "Pro", "HD")
FEWER_TIES = {name: getattr(Settings(), name) for name in ("strong_share", "strong_probability", "budget")}


def run(data: Path) -> Iterator[Row]:
    leads = [_ratio(each) - _ratio(each, NO_DATA) for each in _seeds()]
    yield Row("StratLearner's lead over No data", "0.12", f"{mean(leads):.3f} ({min(leads):.3f} to {max(leads):.3f})")
    yield Row("The opening", "", _ratios())
    yield Row("… with the library's ties, and a protector for each attacker", "", _ratios(**FEWER_TIES))
    yield Row("The paper's set-up", "", _ratios(**PAPER))
    yield Row("People saved in the opening attack", "", _typical_attacks())
    yield Row("Learned ties that are truly strong", "", _ties())
    for phi in ("uniform:0.01", "learned"):
        yield Row(f"The opening with φ {phi}", "", f"{mean(map(_ratio, _seeds(phi=phi))):.3f}")
    kinds = {"good pairs": {}, f"{NOISE:.0%} random": {"noise": NOISE}, f"{FEW_PAIRS} pairs": {"train": FEW_PAIRS}}
    for kind, values in kinds.items():
        ratios = (mean(map(_ratio, _seeds(alpha=alpha, **values))) for alpha in ALPHAS)
        yield Row(f"α = {', '.join(map(str, ALPHAS))}; {kind}", "", ", ".join(f"{ratio:.3f}" for ratio in ratios))


def _seeds(**values: Any) -> list[Stages]:
    return [Stages(graph_for(OPENING), OPENING.but(seed=seed, **values)) for seed in SEEDS]


def _ratio(stages: Stages, name: str = LEARNER) -> float:
    return stages.evaluation([name, ORACLE]).ratios[name].mean


def _ratios(**values: Any) -> str:
    return ", ".join(f"{name} {mean(_ratio(each, name) for each in _seeds(**values)):.3f}" for name in METHODS)


def _typical_attacks() -> str:
    attacks = [LiveAttack(each, typical_attack(each)) for each in _seeds()]
    saved = [attack.scores(attack.answers([*METHODS, ORACLE], OPENING.budget)) for attack in attacks]
    wins = sum(each[LEARNER] > each[NO_DATA] for each in saved)
    means = ", ".join(f"{name} {mean(each[name] for each in saved):.1f}" for name in saved[0])
    return f"{means}; StratLearner beats No data on {wins} of {len(saved)} seeds"


def _ties() -> str:
    right, blind = [], []
    for stages in _seeds():
        strong = set(lid.strong_ties(stages.model().chances).tolist())
        right.append(len(strong.intersection(lid.trusted_ties(stages, len(strong)).tolist())) / len(strong))
        blind.append(len(strong) / stages.graph.n_edges)
    return f"{mean(right):.0%}; a blind guess {mean(blind):.0%}"
