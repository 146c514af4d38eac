"""Step 2: the hidden model."""

import streamlit as st

from stratviz.experiments.live.attack import LiveAttack
from stratviz.ui.network import view as network
from stratviz.ui.sections import results
from stratviz.ui.shell import frame
from stratviz.ui.visitor import state
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import controls
from stratviz.ui.widgets.charts import steps

ABOUT = {
    "weighted-cascade": "Someone who hears from five people believes each with a chance of one in five.",
    "uniform": "Every edge passes news on with the same chance.",
    "linear-threshold": "Everyone believes exactly one of the people they hear from, chosen at random.",
    "strong-weak": "Some ties, chosen at random, nearly always pass news on; the rest hardly ever do.",
    "file": "Every edge has the chance that the graph's file gives it.",
}


def hidden_model(visit: Visit) -> None:
    st.markdown("This is the **hidden model**. The oracle and the judging use it; the learners never see it.")
    controls.hidden_model(visit)
    st.caption(ABOUT[visit.settings.triggering])
    if visit.settings.triggering == "uniform":
        controls.share(visit, "edge_probability")
    if visit.settings.triggering == "strong-weak":
        for name in ("strong_share", "strong_probability", "weak_probability"):
            controls.share(visit, name)
    controls.choice(visit, "delays")


with frame.page("Diffusion") as visit:
    st.title("How does news spread?")
    left, right = st.columns([7, 13], gap="medium")
    with left:
        if visit.stages().has_model:
            hidden_model(visit)
        else:
            st.markdown(f"Your log sets the model, so there is none to choose. {visit.stages().basis}")
        controls.choice(visit, "ties")
        controls.number(visit, "seed")
        frame.next_step(visit, "Pairs", "past attacks")
    with right:
        stages = visit.stages()
        live_attack = LiveAttack(stages, visit.roles()[0])
        number = state.counter("world") % len(live_attack.worlds)
        live = live_attack.worlds.edges_of(number)
        remark = f"{len(live):,} of {stages.graph.n_edges:,} edges are live"
        scene = results.surroundings(visit, live_attack)
        marked = results.landmarks(scene, live_attack)
        panel = network.Panel(f"World {number + 1}", marked, remark=remark, links=live, link_label="Passes news on")
        note = "A world is one throw of the dice for every edge."
        network.show("diffusion", scene, [panel], height=290, note=note)
        st.button("Draw another world", icon=":material/casino:", on_click=state.count_up, args=["world"])
        if stages.graph.n_edges:
            chances, delays = st.columns(2)
            with chances:
                steps.chances(stages.model())
            with delays:
                steps.delays(stages.model(), stages.dated)
