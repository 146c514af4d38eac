"""The terms of the race: who wins a dead heat, how late the correction starts, and who may start it."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stratviz.errors import StratVizError, quoted
from stratviz.graphs.graph import Graph, Nodes
from stratviz.options import CommonOptions, Declaration, setting, stream
from stratviz.resources import limits
from stratviz.subgraphs.batch import TICK

Willing = NDArray[np.bool_] | None  # for each node, whether it may protect; None if all may

BUDGET = Declaration(1, "Protectors", "", 0, limits.MAX_SET_SIZE)
UNITS = {"s": 1, "m": 60, "h": 3600, "d": 86_400, "w": 604_800}
LATEST = 1e12
_WITH_UNIT = re.compile(r"(.*?[\d.])\s*(s|secs?|seconds?|m|mins?|minutes?|h|hrs?|hours?|d|days?|w|weeks?)", re.I)


class Seconds(float):
    """A time that was given with a unit, and so needs a log whose times are seconds."""


def parse_head_start(value: object) -> float:
    """A number in the model's own time unit, or seconds from a text such as `90m`, `2h` or `1d`."""
    if isinstance(value, Seconds):
        return value
    if isinstance(value, timedelta):
        value = f"{value.total_seconds():f}s"
    timed = _WITH_UNIT.fullmatch(value.strip()) if isinstance(value, str) else None
    unit = UNITS[timed[2][0].lower()] if timed else 1
    try:
        number = unit * Declaration(0.0, "", "", 0, LATEST / unit).clean("", timed[1] if timed else value)
    except StratVizError:
        raise StratVizError(
            f"Setting head_start [The rumour's head start] must be a number from 0 to {LATEST:,.0f}, "
            f"or a time such as 90m, 2h or 1d, not {quoted(value)}."
        ) from None
    return Seconds(number) if timed else number


def check_time_unit(head_start: float, dated: bool) -> None:
    if head_start and isinstance(head_start, Seconds) and not dated:
        raise StratVizError(
            "A head start with a unit needs a log with dates or Unix times. Give a plain number in the time unit "
            "of the model or the log."
        )


def _candidates(value: Any) -> tuple[str, ...] | None:
    if value is None:
        return None
    if hasattr(value, "columns"):  # a pandas table would give its columns' titles
        value = value["node"] if "node" in value.columns else value.iloc[:, 0]
    if not isinstance(value, Iterable):
        raise StratVizError(f"Setting candidates must be a list of names, not {quoted(value)}.")
    names = tuple(dict.fromkeys(map(str, [value] if isinstance(value, str) else value)))
    if not any(names):
        raise StratVizError("The list of candidates is empty. Name at least one, or leave it out to allow anyone.")
    return names


@dataclass(frozen=True, kw_only=True)
class TimingOptions(CommonOptions):
    head_start: float = setting(
        0.0, "The rumour's head start (T)", "How long after the rumour the correction starts; our addition.",
        convert=parse_head_start,
    )  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class TermsOptions(TimingOptions):
    candidates: tuple[str, ...] | None = setting(
        None, "Who is willing", "Only these may protect; our addition.", convert=_candidates
    )
    willing_share: float = setting(
        1.0, "Share of people willing", "A random share of the nodes may protect; our addition.", 0.001, 1
    )


@dataclass(frozen=True, eq=False)
class Terms:
    """Node v is saved when `head_start` + dist(P, v) < dist(M, v); with `dead_heat_saves`, also when they are equal."""

    dead_heat_saves: bool = False
    head_start: float = 0.0
    willing: Willing = None

    @classmethod
    def of(cls, graph: Graph, options: TimingOptions) -> "Terms":
        willing = _willing(graph, options) if isinstance(options, TermsOptions) else None
        return cls(options.ties == "correction", float(options.head_start), willing)

    def but(self, **changes: Any) -> "Terms":
        return replace(self, **changes)

    @property
    def begin(self) -> float:
        """When the correction starts: rounded up to a whole tick as delays are, so that dead heats stay exact."""
        return math.ceil(self.head_start / TICK) * TICK

    @property
    def least_lead(self) -> float:
        """Node u saves v when dist(M, v) − dist(u, v) is above this."""
        below = min(self.begin - TICK / 2, math.nextafter(self.begin, -math.inf))
        return below if self.dead_heat_saves else self.begin

    def shortage(self, attackers: Nodes, budget: int) -> str:
        """A sentence if too few are willing to fill the budget, else nothing."""
        if self.willing is None or (free := int(self.willing.sum() - self.willing[attackers].sum())) >= budget:
            return ""
        people = "1 willing person is" if free == 1 else f"{free:,} willing people are"
        return f"Too few candidates: the budget is {budget:,}, but only {people} not attacking."

    def shortages(self, attacks: Sequence[Nodes], budgets: Sequence[int]) -> str:
        """The same for many attacks."""
        short = list(filter(None, map(self.shortage, attacks, budgets)))
        if len(attacks) == 1 or not short:
            return "".join(short)
        return f"Too few candidates: in {len(short):,} of {len(attacks):,} attacks, only part of the budget is filled."


def changed_terms(
    graph: Graph, terms: Terms, dated: bool, head_start: object, candidates: Iterable[object] | None
) -> Terms:
    """`terms`, but for whichever of `head_start` and `candidates` is given."""
    options = TermsOptions.from_values(
        {"head_start": 0 if head_start is None else head_start, "candidates": candidates}
    )
    check_time_unit(options.head_start, dated)
    given = Terms.of(graph, options)
    terms = terms if head_start is None else terms.but(head_start=given.head_start)
    return terms if candidates is None else terms.but(willing=given.willing)


def only_willing(nodes: Nodes, willing: Willing) -> Nodes:
    return nodes if willing is None else nodes[willing[nodes]]


def _willing(graph: Graph, options: TermsOptions) -> Willing:
    names = options.candidates
    if names is None and options.willing_share == 1:
        return None
    if names is not None and len(names) == 1 and names[0] not in graph.numbers:  # "a,b", as in a flag or a link
        names = tuple(filter(None, map(str.strip, re.split("[|]" if "|" in names[0] else ",", names[0]))))
    try:
        nodes = np.arange(graph.n_nodes) if names is None else np.sort(graph.nodes(names))
    except StratVizError as error:
        raise StratVizError(f"Among the candidates: {error}") from None
    willing = np.zeros(graph.n_nodes, np.bool_)
    count = max(1, round(options.willing_share * len(nodes)))
    willing[stream(options.seed, "willing").permutation(nodes)[:count]] = True
    return willing
