"""Tables and JSON for stdout; progress and notes for stderr."""

import json
import os
import sys
import time
from collections.abc import Sequence
from typing import Self

from stratviz.experiments.flags import with_flags


def as_json(value: object) -> str:
    return json.dumps(value, indent=2) + "\n"


def printable(text: object) -> str:
    """A user's text with its control characters spelled out, so that it cannot steer the terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(text))


def table(rows: Sequence[Sequence[object]]) -> str:
    cells = [[f"{cell:.3f}" if isinstance(cell, float) else printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in cells)


def tell(lines: Sequence[str]) -> None:
    """Notes for the user; empty ones are passed over."""
    for line in filter(None, lines):
        _rewrite("")
        print(printable(with_flags(line)), file=sys.stderr)


def _rewrite(line: str) -> None:
    """Replace a terminal's current line. Spaces wipe it, since older Windows consoles print escape codes as text."""
    if sys.stderr.isatty():
        width = _columns() - 1  # a full line would wrap, out of a carriage return's reach
        print(f"\r{' ' * width}\r{line[:width]}", end="", file=sys.stderr, flush=True)


def _columns() -> int:
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except (OSError, ValueError):
        return 80


class ProgressLine:
    """One line, rewritten in place on a terminal; in a log, a new line every two seconds once work has begun."""

    def __init__(self) -> None:
        self._terminal, self._next = sys.stderr.isatty(), time.monotonic() + 0.3

    def __call__(self, label: str, fraction: float) -> None:
        if time.monotonic() >= self._next and (self._terminal or fraction > 0):
            self._next = time.monotonic() + (0.1 if self._terminal else 2.0)
            line = f"{label}… {fraction:.0%}"
            if self._terminal:
                _rewrite(line)
            else:
                print(line, file=sys.stderr, flush=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        _rewrite("")
