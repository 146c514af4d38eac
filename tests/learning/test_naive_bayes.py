"""Naive Bayes against a direct calculation, and at the edges of the interface."""

import math
from fractions import Fraction

import numpy as np
import pytest

from stratviz import baseline
from stratviz.errors import StratVizError
from stratviz.graphs.graph import Graph
from stratviz.resources import memory


def edgeless(n):
    return Graph.build([str(node) for node in range(n)], [], [])


def random_pairs(n, count, rng):
    pairs = []
    for _ in range(count):
        order, size = rng.permutation(n).tolist(), rng.integers(1, 4)
        pairs.append((order[:size], order[size : size + rng.integers(0, 4)]))
    return pairs


def exact_odds(n, pairs, node, attack):
    """P(protector, attack) / P(not a protector, attack), counted out in fractions."""

    def joint(protects):
        bags = [attackers for attackers, protectors in pairs if (node in protectors) == protects]
        seen = [attacker for bag in bags for attacker in bag]
        likelihood = math.prod(Fraction(seen.count(attacker) + 1, len(seen) + n) for attacker in attack)
        return Fraction(len(bags) + 1, len(pairs) + 2) * likelihood

    return joint(True) / joint(False)


@pytest.mark.parametrize("seed", range(10))
def test_odds_and_answers_match_brute_force(seed):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(6, 14))
    pairs = random_pairs(n, rng.integers(1, 40), rng)
    method = baseline("Naive Bayes").fit(edgeless(n), pairs)
    for attack, _ in random_pairs(n, 5, rng):
        odds = [exact_odds(n, pairs, node, attack) for node in range(n)]
        assert method.method.log_odds(np.array(attack)) == pytest.approx([math.log(each) for each in odds])
        best = sorted((odds[node] for node in range(n) if node not in attack), reverse=True)
        assert [odds[int(name)] for name in method.predict(attack, 3)] == best[:3]


def test_the_answer_follows_the_attack():
    method = baseline("Naive Bayes").fit(edgeless(6), [([0], [3]), ([1], [4]), ([2], [5])] * 5)
    assert [method.predict([attacker]) for attacker in range(3)] == [["3"], ["4"], ["5"]]
    assert set(method.predict([0, 2])) == {"3", "5"}


@pytest.mark.parametrize("pairs", [[([0], [1])], [([0], [])], [([0, 1], [])]])
def test_two_nodes_and_one_pair(pairs):
    method = baseline("Naive Bayes").fit(edgeless(2), pairs)
    assert method.predict([1], 5) == ["0"]
    assert method.predict([0], 0) == method.predict([0, 1]) == []


def test_a_hundred_thousand_nodes():
    pairs = [([node], [node + 50_000]) for node in range(1000)]
    assert baseline("Naive Bayes").fit(edgeless(100_000), pairs).predict([7]) == ["50007"]


def test_no_pairs_are_refused():
    with pytest.raises(StratVizError, match="at least one"):
        baseline("Naive Bayes").fit(edgeless(3))


def test_counts_that_cannot_fit_are_refused(monkeypatch):
    monkeypatch.setattr(memory, "room", lambda: 1e6)
    with pytest.raises(StratVizError, match="memory"):
        baseline("Naive Bayes").fit(edgeless(2000), [(range(1000), range(1000, 2000))])
