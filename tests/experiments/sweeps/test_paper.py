"""The plan behind the paper's tables, and the published figures."""

import re
import runpy

import pytest

from stratviz.experiments.sweeps import paper, record
from stratviz.files.graphs.samples import sample
from stratviz.learning import neural
from stratviz.resources.home import HOME

SOURCE = HOME.parent / "shared" / "paper.tex"


@pytest.mark.skipif(not SOURCE.is_file(), reason="the paper's source is absent from ../shared")
def test_every_published_figure_is_in_the_paper():
    text = SOURCE.read_text(encoding="utf-8")
    assert {entry.published for entry in paper.entries(["phi"])} <= set(map(float, re.findall(r"0\.\d{3}", text)))
    printed = [tuple(map(float, each)) for each in re.findall(r"(0\.\d{3})\s*{\\tiny \((\dE-\d)\)}", text)]
    assert sorted((entry.published, entry.spread) for entry in paper.entries(["main", "facebook"])) == sorted(printed)


def test_the_manuals_tables_and_command_are_the_recorded_runs():
    run, script = record.recorded(), runpy.run_path(str(HOME / "docs" / "record_paper.py"))
    assert {ours and ours.repeats for ours in run.figures.values()} == {5}
    assert script["page_for"](run) == script["PAGE"].read_text(encoding="utf-8")


def test_a_record_keeps_the_mean_and_the_spread_between_repeats():
    first, second, third, *_ = paper.entries(["facebook"])
    figures = paper.summary({first: [0.25, 0.5, 0.75], second: [0.5], third: []})
    again = record.from_bytes(record.to_bytes(record.Record("stratviz paper", figures))).figures
    assert [again[first], again[second], again[third]] == [(0.5, 0.25, 3), (0.5, None, 1), None]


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
