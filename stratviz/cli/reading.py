"""The flags that correct how a file is read."""

import argparse
from dataclasses import fields

from stratviz.experiments.command_line import COLUMNS, flag
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.tables.splitting import SEPARATORS


def graph_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the graph (all detected unless given)")
    group.add_argument("--nodes", type=int, metavar="N", help="ids are 0..N-1, so isolated nodes exist")
    direction = group.add_mutually_exclusive_group()
    direction.add_argument("--directed", action="store_const", const=True, help="each edge runs one way, as listed")
    direction.add_argument("--undirected", action="store_const", const=False, dest="directed", help="or both ways")
    for name in COLUMNS:
        group.add_argument(flag(name), dest=name, metavar="NAME", help="its name, or its number from 1")
    group.add_argument("--header", action=argparse.BooleanOptionalAction, help="whether the first row names columns")
    group.add_argument("--layout", choices=("edges", "matrix"), help="a row for each edge, or an adjacency matrix")
    group.add_argument("--separator", choices=SEPARATORS, help="what stands between cells")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1253")
    group.add_argument("--sheet", metavar="NAME", help="of a workbook: its name, or its number from 1")


def graph_options(arguments: argparse.Namespace) -> ReadOptions:
    return ReadOptions(**{field.name: getattr(arguments, field.name) for field in fields(ReadOptions)})
