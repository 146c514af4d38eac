"""Ranked scores as a table with bars. Nicknames are escaped here, and enter no Plotly chart, which reads markup."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import NamedTuple

import streamlit as st

from stratviz.ui.widgets import palette
from stratviz.ui.widgets.charts.scores import PLAIN

TOP = 10
_COLORS = {"student": palette.VIOLET, "crowd": palette.SKY}


class Row(NamedTuple):
    place: int
    name: str
    kind: str
    saved: float
    total: float


def shown_as(name: str) -> str:
    return PLAIN.get(name, name)


def show(caption: str, rows: Sequence[Row], everyone: bool, headers: tuple[str, str]) -> None:
    """Unless `everyone`, only the best students stand among the methods: nobody is shown up as last."""
    best = [row.name for row in rows if row.kind == "student"][: None if everyone else TOP]
    longest = max(row.saved for row in rows) or 1
    colors: Mapping[str, str] = palette.METHODS
    body = "".join(
        f'<tr class="sv-{row.kind}"><td>{row.place}</td><th scope="row"><bdi>{escape(shown_as(row.name))}</bdi></th>'
        f'<td><span class="sv-bar" style="width:{70 * row.saved / longest:.1f}%;'
        f'background:{_COLORS.get(row.kind) or colors[row.name]}"></span>{row.saved:,.1f}</td>'
        f"<td>{row.total:,.{1 if isinstance(row.total, float) else 0}f}</td></tr>"
        for row in rows
        if row.kind != "student" or row.name in best
    )
    head = "".join(f'<th scope="col">{title}</th>' for title in ("Place", "Who", *headers))
    st.html(f'<table class="sv-ranking"><caption>{caption}</caption><tr>{head}</tr>{body}</table>')
