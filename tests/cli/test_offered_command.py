"""The command that the app offers gives the result on screen, whatever the files are called."""

import os
import subprocess
from pathlib import Path

import pytest

from stratviz.experiments import snapshots
from stratviz.experiments.command_line import run_command
from stratviz.experiments.evaluation import Evaluation
from stratviz.experiments.methods import lineup
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages, graph_for
from stratviz.files.evidence.pair_files import pairs_csv
from stratviz.files.graphs.graph_reader import read_graph
from stratviz.files.graphs.reading import ReadOptions

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the command is for a POSIX shell")

SMALL = Settings(train=10, test=10, n_subgraphs=20, simulations=40, oracle_draws=30, phi="uniform:0.3")
NAMES = [
    "$(touch ran) `touch ran`; touch ran.csv",
    'it\'s "ours" & *\n~.csv',
    "--json",
    "-K.csv",
    "karate",
    "Zoë 李.csv",
]


def typed(cli, command):
    """The ratios, after a real shell has split the command into words."""
    script = "stratviz() { printf '%s\\0' \"$@\"; }\n" + command
    words = subprocess.check_output(["sh", "-c", script], encoding="utf-8").split("\0")[:-1]
    assert not Path("ran").exists()
    return cli("", *words, "--json").json["ratios"]


def on_screen(stages, more=()):
    return Evaluation.of(stages.saved(lineup(more))).as_json()["ratios"]


@pytest.mark.parametrize("name", NAMES)
def test_own_files(cli, name):
    data = ("$x;-to me;w\n" + "".join(f"n{i};n{(3 * i + 1) % 17};0,{i % 9 + 1}\n" for i in range(17))).encode()
    reading = ReadOptions(directed=False, source="-to me", target="$x", probability="w", header=True)
    graph = read_graph(data, name, reading).graph
    settings = SMALL.but(graph="own", triggering="file")
    pairs = Stages(graph, settings).training_pairs()
    Path(name).write_bytes(data)
    Path(name + "p").write_bytes(pairs_csv(pairs))
    expected = on_screen(Stages(graph, settings, pairs), ["Naive Bayes"])
    assert typed(cli, run_command(settings, name, reading, name + "p", ("Naive Bayes",))) == expected


@pytest.mark.parametrize(
    "values",
    [
        {"graph": "karate", "size": 9, "alpha": 10**-0.7, "noise": 0.1 + 0.2, "ties": "correction"},
        {"graph": "generated"},
        {"graph": "generated", "generator": "small-world", "size": 30, "graph_seed": 2**32 - 1, "slack_weight": 1e-6},
    ],
)
def test_samples_and_generated_graphs(cli, values):
    settings = SMALL.but(**values)
    assert typed(cli, run_command(settings)) == on_screen(Stages(graph_for(settings), settings))


def test_a_setting_put_back_to_its_default_overrides_saved_work(cli):
    settings = SMALL.but(graph="karate")
    Path("work.stratviz").write_bytes(snapshots.to_bytes(Stages(graph_for(settings), settings.but(seed=5))))
    expected = on_screen(Stages(graph_for(settings), settings))
    assert typed(cli, run_command(settings.but(graph="own"), "work.stratviz")) == expected


def test_a_file_name_never_points_to_another_folder():
    assert run_command(Settings(graph="own"), "../../else/g.csv") == "stratviz run g.csv"
