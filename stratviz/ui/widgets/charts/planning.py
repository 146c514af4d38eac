"""Curves that answer a planner's questions: how many protectors, how soon, and from how much evidence."""

from stratviz.experiments.growth import Growth
from stratviz.experiments.methods import LEARNER, NO_DATA, ORACLE
from stratviz.experiments.planning import UNCHANGED, Curves
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.charts.base import Trace, axis, draw, line

HEIGHT = 225
_STYLES = {LEARNER: ("solid", "circle"), ORACLE: ("dash", "x"), "HD": ("dot", "square"), UNCHANGED: ("dot", "diamond")}
_NAMES = {"HD": "Hubs (HD)", UNCHANGED: "On-time choice"}


def saved(key: str, title: str, curves: Curves, label: str, now: float, unit: float = 1.0) -> None:
    """People saved against `curves.x`, in multiples of `unit`, with a line where the settings are `now`."""
    traces: list[Trace] = []
    for name, values in curves.saved.items():
        color, (dash, symbol) = palette.METHODS.get(name, palette.GREY), _STYLES[name]
        marker = {"symbol": symbol, "size": 6, "color": color}
        x, y = (curves.x / unit).tolist(), values.round(2).tolist()
        style = {"mode": "lines+markers", "marker": marker, "zorder": int(name == LEARNER)}  # the oracle would hide it
        traces.append(line(_NAMES.get(name, name), x, y, color, dash, **style))
    here = {"type": "line", "x0": now / unit, "x1": now / unit, "yref": "paper", "y0": 0, "y1": 1}
    shapes = [here | {"line": {"color": palette.GREY, "width": 1.5}}]
    draw(key, title, traces, HEIGHT, xaxis=axis(label), yaxis=axis("People saved", rangemode="tozero"), shapes=shapes)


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
