"""Workbooks: their sheets as tables of text, and a table as a workbook.

calamine reads xls and ods. openpyxl reads xlsx, because it alone tells an error value from an empty cell, keeps the
zeros of 007, and streams a sheet that is too large instead of holding it.
"""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial, reduce
from itertools import islice
from typing import Any

from stratviz.errors import StratVizError, quoted
from stratviz.files.raw.decoding import READING
from stratviz.files.raw.markup import XmlWalker
from stratviz.files.tables.cells import is_number, keyword
from stratviz.files.tables.frames import shown_value
from stratviz.files.tables.splitting import Row, Table, check_width, reach
from stratviz.resources import limits, memory, progress

# Excel's own limits, and ours on the cells of a sheet, the empty ones between others included.
MAX_ROWS, MAX_ROW_CELLS, MAX_CELL_LENGTH = 2**20, 2**14, 32_767
MAX_CELLS = 20_000_000
XLS = b"\xd0\xcf\x11\xe0"

Sheets = dict[str, tuple[bool, Callable[[], Iterator[Row]]]]  # by name: whether it is visible, and its rows

# Strict workbooks differ from the usual ones in their namespaces.
_STRICT = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": (
        b"http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    ),
    b' conformance="strict"': b"",
}


def read_sheet(
    data: bytes, wanted: str | None, usual_name: str, is_header: Callable[[list[str]], bool], notes: list[str]
) -> tuple[Table, tuple[str, ...]]:
    """One sheet and the names of all. Unless one is `wanted`, a sheet with a known header is preferred."""
    with _damage():
        members = [] if data.startswith(XLS) else zipfile.ZipFile(io.BytesIO(data)).namelist()
        sheets = _xlsx_sheets(data) if "[Content_Types].xml" in members else _other_sheets(data)
    names = tuple(sheets)
    if wanted:
        by_number = {str(place): name for place, name in enumerate(names, 1)}
        by_name = {name.casefold(): name for name in names}
        if not (name := by_name.get(wanted.casefold()) or by_number.get(wanted)):
            raise StratVizError(f"There is no sheet {quoted(wanted)}. Choose from {quoted(', '.join(names))}.")
        sheets = {name: sheets[name]}
    tables = {name: table for name in list(sheets)[:20] if (table := Table(sheets[name][1]())).head}
    if not tables:
        raise StratVizError("The sheet is empty.")

    def promise(name: str) -> tuple[bool, bool, bool, bool]:
        head = [cells for _, cells in tables[name].head]
        wide = sum(reach(cells) > 1 for cells in head) > len(head) / 2
        return sheets[name][0], keyword(name) == usual_name, any(map(is_header, head)), wide

    name = max(tables, key=promise)
    if len(tables) > 1:
        notes.append(f"Of {len(names)} sheets, {quoted(name)} is read. Choose the sheet if it is another.")
    return tables[name], names


def workbook_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """A workbook of one sheet in which text is marked as text, whatever it looks like."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    def cell(value: object) -> object:
        if value is None or isinstance(value, bool):
            return value
        made = WriteOnlyCell(sheet, str(value))  # openpyxl would round a number to 16 digits
        if isinstance(value, str) or not is_number(made.value):
            made.data_type = "s"
            made.number_format = "@"
        else:
            made.data_type = "n"
        return made

    rows = list(islice(rows, MAX_ROWS + 1))
    if len(rows) > MAX_ROWS or any(len(str(value)) > MAX_CELL_LENGTH for row in rows for value in row):
        raise StratVizError(f"A sheet holds {MAX_ROWS:,} rows and {MAX_CELL_LENGTH:,} characters a cell. Save as CSV.")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Table")
    for letter in "ABCDE":
        sheet.column_dimensions[letter].width = 30
    for row in rows:
        sheet.append([cell(value) for value in row])
    book.save(output := io.BytesIO())
    return output.getvalue()


def _xlsx_sheets(data: bytes) -> Sheets:
    import openpyxl

    warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions, which are not read
    calculated = _inspect(data)
    book = openpyxl.load_workbook(_transitional(data), read_only=True, data_only=calculated, keep_links=False)
    return {str(sheet.title): (sheet.sheet_state == "visible", partial(_rows, sheet)) for sheet in book.worksheets}


def _transitional(data: bytes) -> io.BytesIO:
    with zipfile.ZipFile(io.BytesIO(data)) as old:
        if b"purl.oclc.org/ooxml" not in old.read("_rels/.rels"):
            return io.BytesIO(data)
        with zipfile.ZipFile(file := io.BytesIO(), "w") as new:
            for name in old.namelist():
                new.writestr(name, reduce(lambda part, swap: part.replace(*swap), _STRICT.items(), old.read(name)))
    return file


def _other_sheets(data: bytes) -> Sheets:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    if not data.startswith(XLS):
        _inspect(data)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def rows(name: str) -> Iterator[Row]:
        with _damage():
            values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            yield from _trimmed(enumerate(([_text(value) for value in row] for row in values), 1))

    return {s.name: (s.visible == SheetVisibleEnum.Visible, partial(rows, s.name)) for s in book.sheets_metadata}


class _Part(XmlWalker):
    """Measures one XML part before a library, which sets no limits, builds objects from it."""

    kept = streamed = in_row = formulas = results = 0
    row = column = widest = 0  # in an ods sheet, where one element can stand for many
    last = ""

    def opened(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("table", "table-row", "table-cell", "covered-table-cell"):
            self._move(tag, {key.rpartition("}")[2]: value for key, value in attributes.items()})
        if len(self.path) < 2 or self.path[1][0] != "sheetData":
            self.kept += 1
        elif len(self.path) == 2:
            self.in_row = 0
            self.kept += 1
        else:
            self.in_row += 1
            self.streamed += tag == "c"
            self.formulas += tag == "f"
        if self.in_row > 8 * MAX_ROW_CELLS or max(self.kept, self.streamed) > MAX_CELLS:
            raise _too_large()

    def _move(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table":
            self.row = self.widest = 0
        elif tag == "table-row":
            self.row, self.column = self.row + int(attributes.get("number-rows-repeated", 1)), 0
        else:
            self.column += int(attributes.get("number-columns-repeated", 1))
            if "value-type" in attributes:
                self.widest = max(self.widest, self.column)
                if self.row * self.widest > MAX_CELLS:
                    raise _too_large()

    def closed(self, tag: str, attributes: dict[str, str], text: str) -> None:
        self.results += tag == "v" and bool(text) and self.last == "f"
        self.last = tag


def _inspect(data: bytes) -> bool:
    """Check the limits. False if no formula has a stored result: `=1+1` is then a name from a script."""
    kept = formulas = results = 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for member in archive.infolist():
            if not member.filename.endswith((".xml", ".rels")):
                continue
            part = _Part()
            with archive.open(member) as file:
                blocks = iter(partial(file.read, 2**20), b"")
                part.walk(progress.through("Checking the workbook", blocks, member.file_size / 2**20, 1))
            kept, formulas, results = kept + part.kept, formulas + part.formulas, results + part.results
    memory.check(300 * kept, "The workbook", "Save the sheet as CSV.")
    return bool(results or not formulas)


def _rows(sheet: Any) -> Iterator[Row]:
    seen = 0
    with _damage():
        declared = sheet.max_row or MAX_ROWS
        sheet.reset_dimensions()  # the declared size is often wrong, and may be vast
        for at, row in enumerate(progress.through(READING, sheet.iter_rows(), declared, 5000), 1):
            seen += len(row)
            if at > MAX_ROWS or seen > MAX_CELLS:
                raise _too_large()
            yield from _trimmed([(at, ["" if cell.value is None else _shown(cell) for cell in row])])


def _trimmed(rows: Iterable[Row]) -> Iterator[Row]:
    for at, cells in rows:
        if any(cells) and (width := reach(cells)):
            check_width(width, f"row {at}")
            yield at, cells[:width]


def _shown(cell: Any) -> str:
    """A cell's value as the sheet shows it: 007 under the format 000, and a line break for _x000D_."""
    text = _text(cell.value)
    if isinstance(cell.value, str):
        return re.sub("_x(00[0-9A-Fa-f]{2})_", lambda code: chr(int(code[1], 16)), text) if "_x" in text else text
    padding = cell.number_format if cell.has_style and text.isdigit() else ""
    return text.zfill(len(padding) if re.fullmatch("0+", padding) else 0)


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, str) and (span := re.fullmatch(r"PT(\d+)H(\d\d)M(\d\d[.\d]*)S", value)):
        return ":".join(span.groups())  # as ods holds a duration of a day or more
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return shown_value(value)


def _too_large() -> StratVizError:
    return StratVizError(
        f"A sheet is past the limit of {MAX_ROWS:,} rows, {limits.MAX_COLUMNS:,} columns "
        f"or {MAX_CELLS:,} cells. Save the data as CSV."
    )


@contextmanager
def _damage() -> Iterator[None]:
    try:
        yield
    except (StratVizError, MemoryError):
        raise
    except BaseException as error:  # openpyxl has no error type of its own, and calamine's panics are no Exception
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise StratVizError(
            "The file is not a sound workbook, or is locked by a password. Save it again as xlsx or CSV."
        ) from None
