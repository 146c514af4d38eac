"""Step 3: the examples to learn from."""

from functools import partial

import streamlit as st

from stratviz.experiments.live import time_estimates
from stratviz.experiments.live.attack import LiveAttack
from stratviz.files.evidence.pair_files import pairs_csv, pairs_xlsx, read_pairs
from stratviz.ui.network import view as network
from stratviz.ui.sections import results
from stratviz.ui.shell import frame, long_work
from stratviz.ui.visitor import state
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import controls
from stratviz.ui.widgets.charts import steps
from stratviz.ui.widgets.text import counted, literal


def read(visit: Visit, data: bytes, name: str) -> None:
    visit.hold(pairs=read_pairs(data, name, visit.graph), pairs_name=name)


def take_upload(visit: Visit) -> None:
    if file := st.session_state["pairs-upload"]:
        long_work.read_soon(visit, read, file.getvalue(), file.name)


with frame.page("Pairs") as visit:
    st.title("What has worked before?")
    left, right = st.columns([7, 13], gap="medium")
    with left:
        st.markdown("A **pair** is a past attack and the protectors that answered it well.")
        controls.switch(visit, "pairs")
        if visit.view.pairs == "own":
            formats = "CSV or xlsx with the columns attackers and protectors, names joined by |; or the paper's format."
            st.file_uploader("Your pairs", key="pairs-upload", on_change=state.action(take_upload, visit))
            st.caption(formats)
            controls.share(visit, "holdout")
            if (own := visit.stages().own_pairs) is not None:
                st.success(literal(f"Using {counted(len(own), 'pair')} from {visit.own.pairs_name or 'a saved file'}"))
            else:
                cause = "Your pairs name nodes that this graph lacks." if visit.own.pairs else "None read yet."
                st.info(f"{cause} The oracle's pairs stand in; download them to see the format.")
        else:
            with st.container(horizontal=True):
                controls.number(visit, "train", step=10)
                controls.number(visit, "max_attackers")
            controls.choice(visit, "sizes")
            controls.share(visit, "noise")
            with st.expander("More"):
                controls.number(visit, "budget")
                controls.number(visit, "oracle_draws", step=100)
        frame.next_step(visit, "Train", "learn from them")
    with right:
        stages = visit.stages()
        if long_work.go_ahead(visit, time_estimates.seconds([time_estimates.to_pair(stages)]), "Generate the pairs"):
            pairs = stages.own_pairs or stages.training_pairs()
            picture = st.container()
            with st.container(horizontal=True, vertical_alignment="bottom"):
                number = st.number_input("Show pair", 1, len(pairs), width=150, key=f"pair-of-{len(pairs)}")
                for kind, write in (("csv", pairs_csv), ("xlsx", pairs_xlsx)):
                    label, name = f"Pairs as {kind.replace('csv', 'CSV')}", f"pairs.{kind}"
                    st.download_button(
                        label, partial(write, pairs), name, icon=":material/download:", on_click="ignore"
                    )
            attackers, protectors = pairs.attackers[number - 1], pairs.protectors[number - 1]
            remark = f"{counted(len(attackers), 'attacker')} · {counted(len(protectors), 'protector')}"
            with picture:
                scene = results.surroundings(visit, LiveAttack(stages, attackers), [protectors])
                panel = network.Panel(f"Pair {number:,} of {len(pairs):,}", attackers, protectors, remark)
                network.show("pairs", scene, [panel], height=300)
            steps.attack_sizes(pairs)
