"""Threads, memory and progress: what long work shares with other work."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from stratviz import Experiment, StratVizError
from stratviz.resources import memory, parallel, progress


def test_blocks_cover_everything_once_and_evenly():
    for count in range(30):
        for size in (0.2, 1, 4, 100):
            runs = [range(count)[block] for block in parallel.blocks(count, size)]
            assert [item for run in runs for item in run] == list(range(count))
            assert all(0 < len(run) <= max(1, size) and len(run) >= len(runs[-1]) - 1 for run in runs)


def test_results_come_in_order_and_steps_nest():
    seen = []
    with progress.watch(lambda *report: seen.append(report)), progress.step("Outer", 0.5, 1.0):
        assert list(parallel.each(str, range(4), "Inner")) == ["0", "1", "2", "3"]
    assert list(dict.fromkeys(seen)) == [("Outer", fraction) for fraction in (0.5, 0.625, 0.75, 0.875)]


def test_a_listener_that_raises_stops_the_work():
    def cancel(_, fraction):
        if fraction:
            raise KeyboardInterrupt

    done = []
    with progress.watch(cancel), pytest.raises(KeyboardInterrupt):
        list(parallel.each(done.append, range(100_000), "Work"))
    assert len(done) <= 2 * parallel.thread_count() + 1


def test_the_memory_cap_refuses_with_a_remedy(monkeypatch):
    monkeypatch.setenv("STRATVIZ_MEMORY_GB", "0.1")
    memory.check(0.09e9, "This", "Lower K.")
    with pytest.raises(StratVizError, match=r"This would need about 0\.11 GB of memory and 0\.10 GB is free\. Lower K"):
        memory.check(0.11e9, "This", "Lower K.")
    monkeypatch.setenv("STRATVIZ_MEMORY_GB", "lots")
    with pytest.raises(StratVizError, match="STRATVIZ_MEMORY_GB"):
        memory.room()


def test_large_work_takes_turns_and_small_work_never_waits():
    large, order, waiting = 0.6 * memory.SHARED_BYTES, [], threading.Event()

    def work(size, name):
        with progress.watch(lambda *_: waiting.set()), memory.reserve(size, name, ""):
            order.append(name)

    with ThreadPoolExecutor(2) as pool, memory.reserve(large, "first", ""):
        pool.submit(work, large, "second")
        assert waiting.wait(30)
        pool.submit(work, 1000, "small").result()
        work(large, "nested")
    assert order == ["small", "nested", "second"]


@pytest.mark.parametrize(
    ("values", "remedy"),
    [
        ({"n_subgraphs": 20_000}, "Lower K"),
        ({"oracle_draws": 20_000}, "Lower the oracle draws"),
        ({"phi": "learned"}, "Choose a fixed φ"),
    ],
)
def test_a_run_that_cannot_fit_names_the_setting_to_change(monkeypatch, values, remedy):
    monkeypatch.setenv("STRATVIZ_MEMORY_GB", "0.05")
    small = {"generator": "erdos-renyi", "size": 20_000, "train": 4, "oracle_draws": 2, "n_subgraphs": 2}
    with pytest.raises(StratVizError, match=remedy):
        Experiment(**small | values).evaluate()
