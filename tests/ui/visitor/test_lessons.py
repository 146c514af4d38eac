"""The opening's claims and each lesson's, on average and in the attack on screen.

A lesson always opens on seed 0. The other seeds show that its claim is no accident.
"""

import numpy as np
import pytest
from app_driver import open_page, press, visit, words

from stratviz.experiments import planning
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.opening import OPENING, PAPER
from stratviz.ui.sections import lid
from stratviz.ui.visitor.lessons import LESSONS
from stratviz.ui.visitor.view_options import items
from stratviz.ui.visitor.visit import Visit

on_each_seed = pytest.mark.parametrize("seed", range(3))


def opened(seed, **values):
    """Seed 0 is exactly what a visitor sees. The others are judged more cheaply."""
    each = Visit()
    each.reset(**values, seed=seed, **({"test": 120, "simulations": 200} if seed else {}))
    return each


def lesson(name, seed):
    return opened(seed, **LESSONS[name].values)


def ratio(each, method="StratLearner", **values):
    return each.stages().but(**values).evaluation([method, "Oracle"]).ratios[method].mean


def on_screen(each, method="StratLearner", **values):
    """The people saved from the attack that is shown."""
    attack = LiveAttack(each.stages().but(**values), each.roles()[0])
    return attack.scores(attack.answers([method], each.budget))[method]


on_average_and_on_screen = pytest.mark.parametrize("score", [ratio, on_screen])


@on_each_seed
@on_average_and_on_screen
def test_in_the_opening_learning_beats_every_method_but_the_oracle(seed, score):
    each = opened(seed)
    assert {"No data", "Equal weights", "Pro"} < set(each.methods)
    assert score(each) > max(score(each, name) for name in each.methods if name not in ("StratLearner", "Oracle"))


def test_the_opening_leads_no_data_clearly_and_the_papers_set_up_does_not():
    assert np.mean([ratio(opened(seed)) - ratio(opened(seed), "No data") for seed in range(3)]) > 0.12
    paper = opened(0, **PAPER)
    assert ratio(paper, "No data") > max(0.98, ratio(paper))


@on_each_seed
def test_under_the_lid_most_learned_ties_are_truly_strong(seed):
    stages = opened(seed).stages()
    strong = stages.model().chances == OPENING.strong_probability
    assert lid.strong_ties(stages.model().chances).tolist() == np.flatnonzero(strong).tolist()
    assert strong[lid.trusted_ties(stages, strong.sum())].mean() > strong.mean() + 0.2


@on_each_seed
@on_average_and_on_screen
def test_hubs_are_not_the_answer(seed, score):
    each = lesson("hubs", seed)
    assert score(each) > 1.3 * score(each, "HD")


@on_each_seed
def test_both_curves_climb_and_the_sparser_starts_lower(seed):
    each = lesson("k", seed)
    sparse, dense = ([ratio(each, phi=phi, n_subgraphs=k) for k in (6, 100, 400)] for phi in items(each.view.phis))
    assert sparse == sorted(sparse) and dense == sorted(dense)
    assert sparse[0] < dense[0] and dense[1] - sparse[1] > dense[2] - sparse[2]


@on_each_seed
def test_learned_phi_scores_highest_and_finds_the_strong_ties(seed):
    each = lesson("phi", seed)
    assert max(items(each.view.phis), key=lambda phi: ratio(each, phi=phi)) == "learned"
    learned, hidden = each.stages().but(phi="learned").phi().sampler.chances, each.stages().model().chances
    assert np.corrcoef(learned, hidden)[0, 1] > 0.5


@on_each_seed
def test_a_small_alpha_overfits_bad_examples_and_helps_with_good_ones(seed):
    each = lesson("alpha", seed)
    assert ratio(each, alpha=0.001) < ratio(each) - 0.05
    assert ratio(each, noise=0, alpha=0.1) > ratio(each, noise=0, alpha=100)
    assert seed or on_screen(each, alpha=0.001) < on_screen(each)


@on_each_seed
def test_bad_examples_still_teach(seed):
    each = lesson("noise", seed)
    control = ratio(each, "No data")
    assert ratio(each) > control + 0.08 and ratio(each, noise=1) < control + 0.04
    assert on_screen(each) > on_screen(each, "No data")


@on_each_seed
def test_stories_alone_come_close_to_the_oracle_and_fewer_teach_less(seed):
    each = lesson("stories", seed)
    assert not each.stages().training_pairs() and ratio(each) > max(0.95, ratio(each, "No data") + 0.1)
    assert ratio(each, stories=10) < ratio(each) - 0.03


@on_each_seed
def test_waiting_costs_and_protectors_chosen_for_the_wait_save_more(seed):
    each = lesson("late", seed)
    saved = planning.for_attack(each.stages(), each.roles()[0], each.budget).by_head_start.saved
    assert saved["StratLearner"][-1] < 0.3 * saved["StratLearner"][0] and (np.diff(saved["Oracle"]) < 0.1).all()
    assert saved["StratLearner"][1:].sum() > 1.03 * saved[planning.UNCHANGED][1:].sum()


def test_the_game_lesson_opens_a_round_on_the_opening():
    app = press(open_page("Start", train=40, test=30, simulations=100), LESSONS["game"].question)
    assert visit(app).view.mode == "game" and visit(app).settings == OPENING
    assert LESSONS["game"].look_for in words(app) and "Place " in words(app)
