"""GraphML and GEXF. They are streamed here because networkx refuses mixed directions and sets no limits."""

import json
import re
from contextlib import suppress

from stratviz.errors import StratVizError, quoted
from stratviz.files.graphs.directions import BOTH_WAYS, UNSTATED, flagged_way, stated_way
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.graphs.records import Records
from stratviz.files.raw.decoding import READING
from stratviz.files.raw.markup import XmlWalker
from stratviz.resources import progress

EXACT_NAME = "stratviz_name"  # a node attribute: as a JSON string, a name that XML or tidying would change


def read_xml(text: str, options: ReadOptions) -> Records:
    walker = _GraphWalker(options)
    if declaration := re.match(r"\s*<\?xml[^>]*>", text):  # the text is decoded, whatever this says
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    starts = range(0, len(text), 2**20)
    walker.walk(text[start : start + starts.step] for start in progress.through(READING, starts, len(starts), 1))
    builder = walker.builder
    if builder.format == "GraphML" and not all(re.fullmatch(r"n?\d+(::n\d+)*", name) for name in builder.numbers):
        builder.labels.clear()  # the ids are names already
    if walker.graphs > 1:
        builder.notes.append(f"The file holds {walker.graphs} graphs, which are read as one.")
    return builder


class _GraphWalker(XmlWalker):
    """The two formats differ only in how they declare and attach attributes."""

    def __init__(self, options: ReadOptions) -> None:
        super().__init__()
        self.builder = Records("GraphML", options)
        self.graphs = 0
        self.ways = [UNSTATED]  # of the open graphs
        self.titles: dict[tuple[str, str], str] = {}  # by (node or edge, the attribute's id)
        self.defaults: dict[str, str] = {}  # of edge attributes
        self.declared = ("", "")
        self.values: list[dict[str, str]] = []  # of the open nodes and edges

    def opened(self, tag: str, attributes: dict[str, str]) -> None:
        builder = self.builder
        if not self.path:
            if tag not in ("graphml", "gexf"):
                raise StratVizError(f"The file is {quoted(tag)} markup, not GraphML or GEXF.")
            builder.format = "GraphML" if tag == "graphml" else "GEXF"
            builder.weighs_one = tag == "gexf"
        elif tag in ("node", "edge"):
            self.values.append({key: attributes[key] for key in ("label", "weight") if key in attributes})
            if tag == "node":
                builder.node(attributes.get("id", ""), self.line)
        elif tag == "graph":
            self.graphs += len(self.path) == 1
            usual = self.ways[-1] or (BOTH_WAYS if builder.format == "GEXF" else UNSTATED)  # GEXF's own default
            self.ways.append(stated_way(attributes.get("edgedefault") or attributes.get("defaultedgetype")) or usual)
            builder.way = builder.way or self.ways[-1]
        elif tag in ("key", "attribute"):
            owner = attributes.get("for") or self.path[-1][1].get("class", "all")
            key = attributes.get("id", "")
            self.declared = owner, attributes.get("attr.name") or attributes.get("title") or key
            for kind in ("node", "edge") if owner == "all" else (owner,):
                self.titles[kind, key] = self.declared[1]
        elif tag == "attvalue":
            self._set(attributes.get("for") or attributes.get("id", ""), attributes.get("value", ""))
        elif tag == "hyperedge":
            raise builder.error(self.line, "A hyperedge cannot be read; an edge joins two nodes.")

    def closed(self, tag: str, attributes: dict[str, str], text: str) -> None:
        builder = self.builder
        if tag == "data" and self.path[-1][0] in ("node", "edge") and text.strip():
            self._set(attributes.get("key", ""), text.strip())
        elif tag == "NodeLabel" and self.values and text.strip():  # yEd's
            self.values[-1].setdefault("label", text.strip())
        elif tag == "default" and self.declared[0] in ("edge", "all"):
            self.defaults[self.declared[1]] = text.strip()
        elif tag == "graph":
            self.ways.pop()
        elif tag == "edge":
            way = flagged_way(attributes.get("directed")) or stated_way(attributes.get("type")) or self.ways[-1]
            ends = attributes.get("source", ""), attributes.get("target", "")
            builder.edge(*ends, self.defaults | self.values.pop(), self.line, way)
        elif tag == "node":
            node = builder.numbers[attributes["id"]]
            values = {key.lower(): value for key, value in self.values.pop().items()}
            if label := values.get("label") or values.get("name"):
                builder.labels[node] = label
            if values.get(EXACT_NAME, "").startswith('"'):
                with suppress(ValueError):
                    builder.exact[node] = json.loads(values[EXACT_NAME])

    def _set(self, key: str, value: str) -> None:
        if owner := next((tag for tag, _ in reversed(self.path) if tag in ("node", "edge")), None):
            self.values[-1][self.titles.get((owner, key), key)] = value
