from dataclasses import replace

import networkx
import numpy as np
import pytest
from made_up_logs import club_log, tree_log, without_origins
from scipy import optimize, special, stats

from stratviz import StratLearner, draw, replay
from stratviz.learning.advice import regression
from stratviz.learning.advice.situation import Situation
from stratviz.subgraphs.terms import Terms

GRAPH, ROWS = tree_log()


@pytest.fixture(scope="module")
def on_trees():
    return StratLearner(n_subgraphs=200).fit(None, cascades=without_origins(ROWS))


@pytest.fixture(scope="module")
def in_clubs():
    """The graph is beside the point, and lacks most of the people."""
    graph = networkx.DiGraph((f"m{club}-{v}", f"m{(club + 1) % 8}-{v}") for club in range(8) for v in range(3))
    return StratLearner(n_subgraphs=50).fit(graph, cascades=without_origins(club_log()))


def test_a_log_alone_gives_away_its_ties_and_who_passes_most_on(on_trees):
    graph, chances = on_trees.graph, on_trees.strategy.phi.sampler.chances
    strongest = {graph.edges()[edge] for edge in np.argsort(-chances)[:60]}
    assert "inferred" in repr(graph) and len(strongest & set(GRAPH.edges)) >= 54
    assert set(on_trees.predict(["c1"], 2)) == {"c2", "c3"}
    assert on_trees.trust["network"] == "inferred" and "ties are inferred" in draw(graph).note


def test_a_story_under_way_is_foreseen_as_the_closed_form_has_it(on_trees):
    (fresh,) = on_trees.predict(so_far=[("new", "a1", 0), ("new", "a2", 1), ("new", "a3", 1)], budget=4)
    assert fresh["attackers"] == ["a1", "a2", "a3"] and set(fresh["protectors"]) == {"a4", "a5", "a6", "a7"}
    assert fresh["expected_more"] == pytest.approx(4 * 0.7 + 8 * 0.49, rel=0.3)
    assert fresh["range"][0] <= fresh["expected_more"] <= fresh["range"][1]
    assert {each["user"] for each in fresh["at_risk"][:4]} <= {f"a{v}" for v in range(4, 16)}


def test_a_tie_that_has_stayed_silent_is_less_likely_to_speak(on_trees):
    so_far = [("new", "b1", 0), ("new", "b2", 1), ("new", "b4", 2), ("new", "b5", 2.1)]
    (story,) = on_trees.predict(so_far=so_far, now=2.5, budget=4)
    assert set(story["protectors"]) == {"b8", "b9", "b10", "b11"}  # b3 has had its chance
    assert on_trees.predict(so_far=so_far, now=40)[0]["expected_more"] < story["expected_more"] / 5


def test_strangers_are_a_note_and_only_the_willing_are_asked(on_trees, caplog):
    so_far = [("x", "zed", 0), ("y", "zed", 0), ("y", "d1", 1)]
    alone, joined = on_trees.predict(so_far=so_far, budget=1, candidates=["d1", "d5", "e2"])
    assert alone["attackers"] == ["zed"] and len(alone["protectors"]) == 1 and joined["protectors"] == ["d5"]
    assert "never seen 1 of the sharers" in caplog.text


def test_shares_that_no_tie_explains_are_planned_for(in_clubs):
    assert in_clubs.graph.n_nodes == 96
    so_far = [("new", f"m5-{v}", time) for time, v in enumerate((0, 4, 9))]
    (story,) = in_clubs.predict(so_far=so_far, budget=4)
    assert all(name.startswith("m5-") for name in story["protectors"] + in_clubs.predict(["m5-0", "m5-4"], 4))
    assert story["expected_more"] == pytest.approx(np.delete(np.linspace(0.9, 0.2, 12), [0, 4, 9]).sum(), rel=0.4)


def test_a_person_with_no_tie_is_worth_their_own_risk(in_clubs):
    adviser, graph = replace(in_clubs._stages.adviser(), rule=None), in_clubs.graph
    forecast = adviser.forecast(Situation.starting(graph.nodes(["m5-4", "m5-9"])))
    advice, risk = adviser.advise(forecast, 6, Terms()), dict(zip(*forecast.at_risk(96), strict=True))
    untied = [(risk[v], adds) for v, adds in zip(*advice[1:], strict=True) if not graph.out_degree[v]]
    assert all(name.startswith("m5-") for name in graph.named(advice.protectors)) and untied
    assert all(0.2 < adds == pytest.approx(own) for own, adds in untied)


def test_a_graph_that_adds_nothing_is_warned_of_and_a_true_one_is_not(in_clubs):
    assert "adds nothing to counting" in " ".join(in_clubs.trust["warnings"])
    trust = StratLearner(n_subgraphs=20).fit(GRAPH, cascades=without_origins(ROWS)).trust
    assert not any("adds nothing" in warning for warning in trust["warnings"]) and not trust["better_reversed"]


def test_the_verdict_is_better_only_where_there_is_something_to_gain():
    """The surest follower tells nobody, and the hub is less sure. Seven contacts cover everyone, however chosen."""
    graph = networkx.DiGraph([("root", "sure"), ("root", "hub"), *(("hub", f"fan{v}") for v in range(5))])
    rows = [(story, user, 9 * story + hour) for story in range(150) for hour, user in enumerate(["root", "sure"])]
    rows += [(story, "hub", 9 * story + 1.1) for story in range(150) if story % 3]
    rows += [(story, f"fan{v}", 9 * story + 2 + v / 9) for story in range(150) if story % 3 for v in range(5)]
    one, many = (replay(graph, rows, seen=1, budget=budget) for budget in (1, 7))
    assert one["methods"]["StratLearner"]["averted"]["mean"] == 4 and one["methods"]["Busiest"]["averted"]["mean"] == 1
    assert one["outcome"] == "better" and one["verdict"].startswith("The advice is better than counting")
    assert many["outcome"] == "no better"


def test_random_origins_are_not_said_to_explain_the_log():
    rng, rows = np.random.default_rng(0), []
    for story in range(120):
        users = [f"u{v}" for v in rng.permutation(150)[:6]]
        rows += [(story, u, 100 * story + i, users[rng.integers(i)] if i else "") for i, u in enumerate(users)]
    trust = StratLearner(n_subgraphs=20).fit(None, cascades=rows).trust
    assert trust["explained"] < 0.1 and trust["outcome"] == "no better" and trust["warnings"]


def test_where_counting_is_as_good_counting_answers():
    """Five regulars share every story of a newcomer, and the first of them alone shares some more."""
    regulars = ["ann", "bo", "cy", "di", "ed"]
    rng, rows = np.random.default_rng(0), []
    for story in range(120):
        users = [f"new{story}", *rng.permutation(regulars)] if story % 8 else [f"new{story}", "ann"]
        rows += [(story, str(user), 100 * story + place + rng.random()) for place, user in enumerate(users)]
    learner = StratLearner(n_subgraphs=20).fit(networkx.empty_graph(regulars), cascades=rows)
    assert learner.trust["outcome"] == "no better" and "counting rule, the busiest." in learner.trust["warnings"][-1]
    assert learner.predict(["ed"], 4) == ["ann", "bo", "cy", "di"]
    assert learner.predict(["ed"], 1, candidates=["di", "new3"]) == ["di"]


def test_the_choice_regression_finds_the_likeliest_weights():
    rng = np.random.default_rng(0)
    signs = [rng.normal(size=(rng.integers(3, 9), 2)) for _ in range(80)]
    chosen = [rng.random(len(each)) < special.expit(each @ [2, -1]) for each in signs]
    signs, chosen = zip(*((s, c) for s, c in zip(signs, chosen, strict=True) if c.any()), strict=True)

    def loss(w):
        fit = sum(special.log_softmax(s @ w)[c].sum() / c.sum() ** 0.5 for s, c in zip(signs, chosen, strict=True))
        return regression.FIRMNESS * ((w - [0.5, 0]) ** 2).sum() / 2 - fit

    best = optimize.minimize(loss, [0, 0], method="Nelder-Mead").x
    assert regression.fit_choice(signs, chosen, np.array([0.5, 0])) == pytest.approx(best, abs=0.01)


def test_the_count_regression_allows_for_stories_that_the_log_cut_short():
    rng = np.random.default_rng(0)
    signs, seen = rng.normal(3, 1, (4000, 1)), rng.uniform(0.1, 1, 4000)
    counts = stats.nbinom(1, 1 / (1 + seen * np.exp(0.5 + 0.6 * signs[:, 0]))).rvs(random_state=rng)
    assert regression.fit_count(signs, counts, seen) == pytest.approx([0.5, 0.6], abs=0.12)
