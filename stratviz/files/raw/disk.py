"""Whole files to and from disk, and errors that name them. No write replaces its own input."""

import logging
import os
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import NamedTuple

from stratviz.errors import Note, Remedy, StratVizError, prefixed
from stratviz.resources import limits

FilePath = str | os.PathLike[str]


class _Command(NamedTuple):
    inputs: set[str]
    tell: Callable[[str], None]


_COMMAND: ContextVar[_Command | None] = ContextVar("command", default=None)


@contextmanager
def one_command(tell: Callable[[str], None]) -> Iterator[None]:
    """Within this, every file that is read is an input of every write, and `tell` hears which files are replaced."""
    token = _COMMAND.set(_Command(set(), tell))
    try:
        yield
    finally:
        _COMMAND.reset(token)


def real_paths(*sources: object) -> set[str]:
    """The files among the sources, under names that outlast a change of folder."""
    return {os.path.realpath(source) for source in sources if isinstance(source, str | os.PathLike)}


@contextmanager
def naming(name: FilePath) -> Iterator[None]:
    """Put the file's name in front of any error meant for the user."""
    try:
        yield
    except (StratVizError, MemoryError) as error:
        named = error if isinstance(error, StratVizError) else StratVizError("There is not enough free memory for it.")
        note = prefixed(f"{os.fspath(name)}: ", named.note)
        named.note = Note("".join(c if c.isprintable() else repr(c)[1:-1] for c in note.cause), *note.remedies)
        named.args = (named.note.cause,)
        raise named from None


def check_size(size: int) -> None:
    if size > limits.MAX_FILE_BYTES:
        raise StratVizError(f"The file is larger than the limit of {limits.MAX_FILE_BYTES >> 20} MB.")


def read_bytes(path: FilePath) -> bytes:
    """The content of a file or pipe, within the size limit."""
    with naming(path), _os_errors("read", missing="There is no such file."):
        check_size(os.stat(path).st_size)
        if command := _COMMAND.get():
            command.inputs.update(real_paths(path))
        parts, size = [], 0
        with open(path, "rb") as file:
            while part := file.read(2**22):  # a pipe does not tell its size
                parts.append(part)
                check_size(size := size + len(part))
        return b"".join(parts)


def check_target(path: FilePath, inputs: Iterable[str] = (), renews: Callable[[bytes], bool] | None = None) -> None:
    """Refuse a path that cannot be written, or that is one of the `inputs` under any name.

    `renews` tells by an input's content whether it is an older version of what is written, and so may go.
    """
    command = _COMMAND.get()
    with naming(path), _os_errors("written", missing="Its folder does not exist."):
        if not os.fspath(path) or os.path.isdir(path):
            raise IsADirectoryError
        place = path if os.path.exists(path) else os.path.dirname(os.path.realpath(path))
        if not os.stat(place).st_mode & 0o222 or not os.access(place, os.W_OK):  # root has access to anything
            raise StratVizError("There is no permission to write it.")
        inputs = filter(os.path.exists, {*inputs, *(command.inputs if command else ())})
        if not os.path.isfile(path) or not any(os.path.samefile(path, other) for other in inputs):
            return
    if not (renews and renews(read_bytes(path))):
        with naming(path):
            raise StratVizError("This is an input too, and would be lost.", Remedy("give the output another name"))


def write_bytes(
    path: FilePath, data: bytes, inputs: Iterable[str] = (), renews: Callable[[bytes], bool] | None = None
) -> None:
    """Write a file that passes `check_target`, so that it holds either all of `data` or what it held before."""
    check_target(path, inputs, renews)
    with naming(path), _os_errors("written", missing="Its folder does not exist."):
        mode = os.stat(path).st_mode if os.path.exists(path) else None
        if mode is not None and not stat.S_ISREG(mode):  # a pipe or device must not be replaced
            with open(path, "wb") as file:
                file.write(data)
            return
        final = os.path.realpath(path)
        temporary = os.path.join(os.path.dirname(final), f".stratviz-{os.urandom(8).hex()}.tmp")
        try:
            with open(temporary, "xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if mode is not None:
                os.chmod(temporary, stat.S_IMODE(mode))
            os.replace(temporary, final)
        finally:
            with suppress(OSError):
                os.unlink(temporary)
    if mode is not None:
        command = _COMMAND.get()
        tell = command.tell if command else logging.getLogger("stratviz").warning
        tell(f"Replaced the earlier {os.fspath(path)}.")


@contextmanager
def _os_errors(verb: str, missing: str) -> Iterator[None]:
    try:
        yield
    except StratVizError:
        raise
    except FileNotFoundError:
        raise StratVizError(missing) from None
    except IsADirectoryError:
        raise StratVizError("This is a folder, not a file.") from None
    except (OSError, ValueError) as error:  # ValueError: a NUL in the path
        raise StratVizError(f"The file cannot be {verb}: {getattr(error, 'strerror', error)}.") from None
