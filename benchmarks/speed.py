"""The paper's Kronecker graph at full size, beside CyNetDiff."""

from array import array
from collections.abc import Iterator
from pathlib import Path

from benchmarks.report import Row, Skipped
from benchmarks.running import SEEDS, compile_kernels, kronecker, on_kronecker, seconds_of, stratviz_run
from stratviz import StratLearner
from stratviz.experiments.cache import CACHE
from stratviz.experiments.settings import with_preset
from stratviz.experiments.stages import Stages
from stratviz.graphs.pairs import Pairs
from stratviz.learning.learned_phi import learn_phi

METHODS, SIMULATIONS = 6, 10_000


def run(data: Path) -> Iterator[Row]:
    stages = Stages(kronecker(data), with_preset("paper", {}))
    compile_kernels()
    stages.but(train=2, n_subgraphs=2).strategy()  # loads the kernels and the solver

    def pool() -> Pairs:
        CACHE.clear()
        return stages.but(train=2500).training_pairs()

    yield Row("A pool of 2,500 pairs, 1,000 oracle draws", "20 s", f"{seconds_of(pool, 1):.1f} s")
    pairs = stages.but(train=2160).training_pairs()
    seconds = seconds_of(lambda: StratLearner(n_subgraphs=1600).fit(stages.graph, pairs))
    yield Row("Training, φ(0.01), K = 1,600, 2,160 pairs", "3 s", f"{seconds:.1f} s")
    yield Row("Learning φ, weighted cascade", "3 s", learning_time(stages))
    yield Row("Learning φ, strong and weak ties", "3 s", learning_time(stages.but(triggering="strong-weak")))

    whole = stratviz_run(on_kronecker(data, f"-K 1600 --simulations {SIMULATIONS}"))
    yield Row("Whole run, K = 1,600, 10,000 simulations, from process start", "", whole.cost)
    theirs = METHODS * cynetdiff_seconds(stages)
    yield Row("CyNetDiff, 6 × 270 × 10,000 simulations alone", "", f"{theirs:.0f} s")
    yield Row("The whole run against CyNetDiff", "4×, aim 10×", f"{theirs / whole.seconds:.1f}× faster")


def learning_time(stages: Stages) -> str:
    """Over three seeds, since the pairs decide how far the climb goes."""
    seeded = [stages.but(seed=seed) for seed in SEEDS[:3]]
    tasks = [(each.training_pairs(), each.settings.seed, each.terms) for each in seeded]
    times = [seconds_of(lambda task=task: learn_phi(*task), 1) for task in tasks]
    return f"{min(times):.1f} to {max(times):.1f} s"


def cynetdiff_seconds(stages: Stages) -> float:
    """One method's simulations: a single cascade without delays, in CyNetDiff's own compiled loop."""
    try:
        from cynetdiff.models import IndependentCascadeModel
    except ImportError:
        raise Skipped('CyNetDiff is not installed; run pip install ".[bench]"') from None
    graph, attacks = stages.graph, [attack.tolist() for attack in stages.test_pairs().attackers]
    chances = array("f", stages.model().chances)
    model = IndependentCascadeModel(
        array("I", graph.out_start[:-1]), array("I", graph.targets), activation_probs=chances
    )
    return seconds_of(lambda: [model.compute_marginal_gains(attack, [], SIMULATIONS) for attack in attacks], 1)
