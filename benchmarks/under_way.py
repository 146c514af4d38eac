"""A story that is caught while it spreads, against an oracle that knows the hidden model and the same history."""

from collections.abc import Iterator
from pathlib import Path
from statistics import mean

import numpy as np

from benchmarks import set_ups
from benchmarks.report import Row
from benchmarks.running import SEEDS
from stratviz.diffusion.model import delay_parameters
from stratviz.diffusion.simulation import prevention
from stratviz.diffusion.stories import simulate_stories
from stratviz.experiments.methods import NO_DATA
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Floats, Nodes
from stratviz.learning.advice.situation import Situation
from stratviz.options import stream_key
from stratviz.subgraphs.batch import Sampler, Subgraphs
from stratviz.subgraphs.cover import best_protectors
from stratviz.subgraphs.excerpt import draw_around
from stratviz.subgraphs.terms import Terms

STORIES, CAUGHT_AT, BUDGET = 40, 8.0, 4


def run(data: Path) -> Iterator[Row]:
    for make, target in ((set_ups.ties, "0.98"), (set_ups.beta, "0.98"), (set_ups.congress, "0.93")):
        set_up = make(data).but(evidence="stories", phi="cascades")
        ratios, timeless, no_data = zip(*(_ratios(set_up.stages(seed)) for seed in SEEDS), strict=True)
        controls = f"ignoring the waits {mean(timeless):.3f}; no data {mean(no_data):.3f}"
        yield Row(set_up.title, target, f"{mean(ratios):.3f} ({min(ratios):.3f} to {max(ratios):.3f}); {controls}")


def _ratios(stages: Stages) -> Floats:
    """The total saved over the oracle's: with the waits, without them, and with no data."""
    settings = stages.settings
    adviser = set_ups.from_its_log(stages, stages.graph).adviser()
    starters = [stages.attack("test", number) for number in range(STORIES)]
    stories = simulate_stories(stages.model(), starters, settings.but(seed=settings.seed + 1000))
    saved = np.zeros(4)
    for story in range(len(stories)):
        shares = stories.shares_of(story)
        so_far = stories.times[shares] <= CAUGHT_AT
        sharers, waited = stories.nodes[shares][so_far], CAUGHT_AT - stories.times[shares][so_far]
        truth = _truth(stages, sharers, waited)
        situations = Situation.of(sharers, -waited, 0.0), Situation.starting(sharers)
        answers = [
            _greedy(sharers, *draw_around(truth, sharers, stream_key(settings.seed, "oracle"), settings.oracle_draws)),
            *(adviser.advise(adviser.forecast(each), BUDGET, Terms()).protectors for each in situations),
            stages.choose(NO_DATA, [sharers], [BUDGET])[0],
        ]
        saved += prevention(truth, [sharers], [[answer] for answer in answers], settings)[:, 0]
    return saved[1:] / saved[0]


def _greedy(sharers: Nodes, subgraphs: Subgraphs, people: Nodes) -> Nodes:
    attackers = np.searchsorted(people, sharers).astype(np.int32)
    return people[best_protectors(subgraphs, np.ones(len(subgraphs)), [attackers], [BUDGET], Terms(), "")[0]]


def _truth(stages: Stages, sharers: Nodes, waited: Floats) -> Sampler:
    """The hidden model, with its Weibull delays, given that these ties have been silent so long."""
    graph, chances = stages.graph, stages.model().chances
    scale, shape = delay_parameters(graph, stages.settings.seed)
    by_node = np.zeros(graph.n_nodes)
    by_node[sharers] = waited
    wait = by_node[graph.sources]
    spent = (wait / scale) ** shape  # the cumulative hazard so far
    pending = chances * np.exp(-spent)

    def delays(edges: Nodes, quantiles: Floats) -> Floats:
        return scale[edges] * (spent[edges] - np.log1p(-quantiles)) ** (1 / shape[edges]) - wait[edges]

    return Sampler(graph, pending / np.maximum(1 - chances + pending, 1e-300), delays)
