"""A late correction and willing helpers, through the public library, against races worked out by hand."""

import logging

import networkx as nx
import pandas
import pytest

import stratviz
from stratviz import Experiment, StratVizError
from stratviz.experiments.methods import METHODS
from stratviz.learning.neural import NAMES
from stratviz.subgraphs.terms import parse_head_start

LINE = nx.path_graph("abcdef", nx.DiGraph)
SURE = {"delays": "unit", "phi": "cheat", "train": 6, "test": 6, "simulations": 2, "oracle_draws": 2}


@pytest.mark.parametrize(
    ("late", "ties", "first"), [(0, "rumour", "b"), (1, "rumour", "c"), (1, "correction", "b"), (2.5, "rumour", "d")]
)
def test_the_best_protector_is_the_first_whom_the_rumour_has_not_reached(late, ties, first):
    experiment = Experiment(LINE, head_start=late, ties=ties, **SURE)
    assert experiment.predict("a") == experiment.predict("a", method="oracle") == [first]
    assert Experiment(LINE, ties=ties, **SURE).predict("a", head_start=late) == [first]
    assert experiment.simulate("a", first)["saved"] == 6 - "abcdef".index(first)
    assert experiment.simulate("a", "b")["saved"] == (5 if first == "b" else 0)
    pairs = Experiment(LINE, head_start=late, ties=ties, **SURE | {"train": 40, "max_attackers": 1}).training_pairs()
    assert (["a"], [first]) in list(pairs)


def test_stories_give_a_clock_in_their_own_unit_and_saved_work_keeps_it(tmp_path):
    rows = [(s, name, f"2024-03-{s + 1:02}T{hour:02}:00Z") for s in range(25) for hour, name in enumerate("abcdef")]
    learner = stratviz.StratLearner().fit(LINE, cascades=rows)
    stratviz.save(learner, tmp_path / "w")
    for each in (learner, stratviz.load(tmp_path / "w")):
        assert [each.predict("a", head_start=late)[0] for late in (0, "90m", "2.5 h", 12_600)] == list("bcde")


def test_a_phi_with_no_clock_says_that_it_ignores_the_head_start(caplog):
    with caplog.at_level(logging.WARNING, "stratviz"):
        assert stratviz.StratLearner("degree").fit(LINE, [("a", "b")]).predict("a", head_start=2) == ["b"]
    assert "no clock" in caplog.text


@pytest.mark.parametrize("method", [name for name in METHODS if name not in NAMES[1:]])
def test_every_method_names_only_the_willing_and_says_when_they_are_too_few(method, caplog):
    if method in NAMES:
        pytest.importorskip("torch")
    small = {"train": 2, "n_subgraphs": 20, "oracle_draws": 20}
    willing, experiment = ["3", "9", "20", "26"], Experiment("karate", **small)
    assert set(experiment.predict(["0"], 2, method, candidates=willing)) < set(willing) and not caplog.text.count(
        "Too few"
    )
    assert sorted(experiment.predict(["3"], 5, method, candidates=willing)) == ["20", "26", "9"]
    assert "Too few candidates: the budget is 5, but only 3" in caplog.text


@pytest.mark.parametrize("values", [{"candidates": "3,9,20,26"}, {"willing_share": 0.12}])
def test_pairs_and_answers_follow_the_setting_even_with_noise(values):
    experiment = Experiment("karate", train=30, noise=0.5, n_subgraphs=20, oracle_draws=20, budget=2, **values)
    shown = {name for _, protectors in experiment.training_pairs() for name in protectors}
    assert len(shown) == 4 and set(experiment.predict(["0"], 34)) == shown - {"0"}


@pytest.mark.parametrize(
    ("text", "seconds"), [("90m", 5400), ("2h", 7200), ("1d", 86_400), ("1.5 Hours", 5400), ("7", 7)]
)
def test_times_with_units(text, seconds):
    assert parse_head_start(text) == seconds


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"head_start": -1}, "from 0"), ({"head_start": "soon"}, "90m"), ({"head_start": "nan"}, "from 0"),
        ({"head_start": "2h"}, "needs a log with dates"), ({"candidates": []}, "empty"),
        ({"candidates": ["x"]}, "candidates: The graph has no node named 'x'"), ({"candidates": 5}, "list of names"),
    ],
)  # fmt: skip
def test_terms_that_mean_nothing_are_refused(values, message):
    for ask in (lambda: Experiment(LINE, **values).predict("a"), lambda: Experiment(LINE).predict("a", **values)):
        with pytest.raises(StratVizError, match=message):
            ask()


def test_what_a_newcomer_tries_works_or_names_the_cure(tmp_path, caplog):
    log = tmp_path / "log.csv"
    shares = (f"{s},{who},2024-03-{s + 13} {9 + hour}:00" for s in range(9) for hour, who in enumerate("abc"))
    log.write_text("story,user,time\n" + "\n".join(shares))
    graph = stratviz.load_graph(nx.path_graph("abc", nx.DiGraph))
    for as_pairs in (log, stratviz.load_cascades(log, graph)):
        with pytest.raises(stratviz.StratVizError, match="cascades="):
            stratviz.StratLearner().fit(graph, as_pairs)
    with pytest.raises(stratviz.StratVizError, match="K is n_subgraphs"):
        stratviz.StratLearner(K=10)
    learner = stratviz.StratLearner().fit(graph, cascades=log)
    assert learner.predict(["a"], head_start=pandas.Timedelta("90min")) == ["c"]
    assert learner.predict(["a"], candidates=pandas.DataFrame({"node": ["c"]})) == ["c"]
    assert "nobody can be saved" not in caplog.text
    learner.predict(["a"], head_start="30d")
    assert "nobody can be saved" in caplog.text
