"""Curves computed side by side give the same cells, pass errors on, and stop when their watcher leaves."""

import threading

import pytest

from stratviz.errors import StratVizError
from stratviz.experiments.cache import CACHE
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.experiments.sweeps import abreast, comparison, sweep
from stratviz.files.graphs.samples import sample
from stratviz.resources import progress

STAGES = Stages(sample("karate"), Settings(train=12, test=12, simulations=60, oracle_draws=40, n_subgraphs=8))
CELLS = comparison.by_k(STAGES.settings, ["degree", "uniform:0.1", "cheat"])


def test_the_cells_equal_those_computed_in_turn():
    expected = dict(sweep.run_here(STAGES, CELLS))
    CACHE.clear()
    assert {cell: result for news in abreast.run(STAGES, CELLS) for cell, result in news.items()} == expected


def test_a_refusal_reaches_the_caller():
    with pytest.raises(StratVizError, match="no edge probabilities"):
        list(abreast.run(STAGES, comparison.by_k(STAGES.settings.but(triggering="file"), ["degree"])))


def test_endless_work_stops_when_the_watcher_leaves(monkeypatch):
    began, ended = threading.Event(), threading.Event()

    def endless(*_):
        began.set()
        try:
            while not ended.wait(0.001):
                progress.report("Working", 0.0)
        finally:
            ended.set()

    def leave(*_):
        began.wait(30)
        raise KeyboardInterrupt

    monkeypatch.setattr(abreast, "run_here", endless)
    with progress.watch(leave), pytest.raises(KeyboardInterrupt):
        list(abreast.run(STAGES, CELLS[:1]))
    stopped = ended.wait(30)
    ended.set()
    assert stopped
