"""The nodes and edges that a reader gathers, and the last steps from them to a graph."""

import re
import unicodedata
from array import array
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from stratviz.errors import ASK, Note, Remedy, StratVizError, quoted
from stratviz.files.graphs.directions import BOTH_WAYS, UNSTATED
from stratviz.files.graphs.reading import Reading, ReadOptions, layout_way
from stratviz.files.tables import titles
from stratviz.files.tables.cells import is_integer, is_missing, number, whole
from stratviz.files.tables.doubt import Unsettled, name_notes, unused_note
from stratviz.files.tables.ids import float_free, refuse_rounded
from stratviz.files.tables.name_lists import unwritten
from stratviz.graphs.graph import Graph
from stratviz.resources import limits, memory

PREVIEW_ROWS = 8
BYTES_PER_EDGE, BYTES_PER_NODE = 130, 300  # at the peak of sorting and checking them
NO_DIRECTION = Note(
    "The file states no direction, so each edge runs from its source to its target.",
    Remedy("choose undirected", {"directed": False}, "graph", when="ties run both ways"),
)


class GraphBuilder:
    """A graph while its file is being read. `at` is the number of a line, row or item, for messages."""

    def __init__(self, format: str, options: ReadOptions, unit: str = "line") -> None:
        self.format, self.options, self.unit = format, options, unit
        self.numbers: dict[str, int] = {}
        self.first_seen = array("q")
        self.sources, self.targets = array("i"), array("i")
        self.way = UNSTATED  # what the file says of all its edges
        self.ways = bytearray()  # what it says of each, if it does
        self.probabilities = array("d")
        self.delays: tuple[Sequence[float], Sequence[float]] | None = None
        self.columns: list[str] = []
        self.source: str | None = None
        self.target: str | None = None
        self.probability: str | None = None
        self.used: set[str] = set()  # further columns of which there is nothing to say
        self.kinds: tuple[str, str] | None = None  # of sources and of targets, if the file says that they differ
        self.labels: dict[int, str] = {}
        self.exact: dict[int, str] = {}  # names to be taken just as they are
        self.as_cells = False  # names stand as in a table, where `written` may have quoted them
        self.preview: list[list[str]] = []
        self.notes: list[str] = []

    def error(self, at: int, cause: str, *remedies: Remedy) -> StratVizError:
        return StratVizError(f"{self.unit} {at}: {cause}", *remedies)

    def node(self, name: str, at: int) -> int:
        """The number of the named node, which is added if it is new."""
        if (node := self.numbers.get(name)) is None:
            if not 0 < len(name) <= limits.MAX_NAME_LENGTH:
                raise self.error(at, f"A name takes 1 to {limits.MAX_NAME_LENGTH:,} characters, unlike {quoted(name)}.")
            check_counts(nodes=len(self.numbers) + 1)
            node = self.numbers[name] = len(self.numbers)
            self.first_seen.append(at)
        return node

    def chance(self, text: str, at: int) -> float:
        value = number(text)
        if value is None or not 0 <= value <= 1:
            raise self.error(
                at,
                f"{quoted(text)} under {quoted(self.probability)} is not a probability from 0 to 1.",
                Remedy("mend it"),
                Remedy("choose no probability column", {"probability": ""}, "graph"),
            )
        return value

    def show(self, cells: list[str]) -> None:
        if len(self.preview) < PREVIEW_ROWS:
            self.preview.append(cells)

    def settle(self) -> None:
        """Apply what had to wait until every edge was read."""

    def rename(self, names: list[str]) -> None:
        """Begin again with these nodes. The caller renumbers the edges."""
        self.numbers, self.first_seen, self.labels, self.exact = {}, array("q"), {}, {}
        for name in names:
            self.node(name, 1)

    def set_edges(self, sources: np.ndarray, targets: np.ndarray) -> None:
        self.sources, self.targets = (array("i", ends.astype(np.int32).tobytes()) for ends in (sources, targets))

    def merge_floats(self) -> None:
        """Take the ids 11.0 and 11 as the one node 11."""
        typed = list(self.numbers)
        refuse_rounded(typed)
        if (ids := float_free(typed)) == typed:
            return
        seen = self.first_seen
        self.rename([])
        node_of = np.array([self.node(name, at) for name, at in zip(ids, seen, strict=True)], np.int32)
        self.set_edges(node_of[np.asarray(self.sources)], node_of[np.asarray(self.targets)])

    def names(self) -> list[str]:
        """Each node's name, in the order in which they were added: labels if they tell the nodes apart, or else ids."""
        ids = list(self.numbers)
        names = [self.labels.get(node) or name for node, name in enumerate(ids)] if self.labels else ids
        if self.options.nodes and not all(map(is_integer, names)):
            names = ids
        elif names is not ids and len(set(names)) < len(names):
            self.notes.append("Some nodes share a label, so all nodes are named by their ids.")
            names = ids
        elif names != ids:
            self.notes.append("Nodes are named by their labels, not by their ids.")
        joined = "".join(names)
        if self.as_cells and '"' in joined:
            self.exact = {i: plain for i, name in enumerate(names) if (plain := unwritten(name)) != name}
        if not self.exact and joined.isascii():
            return names
        composed = [self.exact.get(i) or unicodedata.normalize("NFC", name) for i, name in enumerate(names)]
        return composed if len(set(composed)) == len(names) else names

    def finish(self, notes: Sequence[str] = (), sheets: tuple[str, ...] = (), tabular: bool = False) -> Reading:
        check_counts(edges=len(self.sources))
        if tabular:
            self._doubt_names()
        names, place = self._ordered(self.names())
        directed, mirrored = self._direction()
        count = len(self.sources) + (len(mirrored) if directed else len(self.sources))
        size = BYTES_PER_EDGE * count + BYTES_PER_NODE * len(names)
        memory.check(size, f"A graph of {count:,} edges", "Keep fewer edges or nodes.")
        tails, heads = place[np.asarray(self.sources)], place[np.asarray(self.targets)]
        low, high = (tails, heads) if directed else (np.minimum(tails, heads), np.maximum(tails, heads))
        keys = np.sort(low * len(names) + high)
        repeats = int((keys[1:] == keys[:-1]).sum())
        rows = np.r_[np.arange(len(tails)), mirrored]
        scale, shape = (np.asarray(values)[rows] for values in self.delays) if self.delays else (None, None)
        graph = Graph.build(
            names,
            np.r_[tails, heads[mirrored]],
            np.r_[heads, tails[mirrored]],
            directed,
            probability=None if self.probability is None else np.asarray(self.probabilities)[rows],
            delay_scale=scale,
            delay_shape=shape,
        )
        self._note_values(repeats)
        return Reading(
            graph,
            self.format,
            tuple(self.columns),
            self.source,
            self.target,
            self.probability,
            sheets,
            tabular,
            repeats,
            int((graph.sources == graph.targets).sum()),
            tuple(dict.fromkeys([*notes, *self.notes])),
            [(row + [""] * len(self.columns))[: len(self.columns)] for row in self.preview],
        )

    def _ordered(self, names: list[str]) -> tuple[list[str], NDArray[np.int64]]:
        """The graph's names, and the place among them of each node as it was added."""
        if count := self.options.nodes:
            ids = [whole(name) for name in names]
            for node, name, at in zip(ids, names, self.first_seen, strict=True):
                if node is None or not 0 <= node < count:
                    raise self.error(
                        at,
                        f"With {count:,} nodes the ids run from 0 to {count - 1}, unlike {quoted(name)}.",
                        Remedy("change the number of nodes or leave it out", {"nodes": ASK}, "graph"),
                    )
            return [str(i) for i in range(count)], np.array(ids, np.int64)
        if all(map(is_integer, names)):
            order = np.argsort([int(name) for name in names])
            return [names[i] for i in order.tolist()], np.argsort(order).astype(np.int64)
        self._note_names(names)
        return names, np.arange(len(names), dtype=np.int64)

    def _direction(self) -> tuple[bool, NDArray[np.intp]]:
        """Whether the graph is directed and, if so, which of its edges run both ways all the same."""
        none = np.empty(0, np.intp)
        if self.options.directed is not None:
            return bool(self.options.directed), none
        ways = np.array(self.ways or [UNSTATED], np.uint8)
        ways[ways == UNSTATED] = self.way
        if not ways.any():
            self.notes.append(NO_DIRECTION)
        both = np.flatnonzero(ways == BOTH_WAYS)
        if len(both) == len(ways):
            return False, none
        if len(both):
            self.notes.append(f"The file mixes directions; its undirected edges ({len(both):,}) run both ways.")
        return True, both

    def _doubt_names(self) -> None:
        """The last check on a table's reading: no name should be a header, or a list of other names."""
        worded = [name for name in self.numbers if not name.isdigit()]
        if self.options.layout is None and re.search("[;|]", "".join(worded)):
            for name in worded:
                if len(pieces := re.split(r"\s*[;|]\s*", name)) > 1 and all(piece in self.numbers for piece in pieces):
                    ways = map(layout_way, ("edges", "neighbours"))
                    raise Unsettled.between(f"The name {quoted(name)} looks like a list of other names.", ways)
        short = {name.lower(): self.numbers[name] for name in worded if len(name) < 7}
        for words in (("source", "target"), ("from", "to")) if self.options.header is None else ():
            nodes = [short.get(word, -1) for word in words]
            if min(nodes) >= 0:
                tails, heads = np.isin(self.sources, nodes), np.isin(self.targets, nodes)
                if tails.any() and (tails == heads).all():
                    raise self.error(
                        self.first_seen[nodes[0]],
                        "A header stands among the edges.",
                        Remedy("keep one table in the file"),
                        Remedy("read the first row as the header", {"header": True}, "graph"),
                        Remedy("read it as an edge", {"header": False}, "graph"),
                    )

    def _note_names(self, names: list[str]) -> None:
        self.notes += name_notes(names, "nodes")
        if blank := next((name for name in names if is_missing(name)), None):
            self.notes.append(f"{quoted(blank)} is read as a name. If it stands for nobody, remove its rows.")
        if broken := next((name for name in names if "\n" in name), None):
            self.notes.append(f"The name {quoted(broken)} holds a line break; check its quotation marks.")

    def _note_values(self, repeats: int) -> None:
        unused = [
            c for c in self.columns if c not in (self.source, self.target, self.probability) and c not in self.used
        ]
        weights = any(titles.is_weight(name) or name.startswith("column ") for name in unused)
        hint = weights and self.probability is self.options.probability is None
        advice = f" If {'one' if unused[1:] else 'it'} holds probabilities, choose it as the probability column."
        self.notes += [note + advice * hint for note in unused_note(unused)]
        if repeats and (self.probability is not None or self.delays):
            self.notes.append("An edge that is listed more than once keeps its first values.")
        if not self.sources:
            self.notes.append("The file has nodes but no edges.")


def check_counts(nodes: int = 0, edges: int = 0) -> None:
    if nodes > limits.MAX_NODES:
        raise StratVizError(f"The graph has more nodes than the limit of {limits.MAX_NODES:,}.")
    if edges > limits.MAX_EDGES:
        raise StratVizError(f"The graph has more edges than the limit of {limits.MAX_EDGES:,}.")
