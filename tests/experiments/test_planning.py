"""Plans, curves and past stories on a line and a fork, where every figure can be counted by hand."""

import networkx as nx
import numpy as np

from stratviz import load_cascades, load_graph
from stratviz.experiments import growth, planning
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.live.race import story_race
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.ui.sections import briefing

FORK = load_graph(nx.DiGraph([("a", "b"), ("b", "c"), ("c", "d"), ("a", "<e>")]))
SURE = Settings(delays="unit", phi="cheat", train=4, oracle_draws=2)
ATTACK = LiveAttack(Stages(FORK, SURE), FORK.nodes("a"))


def test_each_protector_adds_its_branch():
    curves = planning.by_budget(ATTACK, 1)
    assert curves.saved["StratLearner"].tolist() == curves.saved["Oracle"].tolist() == [0, 3, 4, 4, 4]
    assert planning.enough(curves) == 2
    plan = planning.plan(ATTACK, FORK.nodes(["c", "b", "d"]))
    assert [(each.adds, each.matters) for each in plan.contacts] == [(2, 1), (1, 1), (0, 0)]
    assert (plan.at_risk, plan.saved, plan.usual) == (4, 3, (3, 3))


def test_each_step_of_waiting_loses_one_more_and_the_on_time_choice_loses_all():
    curves = planning.by_head_start(ATTACK, 1)
    assert curves.x[0] == 0 and curves.x[-1] >= 2
    assert curves.saved["StratLearner"].tolist() == (3 - np.floor(curves.x)).tolist()
    assert curves.saved[planning.UNCHANGED].tolist() == np.where(curves.x < 1, 3, 0).tolist()


def test_the_briefing_lists_contacts_in_order_with_names_as_text():
    page = briefing.page(ATTACK, FORK.nodes(["b", "<e>"])).decode()
    assert "<td>1</td><td>b</td><td>3.00</td>" in page and "<td>2</td><td>&lt;e&gt;</td><td>1.00</td>" in page
    assert "<e>" not in page and "set by hand" in page


def test_a_past_story_points_each_share_at_an_earlier_neighbour_or_at_itself():
    stories = load_cascades([(1, "d", 5), (1, "a", 2), (1, "b", 3), (1, "c", 9)], FORK)
    (lane,) = story_race(stories, 0, np.ones(4)).lanes
    told = zip(FORK.named(lane.nodes), FORK.named(lane.parents), lane.steps.tolist(), strict=True)
    assert sorted(told) == [("a", "a", 0), ("b", "a", 1), ("c", "b", 3), ("d", "d", 2)]


def test_the_growth_curve_climbs_to_the_experiments_own_ratio():
    settings = Settings(
        triggering="strong-weak", phi="cascades", evidence="stories", stories=243, test=50, n_subgraphs=60
    )
    stages = Stages(load_graph("town"), settings.but(simulations=200, oracle_draws=200))
    found, whole = growth.growth(stages, "stories"), stages.evaluation(["StratLearner", "No data", "Oracle"]).ratios
    assert list(found.ratios) == [3, 9, 27, 81, 243] and found.ratios[3].mean < found.ratios[243].mean - 0.05
    assert (found.ratios[243], found.no_data) == (whole["StratLearner"], whole["No data"])
