"""Random attacks, and mistakes in the answers to them."""

from dataclasses import dataclass

import numpy as np

from stratviz.graphs.graph import Graph, Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.options import setting, stream
from stratviz.resources import limits
from stratviz.subgraphs.terms import TermsOptions, Willing

EXPONENT = 2.5
SIZE_LAWS = {"rising": "Mostly large (paper)", "heavy-tailed": "Mostly small", "fixed": "Always the largest"}


@dataclass(frozen=True, kw_only=True)
class AttackOptions(TermsOptions):
    sizes: str = setting("rising", "Attack sizes", "The law of the number of attackers.", choices=SIZE_LAWS)
    max_attackers: int = setting(
        8, "Largest attack", "The most attackers at once; never over half the nodes.", 1, limits.MAX_SET_SIZE
    )
    budget: int = setting(
        0, "Protectors per attack (k)", "0 means as many as there are attackers.", 0, limits.MAX_SET_SIZE
    )
    oracle_draws: int = setting(
        1000, "Worlds the oracle studies", "More worlds make its protectors better.", 1, 100_000, auto=True
    )

    def budget_for(self, attackers: Nodes) -> int:
        return self.budget or len(attackers)


def draw_attack(graph: Graph, options: AttackOptions, purpose: str, number: int) -> Nodes:
    """Attack `number` of the stream called `purpose`: a random size, then nodes drawn uniformly."""
    rng = stream(options.seed, purpose, number)
    size = largest = max(1, min(options.max_attackers, graph.n_nodes // 2))
    if options.sizes == "rising":
        size = int(np.ceil(largest * (1 - rng.random()) ** (1 / EXPONENT)))
    elif options.sizes == "heavy-tailed":
        odds = np.arange(1, largest + 1) ** -EXPONENT
        size = 1 + int(rng.choice(largest, p=odds / odds.sum()))
    return np.sort(rng.choice(graph.n_nodes, size, replace=False)).astype(np.int32)


def spoil(pairs: Pairs, share: float, seed: int, willing: Willing = None) -> Pairs:
    """Replace each protector, with chance `share`, by a random willing node that has no role in its pair."""
    if not share:
        return pairs
    answers = []
    for number, (attackers, protectors) in enumerate(zip(pairs.attackers, pairs.protectors, strict=True)):
        rng = stream(seed, "noise", number)
        bystander = np.ones(pairs.graph.n_nodes, np.bool_) if willing is None else willing.copy()
        bystander[attackers] = bystander[protectors] = False
        places = np.flatnonzero(rng.random(len(protectors)) < share)[: bystander.sum()]
        answers.append(protectors.copy())
        answers[-1][places] = rng.choice(np.flatnonzero(bystander), len(places), replace=False)
    return Pairs(pairs.graph, pairs.attackers, answers)
