"""Graphs that come as objects: node-link JSON, and networkx's own."""

import re
from typing import Any

from stratviz.errors import Note, Remedy, StratVizError, quoted
from stratviz.files.graphs.builder import check_counts
from stratviz.files.graphs.directions import BOTH_WAYS, ONE_WAY, flagged_way, stated_way
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.graphs.records import Records
from stratviz.files.raw.decoding import READING
from stratviz.files.raw.markup import check_nesting, parse_json
from stratviz.files.tables import titles
from stratviz.files.tables.cells import tidy
from stratviz.resources import limits, memory, progress

_EXPECTED = 'Expected node-link JSON: "nodes", and "links" or "edges" with a source and a target each.'


def read_json(text: str, options: ReadOptions) -> Records:
    builder = Records("node-link JSON", options, "edge")
    parsed = _parsed(text)
    builder.as_cells = isinstance(parsed, list)
    top: dict[str, Any] = _sorted_out(parsed) if isinstance(parsed, list) else parsed
    stated = top["options"].get("type") if isinstance(top.get("options"), dict) else ""  # graphology's
    builder.way = flagged_way(top.get("directed")) or stated_way(stated)
    if isinstance(top.get("elements"), list):
        top["elements"] = _sorted_out(top["elements"])
    for inner in (top.get("graph"), top.get("elements")):  # JSON Graph Format, Cytoscape
        if "nodes" not in top and isinstance(inner, dict) and "nodes" in inner:
            top = inner
    builder.way = builder.way or flagged_way(top.get("directed"))
    nodes, links = top.get("nodes", []), top.get("links", top.get("edges"))
    if isinstance(nodes, dict):
        nodes = list(nodes)
    if not isinstance(nodes, list) or not isinstance(links, list):
        raise StratVizError(_EXPECTED)
    check_counts(len(nodes), len(links))
    ids = _add_nodes(builder, nodes)
    keys: dict[tuple[str, ...], tuple[str, str]] = {}
    edges = [_link(_unwrapped(link), keys, builder, at) for at, link in enumerate(links, 1)]
    ends = {end for edge in edges for end in map(_name, edge[:2])}
    meant = _meaning(ends, ids, list(map(_unwrapped, nodes)), builder)
    for at, (source, target, values) in enumerate(progress.through(READING, edges, len(edges), 20_000), 1):
        if isinstance(values.get("attributes"), dict):
            values |= values.pop("attributes")
        way = flagged_way(values.pop("directed", None)) or BOTH_WAYS * (values.pop("undirected", None) is True)
        builder.edge(meant[_name(source)], meant[_name(target)], values, at, way or ONE_WAY * (stated == "mixed"))
    if ids and (unlisted := list(builder.numbers)[len(set(ids)) :]):
        builder.notes.append(
            f"Links name nodes that are not listed ({len(unlisted):,}), such as {quoted(unlisted[0])}."
        )
    return builder


def _sorted_out(items: list[Any]) -> dict[str, list[Any]]:
    """A bare list holds links or, from Cytoscape, nodes and links in any order."""
    parts: dict[str, list[Any]] = {"nodes": [], "edges": []}
    for item in items:
        data = _unwrapped(item)
        parts["nodes" if data is not item and not data.keys() & {"source", "from"} else "edges"].append(item)
    return parts


def _add_nodes(builder: Records, nodes: list[Any]) -> list[str]:
    """The ids. Cytoscape's nodes go by their names, and graphology's by their labels if the keys are serial."""
    ids = [_node_id(_unwrapped(node), place) for place, node in enumerate(nodes)]
    serial = all(re.fullmatch(r"n?\d+(\.0)?", name) for name in ids)
    builder.unit = "node"
    for at, (name, node) in enumerate(zip(ids, nodes, strict=True), 1):
        number, data = builder.node(name, at), _unwrapped(node)
        about = data if data is not node else node.get("attributes") if serial and isinstance(node, dict) else None
        if isinstance(about, dict):
            builder.labels[number] = _name(about.get("name") or about.get("label") or about.get("shared_name"))
    builder.unit = "edge"
    return ids


def _meaning(ends: set[str], ids: list[str], nodes: list[Any], builder: Records) -> dict[str, str]:
    """The id that each end of a link stands for. Links give ids, or positions as in older D3, or names."""
    by_id = {end: end if end in builder.numbers else tidy(end) for end in ends}
    places = {str(place): name for place, name in enumerate(ids)}
    idless = all(isinstance(node, dict) and not node.keys() & {"id", "key"} for node in nodes)
    listed, placed = builder.numbers.keys() >= set(by_id.values()), places.keys() >= ends
    moved = placed and any(places[end] != end for end in ends)
    chosen = builder.options.links
    if chosen == "positions" and not placed:
        raise StratVizError(
            f"The nodes' positions run from 0 to {len(ids) - 1}, unlike {quoted(min(ends - places.keys()))}."
        )
    if chosen == "positions" or (chosen is None and placed and (idless or not listed)):
        builder.notes += ["The links give positions in the list of nodes, counted from 0."] * moved
        return places
    if chosen is None and moved and set(ids) != set(places):
        remedy = Remedy("choose links by position", {"links": "positions"}, "graph", "they are positions in the list")
        builder.notes.append(Note("The links are read as ids.", remedy))
    if listed or chosen or not ids:
        return by_id
    named = (
        {_name(node.get(key)): name for name, node in zip(ids, nodes, strict=True) if isinstance(node, dict)}
        for key in ("name", "label")
    )
    for other in (*named, {str(place): name for place, name in enumerate(ids, 1)}):
        if other.keys() >= ends and len(other) == len(ids):
            builder.notes.append("The links give no ids, but names or positions counted from 1.")
            return other
    if not builder.numbers.keys() & by_id.values():
        raise StratVizError(
            f"The links name none of the listed nodes, but others such as {quoted(min(ends))}.",
            Remedy("take them as further nodes", {"links": "ids"}, "graph"),
        )
    return by_id


def read_networkx(graph: Any, options: ReadOptions) -> Records:
    builder = Records("networkx graph", options, "node")
    check_counts(len(graph), graph.number_of_edges())
    builder.way = ONE_WAY if graph.is_directed() else BOTH_WAYS
    for at, node in enumerate(graph, 1):
        if builder.node(str(node), at) != at - 1:
            raise StratVizError(f"Two nodes are both named {quoted(node)} when written as text.")
        builder.exact[at - 1] = str(node)
    builder.unit = "edge"
    for at, (source, target, values) in enumerate(graph.edges(data=True), 1):
        builder.edge(str(source), str(target), {str(key): value for key, value in values.items()}, at)
    return builder


def _parsed(text: str) -> Any:
    if comments := re.match(r"(\s*//.*)+", text):
        text = "\n" * comments[0].count("\n") + text[comments.end() :]
    objects = text.count("{") + text.count("[")
    if objects > 4 * (limits.MAX_EDGES + limits.MAX_NODES):
        check_counts(edges=objects)
    memory.check(400 * objects + 80 * text.count(","), "This JSON", "Save the edges as CSV.")
    top = parse_json(text)
    if not isinstance(top, dict | list):
        raise StratVizError(_EXPECTED)
    level, depth = [top], 1
    while level:
        check_nesting(depth)
        children = (child for item in level for child in (item.values() if type(item) is dict else item))
        level, depth = [child for child in children if type(child) in (dict, list)], depth + 1
    return top


def _unwrapped(item: Any) -> Any:
    """Cytoscape keeps everything under `data`."""
    wrapped = isinstance(item, dict) and isinstance(item.get("data"), dict)
    return item["data"] if wrapped and not item.keys() & {"id", "source", "from"} else item


def _node_id(node: Any, place: int) -> str:
    if not isinstance(node, dict):
        return _name(node)
    return _name(next((node[key] for key in ("id", "key", "name", "label") if key in node), place))


def _name(value: Any) -> str:
    if isinstance(value, dict):  # D3 puts the node itself in its links
        return _node_id(value, 0) if value.keys() & {"id", "name"} else ""
    return "" if value is None else str(tuple(value) if isinstance(value, list) else value)


def _link(
    link: Any, keys: dict[tuple[str, ...], tuple[str, str]], builder: Records, at: int
) -> tuple[Any, Any, dict[str, Any]]:
    """A link's source, target and attributes. `keys` remembers which keys are the ends."""
    if isinstance(link, list) and len(link) in (2, 3):
        extra = link[2] if link[2:] else {}
        return link[0], link[1], extra if isinstance(extra, dict) else {"weight": extra}
    if isinstance(link, dict):
        if (names := tuple(link)) not in keys:
            source, target = titles.end_columns(names)
            if source is not None and target is not None:
                keys[names] = names[source], names[target]
        if ends := keys.get(names):
            return link.pop(ends[0]), link.pop(ends[1]), link
    raise builder.error(at, f"{quoted(link)} does not have a source and a target.")
