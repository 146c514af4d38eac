"""The plan behind the paper's tables, and the published figures."""

import re
from pathlib import Path

import pytest

from stratviz.experiments.sweeps import paper
from stratviz.files.graphs.samples import sample
from stratviz.learning import neural

SOURCE = Path(__file__).resolve().parents[4] / "shared" / "paper.tex"


@pytest.mark.skipif(not SOURCE.is_file(), reason="the paper's source is absent from ../shared")
def test_every_published_figure_is_in_the_paper():
    printed = {float(figure) for figure in re.findall(r"0\.\d{3}", SOURCE.read_text(encoding="utf-8"))}
    assert {entry.published for entry in paper.entries(list(paper.TABLES))} <= printed


@pytest.mark.parametrize("quick", [False, True])
def test_each_place_in_the_tables_gets_the_cells_that_belong_to_it(quick, monkeypatch):
    monkeypatch.setattr(neural, "available", lambda: True)
    plan = paper.plan(list(paper.TABLES), {"facebook": sample("karate")}, quick, repeats=2)
    results = {
        graph: [
            {"phi": s.phi, "K": s.n_subgraphs, "train": s.train}
            | {"ratios": {name: {"mean": (graph, name, s.phi, s.n_subgraphs, s.seed)} for name in cell.methods}}
            for cell in cells
            for s in [cell.settings]
        ]
        for graph, (_, cells) in plan.items()
    }
    for entry, ours in paper.figures(list(paper.TABLES), results, quick).items():
        skipped = quick and (entry.method in neural.NAMES or (entry.table == "main" and entry.train > 270))
        expected = [(entry.graph, entry.method, entry.phi, entry.n_subgraphs, seed) for seed in (0, 1)]
        assert ours == ([] if skipped else expected)
