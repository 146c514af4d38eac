"""Results for other programs: tables for spreadsheets, and the graph with its roles for Gephi."""

import html
import json
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from stratviz.files.graphs.xml_graphs import EXACT_NAME
from stratviz.files.output.tables import by_column, table_bytes
from stratviz.graphs.graph import Floats, Graph, Nodes

GEPHI_EXTENT = 1000.0  # Gephi draws nodes some ten units wide, so a layout within 1 would be one blot

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_EDGE_KEYS = {"probability": "probability", "a": "delay_scale", "b": "delay_shape"}


def table_csv(rows: Sequence[Mapping[str, object]]) -> bytes:
    return table_bytes(by_column(rows))


def roles_graphml(graph: Graph, attackers: Nodes, protectors: Nodes, positions: Floats | None = None) -> bytes:
    """GraphML in which each node has a label, a role (attacker, protector or other) and perhaps x and y."""
    roles = dict.fromkeys(map(int, protectors), "protector") | dict.fromkeys(map(int, attackers), "attacker")
    keys = [("node", key, "string") for key in ("label", "role", EXACT_NAME)]
    keys += [("node", key, "float") for key in "xy" if positions is not None]
    keys += [("edge", key, "double") for key, field in _EDGE_KEYS.items() if getattr(graph, field) is not None]
    ids = [_escaped(name) for name in _xml_names(graph)]
    if positions is not None:
        positions = positions * (GEPHI_EXTENT / (np.abs(positions).max() or 1.0))
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(f'<key id="{key}" for="{kind}" attr.name="{key}" attr.type="{form}"/>' for kind, key, form in keys),
        f'<graph edgedefault="{"directed" if graph.directed else "undirected"}">',
    ]
    for node, name in enumerate(graph.names):
        values: dict[str, object] = {"label": ids[node], "role": roles.get(node, "other")}
        if _NOT_XML.search(name) or not unicodedata.is_normalized("NFC", name):
            values[EXACT_NAME] = _escaped(json.dumps(name))
        if positions is not None:
            values["x"], values["y"] = positions[node].round(3).tolist()
        lines.append(f'<node id="{ids[node]}">{_data(values)}</node>')
    lines += [*_edge_lines(graph, ids), "</graph>", "</graphml>", ""]
    return "\n".join(lines).encode()


def _xml_names(graph: Graph) -> Iterator[str]:
    """The names, with a stand-in for each character that XML cannot hold, and still distinct."""
    taken = set(graph.names)
    for node, name in enumerate(graph.names):
        if _NOT_XML.search(name):
            name = _NOT_XML.sub("\ufffd", name)
            while name in taken:
                name = f"{name[:900]} {node}"
                node += graph.n_nodes
            taken.add(name)
        yield name


def _edge_lines(graph: Graph, ids: list[str]) -> Iterator[str]:
    """An undirected tie is written once, unless its two directions have different values."""
    columns = {key: values for key, field in _EDGE_KEYS.items() if (values := getattr(graph, field)) is not None}
    written = (graph.sources <= graph.targets) | graph.directed
    if not graph.directed:
        reverse = np.lexsort((graph.sources, graph.targets))
        for values in columns.values():
            written |= values != values[reverse]
    lists = (array[written].tolist() for array in (graph.sources, graph.targets, *columns.values()))
    for source, target, *row in zip(*lists, strict=True):
        data = _data(dict(zip(columns, row, strict=True)))
        yield f'<edge source="{ids[source]}" target="{ids[target]}">{data}</edge>'


def _data(values: Mapping[str, object]) -> str:
    return "".join(f'<data key="{key}">{value}</data>' for key, value in values.items())


def _escaped(text: str) -> str:
    return re.sub("[\t\n\r]", lambda match: f"&#{ord(match[0])};", html.escape(text))
