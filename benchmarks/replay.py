"""The advice against counting, on real logs."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import mean, median

import stratviz
from benchmarks.report import Row, data_file
from benchmarks.running import stratviz_run

LOGS = {
    "Twitter links": "twitter_links.txt.gz",
    "Memetracker": "memetracker.txt.gz",
    "German election": "german_election.csv.gz",
    "State policies": "state_policies.csv.gz",
    "Christianity": "christianity.txt",
}


def run(data: Path) -> Iterator[Row]:
    paths = {title: str(data_file(data / "logs", name)) for title, name in LOGS.items()}
    with tempfile.TemporaryDirectory() as folder:
        saved = str(Path(folder, "trained.stratviz"))
        stratviz_run(["--cascades", paths["State policies"], "--out", saved], verb="train")  # compiles the kernels
        ratios = []
        for title, path in paths.items():
            done = stratviz_run(["--cascades", path], verb="replay")
            ratios.append(_ratio(done.output))
            yield Row(title, "not clearly below 1; sizes 0.5 to 2", f"{_describe(done.output)}; {done.cost}")
        yield Row("The mean ratio of the first three", "1.15", f"{mean(ratios[:3]):.3f}")

        sample = Path(folder, "twitter.txt")
        sample.write_bytes(b"".join(data_file(data, f"twitter_{part}.txt").read_bytes() for part in ("train", "test")))
        for title, target, graph, log in (
            ("Twitter sample", "1.15", data_file(data, "twitter_graph.txt"), str(sample)),
            ("Christianity", "none", data_file(data / "logs", "christianity_graph.txt"), paths["Christianity"]),
        ):
            done = stratviz_run([str(graph), "--directed", "--cascades", log], verb="replay")
            yield Row(f"{title}, with its graph", target, _describe(done.output))

        done = stratviz_run(["--cascades", paths["Twitter links"], "--out", saved], verb="train")
        yield Row("Twitter links: `train`", "20 s", done.cost)
        yield _answers(saved, paths["Twitter links"])


def _ratio(found: dict) -> float:
    ours, best = (found["methods"][name][found["measure"]]["mean"] for name in ("StratLearner", found["best_rule"]))
    return ours / best


def _describe(found: dict) -> str:
    scores = ", ".join(f"{name} {each[found['measure']]['mean']:.2f}" for name, each in found["methods"].items())
    lead, sizes = found["methods"][found["best_rule"]]["lead"], found["sizes"]
    return (
        f"{found['stories']:,} stories; {scores}; ratio {_ratio(found):.2f}, lead {lead['low']:.2f} to "
        f"{lead['high']:.2f}; {found['outcome']}; foreseen {sizes['foreseen']:.1f} of {sizes['true']:.1f}, "
        f"{sizes['in_range']:.0%} in range"
    )


def _answers(saved: str, log: str) -> Row:
    """For the first three shares of every tenth story, one at a time."""
    experiment, seconds = stratviz.load(saved), []
    for story in list(stratviz.load_cascades(log))[::10]:
        began = time.perf_counter()
        experiment.predict(so_far=[("new", user, when) for user, when in story[:3]], budget=10)
        seconds.append(time.perf_counter() - began)
    slow = sorted(seconds)[int(0.95 * len(seconds))]
    return Row("Twitter links: one answer", "0.1 s", f"median {median(seconds):.3f} s; 95th percentile {slow:.3f} s")
