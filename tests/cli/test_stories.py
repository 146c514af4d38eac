"""From a log to protectors, on the command line."""

import csv
from pathlib import Path

import numpy as np
import pytest

import stratviz
from stratviz.diffusion.model import ModelOptions, hidden_model
from stratviz.experiments import stages

TIES = "town --triggering strong-weak"


def test_stories_then_train_then_protect_with_no_hidden_model(cli, monkeypatch):
    assert "Wrote 500 simulated stories" in cli(f"cascades {TIES} --count 500 --out log.csv").err
    assert Path("log.csv").read_text().startswith("story,user,time\n")
    hidden = hidden_model(graph := stratviz.load_graph("town"), ModelOptions(triggering="strong-weak")).chances
    with monkeypatch.context() as patch:
        patch.delattr(stages, "hidden_model")
        facts = cli("train town --cascades log.csv --out w.stratviz --edges-out edges.csv --json").json
        Path("willing.csv").write_text("team,Node\n" + "".join(f"x,{name}\n" for name in graph.names[:2]))
        late = cli(
            "protect w.stratviz --head-start 5 --candidates-file willing.csv --budget 3 --json --attackers",
            graph.names[9],
        )
    assert (facts["phi"], facts["stop"], facts["pairs"], facts["log"]["warnings"]) == ("cascades", "unpaired", 0, [])
    assert set(late.json[0]["protectors"]) == set(graph.names[:2]) and "Too few" in late.err and "'team'" in late.err
    rows = list(csv.DictReader(Path("edges.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["source"], row["target"]) for row in rows] == graph.edges()
    assert np.corrcoef([float(row["probability"]) for row in rows], hidden)[0, 1] > 0.95
    assert stratviz.load_graph("edges.csv", probability="probability").n_edges == graph.n_edges


def test_an_own_log_is_judged_on_stories_that_the_learner_never_saw(cli, small):
    cli(f"cascades {TIES} --count 200 --out log.csv")
    cli("train town --cascades log.csv --out w.stratviz -K 50")
    for source in ("town --cascades log.csv -K 50", "w.stratviz"):
        found = cli(f"run {source} --json {small}").json
        assert found["assumed_model"] and "40 held-out stories" in found["judged_on"]
        assert found["training"]["log"]["stories"] == 160
    assert "a log has none" in cli(f"run town --cascades log.csv --phi cheat {small}").refusal
    assert "needs pairs" in cli(f"run town --cascades log.csv --phi learned {small}").refusal


def test_stories_alone_beat_no_data_and_pairs_train_the_weights(cli):
    flags = f"run {TIES} --json --method no-data --train 30 --test 60 --simulations 300"
    alone, paired = cli(flags, "--evidence", "stories").json, cli(flags, "--phi", "cascades").json
    assert alone["ratios"]["StratLearner"] == alone["ratios"]["Equal weights"] == paired["ratios"]["Equal weights"]
    assert alone["ratios"]["StratLearner"]["mean"] > max(0.95, alone["ratios"]["No data"]["mean"] + 0.1)
    assert paired["training"]["rounds"] > 0 == alone["training"]["rounds"]


def test_a_log_with_origins_needs_no_graph(cli):
    rows = "".join(f"{s},ann,{9 * s},\n{s},bo,{9 * s + 1},ann\n{s},cy,{9 * s + 2},bo\n" for s in range(20))
    Path("log.csv").write_text("story,user,time,from\n" + rows)
    assert "too thin" in cli("train --cascades log.csv --out w.stratviz").err
    assert cli("protect w.stratviz --attackers ann --head-start 1.5 --json").json[0]["protectors"] == ["cy"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("train town --out w", "--pairs, --cascades or both"),
        ("train town --cascades log.csv --out w", "do not match"),
        ("train karate --cascades log.csv --out w --edges-out log.csv", "would be lost"),
        ("train karate --cascades log.csv --out w --edges-out w", "different names"),
        ("train karate --cascades log.csv --out w --head-start 2h", "needs a log with dates"),
        ("run karate --candidates 1,nobody", "no node named 'nobody'"),
        ("run karate --candidates 1 --candidates-file log.csv", "not both"),
        ("run karate --candidates-file odd.csv", "3: The graph has no node named 'x'"),
        ("run karate -K many", "or auto"),
    ],
)
def test_refusals(cli, line, cause):
    Path("log.csv").write_text("story,user,time\n" + "".join(f"s,{user},{user}\n" for user in range(9)))
    Path("odd.csv").write_text("node\n1\nx\n")
    assert cause in cli(line).refusal and not Path("w").exists()
