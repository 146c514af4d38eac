"""Learning from stories alone: simulated ones against the oracle, a real log, and the time of a fit."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import set_ups
from benchmarks.report import Row, data_file
from benchmarks.running import seconds_of, stratviz_run
from stratviz import load_cascades, load_graph
from stratviz.learning.advice.trust import foresight
from stratviz.learning.stories.fit import fit_stories

# What differs from 1,000 whole stories, and the targets for ties, beta and congress.
CASES = (
    ("1,000 stories", {}, (0.98, 0.98, 0.93)),
    ("270 stories", {"stories": 270}, (0.965, 0.95, 0.89)),
    ("30% of shares unseen", {"unseen": 0.3}, (0.975, 0.97, 0.90)),
    ("head start 5", {"head_start": 5}, (0.97, None, None)),
    ("a fifth willing", {"willing_share": 0.2}, (0.965, None, None)),
)
LARGE = "--generator erdos-renyi --size 100000 --mean-degree 10"
SPREAD = "--triggering strong-weak --strong-share 0.12 --max-attackers 20 --count 36000"


def run(data: Path) -> Iterator[Row]:
    three = [
        make(data).but(evidence="stories", phi="cascades") for make in (set_ups.ties, set_ups.beta, set_ups.congress)
    ]
    for place, set_up in enumerate(three):
        for title, settings, targets in CASES:
            case = set_up.but(title, **settings)
            yield Row(case.title, str(targets[place] or "none"), case.measured())

    graph = load_graph(data_file(data, "twitter_graph.txt"), directed=True)
    train, test = (load_cascades(data_file(data, f"twitter_{part}.txt"), graph) for part in ("train", "test"))
    auc = foresight(fit_stories(train).chances, test).auc
    found = f"{auc['fit']:.3f}; no data {auc['in_degree']:.3f} and {auc['one_chance']:.3f}"
    yield Row("Twitter, AUC on the test stories", "0.83", found)

    for set_up in (three[0], three[2]):
        per_story = set_up.stages(0).training_stories().n_shares / 1000
        stories = set_up.but(stories=round(52_000 / per_story)).stages(0).training_stories()
        seconds = seconds_of(lambda stories=stories: fit_stories(stories))
        yield Row(f"Fitting {stories.n_shares:,} shares, {set_up.title.lower()}", "1 s", f"{seconds:.2f} s")
    yield _large_log()


def _large_log() -> Row:
    with tempfile.TemporaryDirectory() as folder:
        log, graph = Path(folder, "log.csv"), Path(folder, "graph.tsv")
        stratviz = [sys.executable, "-m", "stratviz"]
        subprocess.run([*stratviz, "cascades", *LARGE.split(), *SPREAD.split(), "--out", log], check=True)
        with graph.open("w") as edges:
            subprocess.run([*stratviz, "inspect", *LARGE.split(), "--edges"], stdout=edges, check=True)
        done = stratviz_run([str(graph), "--cascades", str(log), "--out", str(Path(folder, "w"))], verb="train")
    return Row(f"`train` on {done.output['log']['shares']:,} shares and 1,000,000 edges", "120 s, 3 GB", done.cost)
