"""How near learned φ and auto come to the oracle, at K = 400 with 270 pairs and one set of defaults."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

import numpy as np

from benchmarks.report import Row, data_file
from benchmarks.running import FACEBOOK, SEEDS, kronecker
from stratviz import load_graph
from stratviz.experiments.evaluation import Evaluation
from stratviz.experiments.methods import LEARNER, ORACLE
from stratviz.experiments.settings import with_preset
from stratviz.experiments.stages import Stages
from stratviz.graphs.generators import GeneratorOptions, generate
from stratviz.graphs.graph import Graph

TIES = {"triggering": "strong-weak"}
UP_TO_15 = {"max_attackers": 15}
WEIGHTED_CASCADE = {"auto": 0.98, "learned": 0.96}


class SetUp(NamedTuple):
    title: str
    graph: Graph
    settings: dict[str, Any]  # beyond the paper preset
    targets: dict[str, float | None]  # by φ


def set_ups(data: Path) -> Iterator[SetUp]:
    graph = kronecker(data)
    yield SetUp("Kronecker file", graph, {}, WEIGHTED_CASCADE)
    yield SetUp("Power-law", load_graph("power-law"), UP_TO_15, WEIGHTED_CASCADE)
    yield SetUp("Erdős–Rényi, sparse", load_graph("erdos-renyi"), UP_TO_15, WEIGHTED_CASCADE)
    yield SetUp("Erdős–Rényi, as printed", load_graph("erdos-renyi-dense"), UP_TO_15, WEIGHTED_CASCADE)
    yield SetUp("Kronecker, strong and weak ties", graph, TIES, {"auto": 0.97})
    yield SetUp("Kronecker, p = 0.1 on every edge", graph, {"triggering": "uniform"}, {"auto": 0.97})
    yield SetUp("Kronecker, linear threshold", graph, {"triggering": "linear-threshold"}, {"auto": 0.97})
    yield SetUp("Kronecker, 30% of protectors random", graph, {"noise": 0.3}, {"learned": 0.93})
    yield SetUp("Kronecker, strong and weak ties, 30% random", graph, TIES | {"noise": 0.3}, {"learned": None})
    yield from invented()
    yield SetUp("Facebook, one way", load_graph(data_file(data, FACEBOOK), directed=True), {}, {"learned": 0.93})


def invented() -> Iterator[SetUp]:
    """Graphs and hidden models that have no target, and on which nothing was tuned."""
    rng, learned, given = np.random.default_rng(0), {"learned": None}, {"triggering": "file"}
    graph = generate(GeneratorOptions(generator="small-world", size=400, mean_degree=6))
    graph = replace(graph, probability=rng.choice([0.3, 0.1, 0.01], graph.n_edges))
    yield SetUp("Small world, p from {0.3, 0.1, 0.01}, unit delays", graph, given | {"delays": "unit"}, learned)
    graph = generate(GeneratorOptions(generator="communities", size=500, mean_degree=5))
    graph = replace(graph, probability=np.where(rng.random(graph.n_nodes) < 0.2, 0.5, 0.04)[graph.sources])
    yield SetUp("Communities, a fifth of the nodes persuasive", graph, given | {"delays": "exponential"}, learned)
    graph = load_graph("power-law")
    graph = replace(graph, probability=rng.beta(1, 3, graph.n_edges))
    yield SetUp("Power-law, p from Beta(1, 3), mostly small attacks", graph, given | {"sizes": "heavy-tailed"}, learned)


def ratio(set_up: SetUp, phi: str, seed: int) -> float:
    settings = with_preset("paper", set_up.settings | {"phi": phi, "seed": seed})
    return Evaluation.of(Stages(set_up.graph, settings).saved([LEARNER, ORACLE])).ratios[LEARNER].mean


def run(data: Path) -> Iterator[Row]:
    for set_up in set_ups(data):
        for phi, target in set_up.targets.items():
            ratios = [ratio(set_up, phi, seed) for seed in SEEDS]
            measured = f"{mean(ratios):.3f} ({min(ratios):.3f} to {max(ratios):.3f})"
            yield Row(f"{set_up.title}: `{phi}`", str(target or "none"), measured)
