"""Plans, curves and past stories on a line and a fork, where every figure can be counted by hand."""

import networkx as nx
import numpy as np
import pytest
from made_up_logs import tree_log, without_origins

from stratviz import load_cascades, load_graph
from stratviz.experiments import growth, planning
from stratviz.experiments.live.race import ELSEWHERE, story_race
from stratviz.experiments.live.running import still_running
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages

FORK = load_graph(nx.DiGraph([("a", "b"), ("b", "c"), ("c", "d"), ("a", "<e>")]))
SURE = Settings(delays="unit", phi="cheat", train=4, oracle_draws=2)
OWN = Settings(graph="own", holdout=0, phi="cascades")


def case(budget, graph=FORK, **settings):
    return planning.for_attack(Stages(graph, SURE.but(**settings)), graph.nodes("a"), budget)


def test_each_protector_adds_its_branch_and_one_who_adds_nothing_is_left_out():
    curves = case(1).by_budget
    assert curves.saved["StratLearner"].tolist() == curves.saved["Oracle"].tolist() == [0, 3, 4, 4, 4]
    assert planning.enough(curves) == 2
    assert [(FORK.names[node], adds) for node, adds in case(4).plan.contacts] == [("b", 3), ("<e>", 1)]
    assert case(4).threat[:2] == (4, (4, 4))


def test_a_contact_whom_the_rumour_can_get_round_saves_only_themself_if_silent():
    diamond = load_graph(nx.DiGraph([("a", "b"), ("a", "c"), ("b", "d"), ("c", "d"), ("d", "e")]))
    plan = case(1, diamond, triggering="uniform", edge_probability=1, candidates=["b"]).plan
    assert (plan.saved, plan.saved_if_silent) == (3, 1)


def test_each_step_of_waiting_loses_one_more_and_the_on_time_choice_loses_all():
    curves = case(1).by_head_start
    assert curves.x.tolist() == [0, 0.5, 1, 2, 5] and case(1).half_lost == 2
    assert curves.saved["StratLearner"].tolist() == [3, 3, 2, 1, 0]
    assert curves.saved[planning.UNCHANGED].tolist() == [3, 3, 0, 0, 0]


def test_from_a_log_too_a_silent_contact_saves_less_where_the_rumour_has_a_way_round():
    graph = nx.DiGraph([("a", "b"), ("a", "c"), ("b", "d"), ("c", "d")])
    rng = np.random.default_rng(0)
    rows = [
        (story, user, 1e9 + 86_400 * story + 600 * step * rng.uniform(0.9, 1.1))
        for story in range(40)
        for user, step in zip("abcd", (0, 1, 1, 2), strict=True)
    ]
    stories = load_cascades(rows, graph)
    stages = Stages(stories.graph, OWN.but(candidates=["b"]), own_log=stories)
    found = planning.for_attack(stages, stories.graph.nodes("a"), 1)
    assert (found.plan.saved, found.plan.saved_if_silent) == pytest.approx((2, 1), abs=0.3)
    assert {300, 600} <= set(found.by_head_start.x) and found.by_head_start.x[-1] <= 1800  # of a log of 40 days


def test_only_the_story_that_the_end_of_the_log_cut_short_is_still_running():
    graph, rows = tree_log(40)
    stories = load_cascades([*without_origins(rows), ("last", "a1", 4000.0)], graph)
    assert [each.story.name for each in still_running(Stages(stories.graph, OWN, own_log=stories))] == ["last"]


def test_a_past_story_points_each_share_at_an_earlier_neighbour_or_at_itself():
    stories = load_cascades([(1, "d", 5), (1, "a", 2), (1, "b", 3), (1, "c", 9)], FORK)
    (lane,) = story_race(stories, 0, np.ones(4)).lanes
    told = zip(FORK.named(lane.nodes), FORK.named(lane.parents), lane.steps.tolist(), strict=True)
    assert sorted(told) == [("a", "a", 0), ("b", "a", 1), ("c", "b", 3), ("d", "d", 2)]
    assert FORK.named(lane.nodes[lane.fates == ELSEWHERE]) == ["a", "d"]


def test_the_growth_curve_climbs_to_the_experiments_own_ratio():
    settings = Settings(
        triggering="strong-weak", phi="cascades", evidence="stories", stories=243, test=50, n_subgraphs=60
    )
    stages = Stages(load_graph("town"), settings.but(simulations=200, oracle_draws=200))
    found, whole = growth.growth(stages, "stories"), stages.evaluation(["StratLearner", "No data", "Oracle"]).ratios
    assert list(found.ratios) == [3, 9, 27, 81, 243] and found.ratios[3].mean < found.ratios[243].mean - 0.05
    assert (found.ratios[243], found.no_data) == (whole["StratLearner"], whole["No data"])
