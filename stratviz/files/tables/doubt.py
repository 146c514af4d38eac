"""The rule by which every reader decides: doubt each reading, take the clear winner, and account for the rest.

A reader lists the readings that a file allows. Each collects doubt from the signs that speak against it. If one has
clearly less than all others it is taken. If two are close, the user must choose. Whatever the chosen reading leaves
unused is written into the `Ledger`, and comes out as notes.
"""

import logging
import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from stratviz.errors import StratVizError, quoted

# How much a sign speaks against a reading. A reading wins if every other has a HINT more doubt.
HINT, SIGN, PROOF = 1.0, 2.0, 6.0

_COLUMNS = ("source", "target", "probability", "story", "user", "time", "origin")
_SHARED = ("header", "layout", "separator", "encoding", "sheet")  # a log's flags for these begin with --log-


@dataclass(frozen=True)
class Candidate:
    """One way to read a file: in words, and as the options that ask for it."""

    words: str
    options: Mapping[str, Any] = field(default_factory=dict)
    doubt: float = 0.0


Chosen = TypeVar("Chosen", bound=Candidate)


class Unsettled(StratVizError):
    """A file can be read in several likely ways. The message names the options that ask for each."""

    def __init__(self, question: str, candidates: Sequence[Candidate] = (), of_log: bool = False) -> None:
        self.question, self.candidates = question, tuple(candidates)
        ways = [f"{way.words} ({_spelled(way.options, of_log)})" if way.options else way.words for way in candidates]
        super().__init__(f"{question} Choose {', or '.join(ways)}." if ways else question)


def settle(question: str, candidates: Iterable[Chosen], of_log: bool = False) -> Chosen:
    """The candidate with clearly the least doubt. If there is none, `Unsettled` holds the likeliest two."""
    best, *others = sorted(candidates, key=lambda candidate: candidate.doubt)
    if others and others[0].doubt < best.doubt + HINT:
        raise Unsettled(question, [best, others[0]], of_log)
    return best


def option_flag(name: str, of_log: bool = False) -> str:
    prefix = "--log-" if of_log and name in _SHARED else "--"
    return prefix + name.replace("_", "-") + ("-column" if name in _COLUMNS else "")


def option_words(options: Mapping[str, Any], of_log: bool = False) -> list[str]:
    """Options as the words of a command line."""
    words = []
    for name, value in options.items():
        flag = option_flag(name, of_log)
        if isinstance(value, bool):
            words.append(flag if value else "--undirected" if name == "directed" else f"--no-{flag[2:]}")
        elif value is not None:
            words += [f"{flag}={value}"] if str(value).startswith("-") else [flag, str(value)]
    return words


def _spelled(options: Mapping[str, Any], of_log: bool) -> str:
    keywords = ", ".join(f"{name}={value!r}" for name, value in options.items())
    return f"{shlex.join(option_words(options, of_log))}; in Python {keywords}"


class Ledger:
    """The rows that a reading passes over, counted by their reason."""

    def __init__(self, unit: str) -> None:
        self.unit = unit
        self._skipped: dict[str, tuple[int, int]] = {}

    def skip(self, at: int, reason: str) -> None:
        first, count = self._skipped.get(reason, (at, 0))
        self._skipped[reason] = first, count + 1

    def skip_titles(self, rows: Sequence[tuple[int, list[str]]]) -> None:
        for at, _ in rows:
            self.skip(at, f"{quoted(' '.join(filter(None, rows[0][1])))} stands above the table as a title")

    def notes(self) -> list[str]:
        unit = self.unit.capitalize()
        return [
            f"{unit} {first} is skipped: {reason}."
            if count == 1
            else f"{unit} {first} and {count - 1:,} more are skipped: {reason}."
            for reason, (first, count) in self._skipped.items()
        ]


def unused_note(names: Sequence[str]) -> list[str]:
    """The note on columns that hold something and are not used, if there are any."""
    if not names:
        return []
    shown = ", ".join(quoted(name, 30) for name in names[:8]) + (f" and {len(names) - 8:,} more" if names[8:] else "")
    return [f"{shown} {'is' if len(names) == 1 else 'are'} not used."]


def tell(name: str, notes: Iterable[str]) -> None:
    """Pass notes on to a user of the library."""
    for note in notes:
        logging.getLogger("stratviz").warning("%s: %s", name, note)
