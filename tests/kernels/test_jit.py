"""Compiled kernels are kept between runs, and retired together."""

import os
import shutil
import subprocess
import sys

import pytest

from stratviz.resources.code_version import PACKAGE

CALLEE = "from stratviz.kernels.jit import inner\n@inner\ndef answer():\n    return {}\n"
CALLER = """from stratviz.kernels.callee import answer
from stratviz.kernels.jit import kernel
@kernel
def ask():
    return answer()
"""
ASK = "from stratviz.kernels.caller import ask; print(ask(), len(ask.stats.cache_hits), ask.stats.cache_path)"


@pytest.mark.parametrize("place", ["install", "NUMBA_CACHE_DIR", "home"])
def test_a_change_in_another_file_retires_a_cached_kernel(tmp_path, place):
    package = tmp_path / "install" / "stratviz"
    for name in ("kernels/jit.py", "resources/code_version.py"):
        (package / name).parent.mkdir(parents=True)
        shutil.copy(PACKAGE / name, package / name)
    (package / "__init__.py").touch()
    (package / "kernels/caller.py").write_text(CALLER)
    home = str(tmp_path / "home")
    environment = os.environ | {"HOME": home, "XDG_CACHE_HOME": home, "NUMBA_CACHE_DIR": ""}
    if place == "NUMBA_CACHE_DIR":
        environment[place] = str(tmp_path / place)
    elif place == "home":
        if sys.platform == "win32":
            pytest.skip("Windows takes the user's cache folder from the registry")
        (package / "kernels/__pycache__").touch()  # as good as read-only, even for root

    def ask(answer):
        (package / "kernels/callee.py").write_text(CALLEE.format(answer))
        command = [sys.executable, "-B", "-c", ASK]
        return subprocess.check_output(command, cwd=package.parent, env=environment, text=True).split(maxsplit=2)

    answer, _, folder = ask(1)
    assert answer == "1"
    assert folder.startswith(str(tmp_path / place))
    assert ask(2)[:2] == ["2", "0"]
    assert len(list(tmp_path.rglob("caller.*.nbi"))) == 1  # the retired one is deleted
    if place == "install":
        assert ask(2)[:2] == ["2", "1"]
