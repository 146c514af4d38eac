"""GML. networkx's parser refuses much that other programs write: repeated edges, accents, missing labels."""

import html
import re

from stratviz.errors import quoted
from stratviz.files.graphs.directions import flagged_way
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.graphs.records import Records
from stratviz.files.raw.decoding import READING
from stratviz.files.raw.markup import check_nesting
from stratviz.resources import progress

_TOKEN = re.compile(r'"[^"]*"|[\[\]"\n]|#.*|[^\s\[\]"]+')
_ENTITY = re.compile(r"&#(\d{1,6});|&#x[0-9a-fA-F]{1,5};|&\w{1,30};")


def read_gml(text: str, options: ReadOptions) -> Records:
    builder = Records("GML", options)
    blocks: list[tuple[str, dict[str, str], int]] = [("", {}, 1)]  # the open ones: key, values, line
    key, at, graphs = None, 1, 0
    for match in progress.through(READING, _TOKEN.finditer(text), 8 * text.count("["), 200_000):
        token = match[0]
        if token == "\n":
            at += 1
        elif token[0] == "#":
            continue
        elif token == "]" and key is None and len(blocks) > 1:
            kind, values, line = blocks.pop()
            if len(blocks) == 2 and blocks[1][0] == "graph":
                _add(builder, kind, values, line)
            elif len(blocks) == 1 and kind == "graph":
                builder.way = flagged_way(values.get("directed", "0"))  # the format's own default
                graphs += 1
        elif token in ("]", '"') or (key is None and token[0] in '["'):
            raise builder.error(at, f"The GML is damaged at {quoted(token)}.")
        elif key is None:
            key = token
        elif token == "[":
            check_nesting(len(blocks))
            blocks.append((key.lower(), {}, at))
            key = None
        else:
            at += token.count("\n")
            blocks[-1][1][key] = _ENTITY.sub(_character, token.strip('"')) if token[0] == '"' else token
            key = None
    if len(blocks) > 1:
        raise builder.error(blocks[-1][2], f"The GML is cut short: {quoted(blocks[-1][0])} is never closed.")
    if graphs > 1:
        builder.notes.append(f"The file holds {graphs} graphs, which are read as one.")
    return builder


def _add(builder: Records, kind: str, values: dict[str, str], at: int) -> None:
    if kind == "node":
        label = values.get("label") or values.get("name", "")
        builder.labels[builder.node(values.get("id", label), at)] = label
    elif kind == "edge":
        way = flagged_way(values.pop("directed", None))
        builder.edge(values.pop("source", ""), values.pop("target", ""), values, at, way)


def _character(entity: re.Match[str]) -> str:
    return chr(int(entity[1])) if entity[1] else html.unescape(entity[0])
