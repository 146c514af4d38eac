"""Climbing to the edge chances under which the pairs are likeliest, with a prior for what they do not show."""

from collections.abc import Iterator, Sequence

import numpy as np

from stratviz.graphs.graph import Floats, Graph, Nodes
from stratviz.graphs.pairs import Pairs
from stratviz.learning.from_pairs.lateness import CHOICES, ON_TIME, Lateness
from stratviz.learning.from_pairs.likelihood import Field, Score
from stratviz.options import stream
from stratviz.resources import memory, parallel, progress
from stratviz.subgraphs.terms import Willing

LABEL = "Learning φ from the pairs"
BLOCK_PAIRS = 48  # a step takes two blocks
BLOCK_CELLS, BYTES_PER_CELL = 2e6, 130  # nodes × pairs
EDGE_DEVIATION, NODE_DEVIATION = 1.5, 0.6  # of the prior on the logits
LEARNING_RATE, MOMENTUM, SMOOTHING, EPSILON = 0.2, 0.8, 0.98, 0.3  # Adam's
JITTER = 0.3  # added to each logit at each step, so that a shown protector must win by a margin
LATENESS_STEPS = (0, 8, 20)  # at which the head start is inferred again
PLAINLY_LATE = 0.25, 30.0  # gains in log likelihood, for each protector and in all, that overrule "on time"
MOST_EDGES_REPLAYED = 100_000  # past this, the history would take too much memory
HIGHEST = 0.98
VARIANTS = {"full": 1.0, "half": 0.5, "rule": 0.0, "none": 0.0}
OFFSETS, SETTLING, MOST_SETTLING = np.arange(-4, 5.1, 0.6), 0.65, 2000  # logits; a share of the way; pairs


def block_size(graph: Graph) -> int:
    """How many pairs are scored together."""
    return int(np.clip(BLOCK_CELLS / graph.n_nodes, 4, BLOCK_PAIRS))


class Adam:
    """Values that climb a gradient, by Kingma and Ba's rule."""

    def __init__(self, size: int, rate: float, epsilon: float = EPSILON) -> None:
        self.values, self.mean, self.square = np.zeros((3, size))
        self.rate, self.epsilon, self.steps = rate, epsilon, 0

    def climb(self, gradient: Floats) -> None:
        self.steps += 1
        self.mean += (1 - MOMENTUM) * (gradient - self.mean)
        self.square += (1 - SMOOTHING) * (gradient**2 - self.square)
        size = np.sqrt(self.square / (1 - SMOOTHING**self.steps))
        self.values += self.rate * self.mean / (1 - MOMENTUM**self.steps) / (size + self.epsilon)


class Climb:
    """An edge's logit is its start, plus a rule in its ends' degrees, plus a term for each end and one of its own.

    `lateness` is the head start in steps where that is known. If it is not, `late` says whether there is one at all.
    """

    def __init__(
        self, pairs: Pairs, starts: list[Floats], seed: int, willing: Willing, late: bool = False,
        lateness: Lateness | None = None, deviation: float = EDGE_DEVIATION,
    ) -> None:  # fmt: skip
        graph = self.graph = pairs.graph
        self.willing, self.late, self.known, self.deviation = willing, late, lateness is not None, deviation
        self.lateness, self.rng, self.taken = lateness or ON_TIME, stream(seed, "learning φ"), 0
        self.block = block_size(graph)
        memory.check(2 * BYTES_PER_CELL * self.block * graph.n_nodes, LABEL, "Choose a fixed φ, such as degree.")
        degrees = np.log([graph.in_degree[graph.targets], graph.out_degree[graph.sources]])
        self.traits = np.r_[[np.ones(graph.n_edges)], degrees - degrees.mean(axis=1, keepdims=True)]
        self.rule, self.mistakes = Adam(3, LEARNING_RATE / 4, 1e-8), Adam(1, LEARNING_RATE / 2, 1e-8)
        self.sources, self.targets = Adam(graph.n_nodes, LEARNING_RATE / 3), Adam(graph.n_nodes, LEARNING_RATE / 3)
        self.edges, self.mistakes.values[:] = Adam(graph.n_edges, LEARNING_RATE), -1.0
        few = next(self._batches(pairs))
        with progress.step(LABEL, 0.0, 0.0):
            best = max(starts, key=lambda start: self._score(few, start, [self.lateness], False)[0].log_likelihood)
        self.start = _logit(np.clip(best, 1e-6, HIGHEST))
        self.average, self.history = self.start.copy(), [(0, _logistic(self.start))]

    def chances(self) -> Floats:
        """The mean of the steps so far, in which later ones weigh more."""
        return _logistic(self.average)

    def variant(self, name: str, chances: Floats) -> Floats:
        """Less of what was learned: `chances` in "full", "half" the way from the start, the "rule" alone, or "none"."""
        change = self.rule.values @ self.traits if name == "rule" else VARIANTS[name] * (_logit(chances) - self.start)
        return _logistic(self.start + change)

    def settled(self, pairs: Pairs) -> Floats:
        """Move each chance from its likeliest value towards its mean, given the pairs in which its source attacks.

        The climb leaves an edge just high enough to explain its protectors, though it may well be far higher. Here each
        edge tries a grid of offsets from its prior's middle. How common each offset is, is fitted to all edges, so a
        network of strong and weak ties gets a prior with two peaks.
        """
        chances, mistakes = np.minimum(self.chances(), HIGHEST), float(_logistic(self.mistakes.values)[0])
        middle = self._logits() - self.edges.values
        offsets = OFFSETS * self.deviation / EDGE_DEVIATION

        def grid(edges: Nodes) -> Floats:
            return _logistic(middle[edges, None] + offsets)

        def tried(block: slice) -> tuple[Nodes, Floats]:
            field = Field(pairs.take(range(block.start, block.stop)), chances, self.willing)
            return field.first_hops(self.lateness, mistakes, grid)

        blocks = parallel.blocks(min(len(pairs), MOST_SETTLING), self.block)
        edges, rows = map(np.concatenate, zip(*parallel.each(tried, blocks, LABEL), strict=True))
        seen, places = np.unique(edges, return_inverse=True)
        fits = np.array([np.bincount(places, column, len(seen)) for column in rows.T]).T
        fits = np.exp(fits - fits.max(axis=1, keepdims=True))
        prior = bell = np.exp(-0.5 * (OFFSETS / 1.8) ** 2)
        for _ in range(20):
            prior = prior * ((1 / (fits @ prior)) @ fits) + 20 * bell / bell.sum()
        means = np.zeros(len(middle))
        for share, offset in zip(prior / prior.sum(), offsets, strict=True):
            means += share * _logistic(middle + offset)
        means[seen] = (fits * grid(seen)) @ prior / (fits @ prior)
        mixed = chances ** (1 - SETTLING) * means**SETTLING
        return np.minimum(HIGHEST, mixed * chances.mean() / mixed.mean())  # the level was fitted already

    def run(self, pairs: Pairs, steps: int) -> None:
        for number, batch in zip(range(steps), self._batches(pairs), strict=False):
            with progress.step(LABEL, number / steps, number / steps):
                if not self.known and self.taken in LATENESS_STEPS:
                    self._infer_lateness(batch)
                self._step(batch, len(pairs) / len(batch))

    def _logits(self) -> Floats:
        ends = self.sources.values[self.graph.sources] + self.targets.values[self.graph.targets]
        return self.start + self.rule.values @ self.traits + ends + self.edges.values

    def _step(self, batch: Pairs, scale: float) -> None:
        graph, logits, mistakes = self.graph, self._logits(), _logistic(self.mistakes.values)
        chances = _logistic(logits + JITTER * self.rng.standard_normal(graph.n_edges))
        (score,) = self._score(batch, chances, [self.lateness])
        gradient = scale * score.by_chance * chances * (1 - chances)
        self.edges.climb(gradient - self.edges.values / self.deviation**2)
        for terms, nodes in ((self.sources, graph.sources), (self.targets, graph.targets)):
            terms.climb(np.bincount(nodes, gradient, graph.n_nodes) - terms.values / NODE_DEVIATION**2)
        self.rule.climb(self.traits @ gradient - self.rule.values)
        self.mistakes.climb(scale * score.by_mistakes * mistakes * (1 - mistakes) - 0.1 * (self.mistakes.values + 2))
        self.taken += 1
        self.average += (logits - self.average) * 3 / (self.taken + 2)
        if graph.n_edges <= MOST_EDGES_REPLAYED and (self.taken in (2, 3, 5, 7) or not self.taken % 5):
            self.history.append((self.taken, self.chances()))

    def _infer_lateness(self, batch: Pairs) -> None:
        fits = np.array([each.log_likelihood for each in self._score(batch, _logistic(self._logits()), CHOICES, False)])
        each, in_all = PLAINLY_LATE
        fits[0] += 0 if self.late else max(each * sum(batch.budgets), in_all)
        self.lateness = CHOICES[int(fits.argmax())]

    def _score(
        self, pairs: Pairs, chances: Floats, choices: Sequence[Lateness], derivatives: bool = True
    ) -> list[Score]:
        mistakes = float(_logistic(self.mistakes.values)[0])

        def score(block: slice) -> list[Score]:
            field = Field(pairs.take(range(block.start, block.stop)), np.minimum(chances, HIGHEST), self.willing)
            return [field.score(lateness, mistakes, derivatives) for lateness in choices]

        parts = parallel.each(score, parallel.blocks(len(pairs), self.block), LABEL)
        return [Score._make(map(sum, zip(*scores, strict=True))) for scores in zip(*parts, strict=True)]

    def _batches(self, pairs: Pairs) -> Iterator[Pairs]:
        while True:
            order = self.rng.permutation(len(pairs))
            yield from (pairs.take(order[part]) for part in parallel.blocks(len(pairs), 2 * self.block))


def _logistic(logits: Floats) -> Floats:
    return 1 / (1 + np.exp(-logits))


def _logit(chances: Floats) -> Floats:
    return np.log(chances / (1 - chances))
