"""Reading and writing whole files."""

import os
import threading
from pathlib import Path

import pytest

from stratviz import draw, load_cascades, load_graph, load_pairs, save_pairs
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


@posix
def test_no_function_replaces_the_file_that_its_data_came_from(tmp_path, monkeypatch, caplog):
    monkeypatch.chdir(tmp_path)
    texts = {"g.csv": "a,b\nb,c", "n.csv": "id\na\nb\nc", "p.csv": "a,b\nb,c", "l.csv": "story,user,time,from\nx,b,2,a"}
    for name, text in texts.items():
        Path(name).write_text(text)
    os.symlink("p.csv", "soft.csv")
    os.link("p.csv", "hard.csv")
    graph = load_graph("g.csv", node_table="n.csv")
    pairs = load_pairs("p.csv", load_graph(graph, directed=False))
    for name in ("g.csv", "n.csv", "p.csv", "soft.csv", "hard.csv", tmp_path / "p.csv"):
        with pytest.raises(StratVizError, match="is an input too"):
            save_pairs(pairs.take([0]), name)
    for drawn, name in ((graph, "g.csv"), (load_cascades("l.csv").graph, "l.csv")):
        with pytest.raises(StratVizError, match="is an input too"):
            draw(drawn).save_graph(name)
    assert {name: Path(name).read_text() for name in texts} == texts and "Replaced" not in caplog.text
    save_pairs(pairs, "l.csv")
    assert caplog.messages[-1] == "Replaced the earlier l.csv." and list(load_pairs("l.csv", graph)) == list(pairs)


@posix
def test_a_read_only_file_stays_even_for_root(tmp_path):
    write_bytes(path := tmp_path / "kept", b"old")
    path.chmod(0o444)
    with pytest.raises(StratVizError, match="no permission"):
        write_bytes(path, b"new")
    assert path.read_bytes() == b"old"


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    write_bytes(path := tmp_path / "work", b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(StratVizError, match=r"work: .*No space left"):
        write_bytes(path, b"new")
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"old", [path])
