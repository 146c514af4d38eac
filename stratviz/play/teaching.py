"""What StratLearner learns from a class's answers, beside what it learns from the oracle and from nothing."""

from dataclasses import dataclass

from stratviz.errors import StratVizError
from stratviz.experiments.evaluation import Evaluation, interval
from stratviz.experiments.methods import EQUAL, LEARNER, NO_DATA, ORACLE
from stratviz.experiments.stages import Stages, judge
from stratviz.graphs.graph import Floats
from stratviz.graphs.pairs import Pairs
from stratviz.play.room import Room

CLASS, SAME, USUAL, UNTRAINED, NOTHING = (
    "The class's answers", "Oracle, same attacks", "Oracle, many attacks", "No data, same guesses", "No data, by degree"
)  # fmt: skip


@dataclass(frozen=True)
class Comparison:
    evaluation: Evaluation
    evidence: dict[str, str]  # what each entry learned from, in words
    verdict: str
    harder_rounds: int  # played under other terms than the test attacks


def compare(room: Room) -> Comparison:
    """Train StratLearner on the class's answers, and judge it beside its controls on the same new attacks.

    A class sees few attacks, so the fair rival is the oracle's answers to those same ones, under the same terms.
    The usual training pairs show what more attacks would buy, and two entries show what is had with no pairs.
    """
    standings, graph = room.standings, room.stages.graph
    answers = standings.pairs(graph)
    if not len(answers):
        raise StratVizError("There are no answers to learn from yet. Play a round, and reveal it.")
    rounds = [result.round for result in standings.results if result.answers]
    oracles = Pairs(graph, [each.attackers for each in rounds], [each.rivals[ORACLE] for each in rounds])
    settings = room.stages.settings.but(holdout=0, noise=0)
    usual = Stages(graph, settings)
    attacks = f"{len(rounds):,} attack{'s' * (len(rounds) != 1)}"
    entries = {
        CLASS: (Stages(graph, settings, answers), LEARNER, f"{len(answers):,} by students, to {attacks}"),
        SAME: (Stages(graph, settings, oracles), LEARNER, f"{len(oracles):,} by the oracle, to the same {attacks}"),
        USUAL: (usual, LEARNER, f"{settings.train:,} by the oracle, each to an attack of its own"),
    }
    if settings.phi.startswith("uniform"):  # other φs rest on data, or are the next entry
        entries[UNTRAINED] = usual, EQUAL, "None: the same guesses, all trusted alike"
    entries[NOTHING] = usual, NO_DATA, "None: guesses made from the graph alone"
    entries[ORACLE] = usual, ORACLE, "None: it knows the hidden model"
    saved = dict(zip(entries, judge([(stages, method) for stages, method, _ in entries.values()]), strict=True))
    evaluation = Evaluation.of(saved, room.stages.assumed, usual.seen() | entries[CLASS][0].seen())
    return Comparison(
        evaluation,
        {name: words for name, (*_, words) in entries.items()},
        _verdict(saved),
        sum(each.stages.settings != room.stages.settings for each in rounds),
    )


def _verdict(saved: dict[str, Floats]) -> str:
    """Better or worse only where the 95% interval of the difference, attack by attack, leaves out zero."""
    counted = saved[ORACLE] > 0

    def against(other: str) -> str:
        gap = interval((saved[CLASS] - saved[other])[counted] / saved[ORACLE][counted])
        return "better than" if gap.low > 0 else "worse than" if gap.high < 0 else "about as well as"

    untrained = f"{against(UNTRAINED)} the same guesses with no data, " if UNTRAINED in saved else ""
    return (
        f"Taught by the class, StratLearner does {against(SAME)} when the oracle answers the same attacks, "
        f"{untrained}and {against(NOTHING)} guessing by degree with no data."
    )
