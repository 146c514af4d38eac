"""Whole files to and from disk, and errors that name them."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from stratviz.errors import Note, StratVizError, prefixed
from stratviz.resources import limits

FilePath = str | os.PathLike[str]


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
        parts, size = [], 0
        with open(path, "rb") as file:
            while part := file.read(2**22):  # a pipe does not tell its size
                parts.append(part)
                check_size(size := size + len(part))
        return b"".join(parts)


def write_bytes(path: FilePath, data: bytes) -> None:
    """Write a file so that it holds either all of `data` or what it held before."""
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
