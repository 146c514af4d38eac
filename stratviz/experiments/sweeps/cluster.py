"""A sweep's cells on a Dask cluster. Workers get the graph as the bytes of a saved file, never a path."""

import logging
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from stratviz.errors import StratVizError, quoted
from stratviz.experiments import snapshots
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.experiments.sweeps.sweep import Cell, Result, run_here
from stratviz.resources import progress

CONNECT_SECONDS, WORKER_SECONDS = 10, 60
LABEL = "Cells on the cluster"


def run_cell(work: bytes, settings: dict[str, Any], methods: Sequence[str], repeat: int) -> Result:
    """What a worker runs. Its own cache lets its cells share pairs and baselines."""
    cell = Cell(Settings.from_values(settings), tuple(methods), repeat)
    return next(run_here(snapshots.from_bytes(work, "The sweep's graph")[0], [cell]))[1]


def run_on(scheduler: str, stages: Stages, cells: Sequence[Cell]) -> Iterator[tuple[Cell, Result]]:
    """Yield cells as they finish. Dask gives a lost worker's cells to the others."""
    try:
        import distributed
    except ImportError:
        raise StratVizError(
            'A scheduler needs Dask, which comes with the optional extra "cluster": '
            'run pip install ".[cluster]" in the project\'s folder.'
        ) from None
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # failures are told below, in one line
    try:
        client = distributed.Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError):
        raise StratVizError(f"No Dask scheduler answers at {quoted(scheduler)}. Check its address.") from None
    with client:
        try:
            # Submitted rather than scattered, so that it outlives the worker that holds it.
            work = client.submit(bytes, snapshots.to_bytes(stages, results=False))
            waiting = {
                client.submit(run_cell, work, cell.settings.values(), cell.methods, cell.repeat, priority=-place): cell
                for place, cell in enumerate(cells)
            }
            while waiting:
                progress.report(LABEL, 1 - len(waiting) / len(cells))
                # Failures last, so that no finished cell is lost to one.
                done = sorted((each for each in waiting if each.done()), key=lambda each: each.status != "finished")
                for future in done:
                    with suppress(TimeoutError):  # its worker has just died: it will be done again
                        result = future.result(timeout=CONNECT_SECONDS)
                        yield waiting.pop(future), result
                if not done:
                    _pause(client)
        except StratVizError:
            raise
        except Exception as error:  # whatever a worker or the network raises
            raise StratVizError(
                f"The cluster failed ({type(error).__name__}: {quoted(error, 150)}). "
                "Check that its scheduler runs, and that each worker has this version of StratViz."
            ) from None


def _pause(client: Any) -> None:
    time.sleep(0.1)
    try:
        client.wait_for_workers(1, timeout=WORKER_SECONDS)
    except TimeoutError:
        raise StratVizError(f"The cluster has had no worker for {WORKER_SECONDS} seconds. Start one.") from None
