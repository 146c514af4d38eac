"""One colour for each method and φ, from the same set as the network's and tones near it.

Colour never stands alone. Bars have labels, and curves have markers.
"""

import colorsys
import zlib

from stratviz.drawing.looks import BLUE, GREEN, GREY, ORANGE, PINK, SKY, VIOLET
from stratviz.experiments.methods import EQUAL, LEARNER, NO_DATA, ORACLE

YOU = "You"
METHODS = {
    LEARNER: BLUE, EQUAL: SKY, "HD": ORANGE, "Pro": PINK, "Rand": GREY, ORACLE: GREEN, YOU: VIOLET,
    "Naive Bayes": "#A6761D", "MLP": "#999933", "GCN": "#44AA99", "DSPN": "#AA4499",
    NO_DATA: "#B08968", "PageRank": "#CC6677", "Degree discount": "#C4A000", "Betweenness": "#6699CC",
}  # fmt: skip

_PHIS = {
    "uniform:0.005": ("#AA4499", "triangle-down"),
    "uniform:0.01": (BLUE, "circle"),
    "uniform:0.1": (SKY, "square"),
    "uniform:1": ("#A6761D", "triangle-up"),
    "cheat": (GREEN, "x"),
    "degree": (VIOLET, "diamond"),
    "learned": ("#C2378F", "star"),
    "auto": ("#44AA99", "hexagram"),
    "cascades": ("#00A0B0", "pentagon"),
    "cascades+learned": ("#C4A000", "star-diamond"),
    "uniform:0.03": ("#999933", "cross"),
    "uniform:0.3": (PINK, "hourglass"),
    "uniform:0.6": ("#CC6677", "bowtie"),
}
_SPARE_MARKERS = ("triangle-left", "triangle-right", "hexagon", "diamond-tall", "diamond-wide")
GLYPHS = {"triangle-down": "▼", "circle": "●", "square": "■", "triangle-up": "▲", "x": "✖"}  # of the paper's φs


def phi_style(phi: str) -> tuple[str, str]:
    """A φ's colour and marker. They follow from its name alone, so they are the same on every page and visit."""
    if phi in _PHIS:
        return _PHIS[phi]
    number = zlib.crc32(phi.encode())
    channels = colorsys.hls_to_rgb((200 + number % 240) / 360, 0.5, 0.3)  # dull, and never the hidden model's green
    return "#" + bytes(round(255 * each) for each in channels).hex(), _SPARE_MARKERS[number // 360 % 5]
