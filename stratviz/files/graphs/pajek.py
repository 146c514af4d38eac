"""Pajek's networks, with their relations and their two-mode form."""

import re

from stratviz.errors import StratVizError, quoted
from stratviz.files.graphs.builder import check_counts
from stratviz.files.graphs.directions import BOTH_WAYS, ONE_WAY
from stratviz.files.graphs.line_graphs import content_lines, count_in, vertex_in
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.graphs.records import Records
from stratviz.files.tables.cells import is_number, number
from stratviz.files.tables.doubt import Unsettled

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_RELATION = re.compile(r'\*\w+\s*:\s*(\d+)\s*"?([^"]*)')
_SECTIONS = ("*network", "*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")


def read_pajek(text: str, options: ReadOptions) -> Records:
    builder = Records("Pajek", options)
    builder.weighs_one = True
    section = ""
    relation = "1"
    size = first_kind = row = matrices = 0
    titles: dict[str, str] = {}
    found: dict[str, None] = {}  # the relations that have edges

    def add(source: str, target: str, weight: str, at: int, way: int, relation: str) -> None:
        found[relation] = None
        if options.relation in (None, "all", relation, titles.get(relation)):
            if first_kind and int(source) > first_kind >= int(target) and way == BOTH_WAYS:
                source, target = target, source
            builder.edge(source, target, {"weight": weight} if is_number(weight) else {}, at, way)

    for at, line in content_lines(text, "%"):
        words = [a or b for a, b in _WORD.findall(line)] if '"' in line else line.split()
        if line[0] == "*":
            section, row = words[0].lower().partition(":")[0], 0
            if section in ("*partition", "*vector", "*permutation", "*network") and size:
                builder.notes.append(f"Only the first network is read; it ends on line {at - 1}.")
                break
            matrices += section == "*matrix"
            relation = str(matrices if section == "*matrix" else 1)
            if named := _RELATION.match(line):
                relation = named[1]
                titles |= {relation: named[2].strip()} if named[2].strip() else {}
            if section == "*vertices":
                size = count_in(builder, "".join(words[1:2]), at)
                first_kind = int(words[2]) if words[2:] and re.fullmatch("[0-9]{1,9}", words[2]) else 0
                first_kind *= first_kind < size
                check_counts(nodes=size)
            elif section not in _SECTIONS:
                raise builder.error(at, f"{quoted(words[0])} is not a section of a Pajek network.")
        elif section == "*vertices":
            name = words[0] if words[0] == "0" else vertex_in(builder, words[0], size, at)
            builder.labels[builder.node(name, at)] = "".join(words[1:2])
        elif section == "*matrix":
            row += 1
            if len(words) != size - first_kind or row > (first_kind or size) or not all(map(is_number, words)):
                raise builder.error(at, f"The matrix needs {first_kind or size} rows of {size - first_kind} numbers.")
            for place, word in enumerate(words, first_kind + 1):
                if number(word):
                    add(str(row), str(place), word, at, BOTH_WAYS if first_kind else ONE_WAY, relation)
        elif section != "*network":
            own = words.pop(0)[:-1] if words[0].endswith(":") and words[1:] else relation
            listed = section.endswith("list")
            ends = words if listed else [*words, ""][:2]
            source, *targets = (w if w in builder.numbers else vertex_in(builder, w, size, at) for w in ends)
            way = ONE_WAY if section.startswith("*arcs") else BOTH_WAYS
            for target in targets:
                add(source, target, "" if listed else "".join(words[2:3]), at, way, own)
    first = 0 if "0" in builder.numbers else 1
    for vertex in range(first, first + size):
        builder.node(str(vertex), 1)
    builder.kinds = ("first", "second") if first_kind and builder.sources else None
    _settle_relations(builder, {relation: titles.get(relation, relation) for relation in found})
    return builder


def _settle_relations(builder: Records, relations: dict[str, str]) -> None:
    """Liking and disliking are not one network, so several relations need a choice."""
    chosen, shown = builder.options.relation, quoted(", ".join(relations.values()), 120)
    if chosen is None and len(relations) > 1:
        ways = [(f"only {quoted(title, 30)}", {"relation": key}) for key, title in relations.items()]
        together = "all of them together", {"relation": "all"}
        raise Unsettled.between(f"The file holds {len(relations)} relations: {shown}.", [*ways[:7], together])
    if chosen not in (None, "all", *relations, *relations.values()):
        raise StratVizError(f"There is no relation {quoted(chosen)}. Choose all, or one of {shown}.")
    if len(relations) > 1:
        read = (
            "all are read as one" if chosen == "all" else f"only {quoted(relations.get(chosen or '', chosen))} is read"
        )
        builder.notes.append(f"Of {len(relations)} relations, {read}.")
