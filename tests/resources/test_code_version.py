"""The digest follows the source, and nothing else."""

from stratviz.resources.code_version import digest


def test_the_digest_changes_with_the_code_but_not_with_line_endings_or_front_ends(tmp_path):
    def after(name, source):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(source)
        return digest(tmp_path, without=["ui"])

    first = after("room/a.py", b"x = 1\n")
    assert after("room/a.py", b"x = 1\r\n") == after("ui/page.py", b"y = 2\n") == after("room/a.nbc", b"") == first
    assert len({first, after("room/a.py", b"x = 2\n"), after("room/b.py", b"")}) == 3
