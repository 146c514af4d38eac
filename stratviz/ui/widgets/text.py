"""Showing text that may hold a visitor's own words, so that it never turns into markup."""

import re
from collections.abc import Iterable, Sequence
from html import escape
from itertools import groupby

import streamlit as st

from stratviz.errors import StratVizError

_HARMLESS = re.compile(r"""[("'“‘]?(?:[^\W_]+(?:[-'’–][^\W_]+)*|\d[\d,.]*%?|[=×·])[)"'”’]*[.,;:?!…]?""")


def literal(text: object) -> str:
    """Markdown that reads as `text`. Backslashes do not stop Streamlit's links and emoji; code spans do."""
    parts = []
    for harmless, group in groupby(str(text).split(), lambda word: bool(_HARMLESS.fullmatch(word))):
        words = " ".join(group)
        fence = "`" * (1 + max(map(len, re.findall("`+", words)), default=0))
        parts.append(words if harmless else f"{fence} {words} {fence}")
    return " ".join(parts)


def problem(error: object) -> None:
    st.error(literal(error.note if isinstance(error, StratVizError) else error), icon=":material/error:")


def table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    def line(cells: Sequence[object], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(line(row, "td") for row in rows)
    st.html(f'<div class="sv-table" tabindex="0"><table>{line(header, "th")}{body}</table></div>')


def counted(count: int, noun: str) -> str:
    plural = re.sub("persons$", "people", re.sub("(?<=[^aeiou])ys$", "ies", f"{noun}s"))
    return f"{count:,} {noun if count == 1 else plural}"


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


def duration(seconds: float) -> str:
    if seconds < 50:
        return f"{max(5, 5 * round(seconds / 5))} seconds"
    return counted(round(seconds / 60), "minute") if seconds < 5400 else counted(round(seconds / 3600), "hour")
