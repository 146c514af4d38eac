"""The rivals that we add, against networkx and their definitions."""

import networkx as nx
import numpy as np
import pytest
from brute_force import nodes, random_graph

from stratviz import Experiment, baseline
from stratviz.learning import centralities


def case(seed):
    graph = random_graph(np.random.default_rng(seed), 30, 70)
    network = nx.empty_graph(30, nx.DiGraph)
    network.add_edges_from(zip(graph.sources.tolist(), graph.targets.tolist(), strict=True))
    return graph, network, [0, 3 + seed, 29]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("name", ["pagerank", "betweenness"])
def test_scores_are_those_of_networkx_and_the_best_are_taken(name, seed):
    graph, network, attack = case(seed)
    if name == "pagerank":
        expected = nx.pagerank(network, personalization=dict.fromkeys(attack, 1), tol=1e-12, max_iter=1000)
    else:
        expected = nx.betweenness_centrality_subset(network, attack, list(network))
    method = baseline(name).fit(graph)
    assert method.method.scores(nodes(*attack)) == pytest.approx([expected[v] for v in range(30)], abs=1e-6)
    best = sorted((score for v, score in expected.items() if v not in attack), reverse=True)[:5]
    assert [expected[int(v)] for v in method.predict(attack, 5)] == pytest.approx(best, abs=1e-6)


def test_betweenness_on_a_large_graph_scales_up_a_sample_of_the_attackers(monkeypatch):
    graph, network, attack = case(1)
    monkeypatch.setattr(centralities, "MOST_EDGES_WALKED", graph.n_edges + 1)
    found = baseline("betweenness").fit(graph).method.scores(nodes(*attack))
    singles = [list(nx.betweenness_centrality_subset(network, [v], list(network)).values()) for v in attack]
    assert any(np.allclose(found, 3 * np.array(single)) for single in singles)


@pytest.mark.parametrize("seed", range(6))
def test_degree_discount_follows_its_formula(seed):
    graph, network, attack = case(seed)
    chosen = []

    def worth(v):
        d, t = network.out_degree(v), sum(network.has_edge(u, v) for u in chosen)
        return d - 2 * t - (d - t) * t * 0.01

    for _ in range(8):
        chosen.append(max((v for v in network if v not in attack + chosen), key=worth))
    assert baseline("degree-discount").fit(graph).predict(attack, 8) == list(map(str, chosen))


def test_no_data_is_degree_with_equal_weights_and_the_rivals_are_off_by_default():
    experiment = Experiment("karate", phi="degree", n_subgraphs=30, train=10, test=20, simulations=50)
    ratios = experiment.evaluate(["no-data"]).ratios
    assert ratios["No data"] == ratios["Equal weights"] and len(experiment.evaluate().ratios) == 6
