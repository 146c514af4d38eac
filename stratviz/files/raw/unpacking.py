"""Compressed files, opened within the limit on unpacked size."""

import bz2
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from stratviz.errors import StratVizError
from stratviz.files.raw.disk import check_size
from stratviz.resources import limits, memory

ZIP = b"PK\x03\x04"
MAX_LAYERS = 3


def unpack(data: bytes) -> bytes:
    """Take off gzip, bzip2 or a zip archive of one file. What still begins with `ZIP` is a workbook."""
    check_size(len(data))
    for _ in range(MAX_LAYERS + 1):
        with _damage():
            if data.startswith(b"\x1f\x8b"):
                data = _drained(gzip.GzipFile(fileobj=io.BytesIO(data)))
            elif re.match(rb"BZh[1-9]1AY&SY", data):
                data = _drained(bz2.BZ2File(io.BytesIO(data)))
            elif data.startswith(ZIP) and (inner := _only_member(data)) is not None:
                data = inner
            else:
                return data
    raise StratVizError(f"The file is compressed more than {MAX_LAYERS} times over, which is the limit.")


def two_members(data: bytes, mark: re.Pattern[str]) -> list[tuple[str, bytes]]:
    """The names and contents of a zip archive of two files, if just one has `mark` in its name. That one is first."""
    if not data.startswith(ZIP):
        return []
    check_size(len(data))
    with _damage(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = _members(archive)
        marked = [member for member in members if mark.search(member.filename.rpartition("/")[2])]
        if len(members) != 2 or len(marked) != 1:
            return []
        _check_room(sum(member.file_size for member in members))
        return [(member.filename, archive.read(member)) for member in sorted(members, key=lambda m: m not in marked)]


def _members(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    members = [m for m in archive.infolist() if not m.is_dir() and not m.filename.startswith("__MACOSX")]
    _check_unpacked(sum(member.file_size for member in archive.infolist()))
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise StratVizError("The zip archive uses an unusual compression. Unpack it first.")
    return members


def _only_member(data: bytes) -> bytes | None:
    """The one file in a zip archive, or None if the archive is a workbook."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = _members(archive)
        if {"[Content_Types].xml", "content.xml"} & set(archive.namelist()):
            return None
        if len(members) != 1:
            raise StratVizError("The file is neither a workbook nor a zip archive of one file. Save it as xlsx or CSV.")
        _check_room(members[0].file_size)
        with archive.open(members[0]) as member:
            return member.read(members[0].file_size)


def _drained(stream: io.BufferedIOBase) -> bytes:
    """Measure first and keep nothing, so that a small file that unpacks without end costs no memory."""
    size = 0
    with stream:
        while part := stream.read(2**22):
            _check_unpacked(size := size + len(part))
        _check_room(size)
        stream.seek(0)
        return stream.read(size)


def _check_unpacked(size: int) -> None:
    if size > limits.MAX_UNPACKED_BYTES:
        raise StratVizError(f"The file unpacks to more than the limit of {limits.MAX_UNPACKED_BYTES >> 20} MB.")


def _check_room(size: int) -> None:
    memory.check(2 * size, "Unpacking it", "Use a smaller file.")


@contextmanager
def _damage() -> Iterator[None]:
    try:
        yield
    except StratVizError:
        raise
    except (OSError, EOFError, ValueError, RuntimeError, OverflowError, zipfile.BadZipFile, zlib.error):
        raise StratVizError("The file is cut short, damaged or locked by a password. Save it again.") from None
