"""The titles that people and programs give to the columns of edge lists and logs."""

import re
from collections.abc import Sequence
from functools import lru_cache

from stratviz.errors import StratVizError, quoted
from stratviz.files.tables.cells import keyword

_FAMILIES = (("source", "target"), ("from", "to"), ("src", "dst"), ("sender", "receiver"))
_SOURCES = (
    "source|from|src|sender|origin|follower|influencer|caller|citing|parent|ego|tail|start"
    "|quelle|von|origen|origem|origine"
)
_TARGETS = (
    "target|to|dst|dest|destination|tgt|trg|receiver|recipient|followee|followed|following|follows|child"
    "|influenced|callee|cited|alter|head|end|sink|ziel|nach|destino|cible"
)
_THINGS = "node|vertex|user|person|actor|account|name|label|index|id"
_END = re.compile(f"(?:edge|{_THINGS})?({_SOURCES}|{_TARGETS})s?((?:{_THINGS}){{0,2}})")
_SOURCE_FIRST = re.compile("(?P<before>)(?:source|from|src|origin|sender)(?P<after>.+)")
_SOURCE_LAST = re.compile("(?P<before>.+)(?:source|from|src|origin|sender)(?P<after>)")
_NUMBERED = re.compile(f"((?:{_THINGS}|character|member|friend|author|protein|gene|col|column|v){{1,2}})([12ab])")
_OTHER = re.compile(r"(edge)?(type|kind|label|key)|date|time|timestamp|year|since|notes?|comments?|interaction")
_PARTY = re.compile(
    f"(?:{_THINGS}|friend|contact|neighbou?r|member|student|pupil|employee|who|whom)+s?|manager|boss|knows|likes|choices?|nominations?"
)
_NUMBERING = re.compile(
    r"\d+(st|nd|rd|th)?|(?<![a-z])(first|second|third|fourth|fifth|sixth|one|two|three|four|five)(?![a-z])"
    r"|(?<=[\W_])[a-h]\W*$"
)
_UNNAMED = re.compile(r"Unnamed: \d+|\.\.\.\d+")  # as pandas and R title the rest of a merged cell
_CHOICES = re.compile(r"\?|\bwhom?\b|friend|choice|choose|chosen|nomin|pick|freund|amig|\bamie?s?\b|wahl")
_TIES = re.compile(
    r"neighbo|contact|alter|target|partner|peer|advi[cs]|follow|knows|likes|talks|boss|manager|mentor|supervisor"
    r"|reports|parent"
)
_PEOPLE = re.compile(
    "(user|person|people|actor|author|member|student|pupil|customer|director|employee|player|woman|voter)s?(id|no)?"
)
_OBJECTS = re.compile(
    "(item|movie|film|product|event|group|club|paper|page|board|company|course|project|book|song|artist|team|meeting"
    "|committee|repo|forum|venue|business|organi[sz]ation)s?(id|no)?"
)

ROLES = ("story", "user", "time")

# For each role in a log: its titles, from the surest to the least sure.
_ID = "(ids?|idstr|name|screenname|handle|no|nr|number|key)?"
_WHO = "(user|account|author|node|person|member|screen)"
_WHEN = "(time|timestamp|date|datetime|ts|year|day|hours?|minutes?|seconds?|step|round|epoch|unix|created|at)"
_REPOSTED = (
    "(retweeted|reposted|reblogged|reshared|(retweet|repost|reblog|reshare)of|retweet(?=tweet|status))"
    "(tweet|post|status)?(id|idstr|uri)"
)
_LOG_TITLES = {
    "story": (
        f"(story|stories|cascade){_ID}",
        f"(rumou?r|meme|hashtag|claim|news|article|thread|conversation|topic|geschichte|historia|histoire){_ID}"
        f"|(root|original|retweeted|source)(tweet|post|status|message)?(id|idstr)|(root|original)(tweet|post)|{_REPOSTED}",
        f"(url|link|item|content|headline|campaign|video|event|tag){_ID}",
        f"(post|tweet|message|status|title|m){_ID}",
        "text|body|fulltext|messagetext",
    ),
    "user": (
        f"user{_ID}",
        f"({_WHO}|sharer|retweeter|reposter|adopter|voter|actor|who|(shared|posted|retweeted)by|nutzer|benutzer"
        f"|usuario|utilisateur){_ID}|uid|handle",
        f"(to|target|receiver|recipient|child|infectee){_WHO}?{_ID}",
        "name",
        f"(from|sender){_WHO}?{_ID}",
    ),
    "time": (
        "time|timestamp|datetime",
        f"(shared?|post(ed)?|created?|event|retweet|tweet|infection|adoption|activation|vote|sent|unix|epoch)?"
        f"{_WHEN}{{1,2}}(at|on)?(utc|gmt|ms|s|sec|seconds|millis)?|t|when|zeit|zeitpunkt|datum|fecha|hora|heure",
    ),
    "origin": (
        f"(shared|retweeted|reposted|forwarded|heard|came|received|got)?(from|parent|origin|infector|infectedby){_WHO}?{_ID}",
        f"(source|src|sender|via|referrer|retweeted|reposted|retweetof|inreplyto|replyto){_WHO}?{_ID}"
        f"|retweet{_WHO}{_ID}|(parent|inreplyto)(tweet|post|status|share|message)(id)?",
    ),
}


@lru_cache(4096)
def log_rank(role: str, title: str) -> int | None:
    """0 for a role's own title in a log, more for each less sure one, and None for any other."""
    word = keyword(title)
    return next((rank for rank, words in enumerate(_LOG_TITLES[role]) if re.fullmatch(words, word)), None)


def log_roles(header: Sequence[str]) -> set[str]:
    """Which of story, user and time a row has a title for."""
    return {role for role in ROLES if any(log_rank(role, title) is not None for title in header[:500])}


def is_id(title: str) -> bool:
    return bool(re.search(r"(?i)(id|ids|id_str|[\W_](no|nr|key))$", title))


def describes_a_share(title: str) -> bool:
    """Whether a title stands above a count or a class, and so above no story, user or time."""
    counts = ".*(count|likes|followers|friends|retweets|shares|views|replies|comments|score|rating)"
    return bool(re.fullmatch(f"{counts}|lang|language|type|kind|platform", keyword(title)))


def are_repost_ids(reposted: str, own: str) -> bool:
    own_ids = "(tweet|post|status|message)?(id|idstr|uri)"
    return bool(re.fullmatch(_REPOSTED, keyword(reposted)) and re.fullmatch(own_ids, keyword(own)))


def names_a_sender(origin: str, user: str) -> bool:
    """Whether a title surely means a person. A bare `source` or `via` may as well be an app or a site."""
    return keyword(origin) not in ("source", "via", "origin", "referrer") or log_rank("user", user) == 2


def stem(title: str) -> str:
    """A title without what numbers it: `Friend 2`, `2nd friend`, `friend.1` and `Friend [B]` are all `friend`."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title[:300]).lower()
    return re.sub(r"[\W_]", "", _NUMBERING.sub("", words))


def families(header: Sequence[str]) -> list[list[int]]:
    """Groups of columns whose titles differ only in their numbering, or that lie under one merged title."""
    found: dict[str, list[int]] = {}
    family = ""
    for i, title in enumerate(header):
        if title and not _UNNAMED.fullmatch(title):
            family = stem(title)
        if family:
            found.setdefault(family, []).append(i)
    return [places for places in found.values() if len(places) > 1]


def asks_for_choices(title: str) -> bool:
    """Whether a title is a survey's question about others."""
    return bool(_CHOICES.search(title.lower()))


def asks_for_people(title: str) -> bool:
    """Whether a title names others as a person's ties."""
    return asks_for_choices(title) or bool(_TIES.search(title.lower()))


def are_two_kinds(source: str, target: str) -> bool:
    """Whether one title names people and the other things."""
    people, things = ([bool(kind.fullmatch(keyword(t))) for t in (source, target)] for kind in (_PEOPLE, _OBJECTS))
    return (people[0] and things[1]) or (people[1] and things[0])


def speaks_of_two_modes(comment: str) -> bool:
    said = re.search(r"(?<!not )(?<!non-)\b(bipartite|two-mode|2-mode)\b(?!\W+(false|no|0)\b)", comment.lower())
    return bool(said) and "project" not in comment.lower()


def is_node_id(title: str) -> bool:
    return bool(re.fullmatch(f"({_THINGS})?(id|key)|node|vertex", keyword(title)))


def is_label(title: str) -> bool:
    return bool(re.fullmatch("(node|full|display|screen|user)?(label|name)", keyword(title)))


def is_pairs_header(cells: Sequence[str]) -> bool:
    return {"attackers", "protectors"} <= set(map(keyword, cells[:500]))


def end_columns(cells: Sequence[str]) -> tuple[int | None, int | None]:
    """The columns whose titles say source and target, in any of the usual wordings."""
    found: dict[str, int] = {}
    matches = [(match, i) for i, cell in enumerate(cells) if (match := _END.fullmatch(keyword(cell)))]
    for match, i in sorted(matches, key=lambda item: (len(item[0][0]) - len(item[0][1]), item[1])):
        found.setdefault(match[1], i)
    for source, target in _FAMILIES:
        if source in found and target in found:
            return found[source], found[target]
    if numbered := numbered_columns(cells):
        return numbered[1:]
    if twins := _twin_columns(cells):
        return twins
    first, second = (next((found[w] for w in side.split("|") if w in found), None) for side in (_SOURCES, _TARGETS))
    return first, second


def _twin_columns(cells: Sequence[str]) -> tuple[int, int] | None:
    """Titles that differ only in the word for the end, such as from_email and to_email."""
    places = {keyword(cell): i for i, cell in reversed(list(enumerate(cells)))}
    for word, i in reversed(places.items()):
        for match in filter(None, (_SOURCE_FIRST.fullmatch(word), _SOURCE_LAST.fullmatch(word))):
            for target in ("target", "to", "dst", "dest", "destination", "receiver", "recipient"):
                if (j := places.get(match["before"] + target + match["after"])) is not None:
                    return i, j
    return None


def numbered_columns(cells: Sequence[str]) -> tuple[str, int, int] | None:
    """Titles such as NodeXL's Vertex 1 and Vertex 2: their stem and their two columns."""
    found = {m.groups(): i for i, cell in enumerate(cells) if (m := _NUMBERED.fullmatch(keyword(cell)))}
    for (stem, mark), i in found.items():
        second = found.get((stem, {"1": "2", "a": "b"}.get(mark)))
        if second is not None and not {f"{stem}3", f"{stem}c"} & set(map(keyword, cells)):
            return stem, i, second
    return None


def names_both_ends(cells: Sequence[str]) -> bool:
    return len(cells) <= 500 and None not in end_columns(cells)


def is_probability(title: str) -> bool:
    words = "p|proba?|[a-z]*(probability|probabilities)|(edge|trans|activation|infection)prob"
    return bool(re.fullmatch(words, keyword(title)))


def is_weight(title: str) -> bool:
    return bool(re.fullmatch(r"(edge)?weights?|w|value|strength|count|score|rating|gewicht", keyword(title)))


def is_value(title: str) -> bool:
    """Whether the column tells about an edge, and so cannot be one of its ends."""
    return is_probability(title) or is_weight(title) or bool(_OTHER.fullmatch(keyword(title)))


def is_index(title: str) -> bool:
    return bool(re.fullmatch(r"|(edge|row)?(id|index|no|nr|number)|idx|row|edge|unnamed\d+", keyword(title)))


def is_title(cell: str) -> bool:
    """Whether this is a word that heads columns more often than it names a node."""
    word = keyword(cell)
    return len(word) > 1 and bool(_END.fullmatch(word) or _PARTY.fullmatch(word) or is_value(word))


def column_names(header: Sequence[str], width: int) -> list[str]:
    """A distinct name for each column: its title, or else its number."""
    names: dict[str, None] = {}
    for i in range(width):
        name = (" ".join(header[i].split()) if i < len(header) else "") or f"column {i + 1}"
        while name in names:
            name += f" ({i + 1})"
        names[name] = None
    return list(names)


def find_column(columns: Sequence[str], wanted: str, role: str) -> int:
    """The column that the user chose, by name or by number from 1."""
    tests = (
        lambda i: columns[i] == wanted,
        lambda i: keyword(columns[i]) == keyword(wanted) != "",
        lambda i: wanted.strip().removeprefix("column ") == str(i + 1),
    )
    for test in tests:
        for i in filter(test, range(len(columns))):
            return i
    choices = quoted(", ".join(columns), 120)
    raise StratVizError(f"There is no column {quoted(wanted)}. Choose the {role} column from {choices}.")
