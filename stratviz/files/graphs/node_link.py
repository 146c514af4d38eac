"""Graphs that come as objects: node-link JSON, and networkx's own."""

import json
import re
from typing import Any

from stratviz.errors import StratVizError, quoted
from stratviz.files.graphs.builder import BOTH_WAYS, ONE_WAY, check_counts, flagged_way
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.graphs.records import Records
from stratviz.files.raw.decoding import READING
from stratviz.files.raw.markup import check_nesting
from stratviz.files.tables import titles
from stratviz.files.tables.cells import tidy
from stratviz.resources import limits, memory, progress

_EXPECTED = 'Expected node-link JSON: "nodes", and "links" or "edges" with a source and a target each.'


def read_json(text: str, options: ReadOptions) -> Records:
    builder = Records("node-link JSON", options, "edge")
    top = _parsed(text)
    top = {"edges": top} if isinstance(top, list) else top
    builder.way = flagged_way(top.get("directed"))
    for wrapper in ("graph", "elements"):  # JSON Graph Format, Cytoscape
        if "nodes" not in top and isinstance(top.get(wrapper), dict) and "nodes" in top[wrapper]:
            top = top[wrapper]
    builder.way = builder.way or flagged_way(top.get("directed"))
    nodes, links = top.get("nodes", []), top.get("links", top.get("edges"))
    if isinstance(nodes, dict):
        nodes = list(nodes)
    if not isinstance(nodes, list) or not isinstance(links, list):
        raise StratVizError(_EXPECTED)
    check_counts(len(nodes), len(links))
    nodes = [_unwrapped(node) for node in nodes]
    ids = [_node_id(node, place) for place, node in enumerate(nodes)]
    builder.unit = "node"
    for at, name in enumerate(ids, 1):
        builder.node(name, at)
    builder.unit = "edge"
    keys: dict[tuple[str, ...], tuple[str, str]] = {}
    edges = [_link(_unwrapped(link), keys, builder, at) for at, link in enumerate(links, 1)]
    ends = [end for edge in edges for end in edge[:2]]
    places = all(type(end) is int and 0 <= end < len(ids) for end in ends)
    idless = all(isinstance(node, dict) and "id" not in node for node in nodes)
    by_place = places and (idless or not any(str(end) in builder.numbers for end in ends))  # as in older D3
    for at, (source, target, values) in enumerate(progress.through(READING, edges, len(edges), 20_000), 1):
        source, target = (ids[end] if by_place else _name(end) for end in (source, target))
        source, target = (name if name in builder.numbers else tidy(name) for name in (source, target))
        builder.edge(source, target, values, at, flagged_way(values.get("directed")))
    return builder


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
    try:
        top = json.loads(text, parse_float=str, parse_constant=str)  # the id 1.50 stays as typed
    except RecursionError:
        check_nesting(limits.MAX_NESTING + 1)
    except json.JSONDecodeError as error:
        raise StratVizError(f"line {error.lineno}: The JSON is damaged or cut short ({error.msg}).") from None
    except ValueError:
        raise StratVizError("The JSON holds a number with too many digits.") from None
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
