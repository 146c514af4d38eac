"""Rows of cells, and how a text is split into them."""

import csv
import math
import re
from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

from stratviz.errors import Remedy, StratVizError, quoted
from stratviz.files.raw.decoding import MAX_LINE_LENGTH, numbered_lines
from stratviz.files.tables.cells import is_total
from stratviz.files.tables.doubt import Ledger
from stratviz.resources import limits

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "pipe": "|", "arrow": "->"}
SEPARATOR_WORDS = {sign: word for word, sign in SEPARATORS.items()}
HEAD_ROWS = 100
MAX_ROWS_ABOVE = 30
SAMPLE_CELLS = 30_000
MAX_QUOTED_LINES = 1_000

Row = tuple[int, list[str]]  # the line or row number, and the cells

FOOTNOTE = "it is a total or a footnote"
MARKERS = ("#", "%", "//")
_AFTER_NUMBERS = re.compile(r"[\d\s.,;|-]+\s(?=#)")
_UNDER_HEADER = re.compile(r"|:?-+:?|=+|[(\[](?i:id|name|text|unit|number|0-1|%|-|s|utc)s?[)\]]")

csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_LENGTH))


class Table:
    """The rows that are not blank. The first few are at hand, trimmed; the rest can be walked once.

    A reader takes the titles and the header off the top with `begin`, and enters in `skipped` what else is no data.
    """

    def __init__(
        self, rows: Iterable[Row], separator: str = "", comments: list[str] | None = None, text: str = "",
        titled: bool = False,
    ) -> None:  # fmt: skip
        self.titled = titled  # the first row is known to be the header
        self._text = text
        self._rest = iter(rows)
        self.head = [(at, [cell.strip() for cell in cells]) for at, cells in islice(self._rest, HEAD_ROWS)]
        self._sampled: list[Row] = []
        self.separator = separator  # empty for a sheet
        self.comments = comments or []  # those above the second row
        self.unit = "line" if separator else "row"
        self.titles: list[Row] = []
        self.header: list[str] = []
        self.header_at = 0
        self.skipped = Ledger(self.unit)

    def begin(self, above: int, headed: bool = False) -> None:
        """Take the first rows as titles and, if the table is `headed`, the next as its header."""
        self.titles = self.head[:above]
        del self.head[:above]
        if headed:
            self.header_at, self.header = self.head.pop(0)

    def begin_at_header(self, is_header: Callable[[list[str]], bool]) -> None:
        """If there is none, all rows are data."""
        top = next((i for i, (_, cells) in enumerate(self.head[:MAX_ROWS_ABOVE]) if is_header(cells)), None)
        self.begin(top or 0, top is not None)

    def notes(self) -> list[str]:
        """On the rows that are not used."""
        above = Ledger(self.unit)
        for at, _ in self.titles:
            above.skip(at, f"{quoted(' '.join(filter(None, self.titles[0][1])))} stands above the table as a title")
        return above.notes() + self.skipped.notes()

    def rows(self) -> Iterator[Row]:
        return chain(self.head, self._sampled, self._rest)

    def sample(self) -> list[Row]:
        """Rows enough to judge the columns by. Walking the table still meets them."""
        wanted = SAMPLE_CELLS // max(1, usual_width(self.head)) - len(self._sampled)
        self._sampled += islice(self._rest, max(0, wanted))
        return self.head + self._sampled

    def spread(self) -> list[Row]:
        """Like `sample`, but from all parts of a long text, since the top of a sorted file shows few of its names."""
        if len(self._text) < 2**19:
            return self.sample()
        rows = self.head.copy()
        width = max(2, len(self.header), *(len(cells) for _, cells in rows))
        size = 2**13
        step = len(self._text) // 16
        below = 2 * sum(len(cell) + 1 for _, cells in self.head for cell in cells)  # the head is taken already
        for offset in range(max(step, below), len(self._text) - size, step):
            lines = self._text[offset : offset + size].split("\n")[1:-1]
            with suppress(StratVizError):  # a part may begin within quotes
                part = list(_rows(((0, line) for line in lines), self.separator, lambda _: False, []))
                rows += [row for row in part if len(row[1]) <= width]
        return rows if len(rows) > 2 * HEAD_ROWS else self.sample()

    def error(self, at: int, cause: str, *remedies: Remedy) -> StratVizError:
        return StratVizError(f"{self.unit} {at}: {cause}", *remedies)

    def too_wide(self, at: int, cells: list[str], width: int, item: str, *remedies: Remedy) -> StratVizError:
        return self.error(
            at,
            f"{quoted((self.separator or ', ').join(cells))} has {reach(cells)} cells where {width} are expected. "
            f"Give one {item} a row, and put quotation marks around any name or number that holds the separator.",
            *remedies,
        )


def is_rule(cells: list[str]) -> bool:
    """Whether a row is a line of dashes or of units, as may stand under a header."""
    return all(map(_UNDER_HEADER.fullmatch, cells))


def aside(cells: list[str], header: list[str], known: Container[str]) -> str:
    """Why a row that is not data can be passed over, if it can. One that begins with a `known` name cannot."""
    cells = [cell.strip().lstrip("\ufeff") for cell in cells]
    first = next(filter(None, cells), "")
    if header and cells[: reach(cells)] == header[: reach(header)]:
        return "it repeats the header"
    if any(cells) and is_rule(cells):
        return "it is a rule or a row of units"
    remark = filled(cells) == 1 and re.search(r": |^\(?\d+ rows?\b| \S+ ", first)
    return FOOTNOTE if first not in known and (is_total(first) or remark) else ""


def filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


def reach(cells: list[str]) -> int:
    """The number of cells up to the last one that holds something."""
    return next((len(cells) - i for i, cell in enumerate(reversed(cells)) if cell.strip()), 0)


def widest(rows: Iterable[Row]) -> int:
    return max((reach(cells) for _, cells in rows), default=0)


def usual_width(rows: list[Row]) -> int:
    """The most frequent number of cells; of equally frequent ones, the one further down."""
    return Counter(len(cells) for _, cells in reversed(rows)).most_common(1)[0][0] if rows else 0


def column(rows: list[Row], index: int) -> list[str]:
    return [cells[index] if index < len(cells) else "" for _, cells in rows]


def check_width(count: int, place: str) -> None:
    if count > limits.MAX_COLUMNS:
        raise StratVizError(f"{place}: There are {count:,} columns; the limit is {limits.MAX_COLUMNS:,}.")


def split_text(
    text: str, separator: str, is_row: Callable[[str], bool], most: int = limits.MAX_EDGES, items: str = "edges"
) -> Table:
    """`is_row` says whether a line that begins like a comment is a row all the same."""
    comments: list[str] = []
    lines = numbered_lines(text, most, items, 10 * HEAD_ROWS)
    marked = max(text.rfind(mark) for mark in (*MARKERS, '"'))
    careful = HEAD_ROWS + text.count("\n", 0, marked + 1)  # further down there is no comment and no quote
    rows = _rows(lines, separator, is_row, comments, until=careful)
    return Table(chain(rows, _plain_rows(lines, separator)), separator, comments, text)


def sample(text: str, separator: str, is_row: Callable[[str], bool] = lambda _: False) -> list[Row]:
    """The first rows, as far as this separator makes sense of them."""
    rows: list[Row] = []
    with suppress(StratVizError):
        for at, cells in islice(_rows(numbered_lines(text[: 2**20]), separator, is_row, [], math.inf), HEAD_ROWS):
            rows.append((at, [cell.strip() for cell in cells]))
    return rows


def _rows(
    lines: Iterator[tuple[int, str]],
    separator: str,
    is_row: Callable[[str], bool],
    comments: list[str],
    most: float = limits.MAX_COLUMNS,
    until: float = math.inf,
) -> Iterator[Row]:
    splitter = None if separator == " " else separator
    started = 0
    for at, line in lines:
        if "#" in line or "%" in line or "//" in line:
            bare = line.lstrip("\ufeff " if splitter else None)
            if bare.startswith(MARKERS) and not is_row(bare):
                if started < 2 and len(comments) < HEAD_ROWS:
                    comments.append(bare)
                continue
            line = _without_remark(line, separator)
        cells = _quoted_cells(at, line, lines, separator) if '"' in line else line.split(splitter)
        if cells and (cells[0].strip() or "".join(cells).strip()):
            if len(cells) > most:
                check_width(len(cells), f"line {at}")
            started += 1
            yield at, cells
            if at > until:
                return


def _plain_rows(lines: Iterator[tuple[int, str]], separator: str) -> Iterator[Row]:
    splitter = None if separator == " " else separator
    for at, line in lines:
        cells = line.split(splitter)
        if len(cells) > limits.MAX_COLUMNS:
            check_width(len(cells), f"line {at}")
        if cells and (cells[0].strip() or "".join(cells).strip()):
            yield at, cells


def _without_remark(line: str, separator: str) -> str:
    """Cut off a comment at the end of a line, where it cannot be part of a name."""
    if separator == " " and '"' not in line:
        edge = re.match(r"\s*\S+\s+\S.*?\s(?=#)", line[: 3 * limits.MAX_NAME_LENGTH])
    else:
        edge = _AFTER_NUMBERS.match(line[:200])
        edge = edge if edge and separator in edge[0].rstrip() and edge[0].rstrip()[-1:].isdigit() else None
    return edge[0] if edge else line


def _quoted_cells(at: int, line: str, lines: Iterator[tuple[int, str]], separator: str) -> list[str]:
    """One record by the rules of CSV; a quoted cell may take in further lines."""
    if line[0] == '"' == line[-1]:  # every cell in quotes, and no quote within one
        cells = line[1:-1].split(f'"{separator}"')
        if line.count('"') == 2 * len(cells):
            return cells
    if separator == " ":
        line = line.strip().replace("\t", " ")
    elif len(separator) > 1:
        line, separator = line.replace(separator, "\x1f"), "\x1f"

    def pieces() -> Iterator[str]:
        yield line + "\n"
        room = MAX_LINE_LENGTH
        for _, more in islice(lines, MAX_QUOTED_LINES):
            if (room := room - len(more)) < 0:
                break
            yield more + "\n"
        raise csv.Error

    try:
        return next(csv.reader(pieces(), delimiter=separator, skipinitialspace=True))
    except (csv.Error, ValueError):
        raise StratVizError(f'line {at}: A quotation mark (") opens a cell and none closes it.') from None
