"""A sweep's cells on a Dask cluster: handing them out, and saying why a cluster fails."""

import logging
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from stratviz.errors import StratVizError, quoted
from stratviz.experiments import snapshots
from stratviz.experiments.stages import Stages
from stratviz.experiments.sweeps import worker
from stratviz.experiments.sweeps.sweep import Cell, Result
from stratviz.resources import progress

CONNECT_SECONDS, WORKER_SECONDS = 10, 60
LABEL = "Cells on the cluster"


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
            yield from _results(client, stages, cells)
        except StratVizError:
            raise
        except distributed.KilledWorker as error:
            raise _killed(error.last_worker) from None
        except Exception as error:  # whatever a worker or the network raises
            raise StratVizError(
                f"The cluster failed ({type(error).__name__}: {quoted(error, 150)}). "
                "Check that its scheduler runs and has this StratViz, and see the workers' logs."
            ) from None


def _results(client: Any, stages: Stages, cells: Sequence[Cell]) -> Iterator[tuple[Cell, Result]]:
    roster = _Roster(client)
    roster.check()
    # Submitted rather than scattered, so that it outlives the worker that holds it.
    work = client.submit(bytes, snapshots.to_bytes(stages, trained=False))
    waiting = {
        client.submit(
            worker.run_cell, worker.code(), work, cell.settings.values(), cell.methods, cell.repeat, priority=-place
        ): cell
        for place, cell in enumerate(cells)
    }
    while waiting:
        progress.report(LABEL, 1 - len(waiting) / len(cells))
        # Failures last, so that no finished cell is lost to one.
        for future in sorted((each for each in waiting if each.done()), key=lambda each: each.status != "finished"):
            if future.status == "error":
                roster.check()  # a newcomer with other code is the likelier cause, whatever it raised
            with suppress(TimeoutError):  # its worker has just died: it will be done again
                result = future.result(timeout=CONNECT_SECONDS)
                yield waiting.pop(future), result
        if waiting:
            time.sleep(0.1)
            roster.check()


class _Roster:
    """Watches the workers: each newcomer must run our code, and at least one must be able to work."""

    def __init__(self, client: Any) -> None:
        self._client, self._last_working = client, time.monotonic()
        self._approved: set[str] = set()

    def check(self) -> None:
        workers = self._client.scheduler_info(n_workers=-1)["workers"]
        if new := [address for address in workers if address not in self._approved]:
            # A worker with an older StratViz, or none, answers with an error; one that has just died, an OSError.
            codes = self._client.run(worker.code, workers=new, on_error="return")
            self._approved.update(address for address, code in codes.items() if code == worker.code())
            others = [a for a, code in codes.items() if a not in self._approved and not isinstance(code, OSError)]
            if others:
                raise worker.other_code([workers[address]["name"] for address in others])
        paused = [each for each in workers.values() if _is_stuck(each)]
        if len(paused) < len(workers):
            self._last_working = time.monotonic()
        elif time.monotonic() - self._last_working > WORKER_SECONDS:
            if not paused:
                raise StratVizError(f"The cluster has had no worker for {WORKER_SECONDS} seconds. Start one.")
            name, limit = quoted(paused[0]["name"]), paused[0]["memory_limit"] / 1e9
            raise StratVizError(
                f"Dask has paused every worker for lack of memory. Worker {name} is limited to {limit:,.2f} GB: "
                f"{worker.RAISE_LIMIT}."
            )


def _is_stuck(record: dict[str, Any]) -> bool:
    """Dask pauses a worker near its memory limit. Unless a running cell ends and frees some, it stays so."""
    return record["status"] == "paused" and not record["metrics"].get("task_counts", {}).get("executing")


def _killed(last: Any) -> StratVizError:
    """For a cell under which several workers died in turn; `last` is the scheduler's record of the last."""
    cause = f"One cell killed every worker that tried it, lastly {quoted(last.name)}, most likely for lack of memory."
    if last.memory_limit:
        return StratVizError(f"{cause} It is limited to {last.memory_limit / 1e9:,.2f} GB: {worker.RAISE_LIMIT}.")
    return StratVizError(f"{cause} See its log, and lower K or the oracle draws.")
