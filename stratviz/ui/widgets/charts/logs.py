"""A log at a glance."""

import numpy as np

from stratviz.graphs.cascades import Cascades
from stratviz.subgraphs.terms import UNITS
from stratviz.ui.widgets import palette, times
from stratviz.ui.widgets.charts.base import axis, draw

MOST_DOTS = 1500
LARGEST = 100  # stories are always among them


def over_time(stories: Cascades) -> None:
    """A dot for each story, at its start and its size. A column of times that was misread shows at once."""
    sizes = np.diff(stories.start)
    evenly = np.linspace(0, len(sizes) - 1, MOST_DOTS).astype(int)
    shown = np.union1d(evenly, np.argsort(-sizes)[:LARGEST])
    began, dated = stories.began[shown], stories.log.dated
    label = "Start of the story"
    if times.is_date(began.min(), dated) and times.is_date(began.max(), dated):
        x = began.astype("datetime64[s]").astype(str)
    elif dated:
        unit = times.unit_of(np.ptp(began))
        x = (began - began.min()) / UNITS[unit]
        label += f", in {times.UNIT_NAMES[unit]}s after the first"
    else:
        x = began
    marker = {"color": palette.BLUE, "size": 5, "opacity": 0.6}
    dots = {"type": "scatter", "mode": "markers", "x": x.tolist(), "y": sizes[shown].tolist(), "marker": marker}
    title = "The stories over time" + (f": {len(shown):,} of them" if len(shown) < len(sizes) else "")
    ticks = [digit * 10**power for power in range(7) for digit in (1, 3)]
    draw("over-time", title, [dots], 210, xaxis=axis(label), yaxis=axis("Shares", type="log", tickvals=ticks))
