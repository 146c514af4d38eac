"""Adjacency matrices: a cell that is not zero is an edge from its row's node to its column's."""

from dataclasses import dataclass
from itertools import product

from stratviz.errors import Note, StratVizError, quoted
from stratviz.files.graphs.builder import check_counts
from stratviz.files.graphs.headers import count_titles
from stratviz.files.graphs.reading import ReadOptions, layout_remedy
from stratviz.files.graphs.records import Records
from stratviz.files.tables import titles
from stratviz.files.tables.cells import counts_up, is_integer, is_number, is_total, number, plain_spelling, tidy
from stratviz.files.tables.splitting import HEAD_ROWS, MAX_ROWS_ABOVE, Row, Table, column, reach, widest

_NOTHING = frozenset(("", "0", "0.0", "-", "–", ".", "na", "n/a", "nan", "false", "no"))
_TICKS = frozenset(("x", "✓", "true", "yes"))
_SEEN_COLUMNS = 200  # enough to tell a matrix by


@dataclass(frozen=True)
class Shape:
    """Where a matrix stands in its table."""

    above: int  # rows skipped as titles
    headed: bool
    columns: dict[int, str]  # those that hold values, with their names if they have any
    names_in: int | None  # the column that names the rows
    width: int
    matched: bool = False  # whether its rows are named as its columns are
    two_mode: bool = False  # whether they are things of two kinds


def find_matrix(table: Table, options: ReadOptions) -> Shape | None:
    """The table's shape if it is a matrix, or if the user says that it is."""
    above, forced = count_titles(table), options.layout == "matrix"
    if not forced and _are_lists(table.head[above:]):
        return None
    margin = min(next(i for i, cell in enumerate(cells) if cell) for _, cells in table.head[above:])
    if options.header is not False:
        last = widest(table.head[above:]) - 1
        tops = range(above, min(above + 3, len(table.head) - 1))
        for top, names_in in product(tops, dict.fromkeys((margin, margin + 1, last))):
            plain = top == above and names_in == margin
            if shape := _named_both_ways(table, top, names_in, plain, forced):
                return shape
    rows = [(at, cells[margin:]) for at, cells in table.head[above:]]
    first, below = rows[0][1][: reach(rows[0][1])], rows[1:]
    numbered = len(first) > 2 and counts_up(first) and _fills(below, len(first))  # as pandas titles columns
    headed = (numbered or not all(map(_is_value, first[1:]))) if options.header is None else options.header
    body = below if headed else rows
    if not body:
        return None
    named = not any(map(_is_value, column(body, 0)))
    size = (len(first) if headed else widest(body)) - named
    edge_list = headed and any(map(titles.is_title, first))
    if not forced and ((headed and named) or edge_list or not _is_square(body, named, size)):
        return None
    columns = {margin + j: tidy(first[j]) if headed else "" for j in range(named, named + size)}
    return Shape(above, headed, columns, margin if named else None, margin + named + size)


def read_matrix(table: Table, shape: Shape, format: str, options: ReadOptions) -> Records:
    builder = Records(format, options, table.unit)
    table.begin(shape.above, shape.headed)
    size, titled = len(shape.columns), any(shape.columns.values())
    square = not titled or shape.names_in is None  # rows and columns can be paired only by their order
    uneven = f"A matrix of {size} columns needs {size} rows of {size} values. Mend it, or choose the layout."
    rows: list[tuple[int, str, list[tuple[int, str]]]] = []
    count = 0
    for at, cells in table.rows():
        short = table.separator == " " and len(cells) < shape.width
        if short or reach(cells) > shape.width or (square and len(rows) == size):
            raise table.error(at, uneven)
        cells = cells + [""] * (shape.width - len(cells))
        name = "" if shape.names_in is None else tidy(cells[shape.names_in])
        if is_total(name) and name not in shape.columns.values():
            table.skipped.skip(at, "it is a total")
            continue
        marked = (j for j in shape.columns if cells[j] not in _NOTHING)
        found = [(j, weight) for j in marked if (weight := _weight(table, at, cells[j].strip()))]
        check_counts(edges=(count := count + len(found)))
        if name or found or shape.names_in is None:
            rows.append((at, name, found))
        else:
            table.skipped.skip(at, "it names nobody")
    if not rows or (square and len(rows) != size):
        raise table.error(table.head[0][0], uneven)
    own = [name for _, name, _ in rows]
    names = _node_names(shape, own, builder.notes)
    for name in names:
        builder.node(name, table.header_at or table.head[0][0])
    if len(builder.numbers) < len(names):
        raise StratVizError(f"Two nodes of the matrix are both named {quoted(max(names, key=names.count))}.")
    targets = dict(zip(shape.columns, names, strict=True))
    for (at, _, found), source in zip(rows, names if square else own, strict=True):
        builder.node(source, at)
        for j, weight in found:
            builder.edge(source, targets[j], {"weight": weight}, at)
    sure = shape.matched or size > 4 or options.layout
    remedies = [] if sure else [layout_remedy("edges", "it is an edge list")]
    builder.notes.append(Note("The table is read as a matrix, with edges from rows to columns.", *remedies))
    if all(number(weight) == 1 for _, _, found in rows for _, weight in found):
        builder.used.add("weight")
    if shape.two_mode:
        builder.kinds = "row", "column"
    builder.notes += table.notes()
    return builder


def _node_names(shape: Shape, own: list[str], notes: list[str]) -> list[str]:
    """The name of each column's node. One that differs from a row's only in case is that row's."""
    names = list(shape.columns.values())
    if not any(names):
        if shape.names_in is not None:
            return own
        notes.append("The matrix has no names, so its nodes are numbered from 0.")
        return [str(i) for i in range(len(names))]
    if shape.names_in is None:
        return names
    exact = set(own)
    spare = {plain_spelling(name): name for name in sorted(exact.difference(names))}
    names = [name if name in exact else spare.get(plain_spelling(name), name) for name in names]
    if shape.width > len(names) + 1 + min(shape.names_in, *shape.columns):
        notes.append("Columns that are not named like any row and hold other values are not used.")
    if sorted(own) != sorted(names):
        notes.append("The rows and the columns do not have the same names; each name is one node.")
    return names


def _named_both_ways(table: Table, top: int, names_in: int, plain: bool, forced: bool) -> Shape | None:
    """The matrix whose header is this row and whose rows are named in this column, if there is one."""
    header = [tidy(cell) for cell in table.head[top][1]]
    below = [row for row in table.head[top + 1 :] if "".join(row[1][names_in : names_in + 1])]
    if below and is_total(below[-1][1][names_in]):
        below.pop()
    names = {plain_spelling(tidy(name)) for name in column(below, names_in)}
    if not below or len({cells[names_in] for _, cells in below}) < len(below):
        return None
    if plain and widest(below) == reach(header) + 1 and header[names_in]:  # R and pandas leave out the corner
        header.insert(names_in, "")
    corner = "".join(header[names_in : names_in + 1])
    labels = {j: label for j, label in enumerate(header) if label and j != names_in}
    shared = [j for j, label in labels.items() if plain_spelling(label) in names]
    values = [cell for j in shared[:_SEEN_COLUMNS] for cell in column(below, j)]
    numeric = 4 * sum(map(_is_value, values)) >= 3 * len(values)  # the others are errors, with their place
    numeric = numeric and ((plain and not any(values)) or any(map(_is_value, filter(None, values))))
    if all(map(is_number, names)):  # an edge list can look much the same
        complete = len(shared) == len(names) and _fills(below, sum(not is_total(n) for n in labels.values()))
        matched = plain and complete and len(shared) > 1 + is_number(corner)
    else:
        matched = len(shared) > 1 and 2 * len(shared) >= len(names)
    worded = not any(map(is_number, names)) and (len(labels) > 1 or bool(shared))
    titled = len(set(labels.values())) == len(labels) > 2 and (not corner or (worded and len(below) > 1))
    ticks = all(_is_tick(cell) for _, cells in below for cell in cells[names_in + 1 : _SEEN_COLUMNS])
    ticked = titled and ticks and not is_number(corner) and not titles.names_both_ends(header)
    apart = plain and ((worded and (forced or not corner)) or ticked) and _numeric(below, names_in + 1)
    if not ((matched and numeric) or apart):
        return None
    largest = max((number(cell) or 0 for cell in values), default=0)
    for j in labels.keys() - set(shared):
        cells = column(below, j)
        fits = all(_is_value(cell) and (not matched or (number(cell) or 0) <= largest) for cell in cells)
        if is_total(labels[j]) or not fits:
            del labels[j]
    two_mode = not matched and (not shared or (not worded and not _fills(below, len(labels))))
    return Shape(top, True, labels, names_in, max(reach(header), names_in + 1), matched, two_mode) if labels else None


def _weight(table: Table, at: int, cell: str) -> str:
    """The cell's number, or nothing where it marks no edge."""
    if (value := number(cell)) is not None:
        return cell if value else ""
    if not _is_value(cell):
        raise table.error(at, f"{quoted(cell)} in the matrix is not a number.")
    return "1" if cell.lower() in _TICKS else ""


def _is_value(cell: str) -> bool:
    return cell.lower() in _NOTHING or cell.lower() in _TICKS or is_number(cell)


def _is_tick(cell: str) -> bool:
    return cell.lower() in _NOTHING or cell.lower() in _TICKS or cell in ("1", "1.0")


def _numeric(rows: list[Row], first: int) -> bool:
    return all(_is_value(cell) for _, cells in rows for cell in cells[first:_SEEN_COLUMNS])


def _fills(rows: list[Row], size: int) -> bool:
    """Whether there are `size` rows, as far as the head of the table can show."""
    return len(rows) == size or HEAD_ROWS - MAX_ROWS_ABOVE - 2 <= len(rows) < size


def _are_lists(rows: list[Row]) -> bool:
    """Whether rows of uneven length each begin with a node of their own and name nobody twice."""
    lists = [cells[: reach(cells)] for _, cells in rows]
    distinct = all(len(set(cells)) == len(cells) and all(map(is_integer, cells)) for cells in lists)
    return distinct and max(map(len, lists)) > min(map(len, lists)) + 1 and len(set(column(rows, 0))) == len(rows)


def _is_square(body: list[Row], named: bool, size: int) -> bool:
    """Whether numbers are a matrix by their looks. Up to four columns could as well be an edge list."""
    if size < 2 or not _numeric(body, named):
        return False
    values = [[number(cell) or 0 for cell in cells[named:_SEEN_COLUMNS]] for _, cells in body]
    shares = all(0 <= value <= 1 for row in values for value in row)
    if not _fills(body, size):
        return shares and size > 2 and len(body) > 2  # a matrix with rows missing, to be refused
    hollow = all(not any(row[i : i + 1]) for i, row in enumerate(values))
    if size == 2:
        return shares and hollow
    return shares or hollow or (size > 4 and any(0 in row[2:] for row in values)) or size > 8
