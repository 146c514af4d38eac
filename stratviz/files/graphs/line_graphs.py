"""Formats of one record a line: Pajek, Matrix Market, and networkx's edge list with attributes."""

import re
from collections.abc import Iterator

from stratviz.errors import quoted
from stratviz.files.graphs.builder import BOTH_WAYS, ONE_WAY, check_counts, stated_way
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.graphs.records import Records
from stratviz.files.raw.decoding import numbered_lines
from stratviz.files.tables.cells import is_number, number

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_ATTRIBUTE = re.compile(r"""['"]([^'"]{1,200})['"]: *(?:np\.\w+\()?('[^']*'|"[^"]*"|[^,(){}]*)""")


def read_pajek(text: str, options: ReadOptions) -> Records:
    builder = Records("Pajek", options)
    section, size, row = "", 0, 0
    for at, line in _content(text, "%"):
        words = [a or b for a, b in _WORD.findall(line)] if '"' in line else line.split()
        if line[0] == "*":
            section, row = words[0].lower(), 0
            if section in ("*partition", "*vector", "*permutation", "*network") and size:
                builder.notes.append(f"Only the first network is read; it ends on line {at - 1}.")
                break
            if section == "*vertices":
                size = _count(builder, "".join(words[1:2]), at)
                check_counts(nodes=size)
            elif section not in ("*network", "*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix"):
                raise builder.error(at, f"{quoted(words[0])} is not a section of a Pajek network.")
        elif section == "*vertices":
            name = words[0] if words[0] == "0" else _vertex(builder, words[0], size, at)
            builder.labels[builder.node(name, at)] = "".join(words[1:2])
        elif section == "*matrix":
            row += 1
            if len(words) != size or row > size or not all(map(is_number, words)):
                raise builder.error(at, f"The matrix needs {size} rows of {size} numbers.")
            for place, word in enumerate(words, 1):
                if number(word):
                    builder.edge(str(row), str(place), {"weight": word}, at, ONE_WAY)
        elif section != "*network":
            way = ONE_WAY if section.startswith("*arcs") else BOTH_WAYS
            listed = section.endswith("list")
            ends = words if listed else [*words, ""][:2]
            source, *targets = (w if w in builder.numbers else _vertex(builder, w, size, at) for w in ends)
            values = {"weight": words[2]} if not listed and words[2:] and is_number(words[2]) else {}
            for target in targets:
                builder.edge(source, target, values, at, way)
    first = 0 if "0" in builder.numbers else 1
    for vertex in range(first, first + size):
        builder.node(str(vertex), 1)
    return builder


def read_matrix_market(text: str, options: ReadOptions) -> Records:
    """Rows and columns are the nodes 1..n, as the file numbers them."""
    builder = Records("Matrix Market", options)
    banner = text.lstrip()[:200].partition("\n")[0].lower()
    dense, mirrored = "array" in banner, "symmetric" in banner or "hermitian" in banner
    builder.way = BOTH_WAYS if mirrored else ONE_WAY
    lines = _content(text, "%")
    at, line = next(lines, (1, ""))
    sizes = [_count(builder, word, at) for word in line.split()[:4]]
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
        source, target = (w if w in builder.numbers else _vertex(builder, w, size, at) for w in words[:2])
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
    for at, line in _content(text):
        if line[0] == "#" and not (line.endswith("}") and line[1] != " "):
            builder.way = builder.way or stated_way("".join(line[1:].split()[:1]))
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


def _content(text: str, comment: str | tuple[()] = ()) -> Iterator[tuple[int, str]]:
    for at, line in numbered_lines(text):
        if (line := line.strip()) and not line.startswith(comment):
            yield at, line


def _count(builder: Records, word: str, at: int) -> int:
    if not re.fullmatch("[0-9]{1,100}", word):
        raise builder.error(at, f"Expected a whole number, not {quoted(word)}.")
    return int(word)


def _vertex(builder: Records, word: str, size: int, at: int) -> str:
    if not 1 <= (vertex := _count(builder, word, at)) <= size:
        raise builder.error(at, f"There is no node {quoted(word)}: the file announces nodes 1 to {size}.")
    return str(vertex)
