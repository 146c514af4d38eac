"""What a visitor has uploaded, kept for a while so that it survives a reload.

It is found by a secret in that browser's cookie together with a ticket in the URL, so a shared link leaks nothing.
"""

import secrets
from dataclasses import dataclass, field
from typing import Any

from stratviz.experiments.cache import MISSING, Cache
from stratviz.experiments.stages import Key
from stratviz.files.graphs.reading import Reading, ReadOptions
from stratviz.graphs.cascades import Log
from stratviz.graphs.graph import Graph
from stratviz.graphs.pairs import Pairs

_KEPT = Cache(small_bytes=50e6, large_bytes=250e6)


@dataclass(frozen=True)
class GraphFile:
    name: str
    data: bytes
    options: ReadOptions = field(default_factory=ReadOptions)
    reading: Reading | None = None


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
    log_file: Any = None  # its bytes and reading options, for corrections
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
