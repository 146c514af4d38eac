"""The oracle that chooses its own number of worlds, against the true optimum."""

import itertools

import numpy as np
import pytest

from stratviz import Experiment
from stratviz.diffusion import oracle
from stratviz.diffusion.attacks import AttackOptions
from stratviz.experiments import toy
from stratviz.experiments.cache import CACHE
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.files.graphs.samples import sample
from stratviz.subgraphs import streaming
from stratviz.subgraphs.batch import Sampler
from stratviz.subgraphs.terms import Terms

MODEL = Sampler(toy.GRAPH, toy.CHANCES, lambda edges, _: toy.DELAYS[edges])


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("budget", [1, 2])
def test_on_a_tiny_graph_it_comes_within_its_bound_of_the_true_optimum(seed, budget):
    bound = oracle.enough_draws(MODEL, AttackOptions(seed=seed, max_attackers=1, budget=budget), Terms())
    (answer,) = oracle.ask_oracle(
        oracle.oracle_worlds(MODEL, seed, bound.draws), [toy.ATTACKERS], [budget], Terms()
    ).protectors
    best = max(toy.prevention(np.array(each, np.int32)) for each in itertools.combinations(range(1, 7), budget))
    assert bound.error <= oracle.WANTED_ERROR and toy.prevention(answer) >= (1 - oracle.WANTED_ERROR) * best


SPARSE = {"generator": "erdos-renyi", "size": 150, "mean_degree": 4, "phi": "degree", "train": 10, "test": 60}


def test_a_beaten_oracle_is_said_to_be_short_of_draws_and_auto_cures_it(monkeypatch):
    monkeypatch.setattr(oracle, "FEWEST_DRAWS", 40)  # so that it has to raise them
    starved, cured = (Experiment(**SPARSE, simulations=500, oracle_draws=draws).evaluate() for draws in (5, "auto"))
    assert starved.as_json()["oracle_short_of_draws"]
    assert starved.caption.remedies[0].options == {"oracle_draws": "auto"}
    assert not cured.ahead_of_oracle and cured.ratios["StratLearner"].mean < 1.005
    assert cured.oracle.draws > oracle.FEWEST_DRAWS and f"{cured.oracle.error:.1%}" in cured.caption


def test_at_its_work_limit_it_reports_the_bound_that_it_reached(monkeypatch):
    monkeypatch.setattr(oracle, "MOST_DRAWS", 20)
    bound = Experiment(**SPARSE, seed=77, simulations=50, oracle_draws="auto").evaluate().oracle
    assert bound.draws == 20 and bound.error > 0.05 and "work limit" in bound.sentence


def test_worlds_too_large_to_keep_are_streamed_with_the_same_answers(monkeypatch):
    def pairs():
        CACHE.clear()
        stages = Stages(sample("karate"), Settings(train=12, oracle_draws=60))
        return isinstance(stages.oracle_worlds(), streaming.Stream), list(stages.training_pairs())

    streamed, kept = pairs()
    monkeypatch.setattr(streaming, "LARGE_BYTES", 0)
    monkeypatch.setattr(streaming, "STREAM_BYTES", 0)
    assert not streamed and pairs() == (True, kept)
    CACHE.clear()
