"""Compare φ opens on three φs, each with its map and its score, and the rest waits to be asked for."""

import numpy as np
import pytest
from app_driver import SMALL, bars, charts, open_page, press, views, words

from stratviz import Experiment
from stratviz.experiments.opening import OPENING
from stratviz.ui.widgets import palette


def test_it_opens_on_three_maps_with_the_librarys_ratios_and_no_other_chart():
    app = open_page("Compare φ", v=2, **SMALL)
    (view,) = views(app)
    found = bars(app, "Ratio")
    assert list(found) == ["Uniform 0.01", "Uniform 0.1", "Learned (our addition)", "No data", "Oracle"]
    assert view["columns"] == len(view["panels"]) == 3 and not app.get("plotly_chart")
    ratio = Experiment(**OPENING.changes() | SMALL | {"phi": "uniform:0.01"}).evaluate().ratios["StratLearner"].mean
    assert found["Uniform 0.01"] == ratio and view["panels"][0]["title"] == f"Uniform 0.01: ratio {ratio:.2f}"


def test_the_maps_show_each_phis_chances_or_one_guess_beside_the_hidden_model():
    link = SMALL | {"graph": "karate", "phis": "uniform:1,degree"}
    hidden, uniform, degree = views(press(open_page("Compare φ", **link, maps="chances"), "Lift the lid"))[0]["panels"]
    assert degree["links"] == hidden["links"]  # degree is weighted cascade's own formula
    assert {strength for *_, strength in uniform["links"]} == {1}
    assert uniform["linkColor"] == palette.phi_style("uniform:1")[0] != degree["linkColor"]
    uniform, degree = views(open_page("Compare φ", **link))[0]["panels"]
    assert len(uniform["links"]) == 156 > 2 * len(degree["links"])


def test_the_maps_show_the_librarys_protectors_and_mark_where_they_differ():
    phis = ["uniform:0.1", "degree"]
    panels = views(open_page("Compare φ", **SMALL, phis=",".join(phis), maps="protectors"))[0]["panels"]
    graph = Experiment().graph
    attackers = graph.named(np.array(panels[0]["attackers"]))
    answers = [set(graph.nodes(Experiment(**SMALL, phi=phi).predict(attackers)).tolist()) for phi in phis]
    assert answers[0] & answers[1] and answers[0] != answers[1]
    for panel, own, other in zip(panels, answers, answers[::-1], strict=True):
        assert (set(panel["protectors"]), set(panel["marks"]["disputed"])) == (own, own - other)


@pytest.mark.parametrize(("question", "curves"), [("k", 2), ("alpha", 4), ("density", 3)])
def test_the_curves_are_plain_ratios_beside_no_data(question, curves):
    link = SMALL | {"graph": "karate", "phis": "uniform:0.01", "max_rounds": 3}
    (traces,) = charts(open_page("Compare φ", **link, compare=question)).values()
    assert len(traces) == curves and traces[-1]["name"] == "No data"
    plain = Experiment(**SMALL, graph="karate").evaluate(["No data"]).ratios["No data"].mean
    assert traces[-1]["y"][-1] == round(plain, 3)


def test_each_hidden_model_has_its_bars():
    app = open_page("Compare φ", **SMALL, graph="karate", phis="uniform:0.1", compare="models")
    assert len({found["Uniform 0.1"] for found in charts(app).values()}) == 3


def test_with_stories_alone_it_leaves_learned_out_and_offers_cascades():
    app = open_page("Compare φ", **SMALL, graph="karate", evidence="stories", stories=200, phis="degree,learned")
    assert "needs pairs" in words(app)
    panels = views(press(app, "Add the φ fitted"))[0]["panels"]
    assert [panel["title"].partition(":")[0] for panel in panels] == ["Degree", "Cascades"]
