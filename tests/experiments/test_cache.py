"""The cache that all visitors share."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from stratviz.experiments.cache import MISSING, Cache
from stratviz.graphs.graph import Graph
from stratviz.graphs.pairs import Pairs
from stratviz.resources import progress


class GaveUpError(Exception):
    pass


def give_up(*_):
    raise GaveUpError


def while_another_waits(cache, first, second):
    """Futures of two callers of one key; `first` computes only once `second` is waiting for it."""
    computing, waiting = threading.Event(), threading.Event()

    def slow():
        computing.set()
        assert waiting.wait(30)
        return first()

    def ask():
        assert computing.wait(30)
        with progress.watch(lambda *_: waiting.set()):
            return cache.get("key", second)

    with ThreadPoolExecutor(2) as pool:
        return pool.submit(cache.get, "key", slow), pool.submit(ask)


def test_identical_work_is_computed_once():
    first, second = while_another_waits(Cache(1e6, 1e6), object, give_up)
    assert first.result() is second.result()


def test_a_waiting_caller_takes_over_abandoned_work():
    first, second = while_another_waits(Cache(1e6, 1e6), give_up, lambda: "mine")
    assert isinstance(first.exception(), GaveUpError)
    assert second.result() == "mine"


def test_a_waiting_caller_can_leave_without_harming_the_work():
    cache = Cache(1e6, 1e6)

    def impatient():
        with progress.watch(give_up), pytest.raises(GaveUpError):
            cache.get("key", object)
        return "done"

    with ThreadPoolExecutor(1) as pool:
        assert cache.get("key", lambda: pool.submit(impatient).result()) == cache.peek("key") == "done"


def test_it_is_bounded_in_bytes_and_drops_the_least_recently_used():
    cache = Cache(1e6, 1e6)
    for key in range(100):
        cache.put(key, {"nested": [Pairs(None, [np.zeros(100_000, np.int8)], [])]})
        cache.peek(0)
    kept = [key for key in range(100) if cache.peek(key) is not MISSING]
    assert 5 < len(kept) <= 10
    assert kept == [0, *range(101 - len(kept), 100)]
    assert 100_000 * len(kept) < cache.size() <= 1e6


def test_huge_results_do_not_push_out_small_ones():
    cache = Cache(1e6, 1e6)
    cache.put("small", 1)
    for key in range(5):
        cache.put(key, np.zeros(10**6))
    assert [key for key in ("small", *range(5)) if cache.peek(key) is not MISSING] == ["small", 3, 4]


def test_a_graph_is_charged_once_however_many_results_hold_it():
    cache = Cache(1e9, 1e9)
    graph = Graph.build([str(node) for node in range(5000)], range(5000), [0] * 5000)
    cache.put(0, Pairs(graph, [], []))
    alone = cache.size()
    cache.put(1, Pairs(graph, [], []))
    assert graph.sources.nbytes + graph.targets.nbytes < alone < cache.size() < 1.1 * alone


def test_results_on_a_graph_larger_than_the_cache_do_not_push_each_other_out():
    cache = Cache(1e5, 1e5)
    huge, other = (Graph.build([str(node) for node in range(5000)], range(5000), [0] * 5000) for _ in range(2))
    for key in range(5):
        cache.put(key, Pairs(huge, [], []))
    assert all(cache.peek(key) is not MISSING for key in range(5))
    for key in (5, 6):
        cache.put(key, Pairs(other, [], []))
    assert [key for key in range(7) if cache.peek(key) is not MISSING] == [5, 6]


def test_its_size_is_that_of_a_new_cache_given_only_what_is_left():
    rng, cache, given = np.random.default_rng(0), Cache(3e5, 3e5), {}
    graphs = [Graph.build([str(node) for node in range(n)], range(n), [0] * n) for n in (100, 200, 300)]
    for key in rng.integers(40, size=300).tolist():
        given[key] = Pairs(graphs[rng.integers(3)], [np.zeros(rng.integers(50_000), np.int8)], [])
        cache.put(key, given[key])
        fresh = Cache(1e9, 1e9)
        for kept in rng.permutation(list(given)).tolist():
            if cache.peek(kept) is not MISSING:
                fresh.put(kept, given[kept])
        assert cache.size() == fresh.size() <= 3e5
