"""HD, Pro and Rand choose what their names say."""

from collections import Counter

import pytest
from brute_force import graph_of

from stratviz import baseline

GRAPH = graph_of(8, [(0, 0), (0, 1), (0, 2), (0, 3), (4, 0), (4, 1), (4, 2), (5, 1), (5, 2), (6, 7)])


def answers(name, attackers, budget):
    return [baseline(name, seed).fit(GRAPH).predict(attackers, budget) for seed in range(200)]


def test_hd_takes_the_most_followed_who_do_not_attack():
    assert baseline("HD").fit(GRAPH).predict([4], 3) == ["0", "5", "6"]


def test_pro_takes_followers_first_and_fills_up_at_random():
    assert {node for answer in answers("Pro", [0], 2) for node in answer} == set("123")
    filled = answers("Pro", [0], 4)
    assert all(set(answer[:3]) == set("123") for answer in filled)
    assert {answer[3] for answer in filled} == set("4567")


def test_rand_takes_everyone_else_equally_often():
    counts = Counter(node for answer in answers("Rand", [0, 1], 3) for node in answer)
    assert counts == pytest.approx(dict.fromkeys("234567", 100), abs=25)


@pytest.mark.parametrize("name", ["HD", "Pro", "Rand"])
def test_budgets_from_nobody_to_more_than_there_are(name):
    method = baseline(name).fit(GRAPH)
    assert method.predict([0, 4], 0) == []
    assert sorted(method.predict([0, 4], 20)) == list("123567")
