"""Learning φ from pairs in two legs, with held-out pairs deciding in between whether to keep it."""

from dataclasses import replace

import numpy as np

from stratviz.graphs.graph import Floats, Graph
from stratviz.graphs.pairs import Pairs
from stratviz.learning.from_pairs.climb import LABEL, Climb
from stratviz.learning.from_pairs.lateness import CHOICES, Lateness
from stratviz.learning.from_pairs.settling import settled
from stratviz.learning.held_out import Fold, Hits, clearly_better
from stratviz.learning.phi import REAL_CLOCK, Clock, Distribution, degree_chances
from stratviz.learning.stories.fit import Fit
from stratviz.resources import progress
from stratviz.subgraphs.batch import Sampler

STEPS = 45  # in each leg
LONG_HEAD_STARTS = (3, 4, 5, 6, 8)  # in steps
TOO_LATE = 1000  # steps, after which nobody is saved
STORIES_DEVIATION = 0.7  # how far pairs may move a logit that stories have fitted


class PairLearner:
    """Fit one chance to each edge, so that an expert who knew those chances would likely have shown these protectors.

    An expert takes the nodes that save most. So for each pair, every node v gets a worth g(v), the number that it
    would save beside the other shown protectors, and is taken to be shown with the chance

        (1 − ε) · logistic((log g(v) − bar) / 0.25) + ε · (that of a random pick),

    where the bar fills the pair's budget and ε is the share of mistakes. Adam climbs that likelihood, under a normal
    prior on the logits. The result is edge importance: it ranks edges as the hidden chances do, but on its own scale.

    Parameters
    ----------
    fold : the pairs of the first leg, those held out, and the terms of the race.
    stories : a fit to start from, whose delays are then kept.

    Examples
    --------
    Ann tells Bo and Cy, and the expert always protects Bo:

    >>> import networkx, stratviz
    >>> graph = networkx.DiGraph([("ann", "bo"), ("ann", "cy"), ("cy", "di")])
    >>> stratviz.StratLearner("learned").fit(graph, [(["ann"], ["bo"])] * 8).predict(["ann"])
    ['bo']

    References
    ----------
    This is our addition to the paper. The optimiser is from Kingma and Ba, "Adam", ICLR 2015.
    """

    def __init__(self, fold: Fold, stories: Fit | None = None) -> None:
        self.fold = fold
        self.stories = stories
        if stories is None:
            self.climb = Climb(fold.kept, _simple_starts(fold.kept.graph), fold.seed, fold.terms)
        else:
            lateness = _in_steps(fold.terms.head_start, stories)
            self.climb = Climb(fold.kept, [stories.chances], fold.seed, fold.terms, lateness, STORIES_DEVIATION)
        with progress.step(LABEL, 0.0, 0.8):
            self.climb.run(fold.kept, STEPS)
        self.lateness = self.climb.lateness
        self.stand_in: Floats | None = None  # simple chances that the held-out pairs clearly prefer to the climb's
        if fold.held:
            with progress.step(LABEL, 0.8, 0.8):
                self.hits = self._hits(settled(self.climb, fold.kept), self.lateness)
            with progress.step(LABEL, 0.9, 0.9):
                self._try_the_start()
                if stories is None and fold.terms.head_start:
                    self._try_long_head_starts()

    def _hits(self, chances: Floats, lateness: Lateness) -> Hits:
        return self.fold.hits(self.timed(chances, lateness))

    def _try_the_start(self) -> None:
        """Where a simple rule is already right, the mean field's own errors are all that the climb can add."""
        hits = self._hits(self.climb.start, self.lateness)
        if clearly_better(hits, self.hits):
            self.stand_in = self.climb.start
            self.hits = hits

    def _try_long_head_starts(self) -> None:
        """The likelihood follows a rumour for only a few hops. For a longer head start, `degree` has to stand in.

        It must also beat saving nobody, which agrees well with an expert who mostly had nobody to save either.
        """
        degree = degree_chances(self.climb.graph)
        found = {steps: self._hits(degree, Lateness(steps, False)) for steps in LONG_HEAD_STARTS}
        steps = max(found, key=lambda steps: found[steps].sum())
        rivals = self.hits, self._hits(degree, Lateness(TOO_LATE, False))
        if all(clearly_better(found[steps], rival) for rival in rivals):
            self.stand_in = degree
            self.lateness = Lateness(steps, False)
            self.hits = found[steps]

    def timed(self, chances: Floats, lateness: Lateness) -> Distribution:
        """A φ with these chances, and with the delays and the clock that go with that head start."""
        if self.stories is not None:
            return Distribution("learned", replace(self.stories.sampler(True), chances=chances), clock=REAL_CLOCK)
        graph = self.climb.graph
        head_start = self.fold.terms.head_start
        clock = Clock(0.0, lateness.steps / head_start) if head_start else Clock(lateness.steps, 0.0)
        return Distribution("learned", Sampler(graph, chances, lateness.delays(graph), stratified=True), clock=clock)

    def finish(self, pairs: Pairs) -> Distribution:
        """The second leg, on all the pairs."""
        climb = self.climb
        chances = self.stand_in
        if chances is None:
            with progress.step(LABEL, 0.0, 0.9):
                climb.run(pairs, STEPS)
            with progress.step(LABEL, 0.9, 1.0):
                chances = settled(climb, pairs)
        history = [*(each for each in climb.history if each[0] < climb.steps), (climb.steps, chances)]
        return replace(self.timed(chances, self.lateness), history=history)


def _simple_starts(graph: Graph) -> list[Floats]:
    """One chance for all edges, at which a rumour slowly dies out; and the guess from the degrees."""
    return [np.full(graph.n_edges, min(0.3, 0.6 * graph.n_nodes / graph.n_edges)), degree_chances(graph)]


def _in_steps(head_start: float, stories: Fit) -> Lateness:
    """A step takes as long as the stories' usual delay."""
    steps = head_start / np.exp(np.average(np.log(stories.delays.median), weights=stories.chances))
    return min((each for each in CHOICES if each.uneven), key=lambda each: abs(each.steps - steps))
