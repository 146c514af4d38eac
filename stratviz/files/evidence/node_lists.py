"""Tables that list some of a graph's nodes, such as those who are willing to protect."""

from stratviz.errors import StratVizError
from stratviz.files.tables.cells import keyword
from stratviz.files.tables.columns import columns_of
from stratviz.files.tables.doubt import unused_note
from stratviz.files.tables.name_lists import NameFinder
from stratviz.files.tables.splitting import Table, aside

_TITLES = ("node", "nodes", "candidate", "candidates", "protectors", "name", "user", "label", "id")


def is_header(cells: list[str]) -> bool:
    return any(keyword(cell) in _TITLES for cell in cells[:500])


def listed_cells(table: Table, finder: NameFinder, notes: list[str]) -> list[tuple[str, str]]:
    """Each cell of names, with its place."""
    table.begin_at_header(lambda cells: is_header([c for c in cells if c == "node" or not finder.knows(c)]))
    header = table.header
    rows = list(table.rows())
    if table.separator and (len(header) == 1 or (not header and table.separator == " ")):
        rows = [(at, [table.separator.join(cells)]) for at, cells in rows]
    columns = columns_of(header, rows)
    titled = [column for title in _TITLES for column in columns if keyword(column.title) == title]
    known = [column for column in titled or columns if any(map(finder.knows, column.filled[:100]))]
    if not titled and len(known) > 1 and len(rows) > 1:
        raise StratVizError("It is unclear which column holds the names. Put the header node above it.")
    named = known or columns[:1]
    if titled:
        named = titled[:1] if keyword(titled[0].title) == "node" or not known else known[:1]
    cells = []
    for i, (at, row) in enumerate(rows):
        texts = [column.cells[i] for column in named if column.cells[i]]
        reason = aside(row, header, ()) if texts else "it names nobody"
        if reason and not any(map(finder.knows, texts)):
            table.skipped.skip(at, reason)
        else:
            cells += [(f"row {at}", text) for text in texts]
    notes += unused_note([column.name for column in columns if column not in named and column.filled]) + table.notes()
    return cells
