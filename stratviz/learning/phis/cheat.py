"""The paper's upper bound."""

from stratviz.learning.evidence import Evidence
from stratviz.learning.phi import REAL_CLOCK, Distribution, Need, Phi
from stratviz.subgraphs.terms import TermsOptions


class Cheat(Phi):
    kind = "cheat"
    about = "Guesses come from the hidden model itself. No real learner could do this."
    needs = Need.MODEL
    clock = REAL_CLOCK

    @property
    def title(self) -> str:
        return "Cheat (sees the model)"

    def distribution(self, evidence: Evidence, options: TermsOptions) -> Distribution:
        raise TypeError("No evidence holds the hidden model. `Stages.phi` hands it to `drawing_from`.")
