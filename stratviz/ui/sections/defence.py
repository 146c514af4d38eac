"""The Defend page's ways of looking at one attack."""

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stratviz.experiments.live.attack import NOBODY, LiveAttack
from stratviz.experiments.stages import Stages
from stratviz.graphs.graph import Nodes
from stratviz.resources import limits
from stratviz.subgraphs.terms import only_willing
from stratviz.ui.network import view as network
from stratviz.ui.network.view import Click, Panel
from stratviz.ui.sections import results, terms
from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import controls, node_picker
from stratviz.ui.widgets.charts import scores
from stratviz.ui.widgets.palette import YOU
from stratviz.ui.widgets.text import counted, literal, table

SPLIT = [13, 7]
HEIGHT = 395
TOOLS = {"attacker": "▲ Attacker", "protector": "■ My protector"}


def explore(visit: Visit, stages: Stages, bar: DeltaGenerator) -> None:
    tool = st.session_state.get("tool", "attacker")
    with bar:
        chosen = controls.bound("tool-switch", tool, lambda new: st.session_state.update(tool=new))
        st.segmented_control("A click places", list(TOOLS), format_func=TOOLS.__getitem__, required=True, **chosen)
        method = _method(visit, "method", disabled=tool == "protector")
        attack_controls(visit)
    live_attack, answers = _answers(visit, stages)
    shown, click = method, Click(tool, visit.toggle_attacker)
    if tool == "protector":
        shown, click = YOU, Click(tool, lambda node: place(visit, visit.mine_toggled(node)))
        answers.setdefault(YOU, NOBODY)
    _page(visit, live_attack, answers, [shown], click)


def versus(visit: Visit, stages: Stages, bar: DeltaGenerator) -> None:
    with bar:
        shown = [_method(visit, "method"), _method(visit, "versus")]
        attack_controls(visit)
    _page(visit, *_answers(visit, stages), shown, Click("attacker", visit.toggle_attacker))


def why(visit: Visit, stages: Stages, bar: DeltaGenerator) -> None:
    with bar:
        method = _method(visit, "method")
        attack_controls(visit)
    live_attack, answers = _answers(visit, stages)
    protectors, names = answers[method], stages.graph.names
    shares = sorted(live_attack.shares(protectors), key=lambda share: -share.adds)
    if not shares:
        st.info("There is no protector to explain. Draw a random attack, or place attackers under Explore.")
        return
    listed = [names[share.node] for share in shares]
    name = next((name for name in listed if name == st.session_state.get("explained")), listed[0])
    node = stages.graph.numbers[name]
    shielded = live_attack.shielded(protectors, node)
    picture, words = st.columns(SPLIT, gap="medium")
    with picture:
        shade = network.Shade(shielded, "saved", "Chance of being saved by the ringed protector alone")
        panel = Panel(
            title(method),
            live_attack.attackers,
            protectors,
            f"{name} adds {shielded.sum():,.1f}",
            shade=shade,
            ring=node,
        )
        click = Click("none", lambda node: names[node] in listed and st.session_state.update(explained=names[node]))
        scene = results.surroundings(visit, live_attack, [protectors])
        network.show("defend", scene, [panel], click=click, height=HEIGHT + 36, note="Click a protector ■ to ask why.")
    with words:
        st.markdown("**People saved, on average**" + (" (assumed model)" if stages.assumed else ""))
        rows = [(names[share.node], f"{share.alone:,.1f}", f"{share.adds:,.1f}") for share in shares]
        table(["Protector", "If alone", "Adds to the rest"], rows)
        chosen = controls.bound("explain", name, lambda new: st.session_state.update(explained=new))
        st.selectbox("Whom does this protector shield?", listed, **chosen)
        most = [other for other in (-shielded).argsort(kind="stable")[:8] if shielded[other] >= 0.005]
        who = {other: "themself" if other == node else names[other] for other in most}
        st.markdown(literal(", ".join(f"{who[other]} {shielded[other]:.0%}" for other in most) or "Nobody."))


def place(visit: Visit, protectors: Nodes) -> None:
    if np.isin(protectors, visit.roles()[0]).any():
        st.toast("An attacker cannot be a protector. Choose someone else.")
    elif len(only_willing(protectors, visit.stages().terms.willing)) < len(protectors):
        st.toast("Only the willing can protect. Choose someone who is not drawn faint.")
    else:
        visit.set_roles(mine=protectors)


def _clear(visit: Visit) -> None:
    visit.set_roles(NOBODY, NOBODY)
    st.session_state["tool"] = "attacker"


def title(method: str) -> str:
    return "Your protectors" if method == YOU else method


def _method(visit: Visit, name: str, disabled: bool = False) -> str:
    if visit.value(name) not in visit.methods:
        visit.change(**{name: visit.methods[0]})
    controls.choice(visit, name, visit.methods, width=165, disabled=disabled)
    return visit.value(name)


def budget_control(visit: Visit, disabled: bool = False) -> None:
    most = min(limits.MAX_SET_SIZE, visit.graph.n_nodes)
    chosen = controls.bound("budget", max(1, min(most, visit.budget)), lambda count: visit.change(protectors=count))
    st.number_input("Protector budget", 1, most, width=130, disabled=disabled, **chosen)


def attack_controls(visit: Visit) -> None:
    budget_control(visit)
    st.button("Random attack", icon=":material/casino:", on_click=action(visit.draw_attack))


def _answers(visit: Visit, stages: Stages) -> tuple[LiveAttack, dict[str, Nodes]]:
    attack, mine = visit.roles()
    live_attack = LiveAttack(stages, attack)
    return live_attack, ({YOU: mine} if len(mine) else {}) | live_attack.answers(visit.methods, visit.budget)


def _page(visit: Visit, live_attack: LiveAttack, answers: dict[str, Nodes], shown: list[str], click: Click) -> None:
    stages, graph = live_attack.stages, live_attack.stages.graph
    saved = live_attack.scores(answers)  # first, so that the picture and the bars reach the browser together
    picture, bars = st.columns(SPLIT if len(shown) == 1 else [14, 6], gap="medium")
    with picture:
        scene = results.surroundings(visit, live_attack, [answers[name] for name in shown])
        panels = [Panel(title(name), live_attack.attackers, answers[name]) for name in shown]
        note = f"Click anyone to add or remove {'an attacker' if click.role == 'attacker' else 'a protector'}."
        network.show("defend", scene, panels, live_attack=live_attack, click=click, height=HEIGHT, note=note)
        terms.remarks(visit, stages, live_attack.attackers)
        results.extent_switch(visit)
        if (box := st.expander("Choose by name", key="by-name", on_change="rerun")).open:
            with box:
                node_picker.picker("Attackers by name", graph, live_attack.attackers, visit.set_roles)
                node_picker.picker("My protectors by name", graph, visit.roles()[1], lambda nodes: place(visit, nodes))
                st.button("Clear both", on_click=action(_clear, visit))
        if (box := st.expander("Is the correction late, or are few willing?", key="terms", on_change="rerun")).open:
            with box:
                terms.head_start(stages, terms.changer(visit))
                terms.willing(stages, terms.changer(visit))
    with bars:
        scores.saved(saved, stages.assumed, 200)
        placed = len(answers.get(YOU, ()))
        uneven = f" You placed {placed}, the others up to {visit.budget}." if placed not in (0, visit.budget) else ""
        st.caption(remark(live_attack, saved) + uneven)
        results.agreement(visit, stages, 180)
        results.ratios(visit, stages, 200)
        table(
            ["Method", "Protectors"],
            [(name, ", ".join(graph.named(nodes)) or "none") for name, nodes in answers.items()],
        )
        st.caption(results.who_is_who(visit))


def remark(live_attack: LiveAttack, saved: dict[str, float]) -> str:
    if not len(live_attack.attackers):
        return "There is no attacker yet. Click someone, or draw a random attack."
    if not any(saved.values()):
        return "This attack reaches nobody who can be saved. Try attackers with followers."
    attackers = counted(len(live_attack.attackers), "attacker")
    return f"{attackers}; every method meets the same {len(live_attack.worlds):,} worlds."
