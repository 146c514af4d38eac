"""Losses and the search for rivals against their definitions, over every subset of small graphs."""

import itertools

import numpy as np
import pytest
from brute_force import ball, graph_of, greedy, nodes, random_case, random_graph

from stratviz.graphs.pairs import Pairs
from stratviz.learning.cutting_plane import prepare
from stratviz.learning.inference import lower_bound, upper_bound
from stratviz.learning.loss import hamming_loss, hop_similarity, whole
from stratviz.learning.options import LearnerOptions
from stratviz.subgraphs.terms import Terms


class Problem:
    """The second of two pairs, with its score and similarity by brute force."""

    def __init__(self, seed, **values):
        self.case = case = random_case(seed, largest=9, late=False)
        ties = "correction" if case.terms.dead_heat_saves else "rumour"
        self.options = LearnerOptions(hops=seed % 3, alpha=(0.25, 2, 1000)[seed // 3 % 3], ties=ties, **values)
        attacks = [case.attack(), case.attack()]
        pairs = Pairs(case.graph, attacks, [case.others(attack, 1 + seed % 2 + seed % 5 // 4) for attack in attacks])
        (self.examples,) = prepare(case.subgraphs, pairs, self.options, case.terms)
        self.attack, self.shown = attacks[1], pairs.protectors[1]
        self.weights = case.rng.integers(0, 4, len(case.subgraphs)) / 4
        free = case.others(self.attack, 99).tolist()
        self.subsets = [list(each) for size in range(len(free) + 1) for each in itertools.combinations(free, size)]

    def score(self, rival):
        return self.weights @ self.case.features(self.attack, rival)

    def similarity(self, rival):
        graph, hops = self.case.graph, self.options.hops
        return len(ball(graph, self.shown, hops) & ball(graph, rival, hops))

    def objective(self, rival):
        """The paper's H."""
        return self.options.alpha * self.similarity(rival) - self.score(rival)


@pytest.mark.parametrize("seed", range(18))
def test_hop_loss_counts_the_neighbours_that_a_rival_misses(seed):
    problem = Problem(seed)
    for rival in problem.subsets:
        loss = problem.examples.loss([nodes(), nodes(*rival)])[1]
        assert loss == problem.similarity(problem.shown) - problem.similarity(rival)


def test_hamming_loss_only_asks_whether_the_sets_are_equal():
    assert hamming_loss([nodes(1, 2)] * 3, [nodes(2, 1), nodes(1, 3), nodes(4, 5)]).tolist() == [0, 1, 1]


def test_past_the_work_budget_a_sample_of_neighbours_stands_for_all():
    graph = random_graph(np.random.default_rng(0), 600, 9000)
    shown, rival = nodes(1, 2, 3), nodes(4)
    similarity = hop_similarity(whole(graph), Pairs(graph, [nodes(0)], [shown]), 2, 30_000)
    assert similarity.scale[0] > 2
    assert similarity.counts([shown]).item() == pytest.approx(len(ball(graph, shown, 2)))
    assert similarity.counts([rival]).item() == pytest.approx(
        len(ball(graph, shown, 2) & ball(graph, rival, 2)), rel=0.3
    )


@pytest.mark.parametrize("seed", range(24))
def test_modular_bounds_are_bounds_and_tight(seed):
    problem = Problem(seed)
    at = problem.shown if seed % 2 else problem.case.others(problem.attack)
    below = lower_bound(problem.examples.savers, 1, problem.weights, at)
    above = upper_bound(problem.examples.similarity, 1, at)
    assert below[at].sum() == pytest.approx(problem.score(at))
    for rival in problem.subsets:
        assert below[rival].sum() <= problem.score(rival) + 1e-9
        assert problem.similarity(at) + above[rival].sum() - above[at].sum() >= problem.similarity(rival)
    for v in set(problem.subsets[-1]) - set(at):
        assert above[v] == problem.similarity([v])
    for v in at:  # the upper bound is also met wherever one node is left out
        assert problem.similarity(at) - above[v] == problem.similarity(at[at != v])


@pytest.mark.parametrize("seed", range(24))
def test_a_modular_step_minimises_the_bound_and_never_raises_the_objective(seed):
    problem = Problem(seed, inference="modular")
    rival = problem.examples.rivals(problem.weights, problem.options)[1]
    terms = problem.examples.modular_bound(1, problem.weights, problem.options.alpha, problem.shown)
    allowed = [each for each in problem.subsets if len(each) == len(problem.shown)]
    assert set(rival) in map(set, allowed)
    assert terms[rival].sum() == pytest.approx(min(terms[each].sum() for each in allowed))
    assert problem.objective(rival) <= problem.objective(problem.shown) + 1e-9


@pytest.mark.parametrize("inference", ["greedy", "modular"])
def test_a_rival_is_made_of_the_willing(inference):
    """Node 1 would save four, but is unwilling. Of the willing, 2 saves three and the shown 5 only itself."""
    graph = graph_of(6, [(0, 1), (1, 2), (2, 3), (3, 4), (0, 5)])
    options, terms = LearnerOptions(inference=inference, hops=0), Terms(willing=np.arange(6) != 1)
    (examples,) = prepare(whole(graph), Pairs(graph, [nodes(0)], [nodes(5)]), options, terms)
    assert examples.rivals(np.ones(1), options)[0].tolist() == [2]


@pytest.mark.parametrize("seed", range(36))
def test_the_greedy_search_lowers_the_objective_most_at_every_step(seed):
    problem = Problem(seed)
    expected = greedy(problem.case.graph, lambda rival: -problem.objective(rival), problem.attack, len(problem.shown))
    assert problem.examples.rivals(problem.weights, problem.options)[1].tolist() == expected
