"""A story under way, against the worlds of the whole fit in which it would have gone that way."""

import numpy as np
import pytest
from brute_force import graph_of

from stratviz.learning.stories.delays import FittedDelays
from stratviz.learning.stories.fit import Fit
from stratviz.subgraphs.batch import Sampler
from stratviz.subgraphs.cover import best_protectors
from stratviz.subgraphs.excerpt import draw_around, draw_plenty_around
from stratviz.subgraphs.outcomes import tally
from stratviz.subgraphs.terms import Terms

WORLDS = 20_000


def fit_of(step=0.0):
    graph = graph_of(4, [(0, 2), (1, 0), (1, 2), (2, 3)])
    return Fit(graph, np.full(4, 0.7), FittedDelays(np.full(4, 3.0), np.full(4, 0.6), step), np.ones(4), 0, 0, 0)


def delays_of(sampler, edge):
    subgraphs = sampler.draw(0, WORLDS)
    return subgraphs.delays[subgraphs.edges == edge]


@pytest.mark.parametrize("step", [0.0, 1.0])
def test_a_silent_tie_goes_on_as_in_the_worlds_where_it_was_silent_so_long(step):
    fit = fit_of(step)
    rest = fit.under_way(np.int32([1, 0]), np.array([0.4, 4.0]))
    for edge, wait in ((0, 4.0), (2, 0.4), (3, 0.0)):
        whole, left = delays_of(fit.sampler(), edge), delays_of(rest, edge)
        late = whole[whole > wait] - wait
        assert len(left) / WORLDS == pytest.approx(len(late) / (WORLDS - len(whole) + len(late)), abs=0.015)
        assert np.quantile(left, [0.5, 0.8]) == pytest.approx(np.quantile(late, [0.5, 0.8]), rel=0.07)


def test_a_story_that_ended_long_ago_reaches_nobody():
    sharers = np.int32([0, 1])
    subgraphs, people = draw_plenty_around(fit_of().under_way(sharers, np.array([1e12, np.inf])), sharers, 0)
    assert people.tolist() == [0, 1] and not len(subgraphs.edges)


def test_subgraphs_on_the_touched_people_alone_answer_as_the_whole_ones_do():
    rng = np.random.default_rng(0)
    graph = graph_of(400, rng.integers(400, size=(800, 2)).tolist())
    sampler = Sampler(graph, rng.random(graph.n_edges) * 0.6, lambda edges, quantiles: 1 + quantiles)
    seeds = np.int32([300, 7, 90, 45])
    whole = sampler.draw(5, 60)
    local, people = draw_around(sampler, seeds, 5, 60)
    attackers = np.searchsorted(people, seeds).astype(np.int32)
    answer = best_protectors(local, np.ones(60), [attackers], [2], Terms(), "")[0]
    found, expected = tally(local, attackers, answer, Terms()), tally(whole, seeds, people[answer], Terms())
    best = tally(whole, seeds, best_protectors(whole, np.ones(60), [seeds], [2], Terms(), "")[0], Terms())
    assert len(people) < 300 and np.array_equal(found.reached, expected.reached[people])
    assert found.saved.sum() == expected.saved.sum() == best.saved.sum() > 0
    many = np.flatnonzero(expected.reached == 0).astype(np.int32)  # whom the rumour never reaches
    nearby = np.flatnonzero(np.isin(people, many)).astype(np.int32)
    assert tally(local, attackers, nearby, Terms()).saved.sum() == tally(whole, seeds, many, Terms()).saved.sum() > 0
