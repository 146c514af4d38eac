"""Attacker-protector pairs, and lists of attacks, to and from files."""

import os
import re
from collections.abc import Iterator
from itertools import islice, pairwise

import numpy as np

from stratviz.errors import StratVizError
from stratviz.files.evidence import node_lists
from stratviz.files.evidence.pair_tables import HEADER, Entry, sides_of, table_entries
from stratviz.files.output.tables import Columns, table_bytes, write_table
from stratviz.files.raw.decoding import numbered_lines
from stratviz.files.raw.disk import FilePath, naming, read_bytes, real_paths
from stratviz.files.tables import doubt, separators, splitting
from stratviz.files.tables.cells import is_error, is_number
from stratviz.files.tables.choices import FileOptions
from stratviz.files.tables.json_tables import is_json
from stratviz.files.tables.name_lists import NameFinder
from stratviz.files.tables.opening import Content, IsHeader
from stratviz.files.tables.splitting import Table
from stratviz.graphs.graph import Graph, Nodes
from stratviz.graphs.pairs import Pairs, check_pair
from stratviz.resources import limits


def read_pairs(data: bytes, name: str, graph: Graph, notes: list[str] | None = None) -> Pairs:
    """Pairs from a table, or from the paper author's blocks of five lines. What was guessed is added to `notes`."""
    with naming(name):
        attackers, protectors = zip(*_read(data, graph, True, [] if notes is None else notes), strict=True)
        return Pairs(graph, list(attackers), list(protectors))


def read_attacks(data: bytes, name: str, graph: Graph, notes: list[str] | None = None) -> list[Nodes]:
    """The attacks in a file's `attackers` column, in order."""
    with naming(name):
        return [attack for attack, _ in _read(data, graph, False, [] if notes is None else notes)]


def read_candidates(data: bytes, name: str, graph: Graph, notes: list[str] | None = None) -> Nodes:
    """The nodes in a file's `node` column, or in its only column of known names."""
    with naming(name):
        finder = NameFinder(graph)
        content = Content(data, FileOptions(), "candidates", node_lists.is_header, graph.names)
        table = _split(content, finder, node_lists.is_header)
        nodes = _nodes(node_lists.listed_cells(table, finder, content.notes), finder)
        if not len(nodes):
            raise StratVizError("The file names nobody. Give one name a row, under the header node.")
        if notes is not None:
            notes += [*content.notes, *finder.notes()]
        return nodes


def load_pairs(path: FilePath, graph: Graph) -> Pairs:
    """Read past attacks and the protectors that answered them.

    Whatever the reader guessed or left unused is told to the `stratviz` logger.

    Parameters
    ----------
    path : str or path
        A CSV or text file or a workbook, with the columns `attackers` and `protectors` and names joined by `|`.
    graph : Graph
        From `load_graph`. Every name must be one of its nodes.
    """
    if not isinstance(graph, Graph):
        raise StratVizError("Pairs are read against a graph from load_graph. Pass yours through it first.")
    notes: list[str] = []
    pairs = read_pairs(read_bytes(path), os.fspath(path), graph, notes)
    pairs.read_from.update(real_paths(path))
    doubt.tell(os.fspath(path), notes)
    return pairs


def parse_names(text: str, graph: Graph, notes: list[str] | None = None) -> Nodes:
    """The nodes in a typed list such as `ana,bo` or `"Li, Ana",bo`. Names spelled otherwise are told in `notes`."""
    finder = NameFinder(graph)
    nodes = finder.argument(text)
    if notes is not None:
        notes += finder.notes()
    return nodes


def pairs_csv(pairs: Pairs) -> bytes:
    return table_bytes(_table_of(pairs))


def pairs_xlsx(pairs: Pairs) -> bytes:
    return table_bytes(_table_of(pairs), "pairs.xlsx")


def save_pairs(pairs: Pairs, path: FilePath) -> None:
    """Write a table of the kind that the path ends in, such as .csv, .tsv, .xlsx, .json or .csv.gz.

    The files that the pairs and their graph were read from are refused.
    """
    if not isinstance(pairs, Pairs):
        raise StratVizError(f"Expected the pairs of load_pairs or of an Experiment, not {type(pairs).__name__}.")
    write_table(path, _table_of(pairs), pairs.read_from | pairs.graph.read_from)


def _table_of(pairs: Pairs) -> Columns:
    sides = pairs.attackers, pairs.protectors
    return {
        title: [tuple(pairs.graph.named(nodes)) for nodes in side] for title, side in zip(HEADER, sides, strict=True)
    }


def _read(data: bytes, graph: Graph, paired: bool, notes: list[str]) -> list[tuple[Nodes, Nodes]]:
    finder = NameFinder(graph)
    content = Content(data, FileOptions(), "pairs", lambda cells: bool(sides_of(cells)[0]), graph.names)
    if not is_json(content.text) and _has_blocks(content.text, finder, paired):
        entries = _block_entries(content.text)
        content.notes.append("It is read as the paper's blocks; the two numbers in each are not used.")
    else:
        entries = table_entries(_split(content, finder), finder, paired, content.notes)
    found: list[tuple[Nodes, Nodes]] = []
    for entry in entries:
        if len(found) == limits.MAX_PAIRS:
            raise StratVizError(f"There are more than {limits.MAX_PAIRS:,} rows, which is the limit.")
        pair = _nodes(entry.sides[0], finder), _nodes(entry.sides[1] if paired else [], finder)
        with naming(entry.place):
            check_pair(graph, *pair)
        found.append(pair)
    if not found:
        raise StratVizError(f"The file holds no {'pairs' if paired else 'attacks'}.")
    notes += [*content.notes, *finder.notes()]
    return found


def _nodes(cells: list[tuple[str, str]], finder: NameFinder) -> Nodes:
    nodes: dict[int, None] = {}
    for place, text in cells:
        with naming(place):
            nodes |= dict.fromkeys(finder.cell(text).tolist())
    return np.array(list(nodes), np.int32)


def _split(content: Content, finder: NameFinder, is_header: IsHeader = lambda _: False) -> Table:
    """Split at the separator that shows the header, or else gives the most cells of known names."""
    if content.sheet or is_json(content.text):
        return content.table()
    text, stated = separators.stated_separator(content.text)
    marked = tuple(name for name in finder.graph.names if name.startswith(("#", "%", "//")))

    def is_row(line: str) -> bool:
        return line.startswith(marked) or is_error(line.partition(",")[0]) or all(sides_of(re.split(r"[,;\t]", line)))

    def fit(separator: str) -> tuple[bool, int, int]:
        rows = [cells for _, cells in splitting.sample(text, separator, is_row)[:30]]
        titled = max((sum(map(bool, sides_of(cells))) or is_header(cells) for cells in rows), default=0)
        known = sum(finder.knows(cell) for cells in rows for cell in cells[: 2 if separator == " " else 3])
        if separator == " ":  # a title may well have the word attacks in it
            roles = sum(len(cells) < 4 and any(sides_of(cells)) for cells in rows)
            return False, max(titled // 2, 2 * roles > len(rows) > 1), known
        return titled > 0, titled, known

    table = splitting.split_text(text, stated or max("\t;, ", key=fit), is_row)
    table.unit = table.skipped.unit = "row"
    return table


def _has_blocks(text: str, finder: NameFinder, paired: bool) -> bool:
    """Whether the text begins: attackers, protectors, a number, a number."""
    lines = [line for _, line in islice(_filled_lines(text), 5)]
    if len(lines) < 4 or re.search("[,;|]", lines[0]) or any(sides_of(lines[0].split())):
        return False
    numbers = all(is_number(line) and "," not in line for line in lines[2:4])
    return numbers and (paired or not all(map(finder.knows, lines[2:4])))


def _block_entries(text: str) -> Iterator[Entry]:
    lines = list(islice(_filled_lines(text), 4 * limits.MAX_PAIRS + 4))
    start = 0
    while block := lines[start : start + 4]:
        gaps = [later[0] > earlier[0] + 1 for earlier, later in pairwise(block)]
        if gaps in ([True, False, True], [True, False]):  # the protectors' line is blank
            block = [block[0], (0, ""), *block[1:3]]
            start -= 1
        if len(block) < 4 or not all(is_number(line) for _, line in block[2:]):
            raise StratVizError(
                f"line {block[0][0]}: A pair is five lines: attackers, protectors, two numbers, a blank."
            )
        place = f"lines {block[0][0]} and {block[0][0] + 1}"
        yield Entry(place, ([(place, block[0][1])], [(place, block[1][1])]))
        start += 4


def _filled_lines(text: str) -> Iterator[tuple[int, str]]:
    return ((at, line.strip()) for at, line in numbered_lines(text) if line.strip() and line[:2] != "# ")
