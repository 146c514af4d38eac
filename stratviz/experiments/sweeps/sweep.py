"""Sweeps: one cell for each combination of settings and each repeat."""

import hashlib
import itertools
import json
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from stratviz.errors import StratVizError
from stratviz.experiments.methods import LEARNER, ORACLE
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages, judge
from stratviz.files.raw.disk import write_bytes
from stratviz.learning.cutting_plane import STOPS
from stratviz.resources import code_version, progress

MAX_CELLS = 10_000
PATIENCE = 3.0  # seconds that a trained cell waits for others to share its judging

Result = dict[str, Any]


@dataclass(frozen=True)
class Cell:
    settings: Settings
    methods: tuple[str, ...]  # the oracle among them
    repeat: int = 0


Runner = Callable[[Stages, Sequence[Cell]], Iterator[tuple[Cell, Result]]]


def grid(base: Settings, axes: Mapping[str, Sequence[Any]], methods: tuple[str, ...], repeats: int = 1) -> list[Cell]:
    """Every combination of the axes' values, the last axis fastest. Repeat r adds r to the seed."""
    count = repeats
    for values in axes.values():
        count *= len(values)
    if count > MAX_CELLS:
        raise StratVizError(f"That makes {count:,} cells; the limit is {MAX_CELLS:,}. Give fewer values or repeats.")
    cells = (
        Cell(base.but(**dict(zip(axes, values, strict=True)), seed=(base.seed + repeat) % 2**32), methods, repeat)
        for repeat in range(repeats)
        for values in itertools.product(*axes.values())
    )
    return list(dict.fromkeys(cells))


def is_done(stages: Stages, cell: Cell) -> bool:
    own = stages.under(cell.settings)
    return all(own.peek(own.saved_key(name)) is not None for name in cell.methods)


def run_here(stages: Stages, cells: Sequence[Cell]) -> Iterator[tuple[Cell, Result]]:
    """Neighbouring cells with one φ and one set of test attacks are judged in a single pass."""

    def curve(cell: Cell) -> object:
        return cell.settings.phi, stages.under(cell.settings).judging_key

    done = 0
    for _, group in itertools.groupby(cells, curve):
        left = list(group)
        while left:
            batch: list[Cell] = []
            notes, began = [], time.monotonic()
            while left and (not batch or time.monotonic() - began < PATIENCE):
                batch.append(left.pop(0))
                done += 1
                with progress.step(f"Cell {done} of {len(cells)}", (done - 1) / len(cells), done / len(cells)):
                    notes.append(_answer(stages.under(batch[-1].settings), batch[-1]))
            with progress.step(f"Judging up to cell {done} of {len(cells)}", done / len(cells), done / len(cells)):
                scores = iter(judge((stages.under(cell.settings), name) for cell in batch for name in cell.methods))
            for cell, note in zip(batch, notes, strict=True):
                saved = {name: next(scores) for name in cell.methods}
                evaluation = stages.under(cell.settings).evaluation(cell.methods, saved)
                yield cell, _describe(cell) | evaluation.as_json() | note


def _answer(stages: Stages, cell: Cell) -> Result:
    """Train and predict; return what is worth saying about the training."""

    def about() -> Result:
        strategy = stages.strategy()
        return {"phi_used": strategy.phi.name, "stop": strategy.training.stop}

    note = stages.keep(("about", stages.method_key(LEARNER)), about) if LEARNER in cell.methods else {}
    for name in cell.methods:
        if name != ORACLE and stages.peek(stages.saved_key(name)) is None:
            stages.answers(name)
    return note


def _describe(cell: Cell) -> Result:
    s = cell.settings
    main = {"phi": s.phi, "K": s.values()["n_subgraphs"], "alpha": s.alpha, "train": s.train, "repeat": cell.repeat}
    return main | {"seed": s.seed, "settings": s.values()}


def sweep(stages: Stages, cells: Sequence[Cell], folder: Path | None = None, run: Runner = run_here) -> list[Result]:
    """The cells' results, in order. In `folder`, each is kept as it finishes and found again next time."""
    results = {}
    if folder:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise StratVizError(f"{folder}: The folder cannot be made: {error.strerror}.") from None
        results = {cell: kept for cell in cells if (kept := _kept(_path(folder, stages, cell), cell))}
    if left := [cell for cell in cells if cell not in results]:
        for cell, result in run(stages, left):
            results[cell] = result
            if folder:
                write_bytes(_path(folder, stages, cell), json.dumps(result).encode())
    return [results[cell] | {"repeat": cell.repeat} for cell in cells]


def _path(folder: Path, stages: Stages, cell: Cell) -> Path:
    """Named by all that the result depends on, the code included, so different sweeps can share a folder."""
    parts = [code_version.RESULTS, stages.graph.digest, stages.evidence_digest, cell.settings.values(), cell.methods]
    identity = json.dumps(parts, sort_keys=True)
    return folder / f"cell-{hashlib.sha256(identity.encode()).hexdigest()[:20]}.json"


def _kept(path: Path, cell: Cell) -> Result | None:
    """A finished cell; one that is missing or damaged is simply computed again."""
    try:
        result = json.loads(path.read_bytes())
        numbers = [result["ratios"][name][end] for name in cell.methods for end in ("mean", "low", "high")]
        numbers += [float(result["repeated_attacks"]), *(each["mean"] for each in result["unseen_ratios"].values())]
        whole = all(isinstance(number, float) for number in numbers) and result["settings"] == cell.settings.values()
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return None
    return result | _describe(cell) if whole else None


def unseen_mean(result: Result, method: str) -> float | None:
    """The ratio on the test attacks that were not trained on, if there are any."""
    ratios = result["unseen_ratios"] if result["repeated_attacks"] else result["ratios"]
    return ratios[method]["mean"] if ratios else None


def warning(results: Sequence[Result]) -> str:
    count = sum(result.get("stop") == "zero" for result in results)
    return f"In {count} of {len(results)} cells: {STOPS['zero']}" if count else ""


def repetition(results: Sequence[Result]) -> str:
    """A sentence if some test attacks were not new, else nothing."""
    worst = max(results, key=lambda result: result["repeated_attacks"])
    if not (count := worst["repeated_attacks"]):
        return ""
    most = "Up to " if any(result["repeated_attacks"] != count for result in results) else ""
    repeat = "repeats" if count == 1 else "repeat"
    return f"{most}{count:,} of the {worst['attacks']:,} test attacks {repeat} a training attack."


def rows(results: Sequence[Result]) -> list[dict[str, object]]:
    """One row per cell and method, for a spreadsheet."""
    return [
        {name: result[name] for name in ("phi", "K", "alpha", "train", "repeat", "seed")}
        | {"triggering": result["settings"]["triggering"], "assumed_model": result.get("assumed_model", False)}
        | {"method": method, **ratio, "repeated_attacks": result["repeated_attacks"]}
        | {"unseen_mean": unseen_mean(result, method)}
        for result in results
        for method, ratio in result["ratios"].items()
    ]
