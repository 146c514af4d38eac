"""An excerpt of a subgraph holds the edges that networkx finds, and gives the results of the whole."""

import networkx as nx
import numpy as np
import pytest
from brute_force import nodes, random_graph

from stratviz.diffusion.simulation import SimulationOptions, prevention, simulate
from stratviz.subgraphs import excerpt, streaming
from stratviz.subgraphs.batch import Sampler
from stratviz.subgraphs.cover import best_protectors
from stratviz.subgraphs.excerpt import Excerpt, narrowed
from stratviz.subgraphs.terms import Terms

GRAPH = random_graph(np.random.default_rng(0), 900, 2700)
SHARES = 1 / GRAPH.in_degree[GRAPH.targets]
SAMPLERS = {
    "independent": Sampler(GRAPH, 0.7 * SHARES, lambda edges, luck: edges % 3 + luck),
    "one per node": Sampler(GRAPH, SHARES, lambda edges, luck: np.ceil(3 * luck), one_per_node=True),
}
ATTACKS = [nodes(5, 1), nodes(1), nodes(70, 8, 300)]


@pytest.fixture(params=SAMPLERS)
def sampler(request):
    return SAMPLERS[request.param]


@pytest.mark.parametrize("ancestors", [False, True])
@pytest.mark.parametrize("seeds", [nodes(1, 5, 70), np.arange(0, 900, 3, dtype=np.int32)])
def test_it_keeps_just_the_edges_that_the_seeds_touch(sampler, ancestors, seeds):
    block = slice(3, 15)
    expecting_none = Excerpt(GRAPH, sampler.chances, sampler.delays, whole=sampler, seeds=seeds, ancestors=ancestors)
    whole, part = sampler.draw_block(7, block), expecting_none.draw_block(7, block)
    for k in range(len(whole)):
        edges = whole.edges_of(k)
        live = nx.DiGraph(zip(GRAPH.sources[edges].tolist(), GRAPH.targets[edges].tolist(), strict=True))
        live.add_nodes_from(seeds.tolist())
        reached = set().union(*nx.bfs_layers(live, seeds.tolist()))
        kept = np.isin(GRAPH.sources[edges], list(reached))
        if ancestors:
            kept = np.isin(GRAPH.targets[edges], list(set().union(*nx.bfs_layers(live.reverse(), list(reached)))))
        assert part.edges_of(k).tolist() == edges[kept].tolist()
        assert part.delays_of(k).tolist() == whole.delays_of(k)[kept].tolist()


def test_choosing_judging_and_simulating_come_out_as_on_whole_subgraphs(sampler, monkeypatch):
    options = SimulationOptions(simulations=60, head_start=0.5)

    def results():
        worlds = narrowed(sampler, 40, ATTACKS).draw(1, 40)
        answers = best_protectors(worlds, np.ones(40), ATTACKS, [2, 3, 4], Terms(), "")
        saved, risk = (
            prevention(sampler, ATTACKS, [answers], options),
            simulate(sampler, ATTACKS[2], answers[2], options),
        )
        assert saved.all()
        return len(worlds.edges), [each.tolist() for each in (*answers, saved, risk.unprotected, risk.protected)]

    all_edges, expected = results()
    monkeypatch.setattr(excerpt, "LEAST_WORK", 0)
    few_edges, found = results()
    assert found == expected and few_edges < all_edges / 3


def test_subgraphs_are_drawn_whole_where_an_excerpt_would_not_pay():
    dense, sparse = Sampler(GRAPH, np.full(GRAPH.n_edges, 0.9)), SAMPLERS["independent"]
    stratified = Sampler(GRAPH, sparse.chances, stratified=True)
    assert isinstance(narrowed(sparse, 10_000, ATTACKS), Excerpt)
    for sampler, count in (dense, 10_000), (sparse, 10), (stratified, 10_000):
        assert narrowed(sampler, count, ATTACKS) is sampler


@pytest.mark.parametrize("budget", [1500, 4_000_000])
def test_a_stream_answers_as_the_drawn_subgraphs_do(sampler, budget, monkeypatch):
    attacks = [*ATTACKS, *(nodes(v, v + 9) for v in range(20))]
    asked = np.arange(40.0), attacks, [1 + a % 3 for a in range(len(attacks))], Terms(head_start=0.5), "", budget
    expected = [answer.tolist() for answer in best_protectors(sampler.draw(1, 40), *asked)]
    monkeypatch.setattr(excerpt, "LEAST_WORK", 0)
    monkeypatch.setattr(streaming, "RUN_BYTES", 100_000)
    monkeypatch.setattr(streaming, "MOST_WORDS", 15_000)
    assert [answer.tolist() for answer in streaming.Stream(sampler, 1, 40).best_protectors(*asked)] == expected
