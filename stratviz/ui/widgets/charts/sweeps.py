"""Figures over the cells of a sweep. Each draws whatever has finished so far."""

from collections.abc import Sequence

from stratviz.diffusion.model import TRIGGERING
from stratviz.experiments.methods import EQUAL, LEARNER, RULES_OF_THUMB
from stratviz.experiments.sweeps.sweep import Result
from stratviz.learning.phi import density, describe
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.charts.base import Trace, axis, draw, line

RATIO = "Ratio to the oracle"
HEIGHT = 400


def _curve(name: str, x: Sequence[object], cells: Sequence[Result], method: str, color: str, symbol: str) -> Trace:
    found = [cell["ratios"][method] for cell in cells]
    errors = {"array": [each["high"] - each["mean"] for each in found], "thickness": 1.2, "width": 3, "color": color}
    marker = {"symbol": symbol, "size": 10, "color": color}
    means = [round(each["mean"], 3) for each in found]
    return line(name, x, means, color, mode="lines+markers", marker=marker, error_y=errors)


def _log_axis(title: str, ticks: Sequence[float]) -> dict[str, object]:
    return axis(title, type="log", tickvals=list(ticks), ticktext=[f"{tick:,g}" for tick in ticks])


def by_k(key: str, results: Sequence[Result], phis: Sequence[str], ks: Sequence[int]) -> None:
    traces = []
    for phi, style in palette.phi_styles(phis).items():
        if cells := [each for each in results if each["phi"] == phi]:
            traces.append(_curve(describe(phi), [each["K"] for each in cells], cells, LEARNER, *style))
    known = next((each["ratios"] for each in results if "HD" in each["ratios"]), None)
    for name, dash in zip(RULES_OF_THUMB if known else (), ("dash", "dashdot", "dot"), strict=False):
        assert known
        level = [round(known[name]["mean"], 3)] * 2
        words = {"mode": "lines+text", "text": ["", f" {name}"], "textposition": "middle right", "cliponaxis": False}
        traces.append(line(name, [ks[0], ks[-1] * 1.15], level, palette.METHODS[name], dash, showlegend=False, **words))
    layout = {"xaxis": _log_axis("Subgraphs (K)", ks), "yaxis": axis(RATIO, range=[0, 1.08]), "showlegend": True}
    layout["margin"] = {"l": 4, "r": 24, "t": 30, "b": 4}
    draw(key, "More guesses, better protectors", traces, HEIGHT, **layout)


def trained_against_equal(key: str, results: Sequence[Result]) -> None:
    cells = [each for each in results if EQUAL in each["ratios"]]
    traces = [
        _bars(name, [describe(each["phi"]).replace(" (", "<br>(") for each in cells], cells, method)
        | {"marker": {"color": palette.METHODS[method], "pattern": {"shape": pattern}}}
        for name, method, pattern in (("Trained", LEARNER, ""), (EQUAL, EQUAL, "/"))
    ]
    title = f"What training adds, at K = {cells[0]['K']:,}" if cells else "What training adds"
    draw(key, title, traces, HEIGHT, xaxis=axis(type="category"), yaxis=axis(RATIO, range=[0, 1.08]))


def _bars(name: str, labels: Sequence[str], cells: Sequence[Result], method: str) -> Trace:
    means = [each["ratios"][method]["mean"] for each in cells]
    text = {"text": [f"{mean:.2f}" for mean in means], "textposition": "outside", "cliponaxis": False}
    return {"type": "bar", "name": name, "x": list(labels), "y": means, "hoverinfo": "name+text"} | text


def by_density(key: str, results: Sequence[Result], densities: Sequence[float]) -> None:
    x = [density(each["phi"]) for each in results]
    traces = [
        _curve("Trained", x, results, LEARNER, palette.METHODS[LEARNER], "circle"),
        _curve(EQUAL, x, results, EQUAL, palette.METHODS[EQUAL], "square-open"),
    ]
    xaxis = _log_axis("Chance that a subgraph keeps an edge (density)", densities)
    draw(key, "Too sparse, too dense, and in between", traces, HEIGHT, xaxis=xaxis, yaxis=axis(RATIO))


def by_k_and_alpha(key: str, results: Sequence[Result], ks: Sequence[int], alphas: Sequence[float]) -> None:
    found = {(each["K"], each["alpha"]): round(each["ratios"][LEARNER]["mean"], 3) for each in results}
    z = [[found.get((k, alpha)) for alpha in alphas] for k in ks]
    trace = {
        "type": "heatmap", "x": [f"{alpha:g}" for alpha in alphas], "y": [f"{k:,}" for k in ks], "z": z,
        "text": [["" if ratio is None else f"{ratio:.2f}" for ratio in row] for row in z], "texttemplate": "%{text}",
        "colorscale": [[0, "#F7FBFF"], [1, palette.SKY]], "showscale": False, "xgap": 2, "ygap": 2,
        "textfont": {"size": 15, "color": "#000"}, "hoverinfo": "skip",
    }  # fmt: skip
    xaxis, yaxis = axis("Weight of the loss (α)", type="category"), axis("Subgraphs (K)", type="category")
    draw(key, f"{RATIO}, by K and α", [trace], HEIGHT, xaxis=xaxis, yaxis=yaxis)


def by_model(key: str, results: Sequence[Result], phis: Sequence[str]) -> None:
    traces = []
    for (phi, (color, _)), pattern in zip(palette.phi_styles(phis).items(), ["", *"/.\\x-|+"], strict=False):
        cells = [each for each in results if each["phi"] == phi]
        labels = [TRIGGERING[each["settings"]["triggering"]] for each in cells]
        marker = {"color": color, "pattern": {"shape": pattern}}
        traces.append(_bars(describe(phi), labels, cells, LEARNER) | {"marker": marker})
    xaxis, yaxis = axis("Hidden model", type="category"), axis(RATIO, range=[0, 1.1])
    draw(key, "The same φs under three hidden models", traces, HEIGHT, xaxis=xaxis, yaxis=yaxis, showlegend=True)
