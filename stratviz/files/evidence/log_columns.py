"""Which columns of a log hold the story, the user, the time and the origin.

What the user names wins. Next comes a known export, and only then a guess from the titles and the cells.
"""

from dataclasses import dataclass, field
from itertools import pairwise, product
from math import inf

from stratviz.errors import ASK, Remedy, StratVizError, quoted
from stratviz.files.evidence.shares import ONE_STORY, LogOptions
from stratviz.files.tables import titles
from stratviz.files.tables.columns import SEEN, Column, chosen_column, follows
from stratviz.files.tables.doubt import Unsettled
from stratviz.files.tables.name_lists import NameFinder
from stratviz.files.tables.platforms import Export, exports_with
from stratviz.files.tables.titles import ROLES

# How much a sign speaks against a guess. A guess wins if every other has a HINT more doubt.
HINT, SIGN, PROOF = 1.0, 2.0, 6.0


@dataclass
class Roles:
    """By role, its column. Beside ROLES and the origin, a `clock` completes a date, and origins may name a `share`."""

    of: dict[str, Column]
    export: Export | None = None
    spares: dict[str, list[Column]] = field(default_factory=dict)  # stand in where a role's own cell is empty


def find_roles(columns: list[Column], finder: NameFinder | None, options: LogOptions) -> Roles:
    wanted = {role: getattr(options, role) for role in (*ROLES, "origin")}
    named = {role: chosen_column(columns, name, role) for role, name in wanted.items() if name}
    roles = _of_export(columns, named, finder) or Roles(_guessed(columns, named, options.story == "", finder))
    roles.of |= named
    for role in ("story", "origin"):
        if wanted[role] == "":
            roles.of.pop(role, None)
    if roles.export:
        return roles
    others = [column for column in columns if column not in roles.of.values() and column.filled]
    time, story = roles.of["time"], roles.of.get("story")
    clocks = [c for c in others if c.clock_only and time.dated and ":" not in "".join(time.filled[:SEEN])]
    if clocks:
        roles.of["clock"] = min(clocks, key=lambda c: abs(c.index - time.index - 0.5))
    if story and (own := _own_ids(story, others)):
        roles.spares["story"] = [own]
    if options.origin != "":
        roles.of |= _origin([c for c in others if c not in clocks], roles.of, finder)
    return roles


def in_words(of: dict[str, Column]) -> str:
    return ", ".join(f"{quoted(of[role].name, 30)} as the {role}" for role in ROLES if role in of)


def _of_export(columns: list[Column], named: dict[str, Column], finder: NameFinder | None) -> Roles | None:
    titled = {column.title: column for column in columns}
    found = []
    for export in exports_with(titled):
        listed = {role: [titled[t] for t in export.titles(role) if t and t in titled] for role in (*ROLES, "origin")}
        if named.get("user") in (None, listed["user"][0]):
            kept = {role: each for role, each in listed.items() if each and named.get(role) in (None, each[0])}
            spares = {role: each[1:] for role, each in kept.items()}
            found.append(Roles({role: each[0] for role, each in kept.items()}, export, spares))
    return min(found, key=lambda roles: (_unknown(roles.of["user"], finder), "origin" not in roles.of), default=None)


def _guessed(
    columns: list[Column], named: dict[str, Column], one_story: bool, finder: NameFinder | None
) -> dict[str, Column]:
    filled = [column for column in columns[:500] if column.filled or column.title]
    free = [column for column in filled if column not in named.values()]
    doubts = {}
    for role in ROLES[one_story:]:
        found = {named[role]: 0.0} if role in named else {c: _doubt(role, c, filled, finder) for c in free}
        doubts[role] = {column: found[column] for column in sorted(found, key=found.__getitem__)[:5]}
    by_place = not one_story and (len(filled) < 5 or not any(column.title for column in filled))
    guesses = []
    for picked in product(*doubts.values()):
        of = dict(zip(doubts, picked, strict=True))
        doubt = sum(doubts[role][column] for role, column in of.items())
        if len(set(picked)) < len(picked) or doubt == inf:
            continue
        if by_place and not named.keys() >= set(ROLES):
            doubt += _doubt_by_place(picked[0], picked[1], picked[2], filled)
        elif list(picked) == filled[:3]:
            doubt -= HINT
        if doubt < inf:
            guesses.append((doubt, of))
    guesses.sort(key=lambda guess: guess[0])
    likely = [of for doubt, of in guesses[:2] if doubt < guesses[0][0] + HINT]
    if len(likely) > 1:
        ways = [(in_words(of), {role: str(column.index + 1) for role, column in of.items()}) for of in likely]
        raise Unsettled.between("The log's columns can be read in two ways.", ways, "log")
    if likely:
        return likely[0]
    least = {role: min(doubts[role].values(), default=inf) for role in reversed(doubts)}
    missing = "story" if least.get("story", 0) >= PROOF > least["time"] else max(least, key=least.__getitem__)
    shown = quoted(", ".join(column.title or column.cells[0] for column in filled))
    choice = Remedy(f"choose the {missing} column", {missing: ASK}, "log")
    other = ONE_STORY if missing == "story" else Remedy("put the header story,user,time above the columns")
    raise StratVizError(f"No {missing} column is found among {shown}.", choice, other)


def _doubt(role: str, column: Column, columns: list[Column], finder: NameFinder | None) -> float:
    """How much speaks against a column in a role: its title first, then its cells."""
    rank = titles.log_rank(role, column.title)
    if rank is None and _cannot_be(role, column, columns):
        return inf
    doubt = PROOF * any(other.title for other in columns) if rank is None else HINT * rank
    if role == "time":
        apart = column.clock_only and any(other.dated and not other.clock_only for other in columns)
        return (
            doubt + PROOF * (apart or column.worded) + SIGN * (not (column.dated or column.unix or column.fractional))
        )
    unknown = _unknown(column, finder) if role == "user" else 0
    if rank == 0:
        return doubt + SIGN * unknown
    doubt += PROOF * (column.dated or column.fractional) + (SIGN + HINT) * column.unix
    doubt += SIGN * (column.counter and len(column.cells) > 2)
    if role == "story":
        return doubt + (PROOF if column.title else SIGN) * (len(column.names) == len(column.cells) > 2)
    return doubt + (PROOF if unknown > 0.95 else SIGN * unknown)


def _cannot_be(role: str, column: Column, columns: list[Column]) -> bool:
    """Of a column that is not titled for the role: whether it is titled for another, or holds the wrong things."""
    ranks = {titles.log_rank(other, column.title) for other in (*ROLES, "origin")} - {None}
    if ranks & {0, 1, 2} or (ranks and role == "time") or titles.describes_a_share(column.title):
        return True
    if role == "time":  # the ids of posts pass for nanoseconds, but a clock seldom tells the last three digits
        long_ids = min(column.numbers, default=0) > 1e17 and not all(c.endswith("000") for c in column.filled)
        return column.worded or long_ids or titles.is_id(column.title)
    others_titled = titles.log_roles([c.title for c in columns]) >= {"user", "time"}
    return others_titled and column.index > 0 and not (column.worded or titles.is_id(column.title))  # some measure


def _unknown(column: Column, finder: NameFinder | None) -> float:
    """The share of a column's names that the graph lacks."""
    names = list(dict.fromkeys(column.filled))[:SEEN]
    return sum(not finder.knows_name(name) for name in names) / len(names) if finder and names else 0


def _doubt_by_place(story: Column, user: Column, time: Column, columns: list[Column]) -> float:
    """Where titles do not tell, the usual order is story, user, time, with nothing between or before them."""
    if all(titles.log_rank(role, c.title) is not None for role, c in zip(ROLES, (story, user, time), strict=True)):
        return 0.0
    if story.worded and story.overlap(user) > 0.5 and titles.log_rank("story", story.title) is None:
        return inf  # the two ends of an edge
    passed = [c for c in columns if c.index < max(story.index, user.index) and not c.counter]
    doubt = HINT * sum(column not in (story, user, time) and not column.clock_only for column in passed)
    doubt += HINT * sum(user.index < c.index < time.index and c is not story and not c.worded for c in columns)
    doubt += SIGN * (user.index < story.index) + HINT * (time.index < max(story.index, user.index))
    runs = [sum(a != b for a, b in pairwise(column.cells)) + 1 for column in (story, user)]
    return doubt + SIGN * (runs[1] == len(user.names) and runs[0] > 2 * runs[1])  # a story's shares stand together


def _own_ids(story: Column, others: list[Column]) -> Column | None:
    """In a table of reposts the story is the reposted id, and an original has only its own."""
    if story.names.issuperset(story.cells):
        return None
    ids = (c for c in others if c.distinct > 0.9 and (c.overlap(story) or titles.are_repost_ids(story.title, c.title)))
    return max(ids, key=story.overlap, default=None)


def _origin(others: list[Column], of: dict[str, Column], finder: NameFinder | None) -> dict[str, Column]:
    """The column of origins and, if it refers to earlier shares instead of people, the column of the shares' ids."""
    story, user, wanted = of.get("story"), of["user"], of.get("origin")
    ranks = {column: rank for column in others if (rank := titles.log_rank("origin", column.title)) is not None}
    untitled = [column for column in others[:12] if column not in ranks and follows(story, user, column)]
    for origin in [wanted] if wanted else [*sorted(ranks, key=ranks.__getitem__), *untitled]:
        unique = (c for c in others if c is not origin and len(c.names) == len(c.cells) and c.overlap(origin) > 0)
        ids = max(unique, key=origin.overlap, default=None)
        if ids and not follows(story, user, origin) and follows(story, ids, origin):
            return {"origin": origin, "share": ids}
        people = origin.overlap(user) > 0 or (finder and any(map(finder.knows_name, origin.filled[:SEEN])))
        if wanted or people or (not finder and titles.names_a_sender(origin.title, user.title)):
            return {"origin": origin}
    return {}
