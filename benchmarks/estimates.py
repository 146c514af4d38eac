"""The app's time estimates, beside the time that the work then takes."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from benchmarks.report import Row
from stratviz.experiments.cache import CACHE
from stratviz.experiments.live import time_estimates
from stratviz.experiments.methods import RIVALS, USUAL
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages, graph_for
from stratviz.learning import neural

KRONECKER = {"graph": "kronecker", "max_attackers": 20, "delays": "reference"}
LARGE = {"graph": "generated", "size": 10_000, "mean_degree": 8, "oracle_draws": 200, "simulations": 200}
DENSE = {"graph": "erdos-renyi-dense", "train": 60, "test": 60, "oracle_draws": 200, "simulations": 200}
CASES: dict[str, dict[str, Any]] = {
    "Town, the defaults": {},
    "Town, K = 6,400": {"n_subgraphs": 6400, "phi": "uniform:0.1"},
    "Town, 30,000 simulations": {"simulations": 30_000},
    "Town, modular inference": {"inference": "modular", "train": 1080},
    "Town, auto φ, strong and weak ties": {"phi": "auto", "triggering": "strong-weak"},
    "Town, cascades φ, 10,000 stories": {"phi": "cascades", "evidence": "stories", "stories": 10_000},
    "Town, the oracle's draws left to auto": {"oracle_draws": "auto"},
    "Kronecker, cascades φ": KRONECKER | {"phi": "cascades", "oracle_draws": 200},
    "Kronecker, the paper's φ": KRONECKER,
    "Kronecker, learned φ": KRONECKER | {"phi": "learned"},
    "Kronecker, every edge kept": KRONECKER | {"phi": "uniform:1", "oracle_draws": 100},
    "Dense Erdős–Rényi, uniform 0.1": DENSE | {"phi": "uniform:0.1", "n_subgraphs": 100},
    "Power-law, cheat φ, K = 1,600": {"graph": "power-law", "phi": "cheat", "n_subgraphs": 1600},
    "Les Misérables, learned φ": {"graph": "les-miserables", "phi": "learned", "seed": 3},
    "Small world, one in-neighbour each": {"graph": "generated", "generator": "small-world", "size": 2000}
    | {"mean_degree": 6, "triggering": "linear-threshold", "phi": "uniform:0.1"},
    "10,000 nodes, degree φ": LARGE | {"phi": "degree", "n_subgraphs": 100},
    "3,000 nodes, learned φ": LARGE | {"size": 3000, "phi": "learned", "n_subgraphs": 100},
}


def measure(values: dict[str, Any], methods: tuple[str, ...], clock: Callable[[], float]) -> tuple[float, float, float]:
    """For a whole run from nothing: the estimate, the time taken, and the time spent estimating."""
    CACHE.clear()
    settings = Settings(**values)
    stages = Stages(graph_for(settings), settings)
    began = clock()
    estimate = time_estimates.seconds([time_estimates.to_judge(stages, methods)])
    estimated = clock()
    stages.saved(methods)
    return estimate, clock() - estimated, estimated - began


def run(data: Path, clock: Callable[[], float] = time.perf_counter) -> Iterator[Row]:
    networks = neural.NAMES if neural.available() else ()
    for phi in ("learned", "cascades"):  # loads the kernels and libraries, as a running app has
        measure(
            {"graph": "karate", "phi": phi, "inference": "modular", "train": 8}, (*USUAL, *RIVALS, *networks[:1]), clock
        )
    cases = [(name, values, USUAL) for name, values in CASES.items()]
    brief = KRONECKER | {"oracle_draws": 50, "simulations": 100}
    cases += [(f"Kronecker, {name}", brief, (name, "Oracle")) for name in (*RIVALS, *networks)]
    for name, values, methods in cases:
        estimate, taken, spent = measure(values, methods, clock)
        said = f"{estimate / taken:.2f} ({estimate:.1f} s for {taken:.1f} s; estimating took {spent:.2f} s)"
        yield Row(f"{name}: estimate over time taken", "0.5 to 2", said)
