"""What StratLearner learns from a class's answers, beside what it learns from the oracle and from nothing."""

from dataclasses import dataclass

import numpy as np

from stratviz.diffusion.simulation import prevention
from stratviz.errors import StratVizError
from stratviz.experiments.evaluation import Evaluation, interval
from stratviz.experiments.methods import EQUAL, LEARNER, NO_DATA, ORACLE
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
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
    phi: str  # that the learners used
    harder_rounds: int  # played under other terms than the test attacks


def compare(room: Room) -> Comparison:
    """Train StratLearner on the class's answers, and judge it beside its controls on the same new attacks.

    A class sees few attacks, so the fair rival is the oracle's answers to those same ones, under the same terms.
    The usual training pairs show what more attacks would buy, and two entries show what is had with no pairs.
    """
    standings, stages, graph = room.standings, room.stages, room.stages.graph
    rounds = [result.round for result in standings.results if result.answers]
    if not rounds:
        raise StratVizError("There are no answers to learn from yet. Play a round, and reveal it.")
    lessons = {
        CLASS: standings.pairs(graph),
        SAME: Pairs(graph, [each.attackers for each in rounds], [each.opponents[ORACLE] for each in rounds]),
        USUAL: stages.generated_pairs("training", stages.settings.train),
    }
    settings = _pairs_alone(stages.settings)
    entries = {name: (Stages(graph, settings, pairs), LEARNER) for name, pairs in lessons.items()}
    if settings.phi.startswith("uniform"):  # the other φs rest on data, or are the next entry
        entries[UNTRAINED] = entries[USUAL][0], EQUAL
    entries[NOTHING] = entries[USUAL][0], NO_DATA

    test = stages.generated_pairs("test", stages.settings.test)
    answers = [learner.choose(method, test.attackers, test.budgets) for learner, method in entries.values()]
    scores = prevention(stages.model(), test.attackers, [*answers, test.protectors], stages.settings)
    saved = dict(zip([*entries, ORACLE], scores, strict=True))
    known = {frozenset(attack.tolist()) for pairs in lessons.values() for attack in pairs.attackers}
    seen = np.array([frozenset(attack.tolist()) in known for attack in test.attackers])

    attacks = f"{len(rounds):,} attack{'s' * (len(rounds) != 1)}"
    evidence = {
        CLASS: f"{len(lessons[CLASS]):,} by students, to {attacks}",
        SAME: f"{len(rounds):,} by the oracle, to the same {attacks}",
        USUAL: f"{len(lessons[USUAL]):,} by the oracle, each to an attack of its own",
        UNTRAINED: "None: the same guesses, all trusted alike",
        NOTHING: "None: guesses made from the graph alone",
        ORACLE: "None: it knows the hidden model",
    }
    return Comparison(
        Evaluation.of(saved, stages.assumed, seen, stages.basis),
        {name: evidence[name] for name in saved},
        _verdict(saved),
        settings.phi,
        sum(each.stages.settings != stages.settings for each in rounds),
    )


def _pairs_alone(settings: Settings) -> Settings:
    """A φ that reads stories or the hidden model would do well whoever taught it, so the learned φ stands in."""
    phi = "learned" if settings.phi in ("cascades", "cheat") else settings.phi
    return settings.but(phi=phi, evidence="pairs", holdout=0, head_start=float(settings.head_start))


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
