"""The public library, as its documentation shows it."""

import doctest
import re
from importlib import import_module
from pathlib import Path

import networkx as nx
import pytest

import stratviz
from stratviz import StratVizError

ROOT = Path(__file__).parents[2]
MANUAL = ROOT / "docs" / "library.md"
WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts)
    for path in sorted((ROOT / "stratviz").rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_docstrings_examples(name):
    failed, attempted = doctest.testmod(import_module(name))
    assert attempted and not failed


def test_the_manuals_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("follows.csv").write_text("source,target\nana,cy\nbo,di\ncy,ed\ncy,flo\ndi,gus\ndi,hal\n")
    Path("pairs.csv").write_text("attackers,protectors\nana,cy\nbo,di\nana|bo,cy|di\n")
    names = {}
    for code in re.findall(r"```python\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL):
        exec(code, names)
    assert sorted(names["strategy"].predict(["ana", "bo"])) == ["cy", "di"]
    assert names["again"].predict(["ana", "bo"]) == names["strategy"].predict(["ana", "bo"])


def test_the_manual_lists_the_whole_public_surface():
    listed = re.findall(r"^\| `(\w+)[(`]", MANUAL.read_text(encoding="utf-8").split("\n## ")[1], re.MULTILINE)
    assert sorted(listed) == dir(stratviz)
    assert all(callable(getattr(stratviz, name)) for name in listed)
    assert not hasattr(stratviz, "Stages")


@pytest.mark.parametrize("name", ["StratLearner", "HD", "Pro", "naive bayes"])
def test_a_networkx_graph_and_plain_pairs_with_every_kind_of_method(name):
    graph = stratviz.load_graph(nx.DiGraph([(0, 1), (1, 2), (1, 3), (1, 4), (5, 6)]))
    method = stratviz.StratLearner("degree", 20) if name == "StratLearner" else stratviz.baseline(name)
    with pytest.raises(StratVizError, match="Call fit"):
        method.predict([0])
    assert method.fit(graph, [([0], [1]), ([5], [6])]).predict([0]) == ["1"]
    assert sorted(method.predict([0], budget=99)) == list("123456")


def test_an_experiment_simulates_and_holds_pairs_out():
    line = stratviz.Experiment(nx.path_graph("abcd", nx.DiGraph), [("a", "b")] * 5, phi="degree", simulations=3)
    assert line.simulate("a", "c") == {"misinformed_without": 4, "misinformed_with": 2, "saved": 2}
    assert (len(line.training_pairs()), line.agreement(), line.evaluate().assumed) == (4, 1, True)
    assert line.predict("b", method="oracle") == ["c"]


def test_any_generator_setting_generates_a_graph():
    assert stratviz.Experiment(size=40).graph.n_nodes == 40


def test_turning_a_graph_both_ways_keeps_its_edge_values(tmp_path):
    (tmp_path / "g.csv").write_text("source,target,p,a,b\nx,y,0.5,2,3\n")
    graph = stratviz.load_graph(stratviz.load_graph(tmp_path / "g.csv"), directed=False)
    assert [list(each) for each in (graph.probability, graph.delay_scale, graph.delay_shape)] == [
        [0.5] * 2,
        [2] * 2,
        [3] * 2,
    ]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: stratviz.load_graph(5), "a networkx graph, not int"),
        (lambda: stratviz.load_graph("karate", direct=True), "no option 'direct'"),
        (lambda: stratviz.load_graph("karate", nodes=5), "only to a graph file"),
        (lambda: stratviz.load_pairs("pairs.csv", nx.path_graph(2)), "load_graph"),
        (lambda: stratviz.save_pairs([("a", "b")], "pairs.csv"), "not list"),
        (lambda: stratviz.StratLearner(K=5), "no setting called 'K'"),
        (lambda: stratviz.StratLearner(n_subgraphs=2.5), "whole number"),
        (lambda: stratviz.StratLearner(seed=True), "whole number"),
        (lambda: stratviz.Experiment("karate", size=5), "not both"),
        (lambda: stratviz.Experiment(preset="book"), "no preset 'book'"),
        (lambda: stratviz.Experiment("karate", []), "no pairs"),
        (lambda: stratviz.Experiment("karate", [([1], [2]), ([1], [99])]), "Pair 2: The graph has no node named '99'"),
        (lambda: stratviz.Experiment("karate", "pairs.csv"), "pairs.csv: There is no such file"),
        (lambda: stratviz.Experiment("karate").agreement(), "No pairs are held out"),
        (lambda: stratviz.Experiment("karate").predict([]), "at least one attacker"),
        (lambda: stratviz.baseline("oracle"), "not a baseline"),
        (lambda: stratviz.save(stratviz.StratLearner(), "x"), "Call fit"),
        (lambda: stratviz.save(stratviz.baseline("HD"), "x"), "not Baseline"),
        (lambda: stratviz.load("gone.stratviz"), "gone.stratviz: There is no such file"),
    ],
)
def test_misuse_raises_our_own_error(call, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(StratVizError, match=message):
        call()
    assert not list(tmp_path.iterdir())
