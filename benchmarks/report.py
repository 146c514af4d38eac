"""What a benchmark section yields, and how it is printed."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple


class Row(NamedTuple):
    work: str
    target: str
    measured: str


class Skipped(Exception):
    """A section cannot go on without something that is not installed or not there."""


def data_file(data: Path, name: str) -> Path:
    if not (data / name).is_file():
        raise Skipped(f"{name} is not in {data}; name its folder with --data")
    return data / name


def markdown(rows: Iterable[Row]) -> Iterator[str]:
    """A table's lines, each as soon as it is measured."""
    yield "| Work | Target | Measured |"
    yield "|---|---|---|"
    for row in rows:
        yield f"| {' | '.join(row)} |"
