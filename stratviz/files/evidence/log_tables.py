"""Logs with one share on each row: which column is the story, the user, the time and the origin."""

import re
from array import array
from dataclasses import dataclass
from itertools import pairwise, permutations

from stratviz.errors import StratVizError, quoted
from stratviz.files.evidence.shares import LogOptions, Names, Shares
from stratviz.files.tables import titles
from stratviz.files.tables.cells import is_date, is_number, keyword
from stratviz.files.tables.columns import SEEN, Column, chosen_column, columns_of, follows
from stratviz.files.tables.doubt import HINT, PROOF, SIGN, Candidate, Ledger, settle, unused_note
from stratviz.files.tables.name_lists import NameFinder
from stratviz.files.tables.splitting import MAX_ROWS_ABOVE, Table, aside, reach, usual_width
from stratviz.files.tables.times import Times, titled_unit

ROLES = ("story", "user", "time")
_NEEDED = "A log has the columns story, user and time: put that header above them, or choose the columns."


@dataclass(frozen=True)
class Roles(Candidate):
    columns: tuple[Column, ...] = ()  # as in ROLES


def is_header(cells: list[str]) -> bool:
    """Whether a row has titles for at least two of story, user and time, and no time itself."""
    found = {role for cell in cells[:500] for role in ROLES if titles.log_rank(role, cell) is not None}
    return len(found) > 1 and not any(is_number(cell) or is_date(cell) for cell in cells[:500])


def read_shares(table: Table, format: str, finder: NameFinder | None, options: LogOptions) -> Shares:
    header, above, start = _top(table, options)
    rows = table.sample(start)
    if not rows:
        raise StratVizError("The file holds no shares.")
    width = max(reach(header), usual_width(rows) if header else max(reach(cells) for _, cells in rows))
    if header and width == len(header) + 1 and columns_of([], rows, 1)[0].counter:
        header = ["", *header]  # R leaves out the title above its row numbers
    columns = columns_of(header, rows, width)
    chosen = _roles(columns, finder, options)
    story, user, time = chosen.columns
    clock = _clock_beside(time, [column for column in columns if column not in chosen.columns])
    if header and table.separator.strip() and width > len(header):
        width = max(len(header), *(column.index + 1 for column in (*chosen.columns, clock) if column))
    others = [column for column in columns[:width] if column not in (*chosen.columns, clock) and column.filled]
    wanted = chosen_column(columns, options.origin, "origin") if options.origin else None
    width = max(width, wanted.index + 1 if wanted else 0)
    origin, ids = (None, None) if options.origin == "" else _origin(others, story, user, finder, wanted)
    shares = Shares(format, table.unit, Times(options, table.unit, time.filled))
    shares.columns, shares.time_unit = [column.name for column in columns], titled_unit(time.title)
    used = zip((story, user, time, clock, origin, ids), (*ROLES, "time", "origin", "share"), strict=True)
    shares.roles = {column.name: role for column, role in used if column}
    shares.preview = [[column.cells[i] for column in columns] for i in range(min(len(rows), 8))]
    ledger = Ledger(table.unit)
    ledger.skip_titles(table.head[:above])
    _gather(table, start, header, width, (story, user, time), clock, origin, ids, shares, ledger)
    if any(titles.log_rank(role, column.title) != 0 for role, column in zip(ROLES, chosen.columns, strict=True)):
        shares.notes.append(f"The log is read with {chosen.words}. Choose the columns if they are others.")
    if origin:
        shares.notes.append(f"{quoted(origin.name)} is read as whom each share came from.")
    shares.notes += [*unused_note([c.name for c in others if c not in (origin, ids)]), *ledger.notes()]
    return shares


def _top(table: Table, options: LogOptions) -> tuple[list[str], int, int]:
    """The header if there is one, the number of title rows, and the index of the first share."""
    head = [cells for _, cells in table.head[:MAX_ROWS_ABOVE]]
    timed = next((i for i, cells in enumerate(head) if _could_be_share(cells)), None)
    if options.header is False:
        return [], 0, 0
    named = {keyword(name) for name in (options.story, options.user, options.time) if name and not name.isdigit()}
    for i, cells in reversed(list(enumerate(head[: None if timed is None else timed + 3]))):
        if (is_header(cells) and cells not in head[:i]) or (named and named <= set(map(keyword, cells))):
            return cells, i, i + 1
    for comment in reversed(table.comments):
        cells = re.split(r"[\s,;|]+", re.sub(r"^[#%/]+ *(\w+: *)?", "", comment).strip())
        if is_header(cells) and len(cells) == usual_width(table.head):
            return cells, timed or 0, timed or 0
    if timed and reach(head[timed - 1]) >= 3 and all(head[timed - 1][1:3]) and _is_foreign(table, timed - 1):
        return head[timed - 1], timed - 1, timed
    start = timed or 0
    if options.header:
        return (head[start], start, start + 1) if head else ([], 0, 0)
    while start and reach(head[start - 1]) >= 3 and not _is_foreign(table, start - 1):
        start -= 1  # a share with a bad time, to be refused
    return [], start, start


def _could_be_share(cells: list[str]) -> bool:
    return sum(map(bool, cells)) >= 3 and any(is_number(cell) or is_date(cell) for cell in cells[:500])


def _is_foreign(table: Table, i: int) -> bool:
    return not {cell for _, cells in table.head[i + 1 :] for cell in cells if cell}.intersection(table.head[i][1])


def _roles(columns: list[Column], finder: NameFinder | None, options: LogOptions) -> Roles:
    """The likeliest story, user and time among the columns."""
    filled = [column for column in columns[:500] if column.filled or column.title]
    doubts: list[dict[Column, float]] = []
    for role in ROLES:
        if wanted := getattr(options, role):
            doubts.append({chosen_column(columns, wanted, role): 0.0})
        else:
            found = {column: _doubt(role, column, filled, finder) for column in filled}
            doubts.append(dict(sorted(found.items(), key=lambda item: item[1])[:5]))
    candidates = []
    for trio in permutations(dict.fromkeys(column for found in doubts for column in found), 3):
        if all(column in found for column, found in zip(trio, doubts, strict=True)):
            story, user, time = trio
            doubt = sum(found[column] for column, found in zip(trio, doubts, strict=True))
            doubt += _doubt_by_place(story, user, time, filled)
            words = ", ".join(f"{quoted(c.name, 30)} as the {role}" for role, c in zip(ROLES, trio, strict=True))
            numbers = {role: str(column.index + 1) for role, column in zip(ROLES, trio, strict=True)}
            candidates.append(Roles(words, numbers, doubt, trio))
    if not candidates or min(candidate.doubt for candidate in candidates) >= 4 * PROOF:
        named = {role for role in ROLES for c in filled if titles.log_rank(role, c.title) is not None}
        missing = next((role for role in ROLES if role not in named), "story") if named else "time"
        shown = ", ".join(column.title or column.cells[0] for column in filled)
        raise StratVizError(f"No {missing} column is found among {quoted(shown)}. {_NEEDED}")
    return settle("The log's columns can be read in two ways.", candidates, "log")


def _doubt(role: str, column: Column, columns: list[Column], finder: NameFinder | None) -> float:
    """How much speaks against a column in a role: its title first, then its cells."""
    rank = titles.log_rank(role, column.title)
    if rank is not None:
        doubt = HINT * rank
    else:
        taken = any(titles.log_rank(other, column.title) in (0, 1) for other in (*ROLES, "origin"))
        doubt = 4 * PROOF if taken and role != "story" else 3 * PROOF if taken else PROOF * bool(column.title)
        doubt += SIGN * (role != "time" and bool(column.title) and titles.is_value(column.title))
    if role == "time":
        if column.worded and rank is None:
            return 4 * PROOF
        dated = column.clock_only and any(other.dated and not other.clock_only for other in columns)
        return (
            doubt + PROOF * (dated or column.worded) + SIGN * (not (column.dated or column.unix or column.fractional))
        )
    names = list(dict.fromkeys(column.filled))[:SEEN] if finder and role == "user" else []
    unknown = sum(not finder.knows_name(name) for name in names) / len(names) if finder and names else 0
    if rank == 0:
        return doubt + SIGN * unknown
    doubt += PROOF * (column.dated or column.fractional) + SIGN * (column.counter and len(column.cells) > 2)
    doubt += (SIGN + HINT) * column.unix
    if role == "story":
        return doubt + SIGN * (len(column.names) == len(column.cells) > 2)
    return doubt + (PROOF if unknown > 0.95 else SIGN * unknown)


def _doubt_by_place(story: Column, user: Column, time: Column, columns: list[Column]) -> float:
    """Where titles do not tell, the usual order is story, user, time, with nothing between or before them."""
    if all(titles.log_rank(role, c.title) is not None for role, c in zip(ROLES, (story, user, time), strict=True)):
        return 0.0
    passed = [c for c in columns if c.index < max(story.index, user.index) and not c.counter]
    doubt = HINT * sum(column not in (story, user, time) and not column.clock_only for column in passed)
    doubt += HINT * sum(user.index < c.index < time.index and c is not story and not c.worded for c in columns)
    doubt += SIGN * (user.index < story.index) + HINT * (time.index < max(story.index, user.index))
    runs = [sum(a != b for a, b in pairwise(column.cells)) + 1 for column in (story, user)]
    return doubt + SIGN * (runs[1] == len(user.names) and runs[0] > 2 * runs[1])  # a story's shares stand together


def _clock_beside(time: Column, others: list[Column]) -> Column | None:
    """The time of day, where it stands apart from the date."""
    if not time.dated or any(":" in cell for cell in time.filled[:SEEN]):
        return None
    return min((c for c in others if c.clock_only), key=lambda c: abs(c.index - time.index - 0.5), default=None)


def _origin(
    others: list[Column], story: Column, user: Column, finder: NameFinder | None, wanted: Column | None
) -> tuple[Column | None, Column | None]:
    """The column of origins and, if it refers to earlier shares instead of people, the column of the shares' ids."""
    if wanted:
        found = [wanted]
    else:
        titled = [column for column in others if titles.log_rank("origin", column.title) is not None]
        found = sorted(titled, key=lambda column: titles.log_rank("origin", column.title) or 0)
        found += [column for column in others[:12] if column not in titled and follows(story, user, column)]
    for origin in found:
        unique = (c for c in others if c is not origin and len(c.names) == len(c.cells) and c.overlap(origin) > 0)
        ids = max(unique, key=origin.overlap, default=None)
        if ids and not follows(story, user, origin) and follows(story, ids, origin):
            return origin, ids
        people = origin.overlap(user) > 0 or (finder and any(map(finder.knows_name, origin.filled[:SEEN])))
        if wanted or people or (not finder and titles.names_a_sender(origin.title, user.title)):
            return origin, None
    return None, None


def _gather(
    table: Table, start: int, header: list[str], width: int, roles: tuple[Column, Column, Column],
    clock: Column | None, origin: Column | None, ids: Column | None, shares: Shares, ledger: Ledger,
) -> None:  # fmt: skip
    story, user, time = (column.index for column in roles)
    stories, users, share_ids = shares.story_numbers, shares.user_numbers, Names()
    origins, own_ids = share_ids if ids else users, array("i")
    add_time, add_story, add_user = shares.times.add, shares.stories.append, shares.users.append
    for at, cells in table.rows(start):
        if len(cells) != width:
            if reach(cells) > width:
                raise table.too_wide(at, cells, width, "share")
            cells = cells + [""] * (width - len(cells))
        text = f"{cells[time]} {cells[clock.index]}" if clock else cells[time]
        if not cells[user] or not add_time(text, at):
            if reason := aside(cells, header, stories):
                ledger.skip(at, reason)
                continue
            raise shares.no_time(at, text) if cells[user] else shares.error(at, "The user is missing.")
        add_story(stories[cells[story]])
        add_user(users[cells[user]])
        shares.places.append(at)
        if origin:
            shares.origins.append(origins[cells[origin.index]])
        if ids:
            own_ids.append(share_ids[cells[ids.index]])
    if ids:
        author = dict(zip(own_ids, shares.users, strict=True))
        shares.origins = array("i", (author.get(share, -1) for share in shares.origins))
