"""The φ that is fitted to past stories."""

from stratviz.learning.evidence import Evidence
from stratviz.learning.phi import REAL_CLOCK, Distribution, Need, Phi
from stratviz.subgraphs.terms import TermsOptions


class FromCascades(Phi):
    kind = "cascades"
    about = "Fits each edge's chance and delay to past stories, with no expert's pairs."
    needs = Need.STORIES
    reads_stories = True
    clock = REAL_CLOCK

    def distribution(self, evidence: Evidence, options: TermsOptions) -> Distribution:
        assert evidence.stories is not None
        return self.drawing_from(evidence.stories.sampler(stratified=True))
