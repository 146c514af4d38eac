import pytest

from stratviz import Experiment, StratVizError
from stratviz.experiments.stages import Stages
from stratviz.play.registry import Rooms
from stratviz.play.room import Room
from stratviz.play.teaching import CLASS, NOTHING, SAME, UNTRAINED, USUAL, compare


def play(room, token, rounds, picks, level=2):
    for number in range(1, rounds + 1):
        room.begin(number, level)
        room.submit(token("Ann"), number, picks(room.round))
        room.close(number)
        room.reveal(number)


def test_every_entry_is_what_the_library_gives_for_those_pairs(room, token, small):
    with pytest.raises(StratVizError, match="no answers"):
        compare(room)
    play(room, token, 2, lambda played: played.opponents["Pro"].tolist())
    ratios, graph = compare(room).evaluation.ratios, room.stages.graph
    rounds = [result.round for result in room.standings.results]
    for name, method in [(CLASS, "Pro"), (SAME, "Oracle")]:
        pairs = [(graph.named(each.attackers), graph.named(each.opponents[method])) for each in rounds]
        assert ratios[name] == Experiment("town", pairs, holdout=0, **small).evaluate().ratios["StratLearner"]
    usual = Experiment("town", **small).evaluate(["No data"]).ratios
    assert [ratios[name] for name in (USUAL, UNTRAINED, NOTHING)] == [
        usual[method] for method in ("StratLearner", "Equal weights", "No data")
    ]


@pytest.mark.parametrize(("method", "verdict"), [("Oracle", "about as well as when"), ("Rand", "worse than when")])
def test_the_verdict_follows_how_well_the_class_played(stages, token, method, verdict):
    room = Room("BCDFG", stages.but(triggering="strong-weak", phi="learned", test=100), attacks="tests")
    room.join(token("Ann"), "Ann")
    play(room, token, 6, lambda played: played.opponents[method].tolist())
    comparison = compare(room)
    assert verdict in comparison.verdict and UNTRAINED not in comparison.evidence


def test_a_room_on_a_log_is_judged_on_held_out_stories_which_teach_no_entry(stages, token):
    settings = stages.settings.but(evidence="stories", stories=300, phi="cascades", holdout=0)
    room = Rooms().open("teacher", Stages(stages.graph, settings, own_log=stages.under(settings).training_stories()))
    room.join(token("Ann"), "Ann")
    play(room, token, 1, lambda played: played.opponents["HD"].tolist(), level=4)
    comparison = compare(room)
    assert comparison.phi == "learned" and "held-out" in comparison.evaluation.caption
    assert comparison.harder_rounds == 1 and room.round.stages.settings.head_start > 0
