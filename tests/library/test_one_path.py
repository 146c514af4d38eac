"""The estimator, Experiment and the commands decide alike, and what they save does not rest on the cache."""

import zipfile

import networkx
import numpy as np
import pytest
from sklearn.base import clone

import stratviz
from stratviz import Experiment, StratLearner
from stratviz.cli import main
from stratviz.experiments.cache import CACHE
from stratviz.learning import phis
from stratviz.learning.phi import Phi
from stratviz.subgraphs.batch import Sampler

CHAIN = networkx.path_graph("abcd", networkx.DiGraph)
LOG = [(story, name, 10.0 * story + hour) for story in range(12) for hour, name in enumerate("abcd")]
SMALL = {"train": 6, "test": 6, "simulations": 20, "oracle_draws": 20, "n_subgraphs": 10}


def folders(path):
    return {name.partition("/")[0] for name in zipfile.ZipFile(path).namelist()}


@pytest.fixture
def forgetful_cache(monkeypatch):
    CACHE.clear()
    monkeypatch.setattr(CACHE, "put", lambda key, value: None)


@pytest.mark.parametrize("phi", ["uniform:0.01", "uniform:0.02", "degree"])
def test_a_phi_that_was_given_is_used(phi, caplog):
    for learner in (StratLearner(phi), clone(StratLearner(phi)), StratLearner().set_params(phi=phi)):
        assert learner.fit(CHAIN, cascades=LOG).strategy.phi.name == phi
    assert Experiment(CHAIN, cascades=LOG, phi=phi).phi == phi
    assert "does not read stories" in caplog.text


def test_with_no_phi_given_stories_are_read():
    for learner in (StratLearner(), clone(StratLearner())):
        assert learner.phi == "uniform:0.01"
        assert learner.fit(CHAIN, cascades=LOG).strategy.phi.name == "cascades"


def test_both_predicts_say_the_same(caplog):
    said = []
    for work in (StratLearner().fit(CHAIN, cascades=LOG), Experiment(CHAIN, cascades=LOG)):
        caplog.clear()
        work.predict(["a"], budget=3, head_start=500, candidates=["c"])
        said.append(caplog.messages)
    assert said[0] == said[1]
    assert "nobody can be saved" in caplog.text and "Too few candidates" in caplog.text


@pytest.mark.parametrize("name", ["weights", "graph", "strategy"])
def test_an_unfitted_learner_lacks_what_fit_makes(name):
    assert not hasattr(StratLearner(), name)
    with pytest.raises(stratviz.StratVizError, match="Call fit"):
        getattr(StratLearner(), name)


def test_train_saves_its_strategy_whatever_the_cache_keeps(forgetful_cache, tmp_path):
    log, out = tmp_path / "log.csv", tmp_path / "out.stratviz"
    log.write_text("story,user,time\n" + "".join(f"{s},{u},{s + u}\n" for s in range(9) for u in range(3)))
    assert main(["train", "karate", "--cascades", str(log), "-K", "10", "--out", str(out)]) == 0
    assert "strategy" in folders(out)


def test_an_experiment_saves_just_the_scores_that_it_made(forgetful_cache, tmp_path):
    experiment, path = Experiment("karate", **SMALL), tmp_path / "out.stratviz"
    stratviz.save(experiment, path)
    assert folders(path) == {"manifest.json", "graph", "training", "strategy"}
    experiment.evaluate()
    stratviz.save(experiment, path)
    assert folders(path) == {"manifest.json", "graph", "training", "strategy", "test", "saved"}


def test_a_new_phi_takes_one_class_and_one_entry(monkeypatch, tmp_path):
    class Half(Phi):
        kind = "half"
        about = "Keeps every other edge."

        def distribution(self, evidence, options):
            return self.drawing_from(Sampler(evidence.graph, np.full(evidence.graph.n_edges, 0.5)))

    monkeypatch.setitem(phis.KINDS, "half", Half)
    experiment = Experiment("karate", phi="Half", **SMALL)
    stratviz.save(experiment, tmp_path / "half.stratviz")
    assert stratviz.load(tmp_path / "half.stratviz").predict(["11"]) == experiment.predict(["11"]) == ["0"]
