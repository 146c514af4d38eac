"""Subgraphs are drawn with the right chances, and the same however the work is cut."""

import numpy as np
import pytest
from brute_force import graph_of, random_graph

from stratviz.errors import StratVizError
from stratviz.subgraphs.batch import Sampler

GRAPH = random_graph(np.random.default_rng(0), 12, 40)
CHANCES = np.linspace(0, 1, GRAPH.n_edges)
SAMPLERS = {
    "plain": Sampler(GRAPH, CHANCES, lambda edges, luck: edges + luck),
    "sparse": Sampler(GRAPH, np.full(GRAPH.n_edges, 0.02)),
    "stratified": Sampler(GRAPH, CHANCES, stratified=True),
    "sparse, stratified": Sampler(GRAPH, CHANCES / 20, stratified=True),
    "one per node": Sampler(GRAPH, 1 / GRAPH.in_degree[GRAPH.targets], one_per_node=True),
}


def live(subgraphs):
    table = np.zeros((len(subgraphs), subgraphs.graph.n_edges))
    for k, row in enumerate(table):
        row[subgraphs.edges_of(k)] = 1
    return table


def listed(subgraphs):
    return [(subgraphs.edges_of(k).tolist(), subgraphs.delays_of(k).tolist()) for k in range(len(subgraphs))]


@pytest.mark.parametrize("name", SAMPLERS)
def test_edges_are_live_with_their_chances(name):
    chances, count = SAMPLERS[name].chances, 20_000
    error = live(SAMPLERS[name].draw(1, count)).mean(axis=0) - chances
    assert (np.abs(error) <= 4.5 * np.sqrt(chances * (1 - chances) / count)).all()


@pytest.mark.parametrize("name", ["plain", "sparse", "stratified", "sparse, stratified"])
def test_edges_are_independent(name):
    table = np.vstack([live(SAMPLERS[name].draw(key, 128)) for key in range(100)])[:, 1:-1]
    assert np.abs(np.corrcoef(table.T) - np.eye(table.shape[1])).max() < 0.08


@pytest.mark.parametrize("count", [16, 64, 1024])
def test_stratified_edges_are_live_in_their_share_to_within_one(count):
    assert np.abs(live(SAMPLERS["stratified"].draw(2, count)).sum(axis=0) - count * CHANCES).max() <= 1


@pytest.mark.parametrize("name", SAMPLERS)
def test_400_subgraphs_extend_100(name):
    sampler = SAMPLERS[name]
    many = sampler.draw(3, 400)
    assert listed(sampler.draw(3, 100)) == listed(many)[:100] == listed(many.first(100))
    assert listed(sampler.draw_block(3, slice(37, 90))) == listed(many)[37:90]
    assert listed(sampler.draw(4, 100)) != listed(many)[:100]
    assert all(edges == sorted(set(edges)) for edges, _ in listed(many))


def test_delays_stay_positive_and_finite():
    wild = np.array([0, 1e-300, 1e300, np.inf])
    delays = (
        Sampler(graph_of(5, [(0, v) for v in range(1, 5)]), np.ones(4), lambda edges, _: wild[edges]).draw(0, 1).delays
    )
    assert (delays > 0).all() and np.isfinite(delays).all()


def test_a_batch_too_large_for_memory_is_refused(monkeypatch):
    monkeypatch.setenv("STRATVIZ_MEMORY_GB", "0.05")
    with pytest.raises(StratVizError, match=r"GB of memory.*fewer"):
        SAMPLERS["plain"].draw(0, 1_000_000)
