"""Sweeps on a real Dask cluster on loopback, whose workers each have a folder of their own."""

import socket
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from stratviz.experiments.methods import USUAL
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.experiments.sweeps import cluster, sweep
from stratviz.files.graphs.samples import sample

needs_dask = pytest.mark.skipif(not find_spec("distributed"), reason='needs the extra "cluster"')

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def scheduler():
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=0,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    ) as running:
        yield running


@pytest.fixture
def workers(scheduler, tmp_path_factory):
    command = [sys.executable, "-m", "dask", "worker", scheduler.scheduler_address, "--no-nanny", "--nthreads", "1"]
    started = [
        subprocess.Popen(
            [*command, *LOOPBACK, "--name", name], cwd=tmp_path_factory.mktemp("worker"), stderr=subprocess.DEVNULL
        )
        for name in "01"
    ]
    try:
        scheduler.wait_for_workers(2, timeout=120)
        yield started
    finally:
        for worker in started:
            worker.kill()
            worker.wait()


@needs_dask
def test_results_equal_a_local_run_even_if_a_worker_is_killed(cli, small, scheduler, workers):
    settings = Settings(graph="karate", train=12, test=12, simulations=60, oracle_draws=40)
    stages = Stages(sample("karate"), settings)
    cells = sweep.grid(settings, {"phi": ["degree", "uniform:0.1"], "n_subgraphs": [5, 20]}, USUAL, repeats=8)
    expected = sweep.sweep(stages, cells)  # first, so that the workers find the kernels compiled

    def with_a_death(stages, cells):
        running = cluster.run_on(scheduler.scheduler_address, stages, cells)
        yield next(running)
        busiest = max(list(scheduler.scheduler.workers.values()), key=lambda worker: len(worker.processing))
        assert busiest.processing
        workers[int(busiest.name)].kill()
        yield from running

    assert sweep.sweep(stages, cells, run=with_a_death) == expected
    assert len(scheduler.scheduler.workers) == 1

    Path("mine.txt").write_text("".join(f"n{i} n{i * i % 11}\n" for i in range(11)))
    cli("pairs mine.txt --count 10 --out mine.csv")
    line = f"sweep mine.txt --pairs mine.csv {small} -K 5 --phi learned --phi cheat --method nb --json"
    assert cli(line).json == cli(line, "--scheduler", scheduler.scheduler_address, "--out", "kept").json
    assert len(list(Path("kept").glob("cell-*"))) == 2
    hopeless = f"sweep {small} --triggering file --scheduler {scheduler.scheduler_address}"
    assert "no edge probabilities" in cli(hopeless).refusal


@needs_dask
def test_a_cluster_without_workers(cli, scheduler, monkeypatch):
    monkeypatch.setattr(cluster, "WORKER_SECONDS", 0.1)
    assert "has had no worker" in cli("sweep --scheduler", scheduler.scheduler_address).refusal


@needs_dask
def test_an_address_where_no_scheduler_listens(cli, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        assert f"No Dask scheduler answers at '{address}'" in cli("sweep --scheduler", address).refusal


def test_without_dask_it_says_how_to_get_it(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert ".[cluster]" in cli("sweep --scheduler tcp://127.0.0.1:0").refusal
