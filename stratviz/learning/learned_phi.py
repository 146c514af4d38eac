"""Learning φ itself: one chance per edge, from the pairs alone.

An edge gains when the shown protectors save nodes through it that our own prediction misses, and loses
when it is the other way round. The result is edge importance, not an estimate of the hidden model.
"""

from collections.abc import Iterator

import numpy as np

from stratviz.graphs.graph import Floats, Graph
from stratviz.graphs.pairs import Pairs
from stratviz.kernels.coverage import new_ledger
from stratviz.kernels.credit import credit_edges, separate
from stratviz.kernels.race import new_cascade
from stratviz.learning.phi import Distribution
from stratviz.learning.trials import WORDS, best_simple_chances, clear_winner
from stratviz.options import stream, stream_key
from stratviz.resources import parallel, progress
from stratviz.subgraphs.batch import Sampler, Subgraphs, pack
from stratviz.subgraphs.cover import Cover
from stratviz.subgraphs.terms import Terms

LABEL = "Learning φ from the pairs"
SUBGRAPHS, PAIRS = 32, 64  # per step
STEPS = (30, 200)  # fewest and most
WORK_PER_EDGE, WORK = 28_000, (10e6, 600e6)  # words of saver sets, over all steps
LEARNING_RATE, WEIGHT_DECAY, EPSILON, SMOOTHING = 0.4, 0.04, 0.1, 0.98
DOUBT = 0.25  # a shown protector worth less than this share of our weakest pick may be a mistake
HELD_OUT, MOST_HELD_OUT = 1 / 6, 96
FIRST_LEG = 0.4  # the share of the climb made before the held-out pairs are asked
MOST_EDGES_REPLAYED = 100_000  # past this, the climb's history would take too much memory
TRUSTS = (1.0, 0.6, 0.3, 0.0)  # shares of the learned change that may be kept


class Ascent:
    """RMSProp on the edges' logits, pulled towards their start."""

    def __init__(self, graph: Graph, chances: Floats, seed: int, terms: Terms) -> None:
        self.graph, self.seed, self.terms, self.taken, self.work = graph, seed, terms, 0, 0
        self.history = [(0, chances)]
        self.start = np.log(chances / (1 - chances))
        self.change, self.average, self.square = np.zeros((3, graph.n_edges))
        self.subgraphs = self._draw(chances)

    def chances(self, trust: float) -> Floats:
        """The start, moved by a share of the change so far, in which later steps weigh more."""
        return _logistic(self.start + trust * self.average)

    @property
    def done(self) -> float:
        """The share of the climb made. Large cascades get fewer steps: counted in work, so that results repeat."""
        allowed = np.clip(WORK_PER_EDGE * self.graph.n_edges, *WORK)
        return float(np.clip(self.work / allowed, self.taken / STEPS[1], self.taken / STEPS[0]))

    def run(self, pairs: Pairs, until: float) -> None:
        batches, begin = _batches(pairs, stream(self.seed, "batches of φ", self.taken)), self.done
        while self.done < until:
            fraction = (self.done - begin) / (until - begin)
            with progress.step(LABEL, fraction, fraction):
                self._step(next(batches))

    def _step(self, pairs: Pairs) -> None:
        self.taken += 1
        chances = _logistic(self.start + self.change)
        earlier, self.subgraphs = self.subgraphs, self._draw(chances)
        credit, work = edge_credit(pairs, earlier, self.subgraphs, self.terms)
        self.work += work
        gradient = credit * (1 - chances)
        self.square += (1 - SMOOTHING) * (gradient**2 - self.square)
        size = np.sqrt(self.square / (1 - SMOOTHING**self.taken))
        self.change += LEARNING_RATE * (gradient / (size + EPSILON * size.mean() + 1e-12) - WEIGHT_DECAY * self.change)
        self.average += (self.change - self.average) * 3 / (self.taken + 2)
        if self.graph.n_edges <= MOST_EDGES_REPLAYED and (self.taken in (1, 2, 3, 5, 7) or not self.taken % 10):
            self.history.append((self.taken, self.chances(1.0)))

    def _draw(self, chances: Floats) -> Subgraphs:
        key = stream_key(self.seed, "learning φ", self.taken)
        return Sampler(self.graph, chances, stratified=True).draw(key, SUBGRAPHS)


def learn_phi(pairs: Pairs, seed: int, terms: Terms) -> Distribution:
    """Climb from the best simple rule, and keep as much of the change as held-out pairs bear out."""
    if not pairs.graph.n_edges:
        return Distribution("learned", Sampler(pairs.graph, np.empty(0)))
    kept, held = pairs.split(min(HELD_OUT, MOST_HELD_OUT / len(pairs)), stream(seed, "trust in φ"))
    with progress.step(LABEL, 0.0, 0.2):
        ascent = Ascent(pairs.graph, best_simple_chances(kept, seed, terms), seed, terms)
    with progress.step(LABEL, 0.2, 0.5):
        ascent.run(kept, FIRST_LEG)
    with progress.step(LABEL, 0.5, 0.55):
        trust = TRUSTS[clear_winner([ascent.chances(trust) for trust in TRUSTS], held, seed, terms)]
    with progress.step(LABEL, 0.55, 1.0):
        ascent.run(pairs, FIRST_LEG + trust * (1 - FIRST_LEG))
    chances = ascent.chances(trust)
    history = [*(each for each in ascent.history if each[0] < ascent.taken), (ascent.taken, chances)]
    return Distribution("learned", Sampler(pairs.graph, chances, stratified=True), history=history)


def _logistic(logits: Floats) -> Floats:
    return 1 / (1 + np.exp(-logits))


def _batches(pairs: Pairs, rng: np.random.Generator) -> Iterator[Pairs]:
    while True:
        order = rng.permutation(len(pairs))
        yield from (pairs.take(order[block]) for block in parallel.blocks(len(pairs), PAIRS))


def edge_credit(pairs: Pairs, earlier: Subgraphs, fresh: Subgraphs, terms: Terms) -> tuple[Floats, int]:
    """Each edge's credit, and the work it took.

    Predicts on `earlier` and compares on `fresh`: on its own subgraphs a prediction always looks best.
    """
    n, ones = pairs.graph.n_nodes, np.ones(len(earlier))

    def compare(block: slice) -> tuple[Floats, int]:
        attacks, shown = pairs.attackers[block], pairs.protectors[block]
        cover = Cover.of_savers(earlier, attacks, terms, WORDS * len(earlier))
        predicted = cover.greedy(ones, [len(answer) for answer in shown])
        given, given_start = pack([nodes for row in zip(attacks, shown, predicted, strict=True) for nodes in row])
        nodes, start = np.empty(len(given) + 1, np.int32), np.zeros(4 * len(attacks) + 1, np.int64)
        separate(cover.forest, cover.bounds, ones, new_ledger(n, cover.forest), DOUBT, given, given_start, nodes, start)
        rumour, by_shown, by_both, by_predicted = (new_cascade(n) for _ in range(4))
        credit = np.zeros(len(fresh.edges))
        credit_edges(
            fresh.out, nodes, start, terms.dead_heat_saves, terms.begin, rumour, by_shown, by_both, by_predicted, credit
        )
        return credit, cover.words

    # One block a thread: a step is so short that handing over more costs more than it evens out.
    blocks = parallel.blocks(len(pairs), max(8, np.ceil(len(pairs) / parallel.thread_count())))
    credits, works = zip(*parallel.each(compare, blocks, LABEL), strict=True)
    return np.bincount(fresh.edges, sum(credits), pairs.graph.n_edges).astype(np.float64), sum(works)
