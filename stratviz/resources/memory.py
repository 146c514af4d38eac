"""Large work states its size first: it is refused if it cannot fit, and waits its turn if others are busy."""

import math
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from stratviz.errors import StratVizError
from stratviz.options import Declaration
from stratviz.resources import progress

SHARED_BYTES = 500e6  # held by all running work together, unless one piece runs alone
SMALL_BYTES = 25e6  # work below this never waits
SHARE_OF_FREE = 0.8

_turn = threading.Condition()
_held: dict[int, float] = {}
_ceiling, _ceiling_remedy = math.inf, ""


def stay_below(size: float | None, remedy: str = "") -> None:
    """Keep the whole process under `size` bytes, as whoever started it demands. `remedy` says how to raise that."""
    global _ceiling, _ceiling_remedy
    _ceiling, _ceiling_remedy = size or math.inf, remedy


def in_use() -> int:
    """The bytes that this process holds now."""
    return psutil.Process().memory_info().rss


def room() -> float:
    """The bytes that one piece of work may take: most of what is free, and at most STRATVIZ_MEMORY_GB."""
    free = float(psutil.virtual_memory().available)
    process = psutil.Process().memory_info()
    free = min(free, _ceiling - process.rss)
    for limit in ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"):
        with suppress(OSError, ValueError):
            free = min(free, int(Path(limit).read_text()) - process.rss)
    if sys.platform == "linux":
        address_space, _ = psutil.Process().rlimit(psutil.RLIMIT_AS)
        if address_space > 0:
            free = min(free, address_space - process.vms)
    free *= SHARE_OF_FREE
    if value := os.environ.get("STRATVIZ_MEMORY_GB"):
        free = min(free, 1e9 * Declaration(1.0, "Memory", "", 0.05, 10_000).clean("STRATVIZ_MEMORY_GB", value))
    return max(0.0, free)


def check(size: float, work: str, remedy: str) -> None:
    if size > SMALL_BYTES and size > (free := room()):
        if size > SHARE_OF_FREE * (_ceiling - in_use()):
            remedy = f"{remedy} {_ceiling_remedy}"
        raise StratVizError(
            f"{work} would need about {size / 1e9:,.2f} GB of memory and {free / 1e9:,.2f} GB is free. {remedy}"
        )


@contextmanager
def reserve(size: float, work: str, remedy: str) -> Iterator[None]:
    """Hold `size` bytes of the shared allowance. A thread that already holds some never waits for more."""
    check(size, work, remedy)
    me = threading.get_ident()
    while True:
        with _turn:
            if size <= SMALL_BYTES or me in _held or not _held or sum(_held.values()) + size <= SHARED_BYTES:
                before = _held.get(me)
                if size > SMALL_BYTES:
                    _held[me] = (before or 0.0) + size
                break
            _turn.wait(0.25)
        progress.report("Waiting for other work to finish", 0.0)
    try:
        yield
    finally:
        with _turn:
            _held.pop(me, None)
            if before is not None:
                _held[me] = before
            _turn.notify_all()
