"""True prevention, f(M, P): the mean over fresh worlds, drawn a block at a time and then dropped."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stratviz.graphs.graph import Floats, Nodes
from stratviz.options import setting, stream_key
from stratviz.resources import parallel
from stratviz.subgraphs.batch import Sampler
from stratviz.subgraphs.excerpt import narrowed
from stratviz.subgraphs.outcomes import Counts, Tally, tally
from stratviz.subgraphs.shared_contest import quicker_contest
from stratviz.subgraphs.terms import Terms, TimingOptions

RACES_PER_BLOCK = 8_000  # attacks × worlds: a short step, whose worlds stay in the processor's cache


@dataclass(frozen=True, kw_only=True)
class SimulationOptions(TimingOptions):
    simulations: int = setting(
        1000, "Simulations per attack", "Fresh worlds on which every method is judged.", 1, 1_000_000
    )

    @property
    def key(self) -> int:
        return stream_key(self.seed, "judging")


@dataclass(frozen=True)
class Risk:
    """Each node's chance of being misinformed, without and with the protectors."""

    unprotected: Floats
    protected: Floats

    def totals(self) -> dict[str, float]:
        without, protected = float(self.unprotected.sum()), float(self.protected.sum())
        return {"misinformed_without": without, "misinformed_with": protected, "saved": without - protected}


def simulate(model: Sampler, attackers: Nodes, protectors: Nodes, options: SimulationOptions) -> Risk:
    key, terms = options.key, Terms.of(model.graph, options.part(TimingOptions))
    model = narrowed(model, options.simulations, [attackers, protectors], ancestors=False)

    def run(block: slice) -> Tally:
        return tally(model.draw_block(key, block), attackers, protectors, terms)

    reached, saved = np.zeros((2, model.graph.n_nodes))
    for part in parallel.each(run, parallel.blocks(options.simulations, model.block_size), "Simulating"):
        reached += part.reached
        saved += part.saved
    return Risk(reached / options.simulations, (reached - saved) / options.simulations)


def prevention(
    model: Sampler, attacks: Sequence[Nodes], answers: Sequence[Sequence[Nodes]], options: SimulationOptions
) -> Floats:
    """The mean number saved per method and attack. Every method meets the very same worlds."""
    model = narrowed(model, options.simulations, attacks)
    key, size = options.key, min(model.block_size, RACES_PER_BLOCK / len(attacks))
    terms = Terms.of(model.graph, options.part(TimingOptions))
    contest = quicker_contest(attacks, answers, model.draw_block(key, slice(0, int(np.clip(size, 1, 8)))))

    def run(block: slice) -> Counts:
        return contest.saved(model.draw_block(key, block), terms)

    total = np.zeros((len(attacks), len(answers)), np.int64)
    for part in parallel.each(run, parallel.blocks(options.simulations, size), "Judging"):
        total += part
    return total.T / options.simulations
