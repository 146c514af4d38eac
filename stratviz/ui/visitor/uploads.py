"""What a visitor has uploaded, kept for a while so that it survives a reload.

It is found by a secret in that browser's cookie together with a ticket in the URL, so a shared link leaks nothing.
"""

import secrets
from dataclasses import dataclass, field
from typing import Any

from stratviz.experiments.cache import MISSING, Cache
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Key, Stages
from stratviz.files.evidence.shares import LogOptions, LogReading
from stratviz.files.graphs.reading import Reading, ReadOptions
from stratviz.graphs.cascades import Log
from stratviz.graphs.graph import Graph
from stratviz.graphs.pairs import Pairs

LOG_SETTINGS = Settings(graph="own", evidence="stories", phi="cascades", holdout=0).but(n_subgraphs="auto")
_KEPT = Cache(small_bytes=50e6, large_bytes=250e6)


@dataclass(frozen=True)
class GraphFile:
    name: str
    data: bytes
    options: ReadOptions = field(default_factory=ReadOptions)
    reading: Reading | None = None


@dataclass(frozen=True)
class LogFile:
    name: str
    data: bytes
    options: LogOptions = field(default_factory=LogOptions)
    digest: str = ""  # of the graph that it was read against, if any
    reading: LogReading | None = None  # None until it is read
    outcomes: tuple[str, ...] = ()  # of the readings to choose from


@dataclass(frozen=True)
class SoFar:
    """The sharers of a story under way, pasted or from a file."""

    in_use: bool = False
    text: str = ""
    log: Log | None = None
    timed: bool = False
    now: str = ""  # as typed
    refusal: str = ""  # why they could not be read


@dataclass(frozen=True)
class Uploads:
    graph: Graph | None = None
    graph_file: GraphFile | None = None  # that the graph came from
    refused_file: GraphFile | None = None  # a later one, waiting for corrections
    pairs: Pairs | None = None
    pairs_name: str = ""
    pairs_notes: tuple[str, ...] = ()
    candidates: tuple[str, ...] | None = None  # a list too long for a link
    log: Log | None = None
    log_name: str = ""
    log_file: LogFile | None = None  # that the log came from; or a later one, waiting for corrections
    log_alone: bool = False  # My data does without the graph
    log_settings: Settings = LOG_SETTINGS
    learned: Stages | None = None  # on My data
    so_far: SoFar = field(default_factory=SoFar)
    paper_graphs: dict[str, Graph] = field(default_factory=dict)
    restored: dict[Key, Any] = field(default_factory=dict)  # results from an opened file
    restored_digest: str = ""  # of the graph that they belong to
    origin: str = ""


def keep(secret: str, uploads: Uploads) -> str:
    ticket = secrets.token_hex(4)
    _KEPT.put((secret, ticket), uploads)
    return ticket


def fetch(secret: str, ticket: str) -> Uploads | None:
    found = _KEPT.peek((secret, ticket))
    return None if found is MISSING else found
