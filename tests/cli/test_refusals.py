"""Bad input gets one line and exit status 2; odd graphs get a result or a plain explanation."""

import os
import socket
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

from stratviz.cli import commands
from stratviz.learning import neural

FILES = {
    "good.csv": "source,target\na,b\nb,c\n",
    "pairs.csv": "attackers,protectors\na,b\n",
    "empty.csv": "",
    "ragged.csv": "source,target\na,b\nc,\n",
    "stranger.csv": "attackers,protectors\na,b\na,zed\n",
    "cut.stratviz": "PK",
}
REFUSALS = {
    "run gone.csv": "gone.csv: There is no such file",
    "run karat": "The samples are town",
    "inspect empty.csv": "empty.csv: The file is empty",
    "sweep ragged.csv": "ragged.csv: line 3",
    "run good.csv --nodes 2": "good.csv: ",
    "run karate --nodes 2": "'nodes' applies only to a graph file",
    "run good.csv --size 9": "not both",
    "run -K 0": "from 1 to 20,000, or auto, not '0'",
    "run --alpha nan": "from 0.0001 to 1,000,000, not 'nan'",
    "run --phi uniform:2": "not 'uniform:2'",
    "run --triggering file": "no edge probabilities",
    "run --method magic": "no method 'magic'",
    "run --size 500000 --mean-degree 200": "limit is 10,000,000",
    "run --frob": "unrecognized arguments: --frob",
    "frob": "invalid choice",
    "run --out nowhere/x.stratviz": "nowhere/x.stratviz: ",
    "pairs good.csv --out good.csv": "good.csv: This is an input too",
    "train good.csv --pairs pairs.csv --out ./pairs.csv": "pairs.csv: This is an input too",
    "train good.csv --pairs stranger.csv --out x": "stranger.csv: row 3: The graph has no node named 'zed'",
    "train good.csv --pairs pairs.csv --phi cheat --out x": "needs the hidden model",
    "simulate good.csv --attackers a --protectors a": "'a' cannot be both",
    "simulate good.csv --attackers ''": "at least one attacker",
    "protect cut.stratviz --attackers a": "cut.stratviz: This is not a saved StratViz file",
    "run cut.stratviz": "cut.stratviz: This is not a saved StratViz file",
    "sweep --out good.csv": "good.csv: The folder cannot be made",
    "sweep -K 5 -K x": "not 'x'",
    "sweep --repeats 1000" + " -K 1" * 11: "11,000 cells",
    "paper --table facebook": "facebook_combined.txt",
    "paper --kronecker good.csv": "good.csv: ",
    "app --port 65536": "from 1 to 65535",
}


@pytest.mark.parametrize("line", REFUSALS)
def test_one_clear_line_and_nothing_written(cli, line):
    for name, text in FILES.items():
        Path(name).write_text(text)
    done = cli(line)
    assert REFUSALS[line] in done.refusal
    assert done.err == done.refusal + "\n"
    assert {path.name: path.read_text() for path in Path().iterdir()} == FILES


def test_saved_work_refuses_reading_options(cli, small):
    cli(f"run karate {small} -K 5 --out work.stratviz")
    assert "work.stratviz: Saved work keeps the direction" in cli("run work.stratviz --directed").refusal
    assert "work.stratviz: The reading option 'sheet'" in cli("run work.stratviz --sheet 2").refusal


def test_a_neural_method_without_pytorch_says_how_to_get_it(cli, monkeypatch):
    monkeypatch.setattr(neural, "available", lambda: False)
    assert ".[neural]" in cli("run --method gcn").refusal


def test_a_port_in_use(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}: " in cli(f"app --host 127.0.0.1 --port {port} --no-browser").refusal


def test_ctrl_c_stops_without_a_traceback(cli, monkeypatch):
    def interrupted(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(commands, "run", interrupted)
    assert cli("run") == (130, "", "stratviz: Stopped.\n")


@pytest.mark.parametrize("phi", ["uniform:0.01", "uniform:1", "cheat", "auto"])
@pytest.mark.parametrize(
    ("graph", "explanation"),
    [
        (nx.path_graph(2), None),
        (nx.complete_graph(6), None),
        (nx.DiGraph([(0, 1), (2, 3), (4, 5)]), None),
        (nx.empty_graph(1), "nobody to protect"),
        (nx.empty_graph(5), "No test attack reached anyone"),
        (nx.DiGraph([(0, 0), (1, 1)]), "No test attack reached anyone"),
    ],
    ids=["two", "complete", "disconnected", "one", "edgeless", "self-loops"],
)
def test_odd_graphs(cli, small, graph, explanation, phi):
    nx.write_graphml(graph, "odd.graphml")
    done = cli(f"run odd.graphml {small} -K 10 --phi {phi} --method nb --json")
    if explanation:
        assert explanation in done.refusal
    else:
        assert done.json["attacks"] + done.json["left_out"] == 12
        assert all(0 <= ratio["mean"] < 2 for ratio in done.json["ratios"].values())


def test_weights_that_end_at_zero_are_explained(cli, small):
    done = cli(f"run karate {small} --phi uniform:1e-9 -K 3 --json")
    assert done.json["training"]["stop"] == "zero"
    assert "all weights zero" in done.err and "denser φ" in done.err


CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from stratviz.cli import main
for line in sys.argv[1:]:
    print(main(line.split()))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory needs Linux")
def test_work_too_large_is_refused_under_a_cap_on_memory_and_time():
    graph = "--generator erdos-renyi --size 50000"
    remedies = {
        f"run {graph} -K 20000": "Lower K",
        f"sweep {graph} -K 20000 --phi degree": "Lower K",
        f"pairs {graph} --oracle-draws 100000": "Lower the oracle draws",
    }
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "STRATVIZ_THREADS": "2"}
    done = subprocess.run([sys.executable, "-c", CAPPED, *remedies], env=environment, capture_output=True, text=True)
    assert done.stdout.split() == ["2"] * len(remedies), done.stderr
    errors = [line for line in done.stderr.splitlines() if not line.endswith("%")]
    for error, remedy in zip(errors, remedies.values(), strict=True):
        assert "GB of memory" in error and remedy in error


def test_no_command_replaces_its_input_and_any_other_file_is_replaced_with_a_line(cli, tmp_path):
    (tmp_path / "res").mkdir()
    inputs = {
        "res/ratios.csv": "attackers,protectors\n1,2\n",
        "res/tables.csv": "0 1 4 9\n",
        "who.csv": "node\n1\n2\n",
    }
    for name, text in inputs.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "link.csv").symlink_to("who.csv")
    for line in (
        "sweep karate --pairs res/ratios.csv --out res",
        "paper --kronecker res/tables.csv --out res",
        "train karate --pairs res/ratios.csv --out x --edges-out res/ratios.csv",
        "pairs karate --candidates-file who.csv --out link.csv",
    ):
        done = cli(line)
        assert done.status == 2 and "This is an input too" in done.err
    assert {name: (tmp_path / name).read_text() for name in inputs} == inputs
    assert "cannot be written as .xls" in cli("cascades karate --out log.xls").refusal
    assert "Replaced the earlier who.csv." in cli("cascades karate --count 5 --out who.csv").err
