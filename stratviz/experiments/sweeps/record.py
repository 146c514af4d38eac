"""Our figures beside the published ones: as rows, as Markdown, and as the file that records a run."""

import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

from stratviz.experiments.sweeps import paper
from stratviz.experiments.sweeps.paper import Ours, Summary

FILE = Path(__file__).with_name("recorded.json")  # the `tables.json` of our own full run


class Record(NamedTuple):
    command: str  # that computed the figures
    figures: Summary


def to_bytes(record: Record) -> bytes:
    """JSON with a line for each figure of ours. The published ones stay in `published`, and are not repeated."""
    lines = [
        json.dumps({"place": entry[:4], **ours._asdict()}, ensure_ascii=False)
        for entry, ours in record.figures.items()
        if ours
    ]
    return (f'{{"command": {json.dumps(record.command)}, "figures": [\n' + ",\n".join(lines) + "\n]}\n").encode()


def from_bytes(data: bytes) -> Record:
    content = json.loads(data)
    found = {tuple(each.pop("place")): Ours(**each) for each in content["figures"]}
    return Record(content["command"], {entry: found.get(entry[:4]) for entry in paper.entries(list(paper.TABLES))})


@cache
def recorded() -> Record:
    """The run that the Paper page and docs/paper.md show."""
    return from_bytes(FILE.read_bytes())


def rows(figures: Summary) -> list[dict[str, object]]:
    return [
        {
            "table": entry.table,
            "graph": entry.graph,
            "row": entry.row,
            "column": entry.column,
            "published": entry.published,
            "ours": ours.mean if ours else None,
            "standard deviation": ours.spread if ours else None,
            "repeats": ours.repeats if ours else 0,
            "published standard deviation": entry.spread,
        }
        for entry, ours in figures.items()
    ]


def markdown(figures: Summary) -> str:
    """A table for each of the paper's. A cell reads **ours** (published)."""
    text = ""
    for table in dict.fromkeys(entry.table for entry in figures):
        lines: dict[str, dict[str, str]] = {}
        for entry, ours in figures.items():
            if entry.table == table:
                line = lines.setdefault(f"{paper.TITLES[entry.graph]}, {entry.row}", {})
                line[entry.column] = (f"**{ours.mean:.3f}** " if ours else "") + f"({entry.published:.3f})"
        columns = list(dict.fromkeys(column for line in lines.values() for column in line))
        grid = [["**Ours** (published)", *columns], ["---"] * (1 + len(columns))]
        grid += [[row, *(line.get(column, "") for column in columns)] for row, line in lines.items()]
        text += f"## {paper.TABLES[table]}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in grid) + "\n"
    return text
