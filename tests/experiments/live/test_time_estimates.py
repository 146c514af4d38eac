"""Estimates follow the machine and the work left. How near they come is measured in benchmarks/estimates.py."""

import itertools

import pytest

from stratviz.experiments.cache import CACHE
from stratviz.experiments.live import rehearsal, time_estimates
from stratviz.experiments.methods import USUAL
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.files.graphs.samples import sample
from stratviz.graphs.graph import Graph
from stratviz.learning.phi import ADDITIONS, PAPER_PHIS

SMALL = Settings(train=12, test=12, simulations=60, oracle_draws=40, n_subgraphs=8)


def estimate(stages):
    return time_estimates.seconds([time_estimates.to_judge(stages, USUAL)])


@pytest.fixture
def machine(monkeypatch):
    """Makes every timed step take that long."""

    def slow(seconds):
        forget()
        monkeypatch.setattr(rehearsal, "_clock", itertools.count(step=seconds).__next__)

    def forget():
        CACHE.clear()
        rehearsal.python_pace.cache_clear()

    yield slow
    forget()


@pytest.mark.parametrize("phi", [*PAPER_PHIS[-3:], *ADDITIONS])
def test_a_machine_three_times_slower_gets_three_times_the_estimate(machine, phi):
    stages, found = Stages(sample("karate"), SMALL.but(phi=phi)), []
    for seconds in (0.001, 0.003):
        machine(seconds)
        found.append(estimate(stages))
    assert found[1] == pytest.approx(3 * found[0]) != 0


def test_only_the_work_that_is_left_counts(machine):
    machine(0.001)
    stages = Stages(sample("karate"), SMALL)
    whole = estimate(stages)
    stages.strategy()
    assert 0 < estimate(stages) < whole
    stages.saved(USUAL)
    assert estimate(stages) == 0


def test_a_graph_without_edges_can_be_rehearsed():
    assert estimate(Stages(Graph.build(["a", "b"], [], []), SMALL.but(phi="learned"))) > 0
