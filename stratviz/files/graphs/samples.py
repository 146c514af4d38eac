"""The graphs that come with StratViz, by name."""

import os
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from stratviz.files.graphs import graph_reader
from stratviz.files.graphs.builder import NO_DIRECTION
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.tables import doubt
from stratviz.graphs.generators import GeneratorOptions, generate
from stratviz.graphs.graph import Graph
from stratviz.resources.home import HOME


class Sample(NamedTuple):
    title: str
    about: str
    make: Callable[[], Graph]


def _file(name: str) -> Callable[[], Graph]:
    return lambda: graph_reader.reading_of(HOME / "sample_graphs" / name).graph


def _recipe(generator: str, size: int, edges: int) -> Callable[[], Graph]:
    return lambda: generate(GeneratorOptions(generator=generator, size=size, mean_degree=edges / size))


def _classic(name: str) -> Callable[[], Graph]:
    def make() -> Graph:
        import networkx

        return graph_reader.reading_of(getattr(networkx, name)()).graph

    return make


SAMPLES = {
    "town": Sample("Town", "An invented town: five circles, each around a few local voices.", _file("town.csv")),
    "office": Sample("Office", "An invented office, with a chance for every tie.", _file("office.csv")),
    "karate": Sample("Karate club", "Zachary's karate club (1977), from networkx.", _classic("karate_club_graph")),
    "les-miserables": Sample(
        "Les Misérables", "Characters who share a chapter (Knuth 1993), from networkx.",
        _classic("les_miserables_graph"),
    ),
    "kronecker": Sample(
        "Paper: Kronecker", "Our own draw, with the size and degrees of the paper's.",
        _recipe("kronecker", 1024, 2655),
    ),
    "power-law": Sample(
        "Paper: power-law", "Barabási–Albert; news flows from older nodes to newer.", _recipe("power-law", 768, 1532)
    ),
    "erdos-renyi": Sample(
        "Paper: Erdős–Rényi, sparse", "The density that comes nearest the paper's table.",
        _recipe("erdos-renyi", 512, 650),
    ),
    "erdos-renyi-dense": Sample(
        "Paper: Erdős–Rényi, as printed", "The edge count that the paper prints.", _recipe("erdos-renyi", 512, 6638)
    ),
}  # fmt: skip


@cache
def sample(name: str) -> Graph:
    return SAMPLES[name].make()


def is_sample(source: object) -> bool:
    """Whether `source` names a sample. A file of the same name comes first."""
    return isinstance(source, str) and source in SAMPLES and not os.path.isfile(source)


def load_graph(source: Any, /, **options: Any) -> Graph:
    """Read a network, in which news can pass along each edge from its source to its target.

    The format is told by the content. What was guessed or left unused is told to the `stratviz` logger. If two
    readings are likely, a `StratVizError` names the option that settles it.

    Parameters
    ----------
    source : path, sample's name, pandas DataFrame, networkx graph or Graph
        A DataFrame is read as a table in a file is.
    **options
        Corrections to what is detected: `directed`, `nodes`, the columns `source`, `target` and `probability`,
        `header`, `layout`, `separator`, `encoding`, `sheet`, `node_table`, `two_mode`, `relation` and `links`.

    Examples
    --------
    >>> load_graph("karate")
    Graph(34 nodes, 156 directed edges)
    """
    if is_sample(source):
        source = sample(source)
    if isinstance(source, Graph):
        return ReadOptions.from_values(options).applied_to(source)
    reading = graph_reader.reading_of(source, **options)
    if reading.format != "networkx graph":  # its owner knows what it holds
        name = os.fspath(source) if isinstance(source, str | os.PathLike) else "the table"
        doubt.tell(name, (note for note in reading.notes if note != NO_DIRECTION))
    return reading.graph
