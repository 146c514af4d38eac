"""Performance ratios: nodes saved by a method, over nodes saved by the oracle."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from stratviz.errors import StratVizError
from stratviz.experiments.methods import ORACLE
from stratviz.graphs.graph import Floats

ASSUMED = "These ratios rest on an assumed diffusion model."


class Ratio(NamedTuple):
    """The mean over test attacks, and its 95% interval. Never clipped: a method can beat the oracle."""

    mean: float
    low: float
    high: float


@dataclass(frozen=True)
class Evaluation:
    ratios: dict[str, Ratio]
    attacks: int  # that count towards the ratios
    left_out: int  # because the oracle saved nobody
    assumed: bool  # the pairs are the user's own, so the ratios rest on an assumed model

    @classmethod
    def of(cls, saved: Mapping[str, Floats], assumed: bool = False) -> "Evaluation":
        counted = saved[ORACLE] > 0
        if not counted.any():
            raise StratVizError(
                "No test attack reached anyone who could be saved, so there is no ratio to give. "
                "Use a graph with more edges, or a higher chance on each edge."
            )
        ratios = {name: interval(each[counted] / saved[ORACLE][counted]) for name, each in saved.items()}
        return cls(ratios, int(counted.sum()), int((~counted).sum()), assumed)

    @property
    def caption(self) -> str:
        left_out = f"; {self.left_out:,} more, where the oracle saved nobody, are left out" if self.left_out else ""
        assumed = f" {ASSUMED}" if self.assumed else ""
        return f"Mean over {self.attacks:,} test attacks, with 95% intervals{left_out}.{assumed}"

    def as_json(self) -> dict[str, Any]:
        ratios = {name: ratio._asdict() for name, ratio in self.ratios.items()}
        return {"ratios": ratios, "attacks": self.attacks, "left_out": self.left_out, "assumed_model": self.assumed}

    def rows(self) -> list[dict[str, object]]:
        basis = "assumed" if self.assumed else "the one that made the pairs"
        return [
            {"method": name, **ratio._asdict(), "attacks": self.attacks, "model": basis}
            for name, ratio in self.ratios.items()
        ]


def interval(values: Floats) -> Ratio:
    """Student's t interval for the mean. One value gives no width."""
    from scipy.special import stdtrit

    mean, n = float(values.mean()), len(values)
    half = float(stdtrit(n - 1, 0.975) * values.std(ddof=1) / np.sqrt(n)) if n > 1 else 0.0
    return Ratio(mean, mean - half, mean + half)
