"""The paper's tables: which cells to run for them, and our figures beside the published ones."""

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
from stratviz.learning.phi import describe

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


Figures = dict[Entry, list[float]]  # ours, one for each repeat


def entries(tables: Sequence[str]) -> Iterator[Entry]:
    for graph in published.MAIN if "main" in tables else ():
        for train, figures in published.MAIN[graph].items():
            ways = [(LEARNER, k) for k in published.KS] + [(name, 100) for name in published.MAIN_COLUMNS[4:]]
            for column, figure, (method, k) in zip(published.MAIN_COLUMNS, figures, ways, strict=True):
                yield Entry("main", graph, f"{train:,} pairs", column, figure, method, n_subgraphs=k, train=train)
        for name, figure in published.RULES_OF_THUMB[graph].items():
            yield Entry("main", graph, "270 pairs", name, figure, name)
    for graph in published.PHI if "phi" in tables else ():
        for phi, curve in published.PHI[graph].items():
            for k, figure in zip(published.KS, curve, strict=False):
                yield Entry("phi", graph, describe(phi), f"K = {k}", figure, LEARNER, phi, k, 1080)
    for name, figure in published.FACEBOOK.items() if "facebook" in tables else ():
        yield Entry("facebook", "facebook", "270 pairs", name, figure, name, "uniform:0.1")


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


def rows(found: Figures) -> list[dict[str, object]]:
    return [
        {
            "table": entry.table,
            "graph": entry.graph,
            "row": entry.row,
            "column": entry.column,
            "published": entry.published,
            "ours": float(np.mean(ours)) if ours else None,
            "standard deviation": float(np.std(ours, ddof=1)) if len(ours) > 1 else None,
            "repeats": len(ours),
        }
        for entry, ours in found.items()
    ]


def markdown(found: Figures, headings: bool = True) -> str:
    """A table for each of the paper's. A cell reads **ours** (published)."""
    text = ""
    for table in dict.fromkeys(entry.table for entry in found):
        lines: dict[str, dict[str, str]] = {}
        for entry, ours in found.items():
            if entry.table == table:
                mine = f"**{np.mean(ours):.3f}** " if ours else ""
                lines.setdefault(f"{TITLES[entry.graph]}, {entry.row}", {})[entry.column] = (
                    f"{mine}({entry.published:.3f})"
                )
        columns = list(dict.fromkeys(column for line in lines.values() for column in line))
        grid = [["**Ours** (published)", *columns], ["---"] * (1 + len(columns))]
        grid += [[row, *(line.get(column, "") for column in columns)] for row, line in lines.items()]
        text += f"## {TABLES[table]}\n\n" if headings else ""
        text += "".join(f"| {' | '.join(line)} |\n" for line in grid) + "\n"
    return text
