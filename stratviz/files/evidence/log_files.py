"""Logs of past stories, to and from files."""

import os
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np

from stratviz.errors import Remedy, StratVizError, quoted
from stratviz.files.evidence import log_tables, story_lines
from stratviz.files.evidence.shares import LogOptions, LogReading
from stratviz.files.graphs.graph_reader import read_graph
from stratviz.files.graphs.samples import load_graph
from stratviz.files.output.tables import Columns, table_bytes
from stratviz.files.raw.disk import naming, read_bytes, real_paths
from stratviz.files.tables import doubt, frames, titles
from stratviz.files.tables.columns import UNIX_SECONDS
from stratviz.files.tables.doubt import Unsettled, WrongKind
from stratviz.files.tables.json_tables import is_json
from stratviz.files.tables.name_lists import NameFinder
from stratviz.files.tables.opening import Content
from stratviz.files.tables.splitting import Table
from stratviz.files.tables.times import Times
from stratviz.graphs.cascades import Cascades, Log
from stratviz.graphs.graph import Graph
from stratviz.resources import limits

_DETECT = LogOptions()


def read_log(data: bytes, name: str, graph: Graph | None = None, options: LogOptions = _DETECT) -> Log:
    """The log in a file's content. The graph helps to tell the columns, and its spelling of a name is taken."""
    return understand_log(data, name, graph, options).accepted()


def understand_log(data: bytes, name: str, graph: Graph | None = None, options: LogOptions = _DETECT) -> LogReading:
    """Like `read_log`, but a refusal is not raised. It comes back with the file's columns and first rows."""
    reading = LogReading()
    try:
        with naming(name):
            reading.log = _read(data, graph, options, reading)
    except StratVizError as error:
        reading.refusal = error.detached()
    return reading


def _read(data: bytes, graph: Graph | None, options: LogOptions, reading: LogReading) -> Log:
    options.check()
    finder = NameFinder(graph) if graph else None
    content = Content(data, options, "log", log_tables.is_header, graph.names if graph else ())
    reading.sheets = content.sheets
    by_columns = options.story or options.user or options.time or options.header
    if options.layout in (None, "stories") and not by_columns and content.text and not is_json(content.text):
        reading.format = "one story a line"
        if shares := story_lines.read_lines(content.text, finder, options, reading):
            return shares.finish(finder, content.notes)
    try:
        table = content.table(limits.MAX_SHARES, "shares")
        reading.format = f"{content.kind} table"
        shares = log_tables.read_shares(table, finder, options, reading)
    except StratVizError as error:
        lost = not (reading.roles or isinstance(error, Unsettled)) and options == options.of_file()
        if lost and _is_graph(data, list(reading.columns)):
            raise WrongKind(story_lines.A_GRAPH, *error.note.remedies[:1], holds="graph") from None
        raise
    return shares.finish(finder, content.notes)


def _is_graph(data: bytes, header: list[str]) -> bool:
    """Whether the file reads as a graph, and has no titles that speak for a log which only lacks a column."""
    if "story" in titles.log_roles(header) or (log_tables.is_header(header) and not titles.names_both_ends(header)):
        return False
    with suppress(StratVizError):
        return bool(read_graph(data, ""))
    return False


def load_cascades(source: Any, graph: Any = None, **options: Any) -> Cascades:
    """Read a log of who shared which story, and when, and match its people to a graph.

    A repeated share keeps its first time, and people who are not in the graph join it with no ties. That, and
    whatever the reader guessed, is told to the `stratviz` logger and kept in the result's `notes`.

    Parameters
    ----------
    source : path, pandas DataFrame, or iterable of (story, user, time)
        A row may have a fourth value: whom the share came from. Times are numbers, Unix times or dates.
    graph : anything that `load_graph` takes, optional
        Without one, a learner infers who passes news to whom from the log itself.
    **options
        Corrections to what is detected: the columns `story`, `user`, `time` and `origin`; `date_order`, `time_zone`,
        `time_unit` and `decimal`; `header`, `layout`, `separator`, `encoding` and `sheet`. With `story=""` the whole
        log is one story.

    Examples
    --------
    >>> load_cascades([("a", 0, 0.0), ("a", 1, 2.5), ("b", 33, 1.0)], "karate")
    Cascades(2 stories, 3 shares on Graph(34 nodes, 156 directed edges))
    """
    graph = None if graph is None else load_graph(graph)
    if isinstance(source, Cascades) and not options:
        same = graph is None or (graph.digest == source.graph.digest and not source.alone)
        return source if same else Cascades.of_everyone(graph, source.log)
    name = os.fspath(source) if isinstance(source, str | os.PathLike) else "the log"
    log = load_log(source, graph, **options)
    with naming(name):
        cascades = Cascades.of_everyone(graph, log)
    doubt.tell(name, cascades.notes)
    return cascades


def load_log(source: Any, graph: Graph | None, **options: Any) -> Log:
    """From whatever `load_cascades` takes, without matching its people to the graph."""
    if isinstance(source, Cascades) and not options:
        return source.log
    if not isinstance(source, str | os.PathLike):
        return _log_in_memory(source, graph, options)
    log = read_log(read_bytes(source), os.fspath(source), graph, LogOptions.from_values(options))
    log.read_from.update(real_paths(source))
    return log


def read_time(value: object, log: Log, options: LogOptions | None, notes: list[str]) -> float:
    """One time, written as the log writes its own."""
    times = Times(options or _DETECT, "place", unit=log.time_unit)
    if times.add(str(value), 1):
        (time,), dated = times.finish()
        if dated == log.dated:
            notes += times.notes
            return float(time)
    example = "a date such as 2024-01-31 14:05, or a Unix time" if log.dated else "a plain number"
    raise StratVizError(f"{quoted(value)} is not a time like the log's.", Remedy(f"give {example}"))


def _log_in_memory(source: Any, graph: Graph | None, values: dict[str, Any]) -> Log:
    if frames.is_frame(source):
        table, values = frames.frame_table(source), {"header": frames.has_titles(source)} | values
    elif isinstance(source, Iterable) and not isinstance(source, bytes | dict):
        table = Table(frames.as_text(source))
        if table.head and not log_tables.is_header(table.head[0][1]):
            table.head.insert(0, (0, [*titles.ROLES, "from"]))
    else:
        raise StratVizError(f"Expected a file's path, a DataFrame or rows of a log, not {type(source).__name__}.")
    options, finder = LogOptions.from_values(values), NameFinder(graph) if graph else None
    options.check()
    return log_tables.read_shares(table, finder, options, LogReading()).finish(finder, ())


def log_csv(cascades: Cascades) -> bytes:
    return table_bytes(log_table(cascades))


def log_table(cascades: Cascades) -> Columns:
    """The columns story, user and time, and `from` if the origins are known. They read back exactly."""
    names = np.array([*cascades.graph.names, None, None], object)  # the last for a stranger or no origin
    stories = np.array(cascades.log.story_names, object)[cascades.numbers]
    times = cascades.times
    unix = bool(((times > UNIX_SECONDS[0]) & (times < UNIX_SECONDS[1])).all())
    whole = not (times % 1).any() and (np.abs(times) < 2**53).all()
    columns = {
        "story": np.repeat(stories, np.diff(cascades.start)),
        "user": names[cascades.nodes],
        "time (seconds)" if cascades.log.dated and not unix else "time": times.astype(np.int64) if whole else times,
    }
    if cascades.origins is not None and (cascades.origins >= 0).any():
        columns["from"] = names[cascades.origins]
    return columns
