"""Each lesson's claims, on its own preset and on seeds that no one chose."""

import numpy as np
import pytest
from app_driver import open_page, press, visit, words

from stratviz.experiments import planning
from stratviz.experiments.evaluation import Evaluation
from stratviz.experiments.live.attack import LiveAttack
from stratviz.ui.visitor.lessons import LESSONS
from stratviz.ui.visitor.view_options import items
from stratviz.ui.visitor.visit import Visit

pytestmark = pytest.mark.parametrize("seed", range(3))


def lesson(name, seed):
    each = Visit()
    each.reset(**LESSONS[name].values, seed=seed, test=120, simulations=300)
    return each


def ratio(each, method="StratLearner", **values):
    return Evaluation.of(each.stages().but(**values).saved([method, "Oracle"])).ratios[method].mean


def test_hubs_are_not_the_answer(seed):
    each = lesson("hubs", seed)
    assert ratio(each) > 1.4 * ratio(each, "HD")


def test_both_curves_climb_and_the_sparser_starts_lower(seed):
    each = lesson("k", seed)
    sparse, dense = ([ratio(each, phi=phi, n_subgraphs=k) for k in (6, 100, 400)] for phi in items(each.view.phis))
    assert sparse == sorted(sparse) and dense == sorted(dense)
    assert sparse[0] < dense[0] and dense[1] - sparse[1] > dense[2] - sparse[2]


def test_learned_phi_follows_the_hidden_model(seed):
    each = lesson("phi", seed)
    ties, cascade = (
        {phi: ratio(each, phi=phi, triggering=model) for phi in items(each.view.phis)}
        for model in ("strong-weak", "weighted-cascade")
    )
    assert max(ties, key=ties.get) == "learned"
    assert cascade["degree"] > max(cascade["uniform:0.01"], cascade["uniform:0.1"])
    assert abs(cascade["degree"] - cascade["learned"]) < 0.03


def test_bad_examples_still_teach(seed):
    each = lesson("noise", seed)
    control = ratio(each, "No data")
    assert "No data" in each.methods and ratio(each) > control + 0.08 and ratio(each, noise=1) < control + 0.04


def test_stories_alone_come_close_to_the_oracle_and_fewer_teach_less(seed):
    each = lesson("stories", seed)
    assert not each.stages().training_pairs() and ratio(each) > max(0.95, ratio(each, "No data") + 0.1)
    assert ratio(each, stories=10) < ratio(each) - 0.03


def test_waiting_costs_and_protectors_chosen_for_the_wait_save_more(seed):
    each = lesson("late", seed)
    saved = planning.by_head_start(LiveAttack(each.stages(), each.roles()[0]), each.budget).saved
    assert saved["StratLearner"][-1] < 0.3 * saved["StratLearner"][0] and (np.diff(saved["Oracle"]) < 0.1).all()
    assert saved["StratLearner"][1:].sum() > 1.03 * saved[planning.UNCHANGED][1:].sum()


def test_the_game_lesson_opens_a_round_on_the_defaults(seed):
    app = press(open_page("Start", seed=seed, train=40, test=30, simulations=100), LESSONS["game"].question)
    assert visit(app).view.mode == "game" and visit(app).settings.changes() == {}
    assert LESSONS["game"].look_for in words(app) and "Place " in words(app)
