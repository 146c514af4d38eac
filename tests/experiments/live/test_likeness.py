"""How far rumours spread under a φ, against networkx and the simulator."""

import networkx as nx
import numpy as np
import pytest

from stratviz import Experiment
from stratviz.experiments.live import likeness
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.files.graphs.samples import sample

SETTINGS = {"test": 10, "oracle_draws": 20, "simulations": 2000}


def test_with_every_edge_kept_a_rumour_reaches_all_descendants():
    stages = Stages(sample("town"), Settings(phi="uniform:1", **SETTINGS))
    graph = nx.DiGraph(stages.graph.edges())
    counts = [
        len(set().union(*(nx.descendants(graph, name) for name in attackers)) - set(attackers))
        for attackers, _ in stages.test_pairs()
    ]
    assert likeness.reach_under_phi(stages) == pytest.approx((np.mean(counts), *np.quantile(counts, [0.1, 0.9])))


def test_real_rumours_spread_as_far_as_the_simulator_says():
    stages, experiment = Stages(sample("town"), Settings(**SETTINGS)), Experiment(**SETTINGS)
    counts = [experiment.simulate(attack)["misinformed_without"] - len(attack) for attack, _ in stages.test_pairs()]
    assert likeness.real_reach(stages).mean == pytest.approx(np.mean(counts), rel=0.1)
