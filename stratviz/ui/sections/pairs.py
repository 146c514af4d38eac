"""Pairs as the evidence: where they come from, and one of them on the graph."""

from functools import partial

import streamlit as st

from stratviz.experiments import workload
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.settings import Settings
from stratviz.files.evidence.pair_files import pairs_csv, pairs_xlsx, read_pairs
from stratviz.options import AUTO
from stratviz.ui.network import view as network
from stratviz.ui.sections import corrections, growth, results
from stratviz.ui.shell import long_work
from stratviz.ui.visitor import state
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import controls
from stratviz.ui.widgets.charts import steps
from stratviz.ui.widgets.text import counted, literal

FORMATS = "CSV or xlsx with the columns attackers and protectors, names joined by |; or the paper's format."


def inputs(visit: Visit) -> None:
    st.markdown("A **pair** is a past attack and the protectors that answered it well.")
    controls.switch(visit, "pairs")
    stages = visit.stages()
    if visit.view.pairs == "own":
        st.file_uploader("Your pairs", key="pairs-upload", on_change=state.action(_take_upload, visit))
        st.caption(FORMATS)
        if not visit.wants_own_log:
            controls.share(visit, "holdout")
        if stages.own_pairs is not None:
            source = visit.own.pairs_name or "a saved file"
            st.success(literal(f"Using {counted(len(stages.own_pairs), 'pair')} from {source}"))
            corrections.notes(visit.own.pairs_notes)
        elif stages.has_pairs:
            cause = "Your pairs name nodes that this graph lacks." if visit.own.pairs else "None read yet."
            st.info(f"{cause} The oracle's pairs stand in; download them to see the format.")
    elif stages.has_pairs:
        with st.container(horizontal=True):
            controls.number(visit, "train", step=10)
            controls.number(visit, "max_attackers")
        controls.choice(visit, "sizes")
        controls.share(visit, "noise")
        with st.expander("More"):
            controls.number(visit, "budget")
            _oracle_draws(visit)


def _oracle_draws(visit: Visit) -> None:
    def switch(on: bool) -> None:
        visit.change(oracle_draws=AUTO if on else Settings().oracle_draws)

    auto = visit.settings.oracle_draws is AUTO
    st.toggle("The oracle draws as many worlds as it needs", **controls.bound("oracle-auto", auto, switch))
    if not auto:
        controls.number(visit, "oracle_draws", step=100)


def _take_upload(visit: Visit) -> None:
    if file := st.session_state["pairs-upload"]:
        long_work.read_soon(visit, _read, file.getvalue(), file.name)


def _read(visit: Visit, data: bytes, name: str) -> None:
    notes: list[str] = []
    visit.hold(pairs=read_pairs(data, name, visit.graph, notes), pairs_name=name, pairs_notes=tuple(notes))


def show(visit: Visit) -> None:
    stages = visit.stages()
    if not stages.has_pairs:
        st.info("Your log has no hidden model, so there is no oracle to make pairs. Upload your own, or use none.")
        return
    work = workload.to_make(stages, [stages.pairs_key("training")]) if stages.own_pairs is None else 0
    if not long_work.go_ahead(visit, work, "Generate the pairs"):
        return
    pairs, picture = stages.own_pairs or stages.training_pairs(), st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        number = st.number_input("Show pair", 1, len(pairs), width=150, key=f"pair-of-{len(pairs)}")
        for kind, write in (("csv", pairs_csv), ("xlsx", pairs_xlsx)):
            label, name = f"Pairs as {kind.replace('csv', 'CSV')}", f"pairs.{kind}"
            st.download_button(label, partial(write, pairs), name, icon=":material/download:", on_click="ignore")
    attackers, protectors = pairs.attackers[number - 1], pairs.protectors[number - 1]
    remark = f"{counted(len(attackers), 'attacker')} · {counted(len(protectors), 'protector')}"
    with picture:
        scene = results.surroundings(visit, LiveAttack(stages, attackers), [protectors])
        panel = network.Panel(f"Pair {number:,} of {len(pairs):,}", attackers, protectors, remark)
        network.show("pairs", scene, [panel], height=300)
    steps.attack_sizes(pairs)
    if stages.own_pairs is None and (bound := stages.oracle_bound()):
        st.caption(bound.sentence)
    growth.show(visit, stages, "pairs")
