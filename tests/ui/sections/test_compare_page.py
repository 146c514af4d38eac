"""Compare φ shows each φ itself, and any two on one attack."""

import numpy as np
import pytest
from app_driver import SMALL, charts, go, open_page, press, views, visit, words

from stratviz import Experiment
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.charts.sweeps import ratio_axis, stretched


def test_maps_dots_and_curves_show_each_phi_in_its_own_colour():
    app = open_page("Compare φ", **SMALL, graph="karate", phis="uniform:0.37,degree")
    hidden, uniform, degree = views(app)[0]["panels"]
    assert degree["links"] == hidden["links"]  # degree is weighted cascade's own formula
    assert len({strength for *_, strength in uniform["links"]}) == 1
    color = palette.phi_style("uniform:0.37")[0]
    assert uniform["linkColor"] == color != degree["linkColor"]
    named = [trace for traces in charts(app).values() for trace in traces if trace["name"] == "Uniform 0.37"]
    assert len(named) == 4
    assert all(color in str(trace) for trace in named)
    on_the_diagonal = next(data for title, data in charts(app).items() if "chances" in title)[-1]
    assert on_the_diagonal["x"] == on_the_diagonal["y"]


def test_two_phis_give_the_librarys_protectors_with_the_shared_ones_marked():
    app = open_page("Graph", **SMALL)
    app.session_state["comparison"] = "Two φs, one attack"
    app.session_state["phi-pair"] = phis = ["uniform:0.1", "degree"]
    panels, graph = views(go(app, "Compare φ"))[0]["panels"], visit(app).graph
    attackers = graph.named(np.array(panels[0]["attackers"]))
    answers = [set(graph.nodes(Experiment(**SMALL, phi=phi).predict(attackers)).tolist()) for phi in phis]
    assert answers[0] & answers[1] and answers[0] != answers[1]
    for panel, own, other in zip(panels, answers, answers[::-1], strict=True):
        assert set(panel["marks"]["shared"]) == own & other
        assert set(panel["marks"]["only-here"]) == own - other


def test_the_gallery_has_a_row_for_the_hidden_model_and_each_phi():
    app = open_page("Graph", **SMALL, graph="karate", phis="uniform:1")
    app.session_state["comparison"] = "Subgraphs"
    panels = views(go(app, "Compare φ"))[0]["panels"]
    assert len(panels) == 8
    assert len(panels[4]["links"]) == visit(app).graph.n_edges


@pytest.mark.parametrize("lowest", [0.0, 0.3, 0.8])
def test_the_top_tenth_of_the_ratios_takes_over_a_third_of_the_axis(lowest):
    axis = ratio_axis([lowest, 0.99])
    assert (stretched(1) - stretched(0.9)) / np.ptp(axis["range"]) > 1 / 3
    assert axis["tickvals"] == [stretched(float(text)) for text in axis["ticktext"]]


def test_with_stories_alone_it_leaves_learned_out_and_offers_cascades():
    app = open_page("Compare φ", **SMALL, graph="karate", evidence="stories", stories=200, phis="degree,learned")
    assert "needs pairs" in words(app)
    panels = views(press(app, "Add the φ fitted"))[0]["panels"]
    assert [panel["title"].split()[0] for panel in panels] == ["Hidden", "Degree", "Cascades"]
