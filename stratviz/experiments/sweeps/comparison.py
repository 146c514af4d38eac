"""The sweeps behind the comparison of φs."""

from collections.abc import Sequence

from stratviz.experiments.methods import EQUAL, LEARNER, NO_DATA, ORACLE
from stratviz.experiments.settings import Settings
from stratviz.experiments.sweeps.sweep import Cell, grid

DENSITIES = (0.005, 0.01, 0.03, 0.1, 0.3, 0.6, 1)
ALPHAS = (0.001, 0.01, 0.1, 1, 10, 100)  # in the constraints; the ratio hardly moves outside them
NOISE, FEW_PAIRS = 0.3, 10
MODELS = ("weighted-cascade", "uniform", "strong-weak")
_METHODS = (LEARNER, NO_DATA, ORACLE)


def ladder(largest: int) -> list[int]:
    """The Ks of a curve: each a quarter of the next."""
    return sorted({max(1, largest // 4**step) for step in range(4)})


def by_phi(base: Settings, phis: Sequence[str]) -> list[Cell]:
    return grid(base, {"phi": phis}, _METHODS)


def by_k(base: Settings, phis: Sequence[str]) -> list[Cell]:
    return grid(base, {"phi": phis, "n_subgraphs": ladder(base.n_subgraphs)}, _METHODS)


def by_alpha(base: Settings, generated: bool) -> list[Cell]:
    """A curve for good pairs, and if they are `generated`, one for noisy pairs and one for a few."""
    good = base.but(alpha_in="both", noise=0)
    kinds = [good, good.but(noise=base.noise or NOISE), good.but(train=FEW_PAIRS)] if generated else [good]
    return [cell for kind in dict.fromkeys(kinds) for cell in grid(kind, {"alpha": ALPHAS}, _METHODS)]


def by_density(base: Settings) -> list[Cell]:
    return grid(base, {"phi": [f"uniform:{p}" for p in DENSITIES]}, (LEARNER, EQUAL, NO_DATA, ORACLE))


def by_model(base: Settings, phis: Sequence[str]) -> list[Cell]:
    return grid(base, {"triggering": MODELS, "phi": phis}, _METHODS)
