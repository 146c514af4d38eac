"""The fit recovers the chances and delays that made a log, however dirty, by a simulator of this file's own."""

import heapq
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from brute_force import graph_of

from stratviz import load_cascades, load_graph
from stratviz.graphs.cascades import Cascades, Log
from stratviz.graphs.graph import Graph
from stratviz.learning.advice.history import History
from stratviz.learning.advice.trust import Trust, foresight
from stratviz.learning.stories import em
from stratviz.learning.stories.fit import fit_stories

DATA = Path(__file__).parents[4] / "shared" / "data"
_RNG = np.random.default_rng(0)
GRAPH = graph_of(200, [(u, v) for u, v in _RNG.integers(200, size=(640, 2)) if u != v])
STRONG = _RNG.random(GRAPH.n_edges) < 0.3
CHANCES, MEDIANS = np.where(STRONG, 0.6, 0.05), _RNG.choice([2.0, 6.0], GRAPH.n_edges)


def shares(count=1200, outside=0, seed=1):
    """Rows of (story, node, time, origin). Three start each story, and `outside` more hear it elsewhere later."""
    rng, rows = np.random.default_rng(seed), []
    for story in range(count):
        queue = [(0.0, v, -1) for v in rng.choice(200, 3, replace=False)]
        queue += [(rng.exponential(10), v, -1) for v in rng.choice(200, outside)]
        heapq.heapify(queue)
        done = set()
        while queue:
            time, v, origin = heapq.heappop(queue)
            if v not in done:
                done.add(v)
                rows.append((story, v, time, origin))
                for e in range(GRAPH.out_start[v], GRAPH.out_start[v + 1]):
                    if rng.random() < CHANCES[e]:
                        heapq.heappush(queue, (time + MEDIANS[e] * rng.lognormal(0, 0.4), GRAPH.targets[e], v))
    return np.array(rows)


CLEAN = shares()


def log_of(rows, origins=False, graph=GRAPH):
    stories, users, sources = (rows[:, column].astype(np.int32) for column in (0, 1, 3))
    names = [str(story) for story in range(stories.max() + 1)]
    return Cascades.of(graph, Log(names, GRAPH.names, stories, users, rows[:, 2].copy(), sources if origins else None))


def check(fit, slack=0.04):
    assert fit.chances[STRONG].mean() == pytest.approx(0.6, abs=slack)
    assert fit.chances[~STRONG].mean() == pytest.approx(0.05, abs=slack / 2)
    assert np.corrcoef(fit.chances, CHANCES)[0, 1] > 0.9


def test_a_clean_log_gives_back_its_chances_and_delays():
    check(fit := fit_stories(log_of(CLEAN)), 0.025)
    assert np.median(np.abs(np.log(fit.delays.median / MEDIANS))[STRONG]) < 0.08
    assert np.median(fit.delays.spread[STRONG]) == pytest.approx(0.4, abs=0.06)
    assert fit.explained / fit.later_shares > 0.99 and fit.unseen < 0.02 and fit.delays.step == 0


def test_the_fit_stops_once_it_has_converged_and_says_if_it_has_not(monkeypatch):
    stories = log_of(CLEAN[CLEAN[:, 0] < 200])
    fit = fit_stories(stories)
    monkeypatch.setattr(em, "TOLERANCE", 0)
    longer = fit_stories(stories)
    assert fit.converged and not longer.converged and fit.rounds < longer.rounds == em.MOST_ROUNDS
    assert np.abs(fit.chances - longer.chances).mean() < 0.005


def test_shares_from_outside_are_not_blamed_on_neighbours():
    rows = shares(300, outside=40)
    check(fit := fit_stories(log_of(rows)), 0.06)
    assert fit.explained == pytest.approx((rows[:, 3] >= 0).sum(), rel=0.07) and fit.unseen < 0.08


def test_unseen_shares_are_noticed_and_allowed_for():
    check(
        fit := fit_stories(log_of(CLEAN[np.random.default_rng(2).random(len(CLEAN)) > 0.3])), 0.1
    )  # not allowed for, 0.18 off
    assert fit.unseen == pytest.approx(0.3, abs=0.07)


def test_times_rounded_so_that_many_tie():
    rows = CLEAN.copy()
    rows[:, 2] = (rows[:, 2] + np.random.default_rng(2).random(1200)[rows[:, 0].astype(int)] * 6) // 6 * 6
    check(fit := fit_stories(log_of(rows)), 0.06)
    assert fit.delays.step == 0


def test_news_that_moves_in_whole_steps_keeps_them():
    rows, depth = CLEAN.copy(), {}
    for row in rows:
        row[2] = depth[row[0], row[1]] = depth.get((row[0], row[3]), -1) + 1
    delays = fit_stories(log_of(rows)).sampler().draw(0, 20).delays
    assert (delays == 1).mean() > 0.97 and not (delays % 1).any()


def test_a_log_that_ends_mid_story_does_not_count_silence_as_failure():
    rows = shares(2500)
    rows[:, 2] += rows[:, 0] / 2500 * 15
    cut = rows[rows[:, 2] < 15]
    assert len(cut) < 0.7 * len(rows)
    check(fit_stories(log_of(cut)))
    assert fit_stories(replace(log_of(cut), end=1e9)).chances[STRONG].mean() < 0.45


def test_stated_origins_decide_between_two_possible_parents():
    graph = Graph.build(GRAPH.names, [0, 1], [2, 2])
    rows = np.array([row for s in range(60) for row in [(s, 0, 9 * s, -1), (s, 1, 9 * s, -1), (s, 2, 9 * s + 1, 1)]])
    blind, told = (fit_stories(log_of(rows, origins, graph)).chances for origins in (False, True))
    assert blind[0] == pytest.approx(blind[1]) and told[1] > 0.9 > 0.5 > told[0]


def test_an_origin_with_no_row_of_its_own_shared_too():
    rows = [(s, "bo", 10 * s, "ann") for s in range(30)] + [(s, "cy", 10 * s + 2, "bo") for s in range(30)]
    stories = load_cascades(rows)
    assert next(iter(stories)) == [("ann", -2), ("bo", 0), ("cy", 2)] and fit_stories(stories).chances.min() > 0.9


def test_the_order_of_the_rows_changes_nothing():
    few = CLEAN[CLEAN[:, 0] < 100]
    shuffled = few[np.random.default_rng(0).permutation(len(few))]
    assert np.array_equal(fit_stories(log_of(few)).chances, fit_stories(log_of(shuffled)).chances)


@pytest.mark.parametrize("edges", [[], [(0, 0)], [(0, 1)], [(0, 1), (1, 0)]])
@pytest.mark.parametrize("rows", [[(0, 0, 5.0)], [(0, 0, 1.0), (0, 1, 1.0)], [(0, 1, 0.0), (0, 0, 1e15), (1, 0, -3.0)]])
def test_next_to_no_evidence_gives_a_sound_fit_and_a_warning(edges, rows):
    stories = load_cascades(rows, graph_of(2, edges))
    fit = fit_stories(stories)
    assert ((fit.chances > 0) & (fit.chances < 1)).all() and np.isfinite(fit.sampler().draw(0, 50).delays).all()
    assert "too thin" in Trust.of(History(stories), fit).warnings[-1]


def trust(stories):
    return Trust.of(History(stories), fit_stories(stories))


def test_trust_tells_a_good_log_from_a_thin_one_and_from_reversed_edges():
    good = trust(log_of(CLEAN))
    assert not good.warnings and good.held_out.auc["fit"] > good.held_out.auc["in_degree"] + 0.2
    assert trust(log_of(CLEAN[CLEAN[:, 0] < 5])).is_thin
    backwards = trust(log_of(CLEAN, graph=Graph.build(GRAPH.names, GRAPH.targets, GRAPH.sources)))
    assert "edges reversed" in backwards.warnings[0] and backwards.reversal.explained > 0.95


def test_the_auc_is_the_share_of_pairs_ranked_rightly():
    stories, scores = log_of(CLEAN[CLEAN[:, 0] < 25]), {True: [], False: []}
    for story in map(dict, stories):
        unmoved = {}
        for (u, v), chance in zip(GRAPH.edges(), CHANCES, strict=True):
            if u in story and story[u] < story.get(v, np.inf):
                unmoved[v] = unmoved.get(v, 1) * (1 - chance)
        for v, chance in unmoved.items():
            scores[v in story].append(round(1 - chance, 9))
    expected = np.mean(np.sign(np.subtract.outer(scores[True], scores[False]))) / 2 + 0.5
    assert foresight(CHANCES, stories).auc["fit"] == pytest.approx(expected)


@pytest.mark.skipif(not (DATA / "twitter_train.txt").exists(), reason="The Twitter log is not beside this checkout.")
def test_the_real_twitter_log():
    graph = load_graph(DATA / "twitter_graph.txt", directed=True)
    train, test = (load_cascades(DATA / f"twitter_{part}.txt", graph) for part in ("train", "test"))
    auc = foresight(fit_stories(train).chances, test).auc
    assert (round(auc["in_degree"], 2), round(auc["one_chance"], 2)) == (0.73, 0.56) and auc["fit"] >= 0.83
    assert not trust(train).warnings
    assert trust(train.on(Graph.build(graph.names, graph.targets, graph.sources))).is_backwards
