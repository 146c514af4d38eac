"""`train` on a large log with no graph, at two sizes."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas

from benchmarks.report import Row
from benchmarks.running import stratviz_run
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages, graph_for

SHARES_PER_PERSON = 50
SHARES_PER_STORY = 146  # on average, in this hidden model


def run(data: Path) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        log, saved = Path(folder, "log.csv"), Path(folder, "trained.stratviz")
        for people, target in ((1_000, None), (25_000, "a quarter of the next"), (100_000, "240 s, 4 GB")):
            shares = _write_log(log, people)
            done = stratviz_run(["--cascades", str(log), "--out", str(saved)], verb="train")
            if target:  # the first run only compiles the kernels
                yield Row(f"{shares:,} shares, one story having {people:,}", target, done.cost)


def _write_log(path: Path, people: int) -> int:
    """Stories simulated on a random graph, an hour apart, and one among them that everybody hears elsewhere."""
    count = people * (SHARES_PER_PERSON - 1) // SHARES_PER_STORY
    settings = Settings(
        graph="generated",
        generator="erdos-renyi",
        size=people,
        mean_degree=10,
        triggering="strong-weak",
        strong_share=0.12,
        max_attackers=20,
        stories=count,
    )
    log = Stages(graph_for(settings), settings).training_stories().log
    stories = np.r_[log.stories + (log.stories >= count // 2), np.full(people, count // 2)]
    users = np.r_[log.users, np.arange(people)]
    minutes = 60.0 * stories + np.r_[log.times, np.random.default_rng(0).exponential(20, people)]
    pandas.DataFrame({"story": stories, "user": users, "time": minutes.round(4)}).to_csv(path, index=False)
    return len(stories)
