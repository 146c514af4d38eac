"""The flags that correct how a file is read."""

import argparse
from dataclasses import fields

from stratviz.experiments.flags import flag
from stratviz.files.evidence.shares import LogOptions
from stratviz.files.graphs.graph_reader import node_table_of
from stratviz.files.graphs.reading import LAYOUTS, LINKS, TWO_MODES, ReadOptions
from stratviz.files.tables.splitting import SEPARATORS


def graph_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the graph (all detected unless given)")
    group.add_argument("--nodes", type=int, metavar="N", help="ids are 0..N-1, so isolated nodes exist")
    direction = group.add_mutually_exclusive_group()
    direction.add_argument("--directed", action="store_const", const=True, help="each edge runs one way, as listed")
    direction.add_argument("--undirected", action="store_const", const=False, dest="directed", help="or both ways")
    for name in ("source", "target", "probability"):
        group.add_argument(flag(name, "graph"), dest=name, metavar="NAME", help="its name, or its number from 1")
    group.add_argument("--header", action=argparse.BooleanOptionalAction, help="whether the first row names columns")
    group.add_argument("--layout", choices=LAYOUTS, help="a row for each edge, a row for each node, or a matrix")
    group.add_argument("--separator", choices=SEPARATORS, help="what stands between cells")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1253")
    group.add_argument("--sheet", metavar="NAME", help="of a workbook: its name, or its number from 1")
    group.add_argument("--node-table", metavar="FILE", help="labels for the ids, and nodes without edges")
    group.add_argument("--two-mode", choices=TWO_MODES, help="for two kinds of node, such as people and events")
    group.add_argument("--relation", metavar="NAME", help="of a Pajek file: its name or number, or all")
    group.add_argument("--links", choices=LINKS, help="what the links of node-link JSON give")


def log_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the log (all detected unless given)")
    column = "its name, or its number from 1"
    helps = {
        "story": f"{column}; empty if the log is one story", "user": column, "time": column,
        "origin": "whom each share came from; empty for none",
        "date_order": "of day, month and year in dates such as 01/02/2024",
        "time_zone": "of dates that name none, such as Europe/Berlin; default: UTC",
        "time_unit": "of times that are numbers", "decimal": "the mark before a time's decimals",
        "layout": "a share on each row, a story on each line, or a column for each story",
        "separator": "what stands between cells",
        "encoding": "such as cp1253", "sheet": f"of a workbook: {column}",
    }  # fmt: skip
    for name, words in helps.items():
        choices = LogOptions.CHOICES.get(name)
        metavar = None if choices else "NAME"
        group.add_argument(flag(name, "log"), dest=f"log_{name}", choices=choices, metavar=metavar, help=words)
    group.add_argument("--log-header", action=argparse.BooleanOptionalAction, help="whether a row names the columns")


def log_options(arguments: argparse.Namespace) -> LogOptions:
    return LogOptions(**{field.name: getattr(arguments, f"log_{field.name}") for field in fields(LogOptions)})


def graph_options(arguments: argparse.Namespace) -> ReadOptions:
    values = {field.name: getattr(arguments, field.name) for field in fields(ReadOptions)}
    return ReadOptions.from_values(values | {"node_table": node_table_of(arguments.node_table)})
