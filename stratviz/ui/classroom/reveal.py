"""The projector after a round: the ranking, the class's picks as heat, and any entry's race against the learner."""

import numpy as np
import streamlit as st

from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.methods import LEARNER, ORACLE
from stratviz.play.rounds import CROWD, lead, votes
from stratviz.play.standings import Result, Standings
from stratviz.ui.classroom import ranking
from stratviz.ui.classroom.ranking import Row
from stratviz.ui.network import scene
from stratviz.ui.network import view as network
from stratviz.ui.network.view import Panel, Shade
from stratviz.ui.widgets.text import counted, literal

HEIGHT = 400
HEAT, RACE = "The class's picks", "Race the learner"
THIS, ALL = "This round", "All rounds"


def show(standings: Standings) -> None:
    result = standings.results[-1]
    picture, words = st.columns([12, 8], gap="medium")
    with words:  # first, as the class is waiting for it
        _ranking(standings, result)
    with picture:
        bar = st.container(horizontal=True, vertical_alignment="center")
        what = bar.segmented_control(
            "Show", [HEAT, RACE], default=HEAT, required=True, key="class-picture", label_visibility="collapsed"
        )
        live_attack = LiveAttack(result.round.stages, result.round.attackers)
        if what == HEAT:
            _heat(result, live_attack)
        else:
            names = [name for name in result.entries if name != LEARNER]
            name = bar.selectbox(
                "Who races StratLearner", names, names.index(CROWD if CROWD in names else ORACLE), ranking.shown_as,
                key=f"class-racer-{result.round.number}", label_visibility="collapsed", width=240,
            )  # fmt: skip
            _race(result, live_attack, name)


def _ranking(standings: Standings, result: Result) -> None:
    totals, entries = standings.totals, result.entries
    with st.container(horizontal=True, vertical_alignment="center"):
        span = st.segmented_control(
            "Rank by", [THIS, ALL], default=THIS, required=True, key="class-span", label_visibility="collapsed"
        )
        many = sum(total.kind == "student" for total in totals.values()) > ranking.TOP
        everyone = many and st.toggle("Show everyone", key="class-everyone")
    if span == THIS:
        rows = [Row(result.places[n], n, entry.kind, entry.saved, totals[n].saved) for n, entry in entries.items()]
        ranking.show(_verdict(result), rows, everyone, ("People saved", "Total"))
    else:
        rows = [Row(total.place, name, total.kind, total.saved, total.rounds) for name, total in totals.items()]
        ranking.show(f"After {counted(len(standings.results), 'round')}", rows, everyone, ("People saved", "Rounds"))
    stages = result.round.stages
    worlds = f"Averages over the same {stages.settings.simulations:,} worlds for all."
    st.caption(
        f"{worlds} {'They come from an assumed model. ' * stages.assumed}The crowd is the class's most-picked people. "
        "The oracle knows how news spreads here; StratLearner has only studied past attacks."
    )


def _verdict(result: Result) -> str:
    learner = result.entries[LEARNER].saved
    leads = [lead(entry.saved, learner) for entry in result.entries.values() if entry.kind == "student"]
    return f"{leads.count(1)} of {counted(len(leads), 'student')} beat StratLearner" if leads else "Nobody answered"


def _heat(result: Result, live_attack: LiveAttack) -> None:
    graph, counts = live_attack.stages.graph, votes(result.answers)
    shares = np.zeros(graph.n_nodes)
    shares[list(counts)] = np.array(list(counts.values())) / max(1, len(result.answers))
    heat = Shade(shares, "saved", "Share of the class that picked this person")
    panel = Panel(HEAT, live_attack.attackers, remark=counted(len(result.answers), "answer"), shade=heat)
    shown = scene.around(live_attack, [np.array(sorted(counts), np.int32)])
    network.show("class-heat", shown, [panel], modes=("map",), height=HEIGHT)
    if counts:
        most = sorted(counts, key=lambda node: (-counts[node], node))[: max(6, result.round.budget)]
        st.caption("Most picked: " + literal(", ".join(f"{graph.names[node]} {shares[node]:.0%}" for node in most)))


def _race(result: Result, live_attack: LiveAttack, name: str) -> None:
    entries, graph = [result.entries[name], result.entries[LEARNER]], live_attack.stages.graph
    panels = [Panel(ranking.shown_as(entry.name), live_attack.attackers, entry.protectors) for entry in entries]
    shown = scene.around(live_attack, [entry.protectors for entry in entries])
    network.show("class-race", shown, panels, live_attack=live_attack, height=HEIGHT - 40)
    for entry in entries:
        st.caption(literal(f"{ranking.shown_as(entry.name)}: {', '.join(graph.named(entry.protectors)) or 'nobody'}"))
