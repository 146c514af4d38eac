"""A φ beside the hidden model."""

from collections.abc import Mapping

import numpy as np

from stratviz.experiments.live.likeness import Reach, correlation
from stratviz.graphs.graph import Floats
from stratviz.learning.phis import describe
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.charts.base import Trace, axis, draw, line

MOST_DOTS = 400
TICKS = (0, 0.1, 0.5, 1)
ROW_HEIGHT = 215


def chances(key: str, phis: Mapping[str, Floats], hidden: Floats, real: str, columns: int) -> None:
    """A small plot for each φ, with a dot for each edge. Square-root scales keep the many small chances apart."""
    edges = np.random.default_rng(0).permutation(len(hidden))[:MOST_DOTS]
    rows, traces, titles = -(-len(phis) // columns), [], []
    scale = {"range": [-0.06, 1.06], "tickvals": np.sqrt(TICKS).tolist(), "ticktext": [f"{tick:g}" for tick in TICKS]}
    scale |= {"zeroline": False, "showgrid": True, "tickangle": 0}
    layout: dict[str, Trace] = {}
    for number, (phi, own) in enumerate(phis.items()):
        row, column, suffix = *divmod(number, columns), str(number + 1) if number else ""
        left, top = column / columns, 1 - row / rows
        across, down = (
            [left + 0.03 / columns, left + 0.97 / columns],
            [top - (0.8 if rows > 1 else 0.85) / rows, top - 0.2 / rows],
        )
        layout[f"xaxis{suffix}"] = axis(domain=across, anchor=f"y{suffix}", **scale)
        layout[f"yaxis{suffix}"] = axis(domain=down, anchor=f"x{suffix}", showticklabels=not column, **scale)
        place: Trace = {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}", "hoverinfo": "skip", "showlegend": False}
        x, y = np.unique(np.sqrt([hidden[edges], own[edges]]).round(2), axis=1).tolist()
        marker = {"color": palette.phi_style(phi)[0], "size": 6, "opacity": 0.7}
        traces.append(line("Equal", [0, 1], [0, 1], palette.GREY, "dot", **place))
        traces.append(line(describe(phi), x, y, palette.GREY, mode="markers", marker=marker, **place))
        agreement = correlation(own, hidden)
        words = "" if agreement is None else f"<br>correlation {agreement:.2f}"
        titles.append({
            "text": f"<b>{describe(phi).partition(' (')[0]}</b>{words}", "x": sum(across) / 2, "y": top,
            "xref": "paper", "yref": "paper", "xanchor": "center", "yanchor": "top", "showarrow": False,
            "font": {"size": 13},
        })  # fmt: skip
    title = f"Each φ's chances (up) against the {real} ones (across)"
    draw(key, title, traces, 30 + rows * ROW_HEIGHT, annotations=titles, **layout)


def reach(key: str, phis: Mapping[str, Reach], real: Reach, real_name: str) -> None:
    names, found = [real_name, *map(describe, phis)], [real, *phis.values()]
    colors = [palette.GREY, *(palette.phi_style(phi)[0] for phi in phis)]
    traces = []
    for row, (name, each, color) in enumerate(zip(names, found, colors, strict=True)):
        traces.append(line(name, np.log1p([each.low, each.high]).tolist(), [row, row], color, hoverinfo="skip"))
        traces.append(line(
            name, [float(np.log1p(each.mean))], [row], color, mode="markers+text", marker={"size": 13, "color": color},
            text=[f"{each.mean:,.1f}"], textposition="top right", cliponaxis=False, hoverinfo="skip",
        ))  # fmt: skip
    most = max(1.0, *(max(each.high, each.mean) for each in found))
    ticks = [0, *(10**power for power in range(7) if 10**power <= 1.5 * most)]
    xaxis = axis(
        "People reached, beyond the attackers", tickvals=np.log1p(ticks).tolist(), ticktext=[f"{n:,}" for n in ticks],
        range=[-0.15, float(np.log1p(most)) + 0.4], showgrid=True, zeroline=False,
    )  # fmt: skip
    labels = [name.replace(" (", "<br>(") for name in names]
    yaxis = axis(tickvals=list(range(len(names))), ticktext=labels, range=[len(names) - 0.5, -0.8], zeroline=False)
    mark = {
        "type": "line",
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "line": {"color": palette.GREY, "dash": "dot", "width": 1.5},
    }
    shapes = [mark | dict.fromkeys(("x0", "x1"), float(np.log1p(real.mean)))]
    height = max(245, 100 + 58 * len(names))
    draw(key, "How far its rumours spread", traces, height, xaxis=xaxis, yaxis=yaxis, showlegend=False, shapes=shapes)
