"""What training learns on a graph small enough to see through, and the ways in which it ends."""

import numpy as np
import pytest
from brute_force import graph_of, nodes

from stratviz import Experiment, StratLearner
from stratviz.graphs.pairs import Pairs
from stratviz.learning.cutting_plane import train
from stratviz.learning.options import LearnerOptions
from stratviz.subgraphs.batch import Subgraphs
from stratviz.subgraphs.terms import Terms


@pytest.mark.parametrize("inference", ["greedy", "modular"])
def test_the_subgraph_that_explains_the_pair_gets_the_weight(inference):
    # 0 attacks. In the first subgraph the rumour runs 0 → 1 → 2, in the second 0 → 3 → 4; the pair shows 1.
    graph = graph_of(5, [(0, 1), (0, 3), (1, 2), (3, 4)])
    subgraphs = Subgraphs(graph, np.array([0, 2, 4]), nodes(0, 2, 1, 3), np.ones(4))
    options = LearnerOptions(inference=inference, slack_weight=100)
    training = train(subgraphs, Pairs(graph, [nodes(0)], [nodes(1)]), options, Terms())
    assert training.weights == pytest.approx([1, 0], abs=1e-4)  # saving 2 nodes must outweigh a loss of 2
    assert training.stop == "tolerance"


@pytest.fixture(scope="module")
def pairs():
    return Experiment("les-miserables", train=60, oracle_draws=300).training_pairs()


def trained(pairs, **values):
    return StratLearner(**{"phi": "uniform:0.05", "n_subgraphs": 80} | values).fit(pairs.graph, pairs).strategy.training


@pytest.mark.parametrize("inference", ["greedy", "modular"])
@pytest.mark.parametrize("alpha_in", ["search", "both"])
@pytest.mark.parametrize("loss", ["hop", "hamming"])
def test_every_form_of_training_converges(pairs, inference, alpha_in, loss):
    training = trained(pairs, inference=inference, alpha_in=alpha_in, loss=loss, max_rounds=200)
    objectives = np.array([each.objective for each in training.rounds])
    assert training.stop == "tolerance" and training.rounds[-1].violation <= 0.001
    assert (np.diff(objectives) >= -1e-5 * objectives[1:]).all()
    assert training.weights.min() >= 0 and training.weights.max() > 0


def test_training_says_when_the_round_limit_stopped_it(pairs):
    training = trained(pairs, max_rounds=2)
    assert (training.stop, len(training.rounds)) == ("rounds", 2)


def test_all_zero_weights_are_reported_with_a_remedy(pairs, caplog):
    training = trained(pairs, phi="uniform:1e-9")
    assert training.stop == "zero" and set(training.weights) == {1}
    assert "all weights zero" in caplog.text and "Try a denser φ" in caplog.text


def test_a_phi_with_one_outcome_needs_no_training(pairs):
    training = trained(pairs, phi="uniform:1")
    assert (training.stop, training.weights.tolist()) == ("single", [1])
