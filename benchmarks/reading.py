"""Reading large files: 1,000,000 edges, and a log of 5,000,000 shares."""

import json
import os
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.report import Row
from benchmarks.running import HERE

EDGES, SHARES, PEOPLE, RUNS = 1_000_000, 5_000_000, 100_000, 3

# A fresh process for each reading. The imports are left out of the time, but not of the memory.
_READ = """
import json, logging, resource, sys, time
import stratviz
logging.disable()
read = getattr(stratviz, sys.argv[1])
began = time.process_time()
read(*sys.argv[2:])
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(json.dumps([time.process_time() - began, peak]))
"""


def _measured(function: str, *files: Path) -> tuple[float, float]:
    """CPU seconds and peak bytes."""
    command = [sys.executable, "-c", _READ, function, *map(str, files)]
    environment = os.environ | {"PYTHONPATH": str(HERE)}
    seconds, peak = json.loads(subprocess.check_output(command, cwd=files[0].parent, env=environment))
    return seconds, peak


def _written(path: Path, header: str, lines: Iterable[str]) -> Path:
    with path.open("w") as file:
        file.write(header)
        file.writelines(lines)
    return path


def _drawn(rng: np.random.Generator, count: int, *sizes: int) -> Iterator[list[int]]:
    for _ in range(count // 50_000):
        yield from rng.integers(sizes, size=(50_000, len(sizes))).tolist()


def run(data: Path) -> Iterator[Row]:
    rng = np.random.default_rng(0)
    with TemporaryDirectory() as name:
        folder = Path(name)
        ids = (f"{a} {b}\n" for a, b in _drawn(rng, EDGES, PEOPLE, PEOPLE))
        names = (f"user{a},user{b},0.{p}\n" for a, b, p in _drawn(rng, EDGES, PEOPLE, PEOPLE, 1000))
        graphs = {
            ("as numbers", "2.3 s"): _written(folder / "ids.txt", "", ids),
            ("as names, with probabilities", "3.3 s"): _written(
                folder / "names.csv", "source,target,probability\n", names
            ),
        }
        for (words, target), path in graphs.items():
            seconds = min(_measured("load_graph", path)[0] for _ in range(RUNS))
            yield Row(f"{EDGES:,} edges {words}, CPU time, best of {RUNS}", target, f"{seconds:.2f} s")
        for words, spelled in (("Unix times", int), ("ISO dates", lambda time: f"{np.datetime64(time, 's')}Z")):
            shares = _drawn(rng, SHARES, 100_000, PEOPLE, 30_000_000)
            lines = (f"{10**18 + story},user{user},{spelled(1_700_000_000 + time)}\n" for story, user, time in shares)
            log = _written(folder / "log.csv", "story,user,time\n", lines)
            seconds, peak = _measured("load_cascades", log, folder / "names.csv")
            work = f"{SHARES:,} shares with {words} ({log.stat().st_size / 1e6:.0f} MB) and their graph, CPU time"
            yield Row(work, "under 60 s and 2 GB", f"{seconds:.0f} s, {peak / 1e9:.2f} GB")
