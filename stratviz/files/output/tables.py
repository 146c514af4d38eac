"""The one writer of tables. A file is of the kind that its name ends in, and its text stays text."""

import bz2
import codecs
import csv
import gzip
import io
import json
import os
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from itertools import chain
from typing import Any

import numpy as np

from stratviz.errors import StratVizError
from stratviz.files.raw.disk import FilePath, check_target, naming, write_bytes
from stratviz.files.tables.name_lists import written
from stratviz.files.tables.workbooks import workbook_bytes

# By title. A cell holds text, a number, None or a tuple of names.
Columns = Mapping[str, Sequence[Any] | np.ndarray]

_PACKED = (".gz", ".bz2", ".zip")
_NOT_WRITTEN = (
    "xls xlsm xlsb ods numbers parquet feather arrow h5 hdf5 npy npz pkl pickle rds rdata dta sav mat db sqlite sql "
    "xml html htm md tex yaml yml toml pdf doc docx png svg graphml gexf gml net dot mtx sif stratviz "
    "xz lzma zst lz4 7z rar tar tgz"
)


def write_table(path: FilePath, columns: Columns, inputs: Iterable[str] = ()) -> None:
    with naming(path):
        data = table_bytes(columns, os.path.basename(path))
    write_bytes(path, data, inputs)


def check_table_target(path: FilePath) -> None:
    """Refuse before long work what `write_table` would refuse after it."""
    check_target(path)
    with naming(path):
        table_bytes({}, os.path.basename(path))


def table_bytes(columns: Columns, name: str = "table.csv") -> bytes:
    """The content of a file called `name`. An ending that stands for no known kind gets CSV."""
    stem, ending = os.path.splitext(name)
    ending = ending.lower()
    if ending[1:] in _NOT_WRITTEN.split():
        raise StratVizError(f"A table cannot be written as {ending}. End the name in .csv, .tsv, .xlsx or .json.")
    if ending in _PACKED:
        return _packed(table_bytes(columns, stem), stem, ending)
    if ending == ".xlsx":
        return workbook_bytes(chain([columns], _rows(columns, partial(_cell, typed=True))))
    if ending in (".json", ".jsonl", ".ndjson"):
        rows = _rows(columns, _json_value)
        lines = (json.dumps(dict(zip(columns, row, strict=True)), ensure_ascii=False) for row in rows)
        text = "[\n" + ",\n".join(lines) + "\n]\n" if ending == ".json" else "\n".join([*lines, ""])
        return text.encode()
    return _separated(columns, "\t" if ending in (".tsv", ".tab") else ",")


def by_column(rows: Sequence[Mapping[str, object]]) -> Columns:
    """A column for each key."""
    return {key: [row.get(key) for row in rows] for key in dict.fromkeys(chain.from_iterable(rows))}


def _rows(columns: Columns, spell: Callable[[Any], Any]) -> Iterator[tuple[Any, ...]]:
    spell = lru_cache(None, typed=True)(spell)  # a name stands on many rows
    cells = (
        column.tolist() if isinstance(column, np.ndarray) and column.dtype != object else map(spell, column)
        for column in columns.values()
    )
    return zip(*cells, strict=True)


def _cell(value: Any, typed: bool = False) -> Any:
    """A `typed` cell is marked as text, so a spreadsheet never runs it as a formula."""
    if isinstance(value, tuple):
        return "|".join(written(name, typed) for name in value)
    if isinstance(value, np.generic):
        value = value.item()
    return written(value, typed) if isinstance(value, str) and value else value


def _json_value(value: Any) -> Any:
    return value if isinstance(value, tuple) else _cell(value, typed=True)


def _separated(columns: Columns, separator: str) -> bytes:
    """UTF-8. Excel garbles "José" without a byte-order mark, so any text beyond ASCII gets one."""
    output = io.StringIO()
    header = [list(map(_cell, columns))] if columns else []
    csv.writer(output, delimiter=separator, lineterminator="\n").writerows(chain(header, _rows(columns, _cell)))
    data = output.getvalue().encode()
    return data if data.isascii() else codecs.BOM_UTF8 + data


def _packed(data: bytes, name: str, ending: str) -> bytes:
    if ending != ".zip":
        return bz2.compress(data) if ending == ".bz2" else gzip.compress(data, 6, mtime=0)
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name if "." in name else f"{name}.csv", data)
    return file.getvalue()
