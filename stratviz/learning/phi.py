"""The distributions φ that StratLearner draws its subgraphs from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from stratviz.errors import StratVizError, quoted
from stratviz.graphs.graph import Floats, Graph
from stratviz.subgraphs.batch import Sampler
from stratviz.subgraphs.terms import Terms

ADDITIONS = ("degree", "learned", "cascades", "auto")  # ours, not the paper's
BOTH = "cascades+learned"  # what auto may pick: fitted to the stories, and then moved by the pairs
READS_PAIRS, READS_STORIES = ("learned", "auto"), ("cascades", "auto")
UNREAD_STORIES = "φ {} does not read stories, so the log teaches it nothing. Try cascades or auto."
PAPER_PHIS = ("uniform:0.005", "uniform:0.01", "uniform:0.1", "uniform:1", "cheat")


def parse_phi(text: str) -> str:
    """The one spelling of a φ, so that equal φs are equal keys."""
    kind, colon, number = (part.strip() for part in text.lower().partition(":"))
    if kind in (*ADDITIONS, "cheat") and not colon:
        return kind
    try:
        chance = float(number if colon else 0.01)
    except ValueError:
        chance = np.nan
    if kind != "uniform" or not 0 < chance <= 1:
        raise StratVizError(
            "Setting phi must be uniform:P with P above 0 and at most 1, cheat, degree, learned, cascades or "
            f"auto, not {quoted(text)}."
        )
    return f"uniform:{chance:.12g}"


def density(phi: str) -> float | None:
    """The p of `uniform:p`."""
    return float(phi.partition(":")[2]) if phi.startswith("uniform:") else None


def describe(phi: str) -> str:
    """A short name that marks our additions and the cheat wherever it shows."""
    if p := density(phi):
        return f"Uniform {p:g}"
    if phi == BOTH:
        return "Cascades, then learned (our addition)"
    return "Cheat (sees the model)" if phi == "cheat" else f"{phi.capitalize()} (our addition)"


class Clock(NamedTuple):
    """How a head start T in real time reads in a φ's own time: as `offset` + `rate` · T."""

    offset: float
    rate: float

    def read(self, terms: Terms) -> Terms:
        return terms.but(head_start=self.offset + self.rate * terms.head_start)


NO_CLOCK, REAL_CLOCK = Clock(0.0, 0.0), Clock(0.0, 1.0)


@dataclass(frozen=True, eq=False)
class Distribution:
    """A φ ready to be drawn from. If `auto` picked it, `trials` has each candidate's held-out agreement."""

    name: str
    sampler: Sampler
    trials: Mapping[str, float] = field(default_factory=dict)
    clock: Clock = NO_CLOCK
    history: Sequence[tuple[int, Floats]] = ()  # a learned φ's chances after some steps; a snapshot does not keep them

    @property
    def reason(self) -> str:
        """What `auto` picked and why; empty for any other φ."""
        if not self.trials:
            return ""
        others = ", ".join(f"{name} {share:.0%}" for name, share in self.trials.items() if name != self.name)
        return (
            f"Auto picked {self.name}: it named {self.trials[self.name]:.0%} of the protectors in held-out "
            f"training pairs ({others})."
        )


def fixed_chances(graph: Graph, phi: str) -> Floats:
    """Each edge's chance under `uniform:p`, or under `degree`: 1 / its target's in-degree."""
    p = density(phi)
    return np.full(graph.n_edges, p) if p else 1.0 / graph.in_degree[graph.targets]
