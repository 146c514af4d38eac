"""The Train page's one screen: the network with its learned protectors, and the ratios beside it."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.opening import OPENING
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Nodes
from stratviz.ui.network import playback
from stratviz.ui.network import view as network
from stratviz.ui.network.scene import Scene
from stratviz.ui.sections import comparing, results, terms
from stratviz.ui.sections.comparing import Result
from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import palette
from stratviz.ui.widgets.text import literal

HEIGHT = 352
IDLE = {"single": "K and α change", "unpaired": "α changes", "equal": "α changes"}  # by why training stopped
NOTE = "Click anyone to add or remove an attacker."


def show(visit: Visit, stages: Stages, picture: DeltaGenerator, side: DeltaGenerator) -> bool:
    """Returns whether there is a trained strategy. Until there is, the picture shows the attack alone."""
    live_attack, click = LiveAttack(stages, visit.roles()[0]), network.Click("attacker", visit.toggle_attacker)
    with side:
        with st.container(key="sv-gate"):
            trained = results.trained(visit, stages)
        bars, news, buttons, notes = st.container(), st.container(), st.container(horizontal=True), st.container()
    if not trained:
        with picture:
            panel = network.Panel("Not trained yet", live_attack.attackers)
            scene = results.surroundings(visit, live_attack)
            network.show("train", scene, [panel], click=click, height=HEIGHT + 100, note=NOTE)
        return False

    kept = comparing.pinned(stages)
    now = Result.of(stages, live_attack.attackers, visit.budget)
    earlier = comparing.previous(now)
    before = Result.of(kept, now.attackers, visit.budget) if kept else earlier
    shown = [result.protectors for result in (now, before) if result]
    shown += playback.all_protectors(stages, now.attackers, visit.budget)
    scene = results.surroundings(visit, live_attack, shown)
    panels = [_panel(scene, now, "StratLearner's protectors", comparing.marks(before, now))]
    if kept and before:
        panels = [
            _panel(scene, before, comparing.title("Pinned", kept.settings, stages.settings), {}),
            _panel(scene, now, comparing.title("Now", stages.settings, kept.settings), comparing.marks(before, now)),
        ]
    with picture:
        player = playback.Player(stages, scene, now.attackers, visit.budget).data()
        network.show("train", scene, panels, click=click, height=HEIGHT, note=NOTE, playback=player)
    with notes:
        results.train_the_slow(visit, stages)
    with bars:
        results.agreement(visit, stages, 150)
        ratios = [result.ratio if result else None for result in (before if kept else None, earlier)]
        evaluation = results.ratio_bars(visit, stages, 150 if stages.holds_out else 250, *ratios)
    with news:
        comparing.news(before, now, bool(kept))
    with buttons:
        label, icon = ("Unpin", ":material/keep_off:") if kept else ("Pin this result", ":material/keep:")
        st.button(label, icon=icon, key="pin", width=150, on_click=comparing.pin, args=[None if kept else stages])
        st.button("Random attack", icon=":material/casino:", on_click=action(visit.draw_attack))
    with notes:
        if reason := stages.strategy().phi.reason:
            st.caption(literal(reason))
        _idle_controls(visit, stages)
        terms.remarks(visit, stages, now.attackers)
        if evaluation:
            results.ratio_notes(visit, stages, evaluation)
    return True


def _idle_controls(visit: Visit, stages: Stages) -> None:
    """Say so while a control has nothing to act on."""
    training = stages.strategy().training
    if training.stop in IDLE:
        st.caption(f"{training.outcome} So {IDLE[training.stop]} nothing here.")
    elif stages.settings.alpha_in == "search":
        st.caption("As in the paper's program, α only steers the search for rivals here, so it changes little.")
        as_in_text = action(visit.change, alpha_in="both", alpha=OPENING.alpha)
        st.button("Use α as the paper's text does", on_click=as_in_text)


def _panel(scene: Scene, result: Result, title: str, marks: dict[str, Nodes]) -> network.Panel:
    return network.Panel(
        title,
        result.attackers,
        result.protectors,
        f"{result.saved:,.1f} saved from this attack",
        links=scene.edges,
        strengths=playback.boldness(result.stages, scene),
        link_color=palette.phi_style(result.stages.strategy().phi.name)[0],
        link_label="Edges it believes in",
        marks=marks | network.unwilling(result.stages.terms),
    )
