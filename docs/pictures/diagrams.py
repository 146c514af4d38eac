"""The diagrams of the race and of the saver lists, as SVG. Their times, fates and lists come from the engine."""

import math
from collections.abc import Iterator

import numpy as np

from stratviz.drawing.looks import BLUE, GREY, RED, ROLES
from stratviz.graphs.graph import Graph
from stratviz.subgraphs.batch import Subgraphs
from stratviz.subgraphs.outcomes import arrivals, tally
from stratviz.subgraphs.terms import Terms

Point = tuple[float, float]

PLACES = {
    "Ada": (130, 210), "Ben": (290, 105), "Cleo": (290, 315), "Dev": (500, 105), "Eva": (500, 315),
    "Finn": (700, 105), "Gil": (420, 210),
}  # fmt: skip
DELAYS = {  # in the order of a Graph's edges
    ("Ada", "Ben"): 2, ("Ada", "Cleo"): 1, ("Ben", "Dev"): 2, ("Cleo", "Eva"): 2, ("Dev", "Finn"): 1,
    ("Gil", "Ben"): 3, ("Gil", "Dev"): 3, ("Gil", "Eva"): 3,
}  # fmt: skip
NAMES = list(PLACES)
GRAPH = Graph.build(NAMES, *([NAMES.index(edge[end]) for edge in DELAYS] for end in (0, 1)), True)
WORLD = Subgraphs(
    GRAPH, np.array([0, len(DELAYS)]), np.arange(len(DELAYS), dtype=np.int32), np.array([*DELAYS.values()], float)
)
ATTACKER, PROTECTOR, INK = "Ada", "Gil", "#1B2430"


def saved_by(name: str) -> list[str]:
    return GRAPH.named(np.flatnonzero(tally(WORLD, GRAPH.nodes([ATTACKER]), GRAPH.nodes([name]), Terms()).saved))


def race() -> str:
    def alone(name: str) -> np.ndarray:
        return arrivals(WORLD, 0, GRAPH.nodes([name]), GRAPH.nodes([]), Terms())[0].time

    parts, saved = list(_edges(set())), saved_by(PROTECTOR)
    for name, rumour, correction in zip(NAMES, alone(ATTACKER), alone(PROTECTOR), strict=True):
        role = {ATTACKER: "attacker", PROTECTOR: "protector"}.get(name, "saved" if name in saved else "misinformed")
        verdict = "a dead heat: misinformed" if rumour == correction else role
        times = [f'<tspan fill="{RED}">rumour at {rumour:g}</tspan>'] * int(rumour < math.inf)
        times += [f'<tspan fill="{BLUE}">correction at {correction:g}</tspan>'] * int(correction < math.inf)
        parts += _person(name, role, [f'<tspan font-weight="bold">{name}</tspan>, {verdict}', *times])
    return _svg("Whoever arrives first wins a person. The numbers on the edges are delays.", parts)


def savers() -> str:
    rumour = arrivals(WORLD, 0, GRAPH.nodes([ATTACKER]), GRAPH.nodes([]), Terms())[0]
    reached = [name for name in NAMES if name != ATTACKER and rumour.time[NAMES.index(name)] < math.inf]
    parent = {name: NAMES[rumour.parent[NAMES.index(name)]] for name in reached}
    lists = {name: [other for other in NAMES if other != ATTACKER and name in saved_by(other)] for name in NAMES}
    parts = list(_edges({(parent[name], name) for name in reached}))
    for name in NAMES:
        lines = [f'<tspan font-weight="bold">{name}</tspan>']
        if name in reached:
            inherited = lists[parent[name]]
            added = ", ".join(other for other in lists[name] if other not in inherited)
            added = f'<tspan fill="{BLUE}" font-weight="bold">{added}</tspan>'
            lines += [f"savers: {', '.join(lists[name])}", f"stored: {f'{parent[name]}’s + ' * bool(inherited)}{added}"]
        parts += _person(
            name, "attacker" if name == ATTACKER else "misinformed" if name in reached else "bystander", lines
        )
    best = max(reached, key=lambda name: len(saved_by(name)))
    parts.append(
        _text(
            (600, 270), [f"{best} is on {len(saved_by(best))} lists, the most,", "so greedy picks him first."], "start"
        )
    )
    return _svg("Down the rumour’s tree (red), each list of savers is its parent’s plus a few more.", parts)


def _edges(bold: set[tuple[str, str]]) -> Iterator[str]:
    for (source, target), delay in DELAYS.items():
        (x, y), (far_x, far_y) = PLACES[source], PLACES[target]
        length, color = math.hypot(far_x - x, far_y - y), RED if (source, target) in bold else GREY
        angle = math.degrees(math.atan2(far_y - y, far_x - x))
        yield (
            f'<path transform="translate({x} {y}) rotate({angle:.1f})" stroke="{color}" fill="{color}" '
            f'stroke-width="2.5" d="M22 0H{length - 34:.0f}v-4l10 4l-10 4v-4"/>'
        )
        middle = (x + far_x) / 2, (y + far_y) / 2
        yield f'<circle cx="{middle[0]}" cy="{middle[1]}" r="11" fill="white"/>'
        yield _text((middle[0], middle[1] + 5), [str(delay)])


def _person(name: str, role: str, lines: list[str]) -> list[str]:
    x, y = PLACES[name]
    sides, radii, turn = {
        "triangle": (3, [19], 0), "square": (4, [19], 0.5), "diamond": (4, [17], 0), "star": (10, [19, 8], 0),
    }.get(ROLES[role]["shape"], (24, [11], 0))  # fmt: skip
    angles = [(2 * math.pi * (corner + turn) / sides, radii[corner % len(radii)]) for corner in range(sides)]
    points = " ".join(f"{x + r * math.sin(angle):.1f},{y - r * math.cos(angle):.1f}" for angle, r in angles)
    if name == ATTACKER:
        label = _text((x - 26, y + 14 - 9 * len(lines)), lines, "end")
    elif name == PROTECTOR:
        label = _text((x + 32, y + 14 - 9 * len(lines)), lines, "start")
    else:
        label = _text((x, y + 40 if y > 150 else y - 10 - 18 * len(lines)), lines)
    return [f'<polygon points="{points}" fill="{ROLES[role]["color"]}"/>', label]


def _text(at: Point, lines: list[str], anchor: str = "middle") -> str:
    return "\n".join(
        f'<text x="{at[0]}" y="{at[1] + 18 * row}" text-anchor="{anchor}">{line}</text>'
        for row, line in enumerate(lines)
    )


def _svg(caption: str, parts: list[str]) -> str:
    """On its own white ground, so that it reads on a dark page too."""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="800" height="430" viewBox="0 10 800 430" '
        f'font-family="sans-serif" font-size="14" fill="{INK}">\n<title>{caption}</title>\n'
        '<rect y="10" width="800" height="430" rx="8" fill="white"/>\n'
        + "\n".join([*parts, _text((400, 425), [caption])])
        + "\n</svg>\n"
    )


DIAGRAMS = {"race.svg": race, "savers.svg": savers}
