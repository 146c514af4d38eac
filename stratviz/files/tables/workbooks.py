"""xlsx workbooks: their sheets as tables of text, and a table of text as a workbook."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from stratviz.errors import StratVizError, quoted
from stratviz.files.raw.decoding import READING
from stratviz.files.raw.markup import XmlWalker
from stratviz.files.tables.cells import keyword
from stratviz.files.tables.splitting import Row, Table, check_width, reach
from stratviz.resources import limits, memory, progress

# Excel's own limits, and ours on the cells of a sheet, the empty ones between others included.
MAX_ROWS, MAX_ROW_CELLS, MAX_CELL_LENGTH = 2**20, 2**14, 32_767
MAX_CELLS = 4 * limits.MAX_EDGES


def read_sheet(
    data: bytes, wanted: str | None, usual_name: str, is_header: Callable[[list[str]], bool], notes: list[str]
) -> tuple[Table, tuple[str, ...]]:
    """One sheet and the names of all. Unless one is `wanted`, a sheet with a known header is preferred."""
    import openpyxl

    warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions, which are not read
    with _damage():
        calculated = _inspect(data)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=calculated, keep_links=False)
        sheets = {str(sheet.title): sheet for sheet in book.worksheets}
    names = tuple(sheets)
    if wanted:
        by_number = {str(place): name for place, name in enumerate(names, 1)}
        by_name = {name.casefold(): name for name in names}
        if not (name := by_name.get(wanted.casefold()) or by_number.get(wanted)):
            raise StratVizError(f"There is no sheet {quoted(wanted)}. Choose from {quoted(', '.join(names))}.")
        sheets = {name: sheets[name]}
    tables = {name: table for name in list(sheets)[:20] if (table := Table(_rows(sheets[name]))).head}
    if not tables:
        raise StratVizError("The sheet is empty.")

    def promise(name: str) -> tuple[bool, bool, bool, bool]:
        head = [cells for _, cells in tables[name].head]
        wide = sum(reach(cells) > 1 for cells in head) > len(head) / 2
        return (
            sheets[name].sheet_state == "visible",
            keyword(name) == usual_name,
            any(map(is_header, head)),
            wide,
        )

    name = max(tables, key=promise)
    if len(tables) > 1:
        notes.append(f"Of {len(names)} sheets, {quoted(name)} is read. Choose the sheet if it is another.")
    return tables[name], names


def text_workbook(title: str, rows: Iterable[Sequence[str]]) -> bytes:
    """A workbook of one sheet in which every cell is text, whatever it looks like."""
    import openpyxl

    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = title
    for at, row in enumerate(rows, 1):
        for place, text in enumerate(row, 1):
            if len(text) > MAX_CELL_LENGTH:
                raise StratVizError(f"Row {at} is too long for a spreadsheet's cell. Save as CSV instead.")
            cell = sheet.cell(at, place, text)
            cell.data_type, cell.number_format = "s", "@"
            sheet.column_dimensions[cell.column_letter].width = 40
    book.save(output := io.BytesIO())
    return output.getvalue()


class _Part(XmlWalker):
    """Measures one XML part before openpyxl, which sets no limits, builds objects from it."""

    kept = streamed = in_row = formulas = results = 0
    last = ""

    def opened(self, tag: str, attributes: dict[str, str]) -> None:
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
            cells = ["" if cell.value is None else _shown(cell) for cell in row]
            if any(cells) and (width := reach(cells)):
                check_width(width, f"row {at}")
                yield at, cells[:width]


def _shown(cell: Any) -> str:
    """A cell's value as the sheet shows it: 7 and not 7.0, and 007 under the format 000."""
    value = cell.value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int) or (isinstance(value, float) and value.is_integer()):
        padding = cell.number_format if cell.has_style else ""
        return str(int(value)).zfill(len(padding) if re.fullmatch("0+", padding) else 0)
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return str(value)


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
    except Exception:  # openpyxl has no error type of its own for a bad file
        raise StratVizError("The file is not a sound xlsx workbook. Save it again as xlsx or CSV.") from None
