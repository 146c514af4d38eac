"""The same experiments from a terminal."""

import io
import os
import sys
from collections.abc import Sequence

from stratviz.cli.output import ProgressLine, tell
from stratviz.errors import StratVizError, prefixed
from stratviz.files.raw.disk import one_command
from stratviz.resources import progress


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status: 0, or 2 after a one-line error."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads would spin beside our own
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    try:
        from stratviz.cli.parser import parse  # slow, so inside the reach of Ctrl+C's handler

        arguments = parse(sys.argv[1:] if argv is None else argv)
        with ProgressLine() as line, progress.watch(line), one_command(lambda note: tell([note])):
            text = arguments.command(arguments)
        _print(text)
    except (StratVizError, MemoryError) as error:
        cause = error.note if isinstance(error, StratVizError) else "Out of memory. Lower K or the oracle draws."
        tell([prefixed("stratviz: ", cause)])
        return 2
    except KeyboardInterrupt:
        print("stratviz: Stopped.", file=sys.stderr)
        return 130
    return 0


def _print(text: str) -> None:
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would try again at exit
        if not isinstance(error, BrokenPipeError):  # whoever read the output has seen enough
            raise StratVizError(f"The output cannot be written: {error.strerror}.") from None
