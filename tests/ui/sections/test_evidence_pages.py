"""Stories on step 3, and Defend's Plan."""

import numpy as np
import pytest
from app_driver import SMALL, bars, charts, checked, go, open_page, press, unfold, views, visit, words

import stratviz
from stratviz.experiments import snapshots
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.ui.visitor import links, restoring
from stratviz.ui.visitor.visit import Visit

LINK = SMALL | {"graph": "karate", "stories": 80}
LOG = Stages(stratviz.load_graph("karate"), Settings(stories=60)).training_stories()


def with_own_log(app):
    visit(app).hold(log=LOG.log, log_name="log.csv")
    visit(app).change(log="own")
    visit(app).learn_from("stories")
    return app


def test_a_first_visit_shows_nothing_of_stories_but_their_switch():
    app = open_page("Pairs", **LINK)
    assert "story" not in words(app) and len(views(app)) == 1


@pytest.mark.parametrize("evidence", ["stories", "both"])
def test_a_story_is_played_and_the_fit_stands_beside_the_rules(evidence):
    app = open_page("Pairs", **LINK, evidence=evidence, phi="cascades")
    stages = visit(app).stages()
    assert len(views(app)[0]["panels"][0]["lanes"][0]["events"]) == np.diff(stages.training_stories().start).max()
    assert list(bars(app, "Foreseeing").values()) == list(stages.trust().held_out.auc.values())
    assert "The ratio, as the stories grow" in charts(unfold(app, "growth-of-stories"))


@pytest.mark.parametrize("page", ["Start", "Diffusion", "Pairs", "Train", "Defend", "Save"])
def test_every_page_takes_an_own_log(page):
    app = go(with_own_log(open_page("Graph", **LINK, learners="Naive Bayes")), page)
    assert not app.error and visit(app).stages().own_log.digest == LOG.digest
    assert "12 held-out stories" in words(app) or "run experiment.stratviz" in app.code[-1].value


def test_the_plan_follows_the_head_start_and_the_willing():
    app = open_page(
        "Defend", **LINK, mode="plan", phi="cascades", attack="0", head_start=3, willing="5-6-31", protectors=4
    )
    experiment = stratviz.Experiment("karate", **SMALL, stories=80, phi="cascades", head_start=3, candidates=[5, 6, 31])
    contacts = list(map(str, views(app)[0]["panels"][0]["protectors"]))
    assert contacts and contacts == [name for name in experiment.predict(["0"], 4) if name in contacts]
    assert {"How many protectors do I need?", "What does waiting cost?"} <= charts(app).keys()
    assert "Too few candidates" in words(app) and links.query(visit(app))["willing"] == "5-6-31"
    assert visit(press(unfold(app, "willing"), "Let anyone protect")).settings.candidates is None


@pytest.mark.parametrize(
    ("values", "told"),
    [
        ({"candidates": ["nobody"]}, "anyone may protect"),
        ({"head_start": "2h"}, "back at 0"),
        ({"evidence": "stories", "phi": "learned"}, "φ is now cascades"),
    ],
)
def test_a_setting_that_no_longer_fits_is_dropped_with_a_notice(values, told):
    app = open_page("Defend", **LINK)
    visit(app).change(**values)
    assert told in words(checked(app.run())) and not app.error and views(app)


def test_saved_work_with_a_log_and_auto_k_opens_with_its_own_strategy():
    stages = Stages(LOG.graph, Settings(graph="karate", phi="auto", n_subgraphs="auto"), own_log=LOG)
    count, each = len(stages.strategy().subgraphs), Visit()
    restoring.open_file(each, snapshots.to_bytes(stages), "w")
    opened = each.stages()
    assert opened.settings.n_subgraphs == count and opened.method_key("StratLearner") in opened.restored
    assert list(opened.own_log) == list(LOG)


def test_doubts_about_an_own_log_follow_it_to_train():
    thin = Stages(LOG.graph, Settings(stories=5, max_attackers=1)).training_stories()
    app = open_page("Graph", **LINK)
    visit(app).hold(log=thin.log, log_name="log.csv")
    visit(app).change(log="own")
    visit(app).learn_from("stories")
    assert "too thin to trust" in words(go(app, "Train"))
