"""Reading and writing whole files."""

import os
import threading

import pytest

from stratviz.errors import StratVizError
from stratviz.files.raw.disk import read_bytes, write_bytes
from stratviz.resources import limits

posix = pytest.mark.skipif(os.name != "posix", reason="needs pipes and file modes")


@posix
def test_errors_name_the_file_on_one_line(tmp_path):
    for path, message in ((tmp_path / "no\nfile", r"no\\nfile: There is no such"), (tmp_path, "is a folder")):
        with pytest.raises(StratVizError, match=message):
            read_bytes(path)
    for path, message in ((tmp_path / "a/b", "b: Its folder does not exist"), (tmp_path, "is a folder")):
        with pytest.raises(StratVizError, match=message):
            write_bytes(path, b"")


@posix
def test_pipes_work_both_ways_within_the_limit(tmp_path, monkeypatch):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=write_bytes, args=(pipe, b"a b"), daemon=True).start()
    assert read_bytes(pipe) == b"a b"
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2)
    threading.Thread(target=write_bytes, args=(pipe, b"a b"), daemon=True).start()
    with pytest.raises(StratVizError, match="larger than the limit"):
        read_bytes(pipe)


@posix
def test_permissions_are_the_usual_ones_or_the_old_files(tmp_path):
    (tmp_path / "usual").touch()
    write_bytes(path := tmp_path / "new", b"1")
    assert path.stat().st_mode == (tmp_path / "usual").stat().st_mode
    path.chmod(0o600)
    write_bytes(path, b"2")
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (b"2", 0o600)


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    write_bytes(path := tmp_path / "work", b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(StratVizError, match=r"work: .*No space left"):
        write_bytes(path, b"new")
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"old", [path])
