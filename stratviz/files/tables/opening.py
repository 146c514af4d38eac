"""From a file's bytes to its text or its sheet: the first step of every reader."""

from collections.abc import Callable, Iterable

from stratviz.files.raw.decoding import decode
from stratviz.files.raw.unpacking import ZIP, unpack
from stratviz.files.tables import separators, splitting
from stratviz.files.tables.choices import FileOptions
from stratviz.files.tables.json_tables import is_json, json_table
from stratviz.files.tables.splitting import SEPARATOR_WORDS, SEPARATORS, Table
from stratviz.files.tables.workbooks import XLS, read_sheet
from stratviz.resources import limits

IsHeader = Callable[[list[str]], bool]


class Content:
    """Either a text or a workbook's sheet."""

    def __init__(
        self, data: bytes, options: FileOptions, usual_sheet: str, is_header: IsHeader, known: Iterable[str] = ()
    ) -> None:
        """`is_header` helps to find the sheet and the separator, and `known` names help to tell the code page."""
        self.separator = options.separator
        self.is_header = is_header
        self.notes: list[str] = []
        self.sheet: Table | None = None
        self.sheets: tuple[str, ...] = ()
        data = unpack(data)
        self.kind = "xlsx" if data.startswith((ZIP, XLS)) else ""  # of a text, `table` tells it
        self.text = "" if self.kind else decode(data, options.encoding, self.notes, known)
        if self.kind:
            self.sheet, self.sheets = read_sheet(data, options.sheet, usual_sheet, is_header, self.notes)
        if self.sheet and all(len(cells) == 1 for _, cells in self.sheet.head):  # CSV that was opened into one column
            lines = {at: "\t".join(cells).replace("\n", " ").replace("\r", " ") for at, cells in self.sheet.rows()}
            self.text = "\n".join(lines.get(at, "") for at in range(1, max(lines) + 1))
            self.sheet = None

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
        word = (SEPARATOR_WORDS | {":": "colon"}).get(separator, separator)
        self.kind = self.kind or f"{word}-separated"
        return splitting.split_text(text, separator, separators.comment_rule(text, separator, self.notes), most, items)
