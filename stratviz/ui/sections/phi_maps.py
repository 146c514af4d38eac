"""A map of each φ, side by side: its chances, one of its guesses, or its protectors."""

from collections.abc import Mapping
from dataclasses import replace
from functools import reduce

import numpy as np

from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.methods import LEARNER, ORACLE
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Floats, Nodes
from stratviz.learning.phis import describe
from stratviz.subgraphs.batch import Subgraphs
from stratviz.ui.network import view as network
from stratviz.ui.network.view import Panel
from stratviz.ui.sections import lid, results
from stratviz.ui.visitor import state
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.text import counted

MOST_COLUMNS, HEIGHT = 4, 285
HIDDEN = "Hidden model"


def show(visit: Visit, stages: Stages, ratios: Mapping[str, float]) -> None:
    """`ratios` has each φ's. With the lid lifted, the hidden model comes first."""
    live_attack = LiveAttack(stages, visit.roles()[0])
    trained = {phi: stages.but(phi=phi) for phi in ratios}
    lifted = lid.is_lifted(visit, stages)
    blanks = [Panel(HIDDEN, link_color=palette.GREEN)] * lifted
    for phi, ratio in ratios.items():
        name = describe(phi).partition(" (")[0]
        blanks.append(Panel(f"{name}: ratio {ratio:.2f}", link_color=palette.phi_style(phi)[0]))
    click = None
    if visit.view.maps == "chances":
        chances = [stages.model().chances] * lifted + [each.phi().sampler.chances for each in trained.values()]
        panels = list(map(_chances, blanks, chances))
    elif visit.view.maps == "guess":
        drawn = [live_attack.worlds] * lifted + [each.strategy().subgraphs for each in trained.values()]
        panels = list(map(_guess, blanks, drawn))
    else:
        askers = [(stages, ORACLE)] * lifted + [(each, LEARNER) for each in trained.values()]
        answers = [LiveAttack(each, live_attack.attackers).answers([who], visit.budget)[who] for each, who in askers]
        shared = reduce(np.intersect1d, answers)
        panels = [_protectors(*pair, live_attack, shared) for pair in zip(blanks, answers, strict=True)]
        click = network.Click("attacker", visit.toggle_attacker)
    scene = results.surroundings(visit, live_attack, [panel.protectors for panel in panels])
    columns = len(panels) if len(panels) <= MOST_COLUMNS else 3
    note = "Click anyone to add or remove an attacker." if click else ""
    network.show("phis", scene, panels, columns=columns, height=HEIGHT, click=click, note=note)


def _chances(blank: Panel, chances: Floats) -> Panel:
    edges = np.flatnonzero(chances).astype(np.int32)
    return replace(
        blank,
        remark=f"keeps ≈{counted(round(chances.sum()), 'edge')}",
        links=edges,
        strengths=chances[edges] ** 0.4,  # so that a chance of 0.01 still shows
        link_label="The bolder an edge, the more often it is kept",
    )


def _guess(blank: Panel, subgraphs: Subgraphs) -> Panel:
    edges = subgraphs.edges_of(state.counter("guesses") % len(subgraphs))
    return replace(blank, remark=counted(len(edges), "edge"), links=edges, link_label="An edge that is kept")


def _protectors(blank: Panel, answer: Nodes, live_attack: LiveAttack, shared: Nodes) -> Panel:
    saved = live_attack.scores({LEARNER: answer})[LEARNER]
    return replace(
        blank,
        title=ORACLE if blank.title == HIDDEN else blank.title,
        remark=f"{saved:,.1f} saved here",
        attackers=live_attack.attackers,
        protectors=answer,
        marks={"disputed": np.setdiff1d(answer, shared)},
    )
