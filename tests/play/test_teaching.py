import pytest

from stratviz import Experiment, StratVizError
from stratviz.play.room import Room
from stratviz.play.teaching import CLASS, NOTHING, SAME, UNTRAINED, USUAL, compare


def play(room, token, rounds, picks):
    for number in range(1, rounds + 1):
        room.begin(number, 2)
        room.submit(token("Ann"), number, picks(room.round))
        room.close(number)
        room.reveal(number)


def test_every_entry_is_what_the_library_gives_for_those_pairs(room, token, small):
    with pytest.raises(StratVizError, match="no answers"):
        compare(room)
    play(room, token, 2, lambda played: played.rivals["Pro"].tolist())
    ratios, graph = compare(room).evaluation.ratios, room.stages.graph
    rounds = [result.round for result in room.standings.results]
    for name, method in [(CLASS, "Pro"), (SAME, "Oracle")]:
        pairs = [(graph.named(each.attackers), graph.named(each.rivals[method])) for each in rounds]
        assert ratios[name] == Experiment("town", pairs, holdout=0, **small).evaluate().ratios["StratLearner"]
    usual = Experiment("town", **small).evaluate(["No data"]).ratios
    assert [ratios[name] for name in (USUAL, UNTRAINED, NOTHING)] == [
        usual[method] for method in ("StratLearner", "Equal weights", "No data")
    ]


@pytest.mark.parametrize(("method", "verdict"), [("Oracle", "about as well as when"), ("Rand", "worse than when")])
def test_the_verdict_follows_how_well_the_class_played(stages, token, method, verdict):
    room = Room("BCDFG", stages.but(triggering="strong-weak", phi="learned", test=100), attacks="tests")
    room.join(token("Ann"), "Ann")
    play(room, token, 6, lambda played: played.rivals[method].tolist())
    comparison = compare(room)
    assert verdict in comparison.verdict and UNTRAINED not in comparison.evidence
