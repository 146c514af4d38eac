"""Drawing a figure in the app's one style."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

Trace = dict[str, Any]


def axis(title: str = "", **more: Any) -> dict[str, Any]:
    return {"title": {"text": title, "standoff": 6}, "fixedrange": True, "automargin": True} | more


def line(name: str, x: Any, y: Any, color: str, dash: str = "solid", **more: Any) -> Trace:
    style = {"color": color, "dash": dash, "width": 2.5}
    return {"type": "scatter", "mode": "lines", "name": name, "x": list(x), "y": list(y), "line": style} | more


def draw(key: str, title: str, traces: Sequence[Trace], height: int = 260, **layout: Any) -> None:
    import plotly.graph_objects as go

    heading = {"text": title, "x": 0, "xref": "container", "y": 1, "yref": "container", "yanchor": "top"}
    layout = {
        "title": heading | {"font": {"size": 15}, "pad": {"t": 6, "l": 1}},
        "margin": {"l": 4, "r": 8, "t": 30, "b": 4},
        "showlegend": sum(trace.get("showlegend", True) for trace in traces) > 1,
        "legend": {"orientation": "h", "y": 0, "yref": "container", "yanchor": "bottom", "x": 0},
        "dragmode": False,
    } | layout
    for name in ("xaxis", "yaxis"):
        layout[name] |= {"tickfont": {"size": 13}}
        layout[name]["title"]["font"] = {"size": 13}
    # Validating a figure takes longer than answering the click that asked for it.
    figure = go.Figure({"data": list(traces), "layout": layout | {"template": {}}}, _validate=False)
    st.plotly_chart(figure, height=height, config={"displayModeBar": False}, key=key, alt=title)
