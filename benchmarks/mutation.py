"""Would the tests notice? Small changes are made one at a time in a copy of the project, and some test should fail."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.report import Row, Skipped
from benchmarks.running import HERE

COUNT = 200


def run(_: Path) -> Iterator[Row]:
    """STRATVIZ_MUTATION_SEED draws another sample."""
    if not (find_spec("cosmic_ray") and find_spec("coverage") and hasattr(os, "fork")):
        raise Skipped('it needs Linux and pip install ".[test,bench]"')
    seed = os.environ.get("STRATVIZ_MUTATION_SEED", "0")
    with TemporaryDirectory() as folder:
        copy = Path(folder, "project")
        shutil.copytree(HERE, copy, ignore=shutil.ignore_patterns(".*_cache", ".git", ".venv"))
        command = [sys.executable, "-m", "benchmarks.mutant_runs", str(COUNT), seed]
        path = os.pathsep.join(filter(None, [str(copy), os.environ.get("PYTHONPATH")]))
        environment = os.environ | {"PYTHONPATH": path, "STRATVIZ_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        output = subprocess.check_output(command, cwd=copy, env=environment)
    yield from rows([json.loads(line) for line in output.splitlines()])


def rows(results: list[dict]) -> Iterator[Row]:
    yield Row("Changes caught", "90%", _share(results))
    for area in sorted({each["area"] for each in results}):
        yield Row(f"… in {area}", "none", _share([each for each in results if each["area"] == area]))
    for each in results:
        if not each["caught"]:
            now = each["now"].replace("|", "\\|")
            yield Row(f"{each['place']}, {each['change']}", "caught", f"passed {each['tests']} tests as `{now}`")


def _share(results: list[dict]) -> str:
    caught = sum(each["caught"] for each in results)
    return f"{caught / len(results):.1%}: {caught} of {len(results)}"
