"""One of the paper's tables as charts: the published figures, our recorded ones, and any recomputed on the spot."""

from collections.abc import Sequence
from html import escape

import streamlit as st

from stratviz.experiments.sweeps import paper, published, record
from stratviz.experiments.sweeps.paper import Entry, Summary
from stratviz.learning.phis import describe
from stratviz.resources.home import HOME
from stratviz.ui.widgets import palette, text
from stratviz.ui.widgets.charts import paper as charts


def chosen_entries(table: str) -> list[Entry]:
    """The table's places; of the main table, those for the number of pairs that the visitor chooses."""
    entries = list(paper.entries([table]))
    if table != "main":
        return entries
    counts = list(published.MAIN[entries[0].graph])
    pairs = st.segmented_control(
        "Training pairs", counts, default=counts[0], format_func="{:,} pairs".format, required=True, wrap=True,
        label_visibility="collapsed", key="paper-pairs",
    )  # fmt: skip
    return [entry for entry in entries if entry.train == pairs or entry.method in published.RULES_OF_THUMB[entry.graph]]


def draw(key: str, entries: Sequence[Entry], fresh: Summary) -> None:
    graphs, curves = list(dict.fromkeys(entry.graph for entry in entries)), entries[0].table == "phi"
    for graph, column in zip(graphs, st.columns(max(2, len(graphs))), strict=False):
        with column:
            own = [entry for entry in entries if entry.graph == graph]
            (charts.by_k if curves else charts.methods)(f"{key}-chart-{graph}", own, record.recorded().figures, fresh)
    if curves:
        keys = [
            f'<span style="white-space: nowrap"><span aria-hidden="true" style="color: {palette.phi_style(phi)[0]}">'
            f"━{palette.GLYPHS[palette.phi_style(phi)[1]]}━</span> {escape(describe(phi))}</span>"
            for phi in dict.fromkeys(entry.phi for entry in entries)
        ]
        rings = " Rings were recomputed here." if any(fresh.values()) else ""
        st.html(f"<p>{' &emsp; '.join(keys)}<br>Solid lines are ours and dotted ones published.{rings}</p>")


def provenance(entries: Sequence[Entry]) -> None:
    run = record.recorded()
    ours = [figure for entry in entries if (figure := run.figures.get(entry))]
    known = [figure.spread is not None for figure in ours]
    whiskers = "Whiskers are one standard deviation between repeats"
    whiskers += "." if all(known) else ", where the record has it."
    if entries[0].spread is None:
        whiskers += " The paper prints none for this figure."
    repeats = text.counted(min(figure.repeats for figure in ours), "repeat")
    st.caption(f"{whiskers} Ours are means of {repeats}, recorded from `{run.command}`")


def numbers(entries: Sequence[Entry], fresh: Summary) -> None:
    found = charts.sources(entries, record.recorded().figures, fresh)
    rows = [
        [
            paper.TITLES[entry.graph],
            f"{entry.row}, {entry.column}" if entry.table == "phi" else charts.method_label(entry),
            *(charts.in_words(figures[entry]) if entry in figures else "" for figures in found.values()),
        ]
        for entry in entries
    ]
    text.table(["Graph", "Method", *found], rows)


def csv_rows(table: str, fresh: Summary) -> list[dict[str, object]]:
    recorded = {entry: ours for entry, ours in record.recorded().figures.items() if entry.table == table}
    here = [fresh.get(entry) for entry in recorded]
    return [
        row | {"recomputed here": each and each.mean} for row, each in zip(record.rows(recorded), here, strict=True)
    ]


def mismatches() -> str:
    """The manual's own section on them, so that it is written once."""
    page = (HOME / "docs" / "paper.md").read_text(encoding="utf-8")
    return page.partition("## Where we do not match")[2].partition("\n## ")[0]
