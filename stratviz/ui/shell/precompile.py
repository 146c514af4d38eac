"""Sharing the very first start's compilation with a second process.

numba compiles one kernel at a time, and that is most of the wait. While the server works through the kernels that
Start needs first, this process compiles those that it needs last, and leaves them in numba's cache.
"""

import subprocess
import sys
import threading

import numpy as np

from stratviz.experiments import toy
from stratviz.graphs.layout import layout
from stratviz.graphs.pairs import Pairs
from stratviz.kernels import jit, judging
from stratviz.learning.loss import hop_similarity, whole
from stratviz.resources import parallel
from stratviz.resources.code_version import PACKAGE
from stratviz.subgraphs.outcomes import Contest, arrivals, tally
from stratviz.subgraphs.shared_contest import SharedContest
from stratviz.subgraphs.terms import Terms


def begin() -> None:
    if parallel.thread_count() > 1 and jit.awaits_caching(judging.count_saved):
        threading.Thread(target=_run_apart, daemon=True).start()


def _run_apart() -> None:
    """If it fails, the server simply does the work itself."""
    subprocess.run([sys.executable, "-m", __name__], cwd=PACKAGE.parent, capture_output=True)


def run_late_kernels() -> None:
    """On the toy, and without drawing a subgraph or listing its savers, which the server is busy compiling."""
    world, attack, answer = whole(toy.GRAPH), toy.ATTACKERS, toy.GRAPH.nodes(["Cleo"])
    cover = hop_similarity(world, Pairs(toy.GRAPH, [attack], [answer]), 1, 1000)
    cover.greedy(np.ones(1), [1])
    cover.counts([answer])
    arrivals(world, 0, attack, answer, Terms())
    SharedContest([attack], [[answer]], toy.GRAPH.n_nodes).saved(world, Terms())
    tally(world, attack, answer, Terms())
    Contest([attack], [[answer]]).saved(world, Terms())
    layout(toy.GRAPH.n_nodes, toy.GRAPH.sources, toy.GRAPH.targets)


if __name__ == "__main__":
    run_late_kernels()
