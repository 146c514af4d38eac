import json
import shlex
from typing import NamedTuple

import pytest

from stratviz.cli import main
from stratviz.experiments.cache import CACHE


class Done(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    @property
    def refusal(self):
        """The one line of an error, after any lines of progress."""
        lines = [line for line in self.err.splitlines() if not line.endswith("%")]
        assert (self.status, self.out, len(lines)) == (2, "", 1), self
        return lines[0]


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs a command in an empty folder, with nothing cached from the command before."""
    monkeypatch.chdir(tmp_path)

    def run(line, *words):
        CACHE.clear()
        capsys.readouterr()
        return Done(main([*shlex.split(line), *map(str, words)]), *capsys.readouterr())

    return run


@pytest.fixture
def small():
    """Flags that make a whole run take a moment."""
    return "--train 12 --test 12 --simulations 60 --oracle-draws 40"
