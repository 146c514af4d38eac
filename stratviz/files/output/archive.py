"""The container of a saved file: a zip of one JSON manifest and raw arrays, sealed with a checksum."""

import hashlib
import io
import json
import re
import zipfile
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from stratviz.errors import StratVizError
from stratviz.resources import limits, memory

VERSION = 3
MANIFEST = "manifest.json"
TYPES = {"u1": "u1", "i4": "<i4", "i8": "<i8", "f8": "<f8"}  # an array's file ends in its type
_SEAL = re.compile(rb"stratviz (\d{1,9}) sha256 ([0-9a-f]{64})\Z")
DAMAGED = "The file is damaged: it was cut short or altered after it was saved."


def pack_archive(manifest: Mapping[str, Any], arrays: Mapping[str, np.ndarray]) -> bytes:
    members = {MANIFEST: json.dumps({"format": "stratviz", "version": VERSION, **manifest}).encode()}
    for name, array in arrays.items():
        kind = array.dtype.str[1:]
        members[f"{name}.{kind}"] = array.astype(TYPES[kind], copy=False).tobytes()
    if sum(map(len, members.values())) > limits.MAX_UNPACKED_BYTES:
        raise _too_large(limits.MAX_UNPACKED_BYTES)
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 1)
        archive.comment = f"stratviz {VERSION} sha256 {'0' * 64}".encode()
    body = output.getvalue()[:-64]
    if len(body) + 64 > limits.MAX_FILE_BYTES:
        raise _too_large(limits.MAX_FILE_BYTES)
    return body + hashlib.sha256(body).hexdigest().encode()


def _too_large(limit: int) -> StratVizError:
    return StratVizError(f"The work is larger than a saved file's limit of {limit >> 20} MB. Lower K.")


def is_archive(data: bytes) -> bool:
    return data.startswith(b"PK") and MANIFEST.encode() in data[:200] + data[-5000:]


def unpack_archive(data: bytes) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    if not is_archive(data):
        raise StratVizError("This is not a saved StratViz file, or it is cut short.")
    seal = _SEAL.search(data[-100:])
    _check_version(int(seal[1]) if seal else VERSION)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            if size > limits.MAX_UNPACKED_BYTES or len(archive.infolist()) > 200:
                raise StratVizError(f"It unpacks to more than the limit of {limits.MAX_UNPACKED_BYTES >> 20} MB.")
            memory.check(5.0 * size, "Opening it", "Close other programs and try again.")
            manifest = _manifest(_member(archive, MANIFEST))
            _check_version(manifest["version"])
            if not seal or hashlib.sha256(data[:-64]).hexdigest().encode() != seal[2]:
                raise StratVizError(DAMAGED)
            names = (name.rpartition(".") for name in archive.namelist() if name != MANIFEST)
            return manifest, {
                name: np.frombuffer(_member(archive, f"{name}.{kind}"), TYPES[kind]).astype(kind)
                for name, _, kind in names
            }
    except StratVizError:
        raise
    except (zipfile.BadZipFile, zlib.error, ValueError, LookupError, TypeError, RuntimeError, EOFError, OSError):
        raise StratVizError(DAMAGED) from None


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    info = archive.getinfo(name)
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise StratVizError(DAMAGED)
    with archive.open(info) as member:
        return member.read(info.file_size)  # never more than was declared and checked


def _manifest(text: bytes) -> dict[str, Any]:
    # Only names are plentiful in a manifest. Millions of lists or numbers would take gigabytes to parse.
    structure = re.sub(rb'"(?:[^"\\]++|\\.)*+"', b"", text)
    if structure.count(b"[") + structure.count(b"{") > 10_000 or len(structure) > 4 * limits.MAX_NODES:
        raise StratVizError(DAMAGED)
    return dict(json.loads(text))


def _check_version(version: int) -> None:
    if version > VERSION:
        raise StratVizError(
            f"It was saved by a newer StratViz (format {version}; this one reads up to {VERSION}). Upgrade to open it."
        )
