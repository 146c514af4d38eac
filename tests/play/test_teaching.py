import numpy as np
import pytest

from stratviz import Experiment, StratVizError
from stratviz.play import dealing, tasks, teaching
from stratviz.play.player_view import view
from stratviz.play.room import TEACHING
from stratviz.play.teaching import CONTROLS, TAUGHT


def start(room, token, name):
    room.begin(1, TEACHING)
    room.next_task(token(name), 1, 0)
    return room.player(token(name)).task


def best_answer(room, task):
    board = task.board
    return dealing.answers(room.stages, ("Oracle",), np.int32(board.attackers), board.choices, board.budget)["Oracle"]


def test_the_best_of_a_few_scored_tries_is_the_pair(room, token):
    task, graph = start(room, token, "Ann"), room.stages.graph
    assert start(room, token, "Bo").board.attackers != task.board.attackers
    tries = [[node] for node in task.board.choices if node in graph.followers(task.board.attackers)][: tasks.TRIES + 1]
    for picks in [tries[0], tries[0], [], *tries[1:-1]]:  # neither a repeat nor nothing costs a try
        room.next_task(token("Ann"), 1, 1)  # too early
        assert not room.pairs
        room.try_out(token("Ann"), 1, 1, picks)
    room.try_out(token("Ann"), 1, 1, tries[-1])  # one too many
    shown, attackers = view(room, token("Ann"))["task"], graph.named(task.board.attackers)
    library = Experiment("town", **room.stages.settings.but(graph="town", simulations=1000).changes())
    saved = [library.simulate(attackers, graph.named(picks))["saved"] for picks in tries[:-1]]
    assert [each["saved"] for each in shown["tries"]] == pytest.approx(saved) and shown["left"] == 0
    assert list(room.pairs) == [(attackers, graph.named(tries[np.argmax(saved)]))]


def test_matching_the_best_answer_finishes_an_attack_and_three_finish_the_round(room, token):
    start(room, token, "Ann")
    for number in range(1, tasks.ATTACKS + 1):
        task = room.player(token("Ann")).task
        assert (task.number, room.ready) == (number, 0)
        room.try_out(token("Ann"), 1, number, best_answer(room, task).tolist())
        assert view(room, token("Ann"))["task"]["matched"] and len(room.pairs) == number
        for _ in range(2):  # as from a phone that missed the reply
            room.next_task(token("Ann"), 1, number)
    assert room.ready == 1 and room.player(token("Ann")).task.number == tasks.ATTACKS


def test_when_the_round_ends_an_unfinished_attack_counts_if_it_was_tried(room, token):
    picks = start(room, token, "Ann").board.choices[:1]
    start(room, token, "Bo")
    room.try_out(token("Ann"), 1, 1, picks)
    room.end_teaching(1)
    with pytest.raises(StratVizError, match="over"):
        room.try_out(token("Bo"), 1, 1, picks)
    assert [each.tolist() for each in room.pairs.protectors] == [picks] and "board" not in view(room, token("Ann"))
    room.remove("Ann")
    assert not room.pairs


def test_good_pairs_teach_strong_ties_and_bad_pairs_do_not(stages, monkeypatch):
    monkeypatch.setattr(teaching, "MILESTONES", (3,))
    good = stages.generated_pairs("lesson", 120)
    bad = stages.but(train=40, noise=1.0).training_pairs()
    taught, misled, untaught = (teaching.lesson(stages, pairs) for pairs in (good, bad, good.take([])))
    controls = max(taught.ratios[name].mean for name in CONTROLS)
    assert taught.lead.mean == pytest.approx(taught.ratios[TAUGHT].mean - controls)
    assert taught.lead.low > 0.1 > misled.lead.mean
    assert (stages.model().chances[taught.ties] > 0.5).mean() > 0.6  # 0.3 by luck
    assert TAUGHT not in untaught.ratios and not len(untaught.ties) and not teaching.curve(stages, good.take([]))
    assert list(teaching.curve(stages, good)) == [3, 120]
