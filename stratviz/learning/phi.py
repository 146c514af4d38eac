"""What a φ is: a rule for drawing the subgraphs that StratLearner tries its answers on. `phis` has the rules."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import ClassVar, NamedTuple, Self

from stratviz.graphs.graph import Floats, Graph
from stratviz.learning.evidence import Evidence
from stratviz.subgraphs.batch import Sampler
from stratviz.subgraphs.terms import Terms, TermsOptions


class Need(Enum):
    """What a φ cannot do without."""

    PAIRS = "pairs"
    STORIES = "past stories"
    MODEL = "the hidden model"


class Clock(NamedTuple):
    """How a head start T in real time reads in a φ's own time: as `offset` + `rate` · T."""

    offset: float
    rate: float

    def read(self, terms: Terms) -> Terms:
        return terms.but(head_start=self.offset + self.rate * terms.head_start)


NO_CLOCK = Clock(0.0, 0.0)
REAL_CLOCK = Clock(0.0, 1.0)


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
        passed_over = self.trials[self.name] < max(self.trials.values())
        return (
            f"Auto picked {self.name}: it named {self.trials[self.name]:.0%} of the protectors in held-out "
            f"training pairs ({others}).{' So small a lead over it may be luck.' if passed_over else ''}"
        )


class Phi(ABC):
    """One rule. Everything that the rest of StratViz knows about a φ, it reads here."""

    kind: ClassVar[str]  # as it is typed
    about: ClassVar[str]  # a sentence for the app
    needs: ClassVar[Need | None] = None
    reads_pairs: ClassVar[bool] = False  # whether it changes with them, if there are any
    reads_stories: ClassVar[bool] = False
    clock: ClassVar[Clock] = NO_CLOCK  # unless the pairs show it another
    density: float | None = None  # the chance of every edge, if all have the same

    @classmethod
    def with_argument(cls, argument: str | None) -> Self | None:
        """The φ that is typed as `kind` or `kind:argument`; None if there is no such φ."""
        return cls() if argument is None else None

    @classmethod
    def usage(cls) -> str:
        return cls.kind

    @property
    def name(self) -> str:
        """Its one spelling, so that equal φs are equal keys."""
        return self.kind

    @property
    def title(self) -> str:
        """A short name that marks our additions wherever it shows."""
        return f"{self.kind.capitalize()} (our addition)"

    def lacks(self, at_hand: set[Need], source: str) -> str:
        """Why it cannot be used with a `source` that has only these; empty if it can."""
        if self.needs is None or self.needs in at_hand:
            return ""
        return f"The {self.kind} φ needs {self.needs.value}, and {source} has none."

    @abstractmethod
    def distribution(self, evidence: Evidence, options: TermsOptions) -> Distribution:
        """How it draws, given what it needs."""

    def drawing_from(self, sampler: Sampler) -> Distribution:
        return Distribution(self.name, sampler, clock=self.clock)


def degree_chances(graph: Graph) -> Floats:
    """The guess that needs no data: each edge's chance is 1 / its target's in-degree."""
    return 1.0 / graph.in_degree[graph.targets]
