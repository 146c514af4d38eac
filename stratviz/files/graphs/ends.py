"""Which two columns hold the ends of an edge: the first guess, the signs against it, and its best rival."""

import math
import re
from dataclasses import dataclass
from itertools import combinations, pairwise, permutations

from stratviz.errors import StratVizError, quoted
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.tables import titles
from stratviz.files.tables.cells import is_missing, keyword
from stratviz.files.tables.columns import Column, chosen_column, follows
from stratviz.files.tables.doubt import HINT, PROOF, SIGN, Candidate, settle

MAX_WEIGHED = 12  # columns
FEW_ROWS = 12  # in fewer, small numbers agree by chance
RIVAL = SIGN  # the doubt that any reading but the first guess starts with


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
        plain = chosen or keyword(source.title) in ("source", "from") or not _describe(source, target, columns)
        first = _ends(source, target, 0 if plain else RIVAL, guessed=False)
    else:
        first = _first_guess(free, source, target, columns)
        if not chosen:
            first = _ends(first.source, first.target, _doubt(first.source, first.target, columns))
    if not first.doubt:
        return [first]
    full = [column for column in free if len(column.filled) > 0.8 * len(column.cells)]
    pool = sorted({*full, first.source, first.target}, key=lambda column: column.index)
    rivals = [
        _ends(a, b, RIVAL + _doubt(a, b, columns) + _strangeness(a, b))
        for a, b in combinations(pool, 2)
        if {a, b} != {first.source, first.target}
    ]
    least = min((rival.doubt for rival in rivals), default=0)
    kin = [(_kinship(rival.source, rival.target), rival) for rival in rivals if rival.doubt == least]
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
    if lettered := next((pair for pair in pairwise(free) if pair[0].title + pair[1].title in ("ij", "uv")), None):
        kin = lettered
    referring = [c for c in free[1:] if keyword(c.title).endswith("id") or "?" in c.title]
    keyed = needed == 2 and not kin and keyword(free[0].title) == "id"  # as in id and boss_id, or a form's answers
    other = referring[0] if len(referring) == 1 or any("?" in column.title for column in referring[:1]) else None
    if (
        keyed
        and other
        and titles.asks_for_people(other.title)
        and (other.overlap(free[0]) or sum(titles.is_title(c.title) for c in free[1:]) == 1)
    ):
        return _ends(free[0], other)

    def unlikely(column: Column) -> bool:
        if column.dated or column.fractional:
            return True
        if any(c.title for c in columns):
            return titles.is_index(column.title) and (column.counter or len(column.names) == len(column.cells))
        return column is free[0] and column.counter and len(worded) >= 2

    likely = [column for column in free if not unlikely(column)]
    picks = list(kin) if kin and needed == 2 else (likely if len(likely) >= needed else free)[:needed]
    return _ends(source or picks.pop(0), target or picks.pop(0))


def _lists_names_of(answers: Column, people: Column) -> bool:
    pieces = (piece.strip() for cell in answers.names for piece in re.split("[,;|\n]", cell))
    return titles.asks_for_people(answers.title) and not people.names.isdisjoint(pieces)


def _doubt(a: Column, b: Column, columns: list[Column]) -> float:
    """The signs that two columns are not the ends of edges."""
    others = [c for c in columns[:MAX_WEIGHED] if c not in (a, b) and c.filled]
    if not others:
        return 0.0
    if _is_clock(a, b) or _is_clock(b, a) or _describe(a, b, columns):
        return PROOF
    if any(c.dated or c.fractional for c in (a, b)) and not a.overlap(b):
        return PROOF * (sum(not (c.dated or c.fractional) for c in (a, b, *others)) > 1)
    after = next((c for c in others if c.index > b.index and not (c.dated or c.fractional)), None)
    if (
        after and not a.overlap(b) and b.worded and len(a.cells) > 2 and not titles.is_title(b.title)
    ):  # a kind of tie between the two ends
        others_named = len(after.names) > max(2, len(a.names) / 2) or after.overlap(a) > 0
        if len(b.names) == 1 and others_named and a.worded == after.worded:
            return PROOF
        if not a.worded and 2 * len(b.names) <= len(b.cells) and _kinship(a, after) >= 0.3:
            return RIVAL
    if a.worded and b.worded:  # tags or classes behind two columns of ids
        ids = [c for c in others if c.index < a.index and c.numbers and not (c.unix or c.counter or c.fractional)]
        people = len(a.names | b.names)
        for c, d in combinations(ids, 2):
            more = len(c.names | d.names) / people
            if more > 1 if _kinship(c, d) >= 0.3 else more >= 2 and _strangeness(c, d) <= HINT:
                return RIVAL + _strangeness(c, d)
        return 0.0
    return _as_time_before_ends(a, b, after) if after and a.numbers and b.numbers and after.numbers else 0.0


def _is_clock(column: Column, partner: Column) -> bool:
    if column.title and titles.log_rank("time", column.title) is not None and (column.title[1:] or not column.index):
        return not column.worded and titles.log_rank("time", partner.title) is None
    if column.unix:
        return not partner.unix and not partner.worded
    shared = math.gcd(column.step, *(int(value - column.numbers[0]) for value in partner.numbers)) if column.step else 0
    return column.step >= 5 > shared


def _as_time_before_ends(a: Column, b: Column, c: Column) -> float:
    """`1 7 9` may be an edge with a weight, or a time and a contact. The second has its two ends alike."""
    if _loops(b, c) > 0.002 or a.numbers != sorted(a.numbers):
        return 0.0
    kin, low, high = _kinship(b, c), min(b.numbers + c.numbers), max(b.numbers + c.numbers)
    alike = kin >= 0.3 and len(c.names) > 2 and 2 * len(c.names) > len(b.names)
    if not (a.overlap(b) or a.overlap(c)):
        far = max(a.numbers) < low / 2 or min(a.numbers) > 2 * high
        if far and low > 100 and (kin or high < 1.5 * low):
            return PROOF if kin else RIVAL + HINT
        if kin and a.rising and min(a.numbers) > 2 * high and (alike or min(c.numbers) > 10):
            return PROOF
    repeats = len(set(zip(a.cells, b.cells, strict=True))) < len(a.cells)
    odd = max(_kinship(a, b), _kinship(a, c)) < kin / 2 or _loops(a, b) > 0 or repeats
    telling = len(a.cells) >= FEW_ROWS or _loops(a, b) * len(a.cells) > 1.5
    return RIVAL * (alike and odd and telling and a.rising)


def _describe(a: Column, b: Column, columns: list[Column]) -> bool:
    """Whether two columns only tell the class, role or the like of the people in two others."""
    classes = len(a.names | b.names)
    pool = [c for c in columns[:MAX_WEIGHED] if c not in (a, b) and not (c.dated or c.fractional or c.unix)]
    for c, d in permutations(pool, 2):
        people = len(c.names | d.names)
        recur = c.overlap(d) and people <= 0.8 * len(c.filled + d.filled)  # or nothing could disagree
        if recur and classes < people and (_loops(a, b) > _loops(c, d) or 2 * classes <= people):
            told = {pair for pair in zip(c.cells + d.cells, a.cells + b.cells, strict=True) if all(pair)}
            if len(told) <= 1.02 * people:
                return True
    return False


def _strangeness(a: Column, b: Column) -> float:
    """Two ends share names, or at least look alike."""
    if a.overlap(b):
        return 0.0
    if a.numbers and b.numbers and 0.5 <= (max(a.numbers) + 1) / max(max(b.numbers) + 1, 1) <= 2:
        return HINT
    return SIGN + HINT * (1.5 if a.worded == b.worded else 3)


def _kinship(a: Column, b: Column) -> float:
    return len(a.names & b.names) / max(1, len(a.names | b.names))


def _loops(a: Column, b: Column) -> float:
    return sum(x == y != "" for x, y in zip(a.cells, b.cells, strict=True)) / len(a.cells)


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
    raise StratVizError(
        "This is a log of stories that names nobody whom a share came from, so it is no graph. Give it as a log "
        "(--cascades), or choose two columns with --source-column and --target-column."
    )
