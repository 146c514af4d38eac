"""Results shared by all callers: bounded in bytes, and computed once however many ask at once."""

import sys
import threading
from collections import Counter, OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from stratviz.graphs.graph import Graph
from stratviz.resources import progress

Value = TypeVar("Value")
MISSING: Any = object()


class _Entry(NamedTuple):
    value: Any
    size: int
    graphs: dict[int, int]  # the graphs it keeps alive, each charged once per shelf: id -> bytes


class _Shelf:
    """Drops the least recently used past `limit`, but never its two newest: work on a huge graph must still move on.

    For the same reason, one graph that would take over half the shelf is held beyond the limit.
    """

    def __init__(self, limit: float) -> None:
        self.limit, self.size = limit, 0
        self.entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._holders: Counter[int] = Counter()  # of each graph
        self._huge: dict[int, int] = {}  # the sizes of such graphs

    def add(self, key: Hashable, entry: _Entry) -> None:
        if key in self.entries:
            self._release(self.entries.pop(key))
        self.entries[key] = entry
        self.size += entry.size + sum(size for graph, size in entry.graphs.items() if graph not in self._holders)
        self._holders.update(entry.graphs.keys())
        self._huge |= {graph: size for graph, size in entry.graphs.items() if size > self.limit / 2}
        while len(self.entries) > 2 and self.size > self.limit + max(self._huge.values(), default=0):
            self._release(self.entries.popitem(last=False)[1])

    def _release(self, entry: _Entry) -> None:
        self._holders -= Counter(entry.graphs.keys())
        self._huge = {graph: size for graph, size in self._huge.items() if graph in self._holders}
        self.size -= entry.size + sum(size for graph, size in entry.graphs.items() if graph not in self._holders)


class Cache:
    """Two shelves, so that one huge result cannot push out many small ones."""

    def __init__(self, small_bytes: float, large_bytes: float, large_from: float = 2e6) -> None:
        self._shelves, self._large_from = [_Shelf(small_bytes), _Shelf(large_bytes)], large_from
        self._running: dict[Hashable, threading.Event] = {}
        self._lock = threading.Lock()

    def peek(self, key: Hashable) -> Any:
        """The value, or MISSING."""
        with self._lock:
            return self._find(key)

    def _find(self, key: Hashable) -> Any:
        for shelf in self._shelves:
            if entry := shelf.entries.get(key):
                shelf.entries.move_to_end(key)
                return entry.value
        return MISSING

    def get(self, key: Hashable, compute: Callable[[], Value]) -> Value:
        """The value. If another caller is computing it, wait; if that caller gives up, take over."""
        while True:
            with self._lock:
                if (value := self._find(key)) is not MISSING:
                    return value
                other = self._running.get(key)
                if other is None:
                    self._running[key] = threading.Event()
                    break
            while not other.wait(0.25):
                progress.report("Waiting for the same work, already under way", 0.0)
        try:
            value = compute()
            self.put(key, value)
            return value
        finally:
            with self._lock:
                self._running.pop(key).set()

    def put(self, key: Hashable, value: object) -> None:
        graphs: dict[int, int] = {}
        size = 5000 + _size(value, graphs, set())  # the key and the bookkeeping count too
        with self._lock:
            self._shelves[size >= self._large_from].add(key, _Entry(value, size, graphs))

    def size(self) -> int:
        return sum(shelf.size for shelf in self._shelves)

    def clear(self) -> None:
        with self._lock:
            self._shelves = [_Shelf(shelf.limit) for shelf in self._shelves]


def _size(value: Any, graphs: dict[int, int], seen: set[int]) -> int:
    """About how many bytes `value` keeps alive, with its graphs listed apart."""
    if id(value) in seen:
        return 0
    seen.add(id(value))
    if isinstance(value, Graph):
        graphs[id(value)] = 32 * value.n_edges + 200 * value.n_nodes
        return 0
    if isinstance(value, np.ndarray):
        return 120 + value.nbytes
    if type(value).__module__ == "torch":
        return int(getattr(value, "nbytes", 0)) if not getattr(value, "is_sparse", False) else 0
    if type(value).__name__ == "Parameter":
        return int(value.nbytes)
    if isinstance(value, dict):
        parts: Any = value.values()
    elif isinstance(value, list | tuple):
        if len(value) > 1000:  # judged by a sample
            return sum(_size(part, graphs, seen) for part in value[::50]) * 50
        parts = value
    else:
        parts = () if isinstance(value, type) else getattr(value, "__dict__", {}).values()
    return sys.getsizeof(value) + sum(_size(part, graphs, seen) for part in parts)


CACHE = Cache(small_bytes=100e6, large_bytes=400e6)
