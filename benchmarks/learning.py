"""How near learning from 270 pairs comes to the oracle, with one set of constants, beside no data at all."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks import set_ups
from benchmarks.report import Row, data_file
from benchmarks.running import FACEBOOK, kronecker
from benchmarks.set_ups import GIVEN, SetUp
from stratviz import load_graph
from stratviz.experiments.settings import PRESETS
from stratviz.graphs.generators import GeneratorOptions, generate

PAPER = PRESETS["paper"]


def cases(data: Path) -> Iterator[tuple[SetUp, float | None]]:
    """Each with its target. φ is `auto` unless it says otherwise."""
    yield set_ups.ties(data).but("the paper's φ", phi="uniform:0.01"), None
    yield set_ups.ties(data), 0.985
    yield set_ups.beta(data), 0.98
    yield set_ups.congress(data), 0.975
    yield set_ups.congress(data, 1).but("its own weights, `-K auto`", n_subgraphs="auto"), 0.93
    yield set_ups.ties(data).but("head start 5", head_start=5), None
    paper = SetUp("Kronecker", kronecker(data), PAPER)
    yield paper.but("ties, 30% of protectors random", triggering="strong-weak", noise=0.3), 0.95
    small_world, communities, power_law = invented()
    yield from ((power_law, 0.89), (small_world, None), (communities, None))
    yield paper.but("p = 0.1 on every edge", triggering="uniform"), 0.97
    yield paper.but("linear threshold", triggering="linear-threshold"), 0.97
    yield paper.but("weighted cascade"), 0.98
    for name in ("power-law", "erdos-renyi", "erdos-renyi-dense"):
        yield SetUp(f"`{name}`, weighted cascade", load_graph(name), PAPER | {"max_attackers": 15}), 0.98
    yield SetUp("Facebook, weighted cascade", load_graph(data_file(data, FACEBOOK), directed=True), PAPER), 0.93


def invented() -> Iterator[SetUp]:
    rng, given = np.random.default_rng(0), PAPER | GIVEN
    graph = generate(GeneratorOptions(generator="small-world", size=400, mean_degree=6))
    graph = replace(graph, probability=rng.choice([0.3, 0.1, 0.01], graph.n_edges))
    yield SetUp("Small world, p from {0.3, 0.1, 0.01}, unit delays", graph, given | {"delays": "unit"})
    graph = generate(GeneratorOptions(generator="communities", size=500, mean_degree=5))
    graph = replace(graph, probability=np.where(rng.random(graph.n_nodes) < 0.2, 0.5, 0.04)[graph.sources])
    yield SetUp("Communities, a fifth of the nodes persuasive", graph, given | {"delays": "exponential"})
    graph = load_graph("power-law")
    graph = replace(graph, probability=rng.beta(1, 3, graph.n_edges))
    yield SetUp("Power-law, p from Beta(1, 3), mostly small attacks", graph, given | {"sizes": "heavy-tailed"})


def run(data: Path) -> Iterator[Row]:
    for set_up, target in cases(data):
        yield Row(set_up.title, str(target or "none"), set_up.but(phi=set_up.settings.get("phi", "auto")).measured())
