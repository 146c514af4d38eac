"""Tables of ties: settle what the rows hold, read them, and account for the rest."""

from stratviz.errors import ASK, Note, Remedy, StratVizError, quoted
from stratviz.files.graphs import counts, edge_rows, neighbours, node_tables, two_modes
from stratviz.files.graphs.builder import GraphBuilder
from stratviz.files.graphs.directions import commented_way
from stratviz.files.graphs.ends import Ends, likely_ends
from stratviz.files.graphs.neighbours import Lists
from stratviz.files.graphs.reading import ReadOptions, columns_remedy, layout_remedy, layout_way
from stratviz.files.tables import titles
from stratviz.files.tables.cells import is_integer, keyword
from stratviz.files.tables.columns import Column, columns_of
from stratviz.files.tables.doubt import Unsettled, WrongKind
from stratviz.files.tables.splitting import SEPARATOR_WORDS, Row, Table, is_rule, reach

OWN_TITLES = ("source", "target", "probability", "delay_median", "delay_log_sd")  # of the edges that we write


def read_edge_table(table: Table, kind: str, options: ReadOptions) -> GraphBuilder:
    builder = GraphBuilder(f"{kind} edge list", options, table.unit)
    builder.as_cells = True
    if table.header and table.head and is_rule(table.head[0][1]):
        table.skipped.skip(table.head.pop(0)[0], "it is part of the header")
    if not table.head:
        raise StratVizError("There is a header but no edges below it.")
    rows = table.spread()
    if counted := counts.opening_counts(table, rows, options):
        if not table.header:
            del table.head[0], rows[0]
        table.header = []
    columns = columns_of(table.header, rows)
    builder.columns = [column.name for column in columns]
    reading = _settled(table, columns, options)
    builder.way = commented_way([*table.comments, *(" ".join(cells) for _, cells in table.titles)], builder.notes)
    if isinstance(reading, Lists):
        lone = [] if table.header else [row for row in table.titles if _is_lone_node(row, reading)]
        table.titles = [row for row in table.titles if row not in lone]
        table.head[:0] = lone
        builder.format = f"{kind} lists of neighbours"
        builder.source, builder.target = reading.source.name, reading.targets[0].name
        builder.used |= {column.name for column in reading.targets}
        builder.notes.append(reading.note)
        neighbours.read_lists(table, reading, builder)
    else:
        if reading.of_log or (reading.guessed and (table.header or len(columns) > 2)):
            what = "log of stories" if reading.of_log else "table"
            builder.notes.append(Note(f"The {what} is read with {reading.way[0]}.", columns_remedy("they are others")))
        edge_rows.read_edges(table, columns, reading, builder, bool(counted))
        two_modes.mark(builder, table.comments, reading.source, reading.target)
    if counted:
        counts.settle_counts(counted, builder, table)
    builder.used |= {column.name for column in columns if not column.filled}
    builder.notes += [*table.notes(), *_known_but_unused(columns, builder)]
    if keyword(builder.source or "").startswith("follower") and not options.source:
        builder.notes.append("News passes from source to target: swap the columns for it to reach the followers.")
    return builder


def _settled(table: Table, columns: list[Column], options: ReadOptions) -> Ends | Lists:
    """Which columns hold people, and whether a row holds one tie or several."""
    if titles.is_pairs_header([column.title for column in columns]) and not (options.source or options.target):
        as_pairs = Remedy("give it as pairs", {"pairs": ASK})
        raise WrongKind("This looks like a file of pairs, not a graph.", as_pairs, holds="pairs")
    named = [column for column in columns if column.filled and not titles.is_value(column.title)]
    if len(named) == 1 and not (options.source or options.target):
        node_tables.refuse_as_graph(columns, named[0], named[0])
    first = likely_ends(columns, options)
    forced = options.layout == "neighbours" or any(c.startswith("# GMT ") for c in table.comments)  # networkx's
    ragged = len({reach(cells) for _, cells in columns[0].rows}) > 1
    ends = first.rival if first.rival and first.beaten and not forced else first
    lists = None
    if options.layout != "edges" and not ends.of_log:
        lists = neighbours.likely_lists(table, columns, ends, options, forced)
        if not lists and ends is not first and ragged:
            lists = neighbours.likely_lists(table, columns, first, options, forced)
    if lists and (forced or lists.clear):
        return lists
    if lists:
        other = layout_way("edges")
        word = SEPARATOR_WORDS.get(lists.mark)
        guessed = table.separator and not options.separator and not lists.source.title
        if word and guessed and any(lists.mark in name for name in lists.source.names):
            other = f"the {word} as the separator", {"separator": word}
        question = "It is unclear whether a row holds one tie or several."
        raise Unsettled.between(question, [layout_way("neighbours"), other])
    if ends.guessed and not (options.source or options.target or options.layout or options.two_mode):
        node_tables.refuse_as_graph(columns, ends.source, ends.target)
    if ends.rival:
        raise Unsettled.between("It is unclear which columns hold the people.", [ends.rival.way, ends.way])
    return ends


def _is_lone_node(row: Row, lists: Lists) -> bool:
    """A node without neighbours on the first line looks like a title."""
    name, following = row[1][0], lists.source.cells[0]
    if reach(row[1]) > 1:
        return False
    before = is_integer(name) and is_integer(following) and int(name) < int(following)
    return before or len(row[1]) > 1 or any(name in column.names for column in lists.targets[:200])


def _known_but_unused(columns: list[Column], builder: GraphBuilder) -> list[str]:
    for column in columns[:200]:
        unused = column.name not in (builder.source, builder.target, *builder.used) and column.worded
        if unused and 2 * len(column.names & builder.numbers.keys()) > len(column.names):
            remedy = layout_remedy("neighbours", "they are ties too")
            return [Note(f"{quoted(column.name)} holds names of nodes.", remedy)]
    return []
