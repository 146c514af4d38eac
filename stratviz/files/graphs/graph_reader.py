"""One reader for every graph file: it tells the format by the content and reports what it guessed."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from stratviz.errors import StratVizError, quoted
from stratviz.files.graphs import headers, node_tables, two_modes
from stratviz.files.graphs.builder import GraphBuilder
from stratviz.files.graphs.directions import commented_way
from stratviz.files.graphs.edge_tables import OWN_TITLES, read_edge_table
from stratviz.files.graphs.foreign import refuse_by_opening, refuse_by_shape
from stratviz.files.graphs.gml import read_gml
from stratviz.files.graphs.line_graphs import read_attribute_list, read_matrix_market, read_netinf, read_sif
from stratviz.files.graphs.matrices import find_matrix, read_matrix
from stratviz.files.graphs.node_link import read_json, read_networkx
from stratviz.files.graphs.pajek import read_pajek
from stratviz.files.graphs.reading import NodeTable, Reading, ReadOptions, columns_remedy
from stratviz.files.graphs.xml_graphs import read_xml
from stratviz.files.raw.disk import naming, read_bytes, real_paths
from stratviz.files.raw.unpacking import two_members
from stratviz.files.tables import frames, titles
from stratviz.files.tables.doubt import AS_LOG, WrongKind
from stratviz.files.tables.json_tables import is_json, is_json_lines
from stratviz.files.tables.opening import Content
from stratviz.files.tables.platforms import exports_with
from stratviz.files.tables.splitting import Table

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
_NOT_TABLES = re.compile(r"\.(graphml|gexf|gml|json|xml)(\.gz)?$", re.IGNORECASE)
_OF_NODES = re.compile(r"(?<![a-z])(nodes?|nodelist|vertices)(?![a-z])", re.IGNORECASE)
_DETECT = ReadOptions()


def read_graph(data: bytes, name: str, options: ReadOptions = _DETECT) -> Reading:
    """Read a file's content. `name` is for messages; nothing is opened or fetched."""
    with naming(name):
        options.check()
        beside = None
        if members := two_members(data, _OF_NODES):
            beside, data = NodeTable(*members[0]), members[1][1]
        content = Content(data, options, "edges", titles.names_both_ends)
        builder, tabular = _read_content(content, name, options)
        sheet = next((sheet for sheet in content.sheets if _OF_NODES.fullmatch(sheet)), None)
        if sheet and len(content.sheets) > 1 and sheet != options.sheet:
            beside = NodeTable(sheet, data, sheet)
        return _finished(builder, beside, content.notes, content.sheets, tabular)


def reading_of(source: Any, /, **options: Any) -> Reading:
    """Read a file's path, a DataFrame or a networkx graph. The options are those of `ReadOptions`."""
    chosen = ReadOptions.from_values(options | {"node_table": node_table_of(options.get("node_table"))})
    if isinstance(source, str | os.PathLike):
        reading = read_graph(read_bytes(source), os.fspath(source), chosen)
        reading.graph.read_from.update(real_paths(source, options.get("node_table")))
        return reading
    chosen.check()
    notes: list[str] = []
    if frames.is_frame(source):
        titled = frames.has_titles(source) if chosen.header is None else chosen.header
        builder = _read_table(frames.frame_table(source), "DataFrame", replace(chosen, header=titled), notes)
    elif hasattr(source, "is_directed") and hasattr(source, "number_of_edges"):
        builder = read_networkx(source, chosen)
    else:
        raise StratVizError(f"Expected a file's path, a DataFrame or a networkx graph, not {type(source).__name__}.")
    reading = _finished(builder, None, notes)
    reading.graph.read_from.update(real_paths(options.get("node_table")))
    return reading


def node_table_of(source: Any) -> NodeTable | None:
    """From a path or a DataFrame. An empty text asks for none, even if the file brings one."""
    if source is None or frames.is_frame(source):
        return None if source is None else NodeTable("the table of nodes", source)
    if not isinstance(source, str | os.PathLike):
        raise StratVizError(f"Give node_table as a file's path or a DataFrame, not {quoted(source)}.")
    return NodeTable(os.fspath(source), read_bytes(source) if source else b"")


def _read_content(content: Content, name: str, options: ReadOptions) -> tuple[GraphBuilder, bool]:
    """The builder, and whether the content is a table."""
    opening = content.text[: 2**16].lstrip()
    refuse_by_opening(opening)
    if is_json_lines(content.text) or (is_json(opening) and _is_json_log(opening)):
        return _read_table(content.table(), content.kind, options, content.notes), True
    for pattern, reader in _OPENINGS.items():
        if re.match(pattern, opening, re.IGNORECASE):
            return reader(content.text, options), False
    if content.text and re.search(r"\.sif(\.gz)?$", name, re.IGNORECASE) and not options.layout:
        return read_sif(content.text, options), False
    if not options.layout:
        if builder := read_netinf(content.text, options):
            return builder, False
        refuse_by_shape(content.text, name)
    table = content.table()
    if content.text and (ending := _NOT_TABLES.search(name)) and len(table.head) < 2:
        raise StratVizError(f"The content is not {ending[1].upper()}: it begins {quoted(opening, 30)}.")
    return _read_table(table, content.kind, options, content.notes), True


def _is_json_log(opening: str) -> bool:
    """Whether the first keys name a user and a time, and nothing that a graph has."""
    keys = list(dict.fromkeys(re.findall(r'"([^"\\]{1,50})"\s*:', opening)))[:500]
    graphed = titles.names_both_ends(keys) or {"nodes", "links", "edges", "elements"} & set(keys)
    return not graphed and titles.log_roles(keys) >= {"user", "time"}


def _read_table(table: Table, kind: str, options: ReadOptions, notes: list[str]) -> GraphBuilder:
    if not table.head:
        raise StratVizError("The file holds no edges, only comments or empty rows.")
    first = table.head[0][1]
    if exports_with(first) and not (titles.names_both_ends(first) or options.source or options.target):
        raise WrongKind("This is a platform's log of posts, not a graph.", AS_LOG, columns_remedy(), holds="log")
    if tuple(first) == OWN_TITLES and not options.layout:
        options = replace(options, layout="edges")
    detects = options.layout != "matrix" and options.header is not False
    known = headers.known_header(table, options) if detects else None
    commented = headers.commented_header(table) if detects else []
    shape = find_matrix(table, options) if options.layout in (None, "matrix") else None
    if shape and (shape.matched or (known is None and not commented)):
        builder = read_matrix(table, shape, f"{kind} adjacency matrix", options)
        builder.way = commented_way(table.comments, notes) if not builder.kinds else builder.way
        return builder
    if options.layout == "matrix":
        raise StratVizError("The matrix has a header but no rows below it.")
    headers.begin(table, known, commented, options, notes)
    return read_edge_table(table, kind, options)


def _finished(
    builder: GraphBuilder,
    beside: NodeTable | None,
    notes: list[str],
    sheets: tuple[str, ...] = (),
    tabular: bool = False,
) -> Reading:
    """`beside` is a table of nodes that came in the same file. One that the user gives takes its place."""
    options = builder.options
    if options.relation and builder.format != "Pajek":
        raise StratVizError("Only a Pajek file has relations to choose from. Leave that option out.")
    builder.settle()
    if builder.as_cells:
        builder.merge_floats()
    if (nodes := options.node_table or beside) and nodes.name:
        try:
            with naming(nodes.name):
                table = _table_of(nodes, options, notes)
        except StratVizError:
            if nodes is not beside or not nodes.sheet:  # an empty sheet is no loss
                raise
        else:
            node_tables.add_nodes(builder, table, nodes.name, chosen=not nodes.sheet)
    two_modes.settle(builder)
    return builder.finish(notes, sheets, tabular)


def _table_of(nodes: NodeTable, options: ReadOptions, notes: list[str]) -> Table:
    if frames.is_frame(nodes.content):
        return frames.frame_table(nodes.content)
    chosen = ReadOptions(encoding=options.encoding, sheet=nodes.sheet)
    content = Content(nodes.content, chosen, "nodes", node_tables.is_header)
    if node_tables.is_header([content.text.lstrip().partition("\n")[0]]):
        content.separator = "tab"  # there is one column, so spaces part nothing
    table = content.table()
    notes += [f"{quoted(nodes.name)}: {note}" for note in content.notes]
    return table
