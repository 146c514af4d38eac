"""train with no graph, protect --so-far and replay; and the library's agreement with them."""

import csv
from datetime import UTC, datetime
from pathlib import Path

import pytest
from made_up_logs import tree_log

import stratviz
from stratviz.cli import main

GRAPH, ROWS = tree_log(110)
EPOCH = 1_700_000_000
SO_FAR = "story,user,time\nfire,c1,2024-01-01T10:00Z\nfire,zed,2024-01-01T10:30Z\nfire,c2,2024-01-01T11:00Z\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """With a dated log, in which news takes an hour an edge, and all that `train` makes of it."""
    folder = tmp_path_factory.mktemp("trained")
    lines = (f"{story},{user},{EPOCH + round(3600 * time)}\n" for story, user, time, _ in ROWS)
    (folder / "log.csv").write_text("story,user,time\n" + "".join(lines))
    (folder / "so-far.csv").write_text(SO_FAR + "flood,e1,2024-01-01T12:00Z\n")
    words = f"train -K 100 --cascades {folder}/log.csv --out {folder}/w.stratviz --edges-out {folder}/edges.csv"
    assert main(words.split()) == 0
    return folder


def test_the_inferred_edges_are_written_and_the_work_opens_whole(folder, monkeypatch):
    with (folder / "edges.csv").open(encoding="utf-8-sig") as file:
        edges = sorted(csv.DictReader(file), key=lambda row: -float(row["probability"]))
    assert len({(row["source"], row["target"]) for row in edges[:50]} & set(GRAPH.edges)) >= 45
    fresh = stratviz.StratLearner(n_subgraphs=100).fit(None, cascades=folder / "log.csv")
    monkeypatch.setattr("stratviz.experiments.stages.CACHE.peek", None)
    monkeypatch.setattr("stratviz.learning.advice.adviser.Adviser.of", None)
    monkeypatch.setattr("stratviz.experiments.stages.fit_ties", None)
    monkeypatch.setattr("stratviz.experiments.stages.CACHE.get", lambda key, compute: compute())
    opened = stratviz.load(folder / "w.stratviz")
    assert opened.graph.inferred and opened.graph.edges() == fresh.graph.edges() and opened.trust == fresh.trust
    assert opened.predict(so_far=folder / "so-far.csv") == fresh.predict(so_far=folder / "so-far.csv")
    assert opened.predict(["d1"], 3) == fresh.predict(["d1"], 3)


def test_stories_under_way_are_answered_as_of_now(folder, cli):
    line = f"protect {folder}/w.stratviz --so-far {folder}/so-far.csv"
    done = cli(line, "--json")
    fire, flood = done.json
    assert (fire["story"], fire["attackers"], len(fire["protectors"])) == ("fire", ["c1", "zed", "c2"], 3)
    assert {"c4", "c5"} <= set(fire["protectors"]) and flood["protectors"][0] in ("e2", "e3")
    assert "never seen 1 of the sharers, such as 'zed'" in done.err

    moment = datetime(2024, 1, 1, 10, 40, tzinfo=UTC)
    early = [cli(line, "--json", "--now", now) for now in ("2024-01-01T11:40+01:00", int(moment.timestamp()))]
    assert early[0].json == early[1].json and [each["attackers"] for each in early[0].json] == [["c1", "zed"]]
    assert early[0].json == stratviz.load(folder / "w.stratviz").predict(so_far=folder / "so-far.csv", now=moment)
    assert "Shares after that time (2) are left out" in early[0].err
    assert "Further sharers" in cli(line, "--candidates", "c9").out


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--so-far {}/so-far.csv --now 12", "not a time like the log's"),
        ("--so-far {}/so-far.csv --now 2023-01-01", "Nobody had shared"),
        ("--attackers c1 --now 12", "needs --so-far"),
    ],
)
def test_a_time_that_makes_no_sense_is_refused(folder, cli, flags, words):
    assert words in cli(f"protect {folder}/w.stratviz {flags.format(folder)}").refusal


def test_the_replay_is_the_one_behind_the_verdict(folder, cli):
    found = cli(f"replay --cascades {folder}/log.csv --json").json
    assert found == stratviz.replay(None, folder / "log.csv") == stratviz.load(folder / "w.stratviz").trust["replay"]
    assert (found["learned_from"], found["network"], found["methods"]["Busiest"]["averted"]) == (88, "inferred", None)
    table = cli(f"replay --cascades {folder}/log.csv --seen 1 --budget 2").out
    assert table.startswith("The advice is") and "its 2 contacts" in table and "would have listened" in table


@pytest.mark.parametrize(
    "rows", ["s,ann,1", "s,ann,1\ns,bo,1", "s,ann,1\ns,bo,2\nt,cy,3\nt,di,9\nu,ann,10\nu,ed,11\nu,bo,12\nu,cy,13"]
)
def test_next_to_no_log_gets_an_answer_and_an_honest_verdict(cli, rows):
    Path("log.csv").write_text(f"story,user,time\n{rows}\n")
    facts = cli("train --cascades log.csv --out w.stratviz --edges-out e.csv --json").json["log"]
    assert facts["outcome"] == "too little data" and facts["warnings"]
    assert cli("protect w.stratviz --so-far log.csv --json").json[0]["expected_more"] >= 0
    assert cli("protect w.stratviz --attackers ann --json").json[0]["attackers"] == ["ann"]
    assert cli("replay --cascades log.csv").out.startswith("There is too little data")


def test_a_log_of_the_towns_people_uses_the_town(cli):
    Path("log.csv").write_text("story,user,time\ns,Uma,1\ns,leo,2\ns,Zora,3\nt,Leo,5\nt,Ria,6\n")
    done = cli("train --cascades log.csv --out w.stratviz -K 10 --json")
    assert done.json["network"] == "given" and "those of the sample town" in done.err
    assert set(stratviz.load("w.stratviz").graph.names) == {*stratviz.load_graph("town").names, "Zora"}


def test_a_strategy_from_pairs_takes_the_sharers_as_attackers(cli):
    Path("so-far.csv").write_text("story,user,time\ns,11,1\ns,zed,2\n")
    cli("run karate --phi degree --train 4 --test 4 --simulations 10 --oracle-draws 10 --out w.stratviz")
    (story,) = cli("protect w.stratviz --so-far so-far.csv --budget 1 --json").json
    assert (story["protectors"], story["expected_more"]) == (["0"], None)
