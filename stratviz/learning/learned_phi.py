"""Learning φ itself: one chance per edge, from the pairs alone.

An edge gains when the shown protectors save nodes through it that our own prediction misses, and loses
when it is the other way round. The result is edge importance, not an estimate of the hidden model.
"""

from collections.abc import Iterator

import numpy as np

from stratviz import parallel, progress
from stratviz.graphs.graph import Floats, Graph
from stratviz.graphs.pairs import Pairs
from stratviz.kernels.credit import credit_edges
from stratviz.kernels.race import new_cascade
from stratviz.options import CommonOptions, stream, stream_key
from stratviz.subgraphs.batch import Sampler, Subgraphs, pack
from stratviz.subgraphs.cover import Cover, best_protectors
from stratviz.subgraphs.outcomes import tally

LABEL = "Learning φ from the pairs"
SUBGRAPHS, PAIRS = 64, 32  # per step
STEPS = (30, 200)  # fewest and most
WORK_PER_EDGE, WORK = 4500, (3e6, 150e6)  # nodes reached, over all steps
RATE, PULL, PADDING, MEMORY = 0.3, 0.05, 1.0, 0.98
BUDGET = 500_000  # words of saver sets per attack


def learn_chances(pairs: Pairs, options: CommonOptions) -> Floats:
    """RMSProp on the edges' logits, pulled towards the best simple start; returns a running average."""
    graph = pairs.graph
    if not graph.n_edges:
        return np.empty(0)
    with progress.step(LABEL, 0.0, 0.15):
        chances = best_start(pairs, options)
    start = np.log(chances / (1 - chances))
    logits, average, square = start.copy(), start.copy(), np.zeros(graph.n_edges)
    earlier = _draw(graph, chances, options, 0)
    steps = _step_count(earlier, pairs)
    for step, batch in zip(range(1, steps + 1), _batches(pairs, options), strict=False):
        with progress.step(LABEL, *(0.15 + 0.85 * np.array([step - 1, step]) / steps)):
            chances = 1 / (1 + np.exp(-logits))
            fresh = _draw(graph, chances, options, step)
            gradient = _credit(batch, earlier, fresh, options.ties_save) * (1 - chances)
        square += (1 - MEMORY) * (gradient**2 - square)
        size = np.sqrt(square / (1 - MEMORY**step))
        move = gradient / (size + PADDING * size.mean() + 1e-12)
        # The mean is taken out because the pairs say little about the overall level, which would drift.
        logits += RATE * (move - move.mean() - PULL * (logits - start))
        average += (logits - average) * 3 / (step + 2)
        earlier = fresh
    return 1 / (1 + np.exp(-average))


def best_start(pairs: Pairs, options: CommonOptions) -> Floats:
    """Of a few rules that need only the graph, the one whose predictions agree most with the pairs."""
    graph = pairs.graph
    share = 1.0 / graph.in_degree[graph.targets]
    starts = [np.minimum(cap, share) for cap in (0.1, 0.3, 0.9)]
    starts += [np.full(graph.n_edges, p) for p in plausible_densities(graph)]
    few = pairs.take(stream(options.seed, "start of φ").permutation(len(pairs))[:48])
    scores = []
    for number, chances in enumerate(starts):
        with progress.step(LABEL, number / len(starts), (number + 1) / len(starts)):
            scores.append(agreement(chances, few, 96, options))
    return starts[int(np.argmax(scores))]


def plausible_densities(graph: Graph) -> list[float]:
    """The densities worth trying: the three highest that keep a subgraph under 2.5 edges a node."""
    most = 2.5 * graph.n_nodes / max(1, graph.n_edges)
    return [p for p in (0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.25) if p <= most][-3:]


def agreement(chances: Floats, pairs: Pairs, count: int, options: CommonOptions) -> float:
    """The share of the shown protectors that `count` equally weighted subgraphs name too."""
    subgraphs = Sampler(pairs.graph, chances, stratified=True).draw(stream_key(options.seed, "trial"), count)
    weights, budget = np.ones(count), BUDGET * count // SUBGRAPHS
    return pairs.agreement(
        best_protectors(subgraphs, weights, pairs.attackers, pairs.budgets, options.ties_save, LABEL, budget)
    )


def _draw(graph: Graph, chances: Floats, options: CommonOptions, step: int) -> Subgraphs:
    return Sampler(graph, chances, stratified=True).draw(stream_key(options.seed, "learning φ", step), SUBGRAPHS)


def _step_count(subgraphs: Subgraphs, pairs: Pairs) -> int:
    """Fewer steps where cascades are large. Counted in work, not seconds, so that results repeat."""
    few = subgraphs.first(8)
    reach = np.mean([tally(few, attack, attack[:0], False).reached.sum() for attack in pairs.attackers[:16]]) / 8
    work = np.clip(WORK_PER_EDGE * pairs.graph.n_edges, *WORK)
    return int(np.clip(work / (reach * SUBGRAPHS * PAIRS), *STEPS))


def _batches(pairs: Pairs, options: CommonOptions) -> Iterator[Pairs]:
    rng = stream(options.seed, "batches of φ")
    while True:
        order = rng.permutation(len(pairs))
        yield from (pairs.take(order[block]) for block in parallel.blocks(len(pairs), PAIRS))


def _credit(pairs: Pairs, earlier: Subgraphs, fresh: Subgraphs, ties_save: bool) -> Floats:
    """Predict on `earlier` and compare on `fresh`: on its own subgraphs a prediction always looks best."""

    def compare(block: slice) -> Floats:
        attacks, shown = pairs.attackers[block], pairs.protectors[block]
        cover = Cover.of_savers(earlier, attacks, ties_save, BUDGET)
        predicted = cover.greedy(np.ones(len(earlier)), pairs.budgets[block])
        sets, start = pack([nodes for row in zip(attacks, shown, predicted, strict=True) for nodes in row])
        credit = np.zeros(len(fresh.edges))
        n = pairs.graph.n_nodes
        credit_edges(fresh.out, sets, start, ties_save, new_cascade(n), new_cascade(n), new_cascade(n), credit)
        return credit

    total = sum(parallel.each(compare, parallel.blocks(len(pairs), PAIRS / 4), LABEL), np.zeros(len(fresh.edges)))
    return np.bincount(fresh.edges, total, pairs.graph.n_edges).astype(np.float64)
