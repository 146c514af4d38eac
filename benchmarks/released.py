"""The released commit, to be timed in the same run as this one."""

import io
import subprocess
import tarfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.report import Skipped

COMMIT = "f065f57"


@contextmanager
def checkout() -> Iterator[Path]:
    """A folder that holds the release. Put it on PYTHONPATH, and run from elsewhere; its kernels compile anew."""
    try:
        command = ["git", "archive", COMMIT]
        archive = subprocess.run(command, cwd=Path(__file__).parents[1], capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        raise Skipped(f"the release {COMMIT} is not in this checkout's git history") from None
    with TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
        yield Path(folder)
