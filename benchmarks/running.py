"""The set-ups that several sections share, and a way to time a whole command."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from benchmarks.report import data_file
from stratviz import load_graph
from stratviz.graphs.graph import Graph

KRONECKER, FACEBOOK = "kro_diffusionModel.txt", "facebook_combined.txt"
HERE = Path(__file__).parents[1]
SEEDS = range(5)  # constants are tuned on seeds from 100 up, never on these


class Run(NamedTuple):
    output: dict[str, Any]
    seconds: float  # from process start to exit
    peak_bytes: int

    def ratio(self, method: str = "StratLearner") -> float:
        return self.output["ratios"][method]["mean"]

    @property
    def cost(self) -> str:
        return f"{self.seconds:.1f} s, {self.peak_bytes / 1e9:.2f} GB"


def kronecker(data: Path) -> Graph:
    return load_graph(data_file(data, KRONECKER), nodes=1024)


def on_kronecker(data: Path, flags: str) -> list[str]:
    return [str(data_file(data, KRONECKER)), "--nodes", "1024", "--preset", "paper", *flags.split()]


def stratviz_run(arguments: list[str], threads: int | None = None, verb: str = "run") -> Run:
    """`stratviz run … --json` in a process of its own."""
    command = [sys.executable, "-P", "-m", "stratviz", verb, *arguments, "--json"]
    environment = os.environ | {"PYTHONPATH": str(HERE)} | ({"STRATVIZ_THREADS": str(threads)} if threads else {})
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        began, peak = time.perf_counter(), 0
        process = psutil.Popen(command, stdout=output, stderr=errors, env=environment)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, process.memory_info().rss)
            time.sleep(0.01)
        seconds = time.perf_counter() - began
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            sys.stderr.buffer.write(errors.read())
            raise subprocess.CalledProcessError(process.returncode, command)
        return Run(json.load(output), seconds, peak)


def compile_kernels() -> None:
    """Fill numba's cache on disk, so that no figure includes compilation."""
    for flags in ("karate --phi auto --train 8", "--size 20000 --generator power-law --train 8 --test 8 -K 8"):
        stratviz_run(flags.split())


def seconds_of(work: Callable[[], object], repeats: int = 3) -> float:
    """The median time. With three repeats or more, a slow first call does not count."""
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return sorted(times)[repeats // 2]
