"""What every reader does with doubt: it asks where two readings are likely, and accounts for all that it leaves out."""

import logging
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, Self

from stratviz.errors import ASK, Remedy, StratVizError, as_keywords, quoted, spelled
from stratviz.files.tables.cells import is_integer, is_number

_PUNCTUATION = re.compile(r"[ -/:-@\[-`{-~\u2010-\u2027](?!\d)")

AS_LOG = Remedy("give it as a log", {"cascades": ASK})

Way = tuple[str, Mapping[str, Any]]  # to read a file: in words, and as the options that ask for it


class Unsettled(StratVizError):
    """A file can be read in several likely ways. Each is a remedy."""

    @classmethod
    def between(cls, question: str, ways: Iterable[Way], of: Literal["graph", "log"] = "graph") -> Self:
        return cls(question, *(Remedy(f"choose {words}", options, of) for words, options in ways))


class WrongKind(StratVizError):
    """A file holds something else than it was given as."""

    def __init__(
        self, cause: str, *remedies: Remedy, holds: Literal["graph", "log", "pairs", "nodes"] = "graph"
    ) -> None:
        super().__init__(cause, *remedies)
        self.holds = holds


class Ledger:
    """The rows that a reading passes over, counted by their reason."""

    def __init__(self, unit: str) -> None:
        self.unit = unit
        self.counts: Counter[str] = Counter()
        self._first: dict[str, int] = {}

    def skip(self, at: int, reason: str) -> None:
        self._first.setdefault(reason, at)
        self.counts[reason] += 1

    def notes(self) -> list[str]:
        notes = []
        for reason, count in self.counts.items():
            more = "is" if count == 1 else f"and {count - 1:,} more are"
            notes.append(f"{self.unit.capitalize()} {self._first[reason]} {more} skipped: {reason}.")
        return notes


def unused_note(names: Sequence[str]) -> list[str]:
    """The note on columns that hold something and are not used, if there are any."""
    if not names:
        return []
    shown = ", ".join(quoted(name, 30) for name in names[:8]) + (f" and {len(names) - 8:,} more" if names[8:] else "")
    return [f"{shown} {'is' if len(names) == 1 else 'are'} not used."]


def name_notes(names: Sequence[str], things: str) -> list[str]:
    """Notes on the first two names that differ only in case, width or punctuation, or on ids such as 1 500."""
    keys = _PUNCTUATION.sub("", unicodedata.normalize("NFKC", "\0".join(names)).casefold()).split("\0")
    seen: dict[str, str] = {}
    for name, key in zip(names, keys, strict=True) if len(set(keys)) < len(keys) == len(names) else ():
        if key and (twin := seen.setdefault(key, name)) != name:
            return [f"{quoted(twin)} and {quoted(name)} look alike but are read as two {things}."]
    odd = next((name for name in names if not name.isdigit() or (name[0] == "0" and name[1:])), "")
    if odd and not is_integer(odd) and all(is_number(name.replace(" ", "")) for name in names):
        return [f"Ids such as {quoted(odd)} are names, kept as typed and not read as numbers."]
    return []


def tell(name: str, notes: Iterable[str]) -> None:
    """Pass notes on to a user of the library."""
    for note in notes:
        logging.getLogger("stratviz").warning("%s: %s", name, spelled(note, as_keywords))
