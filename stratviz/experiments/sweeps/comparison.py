"""The sweeps behind the comparison of φs."""

from collections.abc import Sequence

from stratviz.experiments.methods import EQUAL, LEARNER, ORACLE, RULES_OF_THUMB
from stratviz.experiments.settings import Settings
from stratviz.experiments.sweeps.sweep import Cell, grid

DENSITIES = (0.005, 0.01, 0.03, 0.1, 0.3, 0.6, 1)
ALPHAS = (0.001, 0.01, 0.1, 1, 1000)
MODELS = ("weighted-cascade", "uniform", "strong-weak")
_TRAINED = (LEARNER, ORACLE)


def ladder(largest: int) -> list[int]:
    """The Ks of a curve: each a quarter of the next."""
    return sorted({max(1, largest // 4**step) for step in range(4)})


def by_k(base: Settings, phis: Sequence[str]) -> list[Cell]:
    """A curve for each φ. At the largest K, equal weights and the rules of thumb are judged too."""
    cells = grid(base, {"phi": phis, "n_subgraphs": ladder(base.n_subgraphs)}, _TRAINED)
    everyone = (LEARNER, EQUAL, *RULES_OF_THUMB, ORACLE)
    return [Cell(c.settings, everyone) if c.settings.n_subgraphs == base.n_subgraphs else c for c in cells]


def by_density(base: Settings) -> list[Cell]:
    return grid(base, {"phi": [f"uniform:{p}" for p in DENSITIES]}, (LEARNER, EQUAL, ORACLE))


def by_k_and_alpha(base: Settings) -> list[Cell]:
    return grid(base, {"n_subgraphs": ladder(base.n_subgraphs), "alpha": ALPHAS}, _TRAINED)


def by_model(base: Settings, phis: Sequence[str]) -> list[Cell]:
    return grid(base, {"triggering": MODELS, "phi": phis}, _TRAINED)
