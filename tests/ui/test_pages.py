"""Every page, on every kind of graph."""

import pytest
from app_driver import SMALL, bars, charts, checked, go, open_page, press, unfold, views, visit, widget, words

from stratviz.experiments.evaluation import Evaluation
from stratviz.experiments.methods import USUAL
from stratviz.experiments.opening import OPENING
from stratviz.experiments.settings import Settings, with_preset
from stratviz.experiments.stages import Stages, graph_for
from stratviz.graphs.pairs import Pairs
from stratviz.ui.sections import results
from stratviz.ui.sections.walkthrough import CHAPTERS
from stratviz.ui.shell.frame import PAGES
from stratviz.ui.visitor.view_options import MODES

ODD_GRAPHS = {
    "one node": "a,a",
    "one edge": "a,b",
    "only self-loops": "a,a\nb,b\nc,c\nd,d",
    "disconnected": "a,b\nc,d\ne,f\ng,g",
    "complete": "\n".join(f"{u},{v}" for u in "cdefg" for v in "cdefg" if u != v),
}


def paste(app, text):
    app.text_area(key="graph-paste").set_value(text)
    return press(app, "Use these edges")


@pytest.mark.parametrize("name", [name for name in PAGES if name != "Class"])  # it needs the phones' routes
def test_a_page_opens_first_without_complaint(name):
    app = open_page(name, **SMALL)
    assert not app.error and not app.warning
    assert views(app) or charts(app) or app.get("download_button")


def test_start_shows_the_ratios_and_protectors_of_the_pipeline():
    settings = Settings(**SMALL)
    stages = Stages(graph_for(settings), settings)
    app = open_page("Start", **SMALL, attack="3-20-77")
    ratios = Evaluation.of(stages.saved([*USUAL, "No data"])).ratios
    assert bars(app, "Ratio") == {name: ratio.mean for name, ratio in ratios.items()}
    (panel,) = views(app)[0]["panels"]
    assert panel["attackers"] == [3, 20, 77]
    assert panel["protectors"] == stages.choose("StratLearner", [visit(app).attack], [3])[0].tolist()


def test_start_opens_on_ties_and_one_click_lifts_the_lid_or_gives_the_papers_set_up():
    app = open_page("Start")
    assert visit(app).settings == OPENING and "No data" in bars(app, "Ratio") and "so well" not in words(app)
    hidden, learned = views(press(app, "Lift the lid"))[0]["panels"]
    strong = {(u, v) for u, v, _ in hidden["links"]}
    right = sum((u, v) in strong for u, v, _ in learned["links"])
    assert learned["remark"] == f"{right} of {len(strong)} are right"
    assert visit(press(app, "The paper's set-up")).settings == with_preset("paper", {})
    assert "Why does No data do so well?" in words(app)


def test_an_early_change_survives_other_pages_and_changes_later_results():
    app = open_page("Train", **SMALL)
    before = bars(app, "Ratio")
    widget(go(app, "Diffusion"), "set-triggering").set_value("strong-weak").run()
    assert bars(go(app, "Train"), "Ratio") != before
    assert widget(go(app, "Diffusion"), "set-triggering").value == "strong-weak"


def test_long_work_waits_for_its_button_and_shows_no_old_result():
    app = unfold(open_page("Train", **SMALL), "more-settings")
    assert charts(app)
    checked(widget(app, "set-simulations").set_value(1_000_000).run())
    assert not any(title.startswith("Ratio") for title in charts(app))
    assert "Not computed for these settings yet" in words(app)


def test_after_cancelling_even_cheap_work_waits():
    app = open_page("Graph", **SMALL, seed=4711)
    visit(app).cancelled = True
    assert not charts(go(app, "Train"))
    assert bars(press(app, "Train"), "Ratio")["Oracle"] == 1


@pytest.mark.parametrize("text", ODD_GRAPHS.values(), ids=ODD_GRAPHS)
def test_an_odd_graph_gives_a_result_or_an_explanation_everywhere(text):
    app = paste(open_page("Graph", **SMALL, phis="uniform:0.1,learned"), text)
    assert visit(app).settings.graph == "own"
    for name in ("Start", "Diffusion", "Pairs", "Train", "Compare φ", "Save"):
        go(app, name)
        assert views(app) or charts(app) or app.error or app.info or app.code
    for mode in MODES:
        visit(app).change(mode=mode)
        go(app, "Defend")
        assert views(app) or app.error or app.info


def test_a_graph_without_edges_is_explained():
    app = open_page("Start", **SMALL, graph="generated", mean_degree=0, generator="erdos-renyi")
    assert "edges" in words(app) and not charts(app)


def test_a_refused_graph_leaves_the_current_one():
    app = paste(open_page("Graph", **SMALL), "a,b\nb,c")
    paste(app, "<graphml")
    assert "pasted.txt" in app.error[0].value
    assert visit(app).graph.names == ("a", "b", "c")
    assert not press(app, "Keep the current graph").error


def test_a_reading_can_be_corrected():
    app = paste(open_page("Graph", **SMALL), "from,to,weight\na,b,0.5\nb,c,0.25")
    assert visit(app).graph.probability is None
    checked(widget(app, "read-probability").set_value("3: weight").run())
    checked(widget(app, "read-directed").set_value("Both ways").run())
    assert visit(app).graph.probability.tolist() == [0.5, 0.5, 0.25, 0.25]
    assert visit(press(app, "Use the file's chances")).settings.triggering == "file"
    checked(widget(app, "set-graph").set_value("karate").run())
    assert visit(app).settings.triggering == "weighted-cascade" and "no chances of its own" in words(app)


def test_a_large_graph_shows_the_attacks_neighbourhood_and_keeps_places():
    app = open_page("Defend", **SMALL, graph="kronecker", attack="1-2-3")
    (first,) = views(app)
    assert len(first["nodes"]) <= 150 and f"{1024 - len(first['nodes'])} nodes are hidden" in first["note"]
    visit(app).toggle_attacker(max(node["id"] for node in first["nodes"]))
    (second,) = views(checked(app.run()))
    places = [{node["id"]: (node["x"], node["y"]) for node in view["nodes"]} for view in (first, second)]
    assert first["frame"] == second["frame"]
    assert all(places[0][node] == places[1][node] for node in places[0].keys() & places[1].keys())


def test_the_graph_page_shows_all_of_a_large_graph_and_no_attack():
    (view,) = views(open_page("Graph", **SMALL, graph="kronecker"))
    assert len(view["nodes"]) == 1024 and view["panels"][0]["attackers"] == []


def test_the_graph_page_says_when_a_setting_was_lowered():
    link = {"graph": "generated", "generator": "erdos-renyi", "size": 5}
    assert open_page("Graph", **link, mean_degree=9).info and not open_page("Graph", **link, mean_degree=2).info


def test_auto_says_what_it_picked_and_learned_phi_is_drawn():
    assert "Auto picked" in words(open_page("Train", **SMALL, phi="auto"))
    titles = [
        panel["title"]
        for panel in views(unfold(open_page("Train", **SMALL, phi="learned"), "diagnostics"))[1]["panels"]
    ]
    assert titles == ["Learned edge importance", "Hidden chances, unseen by the learner"]


def test_own_pairs_give_agreement_and_mark_ratios_as_assumed():
    app = open_page("Pairs", **SMALL)
    visit(app).hold(pairs=visit(app).stages().training_pairs(), pairs_name="past.csv")
    visit(app).change(pairs="own")
    for name in ("Train", "Defend"):
        go(app, name)
        assert 0 < bars(app, "Agreement")["StratLearner"] <= 1
        assert bars(app, "Ratio to the oracle, on an assumed model")
    assert "--pairs past.csv" in go(app, "Save").code[1].value


def test_the_walkthrough_runs_from_a_world_to_trained_weights():
    app = open_page("How it works")
    for _ in list(CHAPTERS)[1:]:
        press(app, "Next")
    before = next(data for title, data in charts(app).items() if title.startswith("Weights"))[0]["y"]
    after = next(iter(charts(press(app, "Take a step")).values()))[0]["y"]
    assert not any(before) and any(after)


def test_an_unexpected_failure_shows_no_traceback_and_a_way_out(monkeypatch):
    app = open_page("Graph", **SMALL)
    monkeypatch.setattr(results, "ratio_bars", lambda *_: 1 / 0)
    app.switch_page("app.py").run()
    assert not app.exception and "ZeroDivision" not in words(app)
    assert "went wrong" in app.error[0].value and app.button(key="way-out")


def test_own_pairs_follow_a_corrected_graph_or_say_that_they_do_not():
    app = paste(open_page("Graph", **SMALL), "from,to\na,b\nb,c\nc,d")
    visit(app).hold(pairs=Pairs.from_names(visit(app).graph, [(["a"], ["b"]), (["b"], ["c"])]))
    visit(app).change(pairs="own")
    press(app, "Swap from and to")
    assert ("b", "a") in visit(app).graph.edges()
    assert list(visit(app).stages().own_pairs) == [(["a"], ["b"]), (["b"], ["c"])]
    visit(app).change(graph="town")
    assert "the oracle's pairs stand in" in words(go(app, "Train"))


def test_ending_a_lesson_brings_back_the_earlier_settings():
    app = open_page("Start", **SMALL, graph="karate", attack="2-9")
    before = visit(app).settings
    assert visit(press(app, "Can you beat it?")).settings.graph == "town"
    press(go(app, "Defend"), "End lesson")
    assert visit(app).settings == before and visit(app).roles()[0].tolist() == [2, 9]


def test_the_first_world_depends_on_the_attack_alone():
    links = [{}, {"mode": "versus"}, {"method": "Rand", "mine": "7"}, {"protectors": 1}]
    assert len({views(open_page("Defend", **SMALL, **link))[0]["worlds"][0]["number"] for link in links}) == 1


def test_a_neural_learner_waits_for_its_own_button_and_holds_nothing_up():
    pytest.importorskip("torch")
    app = open_page("Start", **SMALL, graph="karate", learners="MLP")
    assert views(app) and "MLP" not in bars(app, "Ratio")
    assert "MLP" in bars(press(go(app, "Train"), "Train MLP"), "Ratio")
    assert "MLP" in bars(go(app, "Defend"), "People saved")
