"""The network view: one component for every picture of a graph."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from stratviz.drawing import looks
from stratviz.drawing.scene import OPTIONS, Scene
from stratviz.experiments.live.attack import NOBODY, LiveAttack
from stratviz.experiments.live.race import ELSEWHERE, MISINFORMED, SAVED, Lane, Race, race
from stratviz.graphs.graph import Floats, Nodes
from stratviz.subgraphs.batch import Subgraphs
from stratviz.subgraphs.terms import Terms
from stratviz.ui.network import finder, web
from stratviz.ui.network.playback import take_request
from stratviz.ui.visitor import state
from stratviz.ui.widgets.text import counted

WORLDS_SENT = 4  # so that "Another world" seldom waits for the server, and works in an exported page
INFERRED = "The ties are inferred from the log."
COUNTED = {"misinformed": MISINFORMED, "saved": SAVED, "elsewhere": ELSEWHERE}


class Shade(NamedTuple):
    chances: Floats  # per node
    role: str
    label: str


class Click(NamedTuple):
    role: str  # that a clicked node takes at once: "attacker", "protector", or "none"
    handle: Callable[[int], object]


@dataclass(frozen=True)
class Panel:
    title: str
    attackers: Nodes = field(default_factory=lambda: NOBODY)
    protectors: Nodes = field(default_factory=lambda: NOBODY)
    remark: str = ""
    links: Nodes = field(default_factory=lambda: NOBODY)  # edges to draw boldly
    strengths: Floats | None = None  # of the links, from 0 to 1
    link_color: str = looks.GREEN
    link_label: str = ""
    edge_labels: Mapping[int, str] = field(default_factory=dict)
    shade: Shade | None = None
    ring: int | None = None
    marks: Mapping[str, Nodes] = field(default_factory=dict)  # by the names in `looks.MARKS`


def show(
    key: str,
    scene: Scene,
    panels: Sequence[Panel],
    *,
    live_attack: LiveAttack | None = None,
    world: Subgraphs | None = None,
    story: Race | None = None,
    roles: Mapping[str, Mapping[str, str]] = looks.ROLES,
    modes: Sequence[str] | None = None,
    click: Click | None = None,
    columns: int | None = None,
    height: int = 400,
    autoplay: bool = False,
    note: str = "",
    playback: dict[str, Any] | None = None,
) -> None:
    """The panels' protectors race a `live_attack` and have risk views; with a `world`, they race in it.

    A `story` is a race of one lane that really happened; the panel's attackers are those who started it.
    A `playback` (see `playback.Player`) adds the weights and the player of "Watch it learn" to the last panel.
    """
    terms = live_attack.terms if live_attack else Terms()
    modes = modes or (("race", "without", "with") if live_attack else ("race",) if world or story else ("map",))
    drawn = [_panel(scene, panel, {**unwilling(terms), **panel.marks}) for panel in panels]
    notes = note, INFERRED * scene.graph.inferred, scene.note
    data: dict[str, Any] = {
        **_scenery(scene), "key": key, "panels": drawn, "columns": columns or len(panels), "height": height,
        "modes": list(modes), "worlds": [], "autoplay": autoplay, "note": " ".join(filter(None, notes)),
        "roles": looks.STORY_ROLES if story else roles, "marks": looks.MARKS, "story": bool(story),
        "click": click and click.role, "answered": state.current().last_click.get(key, 0),
        "found": finder.found(key), "playback": playback,
    }  # fmt: skip
    if live_attack:
        for panel, entry in zip(panels, drawn, strict=True):
            risk = live_attack.risk(panel.protectors)
            entry["risk"] = {
                "without": _risk(scene, risk.unprotected, live_attack.attackers),
                "with": _risk(scene, risk.protected, live_attack.attackers),
            }
    if story:
        data["worlds"].append({"number": hash(story.lanes[0].nodes.tobytes()) % 2**31, "steps": story.steps})
        drawn[0]["lanes"].append(_lane(scene, story.lanes[0], story.steps))
    elif "race" in modes and (worlds := live_attack.worlds if live_attack else world):
        typical = live_attack.typical_world() if live_attack else 0
        first = typical + WORLDS_SENT * state.counter(key)
        for k in [number % len(worlds) for number in range(first, first + min(WORLDS_SENT, len(worlds)))]:
            run = race(worlds, k, panels[0].attackers, [panel.protectors for panel in panels], terms)
            name = "A typical world" if live_attack and k == typical else "This world"
            unopposed = run.unopposed - len(panels[0].attackers)
            data["worlds"].append({"number": k, "name": name, "steps": run.steps, "unopposed": unopposed})
            for lane, entry in zip(run.lanes, drawn, strict=True):
                entry["lanes"].append(_lane(scene, lane, run.steps))
    web.view(
        f"view-{key}",
        data,
        clicks=state.action(_take_clicks, key, scene, click),
        worlds=state.action(state.count_up, key),
        playback=state.action(take_request, key),
        find=state.action(finder.look_up, key, scene),
    )


def unwilling(terms: Terms) -> dict[str, Nodes]:
    """The mark for those who may not protect. A view with a `live_attack` adds it by itself."""
    return {} if terms.willing is None else {"unwilling": np.flatnonzero(~terms.willing).astype(np.int32)}


def _scenery(scene: Scene) -> dict[str, Any]:
    graph = scene.graph
    return {
        **scene.drawing, "options": OPTIONS, "frame": scene.frame, "scene": scene.digest, "graph": graph.digest[:8],
        "size": f"A network of {counted(graph.n_nodes, 'node')} and {counted(graph.n_edges, 'edge')}",
        "partial": len(scene.nodes) < graph.n_nodes,
    }  # fmt: skip


def _take_clicks(key: str, scene: Scene, click: Click | None) -> None:
    handled = state.current().last_click
    for each in st.session_state[f"view-{key}"].get("clicks") or ():
        if each["id"] > handled.get(key, 0):
            if click and 0 <= int(each["node"]) < scene.graph.n_nodes:
                state.action(click.handle, int(each["node"]))()
            handled[key] = each["id"]


def _panel(scene: Scene, panel: Panel, marks: Mapping[str, Nodes]) -> dict[str, Any]:
    sources, targets = scene.graph.sources, scene.graph.targets
    strengths = np.full(len(panel.links), 0.8) if panel.strengths is None else panel.strengths
    visible = scene.drawable(panel.links)
    links = panel.links[visible]
    return {
        "title": panel.title,
        "remark": panel.remark,
        "attackers": panel.attackers.tolist(),
        "protectors": panel.protectors.tolist(),
        "links": _rows(sources[links], targets[links], strengths[visible].round(2)),
        "linkColor": panel.link_color,
        "linkLabel": panel.link_label,
        "edgeLabels": [[int(sources[e]), int(targets[e]), text] for e, text in panel.edge_labels.items()],
        "shade": panel.shade and _shade(scene, panel.shade),
        "ring": panel.ring,
        "marks": {mark: nodes[scene.shown[nodes]].tolist() for mark, nodes in marks.items()},
        "lanes": [],
    }


def _shade(scene: Scene, shade: Shade) -> dict[str, Any]:
    nodes = scene.nodes[shade.chances[scene.nodes] >= 0.015]
    return {"role": shade.role, "label": shade.label, "chances": _rows(nodes, shade.chances[nodes].round(2))}


def _risk(scene: Scene, chances: Floats, attackers: Nodes) -> dict[str, Any]:
    remark = f"{np.delete(chances, attackers).sum():,.1f} misinformed on average"
    return _shade(scene, Shade(chances, "misinformed", "Chance of being misinformed")) | {"remark": remark}


def _lane(scene: Scene, lane: Lane, n_steps: int) -> dict[str, Any]:
    sent = lane.steps[np.searchsorted(lane.nodes, lane.parents)]
    seen = scene.shown[lane.nodes]
    unseen = Lane(*(column[~seen] for column in lane))
    return {
        "events": _rows(*(column[seen] for column in (*lane, sent))),
        "unseen": {name: unseen.counts(fate, n_steps) for name, fate in COUNTED.items()},
    }


def _rows(*columns: np.ndarray) -> list[tuple[float, ...]]:
    return list(zip(*(column.tolist() for column in columns), strict=True))
