"""What a saved file holds of all that was learned from a log: the fit, the adviser's weights and the verdict."""

import math
from dataclasses import asdict, dataclass, fields
from typing import Any

import numpy as np

from stratviz.files.output.checked import Arrays, checked, malformed
from stratviz.graphs.graph import Graph
from stratviz.learning.advice.blend import Blend
from stratviz.learning.advice.outlook import ARRAY_SIZES, Outlook
from stratviz.learning.advice.trust import Foresight, Reversal, Trust
from stratviz.learning.advice.verdict import Verdict
from stratviz.learning.intervals import Interval
from stratviz.learning.stories.delays import FittedDelays
from stratviz.learning.stories.fit import Fit

FIT_NUMBERS = ("later_shares", "explained", "unseen", "rounds", "converged")


@dataclass(frozen=True)
class Learned:
    fit: Fit
    outlook: Outlook
    blend: Blend
    trust: Trust

    def parts(self) -> tuple[dict[str, Any], Arrays]:
        """Its entry in the manifest, and its arrays."""
        fit, outlook = self.fit, self.outlook
        about = {name: np.asarray(getattr(fit, name)).item() for name in FIT_NUMBERS}
        about |= {"delay_step": fit.delays.step, "instant": outlook.instant, "usual_delay": outlook.usual_delay}
        about |= {"blend": self.blend, "trust": asdict(self.trust)}
        arrays = {"chances": fit.chances, "tried": fit.tried, "median": fit.delays.median, "spread": fit.delays.spread}
        arrays |= {name: getattr(outlook, name) for name in ARRAY_SIZES}
        return about, {f"advice/{name}": array.astype("f8") for name, array in arrays.items()}

    @classmethod
    def of(cls, graph: Graph, about: dict[str, Any], arrays: Arrays) -> "Learned":
        def of_edges(name: str, highest: float) -> Any:
            return checked(arrays, f"advice/{name}", "f8", 0, highest, graph.n_edges)

        blend = Blend(*map(float, about["blend"]))
        step, instant, usual = (float(about[name]) for name in ("delay_step", "instant", "usual_delay"))
        if not all(0 <= number < 1e100 for number in (*blend, step, instant, usual)) or 0 in (
            instant,
            usual,
            blend.shape,
        ):
            raise malformed("advice")
        delays = FittedDelays(of_edges("median", 1e300), of_edges("spread", 1e300), step)
        numbers = {name: _number(about[name]) for name in FIT_NUMBERS}
        fit = Fit(graph.bare, of_edges("chances", 1), delays, of_edges("tried", 1e300), **numbers)
        weights = {
            name: checked(arrays, f"advice/{name}", "f8", -1e30, 1e30, size) for name, size in ARRAY_SIZES.items()
        }
        return cls(fit, Outlook(instant, usual, **weights), blend, _trust(about["trust"]))


def _number(value: Any) -> Any:
    """Anything else raises an error, and the file is called damaged."""
    if value is not None and not math.isfinite(value):
        raise ValueError(value)
    return value


def _trust(about: dict[str, Any]) -> Trust:
    verdict = dict(about["verdict"])
    for name in ("hits", "averted", "lead"):
        verdict[name] = {str(method): Interval(*map(float, each)) for method, each in verdict[name].items()}
    auc, sharers = about["held_out"]
    parts: dict[str, Any] = {"verdict": Verdict(**verdict), "held_out": Foresight(dict(auc), sharers)}
    parts["reversal"] = about["reversal"] and Reversal(*map(_number, about["reversal"]))
    parts["network"] = str(about["network"])
    trust = Trust(**{each.name: parts.get(each.name) or _number(about[each.name]) for each in fields(Trust)})
    _ = trust.findings, trust.as_json()  # whatever is missing shows now, and not later
    return trust
