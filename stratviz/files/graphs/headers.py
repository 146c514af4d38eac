"""Where a table's data begins, what its header is, and which columns hold the two ends of an edge."""

import re
from dataclasses import dataclass
from itertools import combinations, pairwise

from stratviz.errors import StratVizError, quoted
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.tables import titles
from stratviz.files.tables.cells import counts_up, is_number, keyword
from stratviz.files.tables.splitting import Row, Table, column, filled, reach, usual_width

MAX_ROWS_ABOVE = 30

_MEASURE = re.compile(r"-?\d*[.,]\d+|\d{4}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{4}.*")


@dataclass(frozen=True)
class Top:
    """The top of a table: its header, if any, and the index in `Table.head` of the first data row."""

    header: list[str]
    start: int
    above: int  # rows skipped as titles


def known_header(table: Table, options: ReadOptions) -> Top | None:
    """A row, or a comment as in SNAP's files, that names both ends in the usual words or the user's."""
    if options.header is False:
        return None
    chosen = {keyword(name) for name in (options.source, options.target) if name and not name.isdigit()}
    for i, (_, cells) in enumerate(table.head[:MAX_ROWS_ABOVE]):
        if not (titles.names_both_ends(cells) or (chosen and chosen <= set(map(keyword, cells)))):
            continue
        below = [row for row in table.head[i + 1 :] if row[1] != cells]
        wider = table.separator == " " and 0 < usual_width(below) < len(cells)
        if wider and set(titles.end_columns(cells)) != {0, 1}:
            continue  # a sentence with "from" and "to" in it
        if options.header or not _reads_as_edge(cells, table.head[:i], below):
            return Top(_with_row_names(cells, below), i + 1, i)
    width = usual_width(table.head)
    for comment in reversed(table.comments):
        text = re.sub(r"^[#%/]+ *(\w+: *)?", "", comment)
        for cells in (text.split(table.separator), re.split(r"[\s,;]+", text.strip())):
            ends = set(titles.end_columns(cells[:500]))
            if None not in ends and (len(cells) == width or (len(cells) < width and ends == {0, 1})):
                above = count_titles(table)
                return Top([cell.strip(' "') for cell in cells], above, above)
    return None


def guessed_header(table: Table, options: ReadOptions, notes: list[str]) -> Top:
    """Decide whether the first row is a header by how it differs from the rows below."""
    above = count_titles(table)
    (at, first), below = table.head[above], table.head[above + 1 :]
    headed = _looks_like_header(first, below) if options.header is None else options.header
    if options.header is None and (headed or not all(map(is_number, first[:2]))):
        meaning = "the header" if headed else "an edge"
        notes.append(
            f"{table.unit.capitalize()} {at} ({quoted(', '.join(first))}) is read as {meaning}. "
            "If that is wrong, choose whether there is a header."
        )
    return Top(_with_row_names(first, below), above + 1, above) if headed else Top([], above, above)


def count_titles(table: Table) -> int:
    """How many rows at the top are not part of the table."""
    rows, width = table.head, usual_width(table.head)
    count = 0
    for (at, cells), (next_at, _) in pairwise(rows[: MAX_ROWS_ABOVE + 1]):
        below = rows[count + 1 :]
        known = {cell for _, others in below for cell in others}
        foreign = not known.intersection(filter(None, cells)) and not all(map(is_number, filter(None, cells)))
        if filled(cells) == 1:
            title = foreign or (count == 0 and cells[0].isdigit() and len(cells) == 1)
        else:
            apart = next_at > at + 1 and len(below) > 1 and below[-1][0] - next_at == len(below) - 1
            worded = table.separator == " " or any(cell.count(" ") > 1 for cell in cells)
            odd = table.separator == " " and len(cells) > width and not any(map(is_number, cells[2:3]))
            title = (foreign and ((apart and worded) or odd)) or cells[0].endswith(":")
        if not title:
            break
        count += 1
    return count if count <= 2 * (len(rows) - count) else 0  # else it is one column, not titles


def choose_ends(
    columns: list[str], header: list[str], rows: list[Row], options: ReadOptions, notes: list[str]
) -> tuple[int, int]:
    """The source and target columns: the user's, those so titled, or else the first that hold names."""
    values = [[cell for cell in column(rows, i) if cell] for i in range(len(columns))]
    measures = {i for i, cells in enumerate(values) if _are_measures(cells)}
    timeless = ["" if i in measures and keyword(t) in ("start", "end") else t for i, t in enumerate(header)]
    titled = titles.end_columns(timeless)
    source = titles.find_column(columns, options.source, "source") if options.source else None
    target = titles.find_column(columns, options.target, "target") if options.target else None
    if source is None:
        source = titled[0] if titled[0] != target else titled[1]
    if target is None:
        target = titled[1] if titled[1] != source else titled[0]
    if source is not None and target is not None:
        if source == target:
            raise StratVizError("The source and the target are the same column. Choose two columns.")
        return source, target
    needed = (source is None) + (target is None)
    free = [i for i, cells in enumerate(values) if cells and i not in (source, target)]
    free = [i for i in free if i >= len(header) or len(header[i]) < 2 or not titles.is_value(header[i])]
    if len(free) < needed:
        role = "target" if target is None else "source"
        raise StratVizError(
            f"No {role} column is found among "
            f"{quoted(', '.join(columns if header else rows[0][1]))}. An edge list has two names on each "
            "row: choose the separator, or the source and target columns."
        )
    picks = _likeliest(free, needed, header, values, measures)
    source = picks.pop(0) if source is None else source
    target = picks.pop(0) if target is None else target
    if header or len(columns) > 2:
        notes.append(
            f"{quoted(columns[source])} is read as the source and {quoted(columns[target])} as the target. "
            "Choose the columns if they are others."
        )
    return source, target


def _likeliest(
    free: list[int], needed: int, header: list[str], values: list[list[str]], measures: set[int]
) -> list[int]:
    free = free[:12]
    worded = [i for i in free if i not in measures and not all(map(is_number, values[i]))]
    for pair in combinations(worded, 2):
        if needed == 2 and set(values[pair[0]]) & set(values[pair[1]]):
            return list(pair)

    def unlikely(i: int) -> bool:
        if i < len(header):
            return i in measures or titles.is_index(header[i])
        return i in measures or (i == free[0] and counts_up(values[i]) and len(worded) >= 2)

    likely = [i for i in free if not unlikely(i)]
    return (likely if len(likely) >= needed else free)[:needed]


def _are_measures(cells: list[str]) -> bool:
    """Whether a column holds dates or fractions. Whole numbers written as 1.0 may still be ids."""
    marked = [cell for cell in cells if _MEASURE.fullmatch(cell) and not cell.endswith(".0")]
    return bool(marked) and all(is_number(cell) or _MEASURE.fullmatch(cell) for cell in cells)


def _reads_as_edge(cells: list[str], above: list[Row], below: list[Row]) -> bool:
    """Whether title-like words are names here, as in `node1,node2` above `node2,node3`."""
    numbered = titles.numbered_columns(cells)
    ends = [cells[i] for i in titles.end_columns(cells) if i is not None]
    if numbered and ends == [cells[i] for i in numbered[1:]]:
        sibling = re.compile(rf"{numbered[0]}(\d+|[a-z])")
        named = [keyword(cell) for i in numbered[1:] for cell in column(above + below, i)]
        return any(map(sibling.fullmatch, named)) and not any(map(titles.is_value, cells))
    usual = [keyword(end) for end in ends] in (["source", "target"], ["from", "to"])
    others = above if usual else above + below
    return any(end in row for end in ends for _, row in others if len(row) == len(cells) and all(row))


def _looks_like_header(first: list[str], below: list[Row]) -> bool:
    if not below or len(first) < 2:
        return False
    columns = [[cell for cell in column(below, i) if cell] for i in range(min(len(first), 50))]
    named = {cell for cells in columns[:3] for cell in cells if not is_number(cell)}
    if not first[0] and columns[0]:
        return len(first) > 2 or first[1] == "0" or not is_number(first[1])  # above an index column
    if named.intersection(first[:2]):
        return False
    if counts_up(first):  # pandas' titles for unnamed columns
        return first[0] == "0" and len(below) > 1 and not any(map(is_number, columns[0] + columns[1]))
    if any(map(is_number, first)):
        return False
    numeric = [i for i, cells in enumerate(columns) if cells and all(map(is_number, cells))]
    contrast = [i for i in numeric if first[i] and keyword(first[i]) not in ("na", "nan", "null", "none")]
    if len(contrast) > 1 or any(i > 1 or len(below) > 2 for i in contrast):
        return True
    words = [keyword(cell) for cell in first[:2]]
    stem = words[0][:-1]
    if words == [f"{stem}1", f"{stem}2"] and len(stem) > 2:
        return not any(keyword(name).startswith(stem) for name in named)
    if words in (["u", "v"], ["i", "j"]):
        return all(len(name) > 1 for name in named)
    return 2 * sum(map(titles.is_title, first)) >= filled(first) + (not contrast and len(first) > 2)


def _with_row_names(header: list[str], below: list[Row]) -> list[str]:
    """R leaves out the title above its column of row numbers."""
    shifted = below and all(reach(cells) == len(header) + 1 for _, cells in below)
    numbered = shifted and counts_up(column(below, 0)) and below[0][1][0] == "1"
    worded = numbered and not any(is_number(cells[-1]) for _, cells in below)
    return ["", *header] if numbered and (worded or len(below) > 1) else header
