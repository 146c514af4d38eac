"""Performance ratios: nodes saved by a method, over nodes saved by the oracle."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from stratviz.diffusion.oracle import Bound
from stratviz.errors import ASK, Note, Remedy, StratVizError, prefixed
from stratviz.experiments.methods import ORACLE
from stratviz.graphs.graph import Floats
from stratviz.learning.intervals import Interval, interval

if TYPE_CHECKING:
    import pandas

ASSUMED = "These ratios rest on an assumed diffusion model."
HELD_OUT = (
    "A log has no hidden truth, so the oracle and the judging use a model fitted to {:,} held-out stories, which the "
    "learner never saw."
)


Ratio = Interval  # of the mean over test attacks. It is never clipped: a method can beat the oracle


@dataclass(frozen=True)
class Evaluation:
    ratios: dict[str, Ratio]
    attacks: int  # that count towards the ratios
    left_out: int  # because the oracle saved nobody
    assumed: bool  # the evidence is the user's own, so the ratios rest on a model that did not make it
    repeats: int = 0  # of `attacks`: those that the learners met in training too
    unseen: dict[str, Ratio] = field(default_factory=dict)  # the ratios without those, if there are some of each
    basis: str = ""  # a sentence on that model
    oracle: Bound | None = None  # if it chose its own number of draws

    @classmethod
    def of(
        cls,
        saved: Mapping[str, Floats],
        assumed: bool = False,
        seen: NDArray[np.bool_] | None = None,
        basis: str = ASSUMED,
    ) -> "Evaluation":
        """From each method's nodes saved in each test attack. `seen` marks the attacks that were trained on."""
        counted = saved[ORACLE] > 0
        if not counted.any():
            raise StratVizError(
                "No test attack reached anyone who could be saved, so there is no ratio to give. "
                "Use a graph with more edges, or a higher chance on each edge."
            )

        def over(rows: NDArray[np.bool_]) -> dict[str, Ratio]:
            return {name: interval(each[rows] / saved[ORACLE][rows]) for name, each in saved.items() if rows.any()}

        new = counted if seen is None else counted & ~seen
        attacks, repeats = int(counted.sum()), int(counted.sum() - new.sum())
        unseen = over(new) if repeats else {}
        return cls(over(counted), attacks, len(counted) - attacks, assumed, repeats, unseen, basis if assumed else "")

    @property
    def caption(self) -> str:
        left_out = f"; {self.left_out:,} more, where the oracle saved nobody, are left out" if self.left_out else ""
        means = f"Mean over {self.attacks:,} test attacks, with 95% intervals{left_out}."
        facts = " ".join(filter(None, [means, self.repetition, self.basis, self.oracle and self.oracle.sentence]))
        return prefixed(f"{facts} ", self.oracle_doubt) if self.oracle_doubt else facts

    @property
    def ahead_of_oracle(self) -> list[str]:
        """The methods that beat the oracle beyond their intervals."""
        return [name for name, ratio in self.ratios.items() if ratio.low > 1 and self.attacks > 1]

    @property
    def oracle_doubt(self) -> str:
        if not (names := self.ahead_of_oracle):
            return ""
        cause = f"{' and '.join(names)} beat{'s' * (len(names) == 1)} the oracle, so the oracle is short of draws."
        if self.oracle:
            more = Remedy("give the oracle a larger number of draws", {"oracle_draws": ASK})
            return Note(f"{cause} Auto stopped at {self.oracle.draws:,}.", more)
        return Note(cause, Remedy("set the oracle's draws to auto", {"oracle_draws": "auto"}))

    @property
    def repetition(self) -> str:
        """How many test attacks were not new, and the ratios on those that were. Empty if all were new."""
        if not self.repeats:
            return ""
        said = f"{self.repeats:,} of them {'repeats' if self.repeats == 1 else 'repeat'} a training attack"
        if not self.unseen:
            return f"All {said}, so these ratios do not show how a method meets a new one."
        ratios = ", ".join(f"{name} {ratio.mean:.2f}" for name, ratio in self.unseen.items() if name != ORACLE)
        return f"{said}; on the {self.attacks - self.repeats:,} unseen alone: {ratios}."

    def as_json(self) -> dict[str, Any]:
        ratios, unseen = (
            {name: ratio._asdict() for name, ratio in each.items()} for each in (self.ratios, self.unseen)
        )
        found = {"ratios": ratios, "attacks": self.attacks, "left_out": self.left_out, "assumed_model": self.assumed}
        found |= {"repeated_attacks": self.repeats, "unseen_ratios": unseen}
        found |= {"oracle_short_of_draws": bool(self.ahead_of_oracle)}
        sometimes = {"oracle": self.oracle and self.oracle._asdict(), "judged_on": self.basis}
        return found | {name: value for name, value in sometimes.items() if value}

    def rows(self) -> list[dict[str, object]]:
        basis = {"": "the one that made the pairs", ASSUMED: "assumed"}.get(self.basis, "fitted to held-out stories")
        return [
            {"method": name, **ratio._asdict(), "attacks": self.attacks, "model": basis}
            | {"repeated_attacks": self.repeats}
            | ({"unseen_mean": self.unseen[name].mean} if self.unseen else {})
            for name, ratio in self.ratios.items()
        ]

    def to_frame(self) -> "pandas.DataFrame":
        """A pandas table with a row for each method: `mean`, `low`, `high`, and what they rest on."""
        import pandas

        return pandas.DataFrame(self.rows()).set_index("method")
