from app_driver import SMALL, bars, checked, open_page, press, unfold, views, visit, widget, words

import stratviz

ATTACK = {"attack": "3-20-77"}


def library(**values):
    """The protectors and the ratio, by the public library."""
    experiment = stratviz.Experiment(**SMALL | values)
    names = experiment.predict(experiment.graph.named([3, 20, 77]))
    return experiment.graph.nodes(names).tolist(), experiment.evaluate().ratios["StratLearner"].mean


def changed(app, **values):
    visit(app).change(**values)
    return checked(app.run())


def news(app):
    return next(each.proto.body for each in app.get("html") if 'class="sv-news"' in each.proto.body)


def test_a_change_marks_who_joined_and_left_until_the_next():
    (old, _), (new, _) = library(), library(phi="degree")
    app = open_page("Train", **SMALL, **ATTACK)
    assert not views(app)[0]["panels"][0]["marks"] and set(old) != set(new)
    marks = {"joined": sorted(set(new) - set(old)), "left": sorted(set(old) - set(new))}
    assert views(changed(app, phi="degree"))[0]["panels"][0]["marks"] == marks
    assert views(checked(app.run()))[0]["panels"][0]["marks"] == marks and "φ uniform 0.01 → degree" in news(app)
    assert not views(press(app, "Random attack"))[0]["panels"][0]["marks"]


def test_a_pinned_result_stays_beside_the_next_while_they_can_be_compared():
    old, new = library(), library(n_subgraphs=10, phi="degree")
    app = changed(press(open_page("Train", **SMALL, **ATTACK), "Pin this result"), n_subgraphs=10)
    pinned, now = views(changed(app, phi="degree"))[0]["panels"]
    ratios = bars(app, "Ratio")
    assert (pinned["protectors"], ratios["Pinned"]) == old and (now["protectors"], ratios["StratLearner"]) == new
    assert "K 50" in pinned["title"] and "K 10" in now["title"]
    assert len(views(changed(app, graph="karate"))[0]["panels"]) == 1 and "The pin is gone" in app.toast[0].value


def test_work_that_waits_leaves_the_attack_on_screen_without_old_protectors():
    app = changed(open_page("Train", **SMALL, **ATTACK), n_subgraphs=20_000, train=20_000)
    (panel,) = views(app)[0]["panels"]
    assert panel["attackers"] == [3, 20, 77] and panel["protectors"] == []


def test_those_who_may_not_protect_are_marked():
    app = open_page("Train", **SMALL, **ATTACK, willing_share=0.3)
    (panel,) = views(app)[0]["panels"]
    assert len(panel["marks"]["unwilling"]) == 91 and not set(panel["marks"]["unwilling"]) & set(panel["protectors"])


def test_with_stories_alone_there_are_no_rounds_and_nothing_that_needs_pairs():
    app = unfold(open_page("Train", **SMALL, evidence="stories", phi="cascades", stories=40), "diagnostics")
    assert "Can the fit be believed?" in words(app) and views(app)[0]["playback"]["why"]
    assert "No data" in bars(app, "Ratio") and "Equal weights" not in bars(app, "Ratio")
    assert not any("Learned" in option for option in widget(app, "phi-kind").options)
    assert isinstance(visit(press(unfold(app, "more-settings"), "Choose K for me")).settings.n_subgraphs, int)


def test_a_move_that_leaves_the_protectors_says_why():
    app = changed(open_page("Train", **SMALL, **ATTACK), alpha=10_000)
    assert "α leaves the weights in the same proportions" in news(app) and "α only steers the search" in words(app)
    assert visit(press(app, "as the paper's text")).settings.alpha_in == "both"
    assert "the weights stay equal" in news(changed(changed(app, phi="uniform:1"), n_subgraphs=10))
    assert "K and α change nothing here" in words(app)


def test_overfitting_is_named_where_a_smaller_alpha_clearly_lowers_the_ratio():
    app = open_page("Train", v=2, noise=0.3, alpha=1)
    assert "It overfits" in news(changed(app, alpha=0.001))
    assert "It overfits" not in news(changed(app, alpha=1))
    assert "It overfits" not in news(changed(changed(app, noise=0, alpha=0.1), alpha=0.001))
