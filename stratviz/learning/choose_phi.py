"""From a φ's name to its distribution."""

from dataclasses import replace

from stratviz.errors import StratVizError
from stratviz.graphs.pairs import Pairs
from stratviz.learning.evidence import Evidence
from stratviz.learning.learned_phi import learn_phi
from stratviz.learning.options import LearnerOptions
from stratviz.learning.phi import ADDITIONS, REAL_CLOCK, Distribution, fixed_chances
from stratviz.learning.trials import agreement, plausible_densities
from stratviz.options import stream
from stratviz.resources import progress
from stratviz.subgraphs.batch import Sampler
from stratviz.subgraphs.terms import Terms

HELD_OUT = 0.25
TRIAL_SUBGRAPHS = 256
FEWEST_PAIRS = 4
NEEDS_PAIRS = "φ learned needs pairs, and there are only stories. Try cascades."


def distribution(evidence: Evidence, options: LearnerOptions) -> Distribution:
    if options.phi == "cheat":
        raise StratVizError("The cheat φ needs the hidden model, and pairs alone have none. Try auto.")
    if options.phi == "cascades" or (options.phi == "auto" and evidence.stories and len(evidence.pairs) < FEWEST_PAIRS):
        if evidence.stories is None:
            raise StratVizError("φ cascades is fitted to past stories, and there are none. Give a log, or try auto.")
        return Distribution("cascades", evidence.stories.sampler(stratified=True), clock=REAL_CLOCK)
    if options.phi == "learned" and not evidence.pairs:
        raise StratVizError(NEEDS_PAIRS)
    terms = evidence.terms(options).but(head_start=0.0)
    if options.phi == "auto":
        return _auto(evidence.pairs, options.seed, terms)
    return _named(options.phi, evidence.pairs, options.seed, terms)


def _named(phi: str, pairs: Pairs, seed: int, terms: Terms) -> Distribution:
    """The paper's φs are drawn plainly, as it does; our additions are stratified."""
    if phi == "learned":
        return learn_phi(pairs, seed, terms)
    return Distribution(phi, Sampler(pairs.graph, fixed_chances(pairs.graph, phi), stratified=phi in ADDITIONS))


def _auto(pairs: Pairs, seed: int, terms: Terms) -> Distribution:
    if len(pairs) < FEWEST_PAIRS:
        raise StratVizError(f"Auto holds some pairs out, so it needs {FEWEST_PAIRS} at least. Try degree.")
    kept, held = pairs.split(HELD_OUT, stream(seed, "auto"))
    names = ["degree", *(f"uniform:{p:g}" for p in plausible_densities(pairs.graph)), "learned"]
    marks = [0.05 * number for number in range(len(names))] + [0.6]
    trials = {}
    for number, name in enumerate(names):
        with progress.step(f"Trying φ {name} on held-out pairs", marks[number], marks[number + 1]):
            trials[name] = agreement(
                _named(name, kept, seed, terms).sampler.chances, held, TRIAL_SUBGRAPHS, seed, terms
            )
    best = max(trials, key=trials.__getitem__)
    with progress.step(f"Fitting φ {best} on all pairs", 0.6, 1.0):
        phi = _named(best, pairs, seed, terms)
    return replace(phi, sampler=replace(phi.sampler, stratified=True), trials=trials)
