"""The projector after a round: the ranking, the class's picks as heat, and any entry's race against the learner."""

from dataclasses import replace

import numpy as np
import streamlit as st

from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.methods import LEARNER, ORACLE
from stratviz.experiments.stages import Stages
from stratviz.play.board import as_nodes
from stratviz.play.rounds import CROWD, lead, matches, most_picked, votes
from stratviz.play.standings import Result, Standings
from stratviz.ui.classroom import boards, ranking
from stratviz.ui.classroom.ranking import Row
from stratviz.ui.network import view as network
from stratviz.ui.network.view import Panel, Shade
from stratviz.ui.widgets.text import counted, literal

HEIGHT = 400
HEAT, RACE = "The class's picks", "Race the learner"
THIS, ALL = "This round", "All rounds"


def show(stages: Stages, standings: Standings) -> None:
    result = standings.results[-1]
    stages = result.round.rules(stages)
    picture, words = st.columns([12, 8], gap="medium")
    with words:  # first, as the class is waiting for it
        _ranking(standings, result)
    with picture:
        bar = st.container(horizontal=True, vertical_alignment="center")
        what = bar.segmented_control(
            "Show", [HEAT, RACE], default=HEAT, required=True, key=f"class-picture-{result.round.number}",
            label_visibility="collapsed",
        )  # fmt: skip
        if what == HEAT:
            _heat(stages, result)
        else:
            names = [name for name in result.entries if name != LEARNER]
            name = bar.selectbox(
                "Who races StratLearner", names, names.index(CROWD if CROWD in names else ORACLE), ranking.shown_as,
                key=f"class-racer-{result.round.number}", label_visibility="collapsed", width=240,
            )  # fmt: skip
            _race(stages, result, name)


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
        ranking.show(headline(result), rows, everyone, ("People saved", "Total"))
    else:
        rows = [Row(total.place, name, total.kind, total.saved, total.rounds) for name, total in totals.items()]
        ranking.show(f"After {counted(len(standings.results), 'round')}", rows, everyone, ("People saved", "Rounds"))
    st.caption(
        "The crowd is the class's most-picked people. The oracle knows the strong ties, and StratLearner has only "
        "studied past attacks. Attacks that a simple rule solves are skipped."
    )


def headline(result: Result) -> str:
    """The best that is true of the class."""
    scores = [entry.saved for entry in result.students]
    if not scores:
        return "Nobody answered"
    learner, oracle = result.entries[LEARNER].saved, result.entries[ORACLE].saved
    matched = sum(matches(saved, oracle) for saved in scores)
    ahead = sum(lead(saved, learner) > 0 for saved in scores)
    if matched:
        beaten = f" {ahead} beat StratLearner." * bool(ahead)
        return f"★ {matched} of {len(scores)} matched the best answer!{beaten}"
    if ahead:
        return f"★ {ahead} of {len(scores)} beat StratLearner!"
    if level := sum(lead(saved, learner) == 0 for saved in scores):
        return f"{level} of {len(scores)} drew with StratLearner"
    return "StratLearner wins this round"


def _heat(stages: Stages, result: Result) -> None:
    graph, board = stages.graph, result.round.board
    answers = [entry.protectors for entry in result.students]
    shares = np.zeros(graph.n_nodes)
    for node, count in votes(answers).items():
        shares[node] = count / len(answers)
    panel = boards.with_clues(stages, board, HEAT, remark=counted(len(answers), "answer"))
    panel = replace(panel, shade=Shade(shares, "saved", "Share of the class that picked this person"))
    network.show("class-heat", boards.scene(graph, board), [panel], modes=("map",), height=HEIGHT)
    best = ", ".join(graph.named(result.entries[ORACLE].protectors))
    most = ", ".join(f"{graph.names[node]} {shares[node]:.0%}" for node in most_picked(answers)[:5])
    st.markdown(f"**The best answer:** {literal(best)}" + f" · **Most picked:** {literal(most)}" * bool(most))


def _race(stages: Stages, result: Result, name: str) -> None:
    board, entries = result.round.board, [result.entries[name], result.entries[LEARNER]]
    attack = LiveAttack(stages, as_nodes(board.attackers))
    panels = [Panel(ranking.shown_as(entry.name), attack.attackers, as_nodes(entry.protectors)) for entry in entries]
    network.show("class-race", boards.scene(stages.graph, board), panels, live_attack=attack, height=HEIGHT - 20)
