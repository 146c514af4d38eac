"""A remedy is data, which each front end spells in its own way."""

import ast
import re
from pathlib import Path

import pytest

import stratviz
from stratviz.errors import ASK, Remedy, StratVizError
from stratviz.experiments.flags import with_flags
from stratviz.files.raw.disk import naming

# These speak of a terminal by their job: they spell commands, or start or advise other processes.
OF_A_TERMINAL = ("cli/", "flags.py", "command_line.py", "sweeps/worker.py", "ui/classroom/", "ui/__main__.py")


def test_each_front_end_spells_a_remedy_its_own_way():
    sheet = Remedy("choose the sheet", {"sheet": ASK}, "log", when="not")
    zone = Remedy("use New York's time", {"time_zone": "-05:00"}, "log", when="not")
    with pytest.raises(StratVizError) as refusal, naming("log.csv"):
        raise StratVizError("It is odd.", Remedy("mend it"), sheet, zone)
    words = "log.csv: It is odd. Mend it. If not, choose the sheet{}, or use New York's time{}."
    note = refusal.value.detached().note
    assert note == words.format("", "")
    assert with_flags(note) == words.format(" (--log-sheet)", " (--time-zone=-05:00)")
    assert str(refusal.value) == words.format(" (sheet=...)", " (time_zone='-05:00')")
    assert [remedy.is_complete for remedy in note.remedies] == [False, False, True]


def test_no_message_below_the_command_line_names_a_flag():
    found = []
    for path in Path(stratviz.__file__).parent.rglob("*.py"):
        source = path.read_text("utf-8")
        if " --" not in source.replace("(--", " --") or any(part in path.as_posix() for part in OF_A_TERMINAL):
            continue
        nodes = list(ast.walk(ast.parse(source)))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        texts = (node.value for node in nodes if isinstance(node, ast.Constant) and node not in docstrings)
        found += [text for text in texts if isinstance(text, str) and re.search(r" \(?--[a-z][a-z-]+\b(?!:)", text)]
    assert not found
