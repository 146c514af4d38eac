"""The paper's φ."""

from typing import Self

import numpy as np

from stratviz.learning.evidence import Evidence
from stratviz.learning.phi import Distribution, Phi
from stratviz.subgraphs.batch import Sampler
from stratviz.subgraphs.terms import TermsOptions


class Uniform(Phi):
    kind = "uniform"
    about = "Each guess keeps every edge with the same chance."
    density: float

    def __init__(self, density: float = 0.01) -> None:
        self.density = density

    @classmethod
    def with_argument(cls, argument: str | None) -> Self | None:
        try:
            phi = cls() if argument is None else cls(float(argument))
        except ValueError:
            return None
        return phi if 0 < phi.density <= 1 else None

    @classmethod
    def usage(cls) -> str:
        return "uniform:P (with P above 0 and at most 1)"

    @property
    def name(self) -> str:
        return f"uniform:{self.density:.12g}"

    @property
    def title(self) -> str:
        return f"Uniform {self.density:g}"

    def distribution(self, evidence: Evidence, options: TermsOptions) -> Distribution:
        """Drawn plainly, as the paper does. Our own φs are stratified."""
        return self.drawing_from(Sampler(evidence.graph, np.full(evidence.graph.n_edges, self.density)))
