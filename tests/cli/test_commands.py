"""What each command prints."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import stratviz
from stratviz.cli import output
from stratviz.experiments import stages

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the folder ../shared/data is absent")

STARS = "source,target\n" + "".join(f"spy{i},hub{i}\nhub{i},a{i}\nhub{i},b{i}\n" for i in range(4))


def test_run_prints_ratios_and_seconds(cli):
    result = cli("run --train 60 --test 60 --simulations 200 --oracle-draws 200 --json").json
    ratios = result["ratios"]
    assert list(ratios) == ["StratLearner", "Equal weights", "HD", "Pro", "Rand", "Oracle"]
    assert all(each["low"] <= each["mean"] <= each["high"] for each in ratios.values())
    assert ratios["Rand"]["high"] < ratios["HD"]["low"] < ratios["StratLearner"]["low"] < ratios["Oracle"]["low"] == 1
    assert {"graph", "pairs", "training", "judging"} <= result["seconds"].keys()
    assert min(result["seconds"].values()) >= 0


def test_the_table_shows_the_same_ratios_and_the_seed_decides_them(cli, small):
    ratios = cli(f"run karate {small} --method naive-bayes --json").json["ratios"]
    lines = cli(f"run karate {small} --method naive-bayes").out.splitlines()
    assert "Naive Bayes" in ratios
    for line, (name, ratio) in zip(lines[1:], ratios.items(), strict=False):
        assert line.startswith(name) and f"{ratio['mean']:.3f}  {ratio['low']:.3f} to {ratio['high']:.3f}" in line
    assert cli(f"run karate {small} --seed 1 --json").json["ratios"]["HD"] != ratios["HD"]


def test_flags_override_the_preset(cli, small):
    cli(f"run karate {small} --delays unit --preset paper --out work.stratviz")
    settings = stratviz.load("work.stratviz").settings
    assert (settings["delays"], settings["train"], settings["max_attackers"]) == ("unit", 12, 20)


def test_progress_goes_to_stderr(cli, small, monkeypatch):
    clock = iter(range(0, 10**9, 10))
    monkeypatch.setattr(output, "time", type("Hurried", (), {"monotonic": lambda: next(clock)}))
    done = cli(f"run karate {small} --json")
    assert "ratios" in done.json
    assert "Training… " in done.err and "\r" not in done.err


def test_auto_says_what_it_picked_and_the_cheat_is_called_one(cli, small):
    done = cli(f"run karate {small} --phi auto -K 20 --json")
    assert f"Auto picked {done.json['training']['phi']}" in done.err
    assert "handed the hidden model" in cli(f"run karate {small} --phi cheat -K 20").err


def test_flags_without_effect_are_pointed_out(cli):
    assert "--triggering uniform" in cli("pairs karate --count 1 --edge-probability 0.5").err
    assert "--triggering file" in cli("pairs office --count 1").err
    assert "--triggering" not in cli("pairs office --count 1 --triggering file").err


def test_simulate_agrees_with_arithmetic(cli):
    Path("path.csv").write_text("from,to\na,b\nb,c\nc,d\n")
    line = "simulate path.csv --attackers a --protectors c --triggering uniform --edge-probability 0.5 --json"
    expected = {"misinformed_without": 1 + 1 / 2 + 1 / 4 + 1 / 8, "misinformed_with": 1 + 1 / 2, "saved": 3 / 8}
    assert cli(line).json == pytest.approx(expected, abs=0.02)
    assert cli("simulate path.csv --attackers d --json").json["misinformed_without"] == 1
    certain = "--triggering uniform --edge-probability 1 --simulations 5 --json"
    assert cli(f"simulate path.csv --attackers d --undirected {certain}").json["misinformed_without"] == 4


@needs_data
def test_simulate_agrees_with_the_authors_simulator(cli):
    case = json.loads((DATA / "kro_expected_spread.json").read_text())[3]
    roles = [f"--{role}={','.join(map(str, case[role]))}" for role in ("attackers", "protectors")]
    result = cli("simulate --nodes 1024 --preset paper --json", DATA / "kro_diffusionModel.txt", *roles).json
    for key in ("misinformed_without", "misinformed_with"):
        assert result[key] == pytest.approx(case[key], rel=0.03)


def test_pairs_then_train_then_protect_without_the_hidden_model(cli, monkeypatch):
    Path("stars.csv").write_text(STARS)
    assert cli("pairs stars.csv --count 30 --max-attackers 3 --oracle-draws 20 --out pairs.csv").out == ""
    header, *rows = csv.reader(Path("pairs.csv").read_text().splitlines())
    assert (header, len(rows)) == (["attackers", "protectors"], 30)
    assert all(attack.count("|") == answer.count("|") for attack, answer in rows)

    monkeypatch.delattr(stages, "hidden_model")
    facts = cli("train stars.csv --pairs pairs.csv -K 50 --out stars.stratviz --json").json
    assert (facts["pairs"], facts["why"].startswith("Auto picked")) == (30, True)
    Path("stars.csv").unlink()
    Path("pairs.csv").unlink()
    Path("attacks.csv").write_text("day,attackers\nMon,spy3|spy1\nTue,spy0\n")
    answers = cli("protect stars.stratviz --attackers-file attacks.csv --json").json
    assert [each["attackers"] for each in answers] == [["spy3", "spy1"], ["spy0"]]
    assert [sorted(each["protectors"]) for each in answers] == [["hub1", "hub3"], ["hub0"]]
    (answer,) = cli("protect stars.stratviz --attackers spy2 --budget 3 --json").json
    assert (len(answer["protectors"]), answer["protectors"][0]) == (3, "hub2")
    assert cli("protect stars.stratviz --attackers spy2").out.split() == ["Attackers", "Protectors", "spy2", "hub2"]


def test_pairs_are_the_same_in_every_form(cli):
    listed = [(each["attackers"], each["protectors"]) for each in cli("pairs karate --count 5 --json").json]
    printed = list(csv.reader(cli("pairs karate --count 5").out.splitlines()))[1:]
    assert [(attack.split("|"), answer.split("|")) for attack, answer in printed] == listed
    cli("pairs karate --count 5 --out pairs.xlsx")
    assert list(stratviz.load_pairs("pairs.xlsx", stratviz.load_graph("karate"))) == listed


def test_own_pairs_give_agreement_and_ratios_marked_as_assumed(cli):
    cli("pairs karate --count 20 --oracle-draws 40 --out pairs.csv")
    line = "run karate --pairs pairs.csv --phi degree -K 30 --simulations 50 --oracle-draws 40"
    result = cli(f"{line} --json").json
    assert (result["assumed_model"], result["attacks"] + result["left_out"]) == (True, 4)
    assert result["agreement"]["StratLearner"] > result["agreement"]["Rand"]
    assert "assumed diffusion model" in cli(line).out


def test_the_command_line_and_the_library_share_saved_work(cli, small):
    attacks = [[str(node) for node in range(first, 34, 9)] for first in range(9)]
    Path("attacks.csv").write_text("attackers\n" + "\n".join(map("|".join, attacks)))

    def protect(file):
        return [each["protectors"] for each in cli(f"protect {file} --attackers-file attacks.csv --json").json]

    cli("pairs karate --count 12 --oracle-draws 40 --out pairs.csv")
    cli("train karate --pairs pairs.csv --phi learned -K 40 --seed 3 --out typed.stratviz")
    graph = stratviz.load_graph("karate")
    learner = stratviz.StratLearner("learned", 40, seed=3).fit(graph, stratviz.load_pairs("pairs.csv", graph))
    stratviz.save(learner, "coded.stratviz")
    expected = [learner.predict(attack) for attack in attacks]
    assert protect("typed.stratviz") == protect("coded.stratviz") == expected
    assert [stratviz.load("typed.stratviz").predict(attack) for attack in attacks] == expected

    ratios = cli(f"run karate {small} --out whole.stratviz --json").json["ratios"]
    assert cli("run whole.stratviz --json").json["ratios"] == ratios
    assert stratviz.load("whole.stratviz").evaluate().as_json()["ratios"] == ratios
    changed = cli("run whole.stratviz -K 7 --out whole.stratviz --json").json["ratios"]
    assert changed == cli(f"run karate {small} -K 7 --json").json["ratios"] != ratios


def test_inspect_tells_how_a_file_was_understood(cli):
    Path("ties.csv").write_text("Target;Source;Weight\nb;a;1\nb;a;2\nc;c;1\n")
    summary = cli("inspect ties.csv --json").json
    facts = {"nodes": 3, "edges": 2, "directed": True, "source": "Source", "repeats": 1, "self_loops": 1}
    assert summary.items() >= facts.items()
    assert all(note in cli("inspect ties.csv").out for note in summary["notes"])
    assert cli("inspect ties.csv --edges").out == "a\tb\nc\tc\n"
    edges = {tuple(map(int, line.split("\t"))) for line in cli("inspect karate --edges").out.splitlines()}
    assert edges == set(nx.karate_club_graph().to_directed().edges)


def test_names_cannot_steer_the_terminal(cli):
    nx.write_gml(nx.DiGraph([("a", "\x1b[2Jb\nc")]), "odd.gml")
    cli("run odd.gml --train 4 --test 4 -K 2 --out odd.stratviz")
    assert r"\x1b[2Jb\nc" in cli("protect odd.stratviz --attackers a").out
    assert cli("protect odd.stratviz --attackers a --json").json[0]["protectors"] == ["\x1b[2Jb\nc"]


def test_edges_are_utf_8_in_any_locale(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    (tmp_path / "g.csv").write_text("source,target\nZoë,李\n", encoding="utf-16")
    command = [sys.executable, "-m", "stratviz", "inspect", tmp_path / "g.csv", "--edges"]
    assert subprocess.check_output(command) == "Zoë\t李\n".encode()


@pytest.mark.parametrize(
    "command", ["app", "run", "simulate", "pairs", "train", "protect", "sweep", "paper", "inspect"]
)
def test_every_command_has_help(cli, capsys, command):
    with pytest.raises(SystemExit, match="0"):
        cli(f"{command} --help")
    assert capsys.readouterr().out.startswith(f"usage: stratviz {command}")
