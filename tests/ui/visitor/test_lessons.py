"""Each lesson's claims, on its own preset and on seeds that no one chose."""

import pytest
from app_driver import open_page, press, visit, words

from stratviz.experiments.evaluation import Evaluation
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
    assert ratio(each) > ratio(each, noise=0) - 0.05


def test_the_game_lesson_opens_a_round_on_the_defaults(seed):
    app = press(open_page("Start", seed=seed, train=40, test=30, simulations=100), LESSONS["game"].question)
    assert visit(app).view.mode == "game" and visit(app).settings.changes() == {}
    assert LESSONS["game"].look_for in words(app) and "Place " in words(app)
