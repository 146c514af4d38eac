"""A distribution over weighted subgraphs, and a batch drawn from it."""

import copy
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from stratviz.errors import StratVizError
from stratviz.graphs.graph import Floats, Graph, Nodes, frozen
from stratviz.kernels.closure import Ways
from stratviz.kernels.race import Links
from stratviz.kernels.sampling import draw_edges, group_edges
from stratviz.resources import memory, parallel

# Delays are whole ticks, so sums of them are exact and a tie is a tie whichever way it is added up.
TICK = 2.0**-20
LONGEST_DELAY = 2.0**44
BLOCK_WORK = 1e6  # edges and nodes handled in one step on the pool
MOST_LIVE_EDGES = 2**31

Delays = Callable[[Nodes, Floats], Floats]  # (edge numbers, a uniform number for each) -> their delays


class Subgraphs:
    """Subgraph k has the edges `edges[start[k]:start[k + 1]]` of `graph`, ascending, with their delays."""

    def __init__(
        self, graph: Graph, start: NDArray[np.int64], edges: Nodes, delays: Floats, pooled: bool = False
    ) -> None:
        """`pooled` spreads the work over the threads, which a caller that runs on one of them must not ask for."""
        self.graph, self.start, self.edges, self.delays = graph, start, edges, delays
        rows, shortest = (len(self), graph.n_nodes + 1), float(delays.min(initial=LONGEST_DELAY))
        self.out, self.into = (
            Links(np.empty(rows, np.uint32), np.empty(len(edges), np.uint32), wait, shortest)
            for wait in (delays, np.empty(len(edges)))  # edges are sorted by source, so `out` keeps their order
        )
        runs = parallel.blocks(len(self), BLOCK_WORK / graph.n_nodes if pooled else len(self))
        list(parallel.each(self._link, runs, "Drawing subgraphs"))

    def _link(self, run: slice) -> None:
        start, ends = self.start[run.start : run.stop + 1], (self.graph.sources, self.graph.targets)
        for links, (near, far) in ((self.out, ends), (self.into, ends[::-1])):
            group_edges(start, self.edges, self.delays, near, far, links.first[run], links.other, links.wait)

    def __len__(self) -> int:
        return len(self.start) - 1

    def first(self, count: int) -> "Subgraphs":
        """The first `count` subgraphs, sharing this batch's arrays."""
        few = copy.copy(self)
        few.start = self.start[: count + 1]
        few.edges, few.delays = self.edges[: few.start[-1]], self.delays[: few.start[-1]]
        few.out, few.into = (links._replace(first=links.first[:count]) for links in (self.out, self.into))
        return few

    def edges_of(self, k: int) -> Nodes:
        return self.edges[self.start[k] : self.start[k + 1]]

    def delays_of(self, k: int) -> Floats:
        return self.delays[self.start[k] : self.start[k + 1]]


def batch_bytes(n_nodes: int, count: int, live_edges: float) -> float:
    """The peak memory of making `count` subgraphs with `live_edges` in all."""
    return 8.0 * count * (n_nodes + 1) + 40.0 * live_edges


@dataclass(frozen=True, eq=False)
class Sampler:
    """Edge e is live with chance `chances[e]`, and takes one time unit unless `delays` says otherwise.

    Edges are independent; with `one_per_node`, the edges into a node exclude each other instead.
    With `stratified`, each edge is live in very nearly its share of a batch, not just on average.
    """

    graph: Graph
    chances: Floats
    delays: Delays | None = None
    one_per_node: bool = False
    stratified: bool = False

    @cached_property
    def live_edges(self) -> float:
        """The mean number of edges in a subgraph."""
        return float(self.chances.sum())

    @property
    def is_fixed(self) -> bool:
        """Whether every draw is the same subgraph."""
        return (self.delays is None or not len(self.chances)) and bool(np.isin(self.chances, (0.0, 1.0)).all())

    @property
    def block_size(self) -> float:
        """How many subgraphs make a short step of work."""
        return BLOCK_WORK / (self.graph.n_edges + self.graph.n_nodes)

    def bytes_for(self, count: int) -> float:
        return batch_bytes(self.graph.n_nodes, count, count * self.live_edges)

    @cached_property
    def dice(self) -> tuple[Nodes, Floats, Floats]:
        """For each edge its die, and the range in which that makes it live.

        Copies, since a read-only array would make numba compile the kernel once more.
        """
        if not self.one_per_node:
            return np.arange(self.graph.n_edges, dtype=np.int32), np.zeros(self.graph.n_edges), self.chances.copy()
        order = np.argsort(self.graph.targets, kind="stable")
        before = np.r_[0.0, np.cumsum(self.chances[order])]
        node_start = np.r_[0, np.cumsum(self.graph.in_degree)][self.graph.targets[order]]
        low, high = np.empty((2, self.graph.n_edges))
        low[order], high[order] = before[:-1] - before[node_start], before[1:] - before[node_start]
        return self.graph.targets.copy(), low, high

    @cached_property
    def ways_out(self) -> Ways:
        """The dice by their edges' sources."""
        edges = np.arange(self.graph.n_edges, dtype=np.int32) if self.one_per_node else self.dice[0]
        return Ways(self.graph.out_start.copy(), edges, *self.dice, self.graph.targets)

    @cached_property
    def ways_in(self) -> Ways:
        """The dice by their edges' targets."""
        graph, (die, low, high) = self.graph, self.dice
        edges = graph.by_target.copy()
        die, low = (die[edges], low[edges]) if self.one_per_node else (edges, low)
        start = np.r_[0, np.cumsum(graph.in_degree, dtype=np.int64)]
        return Ways(start, edges, die, low, high[edges], frozen(graph.sources[edges]))

    def draw(self, key: int, count: int) -> Subgraphs:
        """The first `count` subgraphs of the stream `key`. A larger count extends a smaller one."""
        if count * self.live_edges > MOST_LIVE_EDGES * 0.9:
            raise StratVizError("That is over two billion edges in all. Draw fewer or sparser subgraphs.")
        memory.check(self.bytes_for(count), f"{count:,} subgraphs", "Ask for fewer, or sparser ones.")
        blocks = parallel.blocks(count, self.block_size)
        parts = list(parallel.each(lambda block: self._edges(key, block), blocks, "Drawing subgraphs"))
        sizes, edges, delays = (np.concatenate(column) for column in zip(*parts, strict=True))
        del parts
        return Subgraphs(self.graph, np.r_[0, np.cumsum(sizes)], edges, delays, pooled=True)

    def draw_block(self, key: int, block: slice) -> Subgraphs:
        """A run of the stream's subgraphs, drawn in this thread."""
        sizes, edges, delays = self._edges(key, block)
        return Subgraphs(self.graph, np.r_[0, np.cumsum(sizes)], edges, delays)

    def _edges(self, key: int, block: slice) -> tuple[NDArray[np.int64], Nodes, Floats]:
        start = np.zeros(block.stop - block.start + 1, np.int64)
        room = int(1.1 * len(start) * self.live_edges) + self.graph.n_edges + 100
        edges, luck = np.empty(room, np.int32), np.empty(room)
        while not draw_edges(key, block.start, *self.dice, self.stratified, start, edges, luck):
            edges, luck = np.empty(2 * len(edges), np.int32), np.empty(2 * len(edges))
        edges, luck = edges[: start[-1]].copy(), luck[: start[-1]]
        return np.diff(start), edges, self.delays_for(edges, luck)

    def delays_for(self, edges: Nodes, luck: Floats) -> Floats:
        """In whole ticks."""
        if self.delays is None:
            return np.ones(len(edges))
        with np.errstate(over="ignore"):
            ticks = np.ceil(self.delays(edges, luck) / TICK)
        return np.clip(ticks * TICK, TICK, LONGEST_DELAY)


def pack(sets: Sequence[Nodes]) -> tuple[Nodes, NDArray[np.int64]]:
    """Sets of nodes as one flat array, and where each starts."""
    start = np.zeros(len(sets) + 1, np.int64)
    np.cumsum([len(nodes) for nodes in sets], out=start[1:])
    return np.concatenate([np.empty(0, np.int32), *sets]).astype(np.int32, copy=False), start


def unpack(nodes: Nodes, start: NDArray[np.int64]) -> list[Nodes]:
    places = start.tolist()
    return [nodes[low:high] for low, high in pairwise(places)]
