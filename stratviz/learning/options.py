"""StratLearner's settings."""

from dataclasses import dataclass

from stratviz.learning.phi import Phi
from stratviz.learning.phis import KINDS, parse_phi, phi_named
from stratviz.options import setting
from stratviz.subgraphs.terms import TermsOptions

MAX_SUBGRAPHS = 20_000


@dataclass(frozen=True, kw_only=True)
class LearnerOptions(TermsOptions):
    phi: str = setting(
        "uniform:0.01",
        "How subgraphs are drawn (φ)",
        f"One of {', '.join(KINDS)}; uniform:P keeps each edge with chance P.",
        parse=parse_phi,
    )
    n_subgraphs: int = setting(
        400, "Subgraphs (K)", "Each random subgraph is one guess at how news travels.", 1, MAX_SUBGRAPHS, auto=True
    )
    alpha: float = setting(
        1000.0, "Weight of the loss (α)", "How hard training looks for rivals unlike the example.", 1e-4, 1e6
    )
    loss: str = setting(
        "hop", "Loss", "How the difference between two sets of protectors is measured.",
        choices={"hop": "Neighbourhood overlap (j-hop)", "hamming": "Same set or not (Hamming)"},
    )  # fmt: skip
    hops: int = setting(1, "Hops (j)", "The radius of the j-hop loss; 0 counts shared protectors.", 0, 10)
    inference: str = setting(
        "greedy", "Search for rivals", "The loss-augmented inference.",
        choices={"greedy": "Greedy (paper's program)", "modular": "Modular-modular (paper's text)"},
    )  # fmt: skip
    alpha_in: str = setting(
        "search", "α scales", "The paper's program uses α in the search alone; its text, in the QP too.",
        choices={"search": "The search (paper's program)", "both": "Search and QP (paper's text)"},
    )  # fmt: skip
    slack_weight: float = setting(
        0.01, "Cost of a mistake (C)", "The slack's weight is C times the number of pairs.", 1e-6, 1e4
    )
    tolerance: float = setting(0.001, "Tolerance (ε)", "Stop when no constraint is broken by more.", 0, 1000)
    max_rounds: int = setting(30, "Most rounds", "Stop after this many cutting planes.", 1, 500)

    @property
    def phi_rule(self) -> Phi:
        return phi_named(self.phi)
