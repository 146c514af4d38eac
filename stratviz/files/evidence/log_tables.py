"""Logs in tables: a share on each row, or a person on each row and a column for each story."""

import re
from array import array
from collections.abc import Iterator
from itertools import chain
from operator import itemgetter

import numpy as np

from stratviz.errors import ASK, Note, Remedy, StratVizError, quoted
from stratviz.files.evidence.log_columns import Roles, find_roles, in_words
from stratviz.files.evidence.shares import LAYOUTS, ONE_STORY, LogOptions, LogReading, Shares, numbering
from stratviz.files.tables import splitting, titles
from stratviz.files.tables.cells import BLANKS, is_date, is_missing, is_number, keyword
from stratviz.files.tables.columns import columns_of
from stratviz.files.tables.doubt import unused_note
from stratviz.files.tables.ids import float_free, refuse_rounded
from stratviz.files.tables.name_lists import NameFinder
from stratviz.files.tables.platforms import exports_with
from stratviz.files.tables.splitting import MAX_ROWS_ABOVE, Row, Table, aside, reach, usual_width, widest
from stratviz.files.tables.times import Times, titled_unit
from stratviz.files.tables.titles import ROLES

MOST_GAPS = 0.2  # the share of the rows that may lack a story, a user or a time; two rows always may
MOST_ALONE = 0.95  # the share of the stories that may have one share only


def is_header(cells: list[str]) -> bool:
    """Whether a row has a known export's titles, or those of two of story, user and time and no time itself."""
    titled = len(titles.log_roles(cells)) > 1 and not any(is_number(cell) or is_date(cell) for cell in cells[:500])
    return titled or bool(exports_with(cells))


def read_shares(table: Table, finder: NameFinder | None, options: LogOptions, reading: LogReading) -> Shares:
    """`reading` is filled in as the work goes on, so that it shows how far a refused file was understood."""
    if options.layout == "wide" or (options == options.of_file() and _is_wide(table, finder)):
        return _read_wide(table, finder, options, reading)
    _begin(table, options)
    reading.columns = tuple(table.header)
    if not (rows := table.sample()):
        raise StratVizError("The file holds no shares.")
    width = max(reach(table.header), usual_width(rows)) if table.header else widest(rows)
    if table.header and width == len(table.header) + 1 and columns_of([], rows, 1)[0].counter:
        table.header = ["", *table.header]  # R leaves out the title above its row numbers
    columns = columns_of(table.header, rows, width)
    reading.columns = tuple(column.name for column in columns)
    reading.preview = [(cells + [""] * width)[:width] for _, cells in rows[:8]]
    roles = find_roles(columns, finder, options)
    reading.roles = {role: column.name for role, column in roles.of.items()}
    used = [*roles.of.values(), *chain(*roles.spares.values())]
    if table.header and table.separator.strip():
        width = max(len(table.header), *(column.index + 1 for column in used))
    time = roles.of["time"]
    typed = [cell.strip() for cell in splitting.column(rows, time.index) if cell]
    shares = Shares(table.unit, Times(options, table.unit, typed, titled_unit(time.title)), reading)
    unused = [column.name for column in columns[:width] if column not in used and column.filled]
    shares.notes += _notes(roles, options) + unused_note(unused)
    _gather(table, width, roles, finder, shares)
    shares.notes += table.notes()
    _check_sense(shares, roles, options)
    return shares


def _begin(table: Table, options: LogOptions) -> None:
    """Take off the titles and the header."""
    if table.titled or options.header is False:
        return table.begin(0, table.titled)
    head = [cells for _, cells in table.head[:MAX_ROWS_ABOVE]]
    timed = next((i for i, cells in enumerate(head) if _could_be_share(cells)), None)
    named = {keyword(name) for name in (options.story, options.user, options.time) if name and not name.isdigit()}
    for i, cells in reversed(list(enumerate(head[: None if timed is None else timed + 3]))):
        if (is_header(cells) and cells not in head[:i]) or (named and named <= set(map(keyword, cells))):
            return table.begin(i, headed=True)
    start = timed or 0
    for comment in reversed(table.comments):
        cells = re.split(r"[\s,;|]+", re.sub(r"^[#%/]+ *(\w+: *)?", "", comment).strip())
        if is_header(cells) and len(cells) == usual_width(table.head):
            table.header = cells
            return table.begin(start)
    if start and reach(head[start - 1]) >= 3 and all(head[start - 1][1:3]) and _is_foreign(table, start - 1):
        return table.begin(start - 1, headed=True)
    while not options.header and start and reach(head[start - 1]) >= 3 and not _is_foreign(table, start - 1):
        start -= 1  # a share with a bad time, to be refused
    return table.begin(start, headed=bool(options.header and head))


def _could_be_share(cells: list[str]) -> bool:
    return sum(map(bool, cells)) >= 3 and any(is_number(cell) or is_date(cell) for cell in cells[:500])


def _is_foreign(table: Table, i: int) -> bool:
    return not {cell for _, cells in table.head[i + 1 :] for cell in cells if cell}.intersection(table.head[i][1])


def _is_wide(table: Table, finder: NameFinder | None) -> bool:
    """Whether each row is another person or story, and all further columns hold times under names of their own."""
    header = table.head[0][1] if table.head[2:] else []
    if len(header) < 3 or titles.log_roles(header[1:]):
        return False
    first, *rest = columns_of(header, table.head[1:], min(len(header), 500))
    named = titles.log_roles([first.title]) - {"time"}
    known = finder and first.worded and not finder.knows_name(first.title) and all(map(finder.knows_name, first.names))
    timed = not any(column.worded or titles.describes_a_share(column.title) for column in rest)
    return bool(named or known) and first.distinct == 1 and timed


def _read_wide(table: Table, finder: NameFinder | None, options: LogOptions, reading: LogReading) -> Shares:
    """Each cell that holds a time is a share."""
    header = table.head.pop(0)[1] if table.head else [""]
    across = ["story", "user"] if titles.log_rank("story", header[0]) is not None else ["user", "story"]
    rows = (
        (at, [cells[0], title, cell])
        for at, cells in table.rows()
        for title, cell in zip(header[1:], cells[1:], strict=False)
        if cell.strip() not in BLANKS
    )
    long = Table(chain([(0, [*across, "time"])], rows), table.separator, titled=True)
    shares = read_shares(long, finder, options.of_file(layout="shares"), reading)
    other = Remedy(f"choose {LAYOUTS['shares']}", {"layout": "shares"}, "log", when="not")
    shares.notes.append(Note(f"Each row is read as one {across[0]}, with a time under each {across[1]}.", other))
    return shares


def _notes(roles: Roles, options: LogOptions) -> list[str]:
    notes: list[str] = []
    guessed = (role for role in ROLES if role in roles.of and not getattr(options, role))
    if any(titles.log_rank(role, roles.of[role].title) != 0 for role in guessed):
        other = Remedy("choose the columns", dict.fromkeys(ROLES, ASK), "log", when="they are others")
        kind = f"as an export of {roles.export.tool}, " if roles.export else ""
        notes.append(Note(f"The log is read {kind}with {in_words(roles.of)}.", other))
    for role, spares in roles.spares.items():
        if spares and role in roles.of:
            notes.append(f"Where {quoted(roles.of[role].name)} is empty, {quoted(spares[0].name)} gives the {role}.")
    if "origin" in roles.of:
        notes.append(f"{quoted(roles.of['origin'].name)} is read as whom each share came from.")
    return notes


def _completed(table: Table, width: int, roles: Roles, shares: Shares) -> Iterator[Row]:
    """The rows that are shares, with the spare columns' cells in the gaps."""
    spares = [(roles.of[role].index, c.index) for role, each in roles.spares.items() if role in roles.of for c in each]
    only = roles.export.only if roles.export else ()
    tests = [(table.header.index(title), words.split()) for title, words in only if title in table.header]
    for at, cells in table.rows():
        cells = cells + [""] * (width - len(cells))
        if any(cells[i].strip().lower() not in words for i, words in tests):
            shares.left_out.skip(at, "a mention, a reply or a like is no share")
            continue
        for own, spare in spares:
            if cells[own].strip() in BLANKS:
                cells[own] = cells[spare]
        yield at, cells


def _gather(table: Table, width: int, roles: Roles, finder: NameFinder | None, shares: Shares) -> None:
    user, time = roles.of["user"].index, roles.of["time"].index
    clock, origin, ids = map(roles.of.get, ("clock", "origin", "share"))
    story_in = itemgetter(roles.of["story"].index) if "story" in roles.of else lambda _: "the story"
    nobody = BLANKS - finder.graph.numbers.keys() if finder else BLANKS
    stories, users = shares.story_numbers, shares.user_numbers
    share_ids = numbering()
    origins = share_ids if ids else users
    own_ids = array("i")
    times = shares.times
    add_place = shares.places.append
    add_story, add_user = shares.stories.append, shares.users.append
    for at, cells in _completed(table, width, roles, shares) if roles.spares else table.rows():
        if len(cells) != width:
            if reach(cells) > width:
                raise table.too_wide(at, cells, width, "share")
            cells = cells + [""] * (width - len(cells))
        story = story_in(cells)
        text = f"{cells[time]} {cells[clock.index]}" if clock else cells[time]
        if story in BLANKS or cells[user] in nobody or not times.add(text, at):
            gap = "story" if story in BLANKS else "user" if cells[user] in nobody else "time"
            if reason := aside(cells, table.header, stories):
                table.skipped.skip(at, reason)
            elif gap == "time" and not is_missing(text.strip()):
                raise shares.no_time(at, text)
            else:
                shares.left_out.skip(at, _missing(gap))
            continue
        add_story(stories[story])
        add_user(users[cells[user]])
        add_place(at)
        if origin:
            shares.origins.append(origins[cells[origin.index]])
        if ids:
            own_ids.append(share_ids[cells[ids.index]])
    if ids:
        refuse_rounded(list(share_ids))
        plain = float_free(list(share_ids))
        author = {plain[own]: sharer for own, sharer in zip(own_ids, shares.users, strict=True)}
        shares.origins = array("i", (author.get(plain[share], -1) for share in shares.origins))


def _missing(role: str) -> str:
    return f"the {role} is missing"


def _check_sense(shares: Shares, roles: Roles, options: LogOptions) -> None:
    """A reading must make sense as a whole: few rows have gaps, and stories are shared."""
    gaps, story = shares.left_out.counts, roles.of.get("story")
    for role in ROLES[bool(options.story or roles.export) :]:  # many posts hold no link, or no text
        count = gaps[_missing(role)]
        if count > max(2, MOST_GAPS * (len(shares.users) + count)):
            remedies = [Remedy("fill them in"), Remedy(f"choose another {role} column", {role: ASK}, "log")]
            if role == "story" and story:
                remedies.append(Remedy("leave those rows out", {"story": story.name}, "log"))
            raise StratVizError(f"The {role} is missing on {count:,} of {len(shares.users) + count:,} rows.", *remedies)
    sizes = np.bincount(shares.stories)
    if story and len(sizes) > 2 and (sizes == 1).mean() > MOST_ALONE:
        cause = f"With {quoted(story.name, 30)} as the story, nearly every story has one share, so nothing spreads."
        other = Remedy("choose another story column", {"story": ASK}, "log")
        if not options.story and titles.log_rank("story", story.title) != 0:
            raise StratVizError(cause, other, ONE_STORY, Remedy("use it all the same", {"story": story.name}, "log"))
        shares.notes.append(cause)
