"""About how many seconds of work are left before a result is at hand. Mostly good to a factor of three."""

from collections.abc import Iterable

import numpy as np

from stratviz.experiments.methods import EQUAL, LEARNER, ORACLE, RULES_OF_THUMB
from stratviz.experiments.stages import Key, Stages
from stratviz.learning.phi import fixed_chances
from stratviz.subgraphs.batch import Sampler
from stratviz.subgraphs.outcomes import tally
from stratviz.subgraphs.terms import Terms

DRAW, VISIT = 8e-9, 4e-8  # seconds for each edge drawn, and for each node or edge that an attack reaches
PROBES = 4

Costs = dict[Key, float]  # by the result's key, so that work shared by several results counts once


def seconds(works: Iterable[Costs]) -> float:
    return sum({key: cost for work in works for key, cost in work.items()}.values())


def to_pair(stages: Stages, purpose: str = "training") -> Costs:
    key, s = stages.pairs_key(purpose), stages.settings
    if stages.peek(key) is not None or (purpose == "training" and stages.own_pairs is not None):
        return {}
    return {key: _races(stages, "cheat", s.oracle_draws, _count(stages, purpose))}


def to_fit(stages: Stages, name: str) -> Costs:
    """Until the method can answer an attack."""
    key, s = stages.method_key(LEARNER if name == EQUAL else name), stages.settings
    if name in RULES_OF_THUMB or stages.peek(key) is not None:
        return {}
    if name == ORACLE:
        return {key: _races(stages, "cheat", s.oracle_draws, 1)}
    if name not in (LEARNER, EQUAL):
        return to_pair(stages) | {key: 0.2 if name == "Naive Bayes" else 4 + stages.graph.n_nodes / 100}
    searching = 3 * _races(stages, s.phi, s.n_subgraphs, _count(stages, "training"))
    work = to_pair(stages) | {key: 0.1 + searching * (10 if s.inference == "modular" else 1)}
    if s.phi in ("learned", "auto") and stages.peek(stages.phi_key) is None:
        work[stages.phi_key] = 0.05 * stages.graph.n_edges**0.5 * (2 if s.phi == "auto" else 1)
    return work


def to_judge(stages: Stages, names: Iterable[str]) -> Costs:
    s, attacks = stages.settings, _count(stages, "test")
    work: Costs = {}
    for name in names:
        if stages.peek(stages.saved_key(name)) is None:
            work |= to_fit(stages, name) | to_pair(stages, "test")
            work[stages.saved_key(name)] = _races(stages, "cheat", s.simulations, attacks) / 8
            if name in (LEARNER, EQUAL):
                work[stages.saved_key(name)] += _races(stages, s.phi, s.n_subgraphs, attacks)
    return work


def _count(stages: Stages, purpose: str) -> float:
    s = stages.settings
    if stages.own_pairs is not None and (purpose == "training" or stages.holds_out):
        return len(stages.own_pairs) * (1 - s.holdout if purpose == "training" else s.holdout)
    return s.train if purpose == "training" else s.test


def _races(stages: Stages, phi: str, subgraphs: int, attacks: float) -> float:
    """For `attacks` on subgraphs from φ, going by how far a few attacks get in a few of them."""
    graph, s = stages.graph, stages.settings

    def probe() -> tuple[bool, float]:
        fixed = phi.startswith("uniform")
        sampler = stages.model() if phi == "cheat" else Sampler(graph, fixed_chances(graph, phi if fixed else "degree"))
        few = sampler.draw_block(0, slice(0, PROBES))
        visits = 1 + np.bincount(graph.sources, sampler.chances, graph.n_nodes)
        reached = sum(tally(few, stages.attack("probe", i), graph.sources[:0], Terms()).reached for i in range(PROBES))
        return sampler.is_fixed, float(visits @ reached) / PROBES**2

    is_fixed, reach = stages.keep(("reach", stages.model_key, phi, s.sizes, s.max_attackers), probe)
    count = 1 if is_fixed and phi != "cheat" else subgraphs
    return count * (DRAW * (graph.n_edges + graph.n_nodes) + VISIT * attacks * reach)
