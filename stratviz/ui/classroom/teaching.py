"""What a room's answers are good for: training StratLearner, and two tables to take home."""

import streamlit as st

from stratviz.files.evidence.pair_files import pairs_csv
from stratviz.files.output.exports import table_csv
from stratviz.play import teaching
from stratviz.play.room import Room
from stratviz.play.teaching import CLASS, NOTHING, SAME, USUAL, Comparison
from stratviz.ui.classroom import buttons
from stratviz.ui.widgets.charts import scores
from stratviz.ui.widgets.text import counted, table


def training(room: Room) -> None:
    standings = room.standings
    if not any(result.answers for result in standings.results):
        return
    st.header("Can the class teach the learner?")
    judged, comparison = st.session_state.get("class-comparison", (None, None))
    if judged == (room.code, _extent(room)):
        _comparison(comparison, room)
        return
    st.markdown(
        "Each answer is a pair: an attack, and the protectors chosen against it. StratLearner learns from pairs."
    )
    buttons.add("Train StratLearner on the class's answers", _train, room, key="train")


def _extent(room: Room) -> str:
    return room.standings.pairs(room.stages.graph).digest


def _train(room: Room) -> None:
    st.session_state["class-comparison"] = (room.code, _extent(room)), teaching.compare(room)


def _comparison(comparison: Comparison, room: Room) -> None:
    ratios, settings = comparison.evaluation.ratios, room.stages.settings
    bars, words = st.columns([8, 12], gap="medium")
    with bars:
        means = {name: ratio.mean for name, ratio in ratios.items()}
        errors = [ratio.high - ratio.mean for ratio in ratios.values()]
        scores.bars("class-teaching", "Ratio to the oracle, on new attacks", means, ".2f", 250, errors)
    with words:
        rows = [
            (name, comparison.evidence[name], f"{ratio.mean:.2f} ± {ratio.high - ratio.mean:.2f}")
            for name, ratio in ratios.items()
        ]
        table(["Learned from", "Pairs", "Ratio"], rows)
    notes = [comparison.verdict, comparison.evaluation.caption]
    if ratios[USUAL].low > ratios[SAME].high:
        notes[0] += " Even the oracle teaches less with so few different attacks, so more rounds should help."
    if comparison.phi != settings.phi:
        notes.append("So that the pairs alone teach, φ is learned from them here.")
    if comparison.harder_rounds:
        notes.append(
            f"{counted(comparison.harder_rounds, 'round')} had a later correction or fewer helpers; "
            "training and the test attacks follow the room's own settings."
        )
    by_formula = settings.triggering == "weighted-cascade" and room.stages.own_log is None
    if by_formula and ratios[NOTHING].mean > ratios[CLASS].mean:
        notes.append(
            "Guessing by degree does so well because it happens to be this hidden model's own formula. For a contest "
            "that only data can win, start a room on strong and weak ties with a learned φ."
        )
    st.markdown(notes[0])
    st.caption(" ".join(notes[1:]))


def downloads(room: Room) -> None:
    standings, graph = room.standings, room.stages.graph
    files = {"scores": lambda: table_csv(standings.rows()), "pairs": lambda: pairs_csv(standings.pairs(graph))}
    for name, make in files.items() if standings.results else ():
        st.download_button(
            f"{name.capitalize()} as CSV", make, f"class-{name}.csv", "text/csv", on_click="ignore",
            icon=":material/download:",
        )  # fmt: skip
