"""What a Dask worker runs. It gets the graph as the bytes of a saved file, never a path."""

from collections.abc import Sequence
from typing import Any

from stratviz.errors import StratVizError, quoted
from stratviz.experiments import snapshots
from stratviz.experiments.cache import CACHE
from stratviz.experiments.settings import Settings
from stratviz.experiments.sweeps.sweep import Cell, Result, run_here
from stratviz.resources import code_version, memory

CACHE_SHARE = 0.5  # of its limit, past which a worker forgets earlier cells: Dask pauses it at 0.8
RAISE_LIMIT = "start it with a higher --memory-limit, or with --memory-limit 0 for none"


def code() -> str:
    return code_version.RESULTS


def other_code(names: Sequence[object]) -> StratVizError:
    listed = ", ".join(sorted(map(quoted, names)))
    who = f"Worker {listed} does" if len(names) == 1 else f"Workers {listed} do"
    return StratVizError(
        f"{who} not run the same StratViz code as this machine, and could give other figures. "
        "Install the same StratViz everywhere, then restart the workers."
    )


def run_cell(wanted_code: str, work: bytes, settings: dict[str, Any], methods: Sequence[str], repeat: int) -> Result:
    """One cell. The worker's own cache lets its cells share pairs and baselines."""
    from distributed import get_worker

    worker = get_worker()
    if wanted_code != code():  # it joined after the sweep had checked the others
        raise other_code([worker.name])
    if limit := worker.memory_manager.memory_limit:
        memory.stay_below(limit, f"Worker {quoted(worker.name)} is limited to {limit / 1e9:,.2f} GB: {RAISE_LIMIT}.")
        if memory.in_use() > CACHE_SHARE * limit:
            CACHE.clear()
    cell = Cell(Settings.from_values(settings), tuple(methods), repeat)
    return next(run_here(snapshots.from_bytes(work, "The sweep's graph")[0], [cell]))[1]
