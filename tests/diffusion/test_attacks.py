"""Attack sizes, the oracle and imperfect pairs."""

import itertools
import math

import numpy as np
import pytest
from brute_force import graph_of, nodes, random_case

from stratviz.diffusion.attacks import AttackOptions, draw_attack, spoil
from stratviz.diffusion.oracle import ask_oracle
from stratviz.graphs.pairs import Pairs

GRAPH = graph_of(50, [])
SIZES = np.arange(1, 11)


@pytest.mark.parametrize(
    ("law", "at_most"),
    [
        ("rising", (SIZES / 10) ** 2.5),
        ("heavy-tailed", np.cumsum(SIZES**-2.5) / np.sum(SIZES**-2.5)),
        ("fixed", SIZES == 10),
    ],
)
def test_attack_sizes_follow_their_law(law, at_most):
    options = AttackOptions(sizes=law, max_attackers=10)
    attacks = [draw_attack(GRAPH, options, "test", number) for number in range(2000)]
    sizes = np.array([len(set(attack)) for attack in attacks])
    assert [np.mean(sizes <= size) for size in SIZES] == pytest.approx(at_most.astype(float), abs=0.035)
    assert set(np.concatenate(attacks)) == set(range(50))


def test_an_attack_takes_at_most_half_the_nodes_and_has_its_own_stream():
    options = AttackOptions(sizes="fixed", max_attackers=40)
    attack = draw_attack(GRAPH, options, "test", 0).tolist()
    assert len(attack) == 25
    assert attack == draw_attack(GRAPH, options, "test", 0).tolist()
    assert attack != draw_attack(GRAPH, options, "training", 0).tolist()


@pytest.mark.parametrize("seed", range(16))
def test_the_oracle_keeps_the_greedy_guarantee(seed):
    case = random_case(seed, largest=10)
    attack = case.attack()
    (answer,) = ask_oracle(case.subgraphs, [attack], [2], case.terms.but(willing=None)).protectors
    best = max(case.features(attack, each).sum() for each in itertools.combinations(case.others(attack, 99), 2))
    assert (1 - 1 / math.e) * best <= case.features(attack, answer).sum() <= best


def test_spoiling_replaces_a_share_with_bystanders():
    pairs = Pairs(GRAPH, [nodes(0, 1)] * 400, [nodes(2, 3, 4, 5, 6)] * 400)
    spoiled = spoil(pairs, 0.3, 0)
    assert pairs.agreement(spoiled.protectors) == pytest.approx(0.7, abs=0.04)
    assert all(len(set(answer) - {0, 1}) == 5 for answer in spoiled.protectors)
    assert pairs.protectors[0].tolist() == [2, 3, 4, 5, 6]


def test_spoiling_stops_when_no_bystander_is_left():
    (answer,) = spoil(Pairs(graph_of(4, []), [nodes(0)], [nodes(1, 2)]), 1.0, 0).protectors
    assert answer.tolist() == [3, 2]
