"""Features, gains and greedy choices against the definitions."""

import numpy as np
import pytest
from brute_force import graph_of, greedy, nodes, random_case, random_graph

from stratviz.subgraphs.batch import Sampler
from stratviz.subgraphs.cover import Cover, best_protectors, best_protectors_under
from stratviz.subgraphs.outcomes import tally
from stratviz.subgraphs.terms import Terms


@pytest.mark.parametrize("seed", range(48))
def test_features_count_the_saved_nodes(seed):
    case = random_case(seed)
    attacks = [case.attack() for _ in range(5)]
    cover = Cover.of_savers(case.subgraphs, attacks, case.terms)
    for _ in range(4):
        answers = [case.others(attack) for attack in attacks]
        assert np.array_equal(cover.counts(answers), list(map(case.features, attacks, answers)))


@pytest.mark.parametrize("seed", range(48))
def test_greedy_takes_the_best_node_at_every_step(seed):
    case = random_case(seed)
    attacks, budgets = [case.attack() for _ in range(3)], [0, 3, 5]
    weights = case.rng.integers(0, 4, len(case.subgraphs)) / 4
    answers = best_protectors(case.subgraphs, weights, attacks, budgets, case.terms, "")
    for attack, budget, answer in zip(attacks, budgets, answers, strict=True):
        expected = greedy(
            case.graph,
            lambda chosen, attack=attack: weights @ case.features(attack, chosen),
            attack,
            budget,
            case.terms.willing,
        )
        assert answer.tolist() == expected


def test_greedy_is_the_same_among_thousands_of_nodes_that_nothing_touches():
    rng = np.random.default_rng(0)
    edges = rng.integers(12, size=(30, 2))
    attacks, budgets = [rng.choice(12, 2, replace=False).astype(np.int32) for _ in range(30)], [7] * 30
    weights = rng.integers(0, 3, 5).astype(float)

    def answers(n):
        subgraphs = Sampler(graph := graph_of(n, edges), np.full(graph.n_edges, 0.4)).draw(0, 5)
        cover = Cover.of_savers(subgraphs, attacks, Terms(willing=np.arange(n) != 3))
        return [answer.tolist() for answer in cover.greedy(weights, budgets)]

    assert answers(5000) == answers(12)


def test_several_weightings_are_answered_as_each_is_alone(dense):
    subgraphs, attacks = dense
    weightings, asked = np.eye(len(subgraphs))[:2], (attacks[:3], [2] * 3, Terms(), "")
    together = best_protectors_under(subgraphs, list(weightings), *asked)
    assert np.array_equal(together, [best_protectors(subgraphs, weights, *asked) for weights in weightings])
    assert not np.array_equal(*together)


@pytest.mark.parametrize("seed", range(24))
def test_gains_are_differences_of_the_score(seed):
    case = random_case(seed)
    attacks, weights = [case.attack(), case.attack()], case.rng.random(len(case.subgraphs))
    cover, order = Cover.of_savers(case.subgraphs, attacks, case.terms), case.others(attacks[1], 5)

    def score(protectors):
        return weights @ case.features(attacks[1], protectors)

    assert cover.single_gains(1, weights)[order] == pytest.approx([score([v]) for v in order])
    assert cover.sole_gains(1, weights, order) == pytest.approx(
        [score(order) - score(order[order != v]) for v in order]
    )
    steps = np.diff([score(order[:i]) for i in range(len(order) + 1)])
    assert cover.chain_gains(1, weights, order) == pytest.approx(steps, abs=1e-6)


@pytest.mark.parametrize(("dead_heat_saves", "saved"), [(False, 0), (True, 2)])
def test_a_dead_heat_follows_the_tie_rule(dead_heat_saves, saved):
    subgraphs = Sampler(graph_of(4, [(0, 2), (1, 2), (2, 3)]), np.ones(3)).draw(0, 1)
    assert Cover.of_savers(subgraphs, [nodes(0)], Terms(dead_heat_saves)).counts([nodes(1)]).item() == saved


def test_a_budget_beyond_the_graph_names_everyone_else():
    subgraphs = Sampler(graph_of(4, []), np.ones(0)).draw(0, 3)
    assert best_protectors(subgraphs, np.ones(3), [nodes(2)], [9], Terms(), "")[0].tolist() == [0, 1, 3]


@pytest.fixture(scope="module")
def dense():
    rng = np.random.default_rng(0)
    graph = random_graph(rng, 300, 3000)
    subgraphs = Sampler(graph, np.full(graph.n_edges, 0.25), lambda edges, luck: 1 + luck).draw(0, 60)
    return subgraphs, [rng.choice(300, 4, replace=False).astype(np.int32) for _ in range(12)]


def test_past_the_work_budget_a_sample_stands_for_all_nodes(dense):
    subgraphs, attacks = dense
    ones, budgets = np.ones(len(subgraphs)), [4] * len(attacks)
    full, sampled = Cover.of_savers(subgraphs, attacks, Terms()), Cover.of_savers(subgraphs, attacks, Terms(), 100_000)
    assert (np.diff(sampled.bounds) < np.diff(full.bounds) / 2).all()
    assert len(sampled.forest.members) <= 100_000 * len(attacks)
    best = full.greedy(ones, budgets)
    exact = [tally(subgraphs, *pair, Terms()).saved.sum() for pair in zip(attacks, best, strict=True)]
    assert full.counts(best).sum(axis=1).tolist() == exact
    assert sampled.counts(best).sum() == pytest.approx(sum(exact), rel=0.05)
    assert full.counts(sampled.greedy(ones, budgets)).sum() > 0.95 * sum(exact)


def test_all_gains_count_a_sampled_set_as_the_features_do(dense):
    subgraphs, attacks = dense
    cover, ones = Cover.of_savers(subgraphs, attacks[:1], Terms(), 100_000), np.ones(len(subgraphs))
    best = cover.greedy(ones, [1])[0]
    gains = cover.single_gains(0, ones).max(), *cover.sole_gains(0, ones, best), *cover.chain_gains(0, ones, best)
    assert gains == (cover.counts([best]).sum(),) * 3


@pytest.mark.parametrize("count", [1, 60])
@pytest.mark.parametrize("budget", [1, 30, 3_000])
def test_no_sample_outgrows_its_budget_by_more_than_a_quarter(dense, count, budget):
    subgraphs, attacks = dense
    assert all(Cover.of_savers(subgraphs.first(count), [a], Terms(), budget).words <= 1.25 * budget for a in attacks)


@pytest.mark.parametrize("budget", [2_000, 100_000, 4_000_000])
def test_an_answer_does_not_depend_on_the_attacks_asked_with_it(dense, budget):
    subgraphs, attacks = dense

    def answers(some):
        found = best_protectors(subgraphs, np.ones(len(subgraphs)), some, [3] * len(some), Terms(), "", budget)
        return [answer.tolist() for answer in found]

    assert answers(attacks) == [answers([attack[::-1].copy()])[0] for attack in attacks]
