"""Past stories: who shared which story, and when. A `Log` is what a file says; `Cascades` is a log on a graph."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from stratviz.errors import StratVizError, quoted
from stratviz.graphs.graph import Floats, Graph, Nodes, frozen
from stratviz.graphs.pairs import held_out
from stratviz.resources import limits

if TYPE_CHECKING:
    import pandas

UNKNOWN = -1  # as an origin: the log does not say
STRANGER = -2  # in place of a node: someone who is not in the graph
FEWEST_KNOWN = 0.05  # the share of a log's people that must be in the graph


@dataclass(frozen=True, eq=False, repr=False)
class Log:
    """One entry for each share, in any order and perhaps repeated. Stories and users are places in the name lists."""

    story_names: Sequence[str]
    user_names: Sequence[str]
    stories: NDArray[np.int32]
    users: NDArray[np.int32]
    times: Floats  # NaN for a story's starter whose time is not given
    origins: NDArray[np.int32] | None = None  # the user whom each share came from, or UNKNOWN
    dated: bool = False  # the times are seconds, so that "90m" means something
    notes: Sequence[str] = field(default_factory=tuple)  # what the reader guessed or left unused
    left_out: Mapping[str, int] = field(default_factory=dict)  # how many of the file's rows, by the reason in words
    read_from: set[str] = field(default_factory=set)  # the files behind it, which its output must not replace
    time_unit: str | None = None  # that the file gave its numbers in, if it said

    def __post_init__(self) -> None:
        _freeze(self)

    def __len__(self) -> int:
        return len(self.users)

    @cached_property
    def digest(self) -> str:
        """A fingerprint of the content, for cache keys."""
        digest = hashlib.sha256(json.dumps([list(self.story_names), list(self.user_names), self.dated]).encode())
        for column in (self.stories, self.users, self.times, self.origins):
            digest.update(b"-" if column is None else column.tobytes())
        return digest.hexdigest()

    def is_about(self, graph: Graph) -> bool:
        """Whether most of its people are the graph's, in any case."""
        names = {name.casefold() for name in graph.names}
        return 2 * sum(name.casefold() in names for name in self.user_names) > len(self.user_names)

    def graph(self) -> Graph:
        """Everyone in the log, by name, with an edge from each share's origin to its user."""
        order = np.array(sorted(range(len(self.user_names)), key=self.user_names.__getitem__), np.int64)
        nodes = np.argsort(order)
        origins = self.users if self.origins is None else self.origins
        told = (origins != UNKNOWN) & (origins != self.users)
        graph = Graph.build([self.user_names[user] for user in order], nodes[origins[told]], nodes[self.users[told]])
        return replace(graph, read_from=self.read_from)


@dataclass(frozen=True, eq=False, repr=False)
class Cascades:
    """The shares of the people in `graph`. Story s has the entries `start[s]:start[s + 1]`, earliest first.

    Iterating gives each story as a list of `(name, time)`. Make one with `Cascades.of`.
    """

    graph: Graph
    log: Log
    numbers: NDArray[np.int64]  # of each story, in the log's list of names
    start: NDArray[np.int64]
    nodes: Nodes
    times: Floats
    origins: Nodes | None
    began: Floats  # each story's first share, even if a stranger made it
    end: float  # the last time in the whole log
    strangers: int  # people in the log who are not in the graph
    stranger_shares: int
    repeats: int
    alone: bool = False  # no graph was given, so who passes news to whom is inferred from whichever stories are used
    added: int = 0  # people who joined the given graph, with no ties

    @classmethod
    def of_everyone(cls, graph: Graph | None, log: Log) -> "Cascades":
        """As `of`, but those whom the graph lacks join it, as far as its limits allow. With no graph, all do."""
        if graph is None:
            return replace(cls.of(log.graph(), log), alone=True)
        _check_match(graph, log, np.array([graph.numbers.get(name, STRANGER) for name in log.user_names], np.int32))
        busiest = np.argsort(-np.bincount(log.users, minlength=len(log.user_names)), kind="stable")
        names = (log.user_names[user] for user in busiest.tolist())
        new = [name for name in names if name not in graph.numbers and 0 < len(name) <= limits.MAX_NAME_LENGTH]
        new = sorted(new[: limits.MAX_NODES - graph.n_nodes])
        return replace(cls.of(replace(graph, names=(*graph.names, *new)) if new else graph, log), added=len(new))

    @classmethod
    def of(cls, graph: Graph, log: Log) -> "Cascades":
        """Match a log's people to the graph by name. A repeated share keeps its first time."""
        log = replace(log, story_names=tuple(log.story_names), user_names=tuple(log.user_names), notes=tuple(log.notes))
        if not len(log) or np.isnan(log.times).all():
            raise StratVizError("The log holds no shares with a time.")
        node_of = np.array([*(graph.numbers.get(name, STRANGER) for name in log.user_names), UNKNOWN], np.int32)
        _check_match(graph, log, node_of[:-1])
        stories, users, times, origins = _completed(log)
        order = np.lexsort((node_of[users], times, stories))
        _, firsts = np.unique(stories[order].astype(np.int64) * len(node_of) + users[order], return_index=True)
        order = order[np.sort(firsts)]
        numbers, opening = np.unique(stories[order], return_index=True)
        kept = order[node_of[users[order]] != STRANGER]
        return cls(
            graph, log, numbers.astype(np.int64), np.r_[np.searchsorted(stories[kept], numbers), len(kept)],
            node_of[users[kept]], times[kept], None if origins is None else node_of[origins[kept]],
            times[order[opening]], float(times.max()), int((node_of[:-1] == STRANGER).sum()),
            len(order) - len(kept), len(users) - len(order),
        )  # fmt: skip

    def __post_init__(self) -> None:
        _freeze(self)

    def __len__(self) -> int:
        return len(self.numbers)

    def __iter__(self) -> Iterator[list[tuple[str, float]]]:
        for story in range(len(self)):
            part = self.shares_of(story)
            yield list(zip(self.graph.named(self.nodes[part]), self.times[part].tolist(), strict=True))

    def __repr__(self) -> str:
        return f"Cascades({len(self):,} stories, {self.n_shares:,} shares on {self.graph!r})"

    @property
    def n_shares(self) -> int:
        return len(self.nodes)

    @property
    def network(self) -> str:
        """What says who passes news to whom: a "given" graph, the log's "origins", or only what is "inferred"."""
        if not self.alone:
            return "given"
        return "inferred" if self.log.origins is None or (self.log.origins == UNKNOWN).all() else "origins"

    @property
    def notes(self) -> list[str]:
        """What the reader guessed, and what was left out in matching the log to the graph."""
        notes = list(self.log.notes)
        if self.added:
            notes.append(
                f"Not in the graph: {self.added:,} of the log's {len(self.log.user_names):,} people. "
                "They are kept, as people with no ties."
            )
        if self.strangers:
            notes.append(
                f"Not in the graph: {self.strangers:,} of the log's {len(self.log.user_names):,} people. "
                f"Their shares ({self.stranger_shares:,}) are left out."
            )
        if self.repeats:
            notes.append(f"Repeated shares ({self.repeats:,}) keep their first time.")
        return notes

    def shares_of(self, story: int) -> slice:
        return slice(self.start[story], self.start[story + 1])

    def on(self, graph: Graph) -> "Cascades":
        """The same stories on another graph, matched again by name if its nodes differ."""
        if graph.names == self.graph.names:
            return replace(self, graph=graph)
        matched = Cascades.of(graph, self.log)
        return matched.take(np.searchsorted(matched.numbers, self.numbers))

    def to_frame(self) -> "pandas.DataFrame":
        """A pandas table with the columns `story`, `user` and `time`."""
        import pandas

        stories = np.repeat(np.array(self.log.story_names, object)[self.numbers], np.diff(self.start))
        users = np.array(self.graph.names, object)[self.nodes]
        return pandas.DataFrame({"story": stories, "user": users, "time": self.times.copy()})

    def take(self, stories: NDArray[np.int64]) -> "Cascades":
        sizes = np.diff(self.start)[stories]
        start = np.r_[0, np.cumsum(sizes)]
        rows = np.arange(start[-1]) + np.repeat(self.start[stories] - start[:-1], sizes)
        return replace(
            self, numbers=self.numbers[stories], start=start, nodes=self.nodes[rows], times=self.times[rows],
            origins=None if self.origins is None else self.origins[rows], began=self.began[stories],
        )  # fmt: skip

    def keeping(self, shares: NDArray[np.bool_]) -> "Cascades":
        """Only these shares, and only the stories that still have one."""
        ends = np.r_[0, np.cumsum(shares)][self.start]
        left = np.diff(ends) > 0
        return replace(
            self, numbers=self.numbers[left], start=np.r_[0, ends[1:][left]], nodes=self.nodes[shares],
            times=self.times[shares], origins=None if self.origins is None else self.origins[shares],
            began=self.began[left],
        )  # fmt: skip

    def renumbered(self, graph: Graph, numbers: Nodes) -> "Cascades":
        """On a graph in which node v is `numbers[v]`, without the shares of those who are a STRANGER to it."""
        numbers = np.r_[numbers, STRANGER, UNKNOWN].astype(np.int32)  # which stay what they are
        origins = None if self.origins is None else numbers[self.origins]
        moved = replace(self, graph=graph, nodes=numbers[self.nodes], origins=origins)
        return moved.keeping(moved.nodes != STRANGER)

    def split(self, share: float, rng: np.random.Generator) -> tuple["Cascades", "Cascades"]:
        """Hold out `share` of the stories at random, keeping at least one: (kept, held out).

        The choice follows the stories' names, so the order of a file's rows does not matter.
        """
        held = held_out(len(self), share)
        names = [self.log.story_names[number] for number in self.numbers.tolist()]
        order = np.array(sorted(range(len(self)), key=names.__getitem__), np.int64)[rng.permutation(len(self))]
        return self.take(order[held:]), self.take(order[:held])

    @cached_property
    def digest(self) -> str:
        """A fingerprint of the content, for cache keys."""
        people = "alone" if self.alone else self.graph.digest
        return hashlib.sha256((people + self.log.digest).encode() + self.numbers.tobytes()).hexdigest()


def _freeze(record: object) -> None:
    """Results are cached by digest, so what the digest covers must not change."""
    for value in vars(record).values():
        if isinstance(value, np.ndarray):
            frozen(value)


def _check_match(graph: Graph, log: Log, node_of: Nodes) -> None:
    """A small graph cut from a large log is fine, so the smaller of the two sets the bar."""
    known = int((node_of != STRANGER).sum())
    if known <= FEWEST_KNOWN * min(len(node_of), 10 * graph.n_nodes):
        raise StratVizError(
            f"The log and the graph do not match: only {known:,} of the log's {len(node_of):,} people are in the "
            f"graph. The log has names like {quoted(log.user_names[int(np.argmin(node_of))], 30)} and the graph "
            f"like {quoted(graph.names[0], 30)}."
        )


def _completed(log: Log) -> tuple[Nodes, Nodes, Floats, Nodes | None]:
    """The log's columns, with a time for those who are known to have shared but not when.

    A starter with no time comes before the story's first timed share, and an origin with no row of their own before
    the first share that names them: each by the usual gap between a story's first two shares.
    """
    stories, users, times, origins = log.stories, log.users, log.times, log.origins
    untimed = np.isnan(times)
    if origins is None and not untimed.any():
        return stories, users, times, origins
    order = np.lexsort((times, stories))
    order = order[~untimed[order]]
    numbers, opening = np.unique(stories[order], return_index=True)
    firsts, seconds = order[opening], order[np.minimum(opening + 1, len(order) - 1)]
    gaps = (times[seconds] - times[firsts])[stories[seconds] == numbers]
    gap = np.median(gaps[gaps > 0]) if (gaps > 0).any() else 1.0
    before = np.full(len(log.story_names), times[order].min())
    before[numbers] = times[firsts] - gap
    times = np.where(untimed, before[stories], times)
    if origins is None:
        return stories, users, times, origins
    base, told = stories.astype(np.int64) * len(log.user_names), order[origins[order] != UNKNOWN]
    named, first = np.unique(base[told] + origins[told], return_index=True)
    rows = told[first[~np.isin(named, base + users)]]
    unknown = np.full(len(rows), UNKNOWN, np.int32)
    return (
        np.r_[stories, stories[rows]],
        np.r_[users, origins[rows]],
        np.r_[times, times[rows] - gap],
        np.r_[origins, unknown],
    )
