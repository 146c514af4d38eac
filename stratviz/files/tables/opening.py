"""From a file's bytes to its text or its sheet: the first step of every reader."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from stratviz.files.raw.decoding import decode
from stratviz.files.raw.unpacking import ZIP, unpack
from stratviz.files.tables import separators, splitting
from stratviz.files.tables.choices import FileOptions
from stratviz.files.tables.json_tables import is_json, json_table
from stratviz.files.tables.splitting import SEPARATORS, Table
from stratviz.files.tables.workbooks import XLS, read_sheet
from stratviz.resources import limits

IsHeader = Callable[[list[str]], bool]


@dataclass
class Content:
    """Either a text or a workbook's sheet."""

    text: str
    sheet: Table | None
    sheets: tuple[str, ...]
    kind: str  # "xlsx", or once a text is split, such as "comma-separated"
    notes: list[str]
    separator: str | None
    is_header: IsHeader

    def table(self, most: int = limits.MAX_EDGES, items: str = "edges") -> Table:
        """The rows. A text of far more than `most` lines is refused at once."""
        if self.sheet:
            return self.sheet
        if is_json(self.text) and not self.separator:
            self.kind = "JSON"
            return json_table(self.text)
        text, stated = separators.stated_separator(self.text)
        separator = SEPARATORS[self.separator] if self.separator else stated
        separator = separator or separators.guess_separator(text, self.is_header)
        word = next(
            (word for word, sign in SEPARATORS.items() if sign == separator), "colon" if separator == ":" else separator
        )
        self.kind = self.kind or f"{word}-separated"
        return splitting.split_text(text, separator, separators.comment_rule(text, separator, self.notes), most, items)


def open_content(
    data: bytes, options: FileOptions, usual_sheet: str, is_header: IsHeader, known: Iterable[str] = ()
) -> Content:
    """`is_header` helps to find the sheet and the separator, and `known` names help to tell the code page."""
    notes: list[str] = []
    data = unpack(data)
    if not data.startswith((ZIP, XLS)):
        return Content(decode(data, options.encoding, notes, known), None, (), "", notes, options.separator, is_header)
    table, sheets = read_sheet(data, options.sheet, usual_sheet, is_header, notes)
    if any(len(cells) > 1 for _, cells in table.head):
        return Content("", table, sheets, "xlsx", notes, options.separator, is_header)
    # A CSV file that was opened into one column.
    lines = {at: "\t".join(cells).replace("\n", " ").replace("\r", " ") for at, cells in table.rows()}
    text = "\n".join(lines.get(at, "") for at in range(1, max(lines) + 1))
    return Content(text, None, sheets, "xlsx", notes, options.separator, is_header)
