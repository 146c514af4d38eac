"""What each step of the experiment made."""

from collections.abc import Mapping

import numpy as np

from stratviz.drawing.looks import RED
from stratviz.graphs.graph import Floats, Graph
from stratviz.graphs.pairs import Pairs
from stratviz.learning.cutting_plane import Training
from stratviz.subgraphs.batch import Sampler
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.charts.base import Trace, axis, draw, line

_DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross", "x")


def _columns(x: np.ndarray, y: np.ndarray, color: str) -> Trace:
    return {"type": "bar", "name": "", "x": x.tolist(), "y": y.tolist(), "marker": {"color": color}}


def _whole_numbers(title: str, largest: float) -> dict[str, object]:
    return axis(title, dtick=1, minallowed=-0.5) if largest < 12 else axis(title)


def degrees(graph: Graph) -> None:
    degree, count = np.unique(graph.out_degree, return_counts=True)
    trace, xaxis = _columns(degree, count, palette.BLUE), _whole_numbers("Followers (out-degree)", degree.max())
    yaxis = axis("Nodes")
    if degree.max() > 60:
        trace = line("", degree, count, palette.BLUE, mode="markers", marker={"color": palette.BLUE})
        xaxis, yaxis = axis("Followers (out-degree)", type="log", dtick=1), axis("Nodes", type="log", dtick=1)
    draw("degrees", "How many followers people have", [trace], 220, xaxis=xaxis, yaxis=yaxis)


def chances(model: Sampler) -> None:
    count, edges = np.histogram(model.chances, np.arange(-0.025, 1.05, 0.05))
    trace = _columns((edges[1:] - 0.025).round(2), count, palette.BLUE)
    xaxis = axis("Chance of passing news on", tickformat=".0%")
    draw("chances", "How reliable the edges are", [trace], 230, xaxis=xaxis, yaxis=axis("Edges"))


def delays(model: Sampler, dated: bool) -> None:
    luck = np.linspace(0.005, 0.995, 100)
    edges = np.unique(np.linspace(0, model.graph.n_edges - 1, len(_DASHES)).astype(np.int32))
    traces = [
        line("", model.delays(np.full(len(luck), edge), luck) if model.delays else np.ones(len(luck)), luck, *style)
        for edge, style in zip(edges, ((palette.BLUE, dash) for dash in _DASHES), strict=False)
    ]
    narrow = max(trace["x"][-1] for trace in traces) < 1000 * min(trace["x"][0] for trace in traces)
    ticks = {"dtick": "D2"} if narrow else {"nticks": 6}  # left to itself, plotly labels 1 to 9 and they collide
    xaxis = axis(f"{'Seconds' if dated else 'Time'} since it was sent", type="log", minorloglabels="complete", **ticks)
    yaxis = axis("Has arrived", tickformat=".0%")
    title = f"How long news takes, on {len(edges)} of the edges"
    draw("delays", title, traces, 230, xaxis=xaxis, yaxis=yaxis, showlegend=False)


def attack_sizes(pairs: Pairs) -> None:
    size, count = np.unique([len(attack) for attack in pairs.attackers], return_counts=True)
    xaxis = _whole_numbers("Attackers", size.max())
    draw(
        "sizes",
        "How large the attacks are",
        [_columns(size, count, RED)],
        200,
        xaxis=xaxis,
        yaxis=axis("Pairs"),
    )


def convergence(training: Training, height: int = 260) -> None:
    rounds = range(1, len(training.rounds) + 1)
    trace = line("", rounds, [max(0, each.violation) for each in training.rounds], palette.BLUE, mode="lines+markers")
    xaxis, yaxis = _whole_numbers("Round", len(rounds)), axis("Violation", rangemode="tozero")
    draw("convergence", "Convergence: what is left to mend", [trace], height, xaxis=xaxis, yaxis=yaxis)


def weights(values: Floats, ranked: bool = True, height: int = 260) -> None:
    numbers = np.arange(1, len(values) + 1)
    trace = _columns(numbers, values, palette.BLUE)
    if ranked and len(values) > 40:
        trace = line("", numbers, np.sort(values)[::-1], palette.BLUE, fill="tozeroy")
    xaxis = _whole_numbers("Subgraphs, heaviest first" if trace["type"] != "bar" else "Subgraph", len(values))
    title = f"Weights (w): {np.count_nonzero(values):,} of {len(values):,} above zero"
    draw("weights", title, [trace], height, xaxis=xaxis, yaxis=axis("Weight", rangemode="nonnegative"))


def score_against_truth(points: Mapping[str, tuple[Floats, Floats]], assumed: bool, height: int) -> None:
    traces = [
        line(name, score, truth, "", mode="markers", line={})
        | {"marker": {"color": palette.METHODS[name], "symbol": symbol, "size": 6, "opacity": 0.8}}
        for (name, (score, truth)), symbol in zip(points.items(), _SYMBOLS, strict=False)
    ]
    title = f"Learned score against {'simulated' if assumed else 'true'} prevention"
    draw("truth", title, traces, height, xaxis=axis("Learned score (w · G)"), yaxis=axis("People saved"))


def estimates(key: str, title: str, curves: Floats, label: str, truth: float | None = None) -> None:
    ks = range(1, len(curves[0]) + 1)
    traces = [
        line("Equal weights", ks, curves[0], palette.SKY, "dot"),
        line("Good weights", ks, curves[1], palette.BLUE),
    ]
    if truth is not None:
        traces.append(line("The truth", [1, ks[-1]], [truth] * 2, palette.GREEN, "dash"))
    xaxis = axis("Guesses (K)", type="log", dtick=1)
    draw(key, title, traces, 330, xaxis=xaxis, yaxis=axis(label, rangemode="tozero"))
