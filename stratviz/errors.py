"""What users are told when something is wrong: the cause in words, and the remedies as data.

Each front end offers a remedy in its own way: the command line as a flag, the library as a keyword, and the app as a
button. So the words never name any of these.
"""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import Any, Literal, Self

ASK = ...  # in place of a value that only the user knows


@dataclass(frozen=True)
class Remedy:
    """Something that the user can do, and the values that carry it out. Without values it is only advice."""

    words: str  # an order in lower case, such as "read the ties both ways"
    options: Mapping[str, Any] = field(default_factory=dict)
    of: Literal["settings", "graph", "log"] = "settings"  # whose options they are: an experiment's, or a reader's
    when: str = ""  # the condition under which it helps, such as "they are not"

    @property
    def is_complete(self) -> bool:
        """Whether one click could carry it out."""
        return bool(self.options) and not any(value is ASK for value in self.options.values())


Spelling = Callable[[Remedy], str]


class Note(str):
    """A cause and its remedies. As text it is the plain words of both; joining it to other text drops the data."""

    cause: str
    remedies: tuple[Remedy, ...]

    def __new__(cls, cause: str, *remedies: Remedy) -> Self:
        if isinstance(cause, Note):
            remedies = (*cause.remedies, *remedies)
            cause = cause.cause
        note = super().__new__(cls, _sentences(str(cause), remedies, lambda _: ""))
        note.cause = cause
        note.remedies = remedies
        return note


class StratVizError(ValueError):
    """Bad input or impossible work. The message is one line that names the cause and the remedy."""

    def __init__(self, cause: str = "", *remedies: Remedy) -> None:
        self.note = Note(cause, *remedies)
        super().__init__(cause)

    def __str__(self) -> str:
        return spelled(self.note, as_keywords)

    def detached(self) -> Self:
        """A copy to keep. The traceback of a raised error holds on to all that its frames held."""
        return copy(self)


def prefixed(prefix: str, text: str) -> Note:
    """`prefix + text`, which keeps any remedies."""
    note = Note(text)
    return Note(prefix + note.cause, *note.remedies)


def spelled(text: str, spelling: Spelling) -> str:
    """The text, with each remedy's values in brackets behind its words."""
    return _sentences(text.cause, text.remedies, spelling) if isinstance(text, Note) else text


def as_keywords(remedy: Remedy) -> str:
    return ", ".join(f"{name}={'...' if value is ASK else repr(value)}" for name, value in remedy.options.items())


def _sentences(cause: str, remedies: Sequence[Remedy], spelling: Spelling) -> str:
    """Remedies with the same condition share a sentence."""
    orders: dict[str, list[str]] = {}
    for remedy in remedies:
        values = spelling(remedy)
        orders.setdefault(remedy.when, []).append(f"{remedy.words} ({values})" if values else remedy.words)
    sentences = [cause]
    for when, ways in orders.items():
        order = ", or ".join(ways)
        sentences.append(f"If {when}, {order}." if when else f"{capitalised(order)}.")
    return " ".join(sentences)


def capitalised(words: str) -> str:
    return words[:1].upper() + words[1:]


def quoted(text: object, width: int = 60) -> str:
    """Quote a user's text for a message: on one line, and cut short if long."""
    plain = str(text)
    return repr(plain if len(plain) <= width else plain[: width - 1] + "…")
