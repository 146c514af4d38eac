"""How settings, reading options and remedies are spelled on the command line."""

import shlex
from collections.abc import Mapping
from typing import Any

from stratviz.errors import ASK, Remedy, spelled

_COLUMNS = ("source", "target", "probability", "story", "user", "time", "origin")
_SHARED = ("header", "layout", "separator", "encoding", "sheet")  # a log's flags for these begin with --log-


def flag(name: str, of: str = "settings") -> str:
    """The flag of a setting, or of an option for reading a "graph" or a "log"."""
    if name == "n_subgraphs":
        return "-K"
    prefix = "--log-" if of == "log" and name in _SHARED else "--"
    suffix = "-column" if of != "settings" and name in _COLUMNS else ""
    return prefix + name.replace("_", "-") + suffix


def option_words(options: Mapping[str, Any], of: str) -> list[str]:
    """Options as the words of a command line."""
    words = []
    for name, value in options.items():
        spelling = flag(name, of)
        if value is True or value is ASK:
            words.append(spelling)
        elif value is False:
            words.append("--undirected" if name == "directed" else f"--no-{spelling[2:]}")
        elif value is not None:
            words += [f"{spelling}={value}"] if str(value).startswith("-") else [spelling, str(value)]
    return words


def with_flags(text: str) -> str:
    """A note or a refusal's note, with the flags that carry out its remedies."""
    return spelled(text, _as_flags)


def _as_flags(remedy: Remedy) -> str:
    return shlex.join(option_words(remedy.options, remedy.of))
