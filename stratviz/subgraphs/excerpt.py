"""Subgraphs without the edges that cannot matter. On a large graph a few cascades touch very little."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from stratviz.graphs.graph import Floats, Graph, Nodes
from stratviz.kernels.closure import draw_closure, draw_luck
from stratviz.resources import memory
from stratviz.subgraphs.batch import BLOCK_WORK, Sampler, Subgraphs, batch_bytes, pack

PROBES = 4
MOST_ROLLED = 0.6  # of all edges; past this share, rolling every die in order is quicker
LEAST_WORK = 2e7  # edges and nodes in all the subgraphs; below this there is nothing worth saving
FEWEST_AROUND, MOST_AROUND = 200, 4000  # subgraphs for one answer
ANSWER_WORK = 4e6  # nodes in all of them; a few hundredths of a second
EDGE_WORK = 40  # a live edge takes as long as so many nodes


@dataclass(frozen=True, eq=False, kw_only=True)
class Excerpt(Sampler):
    """Draws the subgraphs of `whole`, with only the edges that the seeds reach.

    With `ancestors` it keeps all edges that lead on to a node that the seeds reach. An attack among the seeds then
    has the same savers as in the whole subgraph, and any protectors save the same nodes from it.
    """

    whole: Sampler
    seeds: Nodes
    ancestors: bool
    rolled: float = 0.0  # dice and live edges in a typical draw
    kept: float = 0.0

    @classmethod
    def of(cls, whole: Sampler, seeds: Nodes, ancestors: bool) -> "Excerpt":
        blind = cls(whole.graph, whole.chances, whole.delays, whole=whole, seeds=seeds, ancestors=ancestors)
        start = np.zeros(PROBES + 1, np.int64)
        rolled = blind._search(0, 0, start, np.empty(0, np.int64))
        return replace(blind, rolled=rolled / PROBES, kept=start[-1] / PROBES)

    @cached_property
    def live_edges(self) -> float:
        return self.kept

    @property
    def block_size(self) -> float:
        """Several at least, if they are small enough: each step needs scratch space for all nodes."""
        return max(self.whole.block_size, min(8, 16 * BLOCK_WORK / (self.rolled + self.graph.n_nodes)))

    def _search(self, key: int, first: int, start: NDArray[np.int64], found: NDArray[np.int64]) -> int:
        forward = self.whole.ways_out
        backward = self.whole.ways_in if self.ancestors else forward
        return draw_closure(key, first, forward, backward, self.ancestors, self.seeds, start, found)

    def _edges(self, key: int, block: slice) -> tuple[NDArray[np.int64], Nodes, Floats]:
        start = np.zeros(block.stop - block.start + 1, np.int64)
        found = np.empty(int(3 * len(start) * self.kept) + 1000, np.int64)
        self._search(key, block.start, start, found)
        if start[-1] > len(found):
            found = np.empty(start[-1], np.int64)
            self._search(key, block.start, start, found)
        sizes = np.diff(start)
        subgraph = np.repeat(np.arange(len(sizes)), sizes)
        edges = (np.sort(subgraph << 32 | found[: start[-1]]) & 0xFFFFFFFF).astype(np.int32)
        luck = np.empty(len(edges))
        draw_luck(key, block.start, start, edges, luck)
        return sizes, edges, self.delays_for(edges, luck)


def narrowed(sampler: Sampler, count: int, sets: Sequence[Nodes], ancestors: bool = True) -> Sampler:
    """An `Excerpt` around these sets of nodes, if that draws `count` subgraphs quicker; else the sampler itself."""
    graph, seeds = sampler.graph, np.unique(pack(sets)[0])
    large = count * (graph.n_edges + graph.n_nodes) >= LEAST_WORK
    if sampler.stratified or not large or len(seeds) > MOST_ROLLED * graph.n_nodes:
        return sampler
    excerpt = Excerpt.of(sampler, seeds, ancestors)
    return excerpt if excerpt.rolled < MOST_ROLLED * graph.n_edges else sampler


def draw_around(sampler: Sampler, seeds: Nodes, key: int, count: int) -> tuple[Subgraphs, Nodes]:
    """The subgraphs of `sampler.draw(key, count)` as an attack by `seeds` meets them, on a graph of their own.

    Node i of that graph is node `people[i]` of the whole one, and `people` ascends. It holds the seeds, and whoever is
    reached or could save someone in some subgraph, so the work does not grow as all nodes times `count`.
    """
    graph = sampler.graph
    excerpt = Excerpt.of(sampler, np.unique(seeds).astype(np.int32), ancestors=True)
    sizes, edges, delays = excerpt._edges(key, slice(0, count))
    used, edges = _renumbered(edges, graph.n_edges)
    people, ends = _renumbered(np.r_[graph.sources[used], graph.targets[used], seeds], graph.n_nodes)
    memory.check(batch_bytes(len(people), count, len(edges)), f"{count:,} subgraphs", "Ask for fewer.")
    local = Graph(tuple(graph.named(people.tolist())), ends[: len(used)], ends[len(used) : 2 * len(used)])
    return Subgraphs(local, np.r_[0, np.cumsum(sizes)], edges, delays), people


def draw_plenty_around(sampler: Sampler, seeds: Nodes, key: int) -> tuple[Subgraphs, Nodes]:
    """`draw_around`, with as many subgraphs as a quick answer allows. Where chances are small it needs thousands."""
    few, people = draw_around(sampler, seeds, key, FEWEST_AROUND)
    work = 1 + len(people) + EDGE_WORK * len(few.edges) / len(few)  # of one subgraph
    count = min(MOST_AROUND, int(ANSWER_WORK / work))
    return draw_around(sampler, seeds, key, count) if count >= 2 * len(few) else (few, people)


def _renumbered(numbers: Nodes, limit: int) -> tuple[Nodes, Nodes]:
    """The distinct numbers, and each number's place among them. Quicker than `np.unique`, which sorts."""
    places = np.zeros(limit, np.int32)
    places[numbers] = 1
    distinct = np.flatnonzero(places).astype(np.int32)
    places[distinct] = np.arange(len(distinct))
    return distinct, places[numbers]
