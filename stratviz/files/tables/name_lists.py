"""Several node names in one piece of text: `ana|bo` in a cell, `ana,bo` on the command line."""

import csv
import json
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property

from stratviz.errors import StratVizError, quoted
from stratviz.files.tables.cells import BLANKS, is_error, plain_spelling, tidy, whole
from stratviz.files.tables.ids import FLOAT, refuse_rounded
from stratviz.graphs.graph import Graph, Nodes
from stratviz.resources import limits

FORMULA_STARTS = "=+-@＝＋－＠"

_PIECE = re.compile(r'\s*+("(?:[^"\\]|\\.)*+")\s*+(?:\||\Z)|([^|]*)(?:\||\Z)')
# Characters that a spreadsheet would act on: a separator before a formula's sign, and xlsx's own escapes.
_ACTIVE = re.compile(rf'[;,](?=[\s"\\]*[{re.escape(FORMULA_STARTS)}])|x(?=[0-9A-Fa-f]{{4}}_)')
_REMARK = re.compile(r"^([#%](\W|$)|//)|\d\s+#")
_MAX_JOINED = 8
_MAX_PIECES = 50 * limits.MAX_SET_SIZE


def join_names(names: Iterable[str]) -> str:
    """Names joined by `|`. One that would be misread, or taken for a formula, is written as a JSON string."""
    return "|".join(map(written, names))


def written(name: str, typed: bool = False) -> str:
    """A name for a cell. `name_in` gives it back. Only a cell that is not `typed` as text can pass for a formula."""
    plain = name == tidy(name) and name.isprintable() and name[0] not in "\"'" + ("" if typed else FORMULA_STARTS)
    misread = "|" in name or name in BLANKS or is_error(name) or _REMARK.search(name) or FLOAT.match(name)
    if plain and not misread and not _ACTIVE.search(name):
        return name
    text = json.dumps(name, ensure_ascii=not unicodedata.is_normalized("NFC", name))  # or reading would compose it
    text = "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in text)
    return _ACTIVE.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def name_in(cell: str) -> str:
    """The one name in a cell."""
    name = tidy(cell)
    return _unquoted(name) if name[:1] == '"' and (piece := _PIECE.fullmatch(name)) and piece[1] else name


def unwritten(cell: str) -> str:
    """The name that `written` made this cell from. Any other quotation marks belong to the name."""
    name = name_in(cell)
    return name if name and written(name) == cell else cell


class NameFinder:
    """Reads lists of a graph's names, preferring the reading in which every name exists.

    A name that differs from exactly one node's only by case, width or a leading @ is that node, and `notes` says so.
    """

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._respelled: dict[str, str] = {}

    def find(self, cell: str) -> str | None:
        """The graph's name for the one name in a cell."""
        name = self._find(name_in(cell) if '"' in cell else cell)
        if name is not None and name != cell and self._exact(name_in(cell)) is None:
            self._respelled[name_in(cell)] = name
        return name

    def knows_name(self, cell: str) -> bool:
        return self._find(name_in(cell)) is not None

    def notes(self) -> list[str]:
        """Which names were taken for the graph's although they are spelled otherwise."""
        if not self._respelled:
            return []
        shown = ", ".join(f"{quoted(typed)} as {quoted(name)}" for typed, name in list(self._respelled.items())[:3])
        more = f", and {len(self._respelled) - 3:,} more" if len(self._respelled) > 3 else ""
        return [f"Names that differ from the graph's only by case, width or a leading @ are matched: {shown}{more}."]

    def cell(self, text: str) -> Nodes:
        """The nodes in a table's cell."""
        return self._first_known(text, "|")

    def argument(self, text: str) -> Nodes:
        """The nodes in a typed list. Text that is exactly one node's name is that node."""
        return self.graph.nodes([text]) if text in self.graph.numbers else self._first_known(text, ",")

    def knows(self, text: str) -> bool:
        """Whether a cell holds names of the graph, and nothing else."""
        return bool(self._pieces(text, "|"))

    def _first_known(self, text: str, separator: str) -> Nodes:
        if (pieces := self._pieces(text, separator)) is not None:
            names = [self._find(piece) or piece for piece in pieces]
            self._respelled |= {p: name for p, name in zip(pieces, names, strict=True) if self._exact(p) is None}
            return self.graph.nodes(names)
        closest = max(self._readings(text, separator), key=self._share_known)
        unknown = next(piece for piece in closest if self._find(piece) is None).strip()
        refuse_rounded([unknown])
        twins = [name for name in self.graph.names if plain_spelling(_loose(name)) == plain_spelling(_loose(unknown))]
        hint = f" Is it {' or '.join(map(quoted, twins[:3]))}?" if twins else ""
        raise StratVizError(f"The graph has no node named {quoted(unknown)}.{hint}")

    def _share_known(self, pieces: list[str]) -> float:
        """Below a half, it counts as none: a few names among the pieces are a coincidence."""
        share = sum(self._find(piece) is not None for piece in pieces) / len(pieces)
        return share if share >= 0.5 else 0

    def _pieces(self, text: str, separator: str) -> list[str] | None:
        """The first way to split the text into names; exact spellings come before loose ones."""
        for find in (self._exact, self._find):
            for pieces in self._readings(text, separator):
                if all(find(piece) is not None for piece in pieces):
                    return pieces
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
        return self._exact(piece) or self._by_loose.get(_loose(piece))

    def _exact(self, piece: str) -> str | None:
        if piece in self.graph.numbers:
            return piece
        piece = tidy(piece)
        for spelling in (piece, piece.removeprefix("'"), _plain_id(piece)):  # as spreadsheets leave them
            if name := spelling if spelling in self.graph.numbers else self._untidy.get(spelling):
                return name
        return None

    @cached_property
    def _untidy(self) -> dict[str, str]:
        return {neat: name for name in self.graph.names if (neat := tidy(name)) != name and neat}

    @cached_property
    def _by_loose(self) -> dict[str, str | None]:
        """None where several nodes share the loose spelling."""
        found: dict[str, str | None] = {}
        for name in self.graph.names:
            key = _loose(name)
            found[key] = None if key in found or not key else name
        return found


def _loose(name: str) -> str:
    plain = unicodedata.normalize("NFKC", tidy(name)).casefold().removeprefix("'")
    return plain.removeprefix("@") or plain


def _plain_id(piece: str) -> str:
    """7 for 7.0, but 007 stays 007."""
    value = None if piece.isdigit() or not piece[-1:].isdigit() else whole(piece)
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
