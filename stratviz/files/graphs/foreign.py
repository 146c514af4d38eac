"""Graph formats that are not read. They would pass for tables, so each is known by its looks and refused by name."""

import re
from itertools import islice

from stratviz.errors import Remedy, StratVizError
from stratviz.files.graphs.reading import layout_remedy
from stratviz.files.raw.decoding import numbered_lines
from stratviz.files.tables.cells import is_number, number
from stratviz.files.tables.doubt import AS_LOG, WrongKind

_GEPHI = "Open it in Gephi and export it as GraphML."
_OPENINGS = {
    "Graphviz": r'((//|#).*\n\s*+|/\*(?s:.*?)\*/\s*+)*+(strict\s+)?(di)?graph(\s+[\w.]+|\s*"[^"]*")?\s*\{',
    "GDF": r"(node|edge)def>",
    "UCINET DL": r"dl[\s,]+((n|nr|nc|nm)[\s,=]+\d|format\b)",
    "Netdraw VNA": r"\*(node|tie) (data|properties)",
    "Tulip": r"\(tlp\b",
    "LEDA": r"(#.*\n\s*+)*+leda\.graph",
    "DIMACS": r"(c( .*)?\n\s*+)*+p\s+(edges?|col|sp|max|min|tw|ds)\s+\d+\s+\d+",
}
_REMEDIES = {
    "Graphviz": "Convert it with Graphviz's gv2gml, or open it in Gephi and export it as GraphML.",
    "LGL": "Convert it with igraph: Graph.Read_Lgl(path, directed=False).write_graphml(new_path).",
    "TGF": "Open it in yEd or Gephi and save it as GraphML.",
    "METIS": "Remove its first line and any weights, number the lines from 1, and read it as lists of neighbours.",
    "DIMACS": "Keep the lines of the edges, and remove the letter that begins each.",
    "LEDA": "Convert it with networkx: write_graphml(read_leda(path), new_path).",
}


def refuse_by_opening(opening: str) -> None:
    for kind, pattern in _OPENINGS.items():
        if re.match(pattern, opening, re.IGNORECASE):
            raise _refusal(kind)


def refuse_by_shape(text: str, name: str) -> None:
    """These formats have no mark of their own, so the user can overrule the refusal."""
    ending = name.lower().removesuffix(".gz")
    for kind, test in {"LGL": _is_lgl, "TGF": _is_tgf, "METIS": _is_metis}.items():
        if ending.endswith(f".{kind.lower()}") or test(text):
            raise _refusal(kind, layout_remedy("edges", "it is a list of edges after all"))
    if _is_stories(text):
        layouts = (layout_remedy(layout, "it is a graph after all") for layout in ("edges", "neighbours"))
        raise WrongKind("This is a log with a story on each line, not a graph.", AS_LOG, *layouts, holds="log")


def _refusal(kind: str, *remedies: Remedy) -> StratVizError:
    return StratVizError(f"The format is {kind}, which is not read. {_REMEDIES.get(kind, _GEPHI)}", *remedies)


def _is_stories(text: str) -> bool:
    """Lines on which names and times take turns, and the times run forward."""
    lines = [line.strip() for line in text[: 2**18].split("\n")[:100] if line.strip() and line[0] not in "#%"]
    if lines and all(re.fullmatch(r"([^\W\d][^\s,]*,[\d.]+ +)+[^\s,]+,[\d.]+", line) for line in lines[:5]):
        return True
    rows = [re.split(r"[\s,;:]+", line) for line in lines[:-1] or lines]
    if len({len(row) for row in rows}) < 3 or len({len(row) % 2 for row in rows}) > 1:
        return False
    if len({word for row in rows for word in row[-2::-2]}) < 3:
        return False  # names such as `user 7`
    numbers = [[number(word) for word in row[len(row) % 2 :]] for row in rows]
    times = [[time for time in row[1::2] if time is not None] for row in numbers]
    forward = all(2 * len(row) == len(words) and row == sorted(row) for row, words in zip(times, numbers, strict=True))
    return (
        forward
        and sum(map(len, times)) > 10
        and any(None in row or row != sorted(row, key=lambda value: value or 0) for row in numbers)
    )


def _is_lgl(text: str) -> bool:
    """`# name`, and below it a neighbour on each line, perhaps with a weight."""
    lines = [line.split() for line in text[: 2**16].split("\n")[:1000] if line.strip()]
    heads = [words[1] for words in lines if len(words) == 2 and words[0] == "#"]
    rows = [words for words in lines if words[0] != "#"]
    if not (heads and rows and lines[0][0] == "#") or len(heads) + len(rows) < len(lines):
        return False
    if not all(len(words) < 3 and all(map(is_number, words[1:])) and not re.search("[,;]", words[0]) for words in rows):
        return False
    alike = all(map(is_number, heads)) == all(is_number(words[0]) for words in rows)
    lone = all(len(words) == 1 and not re.search(r"\||->|:", words[0]) for words in rows)
    return alike and (lone or any(words[0] == "#" for words in lines[lines.index(rows[0]) :]))


def _is_tgf(text: str) -> bool:
    """A node on each line, a lone #, and then edges between those nodes."""
    if not (middle := re.search(r"\n# *\n", text) if "\n#" in text else None) or text.lstrip().startswith("#"):
        return False
    ids = [line.split()[0] for line in text[: middle.start()].split("\n") if line.strip()]
    edges = [line.split()[:2] for line in text[middle.end() : middle.end() + 2**16].split("\n")[:100] if line.strip()]
    nodes = set(ids)
    return bool(edges) and len(nodes) == len(ids) and all(len(ends) == 2 and nodes.issuperset(ends) for ends in edges)


def _is_metis(text: str) -> bool:
    """`n m`, perhaps a code for weights, and then on line i the neighbours of node i, who all name i in turn."""
    lines = (line.split() for _, line in numbered_lines(text) if not line.startswith("%"))
    first = next(filter(None, lines), [])
    if not re.fullmatch(r"[0-9]{1,9} [0-9]{1,9}( [01]{1,3}( [0-9]{1,3})?)?", " ".join(first[:5])):
        return False
    count, code = int(first[0]), "".join(first[2:3]).zfill(3)
    if not 1 < count <= text.count("\n") <= count + 1000:
        return False
    skipped = int(code[0]) + int(code[1]) * int("".join(first[3:]) or 1)
    ties = {
        (str(i), other)
        for i, words in enumerate(islice(lines, count), 1)
        for other in words[skipped :: 1 + int(code[2])]
    }
    return not any(lines) and len(ties) == 2 * int(first[1]) > 0 and all(a != b and (b, a) in ties for a, b in ties)
