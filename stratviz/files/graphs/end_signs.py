"""The signs that two columns are not the ends of edges: a clock, a class, a kind of tie, or no name in common."""

import math
from itertools import combinations, permutations

from stratviz.files.tables import titles
from stratviz.files.tables.columns import Column
from stratviz.files.tables.doubt import HINT, PROOF, SIGN

MAX_WEIGHED = 12  # columns
FEW_ROWS = 12  # in fewer, small numbers agree by chance
RIVAL = SIGN  # the doubt that any reading but the first guess starts with


def doubt_of(a: Column, b: Column, columns: list[Column]) -> float:
    others = [c for c in columns[:MAX_WEIGHED] if c not in (a, b) and c.filled]
    if not others:
        return 0.0
    if _is_clock(a, b) or _is_clock(b, a) or describe(a, b, columns):
        return PROOF
    if any(c.dated or c.fractional for c in (a, b)) and not a.overlap(b):
        return PROOF * (sum(not (c.dated or c.fractional) for c in (a, b, *others)) > 1)
    after = next((c for c in others if c.index > b.index and not (c.dated or c.fractional)), None)
    between = b.worded and not a.overlap(b) and len(a.cells) > 2 and not titles.is_title(b.title)
    if after and between:  # a kind of tie between the two ends
        others_named = len(after.names) > max(2, len(a.names) / 2) or after.overlap(a) > 0
        if len(b.names) == 1 and others_named and a.worded == after.worded:
            return PROOF
        if not a.worded and 2 * len(b.names) <= len(b.cells) and kinship(a, after) >= 0.3:
            return RIVAL
    if a.worded and b.worded:  # tags or classes behind two columns of ids
        ids = [c for c in others if c.index < a.index and c.numbers and not (c.unix or c.counter or c.fractional)]
        people = len(a.names | b.names)
        for c, d in combinations(ids, 2):
            more = len(c.names | d.names) / people
            if (more > 1 and kinship(c, d) >= 0.3) or (more >= 2 and strangeness(c, d) <= HINT):
                return RIVAL + strangeness(c, d)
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
    kin, low, high = kinship(b, c), min(b.numbers + c.numbers), max(b.numbers + c.numbers)
    alike = kin >= 0.3 and len(c.names) > 2 and 2 * len(c.names) > len(b.names)
    if not (a.overlap(b) or a.overlap(c)):
        far = max(a.numbers) < low / 2 or min(a.numbers) > 2 * high
        if far and low > 100 and (kin or high < 1.5 * low):
            return PROOF if kin else RIVAL + HINT
        if kin and a.rising and min(a.numbers) > 2 * high and (alike or min(c.numbers) > 10):
            return PROOF
    repeats = len(set(zip(a.cells, b.cells, strict=True))) < len(a.cells)
    odd = max(kinship(a, b), kinship(a, c)) < kin / 2 or _loops(a, b) > 0 or repeats
    telling = len(a.cells) >= FEW_ROWS or _loops(a, b) * len(a.cells) > 1.5
    return RIVAL * (alike and odd and telling and a.rising)


def describe(a: Column, b: Column, columns: list[Column]) -> bool:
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


def strangeness(a: Column, b: Column) -> float:
    """Two ends share names, or at least look alike."""
    if a.overlap(b):
        return 0.0
    if a.numbers and b.numbers and 0.5 <= (max(a.numbers) + 1) / max(max(b.numbers) + 1, 1) <= 2:
        return HINT
    return SIGN + HINT * (1.5 if a.worded == b.worded else 3)


def kinship(a: Column, b: Column) -> float:
    return len(a.names & b.names) / max(1, len(a.names | b.names))


def _loops(a: Column, b: Column) -> float:
    return sum(x == y != "" for x, y in zip(a.cells, b.cells, strict=True)) / len(a.cells)
