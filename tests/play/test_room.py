import csv
import io
import json
from collections import Counter

import pytest

from stratviz import Experiment, StratVizError
from stratviz.files.output.exports import table_csv
from stratviz.play import limits
from stratviz.play.player_view import view
from stratviz.play.room import NotInRoom
from stratviz.play.rounds import CROWD, OPPONENTS, Entry, Round, places


def near(room):
    """Those who may protect, followers of the attackers first, so that answers save somebody."""
    followers = set(room.stages.graph.followers(room.round.board.attackers).tolist())
    return sorted(room.round.board.choices, key=lambda node: (node not in followers, node))


def play(room, token, level, names=("Ann", "Bo", "Cy")):
    number = room.number + 1
    room.begin(number, level)
    picks = {name: near(room)[i : i + room.round.board.budget] for i, name in enumerate(names)}
    for name in names:
        room.submit(token(name), number, picks[name])
    room.reveal(number)
    return picks


@pytest.mark.parametrize("level", [1, 4])
def test_every_score_is_the_library_s_under_the_settings_that_the_manual_gives(room, token, level):
    picks = play(room, token, level)
    entries, rows = room.standings.results[0].entries, room.standings.rows(room.stages)
    given = {name: rows[0][name] for name in ("seed", "head_start", "willing_share")}
    library = Experiment(
        "town", triggering="strong-weak", strong_share=0.3, strong_probability=0.8, simulations=100, **given
    )
    assert set(entries) == {*picks, CROWD, *OPPONENTS} and (given["head_start"] > 0) == (level == 4)
    for row in rows:
        assert row["saved"] == pytest.approx(library.simulate(row["attackers"], row["protectors"])["saved"])
    assert all(entries[name].protectors == sorted(picks[name]) for name in picks)
    assert [row["saved"] for row in rows] == sorted((row["saved"] for row in rows), reverse=True)
    votes, crowd = Counter(node for each in picks.values() for node in each), set(entries[CROWD].protectors)
    assert len(crowd) == room.round.board.budget
    assert min(votes[n] for n in crowd) >= max(votes[n] for n in votes.keys() - crowd)


def test_scores_add_up_and_a_latecomer_starts_from_nothing(room, token):
    play(room, token, 1, ["Ann", "Bo"])
    room.join(token("Di"), "Di")
    play(room, token, 2, ["Ann", "Di"])
    first, second = (result.entries for result in room.standings.results)
    totals = room.standings.totals
    assert totals["Ann"].saved == round(first["Ann"].saved, 1) + round(second["Ann"].saved, 1)
    assert totals["Ann"].rounds == 2
    assert (totals["Bo"].saved, totals["Di"].saved) == (round(first["Bo"].saved, 1), round(second["Di"].saved, 1))
    assert "Cy" not in totals and view(room, token("Cy"))["result"]["lead"] is None
    assert view(room, token("Ann"))["total"]["saved"] == totals["Ann"].saved


@pytest.mark.parametrize(
    ("own", "learner", "lead", "verdict"),
    [
        (5.0, 4.0, 1, "You beat StratLearner!"),
        (4.0, 5.0, -1, "StratLearner beat you."),
        (4.04, 3.96, 0, "A draw with StratLearner."),
        (8.96, 9.0, 0, "You matched the best answer!"),
        (9.1, 4.0, 1, "You beat even the oracle!"),
    ],
)
def test_a_phone_is_told_who_won(room, token, monkeypatch, own, learner, lead, verdict):
    saved = {"Ann": own, "StratLearner": learner, "Oracle": 9.0}
    entries = [Entry(name, "student" if name == "Ann" else "method", [0], each) for name, each in saved.items()]
    monkeypatch.setattr(Round, "score", lambda *_: entries)
    play(room, token, 1)
    result = view(room, token("Ann"))["result"]
    assert (result["lead"], result["verdict"], result["won"]) == (lead, verdict, verdict.endswith("!"))


def test_those_who_look_equal_share_a_place():
    assert places({"a": 3.04, "b": 2.96, "c": 5.0, "d": 1.0}) == {"c": 1, "a": 2, "b": 2, "d": 4}


def test_an_answer_against_the_rules_is_refused_and_the_earlier_one_stands(room, token):
    with pytest.raises(StratVizError, match="over"):
        room.submit(token("Ann"), 0, [1])
    room.begin(1, 4)
    board, good = room.round.board, near(room)
    unwilling = min(set(board.nodes) - {*board.choices, *board.attackers})
    room.submit(token("Ann"), 1, good[:1])
    for picks, cause in [
        (good[:4], "at most 3"), (good[:1] * 2, "only once"), (board.attackers[:1], "is an attacker"),
        ([unwilling], "not willing"), ([-1], "on the board"), ([10**30], "on the board"), ([True], "a list"),
        ([1.0], "a list"), ([[1]], "a list"), (None, "a list"),
    ]:  # fmt: skip
        with pytest.raises(StratVizError, match=cause):
            room.submit(token("Ann"), 1, picks)
    with pytest.raises(StratVizError, match="over"):
        room.submit(token("Ann"), 2, good[1:2])
    with pytest.raises(NotInRoom):
        room.submit(token("Nobody"), 1, good[1:2])
    for picks, ready in [(good[:3], 1), ([], 0)]:  # Bo places all, and takes all back
        room.submit(token("Bo"), 1, picks)
        assert room.ready == ready
    room.reveal(1)
    with pytest.raises(StratVizError, match="over"):
        room.submit(token("Ann"), 1, good[1:2])
    assert [(entry.name, entry.protectors) for entry in room.standings.results[0].students] == [("Ann", good[:1])]


def test_a_command_that_comes_twice_or_too_early_does_nothing(room):
    room.begin(1, 1)
    first = room.round
    for command, *given in [(room.begin, 1, 2), (room.begin, 2, 1), (room.reveal, 0), (room.end_teaching, 1)]:
        command(*given)
        assert room.round is first and room.phase == "open"
    room.reveal(1)
    room.reveal(1)
    assert room.phase == "revealed" and len(room.standings.results) == 1 and CROWD not in room.standings.totals


def test_a_reveal_that_was_cut_short_can_be_repeated(room, token, monkeypatch):
    room.begin(1, 1)
    room.submit(token("Bo"), 1, near(room)[:1])
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(Round, "score", lambda *_: 1 / 0)
        room.reveal(1)
    room.reveal(1)
    assert "Bo" in room.standings.totals


def test_before_the_reveal_a_view_depends_on_no_other_answer(room, token):
    def seen():
        return json.dumps(view(room, token("Ann")) | {"version": 0})

    room.begin(1, 1)
    before = seen()
    room.submit(token("Bo"), 1, near(room)[:1])
    room.round.opponents.update(dict.fromkeys(OPPONENTS, near(room)[:1]))
    assert seen() == before and "result" not in json.loads(before)


def test_a_player_is_woken_only_by_news_for_them(room, token):
    woken = []
    with room.watch(token("Ann"), lambda: woken.append(room.phase)):
        room.begin(1, 1)
        room.join(token("Di"), "Di")
        room.submit(token("Bo"), 1, near(room)[:1])
        room.reveal(1)
    room.begin(2, 1)
    assert woken == ["open", "closed", "revealed"]


def test_a_removed_player_leaves_no_trace_and_the_name_inherits_nothing(room, token):
    play(room, token, 1)
    room.remove("Bo")
    with pytest.raises(NotInRoom):
        view(room, token("Bo"))
    assert "Bo" not in [row["name"] for row in room.standings.rows(room.stages)]
    room.join(token("Other"), "Bo")
    assert "total" not in view(room, token("Other")) and view(room, token("Other"))["answer"] == []


def test_equal_nicknames_stay_apart_and_joining_twice_is_joining_once(room, token):
    typed = ["ann", " Ａnn ", "Ann (2)", "Oracle", "the crowd", "Bo\u200b", "Jose\u0301", "\u202eevil\n x"]
    names = [room.join(token(str(i)), nickname).name for i, nickname in enumerate(typed)]
    assert names == ["ann (2)", "Ａnn (3)", "Ann (2) (2)", "Oracle (2)", "the crowd (2)", "Bo (2)", "José", "evil x"]
    assert room.join(token("Ann"), "Someone else").name == "Ann" and len(room.players) == 11


@pytest.mark.parametrize("nickname", ["", "  ", "\u200d\u3164", "\ud800", "x" * 21, None, 7])
def test_a_blank_or_long_nickname_is_refused(room, token, nickname):
    with pytest.raises(StratVizError, match="nickname"):
        room.join(token("New"), nickname)


def test_a_room_takes_its_limit_of_players_and_rounds_and_no_more(room, token, monkeypatch):
    assert limits.MAX_PLAYERS >= 100 and limits.MAX_PLAYERS * limits.MAX_ROUNDS <= 20_000
    names = [f"p{i}" for i in range(limits.MAX_PLAYERS - 3)]
    for name in names:
        room.join(token(name), name)
    with pytest.raises(StratVizError, match="full"):
        room.join(token("One more"), "One more")
    room.begin(1, 1)
    for name in names:
        room.submit(token(name), 1, near(room)[:1])
    room.reveal(1)
    assert len(room.standings.results[0].students) == len(names)
    monkeypatch.setattr(limits, "MAX_ROUNDS", 1)
    with pytest.raises(StratVizError, match="at most 1 rounds"):
        room.begin(2, 1)


def test_the_scores_keep_nicknames_as_text(room, token):
    names = ["=1+1", '"x",@y', "Ann"]
    for name in names:
        room.join(token(name), name)
    play(room, token, 1, names)
    rows = list(csv.DictReader(io.StringIO(table_csv(room.standings.rows(room.stages)).decode("utf-8-sig"))))
    assert {row["name"] for row in rows if row["kind"] == "student"} == {'"=1+1"', r'"\"x\"\u002c@y"', "Ann"}
    assert set(rows[0]["attackers"].split("|")) == set(room.stages.graph.named(room.round.board.attackers))
