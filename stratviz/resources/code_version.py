"""Short names for the exact source code in use, so that nothing made by other code is taken for ours.

The package's version number will not do: it stays the same between two commits.
"""

import hashlib
from collections.abc import Collection
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
FRONT_ENDS = ("ui", "cli", "_home")  # they choose settings and show results, but compute none


def digest(folder: Path, without: Collection[str] = ()) -> str:
    """Of the Python files in and below `folder`, but for the subfolders `without`. The same on every system."""
    files = {path.relative_to(folder).as_posix(): path for path in folder.rglob("[!.]*.py")}
    total = hashlib.sha256()
    for name in sorted(files):
        if name.partition("/")[0] not in without:
            source = files[name].read_bytes().replace(b"\r\n", b"\n")
            total.update(name.encode() + hashlib.sha256(source).digest())
    return total.hexdigest()[:12]


# Read as the code is imported: an upgrade under a running process changes its files, but not what it runs.
KERNELS = digest(PACKAGE / "kernels")
RESULTS = digest(PACKAGE, FRONT_ENDS)
