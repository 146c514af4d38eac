"""Logs with one story on each line, as research data has them: `ann,100 bo,160`, Topo-LSTM's, NetInf's, CasFlow's."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice, pairwise

from stratviz.errors import Note, Remedy, StratVizError, quoted
from stratviz.files.evidence.log_tables import is_header
from stratviz.files.evidence.shares import LogOptions, LogReading, Shares
from stratviz.files.graphs.line_graphs import node_section
from stratviz.files.raw.decoding import numbered_lines
from stratviz.files.tables.cells import counts_up, is_date, is_number, number
from stratviz.files.tables.doubt import WrongKind
from stratviz.files.tables.name_lists import NameFinder
from stratviz.files.tables.splitting import HEAD_ROWS, MAX_ROWS_ABOVE
from stratviz.files.tables.times import OTHER_UNIT, Times
from stratviz.resources import limits

A_GRAPH = Note("This looks like a graph, not a log of stories and their times.", Remedy("give it as the graph"))

_TIME = r"(-?\.?\d[\d.:TZeE+-]*+)"
_PATHS = re.compile(r"(\S+)\t\S+\t([\d.]+)\t\d+\t([^\s:]+:\d)")

Story = tuple[str, list[tuple[str, str]]]  # the word that leads a line, if any, and each user with their time


@dataclass(frozen=True)
class Form:
    """What stands between a user and the time, and between one share and the next."""

    inner: str
    outer: str

    def split(self, line: str) -> Story | None:
        """None if the line is not of this form."""
        if self.inner == self.outer:
            lead, _, rest = line.partition(";") if ";" in line else ("", "", line)
            words = rest.split() if self.inner == " " else rest.rstrip(self.inner).split(self.inner)
            if len(words) % 2 and not lead:
                lead = words.pop(0)
            return None if len(words) % 2 else (lead, list(zip(words[::2], words[1::2], strict=True)))
        outer, inner = (r"\s" if sign == " " else re.escape(sign) for sign in (self.outer, self.inner))
        name = rf"([^{outer}\t;]+?)\s+" if self.inner == " " else rf"([^{inner}\t;]++){inner}\s*"
        share = rf"{name}{_TIME}(?:\s*{outer}\s*|$)"
        led = re.match(r"([^\t;,:]+)(?:[\t;]|: )\s*", line)
        for lead, rest in (("", line), *([(led[1], line[led.end() :])] if led else ())):
            if re.fullmatch(f"(?:{share})++", rest):
                return lead, re.findall(share, rest)
        return None


FORMS = [Form(*signs) for signs in (", ", " ,", ",;", " ;", ": ", ":,", ":;", ",|", "  ", ",,", "\t\t")]


def read_lines(text: str, finder: NameFinder | None, options: LogOptions, reading: LogReading) -> Shares | None:
    """None if the lines are the rows of a table."""
    shares = Shares("line", Times(options, "line"), reading)
    if _PATHS.match(text[: 2**16].lstrip()):
        return _read_paths(text, shares)
    form = _find_form(text, options.layout == "stories")
    return _read_stories(text, form, finder, shares) if form else None


def _find_form(text: str, forced: bool) -> Form | None:
    """The form of the lines, if they are stories and not the rows of a table."""
    labels, body = _sections(text)
    lines = [line for _, line in islice(body, HEAD_ROWS)]
    if not forced and any(is_header(re.split(r"[\s,;|]+", line)) for line in lines[:MAX_ROWS_ABOVE]):
        return None
    best, most = None, 0.0 if forced or labels else 0.5 * len(lines)
    for form in FORMS:
        stories = [story for line in lines if (story := form.split(line)) and _timed(story[1][:20])]
        longest = max((len(shares) for _, shares in stories), default=0)
        sure = forced or bool(labels)
        opens = stories and form.split(lines[0]) == stories[0]  # or else the first line is a table's header
        if (
            len(stories) > most
            and (sure or opens)
            and longest > (not sure)
            and (sure or form.inner != form.outer or _unlike_a_table(stories))
        ):
            best, most = form, len(stories)
    if forced and not best:
        raise StratVizError("No line holds a story such as 'ann,100 bo,160'. Choose the other layout.")
    return best


def _timed(shares: list[tuple[str, str]]) -> bool:
    return all(is_number(time) or is_date(time) for _, time in shares)


def _unlike_a_table(stories: list[Story]) -> bool:
    """With one separator throughout, the lines must differ by whole shares, or else run forward in time."""
    if len({bool(lead) for lead, _ in stories}) > 1:
        return False
    if len({len(shares) for _, shares in stories}) > 1:
        return True
    times = [[number(time) or 0 for _, time in shares] for _, shares in stories]
    worded = not any(is_number(user) for _, shares in stories for user, _ in shares)
    forward = all(a <= b for row in times for a, b in pairwise(row))
    return forward and (worded or len(times[0]) > 2 or min(map(min, times)) > 1e6)


def _sections(text: str) -> tuple[dict[str, str], Iterator[tuple[int, str]]]:
    """NetInf's opening list of nodes, if there is one, and the lines that follow."""
    labels, rest = node_section(text)
    lines = ((at, line.strip()) for at, line in numbered_lines(rest, limits.MAX_SHARES, "shares"))
    return labels, ((at, line) for at, line in lines if line and not re.match(r"[#%](\s|$)", line))


def _read_stories(text: str, form: Form, finder: NameFinder | None, shares: Shares) -> Shares:
    labels, lines = _sections(text)
    head = list(islice(lines, HEAD_ROWS))
    spaced = _led_after_a_space(head, form, finder)

    def split(line: str) -> Story | None:
        story = form.split(line)
        if story and spaced:
            (first, time), *others = story[1]
            lead, _, user = first.rpartition(" ")
            return lead, [(user, time), *others]
        return story

    bare = spaced or (form.inner == form.outer and not any(";" in line for _, line in head))  # no sign marks an id
    starters = bare and not labels and _led_by_users([story for _, line in head if (story := split(line))], finder)
    users, rest = shares.user_numbers, chain(head, lines)
    for count, (at, line) in enumerate(rest, 1):
        story = (line, []) if starters and line.isalnum() else split(line)
        if not story and count > 10 and next(rest, None) is None:
            story = split(line.rpartition(form.outer)[0]) or ("", [])
            shares.left_out.skip(at, "the file ends in the middle of a share")
        if not story:
            example = f"ann{form.inner}100{form.outer}bo{form.inner}160"
            raise shares.error(at, f"{quoted(line)} is not a story such as {quoted(example)}.")
        lead, listed = story
        if lead and starters:
            shares.times.add_unknown()
            shares.users.append(users[lead])
        for user, time in listed:
            if not shares.times.add(time, at):
                raise shares.no_time(at, time)
            shares.users.append(users[user])
        added = len(shares.users) - len(shares.stories)
        name = lead if lead and not starters else str(count)
        shares.stories.extend([shares.story_numbers[name]] * added if added else [])
        shares.places.extend([at] * added)
        shares.check_count()
    shares.notes.append("Each line is read as one story.")
    if starters:
        shares.notes.append("The first name on a line has no time, and is read as the story's starter.")
        counts = [time for time in shares.times.values[:1000] if time == time]
        if counts and not shares.times.unit and all(1e6 < time < 3e8 and time.is_integer() for time in counts):
            shares.times.unit = "seconds"
            shares.notes.append(Note("The times are read as seconds, as is usual in this form.", OTHER_UNIT))
    if labels:
        if len(shares.users) == len(shares.story_numbers) > 1:
            raise WrongKind(A_GRAPH, holds="graph")  # NetInf's network, which opens with the same list of nodes
        _name_by_labels(shares, labels, finder)
    return shares


def _led_after_a_space(head: list[tuple[int, str]], form: Form, finder: NameFinder | None) -> bool:
    """Whether the lines read `s1 ann,100 bo,160`: every first name has a space in it, and no other has."""
    stories = [story[1] for _, line in head if (story := form.split(line)) and story[1]]
    led = all((" " in user) == (i == 0) for shares in stories for i, (user, _) in enumerate(shares))
    return led and len(stories) > 1 and not (finder and finder.knows_name(stories[0][0][0]))


def _read_paths(text: str, shares: Shares) -> Shares:
    """DeepHawkes's and CasFlow's lines: story, starter, time, count, and each share as `a/b/c:delay`."""
    for at, line in _sections(text)[1]:
        if not (parts := _PATHS.match(line)):
            raise shares.error(at, f"{quoted(line)} is not a story, a starter, a time, a count and paths.")
        began = number(parts[2]) or 0
        for share in line[parts.start(3) :].split():
            path, _, delay = share.rpartition(":")
            if (seconds := number(delay)) is None or not shares.times.add(repr(began + seconds), at):
                raise shares.no_time(at, delay)
            *_, origin, user = "", *path.split("/")
            shares.stories.append(shares.story_numbers[parts[1]])
            shares.users.append(shares.user_numbers[user])
            shares.origins.append(shares.user_numbers[origin])
            shares.places.append(at)
        shares.check_count()
    shares.notes.append("Each line is read as one story, and each path in it as a share and whom it came from.")
    return shares


def _led_by_users(stories: list[Story], finder: NameFinder | None) -> bool:
    """Whether a line's first word is its starter, as in Topo-LSTM's data, and not the story's id."""
    leads = [lead for lead, _ in stories if lead]
    users = {user for _, shares in stories for user, _ in shares}
    if not leads or (len(leads) > 2 and counts_up(leads)):
        return False
    if len(set(leads)) < len(leads) or users.intersection(leads):
        return True
    return any(map(finder.knows_name, leads)) if finder else all(map(is_number, leads)) == all(map(is_number, users))


def _name_by_labels(shares: Shares, labels: dict[str, str], finder: NameFinder | None) -> None:
    """NetInf's nodes have an id and a name. The graph tells which of them it goes by."""
    texts = list(shares.user_numbers)
    for i, node in enumerate(texts):
        if node.strip() not in labels:
            raise shares.error(shares.places[shares.users.index(i)], f"The list of nodes has no id {quoted(node)}.")
    names = [labels[node.strip()] or node for node in texts]
    by_id = finder and sum(map(finder.knows_name, texts)) > sum(map(finder.knows_name, names))
    by_name = not by_id and len(set(names)) == len(names)
    if by_name:
        shares.user_numbers = {name: i for i, name in enumerate(names)}
    shares.notes.append(f"People go by the {'names' if by_name else 'ids'} in the list of nodes.")
