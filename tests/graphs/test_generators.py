"""Each generator makes the kind of graph that it is named for."""

import networkx as nx
import numpy as np
import pytest

from stratviz.errors import StratVizError
from stratviz.graphs.generators import GENERATORS, GeneratorOptions, generate
from stratviz.resources import progress


def made(generator, **values):
    return generate(GeneratorOptions(generator=generator, **{"size": 1024, "mean_degree": 4} | values))


@pytest.mark.parametrize("generator", GENERATORS)
def test_size_and_seed_are_obeyed(generator):
    graph = made(generator, size=1000)
    assert graph.n_nodes == 1000
    assert graph.n_edges == pytest.approx(4000, rel=0.05)
    assert graph.edges() == made(generator, size=1000).edges() != made(generator, size=1000, graph_seed=1).edges()


@pytest.mark.parametrize("generator", GENERATORS)
@pytest.mark.parametrize("size", [2, 3, 7])
@pytest.mark.parametrize("mean_degree", [0, 0.3, 1, 200])
def test_extreme_settings_still_give_a_graph(generator, size, mean_degree):
    graph = made(generator, size=size, mean_degree=mean_degree, groups=1000, mixing=1)
    assert graph.n_nodes == size
    assert (graph.n_edges > 0) == (mean_degree > 0)


def test_erdos_renyi_has_poisson_degrees_and_no_loops():
    graph = made("erdos-renyi")
    assert graph.n_edges == 4096 and (graph.sources != graph.targets).all()
    assert [graph.out_degree.var(), graph.in_degree.var()] == pytest.approx([4, 4], rel=0.15)


def test_power_law_has_hubs_and_flows_from_old_to_new():
    graph = made("power-law")
    assert (graph.sources < graph.targets).all()
    assert graph.out_degree.max() > 60 and np.median(graph.out_degree) < 4


def test_kronecker_edges_fall_into_quarters_by_the_initiator():
    graph = made("kronecker")
    quarters = np.bincount(2 * (graph.sources // 512) + graph.targets // 512) / graph.n_edges
    assert quarters == pytest.approx(np.array([0.9, 0.5, 0.5, 0.3]) / 2.2, abs=0.03)


def test_small_world_loses_its_clustering_as_ties_are_rewired():
    ring, mixed = (nx.average_clustering(nx.Graph(made("small-world", mixing=share).edges())) for share in (0, 1))
    assert ring == pytest.approx(0.5) and mixed < 0.02


def test_communities_keep_most_ties_inside():
    graph = made("communities", groups=4, mixing=0.2)
    assert np.mean(graph.sources // 256 != graph.targets // 256) == pytest.approx(0.2 * 3 / 4, abs=0.03)
    assert {(target, source) for source, target in graph.edges()} == set(graph.edges())


@pytest.mark.parametrize("generator", ["power-law", "small-world"])
def test_the_slow_generators_report_progress(generator):
    heard = []
    with progress.watch(lambda _, fraction: heard.append(fraction)):
        made(generator, size=10_000, mixing=0.8)
    assert heard == sorted(heard) and heard[0] < 0.5 < heard[-1]


def test_too_many_edges_are_refused_before_any_work():
    with pytest.raises(StratVizError, match="Ask for fewer"):
        made("erdos-renyi", size=500_000, mean_degree=200)
