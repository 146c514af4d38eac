"""Climbing to the edge chances under which the pairs are likeliest, with a prior for what they do not show."""

from collections.abc import Iterator, Sequence

import numpy as np

from stratviz.graphs.graph import Floats, Graph
from stratviz.graphs.pairs import Pairs
from stratviz.learning.from_pairs.lateness import CHOICES, ON_TIME, Lateness
from stratviz.learning.from_pairs.likelihood import Field, Score
from stratviz.options import stream
from stratviz.resources import memory, parallel, progress
from stratviz.subgraphs.terms import Terms

LABEL = "Learning φ from the pairs"
BLOCK_PAIRS = 48  # a step takes two blocks
BLOCK_CELLS = 2e6  # nodes × pairs
BYTES_PER_CELL = 130
MOST_EDGES_REPLAYED = 100_000  # past this, the history would take too much memory
HIGHEST = 0.98  # chance

# The prior's standard deviations, in logits
EDGE_DEVIATION = 1.5
NODE_DEVIATION = 0.6

# Adam's
LEARNING_RATE = 0.2
MOMENTUM = 0.8
SMOOTHING = 0.98
EPSILON = 0.3

LATENESS_STEPS = (0, 8, 20)  # at which the head start is inferred
# The gain in log likelihood that it takes to believe in a head start of which we were not told
LATE_GAIN_PER_PROTECTOR = 0.25
LEAST_LATE_GAIN = 30.0


def block_size(graph: Graph) -> int:
    """How many pairs are scored together."""
    return int(np.clip(BLOCK_CELLS / graph.n_nodes, 4, BLOCK_PAIRS))


class Adam:
    """Values that climb a gradient, by Kingma and Ba's rule."""

    def __init__(self, size: int, rate: float, epsilon: float = EPSILON) -> None:
        self.values = np.zeros(size)
        self.mean = np.zeros(size)
        self.square = np.zeros(size)
        self.rate = rate
        self.epsilon = epsilon
        self.steps = 0

    def climb(self, gradient: Floats) -> None:
        self.steps += 1
        self.mean += (1 - MOMENTUM) * (gradient - self.mean)
        self.square += (1 - SMOOTHING) * (gradient**2 - self.square)
        size = np.sqrt(self.square / (1 - SMOOTHING**self.steps))
        self.values += self.rate * self.mean / (1 - MOMENTUM**self.steps) / (size + self.epsilon)


class Climb:
    """An edge's logit is its start, plus a rule in its ends' degrees, plus a term for each end and one of its own.

    It begins at the likeliest of `starts`. `lateness` is the head start in steps, if that need not be inferred.
    """

    def __init__(
        self, pairs: Pairs, starts: list[Floats], seed: int, terms: Terms, lateness: Lateness | None = None,
        deviation: float = EDGE_DEVIATION,
    ) -> None:  # fmt: skip
        graph = self.graph = pairs.graph
        self.block = block_size(graph)
        memory.check(2 * BYTES_PER_CELL * self.block * graph.n_nodes, LABEL, "Choose a fixed φ, such as degree.")
        self.terms = terms
        self.deviation = deviation
        self.infers_lateness = lateness is None
        self.lateness = lateness or ON_TIME
        self.rng = stream(seed, "learning φ")
        self.steps = 0

        degrees = np.log([graph.in_degree[graph.targets], graph.out_degree[graph.sources]])
        self.traits = np.r_[[np.ones(graph.n_edges)], degrees - degrees.mean(axis=1, keepdims=True)]
        self.rule = Adam(len(self.traits), LEARNING_RATE / 4, 1e-8)
        self.source_terms = Adam(graph.n_nodes, LEARNING_RATE / 3)
        self.target_terms = Adam(graph.n_nodes, LEARNING_RATE / 3)
        self.edge_terms = Adam(graph.n_edges, LEARNING_RATE)
        self.mistake_logit = Adam(1, LEARNING_RATE / 2, 1e-8)
        self.mistake_logit.values[:] = -1.0

        few = next(self._batches(pairs))
        with progress.step(LABEL, 0.0, 0.0):
            best = max(starts, key=lambda start: self._score(few, start, [self.lateness], False)[0].log_likelihood)
        self.start = np.clip(best, 1e-6, HIGHEST)
        self.start_logits = np.log(self.start / (1 - self.start))
        self.average = self.start_logits.copy()
        self.history = [(0, self.start)]

    @property
    def mistakes(self) -> float:
        """The share of the shown protectors that are taken for random picks."""
        return float(logistic(self.mistake_logit.values)[0])

    def chances(self) -> Floats:
        """The mean of the steps so far, in which later ones weigh more."""
        return np.minimum(logistic(self.average), HIGHEST)

    def prior_logits(self) -> Floats:
        """All but each edge's own term."""
        ends = self.source_terms.values[self.graph.sources] + self.target_terms.values[self.graph.targets]
        return self.start_logits + self.rule.values @ self.traits + ends

    def run(self, pairs: Pairs, steps: int) -> None:
        for number, batch in zip(range(steps), self._batches(pairs), strict=False):
            with progress.step(LABEL, number / steps, number / steps):
                logits = self.prior_logits() + self.edge_terms.values
                if self.infers_lateness and self.steps in LATENESS_STEPS:
                    self.lateness = self._likeliest_lateness(batch, logistic(logits))
                self._step(batch, logistic(logits), len(pairs) / len(batch))
                self._record(logits)

    def _step(self, batch: Pairs, chances: Floats, scale: float) -> None:
        """Each part follows the batch's gradient, scaled up to all the pairs, less the pull of its prior."""
        graph = self.graph
        (score,) = self._score(batch, chances, [self.lateness])
        gradient = scale * score.by_chance * chances * (1 - chances)
        self.edge_terms.climb(gradient - self.edge_terms.values / self.deviation**2)
        for terms, nodes in ((self.source_terms, graph.sources), (self.target_terms, graph.targets)):
            terms.climb(np.bincount(nodes, gradient, graph.n_nodes) - terms.values / NODE_DEVIATION**2)
        self.rule.climb(self.traits @ gradient - self.rule.values)
        by_logit = scale * score.by_mistakes * self.mistakes * (1 - self.mistakes)
        self.mistake_logit.climb(by_logit - 0.1 * (self.mistake_logit.values + 2))

    def _record(self, logits: Floats) -> None:
        self.steps += 1
        self.average += (logits - self.average) * 3 / (self.steps + 2)
        if self.graph.n_edges <= MOST_EDGES_REPLAYED and (self.steps in (2, 3, 5, 7) or not self.steps % 5):
            self.history.append((self.steps, self.chances()))

    def _likeliest_lateness(self, batch: Pairs, chances: Floats) -> Lateness:
        fits = np.array([each.log_likelihood for each in self._score(batch, chances, CHOICES, False)])
        if not self.terms.head_start:
            fits[CHOICES.index(ON_TIME)] += max(LATE_GAIN_PER_PROTECTOR * sum(batch.budgets), LEAST_LATE_GAIN)
        return CHOICES[int(fits.argmax())]

    def _score(
        self, pairs: Pairs, chances: Floats, choices: Sequence[Lateness], derivatives: bool = True
    ) -> list[Score]:
        def score(block: slice) -> list[Score]:
            field = Field(pairs.take(range(block.start, block.stop)), np.minimum(chances, HIGHEST), self.terms.willing)
            return [field.score(lateness, self.mistakes, derivatives) for lateness in choices]

        parts = parallel.each(score, parallel.blocks(len(pairs), self.block), LABEL)
        return [Score._make(map(sum, zip(*scores, strict=True))) for scores in zip(*parts, strict=True)]

    def _batches(self, pairs: Pairs) -> Iterator[Pairs]:
        while True:
            order = self.rng.permutation(len(pairs))
            yield from (pairs.take(order[part]) for part in parallel.blocks(len(pairs), 2 * self.block))


def logistic(logits: Floats) -> Floats:
    return 1 / (1 + np.exp(-logits))
