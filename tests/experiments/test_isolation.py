"""Learners are handed nothing of the hidden model, and no stage borrows another's worlds."""

from dataclasses import replace

import numpy as np
import pytest
from brute_force import graph_of

from stratviz import StratLearner, load_cascades, load_graph
from stratviz.diffusion.model import ModelOptions
from stratviz.experiments import stages as module
from stratviz.experiments.cache import CACHE
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import EDGE_VALUES, Graph
from stratviz.learning.method import Method
from stratviz.learning.phi import degree_chances
from stratviz.learning.phis import KINDS
from stratviz.options import Options
from stratviz.subgraphs.batch import Sampler

OFFICE = load_graph("office")  # it has a chance for every edge
SMALL = Settings(triggering="file", train=12, test=12, n_subgraphs=20, simulations=30, oracle_draws=30, stories=40)


def reachable(value, seen):
    if id(value) not in seen:
        seen[id(value)] = value
        parts = value if isinstance(value, list | tuple) else getattr(value, "__dict__", {}).values()
        for part in parts.values() if isinstance(parts, dict) else list(parts):
            reachable(part, seen)
    return list(seen.values())


@pytest.mark.parametrize("phi", ["uniform:0.1", "degree", "learned", "cascades", "auto"])
def test_a_learner_is_handed_only_the_bare_graph_its_evidence_and_its_own_options(phi, monkeypatch):
    handed = []
    for owner, name in ((KINDS[phi.partition(":")[0]], "distribution"), (module, "learn_strategy"), (Method, "learn")):
        real = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *given, real=real: handed.append(given) or real(*given))
    CACHE.clear()
    stages = Stages(OFFICE, SMALL.but(phi=phi, evidence="both"))
    stages.saved(["StratLearner", "HD", "No data", "Naive Bayes"])
    things = reachable(handed, {})
    graphs, options = ([each for each in things if isinstance(each, kind)] for kind in (Graph, Options))
    assert len(handed) >= 5 and graphs and options
    assert all(getattr(graph, column) is None for graph in graphs for column in EDGE_VALUES)
    assert not any(isinstance(each, ModelOptions) or each is stages.model() for each in things)


@pytest.mark.parametrize("phi", ["degree", "learned", "cascades"])
def test_the_files_own_chances_change_nothing_that_is_learned(phi):
    stages = Stages(OFFICE, SMALL)
    other = replace(OFFICE, probability=OFFICE.probability[::-1].copy())
    found = [
        StratLearner(phi, 20).fit(graph, list(stages.training_pairs()), cascades=stages.training_stories()).strategy
        for graph in (OFFICE, other)
    ]
    assert np.array_equal(found[0].phi.sampler.chances, found[1].phi.sampler.chances)


def test_degree_is_one_over_the_in_degree_whatever_the_file_says():
    targets = [target for _, target in OFFICE.edges()]
    assert degree_chances(OFFICE).tolist() == [1 / targets.count(target) for target in targets]


def test_oracle_learner_stories_and_judge_each_draw_worlds_of_their_own(monkeypatch):
    keys, real = [], Sampler._edges
    monkeypatch.setattr(Sampler, "_edges", lambda self, key, block: keys.append(key) or real(self, key, block))

    def drawn(work):
        keys.clear()
        work()
        return set(keys)

    CACHE.clear()
    stages = Stages(OFFICE, SMALL.but(phi="cheat"))
    oracle, learner = drawn(stages.oracle_worlds), drawn(stages.strategy)
    judge, live = (
        drawn(lambda: stages.saved(["Oracle"])),
        drawn(lambda: LiveAttack(stages, stages.attack("x", 0)).worlds),
    )
    assert len(oracle | learner | judge) == 3 and live == judge


def test_an_oracle_of_one_world_is_not_judged_on_that_world():
    stages = Stages(OFFICE, SMALL.but(oracle_draws=1, simulations=1, test=150, phi="cheat", n_subgraphs=100))
    saved = stages.saved(["StratLearner", "Oracle"])
    assert saved["StratLearner"].sum() > saved["Oracle"].sum()


def test_the_judge_of_an_own_log_and_the_learner_share_no_story():
    graph = graph_of(120, [(3 * s, 3 * s + end) for s in range(40) for end in (1, 2)])  # story s takes the first edge
    log = load_cascades(
        [(s, 3 * s + step, 100 * s + step) for s in range(40) for step in (0, 1)] + [(0, 119, 9e9)], graph
    )
    stages = Stages(graph, SMALL.but(phi="cascades", holdout=0.25), own_log=log)
    learner, judge = (
        each.chances[::2] > each.chances[1::2] + 1e-9 for each in (stages.strategy().phi.sampler, stages.model())
    )
    assert (learner[1:] ^ judge[1:]).all() and judge.sum() in (9, 10) and not stages.training_pairs()
