"""Held-out pairs decide only on clear evidence, and `auto` is the no-data answer until they do."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from brute_force import graph_of, nodes

import stratviz
from stratviz.graphs.pairs import Pairs
from stratviz.learning.evidence import Evidence
from stratviz.learning.from_pairs import learner
from stratviz.learning.held_out import Fold, clearly_better, folds
from stratviz.learning.no_data import NoData
from stratviz.learning.options import LearnerOptions
from stratviz.learning.phi import Distribution
from stratviz.learning.phis import auto
from stratviz.learning.phis.learned import Learned
from stratviz.learning.stories.fit import fit_stories
from stratviz.learning.stratlearner import learn
from stratviz.subgraphs.batch import Sampler
from stratviz.subgraphs.terms import Terms

KARATE = stratviz.load_graph("karate")


def pairs_of(count, graph=KARATE):
    return Pairs(graph, [nodes(a % 30) for a in range(count)], [nodes(a % 30 + 1) for a in range(count)])


@pytest.fixture
def one_step(monkeypatch):
    monkeypatch.setattr(learner, "STEPS", 1)


def test_between_equals_a_lead_is_seldom_clear():
    differences = np.array([1, 1, 1, 1, 1, 1, 2, 2, 3, 0])
    clear = [clearly_better(5 + differences * signs, np.full(10, 5)) for signs in itertools.product((-1, 1), repeat=10)]
    assert 0.03 < np.mean(clear) < 0.07
    assert [clearly_better(np.ones(wins, int), np.zeros(wins, int)) for wins in (0, 2, 3)] == [False, False, True]


@pytest.mark.parametrize(("count", "sizes"), [(3, [0]), (4, [1] * 4), (12, [3] * 4), (500, [96] * 5 + [20])])
def test_each_pair_is_held_out_once_and_never_learned_from_meanwhile(count, sizes):
    pairs = Pairs(KARATE, [nodes(a) for a in range(count)], [nodes()] * count)
    held = []
    for fold, size in zip(folds(pairs, 0, Terms()), sizes, strict=True):
        held += fold.held.attackers
        assert len(fold.held) == size
        assert sorted(a[0] for a in [*fold.kept.attackers, *fold.held.attackers]) == list(range(count))
    assert len({a[0] for a in held}) == len(held)


def test_hits_count_the_shown_protectors_that_a_phi_names():
    graph = graph_of(6, [(0, 1), (1, 2), (0, 3), (4, 5)])
    held = Pairs(graph, [nodes(0), nodes(0), nodes(4)], [nodes(3, 1), nodes(3), nodes(5)])
    phi = Distribution("sure", Sampler(graph, np.ones(4)))
    assert Fold(held, held, 0, Terms()).hits(phi).tolist() == [2, 0, 1]


def scripted(monkeypatch, wins, losses):
    """In each fold every other φ does better than degree on so many pairs, and worse on so many."""
    tried = set()

    def hits(fold, phi):
        tried.add(fold.held.digest)
        rest = len(fold.held) - wins - losses
        return np.repeat([0, 1, 0] if phi.name == "degree" else [1, 0, 0], [wins, losses, rest])

    monkeypatch.setattr(Fold, "hits", hits)
    return tried


def test_a_lead_that_may_be_luck_leaves_auto_with_the_no_data_answer(monkeypatch, one_step):
    tried = scripted(monkeypatch, wins=4, losses=3)
    found = learn(Evidence.of(KARATE, pairs_of(50)), LearnerOptions(phi="auto"))
    asked = [nodes(a) for a in range(34)], [3] * 34
    assert np.array_equal(found.choose(*asked), NoData().learn(Evidence.of(KARATE)).choose(*asked))
    phi = found.phi
    assert (phi.trials["degree"], phi.trials["learned"], len(tried)) == (0.3, 0.4, 5)
    assert "picked degree" in phi.reason and "may be luck" in phi.reason


@pytest.mark.parametrize(
    ("wins", "count", "people", "folds_tried", "stays"),
    [(3, 50, 34, 1, False), (1, 50, 34, 3, False), (0, 960, 34, 4, True), (2, 50, 2001, 1, True)],
)
def test_more_folds_are_tried_until_the_lead_is_clear_or_they_cost_too_much(
    monkeypatch, one_step, wins, count, people, folds_tried, stays
):
    tried = scripted(monkeypatch, wins, losses=0)
    graph = graph_of(people, list(itertools.pairwise(range(people))))
    phi = auto.Auto().distribution(Evidence.of(graph, pairs_of(count, graph)), LearnerOptions())
    assert (len(tried), phi.name == "degree", "luck" in phi.reason) == (folds_tried, stays, stays and wins > 0)


@pytest.mark.parametrize(("shares", "pick"), [(99, "degree"), (100, "cascades")])
def test_a_log_that_is_not_thin_is_evidence_by_itself(monkeypatch, one_step, shares, pick):
    monkeypatch.setattr(auto, "ENOUGH_PROTECTORS", 1)
    monkeypatch.setattr(Fold, "hits", lambda fold, phi: np.array([int(phi.name == "cascades")]))
    fit = replace(fit_stories(stratviz.load_cascades([(1, "0", 0), (1, "1", 1)], KARATE)), explained=shares)
    assert auto.Auto().distribution(Evidence.of(KARATE, pairs_of(4), fit), LearnerOptions()).name == pick


@pytest.mark.parametrize("wins", [2, 3])
def test_learned_phi_gives_way_to_its_start_only_if_that_is_clearly_better(monkeypatch, one_step, wins):
    script = iter([np.zeros(wins, int), np.ones(wins, int)])  # of the climb, and then of its start
    monkeypatch.setattr(Fold, "hits", lambda *_: next(script))
    phi = Learned().distribution(Evidence.of(KARATE, pairs_of(25)), LearnerOptions())
    assert np.array_equal(phi.sampler.chances, phi.history[0][1]) == (wins == 3)
