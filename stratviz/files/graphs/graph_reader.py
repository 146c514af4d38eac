"""One reader for every graph file: it tells the format by the content and reports what it guessed."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from stratviz.errors import StratVizError, quoted
from stratviz.files.graphs import headers
from stratviz.files.graphs.builder import GraphBuilder
from stratviz.files.graphs.edge_tables import read_edge_table
from stratviz.files.graphs.gml import read_gml
from stratviz.files.graphs.line_graphs import read_attribute_list, read_matrix_market, read_pajek
from stratviz.files.graphs.matrices import find_matrix, read_matrix
from stratviz.files.graphs.node_link import read_json, read_networkx
from stratviz.files.graphs.reading import Reading, ReadOptions
from stratviz.files.graphs.xml_graphs import read_xml
from stratviz.files.raw.disk import naming, read_bytes
from stratviz.files.tables import frames, titles
from stratviz.files.tables.opening import open_content
from stratviz.files.tables.splitting import Table
from stratviz.graphs.graph import Graph

Reader = Callable[[str, ReadOptions], GraphBuilder]

# How each format begins. A text that begins in none of these ways is a table.
_OPENINGS: dict[str, Reader] = {
    r"<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf|html)[\s>])": read_xml,
    r'(//.*\n\s*+)*+(\{\s*+["}\']|\[\s*+[\[{\]])': read_json,
    r"%+ ?matrixmarket": read_matrix_market,
    r"(%.*\n\s*+)*+\*(vertices|network)\b": read_pajek,
    r'((#.*|(creator|version|comment)\s.*)\n\s*+)*+(creator\s+"[^"]*"\s*)?graph\s*+\[': read_gml,
    r"""(#.*\n\s*+)*+[^\n{"]+[\s,;|]\{(['"].*)?\}[ \t]*(\n|$)""": read_attribute_list,
}
_DOT = re.compile(r'\s*(strict\s+)?(di)?graph(\s+[\w"]+)?\s*\{', re.IGNORECASE)
_NOT_TABLES = re.compile(r"\.(graphml|gexf|gml|json|xml)(\.gz)?$", re.IGNORECASE)
_DETECT = ReadOptions()


def read_graph(data: bytes, name: str, options: ReadOptions = _DETECT) -> Reading:
    """Read a file's content. `name` is for messages; nothing is opened or fetched."""
    with naming(name):
        options.check()
        content = open_content(data, options, "edges", titles.names_both_ends)
        text, notes = content.text, content.notes
        opening = text[: 2**16].lstrip()
        for pattern, reader in _OPENINGS.items():
            if re.match(pattern, opening, re.IGNORECASE):
                return reader(text, options).finish(notes)
        if _DOT.match(opening):
            raise StratVizError("Graphviz files are not read. Save the graph as an edge list or GraphML.")
        table = content.table()
        if (ending := _NOT_TABLES.search(name)) and len(table.head) < 2:
            raise StratVizError(f"The content is not {ending[1].upper()}: it begins {quoted(opening, 30)}.")
        return _read_table(table, content.kind, options, notes).finish(notes, content.sheets, tabular=True)


def graph_from(source: Any, /, **options: Any) -> Graph:
    """Make a graph from a file's path, a DataFrame or a networkx graph. The options are those of `ReadOptions`."""
    chosen = ReadOptions.from_values(options)
    if isinstance(source, str | os.PathLike):
        return read_graph(read_bytes(source), os.fspath(source), chosen).graph
    chosen.check()
    if frames.is_frame(source):
        notes: list[str] = []
        chosen = replace(chosen, header=frames.has_titles(source) if chosen.header is None else chosen.header)
        return _read_table(frames.frame_table(source), "DataFrame", chosen, notes).finish(notes).graph
    if not hasattr(source, "is_directed") or not hasattr(source, "number_of_edges"):
        raise StratVizError(f"Expected a file's path, a DataFrame or a networkx graph, not {type(source).__name__}.")
    return read_networkx(source, chosen).finish().graph


def _read_table(table: Table, kind: str, options: ReadOptions, notes: list[str]) -> GraphBuilder:
    if not table.head:
        raise StratVizError("The file holds no edges, only comments or empty rows.")
    top = None if options.layout == "matrix" else headers.known_header(table, options)
    shape = None if options.layout == "edges" else find_matrix(table, options)
    builder: GraphBuilder
    if shape and (shape.matched or not top):
        above, builder = shape.above, read_matrix(table, shape, f"{kind} adjacency matrix", options)
    elif options.layout == "matrix":
        raise StratVizError("The matrix has a header but no rows below it.")
    else:
        top = top or headers.guessed_header(table, options, notes)
        above, builder = top.above, read_edge_table(table, top, f"{kind} edge list", options)
    if above:
        title = quoted(" ".join(filter(None, table.head[0][1])))
        notes.append(f"The text above {table.unit} {table.head[above][0]} ({title}) is skipped as a title.")
    return builder
