"""The library behaves as users of scikit-learn, pandas and networkx expect."""

import contextlib
import copy
from importlib.resources import files

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone

import stratviz
from stratviz import Experiment, StratLearner, StratVizError, baseline

SMALL = {"train": 12, "test": 12, "n_subgraphs": 20, "simulations": 40, "oracle_draws": 30, "phi": "uniform:0.2"}
PAIRS = [(["0"], ["1"]), (["33"], ["32"])]


@pytest.mark.parametrize(
    ("make", "shown"),
    [
        (lambda: StratLearner(n_subgraphs=500, candidates=["1"]), "StratLearner(n_subgraphs=500, candidates=('1',))"),
        (lambda: baseline("Pro", seed=1000), "Baseline(name='Pro', seed=1000)"),
        (lambda: Experiment("karate", oracle_draws="auto"), "Experiment(graph='karate', oracle_draws=auto)"),
        (lambda: Experiment(size=30), "Experiment(size=30)"),
    ],
)  # fmt: skip
def test_clone_and_repr(make, shown):
    original = make()
    for twin in (clone(original), type(original)(**original.get_params()), copy.deepcopy(original)):
        assert twin is not original and twin.get_params() == original.get_params() and repr(twin) == shown


def test_a_parameter_that_is_set_is_used_and_a_bad_one_changes_nothing():
    learner = StratLearner("uniform:0.2", 20)
    learner.seed = 5
    assert np.array_equal(
        learner.fit("karate", PAIRS).weights, StratLearner("uniform:0.2", 20, seed=5).fit("karate", PAIRS).weights
    )
    assert not np.array_equal(learner.weights, StratLearner("uniform:0.2", 20).fit("karate", PAIRS).weights)
    random, experiment = baseline("Rand").fit("karate"), Experiment("karate", **SMALL)
    random.seed = experiment.seed = 5
    assert (
        random.predict([0], 9)
        == baseline("Rand", 5).fit("karate").predict([0], 9)
        != baseline("Rand").fit("karate").predict([0], 9)
    )
    assert experiment.evaluate() == Experiment("karate", seed=5, **SMALL).evaluate()
    for each in (learner, random, experiment):
        with pytest.raises(StratVizError, match="whole number"):
            each.seed = -1
        with pytest.raises(StratVizError, match="no setting called 'sead'"):
            each.set_params(seed=6, sead=1)
        assert each.seed == 5


def test_fit_takes_every_kind_of_graph_and_pairs(tmp_path):
    table = pd.DataFrame({"source": list("abbb"), "target": list("bcde")})
    table.to_csv(tmp_path / "g.csv", index=False)
    (tmp_path / "p.csv").write_text("attackers,protectors\na|e,b\n")
    graphs = table, tmp_path / "g.csv", nx.from_pandas_edgelist(table, create_using=nx.DiGraph)
    pairs = (
        pd.read_csv(tmp_path / "p.csv"),
        tmp_path / "p.csv",
        pd.DataFrame({"attackers": [["a"]], "protectors": [["b"]]}),
    )
    for graph, examples in zip(graphs, pairs, strict=True):
        assert StratLearner("degree").fit(graph, examples).predict(["a"]) == ["b"]


def test_results_convert_to_tables():
    experiment = Experiment("karate", **SMALL)
    evaluation, pairs = experiment.evaluate(), experiment.training_pairs()
    assert tuple(evaluation.to_frame().loc["HD", ["mean", "low", "high"]]) == evaluation.ratios["HD"]
    assert list(pairs.to_frame().itertuples(index=False, name=None)) == list(pairs)


def test_a_saved_learner_gives_back_the_weights_and_settings_of_its_fit(tmp_path):
    learner = StratLearner("uniform:0.2", 20).fit("karate", PAIRS).set_params(n_subgraphs=7)
    stratviz.save(learner, tmp_path / "w")
    again = stratviz.load(tmp_path / "w")
    assert np.array_equal(again.weights, learner.weights) and again.n_subgraphs == 20 == len(learner.weights)


def test_saving_spares_the_inputs_but_not_the_saved_work_itself(tmp_path):
    graph, pairs, log, work = (tmp_path / name for name in ("g.csv", "p.csv", "l.csv", "w"))
    graph.write_text("source,target\n11.0,12\n12.0,13\n")
    pairs.write_text("attackers,protectors\n11,12\n12,13\n")
    log.write_text("story,user,time\n" + "".join(f"{s},{u},{u}\n" for s in range(9) for u in (11, 12, 13)))
    experiment = stratviz.Experiment(graph, pairs, cascades=log, phi="degree", n_subgraphs=5, holdout=0.5)
    for path in (graph, pairs, log):
        with pytest.raises(stratviz.StratVizError, match="is an input too"):
            stratviz.save(experiment, path)
    with pytest.raises(stratviz.StratVizError, match="is an input too"):
        stratviz.save_pairs(experiment.training_pairs(), pairs)
    stratviz.save(experiment, work)
    stratviz.save(again := stratviz.load(work), work)
    assert stratviz.load(work).predict([11.0]) == again.predict("11") == ["12"]
    with pytest.raises(stratviz.StratVizError, match="is an input too"):
        stratviz.draw(again.graph).save_graph(work)


def vandalise(value, seen):
    """Empty or overwrite all that can be reached from `value` without an underscore."""
    if id(value) in seen or isinstance(value, str | int | float | type(None)) or callable(value):
        return
    seen[id(value)] = value
    if isinstance(value, np.ndarray):
        with contextlib.suppress(ValueError):
            value[...] = 0
    elif isinstance(value, list | tuple | dict):
        for part in list(value.values() if isinstance(value, dict) else value):
            vandalise(part, seen)
        with contextlib.suppress(AttributeError):
            value.clear()
    elif type(value).__module__.startswith("stratviz"):
        for name in dir(value):
            if not name.startswith("_"):
                vandalise(getattr(value, name), seen)


@pytest.mark.parametrize("own", [False, True])
def test_nothing_that_a_caller_holds_can_alter_the_next_experiment(own):
    def given():
        return Experiment("office", **SMALL).training_pairs() if own else None

    def results(each):
        return [each.training_pairs(), each.training_stories(), each.graph, each.weights, each.evaluate(), each.trust]

    def facts():
        pairs, stories, graph, weights, *rest = results(Experiment("office", given(), stories=30, **SMALL))
        return list(pairs), list(stories), graph.edges(), dict(graph.numbers), weights.tolist(), copy.deepcopy(rest)

    pairs = given()
    handed = results(Experiment("office", pairs, stories=30, **SMALL))
    before = facts()
    vandalise([*handed, pairs, stratviz.load_graph("office")], {})
    assert facts() == before


def test_the_package_says_that_it_is_typed():
    assert (files("stratviz") / "py.typed").is_file()
