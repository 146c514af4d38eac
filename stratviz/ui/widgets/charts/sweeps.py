"""Figures over the cells of a sweep. Each draws whatever has finished so far, beside No data."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any

import streamlit as st

from stratviz.diffusion.model import TRIGGERING
from stratviz.experiments.methods import EQUAL, LEARNER, NO_DATA, ORACLE
from stratviz.experiments.sweeps.sweep import Result
from stratviz.learning.phis import describe, phi_named
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.charts import scores
from stratviz.ui.widgets.charts.base import Trace, axis, draw, line

RATIO = "Ratio to the oracle"
HEIGHT = 420
_KINDS_OF_PAIRS = ((palette.BLUE, "circle"), (palette.ORANGE, "x"), (palette.VIOLET, "square"))


def log_axis(title: str, ticks: Sequence[float]) -> dict[str, Any]:
    return axis(title, type="log", tickvals=list(ticks), ticktext=[f"{tick:,g}" for tick in ticks])


def ratio_of_each_phi(results: Sequence[Result]) -> dict[str, float]:
    return {each["phi"]: each["ratios"][LEARNER]["mean"] for each in results}


def by_phi(key: str, results: Sequence[Result], title: str = f"{RATIO}, over all test attacks") -> None:
    found = {describe(each["phi"]): each["ratios"][LEARNER] for each in results}
    found |= {name: results[0]["ratios"][name] for name in (NO_DATA, ORACLE)}
    means = {name: ratio["mean"] for name, ratio in found.items()}
    errors = [ratio["high"] - ratio["mean"] for ratio in found.values()]
    colors = {describe(each["phi"]): palette.phi_style(each["phi"])[0] for each in results}
    scores.bars(key, title, means, ".2f", 30 + 26 * len(means), errors, colors=palette.METHODS | colors)


def by_model(key: str, results: Sequence[Result]) -> None:
    groups = _grouped(results, lambda each: each["settings"]["triggering"])
    for column, (model, cells) in zip(st.columns(len(groups), gap="medium"), groups.items(), strict=True):
        with column:
            by_phi(f"{key}-{model}", cells, f"{RATIO}: {TRIGGERING[model].lower()}")


def by_k(key: str, results: Sequence[Result], ks: Sequence[int]) -> None:
    curves = _grouped(results, lambda each: each["phi"])
    traces = [
        _curve(describe(phi), [each["K"] for each in cells], cells, LEARNER, *palette.phi_style(phi))
        for phi, cells in curves.items()
    ]
    first = next(iter(curves.values()))
    traces.append(_no_data([each["K"] for each in first], first))
    _draw(key, "More guesses, better protectors", traces, log_axis("Subgraphs (K)", ks))


def by_alpha(key: str, results: Sequence[Result], alphas: Sequence[float]) -> None:
    def kind(result: Result) -> str:
        if result["assumed_model"]:
            return "Your pairs"
        noise = result["settings"]["noise"]
        return f"{result['train']:,} pairs" + (f", {noise:.0%} of their protectors random" if noise else "")

    traces = [
        _curve(name, [each["alpha"] for each in cells], cells, LEARNER, *style)
        for (name, cells), style in zip(_grouped(results, kind).items(), _KINDS_OF_PAIRS, strict=False)
    ]
    traces.append(_no_data([alphas[0], alphas[-1]], [results[0]] * 2))
    _draw(key, "Fitting harder helps, until it overfits", traces, log_axis("← fits harder · α · fits less →", alphas))


def by_density(key: str, results: Sequence[Result], densities: Sequence[float]) -> None:
    x = [phi_named(each["phi"]).density for each in results]
    traces = [
        _curve(name, x, results, name, palette.METHODS[name], symbol)
        for name, symbol in ((LEARNER, "circle"), (EQUAL, "circle-open"))
    ]
    traces.append(_no_data(x, results))
    xaxis = log_axis("Chance that a subgraph keeps an edge (density)", densities)
    _draw(key, "Too sparse, too dense, and in between", traces, xaxis)


def _grouped(results: Sequence[Result], by: Callable[[Result], str]) -> dict[str, list[Result]]:
    return {name: list(cells) for name, cells in groupby(results, by)}


def _curve(name: str, x: Sequence[object], cells: Sequence[Result], method: str, color: str, symbol: str) -> Trace:
    found = [cell["ratios"][method] for cell in cells]
    errors = {"array": [each["high"] - each["mean"] for each in found], "thickness": 1.2, "width": 3, "color": color}
    return line(
        name, x, [round(each["mean"], 3) for each in found], color, mode="lines+markers", error_y=errors,
        marker={"symbol": symbol, "size": 11, "color": color}, hoverinfo="name+y", hoverlabel={"namelength": -1},
    )  # fmt: skip


def _no_data(x: Sequence[object], cells: Sequence[Result]) -> Trace:
    means = [round(cell["ratios"][NO_DATA]["mean"], 3) for cell in cells]
    return line(NO_DATA, x, means, palette.METHODS[NO_DATA], "dash")


def _draw(key: str, title: str, traces: Sequence[Trace], xaxis: dict[str, Any]) -> None:
    legend = {"orientation": "h", "x": 0, "y": 0, "yref": "container", "yanchor": "bottom", "font": {"size": 15}}
    draw(key, title, traces, HEIGHT, xaxis=xaxis, yaxis=axis(RATIO), legend=legend)
