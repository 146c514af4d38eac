"""What a reader of logs can be told, the shares that it gathers, and the last steps from them to a `Log`."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from stratviz.errors import StratVizError, quoted
from stratviz.files.tables.cells import is_error, is_missing
from stratviz.files.tables.choices import FileOptions
from stratviz.files.tables.name_lists import NameFinder, name_in
from stratviz.files.tables.splitting import SEPARATORS
from stratviz.files.tables.times import DATE_ORDERS, DECIMALS, UNITS, TimeOptions, Times
from stratviz.graphs.cascades import UNKNOWN, Log
from stratviz.resources import limits

LAYOUTS = {"shares": "a share on each row", "stories": "a story on each line"}


@dataclass(frozen=True)
class LogOptions(TimeOptions, FileOptions):
    """Corrections to what the reader of logs would detect. None leaves it to the reader."""

    story: str | None = None  # a column's name, or its number from 1
    user: str | None = None
    time: str | None = None
    origin: str | None = None  # whom each share came from; "" for none
    header: bool | None = None
    layout: str | None = None
    separator: str | None = None
    encoding: str | None = None
    sheet: str | None = None

    CHOICES = {  # noqa: RUF012
        "date_order": DATE_ORDERS, "time_unit": UNITS, "decimal": DECIMALS, "header": (True, False),
        "layout": LAYOUTS, "separator": SEPARATORS,
    }  # fmt: skip


@dataclass(frozen=True)
class LogReading:
    """A log, and how its file was understood."""

    log: Log
    format: str
    columns: tuple[str, ...]
    roles: dict[str, str]  # of the columns that are used, by their names
    sheets: tuple[str, ...]
    preview: list[list[str]]


class Names(dict[str, int]):
    """Numbers for the cells of a column, given out as they are asked for."""

    def __init__(self) -> None:
        self.texts: list[str] = []

    def __missing__(self, text: str) -> int:
        self[text] = len(self.texts)
        self.texts.append(text)
        return len(self.texts) - 1


class Shares:
    """A log while its file is being read. Cells are kept as typed, and each spelling is tidied once at the end."""

    def __init__(self, format: str, unit: str, times: Times) -> None:
        self.format, self.unit, self.times = format, unit, times
        self.story_numbers, self.user_numbers = Names(), Names()
        self.stories, self.users, self.origins, self.places = (array("i") for _ in range(4))
        self.time_unit: str | None = None  # that the file states
        self.columns: list[str] = []
        self.roles: dict[str, str] = {}
        self.preview: list[list[str]] = []
        self.notes: list[str] = []

    def error(self, at: int, message: str) -> StratVizError:
        return StratVizError(f"{self.unit} {at}: {message}")

    def no_time(self, at: int, text: str) -> StratVizError:
        cause = f"{quoted(text.strip())} is not a time." if text.strip() else "The time is missing."
        return self.error(at, f"{cause} Give a number, or a date such as 2024-01-31 14:05.")

    def check_count(self) -> None:
        if len(self.users) > limits.MAX_SHARES:
            raise StratVizError(f"The log has more shares than the limit of {limits.MAX_SHARES:,}.")

    def finish(self, finder: NameFinder | None, notes: Sequence[str], sheets: tuple[str, ...] = ()) -> LogReading:
        self.check_count()
        if not self.users:
            raise StratVizError("The file holds no shares.")
        times, dated = self.times.finish(self.time_unit)
        story_names, _, stories = self._named("story", self.story_numbers, self.stories, None)
        user_names, number_of, users = self._named("user", self.user_numbers, self.users, finder)
        origins = number_of[np.asarray(self.origins)] if self.origins else None
        if origins is not None:
            origins[origins == users] = UNKNOWN
        told = dict.fromkeys([*notes, *self.notes, *self.times.notes, *(finder.notes() if finder else ())])
        log = Log(story_names, user_names, stories, users, times, origins, dated, tuple(told))
        return LogReading(log, self.format, tuple(self.columns), self.roles, sheets, self.preview)

    def _named(
        self, role: str, numbers: Names, column: Sequence[int], finder: NameFinder | None
    ) -> tuple[list[str], NDArray[np.int32], NDArray[np.int32]]:
        """The distinct names, the number among them of each spelling, and the column in those numbers."""
        cells = np.asarray(column)
        listed = np.zeros(len(numbers), bool)
        listed[cells] = True
        names: dict[str, int] = {}
        number_of = np.full(len(numbers) + 1, UNKNOWN, np.int32)
        for i, (text, has_row) in enumerate(zip(numbers.texts, listed.tolist(), strict=True)):
            known = finder.find(text) if finder else None
            name = known or name_in(text)
            if not (has_row or known) and (is_missing(name) or name in ("-1", "0")) and name not in names:
                continue  # as an origin: nobody
            if not 0 < len(name) <= limits.MAX_NAME_LENGTH or (is_error(text) and not known):
                at = self.places[int(np.argmax((cells if has_row else np.asarray(self.origins)) == i))]
                raise self.error(at, f"{quoted(name)} is not a name." if name else f"The {role} is missing.")
            number_of[i] = names.setdefault(name, len(names))
        return list(names), number_of, number_of[cells]
