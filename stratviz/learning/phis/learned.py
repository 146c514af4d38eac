"""The φs that are fitted to the pairs."""

from dataclasses import replace

from stratviz.learning.evidence import Evidence
from stratviz.learning.from_pairs.climb import LABEL
from stratviz.learning.from_pairs.learner import PairLearner
from stratviz.learning.held_out import folds
from stratviz.learning.phi import REAL_CLOCK, Distribution, Need, Phi
from stratviz.learning.phis.degree import Degree
from stratviz.resources import progress
from stratviz.subgraphs.terms import TermsOptions


class Learned(Phi):
    kind = "learned"
    about = "Learns from the pairs alone which edges matter, and keeps those more often."
    needs = Need.PAIRS
    reads_pairs = True

    def distribution(self, evidence: Evidence, options: TermsOptions) -> Distribution:
        if not evidence.graph.n_edges:
            return replace(Degree().distribution(evidence, options), name=self.name)
        fold = next(folds(evidence.pairs, options.seed, evidence.terms(options)))
        with progress.step(LABEL, 0.0, 0.5):
            learner = PairLearner(fold, evidence.stories)
        with progress.step(LABEL, 0.5, 1.0):
            return replace(learner.finish(evidence.pairs), name=self.name)


class LearnedFromBoth(Learned):
    """Fitted to the stories, and then moved by the pairs. Only `auto` picks it."""

    kind = "cascades+learned"
    reads_stories = True
    clock = REAL_CLOCK

    @property
    def title(self) -> str:
        return "Cascades, then learned (our addition)"
