"""What a `.stratviz` file holds, and the checks that make its arrays safe for the kernels.

The format is described in docs/saved-snapshot.md.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from stratviz.errors import StratVizError
from stratviz.files.output.archive import pack_archive, unpack_archive
from stratviz.graphs.graph import EDGE_VALUES, Floats, Graph
from stratviz.graphs.pairs import Pairs, check_pair
from stratviz.learning.cutting_plane import STOPS, Round, Training
from stratviz.learning.options import MAX_SUBGRAPHS
from stratviz.learning.phi import Distribution, parse_phi
from stratviz.learning.stratlearner import Strategy
from stratviz.options import declarations
from stratviz.resources import limits, memory
from stratviz.subgraphs.batch import LONGEST_DELAY, TICK, Sampler, Subgraphs, batch_bytes, pack, unpack
from stratviz.subgraphs.terms import Terms, TermsOptions

PAIR_SETS = ("own", "training", "test", "shown")


@dataclass(frozen=True)
class Snapshot:
    graph: Graph
    settings: Mapping[str, Any]
    pairs: Mapping[str, Pairs] = field(default_factory=dict)  # by a name in PAIR_SETS
    strategy: Strategy | None = None
    saved: Mapping[str, Floats] = field(default_factory=dict)  # by method: nodes saved per test attack


def snapshot_bytes(snapshot: Snapshot) -> bytes:
    graph = snapshot.graph
    manifest = {"settings": dict(snapshot.settings), "names": graph.names, "directed": graph.directed}
    columns = ("sources", "targets", *EDGE_VALUES)
    arrays = {f"graph/{name}": getattr(graph, name) for name in columns if getattr(graph, name) is not None}
    for name, pairs in snapshot.pairs.items():
        arrays[f"{name}/nodes"], arrays[f"{name}/start"] = pack([*pairs.attackers, *pairs.protectors])
    if strategy := snapshot.strategy:
        manifest["strategy"] = {
            "phi": strategy.phi.name,
            "trials": dict(strategy.phi.trials),
            "stop": strategy.training.stop,
        }
        arrays |= {f"strategy/{name}": getattr(strategy.subgraphs, name) for name in ("start", "edges")}
        if (strategy.subgraphs.delays != 1).any():
            arrays["strategy/delays"] = strategy.subgraphs.delays
        arrays["strategy/weights"] = strategy.training.weights
        arrays["strategy/chances"] = strategy.phi.sampler.chances
        arrays["strategy/rounds"] = np.array(strategy.training.rounds, np.float64)
    arrays |= {f"saved/{method}": saved for method, saved in snapshot.saved.items()}
    return pack_archive(manifest, arrays)


def read_snapshot(data: bytes) -> Snapshot:
    manifest, arrays = unpack_archive(data)
    try:
        settings, graph = dict(manifest["settings"]), _graph(manifest, arrays)
        pairs = {name: _pairs(graph, arrays, name) for name in PAIR_SETS if f"{name}/nodes" in arrays}
        strategy = None
        if "strategy" in manifest:
            strategy = _strategy(graph, manifest["strategy"], arrays, _terms(graph, settings))
        saved = {
            name.removeprefix("saved/"): _array(arrays, name, "f8", 0, graph.n_nodes, len(pairs["test"]))
            for name in arrays
            if name.startswith("saved/")
        }
    except StratVizError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        raise _malformed("manifest") from None
    return Snapshot(graph, settings, pairs, strategy, saved)


def _terms(graph: Graph, settings: Mapping[str, Any]) -> Terms:
    return Terms.of(
        graph, TermsOptions(**{name: settings[name] for name in settings.keys() & declarations(TermsOptions)})
    )


def _malformed(part: str) -> StratVizError:
    return StratVizError(f"The file is damaged: its {part[:60]} is not as StratViz writes it.")


def _array(
    arrays: Mapping[str, np.ndarray], name: str, kind: str, low: float, high: float, size: int | None = None
) -> np.ndarray:
    array = arrays[name]
    if array.dtype != kind or size not in (None, len(array)) or not ((array >= low) & (array <= high)).all():
        raise _malformed(name)
    return array


def _starts(arrays: Mapping[str, np.ndarray], name: str, total: int, most: int) -> np.ndarray:
    start = _array(arrays, name, "i8", 0, total)
    if not 2 <= len(start) <= most + 1 or start[0] or start[-1] != total or (np.diff(start) < 0).any():
        raise _malformed(name)
    return start


def _graph(manifest: Mapping[str, Any], arrays: Mapping[str, np.ndarray]) -> Graph:
    names = manifest["names"]
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise _malformed("list of names")
    ends = [_array(arrays, f"graph/{name}", "i4", 0, len(names)) for name in ("sources", "targets")]
    if len(ends[0]) > limits.MAX_EDGES:
        raise StratVizError(f"The graph has {len(ends[0]):,} edges; the limit is {limits.MAX_EDGES:,}.")
    values = {name: arrays.get(f"graph/{name}") for name in EDGE_VALUES}
    graph = Graph.build(names, ends[0], ends[1], bool(manifest["directed"]), **values)
    if not (np.array_equal(graph.sources, ends[0]) and np.array_equal(graph.targets, ends[1])):
        raise _malformed("list of edges")
    return graph


def _pairs(graph: Graph, arrays: Mapping[str, np.ndarray], name: str) -> Pairs:
    nodes = _array(arrays, f"{name}/nodes", "i4", 0, graph.n_nodes - 1)
    sets = unpack(nodes, _starts(arrays, f"{name}/start", len(nodes), 2 * limits.MAX_PAIRS))
    pairs = Pairs(graph, sets[: len(sets) // 2], sets[len(sets) // 2 :])
    for attackers, protectors in zip(pairs.attackers, pairs.protectors, strict=True):
        check_pair(graph, attackers, protectors)
    if any(len(set(each.tolist())) < len(each) for each in sets):
        raise _malformed(f"{name}/nodes")
    return pairs


def _strategy(graph: Graph, about: Mapping[str, Any], arrays: Mapping[str, np.ndarray], terms: Terms) -> Strategy:
    edges = _array(arrays, "strategy/edges", "i4", 0, graph.n_edges - 1)
    start = _starts(arrays, "strategy/start", len(edges), MAX_SUBGRAPHS)
    if not np.isin(np.flatnonzero(np.diff(edges) <= 0) + 1, start).all() or about["stop"] not in STOPS:
        raise _malformed("strategy")
    weights = _array(arrays, "strategy/weights", "f8", 0, 1e100, len(start) - 1)
    chances = _array(arrays, "strategy/chances", "f8", 0, 1, graph.n_edges)
    rounds = _array(arrays, "strategy/rounds", "f8", -1e300, 1e300)[:3000].reshape(-1, 3)
    memory.check(batch_bytes(graph.n_nodes, len(weights), len(edges)), "Its subgraphs", "Open it on a larger machine.")
    if "strategy/delays" in arrays:
        delays = _array(arrays, "strategy/delays", "f8", TICK, LONGEST_DELAY, len(edges))
    else:
        delays = np.ones(len(edges))
    name = parse_phi(about["phi"])
    trials = {parse_phi(phi): float(share) for phi, share in about["trials"].items()}
    if trials and name not in trials:
        raise _malformed("strategy")
    return Strategy(
        Distribution(name, Sampler(graph, chances), trials),
        Subgraphs(graph, start, edges, delays),
        Training(weights, [Round(*row) for row in rounds.tolist()], about["stop"]),
        terms,
    )
