"""The paper's figures, with ours beside them."""

import time

import streamlit as st

from stratviz.experiments.sweeps import paper
from stratviz.files.output.exports import table_csv
from stratviz.ui.sections import paper_rerun, paper_tables
from stratviz.ui.shell import frame

VIEWS = {"main": "Every method", "phi": "Each φ, as K grows", "facebook": "Facebook"}
ABOUT = {
    "main": "The paper's main table: StratLearner with uniform φ (0.01) against every other method.",
    "phi": "The paper's figure: StratLearner with each of its five φs, trained on 1,080 pairs.",
    "facebook": "A real network of 4,039 people, with uniform φ (0.1), K = 100 and 270 pairs.",
}
REDRAW_SECONDS = 2.0

with frame.page("Paper") as visit:
    st.title("Do we get the paper's results?")
    st.markdown(
        "Guangmo Tong, *StratLearner: Learning a Strategy for Misinformation Prevention in Social Networks*, "
        "NeurIPS 2020. A ratio of 1 saves as many people as an oracle that knows how news spreads."
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        table = st.segmented_control(
            "Result", list(paper.TABLES), default="main", format_func=VIEWS.__getitem__, required=True, wrap=True,
            label_visibility="collapsed", key="paper-table",
        )  # fmt: skip
        entries = paper_tables.chosen_entries(table)
    st.caption(ABOUT[table])
    rerun, charts = paper_rerun.Rerun(visit, table), st.empty()
    with charts.container():
        paper_tables.draw("paper", entries, rerun.figures())
    with st.container(horizontal=True, vertical_alignment="center"):
        pressed = rerun.offer()
    paper_tables.provenance(entries)
    if pressed:
        due = 0.0
        for count in rerun.run():
            if time.monotonic() > due:
                with charts.container():
                    paper_tables.draw(f"paper-{count}", entries, rerun.figures())
                due = time.monotonic() + REDRAW_SECONDS
        st.rerun()
    rerun.caveats()
    fresh = rerun.figures()
    with st.expander("The numbers"):
        paper_tables.numbers(entries, fresh)
        st.download_button(
            "Table as CSV", lambda: table_csv(paper_tables.csv_rows(table, fresh)), f"{table}.csv",
            icon=":material/download:", on_click="ignore",
        )  # fmt: skip
    with st.expander("Where we do not match"):
        st.markdown(paper_tables.mismatches())
    with st.expander("Recompute on the paper's own graphs"):
        paper_rerun.uploads(visit)
