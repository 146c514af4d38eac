"""The chapters of How it works. Each puts its words on the left and its picture on the right."""

from functools import cache

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stratviz.experiments import toy
from stratviz.experiments.live.attack import NOBODY
from stratviz.graphs.graph import Nodes
from stratviz.subgraphs.batch import Subgraphs
from stratviz.subgraphs.outcomes import tally
from stratviz.subgraphs.terms import Terms
from stratviz.ui.network import view as network
from stratviz.ui.network.scene import Scene
from stratviz.ui.network.view import Panel
from stratviz.ui.visitor import state
from stratviz.ui.widgets import controls, palette
from stratviz.ui.widgets.charts import steps
from stratviz.ui.widgets.text import counted, table

GUESSES = 8


@cache
def _scene() -> Scene:
    nodes, edges = np.arange(toy.GRAPH.n_nodes, dtype=np.int32), np.arange(toy.GRAPH.n_edges, dtype=np.int32)
    return Scene(toy.GRAPH, nodes, edges, np.array(list(toy.PLACES.values()), float), "toy")


def _protector() -> Nodes:
    def choose(name: str) -> None:
        st.session_state["toy-protector"] = name

    name = st.session_state.get("toy-protector", "Cleo")
    st.segmented_control("Protector ■", toy.NAMES[1:], required=True, **controls.bound("toy-switch", name, choose))
    return toy.GRAPH.nodes([name])


def _click() -> network.Click:
    return network.Click("none", lambda node: node and st.session_state.update({"toy-protector": toy.NAMES[node]}))


def _draw_button(label: str, name: str) -> int:
    st.button(label, icon=":material/casino:", on_click=state.count_up, args=[name])
    return state.counter(name)


def _race_panel(title: str, subgraph: Subgraphs, protector: Nodes) -> Panel:
    hours = {int(edge): f"{toy.DELAYS[edge]:g} h" for edge in subgraph.edges}
    return Panel(
        title,
        toy.ATTACKERS,
        protector,
        links=subgraph.edges,
        link_color=palette.GREY,
        link_label="Live",
        edge_labels=hours,
    )


def draw_a_world(words: DeltaGenerator, picture: DeltaGenerator) -> None:
    with words:
        st.title("News travels by chance")
        st.markdown(
            "Each arrow is someone who may tell someone else, with the chance written on it. These chances are the "
            "**hidden model**.\n\nThrow the dice for every arrow and you have one **world**: the green arrows pass "
            "news on, and the rest stay silent."
        )
        world = toy.world(_draw_button("Draw another world", "toy-world"))
        st.markdown(f"This very world comes up about **once in {1 / toy.likelihood(world)[0]:,.0f}** throws.")
    with picture:
        chances = {edge: f"{chance:.0%}" for edge, chance in enumerate(toy.CHANCES)}
        remark = f"{len(world.edges)} of {len(chances)} arrows are live"
        panel = Panel("One world", remark=remark, links=world.edges, link_label="Passes news on", edge_labels=chances)
        network.show("toy-world", _scene(), [panel], height=440)


def race(words: DeltaGenerator, picture: DeltaGenerator) -> None:
    with words:
        st.title("Two stories race")
        st.markdown(
            "Ada ▲ starts a rumour, and your protector ■ starts a correction. Each live arrow takes the hours written "
            "on it. People keep the first story they hear; a dead heat goes to the rumour.\n\nSomeone is **saved** ★ "
            "if the rumour would have reached them, but the correction came first."
        )
        protector = _protector()
        world = toy.world(_draw_button("Draw another world", "toy-world"))
        st.markdown(
            f"Saved in this world: **{toy.features(world, protector)[0]}**. Averaged over all "
            f"{2 ** len(toy.TIES):,} worlds: **{toy.prevention(protector):.2f}**, the *prevention* f(M, P)."
        )
    with picture:
        panel = _race_panel("One world", world, protector)
        network.show("toy-race", _scene(), [panel], world=world, click=_click(), autoplay=True)


def count_a_feature(words: DeltaGenerator, picture: DeltaGenerator) -> None:
    with words:
        st.title("Guess, and count")
        st.markdown(
            "The learner does not know the chances. So it guesses a world, here by tossing a coin for each arrow. "
            "A guess is a **subgraph**, and the way of guessing is **φ**.\n\nThe number saved in one guess is a "
            "**feature**."
        )
        protector = _protector()
        guess = toy.subgraphs_from_coins(1, _draw_button("Guess again", "toy-guess"))
        saved = tally(guess, toy.ATTACKERS, protector, Terms()).saved
        who = ", ".join(toy.GRAPH.named(np.flatnonzero(saved))) or "nobody"
        st.markdown(
            f"This guess saves {who}: the feature is **{saved.sum()}**. "
            f"The truth is **{toy.prevention(protector):.2f}**, so one guess says little."
        )
    with picture:
        panel = _race_panel("One guess", guess, protector)
        network.show("toy-guess", _scene(), [panel], world=guess, click=_click())


def sum_features(words: DeltaGenerator, picture: DeltaGenerator) -> None:
    with words:
        st.title("Many guesses, well weighed")
        st.markdown(
            "Add up K features. With equal weights the sum settles on the wrong number, since coin tosses are not how "
            "news travels. Give likelier guesses more **weight**, and the error keeps shrinking."
        )
        protector = _protector()
        count = st.select_slider("Guesses (K)", (3, 10, 30, 100, 300, 1000, 3000), 300)
        estimates = np.array(toy.running_estimates(protector, count, _draw_button("Guess again", "toy-guess")))
        truth = toy.prevention(protector)
        st.markdown(
            f"The truth is **{truth:.2f}**. Equal weights give **{estimates[0, -1]:.2f}**, good weights "
            f"**{estimates[1, -1]:.2f}**. These good weights peek at the hidden model; next we learn some without it."
        )
    left, right = picture.columns(2)
    with left:
        steps.estimates("estimates", "The weighted sum", estimates, "People saved", truth)
    with right:
        steps.estimates(
            "errors", "Its error, over 30 tries", toy.typical_errors(protector, count), "Distance from the truth"
        )


def cutting_plane(words: DeltaGenerator, picture: DeltaGenerator) -> None:
    with words:
        st.title("Learn the weights")
        st.markdown(
            "Past pairs show a good protector for each attacker. In a step, the learner finds each pair's most "
            "tempting **rival**, and demands that the shown protectors outscore the rivals: one **cutting plane**. "
            "Then it takes the smallest weights that meet every demand so far."
        )
        rounds, pairs = state.counter("toy-round"), toy.examples()
        guesses = toy.subgraphs_from_coins(GUESSES, 2 + state.counter("toy-set"))  # the first two sets need no learning
        step = toy.after_rounds(guesses, rounds)
        done = bool(rounds) and step.training.stop != "rounds"
        with st.container(horizontal=True):
            st.button("Take a step", type="primary", disabled=done, on_click=state.count_up, args=["toy-round"])
            st.button("Start again with new guesses", on_click=_start_again)
        if rounds:
            right = sum(np.array_equal(*both) for both in zip(pairs.protectors, step.predictions, strict=True))
            broken = max(0.0, step.training.rounds[-1].violation)
            news = (
                "No demand is left unmet, so training stops."
                if done
                else f"The rivals scored {broken:.2f} too well, so the weights moved."
            )
            st.markdown(f"**Step {rounds}.** {news} It picks as shown in **{right} of {counted(len(pairs), 'pair')}**.")
    with picture:
        rivals = [np.setdiff1d(*both) for both in zip(step.rivals, pairs.protectors, strict=False)]
        columns = (
            pairs.attackers,
            pairs.protectors,
            *(each or [NOBODY] * len(pairs) for each in (rivals, step.predictions)),
        )
        rows = [[", ".join(toy.GRAPH.named(nodes)) or "–" for nodes in row] for row in zip(*columns, strict=True)]
        left, right_column = st.columns(2)
        with left:
            table(["Attacker", "Shown protector", "Rival", "Its pick now"], rows)
        with right_column:
            steps.weights(step.training.weights, ranked=False, height=190)
        panels = [
            Panel(f"Guess {k + 1}", remark=f"weight {weight:.2f}", links=guesses.edges_of(k), link_color=palette.BLUE)
            for k, weight in enumerate(step.training.weights)
        ]
        network.show("toy-weights", _scene(), panels, columns=4, height=135)


def _start_again() -> None:
    state.count_up("toy-set")
    state.count_from_zero("toy-round")


CHAPTERS = {
    "1 Draw a world": draw_a_world,
    "2 Race": race,
    "3 Count a feature": count_a_feature,
    "4 Sum K features": sum_features,
    "5 Learn the weights": cutting_plane,
}
