"""JSON and JSON Lines as a table: a row for each object, and nested keys as dotted columns."""

import json
import re
from itertools import chain
from typing import Any

from stratviz.errors import StratVizError, quoted
from stratviz.files.raw.decoding import numbered_lines
from stratviz.files.raw.markup import check_nesting, parse_json
from stratviz.files.tables.name_lists import join_names
from stratviz.files.tables.splitting import Table, check_width
from stratviz.resources import memory


def is_json(text: str) -> bool:
    return bool(re.match(r'\s*+(\{\s*+"[^"\n]*"\s*+:|\[\s*+[\[{\]])', text[: 2**16]))


def is_json_lines(text: str) -> bool:
    """Whether a whole object stands on the first line, and another begins on the next."""
    first = re.match(r"\s*+(\{.*\})\s*\n\s*+\{", text[: 2**22])
    try:
        return bool(first and json.loads(first[1]))
    except (ValueError, RecursionError):
        return False


def json_table(text: str) -> Table:
    memory.check(12 * len(text), "This JSON", "Save the table as CSV.")
    if is_json_lines(text):
        lines = ((at, line) for at, line in numbered_lines(text) if line.strip())
        items = ((at, item) for at, line in lines for item in _page(parse_json(line, at)))
    else:
        items = ((at, item) for at, item in enumerate(_items(parse_json(text)), 1))
    places: dict[str, int] = {}
    rows = []
    for at, item in items:
        if not isinstance(item, dict | list):
            raise StratVizError(f"row {at}: Expected an object with a key for each column, not {quoted(item)}.")
        cells = [""] * len(places) if isinstance(item, dict) else list(map(_text, item))
        if isinstance(item, dict):
            _fill(cells, places, item, "", 1)
        check_width(len(cells), f"row {at}")
        rows.append((at, cells))
    header = [(0, list(places))] if places else []
    return Table(chain(header, (row for row in rows if any(row[1]))), titled=bool(places))


def _page(line: Any) -> list[Any]:
    """A line is one row, or one page of an API's answers."""
    return line["data"] if isinstance(line, dict) and isinstance(line.get("data"), list) else [line]


def _items(top: Any) -> list[Any]:
    """The rows: the list itself, the longest list of objects within, or pandas' object for each column."""
    if not isinstance(top, dict):
        return top
    if isinstance(top.get("columns"), list) and isinstance(top.get("data"), list):
        return [top["columns"], *top["data"]]
    if lists := [value for value in top.values() if isinstance(value, list) and value and isinstance(value[0], dict)]:
        return max(lists, key=len)
    if all(isinstance(value, dict | list) for value in top.values()) and len(set(map(len, top.values()))) == 1:
        columns = (value.values() if isinstance(value, dict) else value for value in top.values())
        return [dict(zip(top, row, strict=True)) for row in zip(*columns, strict=True)]
    return [top]


def _fill(cells: list[str], places: dict[str, int], item: dict[str, Any], prefix: str, depth: int) -> None:
    check_nesting(depth)
    for key, value in item.items():
        if isinstance(value, list) and value and all(isinstance(part, dict) for part in value):
            value = {str(part.get("type", 0)): part for part in reversed(value)}  # as in referenced_tweets.retweeted.id
        if isinstance(value, dict):
            _fill(cells, places, value, f"{prefix}{key}.", depth + 1)
        elif (place := places.setdefault(prefix + key, len(places))) < len(cells):
            cells[place] = _text(value)
        else:
            cells.append(_text(value))


def _text(value: Any) -> str:
    if isinstance(value, list):
        pieces = (piece.get("text") if isinstance(piece, dict) else piece for piece in value)  # as in Telegram's texts
        return join_names(str(piece) for piece in pieces if piece not in (None, ""))
    return "" if value is None else str(value)
