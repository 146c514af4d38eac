"""Progress reports from long work, and the way to stop it.

Work calls `report` between short steps. Whoever waits installs a listener with `watch`;
a listener that raises cancels the work.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
Listener = Callable[[str, float], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report(label: str, fraction: float) -> None:
    if listener := _listener.get():
        listener(label, min(1.0, fraction))


def through(label: str, items: Iterable[Item], expected: float, every: int) -> Iterator[Item]:
    """The items, of which about `expected` will come, with a report after each `every` of them."""
    for done, item in enumerate(items):
        if done and not done % every:
            report(label, done / max(expected, 1))
        yield item


@contextmanager
def watch(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def step(label: str, start: float, end: float) -> Iterator[None]:
    """Show whatever is reported inside as the stretch from `start` to `end` of the work called `label`."""
    outer = _listener.get() or (lambda *_: None)
    outer(label, start)
    with watch(lambda _, fraction: outer(label, start + fraction * (end - start))):
        yield
