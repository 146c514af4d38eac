"""The graphs and hidden models on which learning is measured."""

from dataclasses import replace
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

import numpy as np

from benchmarks.report import data_file
from benchmarks.running import SEEDS, kronecker
from stratviz import load_graph
from stratviz.experiments.methods import LEARNER, NO_DATA, ORACLE
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Graph

GIVEN = {"triggering": "file"}


class SetUp(NamedTuple):
    title: str
    graph: Graph
    settings: dict[str, Any]

    def but(self, title: str = "", **settings: Any) -> "SetUp":
        return SetUp(", ".join(filter(None, [self.title, title])), self.graph, self.settings | settings)

    def stages(self, seed: int) -> Stages:
        return Stages(self.graph, Settings(**self.settings, seed=seed, graph="own"))

    def measured(self) -> str:
        """StratLearner's mean, lowest and highest ratio over the seeds, beside the same method with no data."""
        found = [self.stages(seed).evaluation([LEARNER, NO_DATA, ORACLE]).ratios for seed in SEEDS]
        ratios, control = ([each[name].mean for each in found] for name in (LEARNER, NO_DATA))
        return f"{mean(ratios):.3f} ({min(ratios):.3f} to {max(ratios):.3f}); no data {mean(control):.3f}"


def ties(data: Path) -> SetUp:
    return SetUp("Ties", kronecker(data), {"triggering": "strong-weak", "max_attackers": 20})


def beta(data: Path) -> SetUp:
    graph = kronecker(data)
    graph = replace(graph, probability=np.random.default_rng(0).beta(0.5, 2.5, graph.n_edges))
    return SetUp("Beta", graph, GIVEN | {"max_attackers": 20})


def congress(data: Path, times: float = 4) -> SetUp:
    graph = load_graph(data_file(data, "congress.edgelist"), probability="weight")
    graph = replace(graph, probability=np.minimum(1, times * graph.probability))
    return SetUp("Congress", graph, GIVEN | {"max_attackers": 10})


def from_its_log(stages: Stages, graph: Graph | None) -> Stages:
    """What a user has who brings the simulated stories as a log of their own, with this graph or none."""
    stories = Cascades.of_everyone(graph, stages.training_stories().log)
    return Stages(stories.graph, stages.settings.but(phi="cascades", holdout=0), own_log=stories)
