"""Which two columns hold the ends of an edge: the first guess, and its best rival."""

import re
from dataclasses import dataclass
from itertools import combinations, pairwise

from stratviz.errors import StratVizError, quoted
from stratviz.files.graphs.end_signs import MAX_WEIGHED, RIVAL, describe, doubt_of, kinship, strangeness
from stratviz.files.graphs.reading import ReadOptions, columns_remedy
from stratviz.files.tables import titles
from stratviz.files.tables.cells import is_missing, keyword
from stratviz.files.tables.columns import Column, chosen_column, follows
from stratviz.files.tables.doubt import AS_LOG, Candidate, WrongKind, settle


@dataclass(frozen=True, kw_only=True)
class Ends(Candidate):
    source: Column
    target: Column
    guessed: bool = True
    of_log: bool = False  # the rows are shares: the source is an origin, and may be missing


def _ends(source: Column, target: Column, doubt: float = 0.0, guessed: bool = True, of_log: bool = False) -> Ends:
    words = f"{quoted(source.name, 30)} as the source and {quoted(target.name, 30)} as the target"
    numbers = {"source": str(source.index + 1), "target": str(target.index + 1)}
    return Ends(words, numbers, doubt, source=source, target=target, guessed=guessed, of_log=of_log)


def likely_ends(columns: list[Column], options: ReadOptions) -> list[Ends]:
    """The first guess and, if anything speaks against it, its best rival."""
    source = chosen_column(columns, options.source, "source") if options.source else None
    target = chosen_column(columns, options.target, "target") if options.target else None
    chosen = bool(source or target)
    if shares := _log_ends(columns, source, target):
        return [shares]
    timeless = sum(not c.dated for c in columns) > 1
    header = ["" if timeless and _is_span(c) else c.title for c in columns]
    titled = [None if i is None else columns[i] for i in titles.end_columns(header)]
    source = source or (titled[0] if titled[0] is not target else titled[1])
    target = target or (titled[1] if titled[1] is not source else titled[0])
    if source and source is target:
        raise StratVizError("The source and the target are the same column. Choose two columns.")
    free = [c for c in columns if c not in (source, target) and c.filled]
    free = [c for c in free if len(c.title) < 2 or not titles.is_value(c.title)][:MAX_WEIGHED]
    if source and target:
        plain = chosen or keyword(source.title) in ("source", "from") or not describe(source, target, columns)
        first = _ends(source, target, 0 if plain else RIVAL, guessed=False)
    else:
        first = _first_guess(free, source, target, columns)
        if not chosen:
            first = _ends(first.source, first.target, doubt_of(first.source, first.target, columns))
    if not first.doubt:
        return [first]
    full = [column for column in free if len(column.filled) > 0.8 * len(column.cells)]
    pool = sorted({*full, first.source, first.target}, key=lambda column: column.index)
    rivals = [
        _ends(a, b, RIVAL + doubt_of(a, b, columns) + strangeness(a, b))
        for a, b in combinations(pool, 2)
        if {a, b} != {first.source, first.target}
    ]
    least = min((rival.doubt for rival in rivals), default=0)
    kin = [(kinship(rival.source, rival.target), rival) for rival in rivals if rival.doubt == least]
    return [first, *[rival for share, rival in kin if 2 * share >= max(share for share, _ in kin)][:1]]


def settle_ends(candidates: list[Ends]) -> Ends:
    return settle("It is unclear which columns hold the people.", candidates)


def _is_span(column: Column) -> bool:
    """Whether a title such as `start` or `to` stands above times."""
    return column.dated or (keyword(column.title) in ("start", "end") and (column.fractional or column.unix))


def _first_guess(free: list[Column], source: Column | None, target: Column | None, columns: list[Column]) -> Ends:
    """The first two columns of words that share a name, or else the first that could hold names."""
    needed = (source is None) + (target is None)
    if len(free) < needed:
        shown = ", ".join(column.title or column.cells[0] for column in columns)
        raise StratVizError(
            f"No {'target' if target is None else 'source'} column is found among {quoted(shown)}. An edge list has "
            "two names on each row: choose the separator, or the source and target columns."
        )
    worded = [c for c in free if c.worded and len(c.filled) > (0.5 if c.title else 0.9) * len(c.cells)]
    kin = next((pair for pair in combinations(worded, 2) if pair[0].overlap(pair[1])), None)
    kin = kin or next(((a, b) for a, b in combinations(worded, 2) if _lists_names_of(b, a)), None)
    kin = next((pair for pair in pairwise(free) if pair[0].title + pair[1].title in ("ij", "uv")), kin or _keyed(free))

    def unlikely(column: Column) -> bool:
        if column.dated or column.fractional:
            return True
        if any(c.title for c in columns):
            return titles.is_index(column.title) and (column.counter or len(column.names) == len(column.cells))
        return column is free[0] and column.counter and len(worded) >= 2

    likely = [column for column in free if not unlikely(column)]
    picks = list(kin) if kin and needed == 2 else (likely if len(likely) >= needed else free)[:needed]
    return _ends(source or picks.pop(0), target or picks.pop(0))


def _keyed(free: list[Column]) -> tuple[Column, Column] | None:
    """A column `id` is a person's, and no index, if another refers to it: `boss_id`, or a form's question."""
    referring = [c for c in free[1:] if keyword(c.title).endswith("id") or "?" in c.title]
    if keyword(free[0].title) != "id" or not referring or (referring[1:] and "?" not in referring[0].title):
        return None
    alone = sum(titles.is_title(column.title) for column in free[1:]) == 1
    refers = titles.asks_for_people(referring[0].title) and (alone or referring[0].overlap(free[0]))
    return (free[0], referring[0]) if refers else None


def _lists_names_of(answers: Column, people: Column) -> bool:
    pieces = (piece.strip() for cell in answers.names for piece in re.split("[,;|\n]", cell))
    return titles.asks_for_people(answers.title) and not people.names.isdisjoint(pieces)


def _log_ends(columns: list[Column], source: Column | None, target: Column | None) -> Ends | None:
    """In a log of stories, an edge runs from each share's origin to its user."""
    found: dict[str, Column] = {}
    for role in ("story", "user", "time", "origin"):
        ranked = [(rank, c.index) for c in columns[:500] if (rank := titles.log_rank(role, c.title)) is not None]
        found |= {role: columns[min(ranked)[1]]} if ranked else {}
    if len(columns) == 4 and not any(c.title for c in columns) and len(columns[0].cells) > 2:
        story, user, time, origin = columns
        begun = {
            s for s, u, o in zip(story.cells, user.cells, origin.cells, strict=True) if o in (u, "-1") or is_missing(o)
        }
        sure = len(begun) > 2 or any(map(is_missing, origin.cells))
        if sure and len(begun) >= 0.8 * len(story.names) and not time.worded and follows(story, user, origin):
            found = {"story": story, "user": user, "time": time, "origin": origin}
    if not {"story", "user", "time"} <= found.keys():
        return None
    user, told = found["user"], found.get("origin")
    if source or target:  # swapped, perhaps
        ends = (source or (told if target is user else user), target or (user if source is told else told))
        return _ends(ends[0], ends[1], 0, False, True) if ends[0] and ends[1] and set(ends) == {user, told} else None
    if told and (told.overlap(user) or titles.log_rank("user", user.title) == 2):
        return _ends(told, user, 0, False, True)
    if told and titles.names_a_sender(told.title, user.title) and not any(map(told.overlap, set(columns) - {told})):
        return _ends(told, user, 0, False, True)
    if titles.names_both_ends([c.title for c in columns]) or any(
        user.overlap(c) for c in columns if c.worded and c is not user
    ):
        return None
    cause = "This is a log of stories with no column that names whom each share came from."
    raise WrongKind(cause, AS_LOG, columns_remedy(), holds="log")
