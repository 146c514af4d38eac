"""One pool of threads for the whole process, shared fairly between callers."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import cache
from typing import TypeVar

from stratviz.options import Declaration
from stratviz.resources import progress

Item = TypeVar("Item")
Result = TypeVar("Result")


@cache
def thread_count() -> int:
    """STRATVIZ_THREADS or NUMBA_NUM_THREADS if set, else every core that this process may use."""
    for name in ("STRATVIZ_THREADS", "NUMBA_NUM_THREADS"):
        if value := os.environ.get(name):
            return Declaration(1, "Threads", "", 1, 1024).clean(name, value)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(thread_count(), "stratviz")


def each(function: Callable[[Item], Result], items: Sequence[Item], label: str) -> Iterator[Result]:
    """`map` on the pool, in order, reporting progress. `function` must not wait on the pool itself.

    A caller queues only a few items at a time, so callers take turns and a cancelled one stops soon.
    A single item runs in the caller's own thread: a click never queues behind someone's training.
    """
    if len(items) == 1:
        yield function(items[0])
        return
    queued: deque[Future[Result]] = deque()
    try:
        for done in range(len(items)):
            for item in items[done + len(queued) : done + 2 * thread_count()]:
                queued.append(_pool().submit(function, item))
            progress.report(label, done / len(items))
            while not wait([queued[0]], timeout=0.25).done:
                progress.report(label, done / len(items))
            yield queued.popleft().result()
    finally:
        for future in queued:
            future.cancel()


def blocks(count: int, size: float) -> list[slice]:
    """Cut `count` items into even runs of about `size` at most."""
    parts = -(-count // max(1, int(size)))
    return [slice(count * i // parts, count * (i + 1) // parts) for i in range(parts)]
