"""What the app opens on: a set-up with something to learn, and a typical attack in it."""

from typing import Any

import numpy as np

from stratviz.diffusion.model import ModelOptions
from stratviz.experiments import workload
from stratviz.experiments.methods import NO_DATA, ORACLE
from stratviz.experiments.settings import PRESETS, Settings
from stratviz.experiments.stages import Stages, graph_for
from stratviz.graphs.graph import Graph, Nodes

OPENING = Settings(
    triggering="strong-weak",  # which the network's shape does not give away
    strong_share=0.4,  # with the library's fewer and weaker ones, a typical rumour reaches two people
    strong_probability=0.9,
    budget=4,  # enough only if well placed, so the choice matters
    phi="uniform:0.1",  # one of the paper's
    alpha=0.1,
    alpha_in="both",  # as in the paper's text; its program leaves α nearly idle
    max_rounds=15,  # twice as many would take twice as long, and add about .01 to the ratio
)
PAPER: dict[str, Any] = {name: Settings().values()[name] for name in OPENING.changes()} | PRESETS["paper"]

_QUICK = workload.LARGE / 5  # no button stands before this work
_JUDGES = (ORACLE, NO_DATA, "Pro", "HD")
_KEPT = ("sizes", "max_attackers", "budget", "test", "simulations", "oracle_draws")


def thinned_for(graph: Graph) -> dict[str, Any]:
    """The opening's ties and φ, thinned as far as this graph branches more than the town.

    Otherwise every rumour would sweep a denser graph, which teaches nothing and takes minutes to compute.
    """
    assert OPENING.phi_rule.density
    factor = 1 / max(1.0, _branching(graph) / _branching(graph_for(OPENING)))
    return {
        "strong_share": float(f"{OPENING.strong_share * factor:.2g}"),
        "weak_probability": float(f"{OPENING.weak_probability * factor:.1g}"),
        "phi": f"uniform:{float(f'{OPENING.phi_rule.density * factor:.1g}'):g}",
    }


def _branching(graph: Graph) -> float:
    """The mean number of followers that a follower has."""
    return float(graph.out_degree[graph.targets].sum()) / max(1, graph.n_edges)


def typical_attack(stages: Stages) -> Nodes:
    """The test attack in which the oracle and the methods that do not learn come nearest to their mean scores.

    The learner has no say, and neither have the terms, so the attack stays while they are changed. Where judging is
    not quick, or rests on a log, it is simply the first test attack.
    """
    settings = stages.settings
    values = settings.part(ModelOptions).values() | {name: getattr(settings, name) for name in _KEPT}

    def choose() -> Nodes:
        plain = Stages(stages.graph, Settings(**values))
        if not stages.has_model or workload.size(plain) > _QUICK:
            return plain.attack("test", 0)
        saved = np.array(list(plain.saved(_JUDGES).values()))
        distances = np.abs(saved - saved.mean(axis=1, keepdims=True)).sum(axis=0)
        return plain.attack("test", int(distances.argmin()))

    return stages.keep(("typical attack", stages.graph.digest, stages.has_model, *values.values()), choose)


def widest_attack(stages: Stages) -> Nodes:
    """Of the seed's first twelve attacks, that with the most followers of followers. Links of version 1 mean it."""
    graph = stages.graph
    attacks = [stages.attack("opening", number) for number in range(12)]
    return max(attacks, key=lambda attack: int(graph.out_degree[graph.followers(attack)].sum()))
