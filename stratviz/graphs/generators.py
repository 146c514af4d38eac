"""Random graphs. Nodes are named 0, 1, 2…"""

import random
from array import array
from dataclasses import dataclass
from typing import Any

import numpy as np

from stratviz.errors import StratVizError
from stratviz.graphs.graph import Graph
from stratviz.options import Options, setting, stream
from stratviz.resources import limits, memory, progress

GENERATORS = {
    "power-law": "Power-law",
    "communities": "Communities",
    "small-world": "Small world",
    "kronecker": "Kronecker",
    "erdos-renyi": "Erdős–Rényi",
}
# It matches the degrees of the paper's own graph, which the printed [.9 .6; .6 .1] does not.
INITIATOR = np.array([0.9, 0.5, 0.5, 0.3])

CLOSE_ENOUGH = 0.1  # "about so many edges" may be off by this share

Edges = tuple[np.ndarray, np.ndarray]


@dataclass(frozen=True, kw_only=True)
class GeneratorOptions(Options):
    generator: str = setting("power-law", "Kind of graph", "The random graph model.", choices=GENERATORS)
    size: int = setting(150, "Nodes", "How many nodes to generate.", 2, limits.MAX_NODES)
    mean_degree: float = setting(2.0, "Edges per node", "About how many edges to generate per node.", 0, 200)
    groups: int = setting(5, "Communities", "For a graph of communities.", 1, 1000)
    mixing: float = setting(0.1, "Share of far ties", "Ties between communities, or rewired ones.", 0, 1)
    graph_seed: int = setting(0, "Graph seed", "The same seed gives the same graph.", 0, 2**32 - 1)


def generate(options: GeneratorOptions) -> Graph:
    n = options.size
    count = min(round(n * options.mean_degree), n * (n - 1))
    if count > limits.MAX_EDGES:
        raise StratVizError(f"That makes {count:,} edges; the limit is {limits.MAX_EDGES:,}. Ask for fewer.")
    memory.check(
        200.0 * n + (300.0 if options.generator == "small-world" else 150.0) * count,
        f"Generating {count:,} edges",
        "Ask for fewer nodes or edges.",
    )
    make = {
        "power-law": _power_law,
        "communities": _communities,
        "small-world": _small_world,
        "kronecker": _kronecker,
        "erdos-renyi": _erdos_renyi,
    }[options.generator]
    sources, targets = make(n, count, options, stream(options.graph_seed, "graph")) if count else np.empty((2, 0), int)
    directed = options.generator not in ("communities", "small-world")
    return Graph.build([str(node) for node in range(n)], sources, targets, directed)


def lowered(options: GeneratorOptions, graph: Graph | None = None) -> list[str]:
    """A sentence for each setting that the generator could not follow. Pass the `graph` if it is made already.

    Examples
    --------
    >>> lowered(GeneratorOptions(generator="erdos-renyi", size=5, mean_degree=9))
    ['The graph has 4 edges per node, not 9: among 5 nodes, each has only 4 to link to.']
    """
    n, asked, kind = options.size, options.mean_degree, options.generator
    edges, wanted, notes = (graph or generate(options)).n_edges, round(n * asked), []
    if kind == "communities" and edges and options.groups > n // 2:
        notes.append(f"The number of communities is {n // 2:,}, not {options.groups:,}: each needs two nodes.")
    exact = kind in ("kronecker", "erdos-renyi") or wanted > n * (n - 1)
    if abs(edges - wanted) > (0 if exact else CLOSE_ENOUGH * wanted):
        notes.append(f"The graph has {edges / n:.4g} edges per node, not {asked:g}: {_obstacle(options, edges / n)}.")
    return notes


def _obstacle(options: GeneratorOptions, made: float) -> str:
    n = options.size
    if options.mean_degree > n - 1 and made >= n - 1:
        return f"among {n:,} nodes, each has only {n - 1:,} to link to"
    return {
        "power-law": "each newcomer follows the same whole number of nodes, at least one, and only earlier ones",
        "small-world": "each node on the ring has the same whole number of ties on either side, at least one",
        "communities": "a tie counts as two edges, and small communities have room for few ties",
        "kronecker": "its edges crowd around a few nodes, and no more free places were found",
    }[options.generator]


class _ReportingRandom(random.Random):
    """networkx reports no progress and cannot be stopped, but it chooses about once for each edge it places."""

    def __init__(self, rng: np.random.Generator, expected: float) -> None:
        super().__init__(int(rng.integers(2**32)))
        self.expected, self.drawn = max(1.0, expected), 0

    def choice(self, options: Any) -> Any:
        self.drawn += 1
        if not self.drawn % 5000:
            progress.report("Generating the graph", self.drawn / self.expected)
        return super().choice(options)


def _power_law(n: int, count: int, _: GeneratorOptions, rng: np.random.Generator) -> Edges:
    """Barabási–Albert, each edge leading from the older node to the newer one that follows it.

    It starts from a star. Each newcomer picks ends of the edges so far, and so nodes in proportion to their degree.
    This is the very graph that networkx grows from the same dice, in a tenth of the time and memory.
    """
    each, roll = min(n - 1, max(1, round(count / n))), random.Random(int(rng.integers(2**32))).getrandbits
    ends = array("i", [0] * each + list(range(1, each + 1)))  # per newcomer: whom it follows, then itself as often
    for newcomer in range(each + 1, n):
        followed: set[int] = set()
        size = len(ends)
        bits = size.bit_length()
        while len(followed) < each:
            if (place := roll(bits)) < size:
                followed.add(ends[place])
        ends.fromlist([*followed, *[newcomer] * each])
        if not newcomer % 1000:
            progress.report("Generating the graph", newcomer / n)
    older, newer = np.frombuffer(ends, np.intc).reshape(-1, 2, each).swapaxes(0, 1)
    return older.ravel(), newer.ravel()


def _small_world(n: int, count: int, options: GeneratorOptions, rng: np.random.Generator) -> Edges:
    """Watts–Strogatz: a ring with some ties rewired."""
    import networkx

    neighbours = min(n, 2 * max(1, round(count / n / 2)))
    dice = _ReportingRandom(rng, options.mixing * n * neighbours / 2)
    edges = np.array(networkx.watts_strogatz_graph(n, neighbours, options.mixing, dice).edges)
    return edges[:, 0], edges[:, 1]


def _erdos_renyi(n: int, count: int, _: GeneratorOptions, rng: np.random.Generator) -> Edges:
    sources, others = np.divmod(rng.choice(n * (n - 1), count, replace=False), n - 1)
    return sources, others + (others >= sources)


def _communities(n: int, count: int, options: GeneratorOptions, rng: np.random.Generator) -> Edges:
    """Equal groups in which the first members are the best known; a share of ties lead anywhere."""
    groups = min(options.groups, n // 2)
    first = np.arange(groups + 1) * n // groups
    sources = np.resize(rng.permutation(n), max(1, count // 2))
    group = np.searchsorted(first, sources, side="right") - 1
    near = first[group] + (np.diff(first)[group] * rng.random(len(sources)) ** 2).astype(np.int64)
    targets = np.where(rng.random(len(sources)) < options.mixing, rng.integers(n, size=len(sources)), near)
    return sources, np.where(targets == sources, (sources + 1) % n, targets)


def _kronecker(n: int, count: int, _: GeneratorOptions, rng: np.random.Generator) -> Edges:
    """Each edge falls into a quarter of the adjacency matrix, then a quarter of that, and so on."""
    found = np.empty(0, np.int64)
    for _attempt in range(40):  # a nearly complete graph may end a few edges short
        sources, targets = np.zeros((2, 2 * (count - len(found)) + 10), np.int64)
        for _level in range((n - 1).bit_length()):
            quarter = np.searchsorted(np.cumsum(INITIATOR[:3]), rng.random(len(sources)) * INITIATOR.sum())
            sources, targets = 2 * sources + quarter // 2, 2 * targets + quarter % 2
        drawn = np.r_[found, (sources * n + targets)[(sources < n) & (targets < n)]]
        found = drawn[np.sort(np.unique(drawn, return_index=True)[1])][:count]
        if len(found) == count:
            break
    return found // n, found % n
