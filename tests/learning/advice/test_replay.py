from collections import Counter

import networkx
import numpy as np
import pytest
from made_up_logs import club_log, tree_log, without_origins
from scipy import stats

from stratviz import load_cascades
from stratviz.learning.advice.history import History
from stratviz.learning.advice.replay import replay
from stratviz.learning.advice.verdict import Verdict

GRAPH, ROWS = tree_log(60)


def by_story(rows):
    stories = {}
    for story, user, time, *origin in sorted(rows, key=lambda row: row[2]):
        stories.setdefault(story, []).append((user, time, *origin))
    return stories


def replayed(rows, graph=None, **options):
    found = replay(History(load_cascades(rows, graph)), **options)
    names, log = found.later.graph, found.later.log
    return found, {
        log.story_names[found.later.numbers[each.story]]: ({m: names.named(p) for m, p in each.picks.items()}, each)
        for each in found.stories
    }


@pytest.mark.parametrize("given", ["graph", "origins"])
def test_hits_and_averted_shares_are_those_of_the_real_cascade(given):
    graph = networkx.DiGraph([*GRAPH.edges, ("a1", "a4"), ("b2", "b8"), ("c1", "c6")]) if given == "graph" else None
    found, stories = replayed(without_origins(ROWS) if graph else ROWS, graph, seen=2, budget=3)
    assert set(stories) == {name for name, shares in list(by_story(ROWS).items())[48:] if len(shares) > 2}
    for name, (picks, counted) in stories.items():
        shares = by_story(ROWS)[name]
        users = [user for user, *_ in shares]
        cascade = networkx.DiGraph()
        for place, (user, _, origin) in enumerate(shares[1:], 1):
            cascade.add_edge([u for u in users[:place] if graph.has_edge(u, user)][-1] if graph else origin, user)
        assert counted.true == len(shares) - 2
        assert list(picks)[2:] == ["Busiest", "Busiest of late", "Usual followers", "HD", "Pro", "Rand"]
        for method, chosen in picks.items():
            hits = set(chosen) & set(users)
            assert len(set(chosen) - set(users[:2])) == 3 and counted.hits[method] == len(hits)
            assert counted.averted[method] == len(hits.union(*(networkx.descendants(cascade, hit) for hit in hits)))
    verdict, counts = Verdict.of(found), found.counts("averted")
    paired = stats.ttest_rel(counts["StratLearner"], counts["Busiest"]).confidence_interval()
    assert verdict.lead["Busiest"][1:] == pytest.approx(tuple(paired))
    assert verdict.outcome == "too little data" and verdict.sentence.startswith("There is too little data")


def test_the_counting_rules_are_the_plain_counts():
    rows = without_origins(club_log(50))
    found, stories = replayed(rows, budget=4)
    past = [[user for user, _ in shares] for shares in list(by_story(rows).values())[:40]]
    busiest, of_late = (Counter(user for story in some for user in story[1:]) for some in (past, past[32:]))
    assert Verdict.of(found).measure == "hits"
    for name, (picks, _) in stories.items():
        seen = [user for user, _ in by_story(rows)[name][:3]]
        followers = Counter({user: count / 40 / 2 for user, count in busiest.items()})
        for sharer in seen:
            own = [story for story in past if sharer in story]
            for user in (user for story in own for user in story[story.index(sharer) + 1 :]):
                followers[user] += 1 / (len(own) + 2)
        assert "HD" not in picks
        for rule, scores in (("Busiest", busiest), ("Busiest of late", of_late), ("Usual followers", followers)):
            best = sorted((score for user, score in scores.items() if user not in seen), reverse=True)[:4]
            assert [scores[user] for user in picks[rule]] == pytest.approx(best)


@pytest.mark.parametrize("given", ["graph", "origins", "nothing"])
def test_nothing_from_after_the_cut_reaches_a_learner(given):
    """Another future, with other people, ties and late shares of old stories, changes no answer."""
    rng = np.random.default_rng(1)
    shown = {(name, user) for name, shares in by_story(ROWS).items() for user, *_ in shares[:3]}
    other = [row for row in ROWS if row[2] < 4800 or row[:2] in shown]
    for story in range(60):
        other += [(f"s{story}", f"0new{v}", 7000.0 + v, "a1" if story < 48 else "") for v in rng.permutation(9)[:4]]
        other += [(f"s{story}", "f9", 7100.0, "0new1")] * (story < 48)
    answers = []
    for rows in (ROWS, other[::-1]):
        found = replayed(rows if given == "origins" else without_origins(rows), GRAPH if given == "graph" else None)[1]
        answers.append({name: (picks, each.foreseen) for name, (picks, each) in found.items()})
    assert len(answers[0]) > 5 and answers[0] == {name: answers[1][name] for name in answers[0]}


def test_stories_on_their_own_clocks_are_cut_whole():
    rows = [(story, user, time % 100) for story, user, time, _ in ROWS]
    split = History(load_cascades(rows)).split
    assert list(split.past.stories) == list(by_story(rows).values())[:48] and len(split.later) == 12
