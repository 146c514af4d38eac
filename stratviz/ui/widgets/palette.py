"""One colour for each role, method and φ: the Okabe-Ito set and tones near it, legible on light and dark.

Colour never stands alone. Roles have shapes, bars have labels, and curves have markers.
"""

from collections.abc import Sequence

from stratviz.experiments.methods import EQUAL, LEARNER, ORACLE

YOU = "You"
BLUE, SKY, GREEN, ORANGE, RED, PINK, VIOLET, GREY = (
    "#1580C8", "#56B4E9", "#009E73", "#E69F00", "#D55E00", "#CC79A7", "#8A6FD1", "#8A94A0",
)  # fmt: skip

ROLES = {
    "attacker": {"label": "Attacker", "color": RED, "shape": "triangle", "glyph": "▲"},
    "protector": {"label": "Protector", "color": BLUE, "shape": "square", "glyph": "■"},
    "misinformed": {"label": "Misinformed", "color": ORANGE, "shape": "diamond", "glyph": "◆"},
    "saved": {"label": "Saved", "color": GREEN, "shape": "star", "glyph": "★"},
    "corrected": {"label": "Corrected, never at risk", "color": SKY, "shape": "dot", "glyph": "○"},
    "bystander": {"label": "Heard nothing", "color": GREY, "shape": "dot", "glyph": "●"},
}
METHODS = {
    LEARNER: BLUE, EQUAL: SKY, "HD": ORANGE, "Pro": PINK, "Rand": GREY, ORACLE: GREEN, YOU: VIOLET,
    "Naive Bayes": "#A6761D", "MLP": "#999933", "GCN": "#44AA99", "DSPN": "#AA4499",
}  # fmt: skip

_PHIS = {
    "uniform:0.005": ("#AA4499", "triangle-down"),
    "uniform:0.01": (BLUE, "circle"),
    "uniform:0.1": (SKY, "square"),
    "uniform:1": ("#A6761D", "triangle-up"),
    "cheat": (GREEN, "x"),
    "degree": (VIOLET, "diamond"),
    "learned": (RED, "star"),
    "auto": ("#44AA99", "hexagram"),
}
_SPARE = [("#999933", "pentagon"), ("#CC6677", "cross"), ("#6699CC", "hourglass"), ("#B08968", "bowtie")]


def phi_styles(phis: Sequence[str]) -> dict[str, tuple[str, str]]:
    """Each φ's colour and marker."""
    others = [phi for phi in phis if phi not in _PHIS]
    return {phi: _PHIS.get(phi) or _SPARE[others.index(phi) % len(_SPARE)] for phi in phis}
