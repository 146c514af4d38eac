"""From a φ's name to its distribution."""

from dataclasses import replace

from stratviz.errors import StratVizError
from stratviz.graphs.pairs import Pairs
from stratviz.learning.evidence import Evidence
from stratviz.learning.from_pairs.learner import LABEL, PairLearner
from stratviz.learning.options import LearnerOptions
from stratviz.learning.phi import ADDITIONS, BOTH, REAL_CLOCK, Distribution, fixed_chances
from stratviz.learning.trials import Judge, plausible_densities
from stratviz.options import stream
from stratviz.resources import progress
from stratviz.subgraphs.batch import Sampler

HELD_OUT, MOST_HELD_OUT = 0.2, 96
FEWEST_PAIRS = 4
NEEDS_PAIRS = "φ learned needs pairs, and there are only stories. Try cascades."


def distribution(evidence: Evidence, options: LearnerOptions) -> Distribution:
    """The paper's φs are drawn plainly, as it does; our additions are stratified."""
    phi, graph, pairs = options.phi, evidence.graph, evidence.pairs
    if phi == "cheat":
        raise StratVizError("The cheat φ needs the hidden model, and evidence alone has none. Try auto.")
    if phi == "cascades" or (phi == "auto" and evidence.stories and len(pairs) < FEWEST_PAIRS):
        return _cascades(evidence)
    if phi == "auto" and len(pairs) < FEWEST_PAIRS:
        raise StratVizError(f"Auto holds some pairs out, so it needs {FEWEST_PAIRS} at least. Try degree.")
    if phi == "learned" and not pairs:
        raise StratVizError(NEEDS_PAIRS)
    if phi not in ("learned", "auto") or not graph.n_edges:
        name = "degree" if phi == "auto" else phi
        return Distribution(name, Sampler(graph, fixed_chances(graph, name), stratified=name in ADDITIONS))
    kept, held = hold_out(pairs, options.seed)
    judge = Judge(held, options.seed, evidence.terms(options))
    with progress.step(LABEL, 0.0, 0.5):
        learner = PairLearner(kept, judge)
    if phi == "auto":
        return _auto(evidence, kept, judge, learner)
    with progress.step(LABEL, 0.5, 1.0):
        return learner.finish(pairs)


def hold_out(pairs: Pairs, seed: int) -> tuple[Pairs, Pairs]:
    """The pairs to learn from, and those that test the outcome; none of the latter if there are too few."""
    share = min(HELD_OUT, MOST_HELD_OUT / len(pairs)) if len(pairs) >= FEWEST_PAIRS else 0
    return pairs.split(share, stream(seed, "trust in φ"))


def _cascades(evidence: Evidence) -> Distribution:
    if evidence.stories is None:
        raise StratVizError("φ cascades is fitted to past stories, and there are none. Give a log, or try auto.")
    return Distribution("cascades", evidence.stories.sampler(stratified=True), clock=REAL_CLOCK)


def _auto(evidence: Evidence, kept: Pairs, judge: Judge, learner: PairLearner) -> Distribution:
    """Whichever φ names most of the held-out protectors; of equals, the simplest."""
    graph, learners = evidence.graph, {"learned": learner}
    names = ["degree", *(f"uniform:{p:g}" for p in plausible_densities(graph))]
    ready = [learner.timed(name, fixed_chances(graph, name)) for name in names]
    if evidence.stories:
        ready.append(_cascades(evidence))
        with progress.step("Trying φ from both stories and pairs", 0.5, 0.6):
            learners[BOTH] = PairLearner(kept, judge, evidence.stories)
    trials = {}
    for number, phi in enumerate(ready):
        with progress.step(f"Trying φ {phi.name} on held-out pairs", 0.6 + 0.02 * number, 0.62 + 0.02 * number):
            trials[phi.name] = judge.agreement(phi)
    trials |= {name: each.agreement for name, each in learners.items()}
    best = max(trials, key=trials.__getitem__)
    with progress.step(f"Fitting φ {best} on all pairs", 0.7, 1.0):
        found = learners[best].finish(evidence.pairs) if best in learners else next(p for p in ready if p.name == best)
    return replace(found, trials=trials)
