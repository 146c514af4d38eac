"""What the Defend and How it works pages compute, against networkx and plain enumeration."""

import itertools

import networkx as nx
import numpy as np
import pytest

from stratviz.experiments import toy
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.live.race import MISINFORMED, SAVED, race
from stratviz.experiments.opening import OPENING, typical_attack
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages, graph_for
from stratviz.graphs import neighbourhood
from stratviz.graphs.layout import layout

ATTACK, ANSWER = np.array([4, 16, 25], np.int32), np.array([0, 33, 5], np.int32)


def fates(edges, attackers, protectors, dead_heat_saves=False):
    """(misinformed, saved) by Dijkstra."""
    world = nx.DiGraph()
    world.add_nodes_from([*attackers, *protectors])
    world.add_weighted_edges_from(edges)
    rumour = nx.multi_source_dijkstra_path_length(world, set(attackers))
    correction = nx.multi_source_dijkstra_path_length(world, set(protectors)) if protectors else {}
    saved = {
        v for v, t in correction.items() if v in rumour and (t < rumour[v] or (dead_heat_saves and t == rumour[v]))
    }
    return set(rumour) - saved, saved


def edges_in(worlds, k):
    live, graph = worlds.edges_of(k), worlds.graph
    return list(zip(graph.sources[live].tolist(), graph.targets[live].tolist(), worlds.delays_of(k), strict=True))


def karate_duel(**values):
    settings = Settings(graph="karate", **values)
    return LiveAttack(Stages(graph_for(settings), settings), ATTACK)


@pytest.mark.parametrize("values", [{}, {"delays": "unit"}, {"delays": "unit", "ties": "correction"}])
def test_a_race_ends_as_dijkstra_says_and_nobody_hears_before_the_teller(values):
    live_attack = karate_duel(**values)
    for k in range(40):
        (lane,) = race(live_attack.worlds, k, ATTACK, [ANSWER], live_attack.terms).lanes
        expected = fates(
            edges_in(live_attack.worlds, k), ATTACK.tolist(), ANSWER.tolist(), live_attack.terms.dead_heat_saves
        )
        assert (set(lane.nodes[lane.fates == MISINFORMED]), set(lane.nodes[lane.fates == SAVED])) == expected
        step = dict(zip(lane.nodes, lane.steps, strict=True))
        assert all(step[parent] <= step[node] for node, parent in zip(lane.nodes, lane.parents, strict=True))


def test_scores_and_shares_are_means_over_the_worlds():
    live_attack = karate_duel()
    worlds = [edges_in(live_attack.worlds, k) for k in range(len(live_attack.worlds))]

    def mean_saved(protectors):
        return np.mean([len(fates(edges, ATTACK.tolist(), protectors)[1]) for edges in worlds])

    whole, first = mean_saved([0, 33, 5]), live_attack.shares(ANSWER)[0]
    assert live_attack.scores({"x": ANSWER})["x"] == pytest.approx(whole)
    assert first == pytest.approx((0, mean_saved([0]), whole - mean_saved([33, 5])))
    assert live_attack.shielded(ANSWER, 0).sum() == pytest.approx(first.adds)


def test_the_toys_truth_is_the_sum_over_every_world():
    truth = 0.0
    for live in itertools.product([False, True], repeat=len(toy.TIES)):
        chance = np.prod([tie[2] if on else 1 - tie[2] for tie, on in zip(toy.TIES, live, strict=True)])
        edges = [(u, v, delay) for (u, v, _, delay), on in zip(toy.TIES, live, strict=True) if on]
        truth += chance * len(fates(edges, ["Ada"], ["Dev"])[1])
    assert toy.prevention(toy.GRAPH.nodes(["Dev"])) == pytest.approx(truth)


@pytest.mark.parametrize("name", toy.NAMES[1:])
def test_the_error_of_good_weights_shrinks_with_k(name):
    errors = toy.typical_errors(toy.GRAPH.nodes([name]), 3000)[1]
    assert errors[2999] < errors[299] < errors[9]


def test_a_neighbourhood_holds_the_focus_and_gives_everyone_a_way_in():
    graph = graph_for(Settings(graph="erdos-renyi-dense"))
    risk = np.random.default_rng(0).random(graph.n_nodes)
    nodes = neighbourhood.nodes_near(graph, ATTACK, risk)
    assert set(nodes) == {*ATTACK, *[v for v in np.argsort(-risk) if v not in ATTACK][: len(nodes) - 3]}
    every, few = (neighbourhood.edges_among(graph, nodes, risk[graph.sources], most) for most in (10**6, 150))
    assert len(every) == nx.DiGraph(graph.edges()).subgraph(graph.named(nodes)).number_of_edges()
    assert len(few) == 150 and set(graph.targets[few]) == set(graph.targets[every])


def test_the_layout_keeps_neighbours_close_and_isolated_nodes_small():
    graph = graph_for(Settings(graph="kronecker"))
    places = layout(graph.n_nodes, graph.sources, graph.targets)
    tied = np.linalg.norm(places[graph.sources] - places[graph.targets], axis=1).mean()
    assert tied < 0.6 * np.linalg.norm(places - places[::-1], axis=1).mean()
    linked = np.union1d(graph.sources, graph.targets)
    assert np.prod(np.ptp(places[linked], axis=0)) > 0.7 * np.prod(np.ptp(places, axis=0))


def test_the_opening_race_goes_where_the_risk_is():
    stages = Stages(graph_for(OPENING), OPENING)
    live_attack = LiveAttack(stages, typical_attack(stages))
    attackers = live_attack.attackers.tolist()
    reached, _ = fates(edges_in(live_attack.worlds, live_attack.typical_world()), attackers, [])
    assert live_attack.risk().unprotected[list(reached - set(attackers))].min() > 0.1
