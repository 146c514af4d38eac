"""How roles and marks look and what a tooltip says, for the app's view and for `draw` alike.

The colours are the Okabe-Ito set and tones near it, legible on light and dark. Colour never stands alone: every role
has a shape too.
"""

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
STORY_ROLES = ROLES | {  # in a story that really spread, or is spreading
    "attacker": ROLES["attacker"] | {"label": "Shared it first"},
    "protector": ROLES["protector"] | {"label": "Contact"},
    "misinformed": ROLES["misinformed"] | {"label": "Heard it by a tie"},
    "elsewhere": {"label": "Heard it elsewhere", "color": VIOLET, "shape": "hexagon", "glyph": "⬢"},
}
UNDER_WAY_ROLES = STORY_ROLES | {"attacker": ROLES["attacker"] | {"label": "Has shared it"}}

# A mark is added to whatever role a node has. A "ring" is drawn round it, a "ghost" is the outline of a protector
# who is not there, and a "faint" node is drawn small and pale. The glyph is the badge on a ring or a ghost.
MARKS = {
    "joined": {"label": "Joined", "color": GREEN, "style": "ring", "glyph": "+"},
    "left": {"label": "Left", "color": PINK, "style": "ghost", "glyph": "−"},
    "disputed": {"label": "Not chosen by all", "color": PINK, "style": "ring", "glyph": "≠"},
    "hit": {"label": "Contact who then shared it", "color": GREEN, "style": "ring", "glyph": "★"},
    "unwilling": {"label": "May not protect", "color": GREY + "70", "style": "faint", "glyph": "•"},
}


def about(followers: int, stands_for: int = 1) -> str:
    """What a tooltip says of a node, between its name and its role."""
    others = f"; the dot stands for {stands_for:,} people" if stands_for > 1 else ""
    return f"{followers:,} follower{'' if followers == 1 else 's'}{others}"
