"""Tables that are in memory already: pandas' frames and plain rows. pandas itself is never imported."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from stratviz.errors import StratVizError, quoted
from stratviz.files.tables.splitting import Row, Table, check_width


def is_frame(source: object) -> bool:
    return hasattr(source, "itertuples") and hasattr(source, "columns")


def has_titles(frame: Any) -> bool:
    """Whether the columns have names of their own, and not pandas' 0, 1, 2."""
    return list(frame.columns) != list(range(len(frame.columns)))


def frame_table(frame: Any) -> Table:
    """The frame as a file would hold it. Its index is a column too, unless it only numbers the rows."""
    index, titled = frame.index, has_titles(frame)
    square = titled and len(index) == len(frame.columns) and set(index) == set(frame.columns)
    named = square or any(name is not None for name in index.names) or index.dtype.kind not in "iu"
    margin = [index.get_level_values(level) for level in range(index.nlevels)] if named else []
    columns = [*margin, *(frame.iloc[:, i] for i in range(len(frame.columns)))]
    header = [*(index.names if named else ()), *frame.columns]
    rows: Iterable[Any] = zip(*columns, strict=True)
    return Table(as_text(chain([header], rows), first=0) if titled else as_text(rows))


def as_text(rows: Iterable[Any], first: int = 1) -> Iterator[Row]:
    for at, row in enumerate(rows, first):
        if isinstance(row, str | bytes | dict) or not isinstance(row, Iterable):
            raise StratVizError(f"row {at}: Expected a tuple of values, not {quoted(row)}.")
        cells = [value if type(value) is str else shown_value(value) for value in row]
        check_width(len(cells), f"row {at}")
        if any(cells):
            yield at, cells


def shown_value(value: Any) -> str:
    """One gap turns a column of ids into floats, so 7.0 is 7. One too large to be exact stays, to be refused."""
    if isinstance(value, float):
        return "" if value != value else str(int(value) if value.is_integer() and abs(value) < 2**53 else value)
    if isinstance(value, list | set):
        return "|".join(map(shown_value, value))
    if hasattr(value, "total_seconds") and value == value:
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return "" if value is None or type(value).__name__ in ("NAType", "NaTType") else str(value)
