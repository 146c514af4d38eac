"""The briefing: one printable page with no scripts, which leads with what to do."""

from collections.abc import Iterable, Sequence
from html import escape

from stratviz.experiments.methods import LEARNER
from stratviz.experiments.planning import LEAST_SAVED, Case
from stratviz.ui.sections import findings, terms
from stratviz.ui.sections.findings import Source
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.text import shortened
from stratviz.ui.widgets.times import brief

STYLE = """
body { font: 15px/1.35 system-ui, sans-serif; color: #1b2430; background: #fff; overflow-wrap: anywhere }
main { max-width: 52em; margin: 1.5em auto; padding: 0 1em }
h1 { font-size: 1.7em; margin: 0 } h2 { font-size: 1.1em; margin: 0.9em 0 0.2em } p { margin: 0.4em 0 }
.lead { font-size: 1.1em } .exercise { border: 2px solid #d55e00; padding: 0.2em 0.6em; font-weight: 600 }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
td, th { padding: 1px 8px; border-bottom: 1px solid #ccc; text-align: right; white-space: nowrap }
:is(td, th):nth-child(2) { text-align: left; white-space: normal; width: 60% }
svg { display: block; width: 100%; font-size: 13px } small { display: block; margin: 0.5em 0; color: #4a5563 }
@page { margin: 12mm } @media print { body { font-size: 11px } main { max-width: none; margin: 0 } }
"""
MOST_ROWS = 10
MOST_RUN_IN = 350  # characters of further names; more would not fit on the page
WIDTH = 760
TALLEST_BAR = 52


def page(case: Case, source: Source) -> bytes:
    lead, why = findings.headline(case)
    parts = [
        f"<h1>{escape(lead)}</h1>",
        _paragraph([why, findings.worth(case)], "lead"),
        _paragraph([findings.exercise(case, source)], "exercise"),
        _contacts(case),
        _section("The story", [findings.situation(case, source), *findings.sizes(case), terms.summary(case.stages)]),
        _waiting(case),
        _section("How far to trust this", findings.doubts(case)),
        _section("The data, and what was left out", findings.data(case, source)),
        "<small>Made with StratViz, which builds on StratLearner (Tong, 2020).</small>",
    ]
    return f"""<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Briefing: {escape(lead)}</title><link rel="icon" href="data:,"><style>{STYLE}</style>
<main>{"".join(parts)}</main></html>""".encode()


def _paragraph(sentences: Iterable[str], kind: str = "") -> str:
    text = " ".join(filter(None, sentences))
    return f'<p class="{kind}">{escape(text)}</p>' if text else ""


def _section(title: str, sentences: Sequence[str]) -> str:
    return f"<h2>{title}</h2>{_paragraph(sentences)}" if any(sentences) else ""


def _contacts(case: Case) -> str:
    def row(cells: Iterable[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(shortened(cell, 60))}</{tag}>" for cell in cells) + "</tr>"

    header, *rows = findings.contact_rows(case)
    if not rows:
        return ""
    listed = "".join(row(cells, "td") for cells in rows[:MOST_ROWS])
    return (
        f"<table>{row(header, 'th')}{listed}</table>{_further([cells[1] for cells in rows[MOST_ROWS:]])}"
        "<small>A person is saved if they would have shared the rumour, and now do not. Each row counts those saved "
        "beyond the rows above, on average: 0.25 is one person, one time in four.</small>"
    )


def _further(names: Sequence[str]) -> str:
    named: list[str] = []
    while len(named) < len(names) and len(", ".join(named)) < MOST_RUN_IN:
        named.append(shortened(names[len(named)], 60))
    rest = f" The sender has the other {len(names) - len(named):,}." if len(named) < len(names) else ""
    return _paragraph([f"Then, in order: {', '.join(named)}.{rest}"]) if named else ""


def _waiting(case: Case) -> str:
    """A bar for each wait. They grow by round steps, so the first minutes get as much room as the last days."""
    waits, saved = case.by_head_start.x, case.by_head_start.saved[LEARNER]
    if saved[0] < LEAST_SAVED:
        return ""
    stages, pitch, floor = case.stages, WIDTH / len(waits), TALLEST_BAR + 17
    bars = []
    for place, (wait, value) in enumerate(zip(waits.tolist(), saved.tolist(), strict=True)):
        middle, height = (place + 0.5) * pitch, TALLEST_BAR * value / saved.max()
        color = palette.BLUE if wait == stages.terms.head_start else palette.GREY
        bars.append(
            f'<rect x="{middle - 24:.0f}" y="{floor - height:.1f}" width="48" height="{height:.1f}" fill="{color}"/>'
            f'<text x="{middle:.0f}" y="{floor - height - 4:.1f}">{value:,.{2 if saved[0] < 1 else 1}f}</text>'
            f'<text x="{middle:.0f}" y="{floor + 16}">{brief(wait, stages.dated) if wait else "at once"}</text>'
        )
    about = f"The bars show the people saved after each wait{'' if stages.dated else ', in time units'}."
    return (
        f"<h2>What waiting costs</h2>{_paragraph([findings.cost_of_waiting(case), about])}"
        f'<svg viewBox="0 0 {WIDTH} {floor + 20}" text-anchor="middle">'
        f'{"".join(bars)}<path d="M0 {floor}H{WIDTH}" stroke="#999"/></svg>'
    )
