"""Attacker-protector pairs, and lists of attacks, to and from files."""

import os
import re
from collections.abc import Iterator
from itertools import islice, pairwise

from stratviz.errors import StratVizError, quoted
from stratviz.files.output.exports import csv_bytes
from stratviz.files.raw.decoding import decode, numbered_lines
from stratviz.files.raw.disk import FilePath, naming, read_bytes, write_bytes
from stratviz.files.raw.unpacking import ZIP, unpack
from stratviz.files.tables import doubt, splitting
from stratviz.files.tables.cells import counts_up, is_number, is_total, keyword
from stratviz.files.tables.name_lists import NameFinder, join_names
from stratviz.files.tables.splitting import Table, column, filled, reach
from stratviz.files.tables.workbooks import read_sheet, text_workbook
from stratviz.graphs.graph import Graph, Nodes
from stratviz.graphs.pairs import Pairs, check_pair
from stratviz.resources import limits

HEADER = ("attackers", "protectors")

Entry = tuple[str, str, str]  # the place in the file, the attackers' text and the protectors'

_ATTACKERS = re.compile(r"(attackers?|attacks?)(set|nodes|ids|names)?|m")
_PROTECTORS = re.compile(r"(protectors?|defenders?)(set|nodes|ids|names)?|p")
_ADD_HEADER = "Put the header attackers,protectors above the columns, and join names with |."


def read_pairs(data: bytes, name: str, graph: Graph, notes: list[str] | None = None) -> Pairs:
    """Pairs from a table, or from the paper author's blocks of five lines. What was guessed is added to `notes`."""
    with naming(name):
        attackers, protectors = zip(*_read(data, graph, True, [] if notes is None else notes), strict=True)
        return Pairs(graph, list(attackers), list(protectors))


def read_attacks(data: bytes, name: str, graph: Graph, notes: list[str] | None = None) -> list[Nodes]:
    """The attacks in a file's `attackers` column, in order."""
    with naming(name):
        return [attack for attack, _ in _read(data, graph, False, [] if notes is None else notes)]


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
    return csv_bytes(_table_of(pairs))


def pairs_xlsx(pairs: Pairs) -> bytes:
    return text_workbook("Pairs", _table_of(pairs))


def save_pairs(pairs: Pairs, path: FilePath) -> None:
    """Write a workbook if the path ends in .xlsx, tab-separated text if in .tsv, and else CSV."""
    if not isinstance(pairs, Pairs):
        raise StratVizError(f"Expected the pairs of load_pairs or of an Experiment, not {type(pairs).__name__}.")
    ending = os.path.splitext(path)[1].lower()
    with naming(path):
        separator = "\t" if ending == ".tsv" else ","
        data = pairs_xlsx(pairs) if ending == ".xlsx" else csv_bytes(_table_of(pairs), separator)
    write_bytes(path, data)


def _table_of(pairs: Pairs) -> list[tuple[str, str]]:
    return [HEADER, *((join_names(attack), join_names(answer)) for attack, answer in pairs)]


def _read(data: bytes, graph: Graph, paired: bool, notes: list[str]) -> list[tuple[Nodes, Nodes]]:
    finder = NameFinder(graph)
    data = unpack(data)
    if data.startswith(ZIP):
        table, _ = read_sheet(data, None, "pairs", lambda cells: _roles(cells)[0] is not None, notes)
        entries = _table_entries(table, finder, paired)
    else:
        text = decode(data, None, notes, graph.names)
        blocks = _has_blocks(text, finder, paired)
        entries = _block_entries(text) if blocks else _table_entries(_split(text, finder), finder, paired)
    found: list[tuple[Nodes, Nodes]] = []
    for place, attackers, protectors in entries:
        if len(found) == limits.MAX_PAIRS:
            raise StratVizError(f"There are more than {limits.MAX_PAIRS:,} rows, which is the limit.")
        try:
            pair = finder.cell(attackers), finder.cell(protectors if paired else "")
            check_pair(graph, *pair)
        except StratVizError as error:
            raise StratVizError(f"{place}: {error}") from None
        found.append(pair)
    if not found:
        raise StratVizError(f"The file holds no {'pairs' if paired else 'attacks'}.")
    notes += finder.notes()
    return found


def _roles(cells: list[str]) -> tuple[int | None, int | None]:
    """The columns titled as attackers and protectors. The paper's M and P count only together."""
    words = sorted(((keyword(cell), i) for i, cell in enumerate(cells[:500])), key=lambda w: w[0] not in HEADER)
    attack, answer = (next((w for w in words if t.fullmatch(w[0])), None) for t in (_ATTACKERS, _PROTECTORS))
    if not (attack and answer):
        attack, answer = (found if found and len(found[0]) > 1 else None for found in (attack, answer))
    return attack[1] if attack else None, answer[1] if answer else None


def _split(text: str, finder: NameFinder) -> Table:
    """Split at the separator that shows the header, or else gives the most cells of known names."""
    text, stated = splitting.stated_separator(text)
    marked = tuple(name for name in finder.graph.names if name.startswith(("#", "%", "//")))

    def is_row(line: str) -> bool:
        return line.startswith(marked) or None not in _roles(re.split(r"[,;\t]", line))

    def fit(separator: str) -> tuple[bool, int, int]:
        rows = [cells for _, cells in splitting.sample(text, separator, is_row)[:30]]
        titled = max((2 - _roles(cells).count(None) for cells in rows), default=0)
        known = sum(finder.knows(cell) for cells in rows for cell in cells[: 2 if separator == " " else 3])
        if separator == " ":  # a title may well have the word attacks in it
            return False, titled // 2, known
        return titled > 0, titled, known

    return splitting.split_text(text, stated or max("\t;, ", key=fit), is_row)


def _table_entries(table: Table, finder: NameFinder, paired: bool) -> Iterator[Entry]:
    start, header = _header(table, finder)
    rows = table.head[start:]
    if not rows:
        return
    if header:
        attack, answer = _roles(header)
        if attack is None or (paired and answer is None):
            missing = HEADER[attack is not None]
            at = table.head[start - 1][0]
            raise StratVizError(f"row {at}: The header has no {missing} column. {_ADD_HEADER}")
        width = len(header)
    else:
        attack, answer, width = _untitled_columns(table, rows, finder, paired)
    for at, cells in table.rows(start):
        place, trimmed = f"row {at}", [cell.strip() for cell in cells]
        if width == 1 and table.separator:
            cells = [table.separator.join(cells)]
        elif table.separator and reach(cells) > width:
            shown = quoted(table.separator.join(cells))
            raise StratVizError(f"{place}: {shown} has more than {width} cells. Join names with |.")
        short = paired and table.separator.strip() and len(cells) <= (answer or 0)
        cells = cells + [""] * (width - len(cells))
        texts = cells[attack], "" if answer is None else cells[answer]
        first = next(filter(None, trimmed))
        aside = trimmed == header or is_total(first) or set("".join(trimmed)) <= set("-=:")
        if not "".join(texts).strip() or (aside and not finder.knows(texts[0])):
            continue
        if short:
            raise StratVizError(f"{place}: The protectors are missing beside {quoted(texts[0])}.")
        yield place, *texts


def _header(table: Table, finder: NameFinder) -> tuple[int, list[str]]:
    """The index of the first data row, and the header if there is one."""
    titled = [(_roles(cells).count(None), i) for i, (_, cells) in enumerate(table.head[:30])]
    untitled, i = min(titled, default=(2, 0))
    if untitled < 2:
        cells = table.head[i][1]
        words = [cells[role] for role in _roles(cells) if role is not None]
        proper = i == 0 and all(keyword(word) in HEADER for word in words)
        if proper or not all(map(finder.knows, words)):
            return i + 1, cells
    start = 0
    for _, cells in table.head[:-1]:
        title = " ".join(filter(None, cells))
        if filled(cells) > 1 or " " not in title or "|" in title or any(map(finder.knows, title.split())):
            break
        start += 1
    return start, []


def _untitled_columns(
    table: Table, rows: list[splitting.Row], finder: NameFinder, paired: bool
) -> tuple[int, int | None, int]:
    """Without a header: the attackers' column, the protectors' and the width, unless they are in doubt."""
    width = max(reach(cells) for _, cells in rows)
    piped = any("|" in cell for _, cells in rows for cell in cells)
    if not paired and (width == 1 or table.separator == " "):
        return 0, None, 1
    named = [i for i in range(min(width, 20)) if any(map(finder.knows, column(rows, i)))]
    if len(named) > 1 + paired and named[0] == 0 and len(rows) > 1 and counts_up(column(rows, 0)):
        named.pop(0)
    if width == 2 and paired:
        return 0, 1, width
    if len(named) == 2 and (paired or piped):
        return named[0], named[1], width
    if len(named) == 1 and not paired:
        return named[0], None, width
    shown = quoted((table.separator or ", ").join(rows[0][1]))
    raise StratVizError(f"row {rows[0][0]}: It is unclear which names in {shown} attack. {_ADD_HEADER}")


def _has_blocks(text: str, finder: NameFinder, paired: bool) -> bool:
    """Whether the text begins: attackers, protectors, a number, a number."""
    lines = [line for _, line in islice(_filled_lines(text), 5)]
    if len(lines) < 4 or re.search("[,;|]", lines[0]) or _roles(lines[0].split()) != (None, None):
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
        yield f"lines {block[0][0]} and {block[0][0] + 1}", block[0][1], block[1][1]
        start += 4


def _filled_lines(text: str) -> Iterator[tuple[int, str]]:
    return ((at, line.strip()) for at, line in numbered_lines(text) if line.strip() and line[:2] != "# ")
