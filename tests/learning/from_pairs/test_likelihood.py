"""The mean field against exact counts on a tree, and its derivatives against differences."""

import numpy as np
import pytest
from brute_force import graph_of, nodes, random_graph

from stratviz.graphs.pairs import Pairs
from stratviz.learning.from_pairs import likelihood
from stratviz.learning.from_pairs.lateness import CHOICES, Lateness, chances_in_time
from stratviz.learning.from_pairs.likelihood import Field


def test_first_hops_are_exact_and_shown_protectors_pass_nothing_on():
    graph = graph_of(6, [(0, 1), (0, 2), (1, 3), (2, 4), (5, 1)])
    field = Field(Pairs(graph, [nodes(0, 5)], [nodes(2)]), np.array([0.5, 0.3, 0.01, 0.9, 0.2]), None)
    assert field.reach[0][1:5, 0] == pytest.approx([1 - 0.5 * 0.8, 0.3, 0, 0])
    assert field.reach[-1][3:5, 0] == pytest.approx([0.6 * 0.01, 0], abs=1e-4)
    assert field.audience[2, 0] == pytest.approx(1.9)


def test_with_even_steps_a_head_start_of_one_loses_the_first_hop():
    assert [each.tolist() for each in chances_in_time(Lateness(1, False))] == [[0, 1, 1], [0, 0, 1]]
    assert chances_in_time(Lateness(1, True))[0][0] == pytest.approx(0.5, abs=0.03)


@pytest.mark.parametrize("seed", range(len(CHOICES)))
def test_the_derivatives_are_those_of_the_likelihood(seed, monkeypatch):
    monkeypatch.setattr(likelihood, "BAR_STEPS", 60)
    rng = np.random.default_rng(seed)
    graph, roles = random_graph(rng, 25, 110), [rng.permutation(25).astype(np.int32) for _ in range(6)]
    pairs, chances = (
        Pairs(graph, [each[:3] for each in roles], [each[3:6] for each in roles]),
        rng.uniform(0.05, 0.3, graph.n_edges),
    )

    def score(chances, mistakes=0.2):
        return Field(pairs, chances, None if seed % 2 else np.arange(25) % 5 > 0).score(CHOICES[seed], mistakes)

    found = score(chances)
    for direction in 1e-3 * np.sign(found.by_chance) * (rng.random((3, graph.n_edges)) < 0.5):
        change = score(chances + direction).log_likelihood - score(chances - direction).log_likelihood
        assert change / 2 == pytest.approx(found.by_chance @ direction, rel=0.02)
    change = score(chances, 0.201).log_likelihood - score(chances, 0.199).log_likelihood
    assert change / 0.002 == pytest.approx(found.by_mistakes, rel=0.01)
