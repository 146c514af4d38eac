"""Races in given subgraphs against shortest paths."""

import math

import networkx as nx
import numpy as np
import pytest
from brute_force import DELAYS, case_of, graph_of, nodes, random_case, random_graph

from stratviz.subgraphs.batch import Sampler
from stratviz.subgraphs.outcomes import Contest, arrivals, saved_if_silent, tally
from stratviz.subgraphs.shared_contest import SharedContest, quicker_contest
from stratviz.subgraphs.terms import Terms


@pytest.mark.parametrize("seed", range(48))
def test_tally_counts_who_is_reached_and_saved(seed):
    case = random_case(seed)
    attack = case.attack()
    answer, worlds, everyone = case.others(attack), range(len(case.subgraphs)), range(case.graph.n_nodes)
    found = tally(case.subgraphs, attack, answer, case.terms)
    assert found.reached.tolist() == [sum(v in case.reached(k, attack) for k in worlds) for v in everyone]
    assert found.saved.tolist() == [sum(v in case.saved(k, attack, answer) for k in worlds) for v in everyone]
    assert np.array_equal(found.saved_in, case.features(attack, answer))


@pytest.mark.parametrize("seed", range(24))
def test_arrivals_follow_shortest_paths(seed):
    case = random_case(seed)
    attack = case.attack()
    answer, k = case.others(attack, 2), len(case.subgraphs) - 1
    rumour, correction = arrivals(case.subgraphs, k, attack, answer, case.terms)
    for v in range(case.graph.n_nodes):
        theirs, ours = case.distance(k, attack, v), case.terms.head_start + case.distance(k, answer, v)
        assert rumour.time[v] == theirs
        assert correction.time[v] == (ours if case.wins(ours, theirs) else math.inf)
        for time, parent in (rumour, correction):
            if time[v] < math.inf and parent[v] != v:
                assert time[v] == time[parent[v]] + case.distance(k, [parent[v]], v)


@pytest.mark.parametrize("seed", range(24))
def test_a_silent_protector_who_is_in_time_is_as_good_as_gone(seed):
    case = random_case(seed)
    attack = case.attack()
    answer, expected = case.others(attack, 3), []
    for k in range(len(case.subgraphs)):
        world, edges = nx.empty_graph(case.graph.n_nodes, nx.DiGraph), case.subgraphs.edges_of(k)
        world.add_edges_from(zip(case.graph.sources[edges], case.graph.targets[edges], strict=True))
        world.remove_nodes_from([v for v in answer if case.wins(case.terms.head_start, case.distance(k, attack, v))])
        still = set(attack).union(*(nx.descendants(world, v) for v in attack))
        expected.append(len(case.reached(k, attack) - still))
    assert saved_if_silent(case.subgraphs, attack, answer, case.terms).tolist() == expected
    assert (expected <= case.features(attack, answer)).all()


def check_contest(case, methods):
    attacks = [case.attack() for _ in range(3)]
    answers = [[case.others(attack) for attack in attacks] for _ in range(methods)]
    expected = [[case.features(attack, each[a]).sum() for each in answers] for a, attack in enumerate(attacks)]
    judges = [
        Contest(attacks, answers),
        quicker_contest(attacks * 100, [each * 100 for each in answers], case.subgraphs),
        SharedContest(attacks, answers, case.graph.n_nodes),
    ]
    for judge in judges:
        assert judge.saved(case.subgraphs, case.terms)[:3].tolist() == expected


@pytest.mark.parametrize("seed", range(48))
def test_contest_scores_every_answer(seed):
    check_contest(random_case(seed), 1 + seed % 7)


def test_contest_takes_more_methods_than_a_word_has_bits():
    check_contest(random_case(3), 130)


@pytest.mark.parametrize("seed", range(8))
def test_contest_stays_exact_where_savers_are_too_many_to_list(seed):
    rng = np.random.default_rng(seed)
    graph = random_graph(rng, 120, 700)
    subgraphs = Sampler(graph, np.full(graph.n_edges, 0.5), DELAYS[seed // 2]).draw(seed, 5)
    check_contest(case_of(rng, subgraphs, Terms(bool(seed % 2))), 2)


def test_counts_in_the_thousands_do_not_overflow():
    ring = graph_of(300, [(v, (v + 1) % 300) for v in range(300)])
    subgraphs = Sampler(ring, np.ones(300)).draw(0, 9)
    assert SharedContest([nodes(0)], [[nodes(1)]], 300).saved(subgraphs, Terms()).item() == 9 * 299


@pytest.mark.parametrize(
    ("attacks", "chance", "way"), [(300, 0.1, SharedContest), (1, 0.1, Contest), (300, 1, Contest)]
)
def test_ancestors_are_listed_only_for_many_attacks_on_sparse_subgraphs(attacks, chance, way):
    rng = np.random.default_rng(0)
    graph = random_graph(rng, 1000, 5000)
    sets = list(rng.integers(1000, size=(attacks, 10), dtype=np.int32))
    assert isinstance(quicker_contest(sets, [sets], Sampler(graph, np.full(graph.n_edges, chance)).draw(0, 4)), way)
