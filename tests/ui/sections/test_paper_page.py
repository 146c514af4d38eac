"""The Paper page shows the recorded run at once, and recomputes on a click."""

from app_driver import charts, checked, open_page, press, words

from stratviz.experiments.sweeps import paper, published, record


def dots(app, graph):
    return {trace["name"]: trace for trace in charts(app)[graph]}


def test_it_opens_on_published_against_recorded_figures():
    app = open_page("Paper")
    found = dots(app, "Power-law")
    assert found["Published"]["x"][:8] == list(published.MAIN["power-law"][270])
    assert found["Published"]["error_x"]["array"][:2] == [0.01, 0.006]
    ours = [o for e, o in record.recorded().figures.items() if e[:3] == ("main", "power-law", "270 pairs")]
    assert found["Ours"]["x"] == [each.mean for each in ours]
    assert found["Ours"]["error_x"]["array"] == [each.spread for each in ours]
    assert record.recorded().command in words(app)
    assert "6,638 edges" in words(app)

    app.session_state["paper-table"] = "phi"
    curves = dots(checked(app.run()), "Kronecker")
    assert len(curves) == 10
    assert [text[-5:] for text in curves["Uniform 0.1: published"]["hovertext"]] == ["0.806", "0.821", "0.827", "0.834"]

    app.session_state["paper-table"] = "facebook"
    assert dots(checked(app.run()), "Facebook")["Published"]["x"] == list(published.FACEBOOK.values())
    assert app.button(key="paper-go").disabled


def test_one_click_recomputes_beside_the_record(monkeypatch):
    few = [entry for entry in paper.entries(["main"]) if entry.graph == "erdos-renyi" and entry.n_subgraphs == 100]
    record.recorded()  # read before the tables are cut down
    monkeypatch.setattr(paper, "entries", lambda _: iter(few))
    found = dots(press(open_page("Paper"), "Recompute here"), "Erdős–Rényi")
    assert 0 < abs(found["Recomputed"]["x"][0] - found["Ours"]["x"][0]) < 0.1
