"""Triggering models, delays and simulation against closed forms and the paper author's simulator."""

import itertools
import json
import math
from pathlib import Path

import numpy as np
import pytest
from brute_force import case_of, graph_of, nodes, random_graph
from scipy import stats

from stratviz import load_graph
from stratviz.diffusion.model import ModelOptions, delay_parameters, hidden_model
from stratviz.diffusion.simulation import SimulationOptions, prevention, simulate
from stratviz.errors import StratVizError
from stratviz.subgraphs.batch import Subgraphs
from stratviz.subgraphs.terms import Terms

DATA = Path(__file__).parents[3] / "shared" / "data"
MANY = SimulationOptions(simulations=40_000)


def model(graph, **values):
    return hidden_model(graph, ModelOptions(**values))


@pytest.mark.parametrize(
    ("values", "chance"),
    [
        ({"triggering": "weighted-cascade"}, 1 - (3 / 4) ** 2),  # the self-loop counts in the degree
        ({"triggering": "linear-threshold"}, 2 / 4),
        ({"triggering": "uniform", "edge_probability": 0.3}, 1 - 0.7**2),
        ({"triggering": "strong-weak", "strong_share": 1}, 1 - 0.4**2),
        ({"triggering": "strong-weak", "strong_share": 0}, 1 - 0.98**2),
        ({"triggering": "file"}, 1 - 0.9 * 0.2),
    ],
)
def test_chance_of_hearing_from_two_of_four_edges(values, chance):
    graph = graph_of(4, [(0, 3), (1, 3), (2, 3), (3, 3)], probability=[0.1, 0.8, 0.5, 0.5])
    risk = simulate(model(graph, **values), nodes(0, 1), nodes(), MANY)
    assert risk.unprotected == pytest.approx([1, 1, 0, chance], abs=0.01)
    assert np.array_equal(risk.protected, risk.unprotected)


def test_linear_threshold_gives_each_node_exactly_one_edge():
    graph = random_graph(np.random.default_rng(0), 30, 120)
    worlds = model(graph, triggering="linear-threshold").draw(0, 200)
    for k in range(len(worlds)):
        assert sorted(graph.targets[worlds.edges_of(k)]) == sorted(set(graph.targets))


def test_a_share_of_ties_is_strong():
    chances = model(random_graph(np.random.default_rng(0), 500, 8000), triggering="strong-weak").chances
    assert set(chances) == {0.6, 0.02}
    assert np.mean(chances == 0.6) == pytest.approx(0.2, abs=0.02)


def test_file_chances_need_a_file_that_has_them():
    with pytest.raises(StratVizError, match="no edge probabilities"):
        model(graph_of(2, [(0, 1)]), triggering="file")


def drawn_delays(law):
    """Of an edge with a = 3 and b = 2 that is live half the time."""
    graph = graph_of(2, [(0, 1)], delay_scale=[3], delay_shape=[2])
    return model(graph, delays=law, triggering="uniform", edge_probability=0.5).draw(0, 20_000).delays


@pytest.mark.parametrize(
    ("law", "expected"), [("weibull", stats.weibull_min(2, scale=3)), ("exponential", stats.expon(scale=3))]
)
def test_continuous_delays_follow_their_law(law, expected):
    assert stats.kstest(drawn_delays(law), expected.cdf).pvalue > 0.001


def test_reference_and_unit_delays_are_whole_steps():
    delays = drawn_delays("reference")
    assert (delays % 1 == 0).all() and delays.min() == 2
    for steps in (2, 3, 10, 40):
        assert np.mean(delays <= steps) == pytest.approx(1 - math.exp(-math.sqrt((steps - 1) / 3)), abs=0.02)
    assert set(drawn_delays("unit")) == {1}


def test_missing_delay_parameters_are_drawn_from_one_to_ten():
    scale, shape = delay_parameters(random_graph(np.random.default_rng(0), 50, 500), 0)
    assert set(scale) == set(shape) == set(range(1, 11))


def test_exponential_delays_race_by_their_rates():
    graph = graph_of(3, [(0, 2), (1, 2)], delay_scale=[3, 1], delay_shape=[1, 1])
    world = model(graph, triggering="uniform", edge_probability=1, delays="exponential")
    assert simulate(world, nodes(0), nodes(1), MANY).totals()["saved"] == pytest.approx(3 / 4, abs=0.01)


@pytest.mark.parametrize("ties", ["rumour", "correction"])
@pytest.mark.parametrize("seed", range(3))
def test_simulation_matches_the_sum_over_all_worlds(seed, ties):
    rng = np.random.default_rng(seed)
    graph = graph_of(6, [(0, 2), (1, 2), (2, 3), (0, 4), *rng.integers(5, size=(4, 2))])
    chances = 1 / np.bincount(graph.targets)[graph.targets]
    live = np.array(list(itertools.product([False, True], repeat=graph.n_edges)))
    edges = np.nonzero(live)[1].astype(np.int32)
    worlds = Subgraphs(graph, np.r_[0, np.cumsum(live.sum(axis=1))], edges, np.ones(len(edges)))
    case, odds = case_of(rng, worlds, Terms(ties == "correction")), np.where(live, chances, 1 - chances).prod(axis=1)
    attack, answers, options = nodes(0), [nodes(1), nodes(2, 5)], MANY.but(ties=ties)

    world = model(graph, delays="unit")
    judged = prevention(world, [attack], [[answer] for answer in answers], options)[:, 0]
    assert judged == pytest.approx([odds @ case.features(attack, answer) for answer in answers], abs=0.03)
    assert judged == pytest.approx([simulate(world, attack, answer, options).totals()["saved"] for answer in answers])


@pytest.mark.skipif(not (DATA / "kro_expected_spread.json").exists(), reason="the paper author's data is not here")
def test_spread_matches_the_authors_simulator():
    graph = load_graph(DATA / "kro_diffusionModel.txt", nodes=1024)
    world, options = model(graph, delays="reference"), SimulationOptions(simulations=10_000)
    for row in json.loads((DATA / "kro_expected_spread.json").read_text()):
        totals = simulate(world, graph.nodes(row["attackers"]), graph.nodes(row["protectors"]), options).totals()
        for name in ("misinformed_without", "misinformed_with"):
            assert totals[name] == pytest.approx(row[name], rel=0.03)
