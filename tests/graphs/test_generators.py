"""Each generator makes the kind of graph that it is named for."""

import networkx as nx
import numpy as np
import pytest

from stratviz.errors import StratVizError
from stratviz.graphs.generators import GENERATORS, GeneratorOptions, generate, lowered
from stratviz.options import stream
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
    notes = lowered(GeneratorOptions(generator=generator, size=size, mean_degree=mean_degree, groups=1), graph)
    assert notes or mean_degree < size


def test_erdos_renyi_has_poisson_degrees_and_no_loops():
    graph = made("erdos-renyi")
    assert graph.n_edges == 4096 and (graph.sources != graph.targets).all()
    assert [graph.out_degree.var(), graph.in_degree.var()] == pytest.approx([4, 4], rel=0.15)


def test_power_law_has_hubs_and_flows_from_old_to_new():
    graph = made("power-law")
    assert (graph.sources < graph.targets).all()
    assert graph.out_degree.max() > 60 and np.median(graph.out_degree) < 4


@pytest.mark.parametrize(("size", "each"), [(2, 1), (150, 2), (700, 9), (60, 40)])
def test_power_law_is_the_graph_that_networkx_grows(size, each):
    theirs = nx.barabasi_albert_graph(size, each, int(stream(5, "graph").integers(2**32)))
    ours = made("power-law", size=size, mean_degree=each, graph_seed=5)
    assert [(int(u), int(v)) for u, v in ours.edges()] == sorted((min(edge), max(edge)) for edge in theirs.edges)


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


@pytest.mark.parametrize("generator", GENERATORS)
@pytest.mark.parametrize("mean_degree", [0, 2])
def test_possible_settings_draw_no_remark(generator, mean_degree):
    assert lowered(GeneratorOptions(generator=generator, mean_degree=mean_degree)) == []


@pytest.mark.parametrize(
    ("generator", "size", "mean_degree", "words"),
    [
        ("erdos-renyi", 10, 9.5, "9 edges per node, not 9.5: among 10 nodes"),
        ("small-world", 11, 50, "10 edges per node, not 50: among 11 nodes"),
        ("small-world", 100, 0.5, "2 edges per node, not 0.5: each node on the ring"),
        ("power-law", 10, 8, "1.6 edges per node, not 8: each newcomer"),
        ("power-law", 100, 0.3, "0.99 edges per node, not 0.3: each newcomer"),
        ("communities", 20, 15, "not 15: a tie counts as two edges"),
        ("communities", 7, 0.3, "communities is 3, not 5"),
        ("kronecker", 33, 32, "not 32: its edges crowd"),
    ],
)
def test_a_setting_that_cannot_be_followed_is_named(generator, size, mean_degree, words):
    assert words in " ".join(lowered(GeneratorOptions(generator=generator, size=size, mean_degree=mean_degree)))
