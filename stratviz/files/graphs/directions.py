"""What a file says of direction: in a word, a flag or a comment."""

import re
from collections.abc import Iterable

from stratviz.errors import quoted

UNSTATED, ONE_WAY, BOTH_WAYS = 0, 1, 2
KONECT = re.compile(r"%\s*(sym|asym|bip)\b")

_WORD = re.compile(
    r"(?<![a-z])(?P<negated>(?:not|non|no)[ -]?(?:an? )?)?(?P<un>un-?)?directed(?![a-z]| by\b)"
    r"""(?:["']?\s*[:=?]\s*["']?(?P<value>true|false|yes|no|0|1)\b)?"""
)


def stated_way(word: object) -> int:
    """What a word such as Gephi's `Undirected` says of direction."""
    ways = {"directed": ONE_WAY, "undirected": BOTH_WAYS, "mutual": BOTH_WAYS}
    return ways.get(str(word).strip().lower(), UNSTATED)


def flagged_way(directed: object) -> int:
    """What the value of a flag named `directed` says."""
    ways = {"true": ONE_WAY, "1": ONE_WAY, "false": BOTH_WAYS, "0": BOTH_WAYS}
    return ways.get(str(directed).strip().lower(), UNSTATED)


def commented_way(comments: Iterable[str], notes: list[str]) -> int:
    """A comment that opens with the direction settles it, as SNAP's and KONECT's do. Others must all agree."""
    found: dict[int, str] = {}
    for comment in comments:
        if konect := KONECT.match(comment):
            return ONE_WAY if konect[1] == "asym" else BOTH_WAYS
        text = re.sub(r"^[#%/\s]*(this is an? )?", "", comment[:1000].lower())
        for word in _WORD.finditer(text):
            turns = bool(word["negated"]) + bool(word["un"]) + (word["value"] in ("false", "no", "0"))
            way = BOTH_WAYS if turns % 2 else ONE_WAY
            if not word.start():
                return way
            found.setdefault(way, comment)
    if len(found) > 1:
        notes.append("The comments speak of both directed and undirected edges, so they are not followed.")
    elif found:
        way, comment = found.popitem()
        notes.append(f"The edges are {'directed' if way == ONE_WAY else 'undirected'}, as {quoted(comment)} says.")
        return way
    return UNSTATED
