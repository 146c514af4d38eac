"""What a reader can be told about a graph file, and what it tells back."""

from dataclasses import dataclass
from numbers import Integral
from typing import Any

from stratviz.errors import ASK, Remedy, StratVizError
from stratviz.files.tables.choices import FileOptions
from stratviz.files.tables.doubt import Way
from stratviz.files.tables.splitting import SEPARATORS
from stratviz.graphs.graph import EDGE_VALUES, Graph
from stratviz.resources import limits

LAYOUTS = {"edges": "one tie on each row", "neighbours": "lists of neighbours", "matrix": "an adjacency matrix"}
TWO_MODES = {
    "apart": "both kinds, kept apart",
    "first": "the first kind, tied by what they share",
    "second": "the second kind, tied by what they share",
    "merged": "one node for each id",
}
LINKS = {"ids": "links by id", "positions": "links by position"}


def layout_way(layout: str) -> Way:
    return LAYOUTS[layout], {"layout": layout}


def layout_remedy(layout: str, when: str) -> Remedy:
    return Remedy(f"choose {LAYOUTS[layout]}", {"layout": layout}, "graph", when)


def columns_remedy(when: str = "") -> Remedy:
    return Remedy("choose the source and target columns", {"source": ASK, "target": ASK}, "graph", when)


@dataclass(frozen=True, eq=False)
class NodeTable:
    name: str  # empty to ask for none
    content: Any  # a file's bytes, or a DataFrame
    sheet: str | None = None


@dataclass(frozen=True)
class ReadOptions(FileOptions):
    """Corrections to what the reader would detect. None leaves it to the reader."""

    directed: bool | None = None
    nodes: int | None = None  # ids are 0..N-1, so isolated nodes exist
    source: str | None = None  # a column's name, or its number from 1
    target: str | None = None
    probability: str | None = None  # "" for none
    layout: str | None = None  # a key of LAYOUTS
    node_table: NodeTable | None = None
    two_mode: str | None = None  # a key of TWO_MODES
    relation: str | None = None  # of a Pajek file: its name or number, or "all"
    links: str | None = None  # of node-link JSON: a key of LINKS

    CHOICES = {  # noqa: RUF012
        "directed": (True, False), "header": (True, False), "layout": LAYOUTS, "separator": SEPARATORS,
        "two_mode": TWO_MODES, "links": LINKS,
    }  # fmt: skip

    def applied_to(self, graph: Graph) -> Graph:
        """A graph that no file lies behind, such as a sample, can only be turned one way or both ways."""
        self.check()
        for option, value in vars(self).items():
            if value is not None and option != "directed" and (option, value) != ("nodes", graph.n_nodes):
                raise StratVizError(f"The reading option '{option}' applies only to a graph file. Leave it out.")
        if self.directed in (None, graph.directed):
            return graph
        values = {name: getattr(graph, name) for name in EDGE_VALUES}
        turned = Graph.build(graph.names, graph.sources, graph.targets, bool(self.directed), **values)
        turned.read_from.update(graph.read_from)
        return turned

    def check(self) -> None:
        nodes = self.nodes
        if nodes is not None and not (isinstance(nodes, Integral) and 1 <= nodes <= limits.MAX_NODES):
            raise StratVizError(f"The number of nodes must be from 1 to the limit of {limits.MAX_NODES:,}.")
        super().check()


@dataclass(frozen=True)
class Reading:
    """A graph, and how its file was understood."""

    graph: Graph
    format: str
    columns: tuple[str, ...]
    source: str | None
    target: str | None
    probability: str | None
    sheets: tuple[str, ...]
    tabular: bool  # whether the header, layout and separator options apply
    repeats: int  # edges that the file lists again, merged
    self_loops: int
    notes: tuple[str, ...]  # every guess and ambiguity, one sentence or two each
    preview: list[list[str]]  # the first data rows, aligned with `columns`

    def summary(self) -> dict[str, Any]:
        """The facts as JSON values. `edges` counts directed edges, so an undirected tie is two."""
        return {
            "format": self.format,
            "nodes": self.graph.n_nodes,
            "edges": self.graph.n_edges,
            "directed": self.graph.directed,
            "columns": list(self.columns),
            "source": self.source,
            "target": self.target,
            "probability": self.probability,
            "repeats": self.repeats,
            "self_loops": self.self_loops,
            "notes": list(self.notes),
        }
