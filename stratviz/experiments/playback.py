"""Training as it really went, moment by moment: the steps of a learned φ, then the rounds that weigh its subgraphs.

Nothing is trained again. Each moment is a strategy of its own, made from what training recorded, and it answers and
is judged exactly as the finished one is.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple, TypeVar

import numpy as np

from stratviz.diffusion.simulation import prevention
from stratviz.experiments.evaluation import Evaluation, Ratio
from stratviz.experiments.methods import LEARNER, ORACLE
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Floats, Nodes
from stratviz.learning.stratlearner import draw_subgraphs
from stratviz.resources import parallel, progress
from stratviz.subgraphs.batch import Subgraphs
from stratviz.subgraphs.cover import Cover, attack_blocks

Item = TypeVar("Item")
LABEL = "Preparing the playback"
MOST_STEPS, MOST_ROUNDS = 12, 60  # of more, an even selection is played


class Moment(NamedTuple):
    label: str
    story: str  # a sentence on what is happening
    step: int | None  # its place in φ's history; None once φ is settled
    weights: Floats


def belief(subgraphs: Subgraphs, weights: Floats) -> Floats:
    """For each edge, the share of all the weight that lies on subgraphs which hold it."""
    shares = np.repeat(weights / weights.sum(), np.diff(subgraphs.start))
    return np.bincount(subgraphs.edges, shares, subgraphs.graph.n_edges).astype(np.float64)


def final_belief(stages: Stages) -> Floats:
    strategy = stages.strategy()
    key = "belief", stages.method_key(LEARNER)
    return stages.keep(key, lambda: belief(strategy.subgraphs, strategy.training.weights))


class Playback:
    def __init__(self, stages: Stages) -> None:
        self.stages, self.strategy = stages, stages.strategy()
        # A strategy from a snapshot has the same key as a fresh one, but no history.
        self.key = "playback", stages.answer_key(LEARNER), len(self.moments)

    @cached_property
    def moments(self) -> list[Moment]:
        """In order. The last is the finished strategy, and the only one if nothing was recorded."""
        climb, training = self.strategy.phi.history, self.strategy.training
        equal, moments = np.ones(len(training.weights)), []
        for place in _thinned(range(len(climb) - 1), MOST_STEPS):
            story = "φ is learning which edges to keep more often. Its guesses are all trusted alike for now."
            moments.append(Moment(f"Learning φ: step {climb[place][0]} of {climb[-1][0]}", story, place, equal))
        if training.history:
            moments.append(
                Moment("Before the first round", "The guesses are drawn, and all trusted alike.", None, equal)
            )
        for place in _thinned(range(len(training.history)), MOST_ROUNDS):
            weights, label = training.history[place], f"Round {place + 1} of {len(training.history)}"
            story = "Trust moves to the guesses in which the examples' protectors beat their rivals."
            if place + 1 == len(training.history):
                story = (
                    "Nothing is left to mend, so training stops." if training.stop == "tolerance" else training.outcome
                )
            moments.append(Moment(label, story, None, weights if weights.any() else equal))
        if training.history:
            return moments
        return [*moments, Moment("Finished", "", None, training.weights)]

    def subgraphs(self, step: int | None) -> Subgraphs:
        """The K subgraphs that φ would have given, had it stopped at this step."""
        phi = self.strategy.phi
        if step is None:
            return self.strategy.subgraphs
        then = replace(phi, sampler=replace(phi.sampler, chances=phi.history[step][1]))
        return draw_subgraphs(then, self.stages.settings.but(n_subgraphs=len(self.strategy.subgraphs)))

    def beliefs(self, edges: Nodes) -> Floats:
        """The belief in each of `edges`, a row for each moment."""

        def gather() -> Floats:
            rows = []
            for step, moments in self._by_step():
                subgraphs = self.subgraphs(step)
                rows += [belief(subgraphs, moment.weights)[edges] for moment in moments]
            return np.array(rows)

        return self.stages.keep((*self.key, "beliefs", edges.tobytes()), gather)

    def protectors(self, attackers: Nodes, budget: int) -> list[Nodes]:
        """Each moment's answer to one attack."""
        if not len(attackers):
            return [attackers] * len(self.moments)
        key = *self.key, "protectors", attackers.tobytes(), budget
        return self.stages.keep(key, lambda: [answers[0] for answers in self._answers([attackers], [budget])])

    def ratios(self) -> list[Ratio] | None:
        """Each moment's ratio over the test attacks; None if the oracle saves nobody in any."""
        stages = self.stages
        oracle = stages.saved([ORACLE])[ORACLE]

        def judge() -> list[Ratio]:
            test = stages.test_pairs()
            with progress.step(LABEL, 0.0, 0.5):
                answers = self._answers(test.attackers, test.budgets)
            with progress.step(LABEL, 0.5, 1.0):
                saved = prevention(stages.model(), test.attackers, answers, stages.settings)
            return [Evaluation.of({LEARNER: each, ORACLE: oracle}).ratios[LEARNER] for each in saved]

        return stages.keep((*self.key, "ratios", stages.judging_key), judge) if oracle.any() else None

    def _by_step(self) -> list[tuple[int | None, list[Moment]]]:
        return [(step, list(moments)) for step, moments in groupby(self.moments, lambda moment: moment.step)]

    def _answers(self, attacks: Sequence[Nodes], budgets: Sequence[int]) -> list[list[Nodes]]:
        """By moment, then by attack. Moments that share their subgraphs share the costly part, the saver lists."""
        terms, groups, answers = self.strategy.phi.clock.read(self.stages.terms), self._by_step(), []
        for done, (step, moments) in enumerate(groups):
            with progress.step(LABEL, done / len(groups), (done + 1) / len(groups)):
                subgraphs = self.subgraphs(step)

                def answer(block: slice, on: Subgraphs = subgraphs, at: list[Moment] = moments) -> list[list[Nodes]]:
                    cover = Cover.of_savers(on, attacks[block], terms)
                    return [cover.greedy(moment.weights, budgets[block]) for moment in at]

                parts = list(parallel.each(answer, attack_blocks(subgraphs, attacks), LABEL))
            answers += [[nodes for part in parts for nodes in part[place]] for place in range(len(moments))]
        return answers


def _thinned(items: Sequence[Item], most: int) -> list[Item]:
    """At most so many, evenly spaced, with the first and the last."""
    return [items[place] for place in np.linspace(0, len(items) - 1, min(len(items), most)).round().astype(int)]
