"""Bars that compare methods."""

from collections.abc import Mapping, Sequence

from stratviz.experiments.evaluation import Evaluation
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.charts.base import axis, draw

PLAIN = {"HD": "Hubs (HD)", "Pro": "Nearby (Pro)", "Rand": "Random (Rand)"}


def ratios(evaluation: Evaluation, height: int = 260) -> None:
    found = evaluation.ratios
    title = "Ratio to the oracle, " + ("on an assumed model" if evaluation.assumed else "over all test attacks")
    means = {name: ratio.mean for name, ratio in found.items()}
    bars("ratios", title, means, ".2f", height, [ratio.high - ratio.mean for ratio in found.values()])


def saved(scores: Mapping[str, float], assumed: bool, height: int = 260) -> None:
    title = "People saved from this attack, " + ("on an assumed model" if assumed else "on average")
    bars("saved", title, scores, ",.1f", height)


def agreement(shares: Mapping[str, float], height: int = 260) -> None:
    bars("agreement", "Agreement with your held-out pairs", shares, ".0%", height)


def bars(
    key: str, title: str, values: Mapping[str, float], spec: str, height: int, errors: Sequence[float] = ()
) -> None:
    names, lengths = list(values), list(values.values())
    ends = [length + error for length, error in zip(lengths, errors or [0.0] * len(names), strict=True)]
    longest = 1 if spec.endswith("%") else max(ends, default=0) or 1
    bar = {
        "type": "bar", "orientation": "h", "x": lengths, "y": names, "hoverinfo": "skip",
        "marker": {"color": [palette.METHODS.get(name, palette.BLUE) for name in names]},
        "error_x": {"array": list(errors), "color": palette.GREY, "thickness": 2, "width": 3, "visible": bool(errors)},
    }  # fmt: skip
    labels = {
        "type": "scatter", "mode": "text", "x": [end + longest / 80 for end in ends], "y": names, "hoverinfo": "skip",
        "text": [format(length, spec) for length in lengths], "textposition": "middle right", "showlegend": False,
        "textfont": {"size": 14}, "cliponaxis": False,
    }  # fmt: skip
    xaxis = axis(range=[0, 1.16 * longest], visible=False)
    yaxis = axis(range=[len(names) - 0.5, -0.5], type="category", showgrid=False, labelalias=PLAIN)
    draw(key, title, [bar, labels], max(height, 40 + 20 * len(names)), xaxis=xaxis, yaxis=yaxis, bargap=0.25)
