"""Figures over the cells of a sweep. Each draws whatever has finished so far."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from stratviz.diffusion.model import TRIGGERING
from stratviz.experiments.methods import EQUAL, LEARNER, RULES_OF_THUMB
from stratviz.experiments.sweeps.sweep import Result
from stratviz.learning.phis import describe, phi_named
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.charts.base import Trace, axis, draw, line

RATIO = "Ratio to the oracle"
HEIGHT = 400
CLOSE = 0.03  # the gap to the oracle within which the scale is nearly even
TICKS = (1, 0.9, 0.5, 0, 0.8, 0.95, 0.98, 0.7, 0.6, 0.99, 1.02, 1.05, 1.1, 1.2, 1.5, 2, 3, 5, 10)  # dearest first


def stretched(ratio: float, close: float = CLOSE) -> float:
    """Where a ratio is drawn. Good methods crowd just below 1, so the gap to 1 gets a nearly logarithmic scale.

    Unlike the logarithm, asinh passes smoothly through a gap of zero, and a method can match or beat the oracle.
    """
    return math.asinh((ratio - 1) / close)


def ratio_axis(ratios: Iterable[float], close: float = CLOSE) -> dict[str, Any]:
    """The axis for `stretched` ratios, labelled with true ones. It spans these ratios and 1."""
    heights = [stretched(ratio, close) for ratio in (0.97, 1, *ratios)]
    span = max(heights) - min(heights)
    ticks: dict[float, str] = {}
    for tick in TICKS:
        if all(abs(stretched(tick, close) - other) > span / 15 for other in ticks):
            ticks[stretched(tick, close)] = f"{tick:g}"
    ends = [min(heights) - span / 20, max(heights) + span / 12]
    return axis(f"{RATIO}, stretched near 1", range=ends, tickvals=list(ticks), ticktext=list(ticks.values()))


def log_axis(title: str, ticks: Sequence[float]) -> dict[str, Any]:
    return axis(title, type="log", tickvals=list(ticks), ticktext=[f"{tick:,g}" for tick in ticks])


def _means(results: Sequence[Result], *methods: str) -> list[float]:
    return [each["ratios"][method]["mean"] for each in results for method in methods if method in each["ratios"]]


def _points(name: str, x: Sequence[object], cells: Sequence[Result], method: str, color: str, **more: Any) -> Trace:
    """A point for each cell, in its φ's colour and marker: filled if trained, hollow with equal weights."""
    found = [cell["ratios"][method] for cell in cells]
    colors, symbols = zip(*(palette.phi_style(cell["phi"]) for cell in cells), strict=True)
    hollow = "-open" if method == EQUAL else ""
    marker = {"symbol": [symbol + hollow for symbol in symbols], "size": 11, "color": colors}
    errors = {
        "array": [stretched(each["high"]) - stretched(each["mean"]) for each in found],
        "arrayminus": [stretched(each["mean"]) - stretched(each["low"]) for each in found],
        "symmetric": False, "thickness": 1.2, "width": 3, "color": color,
    }  # fmt: skip
    words: Trace = {
        "text": [f"{each['mean']:.3f}" for each in found],
        "hoverinfo": "name+text",
        "hoverlabel": {"namelength": -1},
    }
    heights = [stretched(each["mean"]) for each in found]
    return line(name, x, heights, color, mode="lines+markers", marker=marker, error_y=errors, **words) | more


def _legend() -> list[Trace]:
    """Filled against hollow, in no φ's colour."""
    return [
        line(
            name,
            [None],
            [None],
            palette.GREY,
            mode="markers",
            marker={"symbol": symbol, "size": 11, "color": palette.GREY},
        )
        for name, symbol in ((EQUAL, "circle-open"), ("Trained", "circle"))
    ]


def by_k(key: str, results: Sequence[Result], phis: Sequence[str], ks: Sequence[int]) -> None:
    traces = [
        _points(describe(phi), [each["K"] for each in cells], cells, LEARNER, palette.phi_style(phi)[0])
        for phi in phis
        if (cells := [each for each in results if each["phi"] == phi])
    ]
    levels = {name: means[0] for name in RULES_OF_THUMB if (means := _means(results, name))}
    for (name, level), dash in zip(levels.items(), ("dash", "dashdot", "dot"), strict=False):
        trace = line(name, [ks[0], ks[-1] * 1.15], [stretched(level)] * 2, palette.GREY, dash, showlegend=False)
        trace["line"]["width"] = 1.5
        words = {"mode": "lines+text", "text": ["", f" {name}"], "textposition": "middle right", "cliponaxis": False}
        traces.append(trace | words | {"hovertext": f"{name}: {level:.3f}", "hoverinfo": "text"})
    layout = {
        "xaxis": log_axis("Subgraphs (K)", ks),
        "yaxis": ratio_axis([*_means(results, LEARNER), *levels.values()]),
    }
    margin = {"l": 4, "r": 24, "t": 30, "b": 4}
    draw(key, "More guesses, better protectors", traces, HEIGHT, showlegend=True, margin=margin, **layout)


def trained_against_equal(key: str, results: Sequence[Result]) -> None:
    cells = [each for each in results if EQUAL in each["ratios"]]
    traces = _legend()
    for name, method, shift, side in ((EQUAL, EQUAL, -0.12, "bottom"), ("Trained", LEARNER, 0.12, "top")):
        if cells:
            places = [place + shift for place in range(len(cells))]
            words = {"mode": "markers+text", "textposition": f"{side} center", "cliponaxis": False}
            traces.append(_points(name, places, cells, method, palette.GREY, error_y={}, showlegend=False, **words))
    labels = [describe(each["phi"]).replace(" (", "<br>(") for each in cells]
    xaxis = axis(tickvals=list(range(len(cells))), ticktext=labels, range=[-0.5, len(cells) - 0.5], zeroline=False)
    xaxis["ticklabeloverflow"] = "allow"  # or a phone drops the last label
    title = f"What training adds, at K = {cells[0]['K']:,}" if cells else "What training adds"
    yaxis = ratio_axis([mean - 0.15 * abs(1 - mean) for mean in _means(cells, EQUAL, LEARNER)])
    yaxis["range"][1] += 0.15
    draw(key, title, traces, HEIGHT, xaxis=xaxis, yaxis=yaxis)


def by_density(key: str, results: Sequence[Result], densities: Sequence[float]) -> None:
    x = [phi_named(each["phi"]).density for each in results]
    traces = [_points(name, x, results, name, palette.GREY, showlegend=False) for name in (LEARNER, EQUAL)]
    traces[1]["line"]["dash"] = "dot"
    traces += _legend()
    xaxis = log_axis("Chance that a subgraph keeps an edge (density)", densities)
    yaxis = ratio_axis(_means(results, LEARNER, EQUAL))
    draw(key, "Too sparse, too dense, and in between", traces, HEIGHT, xaxis=xaxis, yaxis=yaxis)


def by_k_and_alpha(key: str, results: Sequence[Result], ks: Sequence[int], alphas: Sequence[float]) -> None:
    found = {(each["K"], each["alpha"]): round(each["ratios"][LEARNER]["mean"], 3) for each in results}
    z = [[found.get((k, alpha)) for alpha in alphas] for k in ks]
    trace = {
        "type": "heatmap", "x": [f"{alpha:g}" for alpha in alphas], "y": [f"{k:,}" for k in ks], "z": z,
        "text": [["" if ratio is None else f"{ratio:.3f}" for ratio in row] for row in z], "texttemplate": "%{text}",
        "colorscale": [[0, "#FFFFFF"], [1, palette.phi_style(results[0]["phi"])[0]]], "showscale": False,
        "xgap": 2, "ygap": 2, "textfont": {"size": 15, "color": "#000"}, "hoverinfo": "skip",
    }  # fmt: skip
    low, high = min(found.values()), max(found.values())
    trace |= {"zmin": low, "zmax": low + 1.4 * (high - low) + 0.001}  # never the full colour, so that black is legible
    xaxis, yaxis = axis("Weight of the loss (α)", type="category"), axis("Subgraphs (K)", type="category")
    draw(key, f"{RATIO}, by K and α", [trace], HEIGHT, xaxis=xaxis, yaxis=yaxis)


def by_model(key: str, results: Sequence[Result], phis: Sequence[str]) -> None:
    models, traces = list(dict.fromkeys(each["settings"]["triggering"] for each in results)), []
    for number, phi in enumerate(phis):
        if cells := [each for each in results if each["phi"] == phi]:
            shift = 0.7 * ((number + 0.5) / len(phis) - 0.5)
            places = [models.index(each["settings"]["triggering"]) + shift for each in cells]
            traces.append(_points(describe(phi), places, cells, LEARNER, palette.phi_style(phi)[0], mode="markers"))
    labels = [TRIGGERING[model] for model in models]
    xaxis = axis("Hidden model", tickvals=list(range(len(models))), ticktext=labels, zeroline=False)
    band = {"type": "rect", "x0": 0.5, "x1": 1.5, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    layout = {"xaxis": xaxis, "yaxis": ratio_axis(_means(results, LEARNER)), "showlegend": True}
    shapes = [band | {"fillcolor": "rgba(138,148,160,0.12)", "line": {"width": 0}}]
    draw(key, "The same φs under three hidden models", traces, HEIGHT, shapes=shapes, **layout)
