"""Sweeps on a real Dask cluster on loopback, whose workers each have a folder of their own."""

import socket
import subprocess
import sys
import time
from importlib.util import find_spec
from pathlib import Path
from types import SimpleNamespace

import pytest

from stratviz.errors import StratVizError
from stratviz.experiments.methods import USUAL
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.experiments.sweeps import cluster, sweep, worker
from stratviz.files.graphs.samples import sample
from stratviz.resources import memory

needs_dask = pytest.mark.skipif(not find_spec("distributed"), reason='needs the extra "cluster"')

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


FLAGS = ["--nthreads", "1", "--memory-limit", "0"]  # as the manual gives them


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
    command = [sys.executable, "-m", "dask", "worker", scheduler.scheduler_address, "--no-nanny", *FLAGS]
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
        for each in started:
            each.kill()
            each.wait()


@needs_dask
def test_results_equal_a_local_run_even_if_a_worker_is_killed(cli, small, scheduler, workers):
    def run_other_code(version):
        from stratviz.resources import code_version

        code_version.RESULTS = version

    with scheduler.get_client() as client:
        (odd,) = (address for address, each in scheduler.scheduler.workers.items() if str(each.name) == "1")
        client.run(run_other_code, "another", workers=[odd])
        refusal = cli(f"sweep karate {small} --out refused --scheduler", scheduler.scheduler_address).refusal
        assert "Worker '1' does not run the same StratViz code" in refusal
        assert not list(Path("refused").iterdir())
        client.run(run_other_code, worker.code(), workers=[odd])

    settings = Settings(graph="karate", train=12, test=12, simulations=60, oracle_draws=40)
    stages = Stages(sample("karate"), settings)
    cells = sweep.grid(settings, {"phi": ["degree", "uniform:0.1"], "n_subgraphs": [5, 20]}, USUAL, repeats=5)
    expected = sweep.sweep(stages, cells)  # first, so that the workers find the kernels compiled

    def with_a_death(stages, cells):
        running = cluster.run_on(scheduler.scheduler_address, stages, cells)
        yield next(running)
        busiest = max(list(scheduler.scheduler.workers.values()), key=lambda each: len(each.processing))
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


@pytest.fixture
def tight(monkeypatch):
    """A cluster whose one worker lives in this process, and is limited to 1 GB more than the process holds."""
    from distributed import LocalCluster

    monkeypatch.setattr(memory, "_ceiling", memory._ceiling)  # put back afterwards
    with LocalCluster(
        n_workers=1, threads_per_worker=1, processes=False, protocol="tcp", host="127.0.0.1",
        memory_limit=memory.in_use() + 10**9, dashboard_address="127.0.0.1:0", scheduler_kwargs={"dashboard": False},
    ) as running:  # fmt: skip
        running.workers[0].memory_manager.memory_pause_fraction = False
        yield running


@needs_dask
def test_a_cell_that_exceeds_the_workers_limit_is_refused_with_the_flag_to_change(cli, small, tight, monkeypatch):
    refusal = cli(f"sweep {small} --size 3000 --phi uniform:0.5 -K 20000 --scheduler", tight.scheduler_address).refusal
    assert "K = 20,000 subgraphs would need" in refusal
    assert "Worker '0' is limited to" in refusal
    assert "--memory-limit" in refusal


@needs_dask
def test_a_paused_worker_does_not_hang_the_sweep(cli, small, tight, monkeypatch):
    monkeypatch.setattr(cluster, "WORKER_SECONDS", 0.3)
    tight.workers[0].memory_manager.memory_pause_fraction = 0.001
    while tight.scheduler.running:
        time.sleep(0.02)
    assert (
        "paused every worker for lack of memory" in cli(f"sweep {small} --scheduler", tight.scheduler_address).refusal
    )


@needs_dask
def test_a_worker_that_joins_late_checks_its_own_code(tight):
    with tight.get_client() as client, pytest.raises(StratVizError, match="Worker '0' does not run the same"):
        client.submit(worker.run_cell, "another", b"", {}, (), 0).result()


@needs_dask
def test_workers_that_die_under_a_cell_are_put_down_to_their_limit(cli, scheduler, monkeypatch):
    from distributed import KilledWorker

    def die(*_):
        raise KilledWorker("cell", SimpleNamespace(name="big", memory_limit=2e9), 3)

    monkeypatch.setattr(cluster, "_results", die)
    refusal = cli("sweep --scheduler", scheduler.scheduler_address).refusal
    assert "'big', most likely for lack of memory. It is limited to 2.00 GB" in refusal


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
