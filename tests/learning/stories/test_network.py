"""A network inferred from a log alone, against the hidden model that made the log, and Bayes' rule written out."""

from dataclasses import replace

import numpy as np
import pytest
from brute_force import graph_of

from stratviz.diffusion.stories import StoryOptions, simulate_stories
from stratviz.graphs.cascades import Cascades, Log
from stratviz.graphs.graph import Graph
from stratviz.kernels.blame import Contacts
from stratviz.kernels.ties import EdgePrior, weigh_pairs
from stratviz.learning.stories import candidates
from stratviz.learning.stories.fit import fit_stories
from stratviz.learning.stories.network import infer_network
from stratviz.learning.stories.tries import count_contacts
from stratviz.subgraphs.batch import Sampler

_RNG = np.random.default_rng(0)
GRAPH = graph_of(60, [(u, v) for u, v in _RNG.integers(60, size=(100, 2)) if u != v])
MODEL = Sampler(GRAPH, np.full(GRAPH.n_edges, 0.45), lambda edges, quantiles: (1 + edges % 4) * (0.5 + quantiles))
STARTERS = [_RNG.choice(60, 2, replace=False).astype(np.int32) for _ in range(500)]
LOG = simulate_stories(MODEL, STARTERS, StoryOptions()).log


def alone(log):
    return Cascades.of(Graph.build(log.user_names, [], []), log)


def of_rows(rows):
    stories, users, times, *origins = np.array(rows).T
    names = [str(number) for number in range(100)]
    return alone(Log(names, names, *np.int32([stories, users]), 1.0 * times, *np.int32(origins)))


def chances_of(fit):
    return dict(zip(fit.graph.edges(), fit.chances, strict=True))


@pytest.mark.parametrize(("tick", "errors"), [(1e-9, 2), (2, 6)])
def test_the_hidden_edges_and_chances_are_found_even_on_a_coarse_clock(tick, errors):
    fit = infer_network(alone(replace(LOG, times=(LOG.times + LOG.stories * 0.37) // tick * tick)))
    likely = {edge: chance for edge, chance in chances_of(fit).items() if chance > 0.15}
    assert len(set(likely) ^ set(GRAPH.edges())) <= errors and fit.graph.names == GRAPH.names
    assert np.mean(list(likely.values())) == pytest.approx(0.45, abs=0.05)
    assert 0.9 < fit.explained / fit.later_shares <= 1


def test_people_dealt_to_stories_at_random_have_next_to_no_edges():
    for seed in range(3):
        noise = replace(LOG, users=np.random.default_rng(seed).permutation(LOG.users))
        assert infer_network(alone(noise)).graph.n_edges < 5


def test_a_chain_is_told_from_one_source_by_who_goes_without_whom():
    rows = [(s, person, 50 * s + 2 * person + s % 7 * person / 9) for s in range(60) for person in range(1 + s % 3)]
    chances = chances_of(infer_network(of_rows(rows)))
    assert chances["0", "1"] == pytest.approx(2 / 3, abs=0.05) and chances["1", "2"] == pytest.approx(1 / 2, abs=0.1)
    assert chances.get(("0", "2"), 0) < 0.1


def test_a_named_origin_is_an_edge_though_seen_once_and_outweighs_a_nearer_forerunner():
    rows = [row for s in range(40) for row in [(s, 0, 9 * s, -1), (s, 1, 9 * s + 1, 0), (s, 2, 9 * s + 2, 0)]]
    chances = chances_of(infer_network(of_rows([*rows, (0, 7, 3, 2)])))
    assert set(chances) == {("0", "1"), ("0", "2"), ("2", "7")}
    assert chances["0", "2"] > 0.9 and 0.005 < chances["2", "7"] < 0.1


@pytest.mark.parametrize("rows", [[(0, 0, 5)], [(0, 0, 1), (0, 1, 1)], [(0, 1, 0), (0, 0, 1e15), (1, 0, -3)]])
def test_next_to_no_log_gives_a_fit_that_can_be_used(rows):
    fit = infer_network(of_rows(rows))
    assert fit.graph.n_edges <= 1 and len(fit.under_way(np.int32([0]), np.ones(1)).draw(0, 3)) == 3


def test_the_work_is_bounded_and_the_best_candidates_are_kept(monkeypatch):
    monkeypatch.setattr(candidates, "SMALL_LOG", 0)
    monkeypatch.setattr(candidates, "CONTACTS_PER_SHARE", 2)
    stories = alone(LOG)
    graph = candidates.candidates(stories)
    contacts = count_contacts(stories.on(graph), np.zeros(stories.n_shares, np.bool_)).sum()
    assert 1.9 * stories.n_shares < contacts <= 2 * stories.n_shares
    assert len(set(graph.edges()) & set(GRAPH.edges())) > 0.85 * GRAPH.n_edges


def test_a_pair_is_weighed_by_bayes_rule_and_each_contact_by_the_others():
    levels, odds = np.array([0.1, 0.6]), np.array([0.02, 0.001])
    gains = np.random.default_rng(1).uniform(-1, 2, 20).astype(np.float32)

    def mean_chance(gains):
        weights = 3 * odds * (1 - levels) ** 12 * (1 + np.outer(gains, levels)).prod(axis=0)
        return weights @ levels / (1 + weights.sum())

    contacts = Contacts(np.array([0, 20]), *np.zeros((2, 20), np.int32))
    chance, without = np.empty(1), np.empty(20, np.float32)
    prior = EdgePrior(levels, odds, np.array([3.0]))
    weigh_pairs(contacts, gains, np.array([12.0]), prior, chance, without, np.empty(1), np.zeros(2))
    assert chance[0] == pytest.approx(mean_chance(gains))
    assert without == pytest.approx([mean_chance(np.delete(gains, c)) for c in range(20)], rel=1e-5)


def test_people_with_no_edges_leave_a_given_graphs_fit_as_it_was():
    rng, names = np.random.default_rng(2), [*GRAPH.names, *(f"other {number}" for number in range(200))]
    columns = rng.integers(500, size=3000), rng.integers(60, 260, 3000), rng.exponential(5, 3000)
    stories, users, times = map(np.append, (LOG.stories, LOG.users, LOG.times), columns)
    log = Log(LOG.story_names, names, np.int32(stories), np.int32(users), times)
    with_others = fit_stories(Cascades.of(Graph.build(names, GRAPH.sources, GRAPH.targets), log))
    without = fit_stories(Cascades.of(GRAPH, LOG))
    assert with_others.chances == pytest.approx(without.chances, abs=0.005)
    assert with_others.explained == pytest.approx(without.explained, rel=0.001)
    assert with_others.graph.n_nodes == 260 and with_others.later_shares > without.later_shares + 2900
