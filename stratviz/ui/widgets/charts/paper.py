"""The paper's figures against ours. Whiskers are one standard deviation between repeats, where that is known."""

from collections.abc import Sequence

from stratviz.drawing.looks import RED
from stratviz.experiments.sweeps import paper, published
from stratviz.experiments.sweeps.paper import Entry, Ours, Summary
from stratviz.learning.phis import describe
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.charts.base import Trace, axis, draw, line
from stratviz.ui.widgets.charts.sweeps import RATIO, log_axis

PUBLISHED, OURS, HERE = "Published", "Ours", "Recomputed"
LOOKS = {PUBLISHED: (palette.GREY, "square"), OURS: (palette.BLUE, "circle"), HERE: (RED, "diamond")}
PLAIN = {"HD": "Hubs (HD)", "Pro": "Nearby (Pro)", "Rand": "Random (Rand)"}


def sources(entries: Sequence[Entry], recorded: Summary, fresh: Summary) -> dict[str, dict[Entry, Ours]]:
    """What each source has for these places. One that has nothing is left out."""
    printed: Summary = {entry: Ours(entry.published, entry.spread, 5) for entry in entries}
    found = {
        name: {entry: figure for entry in entries if (figure := figures.get(entry))}
        for name, figures in ((PUBLISHED, printed), (OURS, recorded), (HERE, fresh))
    }
    return {name: figures for name, figures in found.items() if figures}


def in_words(figure: Ours) -> str:
    return f"{figure.mean:.3f}" + ("" if figure.spread is None else f" ± {max(figure.spread, 0.0001):.1g}")


def method_label(entry: Entry) -> str:
    return (
        f"StratLearner, {entry.column.replace(' = ', '=')}"
        if entry.column.startswith("K =")
        else PLAIN.get(entry.column, entry.column)
    )


def methods(key: str, entries: Sequence[Entry], recorded: Summary, fresh: Summary) -> None:
    """A row for each method on one graph, with a dot for each source."""
    found, traces = sources(entries, recorded, fresh), []
    for number, (name, figures) in enumerate(found.items()):
        color, symbol = LOOKS[name]
        shift = 0.34 * (number - (len(found) - 1) / 2)  # or equal figures would hide each other
        traces.append({
            "type": "scatter", "mode": "markers", "name": name,
            "x": [figure.mean for figure in figures.values()], "y": [entries.index(entry) + shift for entry in figures],
            "marker": {"color": color, "symbol": symbol, "size": 7},
            "error_x": {"array": [f.spread for f in figures.values()], "color": color, "thickness": 1.2, "width": 5},
            "hovertext": list(map(in_words, figures.values())), "hoverinfo": "name+text",
        })  # fmt: skip
    rows = list(range(len(entries)))
    yaxis = axis(
        range=[len(rows) - 0.5, -0.5], tickvals=rows, ticktext=list(map(method_label, entries)), zeroline=False
    )
    legend = {"orientation": "h", "xref": "container", "x": 0, "yref": "container", "y": 0, "yanchor": "bottom"}
    xaxis = axis(RATIO, range=[0, 1], showgrid=True, dtick=0.25, tickangle=0)
    draw(key, paper.TITLES[entries[0].graph], traces, 110 + 29 * len(rows), xaxis=xaxis, yaxis=yaxis, legend=legend)


def by_k(key: str, entries: Sequence[Entry], recorded: Summary, fresh: Summary) -> None:
    """The paper's own figure for one graph: the ratio against K, with a curve for each φ and source."""
    traces = []
    for phi in dict.fromkeys(entry.phi for entry in entries):
        for name, figures in sources([entry for entry in entries if entry.phi == phi], recorded, fresh).items():
            traces.append(_curve(phi, name, figures))
    layout = {"xaxis": log_axis("Subgraphs (K)", published.KS), "yaxis": axis(RATIO)}
    draw(key, paper.TITLES[entries[0].graph], traces, 400, showlegend=False, **layout)


def _curve(phi: str, source: str, figures: dict[Entry, Ours]) -> Trace:
    points = {entry.n_subgraphs: figure for entry, figure in figures.items()}
    if phi == "uniform:1":  # its one subgraph scores the same at any K
        points = dict.fromkeys(published.KS, *points.values())
    color, symbol = palette.phi_style(phi)
    symbol, size = ("circle-open", 17) if source == HERE else (symbol, 9)
    heights = [figure.mean for figure in points.values()]
    spreads = [figure.spread for figure in points.values()]
    return line(
        f"{describe(phi)}: {source.lower()}", points, heights, color, "dot" if source == PUBLISHED else "solid",
        mode={PUBLISHED: "lines", OURS: "lines+markers", HERE: "markers"}[source],
        marker={"color": color, "symbol": symbol, "size": size},
        error_y={"array": spreads, "color": color, "thickness": 1.2, "width": 3},
        hovertext=[f"{describe(phi)}<br>{source}: {in_words(figure)}" for figure in points.values()], hoverinfo="text",
    )  # fmt: skip
