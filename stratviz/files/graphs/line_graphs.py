"""Formats of one record a line: Matrix Market, SIF, NetInf's, and networkx's edge list with attributes."""

import re
from collections.abc import Iterator

from stratviz.errors import quoted
from stratviz.files.graphs.builder import check_counts
from stratviz.files.graphs.directions import BOTH_WAYS, ONE_WAY, commented_way
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.graphs.records import Records
from stratviz.files.raw.decoding import numbered_lines
from stratviz.files.tables.cells import number
from stratviz.files.tables.doubt import AS_LOG, WrongKind

_ATTRIBUTE = re.compile(r"""['"]([^'"]{1,200})['"]: *(?:np\.\w+\()?('[^']*'|"[^"]*"|[^,(){}]*)""")
_NODE_SECTION = re.compile(r"\s*+((?:[#%] .*\n|\d+,(?!.*,\s*\d).*\n)++)\s*\n(?=([^;\n]*;)?\d+,[\d.,;eE+ -]+$)", re.M)


def read_matrix_market(text: str, options: ReadOptions) -> Records:
    """Rows and columns are the nodes 1..n, as the file numbers them."""
    builder = Records("Matrix Market", options)
    banner = text.lstrip()[:200].partition("\n")[0].lower()
    dense, mirrored = "array" in banner, "symmetric" in banner or "hermitian" in banner
    builder.way = BOTH_WAYS if mirrored else ONE_WAY
    lines = content_lines(text, "%")
    at, line = next(lines, (1, ""))
    sizes = [count_in(builder, word, at) for word in line.split()[:4]]
    if len(sizes) != 3 - dense or sizes[0] != sizes[1]:
        raise builder.error(at, f"Expected the size of a square matrix, not {quoted(line)}.")
    size, skew = sizes[0], "skew" in banner
    check_counts(size, 0 if dense else sizes[2])
    expected = (size * (size + 1) // 2 - skew * size if mirrored else size * size) if dense else sizes[2]
    for node in range(1, size + 1):
        builder.node(str(node), at)
    places = ((i, j) for j in range(1, size + 1) for i in range(j + skew if mirrored else 1, size + 1))
    count = 0
    for at, line in lines:
        if (count := count + 1) > expected:
            break
        words = [*map(str, next(places)), *line.split()] if dense else [*line.split(), ""]
        source, target = (w if w in builder.numbers else vertex_in(builder, w, size, at) for w in words[:2])
        if (weight := number(words[2] or "1")) is None:
            raise builder.error(at, f"{quoted(words[2])} is not a number.")
        if weight:
            builder.edge(source, target, {"weight": words[2]} if words[2] else {}, at)
    if count != expected:
        found = "more" if count > expected else f"only {count:,}"
        raise builder.error(at, f"The file announces {expected:,} entries but holds {found}.")
    return builder


def read_attribute_list(text: str, options: ReadOptions) -> Records:
    """Lines such as `ana bo {'weight': 2}`. The attributes are matched as text, never evaluated."""
    builder = Records("networkx edge list", options)
    for at, line in content_lines(text):
        if line[0] == "#" and not (line.endswith("}") and line[1] != " "):
            builder.way = builder.way or commented_way([line], builder.notes)
            continue
        start = re.search(r"""[\s,;|](?=\{['"}])""", line)
        ends, separator = (line[: start.start()], start[0]) if start else (line, " ")
        names = [name.strip() for name in ends.split(None if separator == " " else separator)]
        if len(names) != 2 or (start and not line.endswith("}")):
            raise builder.error(
                at,
                f"Expected two names and their attributes, not {quoted(line)}. "
                "Names with spaces need a tab or a comma between them.",
            )
        values = {key: value.strip("'\" ") for key, value in _ATTRIBUTE.findall(line, len(ends))}
        builder.edge(names[0], names[1], values, at)
    return builder


def read_sif(text: str, options: ReadOptions) -> Records:
    """Cytoscape's lines of a node, a kind of tie and any number of targets. Tabs part them if there are any."""
    builder, separator = Records("SIF", options), "\t" if "\t" in text else None
    for at, line in content_lines(text, "# "):
        source, *rest = (word.strip() for word in line.split(separator) if word.strip())
        if len(rest) == 1:
            raise builder.error(at, f"A SIF line has a node, a kind of tie and targets, unlike {quoted(line)}.")
        builder.node(source, at)
        for target in rest[1:]:
            builder.edge(source, target, {"interaction": rest[0]}, at)
    return builder


def node_section(text: str) -> tuple[dict[str, str], str]:
    """NetInf's opening lines of `id,name` above a blank one, and the text with those lines blanked."""
    if not (found := _NODE_SECTION.match(text)):
        return {}, text
    rows = re.findall(r"(?m)^(\d+),(.*)", found[1])
    labels = {node: label.strip() for node, label in rows}
    return (labels, "\n" * found[0].count("\n") + text[found.end() :]) if len(labels) == len(rows) else ({}, text)


def read_netinf(text: str, options: ReadOptions) -> Records | None:
    """None if the opening lines could as well be edges."""
    labels, rest = node_section(text)
    if all(map(str.isdigit, labels.values())) and (list(labels) != list(labels.values()) or len(labels) < 2):
        return None
    builder = Records("NetInf's network", options)
    builder.way = ONE_WAY
    builder.labels = {builder.node(node, 1): label for node, label in labels.items()}
    for at, line in content_lines(rest, "#"):
        cells = line.split(",")
        if len(cells) not in (2, 3) or not labels.keys() >= set(cells[:2]):
            cause = f"line {at}: {quoted(line)} is no edge between the listed nodes, but may be a story of NetInf's."
            raise WrongKind(cause, AS_LOG, holds="log")
        builder.edge(cells[0], cells[1], {"rate": cells[2]} if cells[2:] else {}, at)
    return builder


def content_lines(text: str, comment: str | tuple[()] = ()) -> Iterator[tuple[int, str]]:
    for at, line in numbered_lines(text):
        if (line := line.strip()) and not line.startswith(comment):
            yield at, line


def count_in(builder: Records, word: str, at: int) -> int:
    if not re.fullmatch("[0-9]{1,100}", word):
        raise builder.error(at, f"Expected a whole number, not {quoted(word)}.")
    return int(word)


def vertex_in(builder: Records, word: str, size: int, at: int) -> str:
    if not 1 <= (vertex := count_in(builder, word, at)) <= size:
        raise builder.error(at, f"There is no node {quoted(word)}: the file announces nodes 1 to {size}.")
    return str(vertex)
