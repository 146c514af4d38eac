"""What a terminal shows, on one that knows carriage returns and no escape codes."""

import io
import itertools
import sys

from stratviz.cli import output


class OldConsole(io.StringIO):
    def isatty(self):
        return True

    def screen(self):
        lines = []
        for written in self.getvalue().split("\n"):
            line = ""
            for part in written.split("\r"):
                assert len(part) < 80, "it would wrap"
                line = part + line[len(part) :]
            lines.append(line.rstrip())
        return lines


def test_progress_is_rewritten_in_place_and_leaves_nothing_behind(monkeypatch):
    monkeypatch.setattr(sys, "stderr", console := OldConsole())
    monkeypatch.setattr(output.time, "monotonic", itertools.count().__next__)
    with output.ProgressLine() as line:
        line("A very long label " * 9, 0.25)
        line("Short", 0.5)
        assert console.screen() == ["Short… 50%"]
        output.tell(["Note"])
        line("Judging", 0.75)
    assert console.screen() == ["Note", ""]
