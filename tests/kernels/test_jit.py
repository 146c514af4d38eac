"""Compiled kernels are kept between runs, retired together, and compiled afresh if the cache fails."""

import errno
import os
import runpy
import shutil
import subprocess
import sys

import numba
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


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Defines a kernel anew, as a new process would, and says whether it then came from the cache."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    source = tmp_path / "answer.py"
    source.write_text("from stratviz.kernels.jit import kernel\n@kernel\ndef ask():\n    return 42\n")

    def start(meanwhile=lambda: None):
        ask = runpy.run_path(str(source), run_name="__main__")["ask"]
        meanwhile()
        assert ask() == 42
        return bool(ask.stats.cache_hits)

    return start


def test_a_damaged_cache_is_compiled_afresh_and_mended(start, tmp_path):
    assert not start()
    for suffix, damage in [
        ("nbi", lambda data: data[: len(data) // 2]),
        ("nbi", lambda data: b"garbage"),
        ("nbc", lambda data: b""),
        ("nbc", lambda data: data[:200] + bytes(400) + data[600:]),  # within the machine code
    ]:
        (path,) = tmp_path.rglob(f"*.{suffix}")
        path.write_bytes(damage(path.read_bytes()))
        assert [start(), start()] == [False, True]


def test_a_full_disk_or_a_folder_that_turns_unwritable_only_costs_time(start, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    def block_the_folder():
        shutil.rmtree(tmp_path / "cache")
        (tmp_path / "cache").touch()  # as good as read-only, even for root

    assert not start()
    next(tmp_path.rglob("*.nbi")).write_bytes(b"garbage")
    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", full)
        assert not start()
    assert not start(block_the_folder)
