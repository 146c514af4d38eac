"""A sweep's curves computed two at a time, for a caller who draws them as they come.

Much of a small training is not spread over the cores: the solver, and Python between the kernels. A second curve
fills those gaps, and the caller's drawing delays neither.
"""

import queue
import threading
from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from itertools import groupby

from stratviz.experiments.stages import Stages
from stratviz.experiments.sweeps.sweep import Cell, Result, run_here
from stratviz.resources import parallel, progress

PATIENCE = 1.5  # seconds; less than in a terminal, since someone is watching


def run(stages: Stages, cells: Sequence[Cell]) -> Generator[dict[Cell, Result], None, None]:
    """Yields the cells that have finished since the last time. Closing it stops the work."""
    curves = [list(curve) for _, curve in groupby(cells, lambda cell: cell.settings.phi)]
    finished: queue.SimpleQueue[tuple[Cell, Result] | BaseException] = queue.SimpleQueue()
    cells_done, stop = [0.0] * len(curves), threading.Event()

    def compute(number: int) -> None:
        def listen(_: str, fraction: float) -> None:
            cells_done[number] = fraction * len(curves[number])
            if stop.is_set():
                raise CancelledError

        try:
            with progress.watch(listen):
                for each in run_here(stages, curves[number], PATIENCE):
                    finished.put(each)
        except BaseException as error:
            finished.put(error)

    drivers, left = ThreadPoolExecutor(min(2, parallel.thread_count()), "stratviz-curve"), len(cells)
    try:
        for number in range(len(curves)):
            drivers.submit(compute, number)
        while left:
            progress.report(f"{len(cells) - left} of {len(cells)} trainings done", sum(cells_done) / len(cells))
            if news := _take(finished):
                left -= len(news)
                yield dict(news)
    finally:
        stop.set()
        drivers.shutdown(wait=False, cancel_futures=True)


def _take(finished: queue.SimpleQueue[tuple[Cell, Result] | BaseException]) -> list[tuple[Cell, Result]]:
    """What comes within a quarter of a second, and whatever follows on its heels."""
    news: list[tuple[Cell, Result]] = []
    while True:
        try:
            item = finished.get(timeout=0.01 if news else 0.25)
        except queue.Empty:
            return news
        if isinstance(item, BaseException):
            raise item
        news.append(item)
