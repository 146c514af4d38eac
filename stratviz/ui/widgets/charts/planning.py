"""Curves that answer a planner's questions: how many protectors, how soon, and from how much evidence."""

from typing import Any

import numpy as np

from stratviz.experiments.growth import Growth
from stratviz.experiments.methods import LEARNER, NO_DATA, ORACLE
from stratviz.experiments.planning import UNCHANGED, Curves
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.charts.base import Trace, axis, draw, line
from stratviz.ui.widgets.times import brief

HEIGHT = 225
_STYLES = {LEARNER: ("solid", "circle"), ORACLE: ("dash", "x"), "HD": ("dot", "square"), UNCHANGED: ("dot", "diamond")}
_NAMES = {"HD": "Hubs (HD)", UNCHANGED: "On-time choice"}


def by_budget(curves: Curves, budget: int, noun: str) -> None:
    _saved("by-budget", f"How many {noun}s do I need?", curves, budget, axis(f"{noun.capitalize()}s"))


def by_wait(curves: Curves, now: float, dated: bool) -> None:
    """The waits grow by round steps, and are spaced evenly, so the first minutes get as much room as the last days."""
    places = np.arange(len(curves.x), dtype=np.float64)
    ticks = {"tickvals": places.tolist(), "ticktext": [brief(wait, dated) for wait in curves.x]}
    xaxis = axis("Wait" if dated else "Wait, in time units", **ticks)
    _saved("by-wait", "What does waiting cost?", curves._replace(x=places), int(curves.x.searchsorted(now)), xaxis)


def _saved(key: str, title: str, curves: Curves, now: float, xaxis: dict[str, Any]) -> None:
    """People saved against `curves.x`, with a line where the settings are `now`."""
    traces: list[Trace] = []
    for name, values in curves.saved.items():
        color, (dash, symbol) = palette.METHODS.get(name, palette.GREY), _STYLES[name]
        marker = {"symbol": symbol, "size": 6, "color": color}
        style = {"mode": "lines+markers", "marker": marker, "zorder": int(name == LEARNER)}  # the oracle would hide it
        traces.append(line(_NAMES.get(name, name), curves.x.tolist(), values.round(2).tolist(), color, dash, **style))
    here = {"type": "line", "x0": now, "x1": now, "yref": "paper", "y0": 0, "y1": 1}
    shapes = [here | {"line": {"color": palette.GREY, "width": 1.5}}]
    draw(key, title, traces, HEIGHT, xaxis=xaxis, yaxis=axis("People saved", rangemode="tozero"), shapes=shapes)


def growth(found: Growth, kind: str) -> None:
    counts, ratios, color = list(found.ratios), found.ratios.values(), palette.METHODS[LEARNER]
    errors = {"array": [ratio.high - ratio.mean for ratio in ratios], "thickness": 1.2, "width": 3, "color": color}
    traces = [
        line(LEARNER, counts, [round(ratio.mean, 3) for ratio in ratios], color, mode="lines+markers", error_y=errors),
        line(NO_DATA, [counts[0], counts[-1]], [round(found.no_data.mean, 3)] * 2, palette.METHODS[NO_DATA], "dash"),
    ]
    xaxis = axis(kind.capitalize(), type="log", tickvals=counts, ticktext=[f"{count:,}" for count in counts])
    draw(
        f"growth-{kind}", f"The ratio, as the {kind} grow", traces, 280, xaxis=xaxis, yaxis=axis("Ratio to the oracle")
    )
