"""How often the verdict and the warnings are wrong, on logs whose worth is known."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks import set_ups
from benchmarks.report import Row, data_file
from stratviz import load_cascades, load_graph
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.graphs.cascades import UNKNOWN, Cascades
from stratviz.graphs.graph import Graph
from stratviz.learning.advice.trust import Trust
from stratviz.learning.advice.verdict import BETTER

SEEDS = range(20)
FAULTS: dict[str, Callable[[Trust], bool]] = {
    "no warning": lambda trust: not trust.warnings,
    "a warning": lambda trust: bool(trust.warnings),
    "called better than counting": lambda trust: trust.verdict is not None and trust.verdict.outcome == BETTER,
    "told to reverse": lambda trust: trust.is_backwards,
    "not told to reverse": lambda trust: not trust.is_backwards,
}


def run(data: Path) -> Iterator[Row]:
    graph = load_graph(data_file(data / "logs", "christianity_graph.txt"), directed=True)
    real = load_cascades(data_file(data / "logs", "christianity.txt"), graph)
    congress = set_ups.congress(data)
    noise = ["no warning", "called better than counting"]

    def simulated(seed: int, on: Graph = congress.graph) -> Cascades:
        return congress.stages(seed).training_stories().on(on)

    turned = Graph.build(congress.graph.names, congress.graph.targets, congress.graph.sources)
    cases: dict[str, tuple[Callable[[int], Cascades], list[str]]] = {
        "Christianity, people dealt at random": (lambda seed: _dealt(real, graph, seed), [*noise, "told to reverse"]),
        "The same with no graph": (lambda seed: _dealt(real, None, seed), noise),
        "Christianity, with random origins": (lambda seed: _with_random_origins(real, seed), ["no warning"]),
        "1,000 stories on Congress": (simulated, ["told to reverse", "a warning"]),
        "The same with every edge turned round": (lambda seed: simulated(seed, turned), ["not told to reverse"]),
    }
    for title, (make, faults) in cases.items():
        found = [_trust(make(seed), seed) for seed in SEEDS]
        rates = "; ".join(f"{fault}: {sum(map(FAULTS[fault], found))} of {len(found)}" for fault in faults)
        yield Row(title, "rare", f"{rates}; explained at most {max(each.explained for each in found):.0%}")


def _trust(stories: Cascades, seed: int) -> Trust:
    return Stages(stories.graph, Settings(graph="own", holdout=0, seed=seed), own_log=stories).trust()


def _dealt(stories: Cascades, graph: Graph | None, seed: int) -> Cascades:
    users = np.random.default_rng(seed).permutation(stories.log.users)
    return Cascades.of_everyone(graph, replace(stories.log, users=users))


def _with_random_origins(stories: Cascades, seed: int) -> Cascades:
    """Each share names any earlier sharer of its story."""
    story = np.repeat(np.arange(len(stories)), np.diff(stories.start))
    earlier = np.arange(stories.n_shares) - stories.start[story]
    picked = stories.start[story] + np.random.default_rng(seed).integers(np.maximum(earlier, 1))
    origins = np.where(earlier > 0, stories.nodes[picked], UNKNOWN).astype(np.int32)
    columns = {"stories": stories.numbers[story].astype(np.int32), "users": stories.nodes, "times": stories.times}
    return Cascades.of_everyone(None, replace(stories.log, user_names=stories.graph.names, origins=origins, **columns))
