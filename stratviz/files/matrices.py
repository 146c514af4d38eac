"""Adjacency matrices: a cell that is not zero is an edge from its row's node to its column's."""

from dataclasses import dataclass

from stratviz.errors import StratVizError, quoted
from stratviz.files.cells import counts_up, is_number, is_total, number, tidy
from stratviz.files.draft import check_counts
from stratviz.files.headers import count_titles
from stratviz.files.reading import ReadOptions
from stratviz.files.records import Records
from stratviz.files.tables import HEAD_ROWS, Row, Table, column, reach

_NOTHING = frozenset(("", "0", "0.0", "-", "–", ".", "na", "n/a", "nan", "false", "no"))
_TICKS = frozenset(("x", "✓", "true", "yes"))


@dataclass(frozen=True)
class Shape:
    """Where a matrix stands in its table."""

    start: int  # the index in `Table.head` of its first row of values
    above: int  # rows skipped as titles
    margin: int  # empty columns on its left
    labels: list[str]  # of the columns, if it has them
    row_labels: bool
    size: int
    matched: bool = False  # whether its rows are named as its columns are


def find_matrix(table: Table, options: ReadOptions) -> Shape | None:
    """The table's shape if it is a matrix, or if the user says that it is."""
    above = count_titles(table)
    margin = min(next(i for i, cell in enumerate(cells) if cell) for _, cells in table.head[above:])
    rows = [(at, cells[margin:]) for at, cells in table.head[above:]]
    if len(rows) > 1 and is_total(rows[-1][1][0]):
        rows.pop()
    first, below = rows[0][1][: reach(rows[0][1])], rows[1:]
    forced = options.layout == "matrix"
    if below and options.header is not False:
        names = [tidy(cell) for cell in column(below, 0)]
        for labels in (first[1:], first):  # with a corner cell, or without
            labels = [tidy(label) for label in labels]
            size = len(labels) - (bool(labels) and is_total(labels[-1]))
            if _are_labels(labels[:size], names, first[0], below, forced):
                return Shape(above + 1, above, margin, labels[:size], True, size, set(names) <= set(labels))
    numbered = len(first) > 2 and counts_up(first) and _fills(below, len(first))  # as pandas titles columns
    headed = numbered or not all(map(_is_value, first[1:]))
    headed = headed if options.header is None else options.header
    body = below if headed else rows
    if not body:
        return None
    row_labels = not any(map(_is_value, filter(None, column(body, 0)))) and all(column(body, 0))
    size = len(first) if headed else max(reach(cells) for _, cells in body) - row_labels
    if forced or (not (headed and row_labels) and _is_square(body, row_labels, size)):
        labels = [tidy(label) for label in first[row_labels:]] if headed else []
        return Shape(above + headed, above, margin, labels, row_labels, len(labels) or size)
    return None


def read_matrix(table: Table, shape: Shape, format: str, options: ReadOptions) -> Records:
    draft = Records(format, options, table.unit)
    rows: list[tuple[int, str, list[tuple[int, str]]]] = []
    first, count = shape.margin + shape.row_labels, 0
    for at, cells in table.rows(shape.start):
        label = tidy("".join(cells[shape.margin : first]))
        if is_total(label) and label not in shape.labels:
            draft.notes.append(f"{table.unit.capitalize()} {at} is skipped as a total.")
            continue
        values = cells[first:]
        summed = bool(shape.labels) and is_total(table.head[shape.start - 1][1][-1])
        short = table.separator == " " and len(values) < shape.size
        if short or reach(values) > shape.size + summed or (len(rows) == shape.size and not shape.labels):
            raise table.error(at, _not_square(shape.size))
        found = [(j, cell.strip()) for j, cell in enumerate(values[: shape.size]) if cell not in _NOTHING]
        found = [(j, weight) for j, cell in found if (weight := _weight(table, at, cell))]
        check_counts(edges=(count := count + len(found)))
        rows.append((at, label, found))
    if len(rows) != shape.size and not (shape.labels and shape.row_labels):
        raise table.error(rows[-1][0] if rows else 1, _not_square(shape.size))
    own = [label for _, label, _ in rows]
    names = shape.labels or (own if shape.row_labels else [str(i) for i in range(shape.size)])
    for name in names:
        draft.node(name, table.head[shape.above][0])
    if len(draft.numbers) < len(names):
        raise StratVizError(f"Two columns of the matrix are named {quoted(max(names, key=names.count))}.")
    for i, (at, label, found) in enumerate(rows):
        source = label if shape.row_labels else names[i]
        draft.node(source, at)
        for j, weight in found:
            draft.edge(source, names[j], {"weight": weight}, at)
    _note(draft, shape, own, weighted=any(number(w) != 1 for _, _, found in rows for _, w in found))
    return draft


def _note(draft: Records, shape: Shape, own: list[str], weighted: bool) -> None:
    certain = shape.matched or shape.size > 4 or draft.options.layout
    doubt = "" if certain else " Choose the layout if it is an edge list."
    draft.notes.append(f"The table is read as a matrix, with edges from rows to columns.{doubt}")
    if shape.labels and shape.row_labels and sorted(own) != sorted(shape.labels):
        draft.notes.append("The rows and the columns do not have the same names; each name is one node.")
    if not shape.labels and not shape.row_labels:
        draft.notes.append("The matrix has no names, so its nodes are numbered from 0.")
    draft.plain_weights = not weighted


def _not_square(size: int) -> str:
    return f"A matrix of {size} columns needs {size} rows of {size} values. Mend it, or choose the layout."


def _weight(table: Table, at: int, cell: str) -> str:
    """The cell's number, or nothing where it marks no edge."""
    if (value := number(cell)) is not None:
        return cell if value else ""
    if not _is_value(cell):
        raise table.error(at, f"{quoted(cell)} in the matrix is not a number.")
    return "1" if cell.lower() in _TICKS else ""


def _is_value(cell: str) -> bool:
    return cell.lower() in _NOTHING or cell.lower() in _TICKS or is_number(cell)


def _numeric(rows: list[Row], first: int) -> bool:
    return all(_is_value(cell) for _, cells in rows for cell in cells[first : first + 200])


def _fills(rows: list[Row], size: int) -> bool:
    """Whether there are `size` rows, as far as the head of the table can show."""
    return len(rows) == size or HEAD_ROWS - 35 <= len(rows) < size


def _are_labels(labels: list[str], names: list[str], corner: str, below: list[Row], forced: bool) -> bool:
    """Whether the first row and the first column name the nodes."""
    if not labels or not all(labels) or max(reach(cells) for _, cells in below) > len(labels) + 2:
        return False
    matched = len(set(names)) == len(names) and set(names) <= set(labels)
    if all(map(is_number, labels)):
        plain = is_number(corner) and len(labels) < 3
        return matched and _fills(below, len(labels)) and not plain and len(labels) > 1 and _numeric(below, 1)
    if matched and len(labels) > 1 and _fills(below, len(labels)) and (len(labels) > 2 or not corner):
        return True  # a cell that is no number is then an error, with its place
    worded = not any(map(is_number, names)) and len(set(names)) == len(names)
    loose = forced or not corner or (matched and len(labels) > 2)
    return loose and worded and (len(labels) > 1 or matched) and _numeric(below, 1) and bool(names[0])


def _is_square(body: list[Row], row_labels: bool, size: int) -> bool:
    """Whether unlabelled numbers are a matrix. Up to four columns could as well be an edge list."""
    if size < 2 or not _numeric(body, row_labels):
        return False
    values = [[number(cell) or 0 for cell in cells[row_labels : row_labels + 200]] for _, cells in body]
    shares = all(0 <= value <= 1 for row in values for value in row)
    if not _fills(body, size):
        return shares and size > 2 and len(body) > 2 and len({len(row) for row in values}) <= 2
    hollow = all(not any(row[i : i + 1]) for i, row in enumerate(values))
    if size == 2:
        return shares and hollow
    return shares or hollow or (size > 4 and any(0 in row[2:] for row in values)) or size > 8
