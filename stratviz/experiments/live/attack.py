"""One attack, answered and scored at once on a kept batch of judging worlds."""

from collections.abc import Mapping, Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from stratviz.diffusion.simulation import Risk
from stratviz.experiments.cache import Cache
from stratviz.experiments.methods import LEARNER, ORACLE
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Floats, Nodes
from stratviz.subgraphs.batch import Subgraphs
from stratviz.subgraphs.outcomes import Contest, arrivals, tally

NOBODY = np.empty(0, np.int32)
WORLD_BUDGET = 2e7  # nodes and edges in all the kept worlds
MOST_EXPLAINED = 40
SHORTLIST = 10  # worlds

# Apart from the stages' cache, where a class's thousands of clicks would push out results that took minutes.
_ANSWERS = Cache(small_bytes=10e6, large_bytes=0)


class Share(NamedTuple):
    """What one protector is worth, in nodes saved on average."""

    node: int
    alone: float
    adds: float  # to the others


class LiveAttack:
    def __init__(self, stages: Stages, attackers: Nodes) -> None:
        self.stages, self.attackers, self.terms = stages, attackers, stages.terms

    @cached_property
    def worlds(self) -> Subgraphs:
        """The first judging worlds, which neither the oracle nor a learner has seen: fewer on a large graph."""
        graph, stages = self.stages.graph, self.stages
        count = int(np.clip(WORLD_BUDGET / (graph.n_edges + graph.n_nodes), 16, 1000))
        return stages.keep(("worlds", stages.model_key), lambda: stages.model().draw(stages.settings.key, count))

    def answers(self, names: Sequence[str], budget: int) -> dict[str, Nodes]:
        def answer(name: str) -> Nodes:
            return self.stages.choose(name, [self.attackers], [budget])[0] if len(self.attackers) else NOBODY

        asked = self.attackers.tobytes(), budget
        return {name: _ANSWERS.get((asked, self.stages.answer_key(name)), partial(answer, name)) for name in names}

    def scores(self, answers: Mapping[str, Nodes]) -> dict[str, float]:
        """The mean number that each answer saves."""
        return dict(zip(answers, self._saved(list(answers.values())), strict=True))

    def _saved(self, answers: Sequence[Nodes]) -> list[float]:
        if not len(self.attackers) or not answers:
            return [0.0] * len(answers)
        worlds, contest = self.worlds, Contest([self.attackers], [[answer] for answer in answers])
        return (contest.saved(worlds, self.terms)[0] / len(worlds)).tolist()

    def risk(self, protectors: Nodes = NOBODY) -> Risk:
        worlds = self.worlds
        counts = tally(worlds, self.attackers, protectors, self.terms)
        return Risk(counts.reached / len(worlds), (counts.reached - counts.saved) / len(worlds))

    def typical_world(self) -> int:
        """Of the worlds in which the usual answers score near their means, that in which the rumour goes as usual.

        It depends on the attack, not on what is shown.
        """
        answers = self.answers([LEARNER, "HD", "Pro", ORACLE], self.stages.settings.budget_for(self.attackers)).values()
        few = self.worlds.first(min(len(self.worlds), 200))
        tallies = [tally(few, self.attackers, answer, self.terms) for answer in answers]
        saved = np.array([each.saved_in for each in tallies])
        off_the_means = np.abs(saved - saved.mean(axis=1, keepdims=True)).sum(axis=0)
        risk = tallies[0].reached / len(few)

        def oddness(world: int) -> float:
            rumour, _ = arrivals(few, world, self.attackers, NOBODY, self.terms)
            reached = np.isfinite(rumour.time)
            reached[self.attackers] = False
            return float(off_the_means[world] + np.abs(reached - risk).sum())

        return min(off_the_means.argsort(kind="stable")[:SHORTLIST].tolist(), key=oddness)

    def shares(self, protectors: Nodes) -> list[Share]:
        few = protectors[:MOST_EXPLAINED]
        whole = self._saved([protectors])[0]
        alone = self._saved([few[i : i + 1] for i in range(len(few))])
        without = self._saved([protectors[protectors != node] for node in few])
        return [Share(int(node), a, whole - w) for node, a, w in zip(few, alone, without, strict=True)]

    def shielded(self, protectors: Nodes, node: int) -> Floats:
        """Each node's chance of being saved by this protector and by no other."""
        return self.risk(protectors[protectors != node]).protected - self.risk(protectors).protected
