"""Which two columns hold the ends of an edge: the first guess, and its best rival."""

import re
from itertools import combinations
from typing import NamedTuple

from stratviz.errors import StratVizError, quoted
from stratviz.files.graphs.reading import ReadOptions, columns_remedy
from stratviz.files.tables import titles
from stratviz.files.tables.cells import is_missing, keyword
from stratviz.files.tables.columns import Column, chosen_column, follows
from stratviz.files.tables.doubt import AS_LOG, Way, WrongKind

MAX_WEIGHED = 12  # columns
FEW_ROWS = 12  # in fewer, small numbers agree by chance


class Ends(NamedTuple):
    source: Column
    target: Column
    guessed: bool = True
    of_log: bool = False  # the rows are shares: the source is an origin, and may be missing
    rival: "Ends | None" = None
    beaten: bool = False  # by the rival. If it has one and is not beaten, the user must choose.

    @property
    def way(self) -> Way:
        words = f"{quoted(self.source.name, 30)} as the source and {quoted(self.target.name, 30)} as the target"
        return words, {"source": str(self.source.index + 1), "target": str(self.target.index + 1)}


def likely_ends(columns: list[Column], options: ReadOptions) -> Ends:
    source = chosen_column(columns, options.source, "source") if options.source else None
    target = chosen_column(columns, options.target, "target") if options.target else None
    if shares := _log_ends(columns, source, target):
        return shares
    timeless = sum(not c.dated for c in columns) > 1
    header = ["" if timeless and _is_span(c) else c.title for c in columns]
    titled = [None if i is None else columns[i] for i in titles.end_columns(header)]
    source = source or (titled[0] if titled[0] is not target else titled[1])
    target = target or (titled[1] if titled[1] is not source else titled[0])
    if source and source is target:
        raise StratVizError("The source and the target are the same column. Choose two columns.")
    if source and target:
        return Ends(source, target, guessed=False)
    free = [c for c in columns if c not in (source, target) and c.filled]
    free = [c for c in free if len(c.title) < 2 or not titles.is_value(c.title)][:MAX_WEIGHED]
    needed = (source is None) + (target is None)
    if len(free) < needed:
        shown = ", ".join(column.title or column.cells[0] for column in columns)
        raise StratVizError(
            f"No {'target' if target is None else 'source'} column is found among {quoted(shown)}. An edge list has "
            "two names on each row: choose the separator, or the source and target columns."
        )
    if needed == 2 and (titled_pair := _by_titles(free)):
        return Ends(*titled_pair)
    likely = [column for column in free if _may_be_people(column, free)]
    likely = likely if len(likely) >= needed else free
    picks = iter(likely)
    first = source or next(picks), target or next(picks)
    return Ends(*first) if needed < 2 else _with_rival(*first, likely)


def _is_span(column: Column) -> bool:
    """Whether a title such as `start` or `to` stands above times."""
    return column.dated or (keyword(column.title) in ("start", "end") and (column.fractional or column.unix))


def _by_titles(free: list[Column]) -> tuple[Column, Column] | None:
    """Columns i and j; or people and a column that asks for others, such as `id` and `boss_id` or a form's question."""
    for a, b in combinations(free, 2):
        pieces = (piece.strip() for cell in b.names for piece in re.split("[,;|\n]", cell))
        keyed = keyword(a.title) == "id" and keyword(b.title).endswith("id") and len(free) == 2
        asks = titles.asks_for_people(b.title) and (a.worded or a.distinct == 1) and not a.dated
        if a.title + b.title in ("ij", "uv") or (asks and (keyed or not a.names.isdisjoint(pieces))):
            return a, b
    return None


def _may_be_people(column: Column, free: list[Column]) -> bool:
    """Whether a column is no clock, measure or index."""
    if column.worded or column.dated or column.fractional:
        return column.worded
    timed = titles.log_rank("time", column.title) is not None and (column.title[1:] or not column.index)
    others = [other for other in free if other is not column]
    if any(other.title for other in others):
        indexes = titles.is_index(column.title) and column.distinct == 1
    else:
        indexes = column.counter and sum(other.worded for other in others) > 1
    ticks = column.step >= 5 and any((n - column.numbers[0]) % column.step for c in others[:1] for n in c.numbers)
    return not (timed or indexes or ticks or (column.unix and not any(other.unix for other in others)))


def _with_rival(a: Column, b: Column, likely: list[Column]) -> Ends:
    """The first two columns are the ends, unless two others have far more names in common. If in doubt, ask."""
    full = [column for column in likely if len(column.filled) > 0.8 * len(column.cells)]
    third = next((column for column in full if column.index > b.index and len(column.names) > 2), None)
    kinds = b.worded and len(b.names) <= min(3, len(b.cells) / 2) and not a.overlap(b)  # as in `ana knows bo`
    if kinds and third and a.worded == third.worded:
        return Ends(a, b, rival=Ends(a, third), beaten=a.overlap(third) > 0)
    fewest = min(len(a.names), len(b.names))  # two columns of classes or scores have fewer values than this
    pairs = [(c, d) for c, d in combinations(full, 2) if 2 * len(c.names | d.names) > max(4, fewest)]
    c, d = max(pairs, key=lambda pair: _kinship(*pair), default=(a, b))
    if _kinship(c, d) <= (1 if a.counter else 2) * _kinship(a, b):
        return Ends(a, b)
    if c.worded:
        return Ends(a, b, rival=Ends(c, d), beaten=True)
    # `1 7 9` may be an edge with a weight, or a time and a contact. Times run forward, and nobody meets themselves.
    if c is not b or a.numbers != sorted(a.numbers) or any(x == y for x, y in zip(c.cells, d.cells, strict=True)):
        return Ends(a, b)
    ids = c.numbers + d.numbers or [0]
    if a.numbers and not a.overlap(c) and (min(a.numbers) > 2 * max(ids) or min(ids) > 100):
        return Ends(a, b, rival=Ends(c, d), beaten=True)
    return Ends(a, b, rival=Ends(c, d) if a.rising and len(a.cells) >= FEW_ROWS else None)


def _kinship(a: Column, b: Column) -> float:
    """The names that two columns share, weighed by their share of all names."""
    return len(a.names & b.names) ** 2 / max(1, len(a.names | b.names))


def _log_ends(columns: list[Column], source: Column | None, target: Column | None) -> Ends | None:
    """In a log of stories, an edge runs from each share's origin to its user."""
    found: dict[str, Column] = {}
    for role in (*titles.ROLES, "origin"):
        if ranked := [(rank, c.index) for c in columns[:500] if (rank := titles.log_rank(role, c.title)) is not None]:
            found[role] = columns[min(ranked)[1]]
    if len(columns) == 4 and not any(c.title for c in columns) and len(columns[0].cells) > 2:
        story, user, time, origin = columns
        shares = zip(story.cells, user.cells, origin.cells, strict=True)
        begun = {name for name, sharer, teller in shares if teller in (sharer, "-1") or is_missing(teller)}
        sure = len(begun) > 2 or any(map(is_missing, origin.cells))
        if sure and len(begun) >= 0.8 * len(story.names) and not time.worded and follows(story, user, origin):
            found = {"story": story, "user": user, "time": time, "origin": origin}
    if not {"story", "user", "time"} <= found.keys():
        return None
    user, told = found["user"], found.get("origin")
    if source or target:  # swapped, perhaps
        ends = (source or (told if target is user else user), target or (user if source is told else told))
        return Ends(ends[0], ends[1], False, of_log=True) if ends[0] and ends[1] and set(ends) == {user, told} else None
    sender = told and titles.names_a_sender(told.title, user.title) and not any(map(told.overlap, {*columns} - {told}))
    if told and (sender or told.overlap(user) or titles.log_rank("user", user.title) == 2):
        return Ends(told, user, guessed=False, of_log=True)
    tied = any(user.overlap(c) for c in columns if c.worded and c is not user)
    if tied or titles.names_both_ends([c.title for c in columns]):
        return None
    cause = "This is a log of stories with no column that names whom each share came from."
    raise WrongKind(cause, AS_LOG, columns_remedy(), holds="log")
