"""Nicknames: one short visible line each, and no two that read alike."""

import unicodedata
from collections.abc import Iterable
from itertools import count

from stratviz.errors import StratVizError
from stratviz.play.limits import MAX_NICKNAME

_JOINERS = "\u200c\u200d"  # invisible, but Persian, Indic scripts and emoji need them
_BLANKS = "\u115f\u1160\u2800\u3164\uffa0"  # letters and signs that draw nothing
_UNPRINTABLE = ("Cc", "Cf", "Cs", "Co")  # with the marks that would turn the text around them backwards


def cleaned(typed: object) -> str:
    words = " ".join(typed.split()) if isinstance(typed, str) else ""
    kept = (c for c in words if c in _JOINERS or (unicodedata.category(c) not in _UNPRINTABLE and c not in _BLANKS))
    nickname = " ".join(unicodedata.normalize("NFC", "".join(kept)).split())
    if not _as_read(nickname):
        raise StratVizError("Type a nickname.")
    if len(nickname) > MAX_NICKNAME:
        raise StratVizError(f"A nickname can have at most {MAX_NICKNAME} characters.")
    return nickname


def distinct(nickname: str, taken: Iterable[str]) -> str:
    """The nickname, with a number after it if it reads like one that is taken."""
    read = set(map(_as_read, taken))
    names = (nickname if number == 1 else f"{nickname} ({number})" for number in count(1))
    return next(name for name in names if _as_read(name) not in read)


def _as_read(name: str) -> str:
    plain = unicodedata.normalize("NFKC", name).casefold()
    return "".join(c for c in plain if c not in _JOINERS and not c.isspace() and unicodedata.category(c) != "Mn")
