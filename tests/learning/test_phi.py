"""StratLearner, learned φ and auto really learn, and from the pairs alone."""

import numpy as np
import pytest
from brute_force import case_of, graph_of, nodes, random_case

from stratviz import Experiment, StratLearner
from stratviz.diffusion.model import ModelOptions, hidden_model
from stratviz.errors import StratVizError
from stratviz.learning.phis import parse_phi
from stratviz.resources import progress
from stratviz.subgraphs.terms import Terms

SMALL = {"generator": "erdos-renyi", "size": 120, "mean_degree": 4, "train": 150, "test": 80, "simulations": 400}
TIES = {"triggering": "strong-weak", "oracle_draws": 400}


def ratios(**values):
    return {name: ratio.mean for name, ratio in Experiment(**SMALL | values).evaluate().ratios.items()}


@pytest.mark.parametrize("inference", ["greedy", "modular"])
def test_trained_weights_beat_equal_ones(inference):
    found = ratios(**TIES, phi="uniform:0.02", inference=inference)
    assert found["StratLearner"] > found["Equal weights"] + 0.03 > found["Rand"] + 0.2


@pytest.mark.parametrize(("noise", "least"), [(0, 0.95), (0.3, 0.85)])
def test_learned_phi_finds_ties_that_the_graph_does_not_show(noise, least):
    assert ratios(**TIES, phi="learned", noise=noise)["StratLearner"] > least
    assert ratios(**TIES, phi="degree", noise=noise)["StratLearner"] < 0.8


def test_learned_importance_is_higher_on_strong_ties_and_reports_progress():
    pairs, reports = Experiment(**SMALL | TIES).training_pairs(), []
    with progress.watch(lambda label, fraction: reports.append((label, fraction))):
        learner = StratLearner(phi="learned", n_subgraphs=20).fit(pairs.graph, list(pairs))
    hidden = hidden_model(pairs.graph, ModelOptions(triggering="strong-weak")).chances
    assert np.corrcoef(hidden, learner.strategy.phi.sampler.chances)[0, 1] > 0.7
    fractions = [fraction for label, fraction in reports if "Learning φ" in label]
    assert len(set(fractions)) > 20 and (np.diff(fractions) > -1e-9).all()


@pytest.mark.parametrize(("values", "pick"), [(TIES, "learned"), ({"delays": "unit"}, "degree")])
def test_auto_follows_the_hidden_model_and_says_why(values, pick):
    pairs = Experiment(**SMALL | values).training_pairs()
    phi = StratLearner(phi="auto", n_subgraphs=20).fit(pairs.graph, list(pairs)).strategy.phi
    assert phi.name == pick
    assert {"degree", "learned", "uniform:0.1"} <= set(phi.trials)
    assert f"picked {phi.name}" in phi.reason and "held-out" in phi.reason


LATE = {"triggering": "uniform", "edge_probability": 0.2, "delays": "unit", "oracle_draws": 400, "head_start": 1}


@pytest.mark.parametrize("phi", ["learned", "auto"])
def test_a_head_start_is_inferred_from_the_pairs_whether_or_not_it_is_told(phi):
    late = ratios(**LATE, phi=phi)
    assert late["StratLearner"] > 0.9 > ratios(**LATE, phi="degree")["StratLearner"] + 0.3
    for head_start, steps in ((1, 1), (0, 0)):
        pairs = Experiment(**SMALL | LATE | {"head_start": head_start}).training_pairs()
        assert StratLearner(phi, 5).fit(pairs.graph, pairs).strategy.phi.clock == (steps, 0)


def test_auto_weighs_stories_against_pairs():
    def picked(**values):
        experiment = Experiment(**SMALL | TIES | values)
        learner = StratLearner("auto", 5).fit(
            experiment.graph, experiment.training_pairs(), cascades=experiment.training_stories()
        )
        assert {"learned", "cascades", "cascades+learned"} <= learner.strategy.phi.trials.keys()
        return learner.strategy.phi.name

    assert "cascades" in picked(stories=2000, train=30) and "learned" in picked(stories=2)


def test_auto_k_grows_as_the_chances_shrink():
    counts = [
        len(StratLearner(f"uniform:{p}", "auto", max_rounds=1).fit("karate", [([0], [1])]).weights)
        for p in (1, 0.5, 0.02)
    ]
    assert counts == [1, 1600, 6400]


@pytest.mark.parametrize("phi", ["uniform:0.5", "degree", "learned", "auto"])
@pytest.mark.parametrize("edges", [[], [(0, 0)], [(0, 1), (1, 2), (2, 0)]])
def test_tiny_graphs_and_empty_answers_train(phi, edges):
    pairs = [([0], [1]), ([1], [2, 3]), ([3], []), ([0, 1, 2, 3], [])]
    answer = StratLearner(phi=phi, n_subgraphs=10).fit(graph_of(4, edges), pairs).predict([0], budget=9)
    assert sorted(answer) == ["1", "2", "3"]


def test_the_score_is_the_weighted_count_of_saved_nodes():
    graph = random_case(0).graph
    learner = StratLearner(phi="uniform:0.4", n_subgraphs=12).fit(graph, [([0], [1]), ([2], [3])])
    features = case_of(None, learner.strategy.subgraphs, Terms()).features([0], [1, 2])
    assert learner.strategy.score(nodes(0), nodes(1, 2)) == pytest.approx(learner.weights @ features)


@pytest.mark.parametrize(
    ("phi", "pairs", "message"),
    [("cheat", [([0], [1])], "needs the hidden model"), ("auto", [([0], [1])], "needs 4"), ("degree", [], "one pair")],
)
def test_impossible_training_is_refused(phi, pairs, message):
    with pytest.raises(StratVizError, match=message):
        StratLearner(phi=phi).fit(graph_of(2, [(0, 1)]), pairs)


def test_a_phi_has_one_spelling():
    assert {parse_phi(text) for text in ("uniform", " Uniform : 1e-2", "uniform:0.010")} == {"uniform:0.01"}
    for text in ("uniform:0", "uniform:1.5", "uniform:nan", "uniform:", "degree:2", "best", ""):
        with pytest.raises(StratVizError, match="phi must be"):
            parse_phi(text)


def test_short_cascades_are_not_mistaken_for_a_late_correction():
    """Two steps late, next to nobody could be saved here, which must not count as explaining the pairs."""
    pairs = Experiment("erdos-renyi", max_attackers=15, train=60, oracle_draws=100).training_pairs()
    assert StratLearner("learned", 5).fit(pairs.graph, pairs).strategy.phi.clock.offset == 0


def test_a_head_start_beyond_the_likelihoods_reach_is_found_on_held_out_pairs():
    late = Experiment("town", delays="unit", head_start=4, phi="learned", train=150, oracle_draws=200, n_subgraphs=5)
    learner = StratLearner("learned", 5, head_start=4).fit(late.graph, late.training_pairs())
    assert learner.strategy.phi.clock.read(learner.strategy.terms).head_start == 4
