"""The list of those who are willing to protect."""

from types import SimpleNamespace

from stratviz.errors import StratVizError, quoted
from stratviz.files.raw.disk import naming
from stratviz.files.tables.name_lists import NameFinder
from stratviz.files.tables.opening import open_content
from stratviz.graphs.graph import Graph, Nodes

TITLES = ("node", "nodes", "candidate", "candidates", "name", "user")
_DETECT = SimpleNamespace(separator=None, encoding=None, sheet=None)


def read_candidates(data: bytes, name: str, graph: Graph, notes: list[str]) -> Nodes:
    """The nodes in a table's `node` column, or in its only column. What was guessed or unused is added to `notes`."""
    with naming(name):
        content = open_content(data, _DETECT, "candidates", lambda cells: _column(cells) is not None, graph.names)
        table, finder = content.table(items="names"), NameFinder(graph)
        top = next((place for place, (_, cells) in enumerate(table.head) if _column(cells) is not None), None)
        if top is None and any(len(cells) > 1 for _, cells in table.head):
            raise StratVizError("It has several columns and none is titled node. Give the list of names that title.")
        header = [] if top is None else table.head[top][1]
        column, names = _column(header) or 0, []
        for at, cells in table.rows(0 if top is None else top + 1):
            if column < len(cells) and cells[column]:
                if (found := finder.find(cells[column])) is None:
                    raise StratVizError(
                        f"{table.unit.capitalize()} {at}: The graph has no node named {quoted(cells[column])}."
                    )
                names.append(found)
        if not names:
            raise StratVizError("It names nobody. List at least one node under the title node.")
    unused = [quoted(title) for place, title in enumerate(header) if title and place != column]
    said = [*content.notes, *finder.notes(), f"Unused columns: {', '.join(unused)}." if unused else ""]
    notes += [f"{name}: {line}" for line in said if line]
    return graph.nodes(names)


def _column(cells: list[str]) -> int | None:
    titles = [cell.strip().lower() for cell in cells]
    return next((titles.index(title) for title in TITLES if title in titles), None)
