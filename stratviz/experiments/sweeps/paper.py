"""The paper's tables: which cells to run for them, and the figures that those cells give."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from stratviz.errors import StratVizError
from stratviz.experiments.methods import LEARNER, METHODS, ORACLE
from stratviz.experiments.settings import with_preset
from stratviz.experiments.stages import Stages
from stratviz.experiments.sweeps import published
from stratviz.experiments.sweeps.sweep import Cell, Result
from stratviz.files.graphs.samples import sample
from stratviz.graphs.graph import Graph
from stratviz.learning import neural
from stratviz.learning.phis import describe

TABLES = {"main": "Main table", "phi": "φ table", "facebook": "Facebook table"}
TITLES = {"kronecker": "Kronecker", "power-law": "Power-law", "erdos-renyi": "Erdős–Rényi", "facebook": "Facebook"}
NODES = {"kronecker": 1024, "facebook": 4039}  # of the files that users bring
LARGEST_ATTACK = {"kronecker": 20, "power-law": 15, "erdos-renyi": 15, "facebook": 20}


class Entry(NamedTuple):
    """A place in a table, the figure published there, and how to compute ours."""

    table: str
    graph: str
    row: str
    column: str
    published: float
    method: str
    phi: str = "uniform:0.01"
    n_subgraphs: int = 100
    train: int = 270
    spread: float | None = None  # the published standard deviation between repeats


class Ours(NamedTuple):
    mean: float
    spread: float | None  # the standard deviation between repeats, if known
    repeats: int


Figures = dict[Entry, list[float]]  # ours, one for each repeat
Summary = dict[Entry, Ours | None]


def entries(tables: Sequence[str]) -> Iterator[Entry]:
    for graph in published.MAIN if "main" in tables else ():
        for train, figures in published.MAIN[graph].items():
            ways = [(LEARNER, k) for k in published.KS] + [(name, 100) for name in published.MAIN_COLUMNS[4:]]
            spreads = published.MAIN_SPREAD[graph][train]
            for column, figure, spread, (method, k) in zip(published.MAIN_COLUMNS, figures, spreads, ways, strict=True):
                row = f"{train:,} pairs"
                yield Entry("main", graph, row, column, figure, method, n_subgraphs=k, train=train, spread=spread)
        for name, figure in published.RULES_OF_THUMB[graph].items():
            spread = published.RULES_OF_THUMB_SPREAD[graph][name]
            yield Entry("main", graph, "270 pairs", name, figure, name, spread=spread)
    for graph in published.PHI if "phi" in tables else ():
        for phi, curve in published.PHI[graph].items():
            for k, figure in zip(published.KS, curve, strict=False):
                yield Entry("phi", graph, describe(phi), f"K = {k}", figure, LEARNER, phi, k, 1080)
    for name, figure in published.FACEBOOK.items() if "facebook" in tables else ():
        spread = published.FACEBOOK_SPREAD[name]
        yield Entry("facebook", "facebook", "270 pairs", name, figure, name, "uniform:0.1", spread=spread)


def _pairs_used(entry: Entry, quick: bool) -> int:
    return 270 if quick and entry.table == "phi" else entry.train


def plan(
    tables: Sequence[str], own: Mapping[str, Graph], quick: bool, repeats: int | None = None
) -> dict[str, tuple[Stages, list[Cell]]]:
    """Each graph's cells. `own` may hold the author's "kronecker", and must hold "facebook" for its table.

    In full, as in the paper: five repeats and 10,000 simulations. Quick: one repeat, 500 simulations,
    270 training pairs throughout, and no neural methods.
    """
    if "facebook" in tables and "facebook" not in own:
        raise StratVizError("The Facebook table needs SNAP's facebook_combined.txt.")
    wanted: dict[str, dict[tuple[str, int, int], set[str]]] = {}
    for entry in entries(tables):
        if entry.method in neural.NAMES and (quick or not neural.available()):
            continue
        if not quick or _pairs_used(entry, quick) == 270:
            place = entry.phi, _pairs_used(entry, quick), entry.n_subgraphs
            wanted.setdefault(entry.graph, {}).setdefault(place, {ORACLE}).add(entry.method)
    plans = {}
    for graph, places in wanted.items():
        values = {"max_attackers": LARGEST_ATTACK[graph], "simulations": 500 if quick else 10_000}
        base = with_preset("paper", {**values, "graph": "own" if graph in own else graph})
        cells = [
            Cell(base.but(phi=phi, train=train, n_subgraphs=k, seed=r), tuple(m for m in METHODS if m in methods), r)
            for r in range(repeats or (1 if quick else 5))
            for (phi, train, k), methods in sorted(places.items())
        ]
        plans[graph] = Stages(own[graph] if graph in own else sample(graph), base), cells
    return plans


def caveats(graphs: Collection[str], own: Collection[str], quick: bool) -> list[str]:
    """How a run on `graphs` differs from the paper's own."""
    notes = []
    if "kronecker" in graphs and "kronecker" not in own:
        notes.append("The Kronecker graph is our own draw, a little easier than the author's file.")
    if quick:
        notes.append("Quick mode: 500 simulations, no neural methods, and 270 training pairs in the φ table too.")
    elif not neural.available():
        notes.append(f"MLP, GCN and DSPN are left out. {neural.INSTALL_HINT}")
    return notes


def figures(tables: Sequence[str], results: Mapping[str, Sequence[Result]], quick: bool = False) -> Figures:
    return {
        entry: [
            result["ratios"][entry.method]["mean"]
            for result in results.get(entry.graph, ())
            if (result["phi"], result["K"], result["train"])
            == (entry.phi, entry.n_subgraphs, _pairs_used(entry, quick))
            and entry.method in result["ratios"]
        ]
        for entry in entries(tables)
    }


def summary(found: Figures) -> Summary:
    return {
        entry: Ours(float(np.mean(ours)), float(np.std(ours, ddof=1)) if len(ours) > 1 else None, len(ours))
        if ours
        else None
        for entry, ours in found.items()
    }
