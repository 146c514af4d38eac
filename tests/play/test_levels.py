import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

from stratviz import load_graph
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.stages import Stages
from stratviz.play import board, solo
from stratviz.play.levels import LEVELS, may_protect
from stratviz.play.rounds import deal


def test_each_level_is_harder_even_for_the_oracle(stages):
    attacks = {level: [LEVELS[level].attack(stages, "tests", i) for i in range(10)] for level in LEVELS}
    assert max(map(len, attacks[1])) <= 4 and set(map(len, attacks[2])) == {6}

    def saved(level, attack):
        live = LiveAttack(LEVELS[level].rules(stages), attack)
        return live.scores(live.answers(["Oracle"], 6))["Oracle"]

    large, late, few = (sum(saved(level, attack) for attack in attacks[2]) for level in (2, 3, 4))
    assert large > late > few > 0.2 * large


def test_even_where_news_seldom_travels_every_round_has_somebody_to_save(stages):
    quiet = stages.but(triggering="strong-weak")
    for number in range(5):
        live = LiveAttack(LEVELS[4].rules(quiet), LEVELS[4].attack(quiet, "tests", number))
        assert live.scores(live.answers(["Oracle"], 6))["Oracle"] > 0.5


def test_a_level_never_softens_the_settings_and_its_lateness_follows_the_delays(stages):
    harsh = stages.but(head_start=50, willing_share=0.1)
    assert LEVELS[4].rules(harsh).settings == harsh.settings
    assert LEVELS[3].rules(stages.but(delays="unit")).settings.head_start == 1


@pytest.mark.parametrize("name", ["town", "karate", "les-miserables", "kronecker"])
def test_a_finger_can_tell_any_two_nodes_of_a_board_apart(name):
    graph = load_graph(name)
    attackers = graph.by_degree[5:8]
    made = board.board_for(graph, attackers, ~np.isin(np.arange(graph.n_nodes), attackers))
    assert pdist(made.places).min() > 36
    assert (made.places >= 18).all() and (made.places <= [board.WIDTH - 18, made.height - 18]).all()
    assert {*attackers, *graph.followers(attackers)} <= set(made.nodes)
    assert len(made.nodes) == min(graph.n_nodes, board.MOST_NODES)


def test_a_large_board_offers_the_willing_however_few(stages):
    few = Stages(load_graph("kronecker"), stages.settings.but(willing_share=0.01))
    attackers = few.graph.by_degree[:6]
    allowed = may_protect(few, attackers)
    assert set(np.flatnonzero(allowed)) <= set(board.board_for(few.graph, attackers, allowed).nodes)


@pytest.mark.parametrize("graph", [nx.path_graph(2), nx.star_graph(5)])
def test_the_smallest_graphs_can_be_played(stages, graph):
    played = deal(Stages(load_graph(graph), stages.settings), 3, 1, "tests")
    assert 1 <= played.budget <= len(played.choices) and np.isfinite(played.board.places).all()


def test_solo_games_count_a_round_once_and_the_oldest_are_forgotten(monkeypatch):
    monkeypatch.setattr(solo, "MOST_GAMES", 2)
    monkeypatch.setattr(solo, "_games", type(solo._games)())
    for secret, this_round, lead in [("a", 1, -1), ("a", 1, 1), ("b", 1, 0), ("a", 2, 1), ("c", 1, 1)]:
        solo.game_of(secret).count(this_round, lead)
    assert solo.game_of("a").tally == {-1: 1, 1: 1} and not solo.game_of("b").tally
