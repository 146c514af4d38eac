"""The φ that needs no data."""

from stratviz.learning.evidence import Evidence
from stratviz.learning.phi import Distribution, Phi, degree_chances
from stratviz.subgraphs.batch import Sampler
from stratviz.subgraphs.terms import TermsOptions


class Degree(Phi):
    kind = "degree"
    about = "An edge into someone who hears from five people is kept one time in five."

    def distribution(self, evidence: Evidence, options: TermsOptions) -> Distribution:
        return self.drawing_from(Sampler(evidence.graph, degree_chances(evidence.graph), stratified=True))
