"""The φ that held-out pairs choose."""

from dataclasses import replace

from stratviz.errors import StratVizError
from stratviz.learning.evidence import Evidence
from stratviz.learning.from_pairs.learner import LABEL, PairLearner
from stratviz.learning.phi import Distribution, Phi
from stratviz.learning.phis.cascades import FromCascades
from stratviz.learning.phis.degree import Degree
from stratviz.learning.phis.learned import FEWEST_PAIRS, Learned, LearnedFromBoth, hold_out
from stratviz.learning.phis.uniform import Uniform
from stratviz.learning.trials import Judge, plausible_densities
from stratviz.resources import progress
from stratviz.subgraphs.terms import TermsOptions


class Auto(Phi):
    kind = "auto"
    about = "Tries several φs, and keeps the one that does best on held-out evidence."
    reads_pairs = True
    reads_stories = True

    def distribution(self, evidence: Evidence, options: TermsOptions) -> Distribution:
        if len(evidence.pairs) < FEWEST_PAIRS:
            if evidence.stories:
                return FromCascades().distribution(evidence, options)
            raise StratVizError(f"Auto holds some pairs out, so it needs {FEWEST_PAIRS} at least. Try degree.")
        if not evidence.graph.n_edges:
            return Degree().distribution(evidence, options)
        return _best_on_held_out_pairs(evidence, options)


def _best_on_held_out_pairs(evidence: Evidence, options: TermsOptions) -> Distribution:
    """Whichever φ names most of the held-out protectors; of equals, the simplest."""
    kept, held = hold_out(evidence.pairs, options.seed)
    judge = Judge(held, options.seed, evidence.terms(options))
    with progress.step(LABEL, 0.0, 0.5):
        learner = PairLearner(kept, judge)
    learners = {Learned.kind: learner}
    fixed = [Degree(), *map(Uniform, plausible_densities(evidence.graph))]
    ready = [learner.timed(phi.name, phi.distribution(evidence, options).sampler.chances) for phi in fixed]
    if evidence.stories:
        ready.append(FromCascades().distribution(evidence, options))
        with progress.step("Trying φ from both stories and pairs", 0.5, 0.6):
            learners[LearnedFromBoth.kind] = PairLearner(kept, judge, evidence.stories)
    trials = {}
    for number, phi in enumerate(ready):
        with progress.step(f"Trying φ {phi.name} on held-out pairs", 0.6 + 0.02 * number, 0.62 + 0.02 * number):
            trials[phi.name] = judge.agreement(phi)
    trials |= {name: each.agreement for name, each in learners.items()}
    best = max(trials, key=trials.__getitem__)
    with progress.step(f"Fitting φ {best} on all pairs", 0.7, 1.0):
        found = learners[best].finish(evidence.pairs) if best in learners else next(p for p in ready if p.name == best)
    return replace(found, name=best, trials=trials)
