"""What a reader can be told about a graph file, and what it tells back."""

from dataclasses import asdict, dataclass
from numbers import Integral
from typing import Any, Literal

from stratviz.errors import StratVizError
from stratviz.files.tables.choices import FileOptions
from stratviz.files.tables.splitting import SEPARATORS
from stratviz.graphs.graph import EDGE_VALUES, Graph
from stratviz.resources import limits


@dataclass(frozen=True)
class ReadOptions(FileOptions):
    """Corrections to what the reader would detect. None leaves it to the reader."""

    directed: bool | None = None
    nodes: int | None = None  # ids are 0..N-1, so isolated nodes exist
    source: str | None = None  # a column's name, or its number from 1
    target: str | None = None
    probability: str | None = None  # "" for none
    header: bool | None = None
    layout: Literal["edges", "matrix"] | None = None
    separator: str | None = None  # a key of SEPARATORS
    encoding: str | None = None
    sheet: str | None = None

    CHOICES = {  # noqa: RUF012
        "directed": (True, False), "header": (True, False), "layout": ("edges", "matrix"), "separator": SEPARATORS,
    }  # fmt: skip

    def applied_to(self, graph: Graph) -> Graph:
        """A graph that no file lies behind, such as a sample, can only be turned one way or both ways."""
        self.check()
        for option, value in asdict(self).items():
            if value is not None and option != "directed" and (option, value) != ("nodes", graph.n_nodes):
                raise StratVizError(f"The reading option '{option}' applies only to a graph file. Leave it out.")
        if self.directed in (None, graph.directed):
            return graph
        values = {name: getattr(graph, name) for name in EDGE_VALUES}
        return Graph.build(graph.names, graph.sources, graph.targets, bool(self.directed), **values)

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
