"""The social network: named nodes and directed edges in flat arrays."""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from types import MappingProxyType
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stratviz.errors import StratVizError, quoted
from stratviz.resources import limits

Nodes = NDArray[np.int32]
Floats = NDArray[np.float64]

EDGE_VALUES = ("probability", "delay_scale", "delay_shape")
AnyArray = TypeVar("AnyArray", bound=np.ndarray)


def frozen(array: AnyArray) -> AnyArray:
    array.flags.writeable = False
    return array


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A network in which news can pass along each edge from its source to its target.

    Nodes are numbered by their place in `names`. Edges are unique and sorted by (source, target).
    An undirected graph holds each tie in both directions. Make one with `Graph.build`.
    """

    names: tuple[str, ...]
    sources: Nodes
    targets: Nodes
    directed: bool = True
    probability: Floats | None = None
    delay_scale: Floats | None = None  # the paper's a
    delay_shape: Floats | None = None  # the paper's b
    read_from: set[str] = field(default_factory=set)  # the files behind it, which its output must not replace
    inferred: bool = False  # from a log, and so only a guess at who passes news to whom

    def __post_init__(self) -> None:
        """Graphs are shared through caches, so nothing in one can be changed."""
        for column in ("sources", "targets", *EDGE_VALUES):
            if (array := getattr(self, column)) is not None:
                frozen(array)

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        """For `copy`: without the cached properties."""
        return Graph, tuple(getattr(self, each.name) for each in fields(self))

    @classmethod
    def build(
        cls,
        names: Sequence[str],
        sources: ArrayLike,
        targets: ArrayLike,
        directed: bool = True,
        *,
        probability: ArrayLike | None = None,
        delay_scale: ArrayLike | None = None,
        delay_shape: ArrayLike | None = None,
    ) -> "Graph":
        """Check, mirror (if undirected) and sort edges. Of a repeated edge, the first one's values stay."""
        _check_names(names)
        n, tails, heads = len(names), np.asarray(sources, np.int64), np.asarray(targets, np.int64)
        if tails.ndim != 1 or tails.shape != heads.shape or not (_all_below(tails, n) and _all_below(heads, n)):
            raise StratVizError("An edge refers to a node that the graph does not have.")
        values = _checked_values(len(tails), probability, delay_scale, delay_shape)
        keys = tails * n + heads if directed else np.r_[tails * n + heads, heads * n + tails]
        if any(column is not None for column in values):
            keys, rows = np.unique(keys, return_index=True)
            values = [None if column is None else column[rows % max(1, len(tails))] for column in values]
        else:  # sorting in place is several times quicker
            keys.sort()
            keys = np.r_[keys[:1], keys[1:][keys[1:] != keys[:-1]]]
        if len(keys) > limits.MAX_EDGES:
            raise StratVizError(f"The graph has {len(keys):,} edges; the limit is {limits.MAX_EDGES:,}.")
        chance, scale, shape = values
        ends = (keys // n).astype(np.int32), (keys % n).astype(np.int32)
        return cls(tuple(names), *ends, directed, chance, scale, shape)

    def __repr__(self) -> str:
        return f"Graph({self.n_nodes:,} nodes, {self.n_edges:,} {'inferred' if self.inferred else 'directed'} edges)"

    @property
    def n_nodes(self) -> int:
        return len(self.names)

    @property
    def n_edges(self) -> int:
        """The number of directed edges."""
        return len(self.sources)

    @property
    def bare(self) -> "Graph":
        """The nodes and edges without the file's chances and delays: all that a learner is given."""
        return self if all(getattr(self, column) is None for column in EDGE_VALUES) else self._stripped

    @cached_property
    def _stripped(self) -> "Graph":
        return Graph(self.names, self.sources, self.targets, self.directed)

    @cached_property
    def out_degree(self) -> Nodes:
        return frozen(np.bincount(self.sources, minlength=self.n_nodes).astype(np.int32))

    @cached_property
    def in_degree(self) -> Nodes:
        """Edges into each node. A self-loop counts, as in the paper's program."""
        return frozen(np.bincount(self.targets, minlength=self.n_nodes).astype(np.int32))

    @cached_property
    def out_start(self) -> NDArray[np.int64]:
        """Node v's edges are those from `out_start[v]` up to `out_start[v + 1]`."""
        return frozen(np.r_[0, np.cumsum(self.out_degree, dtype=np.int64)])

    @cached_property
    def by_target(self) -> Nodes:
        """All edges, in the order of their targets."""
        keys = np.sort(self.targets.astype(np.int64) << 32 | np.arange(self.n_edges))
        return frozen((keys & 0xFFFFFFFF).astype(np.int32))

    @cached_property
    def by_degree(self) -> Nodes:
        """All nodes, highest out-degree first."""
        return frozen(np.argsort(-self.out_degree, kind="stable").astype(np.int32))

    @cached_property
    def digest(self) -> str:
        """A fingerprint of the content, for cache keys."""
        digest = hashlib.sha256(json.dumps([self.names, self.directed]).encode())
        for column in ("sources", "targets", *EDGE_VALUES):
            array = getattr(self, column)
            digest.update(b"-" if array is None else array.tobytes())
        return digest.hexdigest()

    @cached_property
    def numbers(self) -> Mapping[str, int]:
        """Each name's node number."""
        return MappingProxyType({name: node for node, name in enumerate(self.names)})

    def followers(self, nodes: Nodes) -> Nodes:
        """The out-neighbours of any of `nodes`, sorted."""
        runs = [self.targets[self.out_start[v] : self.out_start[v + 1]] for v in nodes]
        return np.unique(np.concatenate([self.targets[:0], *runs]))

    def nodes(self, names: Iterable[object]) -> Nodes:
        """The numbers of the named nodes, in the order given, without repeats. pandas' 11.0 is the id 11."""
        typed = map(str, [names] if isinstance(names, str) else names)
        wanted = dict.fromkeys(name if name in self.numbers else re.sub(r"^(\d+)\.0$", r"\1", name) for name in typed)
        for name in wanted:
            if name not in self.numbers:
                raise StratVizError(f"The graph has no node named {quoted(name)}.")
        return np.array([self.numbers[name] for name in wanted], np.int32)

    def named(self, nodes: Iterable[int] | Nodes) -> list[str]:
        return [self.names[node] for node in nodes]

    def edges(self) -> list[tuple[str, str]]:
        """Every directed edge, by name."""
        return list(zip(self.named(self.sources.tolist()), self.named(self.targets.tolist()), strict=True))


def _all_below(nodes: NDArray[np.int64], count: int) -> bool:
    return not nodes.size or (nodes.min() >= 0 and nodes.max() < count)


def _check_names(names: Sequence[str]) -> None:
    if not names:
        raise StratVizError("The graph has no nodes.")
    if len(names) > limits.MAX_NODES:
        raise StratVizError(f"The graph has {len(names):,} nodes; the limit is {limits.MAX_NODES:,}.")
    seen: set[str] = set()
    for name in names:
        if not 0 < len(name) <= limits.MAX_NAME_LENGTH:
            raise StratVizError(
                f"A node's name takes 1 to {limits.MAX_NAME_LENGTH:,} characters, unlike {quoted(name)}."
            )
        if name in seen:
            raise StratVizError(f"Two nodes are both named {quoted(name)}.")
        seen.add(name)
    try:
        "".join(names).encode()
    except UnicodeEncodeError:
        raise StratVizError("A node's name is not valid Unicode text.") from None


def _checked_values(count: int, *columns: ArrayLike | None) -> list[Floats | None]:
    arrays = [None if column is None else np.asarray(column, np.float64) for column in columns]
    probability, scale, shape = arrays
    if any(array is not None and array.shape != (count,) for array in arrays):
        raise StratVizError("Edge values must be given for every edge.")
    if probability is not None and not ((probability >= 0) & (probability <= 1)).all():
        raise StratVizError("An edge's probability must lie between 0 and 1.")
    if (scale is None) != (shape is None):
        raise StratVizError("The delay columns a and b must be given together.")
    if any(array is not None and not (np.isfinite(array) & (array > 0)).all() for array in (scale, shape)):
        raise StratVizError("An edge's delay parameters a and b must be above 0.")
    return arrays
