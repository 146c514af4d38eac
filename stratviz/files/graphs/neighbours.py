"""Rows that hold several ties: surveys with a column for each choice, lists along the row, and lists in a cell."""

from collections import Counter
from typing import NamedTuple

from stratviz.errors import Note, quoted
from stratviz.files.graphs import list_signs
from stratviz.files.graphs.builder import GraphBuilder, check_counts
from stratviz.files.graphs.ends import Ends
from stratviz.files.graphs.list_signs import ASK_USER, NO, Group, names_in
from stratviz.files.graphs.reading import ReadOptions, layout_remedy
from stratviz.files.tables.cells import is_error, is_missing
from stratviz.files.tables.columns import SEEN, Column
from stratviz.files.tables.splitting import Table, aside, reach


class Lists(NamedTuple):
    source: Column
    targets: list[Column]
    onward: bool  # every cell after the last target is one too
    mark: str  # between the names in one cell
    clear: bool  # or else the user must choose

    @property
    def note(self) -> str:
        names = [quoted(column.name, 30) for column in self.targets]
        where = ", ".join(names[:6]) + (" and more" if names[6:] else "")
        where = "the rest of its row" if self.onward and names[1:] else where
        split = f", with {quoted(self.mark)} between the names in a cell" if self.mark else ""
        return Note(
            f"Each name in {quoted(self.source.name, 30)} has an edge to every name in {where}{split}.",
            layout_remedy("edges", "not"),
        )


def likely_lists(table: Table, columns: list[Column], ends: Ends, options: ReadOptions, forced: bool) -> Lists | None:
    """The reading with several ties a row, if anything speaks for it or it is `forced`."""
    onwards = Group(ends.source, [c for c in columns[ends.target.index :] if c is not ends.source], NO)
    if options.target:
        group = onwards
    else:
        group = list_signs.by_family(columns, ends, [ends.source] if options.source else columns[:50]) or (
            list_signs.by_known_names(columns, ends, table.separator)
        )
    source, targets, verdict = onwards if forced and len(group.targets) == 1 and not ends.target.worded else group
    if verdict == NO and not forced:
        targets = [ends.target]
    mark, marked = list_signs.by_cells(source, targets, expected=table.separator == ":")
    if verdict == marked == NO and not forced:
        return None
    onward = targets[-1] is columns[-1] and not columns[-1].title
    parts = marked < NO or (forced and mark in (";", "|", "\n"))
    return Lists(source, targets, onward, mark if parts else "", clear=ASK_USER not in (verdict, marked))


def read_lists(table: Table, lists: Lists, builder: GraphBuilder) -> None:
    picked = [lists.source, *lists.targets]
    header = [column.title for column in picked] if lists.source.title else []
    width = len(builder.columns)
    chosen = {name for column in lists.targets[:SEEN] for cell in column.names for name in names_in(cell, lists.mark)}
    nobody: Counter[str] = Counter()
    for at, cells in table.rows():
        if reach(cells) > width and not lists.onward:
            raise table.too_wide(at, cells, width, "person")
        cells = cells + [""] * (width - len(cells))
        own, *others = [cells[column.index] for column in picked] + cells[width:]
        tellers = names_in(own, "" if lists.mark == " " else lists.mark)
        hearers = [name for cell in others for name in names_in(cell, lists.mark)]
        hearers = [piece for name in hearers for piece in list_signs.parted(name, lists.source.values)]
        if hearers and not tellers:
            raise table.error(at, f"The name is missing beside {quoted(hearers[0])}.")
        if not tellers or is_error(tellers[0]):
            table.skipped.skip(at, f"it holds the error value {quoted(tellers[0])}" if tellers else "it names nobody")
        elif reason := aside([own, *others], header, chosen):
            table.skipped.skip(at, reason)
        else:
            tails = [builder.node(name, at) for name in tellers]
            for name in hearers:
                if _is_nobody(name, lists.source):
                    nobody[name] += 1
                else:
                    builder.sources.extend(tails)
                    builder.targets.extend([builder.node(name, at)] * len(tails))
            check_counts(edges=len(builder.sources))
            builder.show(cells)
    if nobody:
        shown = ", ".join(map(quoted, list(nobody)[:5]))
        builder.notes.append(f"Cells such as {shown} ({nobody.total():,}) are read as naming nobody.")


def _is_nobody(name: str, source: Column) -> bool:
    """Surveys fill an unused choice with NA or, among numbers, with 0 or a negative code."""
    coded = not source.worded and (name[0] == "-" or (name == "0" and bool(source.title)))
    return (coded or is_missing(name)) and name not in source.values
