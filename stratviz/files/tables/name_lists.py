"""Several node names in one piece of text: `ana|bo` in a cell, `ana,bo` on the command line."""

import csv
import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property

from stratviz.errors import StratVizError, quoted
from stratviz.files.tables.cells import likeness, tidy, whole
from stratviz.graphs.graph import Graph, Nodes
from stratviz.resources import limits

FORMULA_STARTS = "=+-@＝＋－＠"

_PIECE = re.compile(r'\s*+("(?:[^"\\]|\\.)*+")\s*+(?:\||\Z)|([^|]*)(?:\||\Z)')
# Characters that a spreadsheet would act on: a separator before a formula's sign, and xlsx's own escapes.
_ACTIVE = re.compile(rf'[;,](?=[\s"\\]*[{re.escape(FORMULA_STARTS)}])|x(?=[0-9A-Fa-f]{{4}}_)')
_MAX_JOINED = 8
_MAX_PIECES = 50 * limits.MAX_SET_SIZE


def join_names(names: Iterable[str]) -> str:
    """Names joined by `|`. One that would be misread, or taken for a formula, is written as a JSON string."""
    return "|".join(map(_written, names))


def _written(name: str) -> str:
    plain = name == tidy(name) and name.isprintable() and name[0] not in FORMULA_STARTS + "\"'"
    if plain and "|" not in name and not _ACTIVE.search(name):
        return name
    text = "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in json.dumps(name, ensure_ascii=False))
    return _ACTIVE.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


class NameFinder:
    """Reads lists of a graph's names, preferring the reading in which every name exists."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph

    def cell(self, text: str) -> Nodes:
        """The nodes in a table's cell."""
        return self._first_known(text, "|")

    def argument(self, text: str) -> Nodes:
        """The nodes in a typed list. Text that is exactly one node's name is that node."""
        return self.graph.nodes([text]) if text in self.graph.numbers else self._first_known(text, ",")

    def knows(self, text: str) -> bool:
        """Whether a cell holds names of the graph, and nothing else."""
        return bool(self._names(text, "|"))

    def _first_known(self, text: str, separator: str) -> Nodes:
        if (names := self._names(text, separator)) is not None:
            return self.graph.nodes(names)
        closest = max(self._readings(text, separator), key=self._share_known)
        unknown = next(piece for piece in closest if self._find(piece) is None).strip()
        twin = next((name for name in self.graph.names if likeness(name) == likeness(unknown)), None)
        hint = f" Is it {quoted(twin)}?" if twin else ""
        raise StratVizError(f"The graph has no node named {quoted(unknown)}.{hint}")

    def _share_known(self, pieces: list[str]) -> float:
        """Below a half, it counts as none: a few names among the pieces are a coincidence."""
        share = sum(self._find(piece) is not None for piece in pieces) / len(pieces)
        return share if share >= 0.5 else 0

    def _names(self, text: str, separator: str) -> list[str] | None:
        for pieces in self._readings(text, separator):
            names = [name for piece in pieces if (name := self._find(piece)) is not None]
            if len(names) == len(pieces):
                return names
        return None

    def _readings(self, text: str, separator: str) -> Iterator[list[str]]:
        """Ways to split the text, the proper one first."""
        if len(text) > _MAX_PIECES and sum(map(text.count, "|,; ")) > _MAX_PIECES:
            raise StratVizError(f"A list is too long; the limit is {limits.MAX_SET_SIZE:,} names.")
        yield _split(text, separator)
        yield [text]
        yield self._rejoined(text.split(separator), separator)
        for other in "|,; ".replace(separator, ""):
            yield _split(text, other)
        yield text.split()
        if listed := re.fullmatch(r"\s*[\[{(](.*)[\]})]\s*", text):  # a Python list, as pandas writes it
            yield [piece.strip("' ") for piece in _split(listed[1], ",")]

    def _rejoined(self, pieces: list[str], separator: str) -> list[str]:
        """Put together again the names that hold the separator."""
        joined, start = [], 0
        while start < len(pieces):
            ends = range(min(len(pieces), start + _MAX_JOINED), start + 1, -1)
            end = next((e for e in ends if self._find(separator.join(pieces[start:e]))), start + 1)
            joined.append(separator.join(pieces[start:end]))
            start = end
        return [piece for piece in joined if piece.strip()]

    def _find(self, piece: str) -> str | None:
        if piece in self.graph.numbers:
            return piece
        piece = tidy(piece)
        for spelling in (
            piece,
            piece.removeprefix("'"),
            _plain_id(piece),
        ):  # as spreadsheets leave them
            if name := spelling if spelling in self.graph.numbers else self._untidy.get(spelling):
                return name
        return None

    @cached_property
    def _untidy(self) -> dict[str, str]:
        return {neat: name for name in self.graph.names if (neat := tidy(name)) != name and neat}


def _plain_id(piece: str) -> str:
    """7 for 7.0, but 007 stays 007."""
    value = None if piece.isdigit() else whole(piece)
    return piece if value is None else str(value)


def _split(text: str, separator: str) -> list[str]:
    """Split at `|` around JSON strings, or at another separator around CSV quotes."""
    if '"' in text and separator == "|":
        pieces = [_unquoted(string) if string else plain.strip() for string, plain in _PIECE.findall(text)]
        return [piece for piece in pieces if piece]
    if '"' in text:
        with suppress(csv.Error):
            return [piece for piece in next(csv.reader([text], delimiter=separator, skipinitialspace=True)) if piece]
    return [name for piece in text.split(separator) if (name := piece.strip())]


def _unquoted(string: str) -> str:
    try:
        return str(json.loads(string, strict=False))
    except ValueError:
        return string[1:-1]
