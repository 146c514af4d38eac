"""What a `.stratviz` file holds.

The format is described in docs/saved-work.md.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import numpy as np

from stratviz.errors import StratVizError
from stratviz.files.output.archive import pack_archive, unpack_archive
from stratviz.files.output.checked import checked, malformed
from stratviz.files.output.saved_advice import Learned
from stratviz.graphs.cascades import Log
from stratviz.graphs.graph import EDGE_VALUES, Floats, Graph
from stratviz.graphs.pairs import Pairs, check_pair
from stratviz.learning.cutting_plane import STOPS, Round, Training
from stratviz.learning.options import MAX_SUBGRAPHS
from stratviz.learning.phi import Clock, Distribution
from stratviz.learning.phis import phi_named
from stratviz.learning.stories.delays import FittedDelays
from stratviz.learning.stratlearner import Strategy
from stratviz.options import declarations
from stratviz.resources import limits, memory
from stratviz.subgraphs.batch import LONGEST_DELAY, TICK, Sampler, Subgraphs, batch_bytes, pack, unpack
from stratviz.subgraphs.terms import Terms, TermsOptions

PAIR_SETS = ("own", "training", "test", "shown")
LOG_COLUMNS = ("stories", "users", "times", "origins")


@dataclass(frozen=True)
class Snapshot:
    graph: Graph
    settings: Mapping[str, Any]
    pairs: Mapping[str, Pairs] = field(default_factory=dict)  # by a name in PAIR_SETS
    strategy: Strategy | None = None
    saved: Mapping[str, Floats] = field(default_factory=dict)  # by method: nodes saved per test attack
    log: Log | None = None  # the user's own
    alone: bool = False  # the log came with no graph
    learned: Learned | None = None  # from the log


def snapshot_bytes(snapshot: Snapshot) -> bytes:
    graph = snapshot.graph
    manifest: dict[str, Any] = {"settings": dict(snapshot.settings), "names": graph.names, "directed": graph.directed}
    manifest |= {"inferred": graph.inferred, "alone": snapshot.alone}
    advice: Mapping[str, np.ndarray] = {}
    if snapshot.learned:
        manifest["advice"], advice = snapshot.learned.parts()
    columns = ("sources", "targets", *EDGE_VALUES)
    arrays = {f"graph/{name}": getattr(graph, name) for name in columns if getattr(graph, name) is not None}
    for name, pairs in snapshot.pairs.items():
        arrays[f"{name}/nodes"], arrays[f"{name}/start"] = pack([*pairs.attackers, *pairs.protectors])
    if strategy := snapshot.strategy:
        manifest["strategy"] = {
            "phi": strategy.phi.name,
            "trials": dict(strategy.phi.trials),
            "stop": strategy.training.stop,
            "clock": list(strategy.phi.clock),
        }
        if isinstance(delays := strategy.phi.sampler.delays, FittedDelays):
            manifest["strategy"]["delay_step"] = delays.step
            arrays["strategy/delay_median"], arrays["strategy/delay_spread"] = delays.median, delays.spread
        arrays |= {f"strategy/{name}": getattr(strategy.subgraphs, name) for name in ("start", "edges")}
        if (strategy.subgraphs.delays != 1).any():
            arrays["strategy/delays"] = strategy.subgraphs.delays
        arrays["strategy/weights"] = strategy.training.weights
        arrays["strategy/chances"] = strategy.phi.sampler.chances
        arrays["strategy/rounds"] = np.array(strategy.training.rounds, np.float64)
    arrays |= {f"saved/{method}": saved for method, saved in snapshot.saved.items()}
    if (log := snapshot.log) is not None:
        manifest["log"] = {"dated": log.dated, "notes": list(log.notes), "left_out": dict(log.left_out)}
        arrays |= {f"log/{name}": column for name in LOG_COLUMNS if (column := getattr(log, name)) is not None}
        for name in ("story_names", "user_names"):
            texts = [text.encode("utf-8", "surrogatepass") for text in getattr(log, name)]
            arrays[f"log/{name}"] = np.frombuffer(b"".join(texts), np.uint8)
            arrays[f"log/{name}_start"] = np.cumsum([0, *map(len, texts)], dtype=np.int64)
    return pack_archive(manifest, {**arrays, **advice})


def read_snapshot(data: bytes) -> Snapshot:
    manifest, arrays = unpack_archive(data)
    try:
        settings, graph = dict(manifest["settings"]), _graph(manifest, arrays)
        pairs = {name: _pairs(graph, arrays, name) for name in PAIR_SETS if f"{name}/nodes" in arrays}
        strategy = None
        if "strategy" in manifest:
            strategy = _strategy(graph, manifest["strategy"], arrays, _terms(graph, settings))
        saved = {
            name.removeprefix("saved/"): checked(arrays, name, "f8", 0, graph.n_nodes, len(pairs["test"]))
            for name in arrays
            if name.startswith("saved/")
        }
        log = _log(manifest["log"], arrays) if "log" in manifest else None
        learned = Learned.of(graph, manifest["advice"], arrays) if log is not None and "advice" in manifest else None
    except StratVizError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        raise malformed("manifest") from None
    return Snapshot(graph, settings, pairs, strategy, saved, log, bool(manifest.get("alone")), learned)


def _terms(graph: Graph, settings: Mapping[str, Any]) -> Terms:
    return Terms.of(
        graph, TermsOptions(**{name: settings[name] for name in settings.keys() & declarations(TermsOptions)})
    )


def _starts(arrays: Mapping[str, np.ndarray], name: str, total: int, most: int) -> np.ndarray:
    start = checked(arrays, name, "i8", 0, total)
    if not 2 <= len(start) <= most + 1 or start[0] or start[-1] != total or (np.diff(start) < 0).any():
        raise malformed(name)
    return start


def _graph(manifest: Mapping[str, Any], arrays: Mapping[str, np.ndarray]) -> Graph:
    names = manifest["names"]
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise malformed("list of names")
    ends = [checked(arrays, f"graph/{name}", "i4", 0, len(names)) for name in ("sources", "targets")]
    if len(ends[0]) > limits.MAX_EDGES:
        raise StratVizError(f"The graph has {len(ends[0]):,} edges; the limit is {limits.MAX_EDGES:,}.")
    values = {name: arrays.get(f"graph/{name}") for name in EDGE_VALUES}
    graph = Graph.build(names, ends[0], ends[1], bool(manifest["directed"]), **values)
    if not (np.array_equal(graph.sources, ends[0]) and np.array_equal(graph.targets, ends[1])):
        raise malformed("list of edges")
    return replace(graph, inferred=bool(manifest.get("inferred")))


def _pairs(graph: Graph, arrays: Mapping[str, np.ndarray], name: str) -> Pairs:
    nodes = checked(arrays, f"{name}/nodes", "i4", 0, graph.n_nodes - 1)
    sets = unpack(nodes, _starts(arrays, f"{name}/start", len(nodes), 2 * limits.MAX_PAIRS))
    pairs = Pairs(graph, sets[: len(sets) // 2], sets[len(sets) // 2 :])
    for attackers, protectors in zip(pairs.attackers, pairs.protectors, strict=True):
        check_pair(graph, attackers, protectors)
    if any(len(set(each.tolist())) < len(each) for each in sets):
        raise malformed(f"{name}/nodes")
    return pairs


def _log(about: Mapping[str, Any], arrays: Mapping[str, np.ndarray]) -> Log:
    def names(kind: str) -> list[str]:
        text = checked(arrays, f"log/{kind}", "u1", 0, 255).tobytes()
        start = _starts(arrays, f"log/{kind}_start", len(text), 2 * limits.MAX_SHARES).tolist()
        return [text[low:high].decode("utf-8", "surrogatepass") for low, high in pairwise(start)]

    story_names, user_names, times = names("story_names"), names("user_names"), arrays["log/times"]
    if times.dtype != "f8" or len(times) > limits.MAX_SHARES or (np.abs(times) > 1e300).any():
        raise malformed("log/times")
    stories = checked(arrays, "log/stories", "i4", 0, len(story_names) - 1, len(times))
    users = checked(arrays, "log/users", "i4", 0, len(user_names) - 1, len(times))
    origins = (
        checked(arrays, "log/origins", "i4", -1, len(user_names) - 1, len(times)) if "log/origins" in arrays else None
    )
    notes = tuple(map(str, about["notes"]))
    left_out = {str(reason): int(count) for reason, count in about.get("left_out", {}).items()}
    return Log(story_names, user_names, stories, users, times, origins, bool(about["dated"]), notes, left_out)


def _phi(graph: Graph, about: Mapping[str, Any], arrays: Mapping[str, np.ndarray]) -> Distribution:
    rule = phi_named(about["phi"])
    name = rule.name
    trials = {phi_named(phi).name: float(share) for phi, share in about["trials"].items()}
    clock = Clock(*map(float, about.get("clock", rule.clock)))  # version 1 has none
    step, delays = float(about.get("delay_step", 0)), None
    if (trials and name not in trials) or not all(0 <= number < 1e100 for number in (*clock, step)):
        raise malformed("strategy")
    if "delay_step" in about:
        median, spread = (
            checked(arrays, f"strategy/delay_{x}", "f8", 0, 1e300, graph.n_edges) for x in ("median", "spread")
        )
        delays = FittedDelays(median, spread, step)
    chances = checked(arrays, "strategy/chances", "f8", 0, 1, graph.n_edges)
    return Distribution(name, Sampler(graph, chances, delays), trials, clock)


def _strategy(graph: Graph, about: Mapping[str, Any], arrays: Mapping[str, np.ndarray], terms: Terms) -> Strategy:
    edges = checked(arrays, "strategy/edges", "i4", 0, graph.n_edges - 1)
    start = _starts(arrays, "strategy/start", len(edges), MAX_SUBGRAPHS)
    if not np.isin(np.flatnonzero(np.diff(edges) <= 0) + 1, start).all() or about["stop"] not in STOPS:
        raise malformed("strategy")
    weights = checked(arrays, "strategy/weights", "f8", 0, 1e100, len(start) - 1)
    rounds = checked(arrays, "strategy/rounds", "f8", -1e300, 1e300)[:3000].reshape(-1, 3)
    memory.check(batch_bytes(graph.n_nodes, len(weights), len(edges)), "Its subgraphs", "Open it on a larger machine.")
    if "strategy/delays" in arrays:
        delays = checked(arrays, "strategy/delays", "f8", TICK, LONGEST_DELAY, len(edges))
    else:
        delays = np.ones(len(edges))
    return Strategy(
        _phi(graph, about, arrays),
        Subgraphs(graph, start, edges, delays),
        Training(weights, [Round(*row) for row in rounds.tolist()], about["stop"]),
        terms,
    )
