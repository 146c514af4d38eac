"""Where a table's data begins, and what its header is."""

import re
from itertools import pairwise

from stratviz.errors import Note, Remedy, quoted
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.tables import titles
from stratviz.files.tables.cells import counts_up, is_date, is_number, keyword
from stratviz.files.tables.splitting import MAX_ROWS_ABOVE, Row, Table, column, filled, reach, usual_width


def known_header(table: Table, options: ReadOptions) -> int | None:
    """The first row that names both ends, in the usual words or the user's."""
    chosen = {keyword(name) for name in (options.source, options.target) if name and not name.isdigit()}
    for i, (_, cells) in enumerate(table.head[:MAX_ROWS_ABOVE]):
        if not (titles.names_both_ends(cells) or (chosen and chosen <= set(map(keyword, cells)))):
            continue
        below = [row for row in table.head[i + 1 :] if row[1] != cells]
        wider = table.separator == " " and 0 < usual_width(below) < len(cells)
        if wider and set(titles.end_columns(cells)) != {0, 1}:
            continue  # a sentence with "from" and "to" in it
        if options.header or not _reads_as_edge(cells, table.head[:i], below):
            return i
    return None


def commented_header(table: Table) -> list[str]:
    """A comment that names both ends, as in SNAP's files."""
    width = usual_width(table.head)
    for comment in reversed(table.comments):
        text = re.sub(r"^[#%/]+ *(\w+: *)?", "", comment)
        for cells in (text.split(table.separator), re.split(r"[\s,;]+", text.strip())):
            ends = set(titles.end_columns(cells[:500]))
            if None not in ends and (len(cells) == width or (len(cells) < width and ends == {0, 1})):
                return [cell.strip(' "') for cell in cells]
    return []


def begin(table: Table, known: int | None, commented: list[str], options: ReadOptions, notes: list[str]) -> None:
    """Take off the titles and the header. Unless it is known, a header differs from the rows below."""
    above = count_titles(table) if known is None else known
    at, first = table.head[above]
    if known is None and commented:
        table.begin(above)
        table.header = commented
        return
    headed = known is not None or options.header
    if headed is None:
        headed = _looks_like_header(first, table.head[above + 1 :])
        meaning, other = ("the header", "an edge") if headed else ("an edge", "the header")
        if headed or not all(map(is_number, first[:2])):
            told = f"{table.unit.capitalize()} {at} ({quoted(', '.join(first))}) is read as {meaning}."
            notes.append(Note(told, Remedy(f"read it as {other}", {"header": not headed}, "graph", "not")))
    table.begin(above, headed)
    if headed and _numbers_its_rows(first, [row for row in table.head if row[1] != first]):
        table.header = ["", *first]


def count_titles(table: Table) -> int:
    """How many rows at the top are not part of the table."""
    rows, width = table.head, usual_width(table.head)
    count = 0
    for (at, cells), (next_at, _) in pairwise(rows[: MAX_ROWS_ABOVE + 1]):
        below = rows[count + 1 :]
        known = {cell for _, others in below for cell in others}
        foreign = not known.intersection(filter(None, cells)) and not all(map(is_number, filter(None, cells)))
        if filled(cells) == 1:
            counts = not count or (count == 1 and rows[0][1][0].isdigit() and len(below[0][1]) > 1)  # n, then m
            title = foreign or (cells[0].isdigit() and len(cells) == 1 and counts)
        else:
            apart = next_at > at + 1 and len(below) > 1 and below[-1][0] - next_at == len(below) - 1
            worded = table.separator == " " or any(cell.count(" ") > 1 for cell in cells)
            odd = table.separator == " " and len(cells) > width and not any(map(is_number, cells[2:3]))
            title = (foreign and ((apart and worded) or odd)) or cells[0].endswith(":")
        if not title:
            break
        count += 1
    return count if count <= 2 * (len(rows) - count) else 0  # else it is one column, not titles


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
    if any(map(is_number, first)) or any(map(is_date, first)):
        return False
    stems = [titles.stem(first[group[0]]) for group in titles.families(first[:500]) if all(first[i] for i in group)]
    asked = any(cell.endswith("?") and " " in cell for cell in first)
    if asked or (
        len(first) > 2
        and any(not any(titles.stem(name) == stem for name in named) for stem in stems)
        and not named.intersection(first)
    ):
        return True
    if any(first[i] and cells and all(map(is_date, cells)) for i, cells in enumerate(columns)):
        return True
    numeric = [i for i, cells in enumerate(columns) if cells and all(map(is_number, cells))]
    contrast = [i for i in numeric if first[i] and keyword(first[i]) not in ("na", "nan", "null", "none")]
    if len(contrast) > 1 or any(i > 1 or len(below) > 2 for i in contrast):
        return True
    words = [keyword(cell) for cell in first[:2]]
    stem = words[0][:-1]
    if words == [f"{stem}1", f"{stem}2"] and len(stem) > 2:
        return not any(keyword(name).startswith(stem) for name in named)
    if words in (["u", "v"], ["i", "j"], ["s", "t"]):
        return all(len(name) > 1 for name in named)
    coded = [re.search(r"[\d@]", name) for cells in (first[:2], *columns[:2]) for name in cells]
    if len(below) > 3 and not any(coded[:2]) and all(coded[2:]) and len(min(first[:2], key=len)) > 2:
        return True  # plain words above handles or addresses
    if titles.is_pairs_header(first) or (titles.is_node_id(first[0]) and titles.is_title(first[1])):
        return True
    if (
        titles.is_title(first[0])
        and len(first) > 2
        and not named.intersection(first)
        and set(columns[0]) & set(columns[2])
    ):
        return True  # above a survey
    return 2 * sum(map(titles.is_title, first)) >= filled(first) + (not contrast and len(first) > 2)


def _numbers_its_rows(header: list[str], below: list[Row]) -> bool:
    """R leaves out the title above its column of row numbers."""
    if {reach(cells) for _, cells in below} != {len(header) + 1} or below[0][1][0] != "1":
        return False
    return counts_up(column(below, 0)) and (len(below) > 1 or not is_number(below[0][1][-1]))
