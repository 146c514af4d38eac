"""The paper's Kronecker graph at full size, beside CyNetDiff."""

from array import array
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks import set_ups
from benchmarks.report import Row, Skipped
from benchmarks.running import SEEDS, compile_kernels, kronecker, on_kronecker, seconds_of, stratviz_run
from stratviz import StratLearner
from stratviz.experiments.cache import CACHE
from stratviz.experiments.settings import with_preset
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.resources import parallel
from stratviz.subgraphs.excerpt import narrowed
from stratviz.subgraphs.outcomes import tally
from stratviz.subgraphs.terms import Terms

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

    def train() -> None:
        CACHE.clear()
        StratLearner(n_subgraphs=1600).fit(stages.graph, pairs)

    seconds = seconds_of(train)
    yield Row("Training, φ(0.01), K = 1,600, 2,160 pairs", "3 s", f"{seconds:.1f} s")
    yield Row("Learning φ, strong and weak ties", "3 s", learning_time(stages.but(triggering="strong-weak")))
    yield auto_on_congress(data)
    whole = stratviz_run(on_kronecker(data, f"-K 1600 --simulations {SIMULATIONS}"))
    yield Row("Whole run, K = 1,600, 10,000 simulations, from process start", "none", whole.cost)
    model, attacks = cynetdiff_model(stages), stages.test_pairs().attackers
    theirs = METHODS * seconds_of(
        lambda: [model.compute_marginal_gains(attack.tolist(), [], SIMULATIONS) for attack in attacks], 1
    )
    said = f"{theirs / whole.seconds:.1f}× faster than its {theirs:.0f} s"
    yield Row("That run against CyNetDiff's 6 × 270 × 10,000 simulations", "20×", said)
    yield like_for_like(stages, model, attacks[0])


def learning_time(stages: Stages) -> str:
    seeded = [stages.but(seed=seed, phi="learned") for seed in SEEDS[:3]]
    for each in seeded:
        each.phi()
    times = [each.seconds["phi"] for each in seeded]
    return f"{min(times):.1f} to {max(times):.1f} s"


def auto_on_congress(data: Path) -> Row:
    """Finding φ and training on it. Making the pairs is not counted."""
    stages = set_ups.congress(data).but(phi="auto").stages(0)
    stages.strategy()
    seconds = stages.seconds["phi"] + stages.seconds["training"]
    return Row("`auto` on Congress, 270 pairs: φ and training", "3 s", f"{seconds:.1f} s")


def cynetdiff_model(stages: Stages) -> Any:
    """It simulates a single cascade without delays, in a compiled loop of its own."""
    try:
        from cynetdiff.models import IndependentCascadeModel
    except ImportError:
        raise Skipped('CyNetDiff is not installed; run pip install ".[bench]"') from None
    graph, chances = stages.graph, array("f", stages.model().chances)
    return IndependentCascadeModel(
        array("I", graph.out_start[:-1]), array("I", graph.targets), activation_probs=chances
    )


def like_for_like(stages: Stages, model: Any, attack: Nodes) -> Row:
    """One rumour, no correction, no delays, and nothing shared between attacks. Both run in this thread."""
    count, nobody = 10 * SIMULATIONS, attack[:0]
    worlds = narrowed(stages.but(delays="unit").model(), count, [attack], ancestors=False)
    blocks = parallel.blocks(count, worlds.block_size)

    def ours() -> float:
        return sum(tally(worlds.draw_block(0, each), attack, nobody, Terms()).reached.sum() for each in blocks) / count

    def theirs() -> float:
        return model.compute_marginal_gains(attack.tolist(), [], count)[0]

    said = [f"{seconds_of(each) / count * 1e6:.1f} µs, reaching {each():.1f} nodes" for each in (ours, theirs)]
    return Row("One simulation of one attack, on one thread", "none", "{}; CyNetDiff {}".format(*said))
