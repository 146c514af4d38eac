"""Sweeps and the paper's tables, from the command line."""

import csv
import itertools
import subprocess
import sys
import time
from pathlib import Path

from stratviz.experiments.sweeps import published, record, sweep
from stratviz.resources import code_version


def count_cells(monkeypatch):
    """The list of cells that are really computed from here on."""
    computed, real = [], sweep.run_here

    def counting(stages, cells):
        computed.extend(cells)
        return real(stages, cells)

    monkeypatch.setattr(sweep, "run_here", counting)
    return computed


def test_a_cell_for_each_combination_and_repeat_equal_to_its_own_run(cli, small):
    line = f"sweep karate {small} --train 6 --phi degree --phi uniform:0.1 -K 5 -K 20 --method nb --repeats 2 --seed 7"
    cells = cli(f"{line} --json").json
    places = [(cell["phi"], cell["K"], cell["train"], cell["repeat"]) for cell in cells]
    assert sorted(places) == list(itertools.product(["degree", "uniform:0.1"], [5, 20], [6, 12], [0, 1]))
    for cell in cells[::5]:
        flags = f"--phi {cell['phi']} -K {cell['K']} --train {cell['train']} --seed {7 + cell['repeat']}"
        assert cli(f"run karate {small} {flags} --method nb --json").json["ratios"] == cell["ratios"]
    assert len({cell["ratios"]["Pro"]["mean"] for cell in cells}) == 2  # one set of attacks and worlds a repeat
    assert len(cli(line).out.splitlines()) == 1 + len(cells)


def test_a_killed_sweep_resumes_and_loses_no_finished_cell(cli, small, monkeypatch):
    line = f"sweep karate {small} -K 5 --json --repeats"
    command = [sys.executable, "-m", "stratviz", *line.split(), "1000", "--out", "kept"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while len(list(Path("kept").glob("cell-*"))) < 3 and process.poll() is None:
            time.sleep(0.01)
        process.kill()
    finished = len(list(Path("kept").glob("cell-*")))
    assert 3 <= finished < 1000
    expected = cli(line, finished + 2).json
    computed = count_cells(monkeypatch)
    assert cli(line, finished + 2, "--out", "kept").json == expected
    assert [cell.repeat for cell in computed] == [finished, finished + 1]
    rows = list(csv.DictReader(Path("kept/ratios.csv").read_text().splitlines()))
    assert [float(row["mean"]) for row in rows if row["method"] == "HD"] == [
        c["ratios"]["HD"]["mean"] for c in expected
    ]


def test_damaged_cells_and_those_of_another_graph_are_not_trusted(cli, small, monkeypatch):
    line = f"sweep g.txt {small} -K 5 -K 6 -K 7 --out kept --json"
    Path("g.txt").write_text("".join(f"{i} {i * i % 11}\n" for i in range(11)))
    expected = cli(line).json
    first, second, _ = Path("kept").glob("cell-*")
    first.write_bytes(first.read_bytes()[:50])
    second.write_text('{"ratios": []}')
    computed = count_cells(monkeypatch)
    assert (cli(line).json, len(computed)) == (expected, 2)
    Path("g.txt").write_text("".join(f"{i} {i * 3 % 11}\n" for i in range(11)))
    assert cli(line).json != expected
    assert len(computed) == 5


def test_attacks_that_repeat_training_ones_are_counted_and_set_apart(cli, small):
    done = cli(f"sweep karate {small} --max-attackers 1 --test 40 --out kept --json")
    (cell,) = done.json
    assert f"{cell['repeated_attacks']} of the {cell['attacks']} test attacks repeat" in done.err
    rows = csv.DictReader(Path("kept/ratios.csv").read_text(encoding="utf-8-sig").splitlines())
    assert {row["method"]: float(row["unseen_mean"]) for row in rows} == {
        name: ratio["mean"] for name, ratio in cell["unseen_ratios"].items()
    }


def test_cells_from_other_code_are_computed_again(cli, small, monkeypatch):
    line = f"sweep karate {small} -K 5 --out kept"
    computed = count_cells(monkeypatch)
    cli(line)
    cli(line)
    assert len(computed) == 1
    monkeypatch.setattr(code_version, "RESULTS", "upgraded")
    cli(line)
    assert len(computed) == 2


def test_paper_sets_our_figures_beside_the_published_ones(cli, monkeypatch):
    monkeypatch.setattr(
        published, "PHI", {"power-law": {"uniform:0.01": published.PHI["power-law"]["uniform:0.01"][:2]}}
    )
    done = cli("paper --table phi --quick --out kept --json")
    assert [(row["column"], row["published"]) for row in done.json] == [("K = 100", 0.725), ("K = 400", 0.823)]
    assert all(abs(row["ours"] - row["published"]) < 0.1 for row in done.json)
    assert "Quick mode" in done.err
    computed = count_cells(monkeypatch)
    assert f"**{done.json[1]['ours']:.3f}** (0.823)" in cli("paper --table phi --quick --out kept").out
    assert not computed
    assert len(Path("kept/tables.csv").read_text(encoding="utf-8").splitlines()) == 3
    kept = record.from_bytes(Path("kept/tables.json").read_bytes())
    assert kept.command == "stratviz paper --table phi --quick --out kept"
    assert [ours.mean for ours in kept.figures.values() if ours] == [row["ours"] for row in done.json]
