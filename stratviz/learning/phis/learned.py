"""The φs that are fitted to the pairs."""

from dataclasses import replace

from stratviz.graphs.pairs import Pairs
from stratviz.learning.evidence import Evidence
from stratviz.learning.from_pairs.learner import LABEL, PairLearner
from stratviz.learning.phi import REAL_CLOCK, Distribution, Need, Phi
from stratviz.learning.phis.degree import Degree
from stratviz.learning.trials import Judge
from stratviz.options import stream
from stratviz.resources import progress
from stratviz.subgraphs.terms import TermsOptions

HELD_OUT = 0.2
MOST_HELD_OUT = 96
FEWEST_PAIRS = 4  # of which some can be held out


class Learned(Phi):
    kind = "learned"
    about = "Learns from the pairs alone which edges matter, and keeps those more often."
    needs = Need.PAIRS
    reads_pairs = True

    def distribution(self, evidence: Evidence, options: TermsOptions) -> Distribution:
        if not evidence.graph.n_edges:
            return replace(Degree().distribution(evidence, options), name=self.name)
        kept, held = hold_out(evidence.pairs, options.seed)
        with progress.step(LABEL, 0.0, 0.5):
            learner = PairLearner(kept, Judge(held, options.seed, evidence.terms(options)), evidence.stories)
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


def hold_out(pairs: Pairs, seed: int) -> tuple[Pairs, Pairs]:
    """The pairs to learn from, and those that test the outcome; none of the latter if there are too few."""
    share = min(HELD_OUT, MOST_HELD_OUT / len(pairs)) if len(pairs) >= FEWEST_PAIRS else 0
    return pairs.split(share, stream(seed, "trust in φ"))
