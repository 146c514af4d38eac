import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

from stratviz import load_graph
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.stages import Stages
from stratviz.play import board, dealing
from stratviz.play.board import as_nodes
from stratviz.play.levels import may_protect
from stratviz.play.rounds import Round


@pytest.mark.parametrize("level", [1, 2])
def test_no_simple_rule_solves_a_round_and_the_methods_keep_to_the_board(stages, level):
    network = nx.DiGraph(zip(stages.graph.sources.tolist(), stages.graph.targets.tolist(), strict=True))
    for number in range(1, 5):
        played = Round.deal(stages, level, number)
        attackers, choices, budget = played.board.attackers, played.board.choices, played.board.budget
        marked = {hearer for _, hearer in network.edges(attackers)} - set(attackers)
        largest = sorted(marked, key=lambda node: (-network.out_degree[node], node))[:budget]
        answers = {name: as_nodes(picks) for name, picks in (played.opponents | {"Largest": largest}).items()}
        saved = LiveAttack(stages, as_nodes(attackers)).scores(answers)
        assert max(saved[name] for name in ("Largest", "No data", "HD", "Pro")) < 0.75 * saved["Oracle"]
        assert marked <= set(choices) and all(set(picks) <= set(choices) for picks in played.opponents.values())


def test_the_clues_are_paths_from_the_attackers_along_mostly_strong_ties(stages):
    graph, strong = stages.graph, []
    for number in range(5):
        dealt = dealing.deal(stages, str(number), 1).board
        edges = np.repeat(dealt.edges, dealt.carried)
        stories = nx.DiGraph(zip(graph.sources[edges].tolist(), graph.targets[edges].tolist(), strict=True))
        assert set(nx.multi_source_dijkstra_path(stories, set(dealt.attackers) & set(stories))) == set(stories)
        assert np.bincount(graph.targets[edges]).max() <= dealing.PAST_STORIES
        strong += (stages.model().chances[edges] > 0.5).tolist()
    assert np.mean(strong) > 0.8


@pytest.mark.parametrize("name", ["town", "karate", "les-miserables", "kronecker"])
def test_a_finger_can_tell_any_two_nodes_of_a_board_apart(name):
    graph = load_graph(name)
    attackers, carried = graph.by_degree[5:8], np.zeros(graph.n_edges, int)
    nodes = board.people_near(graph, attackers, ~np.isin(np.arange(graph.n_nodes), attackers), carried)
    places = np.array(board.lay_out(graph, attackers, 2, nodes, nodes, carried).places)
    assert pdist(places).min() > 44 and set(attackers) <= set(nodes) and len(nodes) <= board.MOST_NODES
    assert (places >= 18).all() and (places <= [board.WIDTH - 18, board.HEIGHT - 18]).all()


def test_a_large_board_offers_the_willing_however_few(stages):
    few = Stages(load_graph("kronecker"), stages.settings.but(willing_share=0.005))
    attackers = few.graph.by_degree[:6]
    allowed = may_protect(few, attackers)
    nodes = board.people_near(few.graph, attackers, allowed, np.zeros(few.graph.n_edges))
    assert set(np.flatnonzero(allowed)) <= set(nodes)


@pytest.mark.parametrize("graph", [nx.path_graph(2), nx.star_graph(5)])
def test_the_smallest_graphs_can_be_played(stages, graph, monkeypatch):
    monkeypatch.setattr(dealing, "MOST_TRIED", 3)
    dealt = Round.deal(Stages(load_graph(graph), stages.settings), 3, 1).board
    assert 1 <= dealt.budget <= len(dealt.choices) and np.isfinite(dealt.places).all()
