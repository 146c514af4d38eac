"""What a column looks like, from a sample of its cells: people, a clock, a measure, a counter or a category."""

import math
import re
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from stratviz.files.tables import titles
from stratviz.files.tables.cells import counts_up, is_date, is_missing, number
from stratviz.files.tables.ids import float_free
from stratviz.files.tables.splitting import HEAD_ROWS, Row, reach, widest

UNIX_SECONDS = 3e8, 4e9  # from 1979 to 2096
SEEN = 200  # cells enough to tell a column's kind


class Column:
    def __init__(self, index: int, name: str, title: str, rows: Sequence[Row]) -> None:
        self.index, self.name, self.title, self.rows = index, name, title, rows

    @cached_property
    def cells(self) -> list[str]:
        """One for each row, perhaps empty."""
        i = self.index
        return float_free([cells[i].strip() if i < len(cells) else "" for _, cells in self.rows])

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @cached_property
    def values(self) -> frozenset[str]:
        return frozenset(self.filled)

    @cached_property
    def distinct(self) -> float:
        """1 if no cell repeats another."""
        return len(self.values) / max(1, len(self.filled))

    @cached_property
    def names(self) -> frozenset[str]:
        """The distinct cells, without marks such as NA that stand for nothing."""
        return frozenset(cell for cell in self.values if not is_missing(cell))

    @cached_property
    def numbers(self) -> list[float]:
        """The values, if nearly all cells are numbers; else none. A stray cell is an error for later, with its row."""
        cells = [cell for cell in self.filled[:: 1 + len(self.filled) // (10 * SEEN)] if cell in self.names]
        values = [value for cell in cells if (value := number(cell)) is not None]
        return values if len(values) >= min(0.9 * len(cells), max(2, len(cells) - 1)) else []

    @cached_property
    def dated(self) -> bool:
        cells = self.filled[:SEEN]
        return 2 * sum(map(is_date, cells)) > len(cells)

    @cached_property
    def fractional(self) -> bool:
        """Whole numbers written as 1.0 may still be ids."""
        return any(not value.is_integer() for value in self.numbers)

    @cached_property
    def rising(self) -> bool:
        return len(set(self.numbers)) > 1 and all(a <= b for a, b in pairwise(self.numbers))

    @cached_property
    def unix(self) -> bool:
        """Whether the numbers could be Unix seconds or milliseconds of one decade. Large ids spread much wider."""
        low, high = min(self.numbers, default=0), max(self.numbers, default=0)
        return any(UNIX_SECONDS[0] < low / per < UNIX_SECONDS[1] and (high - low) / per < 4e8 for per in (1, 1e3))

    @cached_property
    def step(self) -> int:
        """What the numbers rise by multiples of, as a sensor's clock does; 0 if they do not."""
        if not self.rising or self.fractional or len(set(self.numbers)) < 3:
            return 0
        return math.gcd(*(int(b - a) for a, b in pairwise(self.numbers)))

    @cached_property
    def counter(self) -> bool:
        return counts_up(self.cells[: HEAD_ROWS // 2])

    @cached_property
    def worded(self) -> bool:
        return bool(self.names) and not self.numbers and not self.dated

    @cached_property
    def clock_only(self) -> bool:
        """Whether it holds times of day without their dates."""
        cells = self.filled[:SEEN]
        return 2 * sum(bool(re.match(r"\d\d?:\d\d", cell)) for cell in cells) > len(cells)

    def overlap(self, other: "Column") -> float:
        """The share of the smaller column's names that the other has too."""
        return len(self.names & other.names) / max(1, min(len(self.names), len(other.names)))


def columns_of(header: list[str], rows: Sequence[Row], width: int = 0) -> list[Column]:
    """Without a `width`, all columns that have a title or hold something."""
    names = titles.column_names(header, width or max(reach(header), widest(rows)))
    return [Column(i, name, header[i] if i < len(header) else "", rows) for i, name in enumerate(names)]


def chosen_column(columns: Sequence[Column], wanted: str, role: str) -> Column:
    return columns[titles.find_column([column.name for column in columns], wanted, role)]


def follows(story: Column | None, user: Column, origin: Column) -> bool:
    """Whether `origin` names others who shared the same story, and nobody where the story begins."""
    stories = story.cells if story else [""] * len(user.cells)
    shared = set(zip(stories, user.cells, strict=True))
    rows = zip(stories, user.cells, origin.cells, strict=True)
    told = [(s, o) for s, u, o in rows if o in origin.names and o not in (u, "-1")]
    return 0 < len(told) < len(stories) and sum(pair in shared for pair in told) >= 0.8 * len(told)
