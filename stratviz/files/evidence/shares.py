"""What a reader of logs can be told, the shares that it gathers, and the last steps from them to a `Log`."""

from array import array
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Self

import numpy as np
from numpy.typing import NDArray

from stratviz.errors import Remedy, StratVizError, quoted
from stratviz.files.tables.cells import is_error, is_missing
from stratviz.files.tables.choices import FileOptions
from stratviz.files.tables.doubt import Ledger, name_notes
from stratviz.files.tables.ids import float_free, refuse_rounded
from stratviz.files.tables.name_lists import NameFinder, name_in
from stratviz.files.tables.splitting import SEPARATORS
from stratviz.files.tables.times import DATE_ORDERS, DECIMALS, UNITS, TimeOptions, Times
from stratviz.graphs.cascades import UNKNOWN, Log
from stratviz.resources import limits

LAYOUTS = {"shares": "a share on each row", "stories": "a story on each line", "wide": "a column for each story"}
ONE_STORY = Remedy("read the whole file as one story", {"story": ""}, "log")


@dataclass(frozen=True)
class LogOptions(TimeOptions, FileOptions):
    """Corrections to what the reader of logs would detect. None leaves it to the reader."""

    story: str | None = None  # a column's name, or its number from 1; "" if the whole file is one story
    user: str | None = None
    time: str | None = None
    origin: str | None = None  # whom each share came from; "" for none
    layout: str | None = None

    CHOICES = {  # noqa: RUF012
        "date_order": DATE_ORDERS, "time_unit": UNITS, "decimal": DECIMALS, "header": (True, False),
        "layout": LAYOUTS, "separator": SEPARATORS,
    }  # fmt: skip

    def of_file(self, layout: str | None = None) -> Self:
        """These options without any choice of columns."""
        return replace(self, story=None, user=None, time=None, origin=None, layout=layout)


@dataclass
class LogReading:
    """How a file was understood, as far as the reader came. It ends in either a `log` or a `refusal`."""

    log: Log | None = None
    refusal: StratVizError | None = None
    format: str = ""
    sheets: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()  # none, unless the file is a table
    preview: list[list[str]] = field(default_factory=list)  # the first rows, aligned with `columns`
    roles: dict[str, str] = field(default_factory=dict)  # the columns of "story", "user", "time" and "origin"
    left_out: Mapping[str, int] = field(default_factory=dict)  # rows, by the reason in words

    def accepted(self) -> Log:
        """The log, or else the refusal is raised."""
        if self.log is None:
            raise (self.refusal or StratVizError()).detached()
        return self.log


def numbering() -> dict[str, int]:
    """Numbers for the cells of a column, given out as they are asked for."""
    return defaultdict(count().__next__)


class Shares:
    """A log while its file is being read. Cells are kept as typed, and each spelling is tidied once at the end."""

    def __init__(self, unit: str, times: Times, reading: LogReading) -> None:
        self.unit, self.times = unit, times
        self.story_numbers, self.user_numbers = numbering(), numbering()
        self.stories, self.users, self.origins, self.places = (array("i") for _ in range(4))
        self.left_out = Ledger(unit)
        reading.left_out = self.left_out.counts
        self.notes: list[str] = []

    def error(self, at: int, message: str) -> StratVizError:
        return StratVizError(f"{self.unit} {at}: {message}")

    def no_time(self, at: int, text: str) -> StratVizError:
        remedy = Remedy("give a number, or a date with its year such as 2024-01-31 14:05")
        return StratVizError(f"{self.unit} {at}: {quoted(text.strip())} is not a time.", remedy)

    def check_count(self) -> None:
        if len(self.users) > limits.MAX_SHARES:
            raise StratVizError(f"The log has more shares than the limit of {limits.MAX_SHARES:,}.")

    def finish(self, finder: NameFinder | None, notes: Sequence[str]) -> Log:
        self.check_count()
        if not self.users:
            raise StratVizError(" ".join(["The file holds no shares.", *self.left_out.notes()]))
        times, dated = self.times.finish()
        story_names, _, stories = self._named("story", self.story_numbers, self.stories, None)
        user_names, number_of, users = self._named("user", self.user_numbers, self.users, finder)
        origins = number_of[np.asarray(self.origins)] if self.origins else None
        if origins is not None:
            origins[origins == users] = UNKNOWN
        told = [*notes, *self.notes, *self.left_out.notes(), *self.times.notes, *name_notes(story_names, "stories")]
        told += finder.notes() if finder else name_notes(user_names, "people")
        left_out = dict(self.left_out.counts)
        columns = story_names, user_names, stories, users, times, origins
        return Log(*columns, dated, tuple(dict.fromkeys(told)), left_out, time_unit=self.times.unit)

    def _named(
        self, role: str, numbers: dict[str, int], column: Sequence[int], finder: NameFinder | None
    ) -> tuple[list[str], NDArray[np.int32], NDArray[np.int32]]:
        """The distinct names, the number among them of each spelling, and the column in those numbers."""
        cells = np.asarray(column)
        listed = np.zeros(len(numbers), bool)
        listed[cells] = True
        names: dict[str, int] = {}
        number_of = np.full(len(numbers) + 1, UNKNOWN, np.int32)
        refuse_rounded([text for text in numbers if not finder or text not in finder.graph.numbers])
        plain = float_free(list(numbers))
        for i, (text, has_row) in enumerate(zip(numbers, listed.tolist(), strict=True)):
            known = finder.find(text) if finder else None
            name = known or name_in(plain[i])
            if not (has_row or known) and (is_missing(name) or name in ("-1", "0")) and name not in names:
                continue  # as an origin: nobody
            if not 0 < len(name) <= limits.MAX_NAME_LENGTH or (is_error(text) and not known):
                at = self.places[int(np.argmax((cells if has_row else np.asarray(self.origins)) == i))]
                raise self.error(at, f"{quoted(name)} is not a name." if name else f"The {role} is missing.")
            number_of[i] = names.setdefault(name, len(names))
        return list(names), number_of, number_of[cells]
