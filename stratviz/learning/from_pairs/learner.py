"""Learning φ from pairs in two legs, with held-out pairs deciding in between how much of it to keep."""

from dataclasses import replace

import numpy as np

from stratviz.graphs.graph import Floats, Graph
from stratviz.graphs.pairs import Pairs
from stratviz.learning.from_pairs.climb import Climb
from stratviz.learning.from_pairs.lateness import CHOICES, HOPS, ON_TIME, Lateness
from stratviz.learning.phi import NO_CLOCK, REAL_CLOCK, Clock, Distribution, degree_chances
from stratviz.learning.stories.fit import Fit
from stratviz.learning.trials import Judge
from stratviz.resources import progress
from stratviz.subgraphs.batch import Sampler

LABEL = "Learning φ from the pairs"
STEPS = 45  # in each leg
CLEAR_GAIN = 0.01  # in agreement, by which keeping less must win
LATER = (3, 4, 5, 6, 8, 1000)  # steps; the last saves nobody, and shows how much agreement that alone earns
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
    kept : the pairs of the first leg.
    judge : holds the other pairs, and the terms of the race.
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

    def __init__(self, kept: Pairs, judge: Judge, stories: Fit | None = None) -> None:
        graph, terms, self.stories, self.head_start = kept.graph, judge.terms, stories, judge.terms.head_start
        if stories is None:
            self.climb = Climb(kept, _simple_starts(graph), judge.seed, terms.willing, self.head_start > 0)
        else:
            steps = self.head_start / np.exp(np.average(np.log(stories.delays.median), weights=stories.chances))
            lateness = min((each for each in CHOICES if each.uneven), key=lambda each: abs(each.steps - steps))
            self.climb = Climb(kept, [stories.chances], judge.seed, terms.willing, False, lateness, STORIES_DEVIATION)
        with progress.step(LABEL, 0.0, 0.7):
            self.climb.run(kept, STEPS)
            if judge.pairs and self._is_wrongly_late(judge):
                self.climb = Climb(kept, _simple_starts(graph), judge.seed, terms.willing, lateness=ON_TIME)
                self.climb.run(kept, STEPS)
        self.variant, self.agreement = "full", 0.0
        if judge.pairs:
            self._choose_variant(kept, judge)
            if stories is None and self.head_start and self.climb.lateness.steps >= HOPS - 1:
                self._try_later(kept, judge)

    def _is_wrongly_late(self, judge: Judge) -> bool:
        """Whether held-out pairs speak against a head start that only the pairs suggested."""
        if self.head_start or not self.climb.lateness.steps:
            return False
        on_time = Distribution("start", Sampler(self.climb.graph, self.climb.history[0][1], stratified=True))
        return judge.agreement(on_time) >= judge.agreement(self.timed("late", self.climb.chances()))

    def _choose_variant(self, kept: Pairs, judge: Judge) -> None:
        """Where a simple rule is already right, the mean field's own errors are all that the climb can add."""
        with progress.step(LABEL, 0.7, 0.7):
            chances, found = self.climb.settled(kept), dict[str, float]()
        for number, name in enumerate(("full", "half", "rule", "none")):
            with progress.step(LABEL, 0.7 + 0.075 * number, 0.775 + 0.075 * number):
                found[name] = judge.agreement(self.timed(name, self.climb.variant(name, chances)))
            if name == "half" and found["full"] > found["half"] + CLEAR_GAIN:
                break
        self.variant = max(found, key=lambda name: found[name] + CLEAR_GAIN * (name == "full"))
        self.agreement = found[self.variant]

    def _try_later(self, kept: Pairs, judge: Judge) -> None:
        """The likelihood follows a rumour for only a few hops. For a longer head start, `degree` has to stand in."""
        degree = degree_chances(kept.graph)
        sampler = Sampler(kept.graph, degree, stratified=True)
        with progress.step(LABEL, 1.0, 1.0):
            found = {steps: judge.agreement(Distribution("", sampler, clock=Clock(steps, 0.0))) for steps in LATER}
        steps = max(found, key=found.__getitem__)
        if found[steps] > max(self.agreement, found[LATER[-1]]) + CLEAR_GAIN:
            self.climb = Climb(kept, [degree], judge.seed, judge.terms.willing, lateness=Lateness(steps, False))
            self.variant, self.agreement = "none", found[steps]

    def timed(self, name: str, chances: Floats) -> Distribution:
        """A φ with these chances, and with the delays and the head start that were found."""
        graph, lateness = self.climb.graph, self.climb.lateness
        if self.stories is not None:
            return Distribution(name, replace(self.stories.sampler(True), chances=chances), clock=REAL_CLOCK)
        clock = (
            Clock(0.0, lateness.steps / self.head_start)
            if self.head_start
            else NO_CLOCK._replace(offset=lateness.steps)
        )
        return Distribution(name, Sampler(graph, chances, lateness.delays(graph), stratified=True), clock=clock)

    def finish(self, pairs: Pairs) -> Distribution:
        """The second leg, on all the pairs."""
        climb = self.climb
        if self.variant != "none":
            with progress.step(LABEL, 0.0, 0.9):
                climb.run(pairs, STEPS)
        with progress.step(LABEL, 0.9, 1.0):
            chances = climb.variant(
                self.variant, climb.settled(pairs) if self.variant in ("full", "half") else climb.chances()
            )
        history = [*(each for each in climb.history if each[0] < climb.taken), (climb.taken, chances)]
        return replace(self.timed("learned", chances), history=history)


def _simple_starts(graph: Graph) -> list[Floats]:
    return [np.full(graph.n_edges, min(0.3, 0.6 * graph.n_nodes / graph.n_edges)), degree_chances(graph)]
