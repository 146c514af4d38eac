"""The paper's tables, with ours beside them."""

import streamlit as st

from stratviz.experiments.sweeps import paper
from stratviz.ui.sections import paper_tables
from stratviz.ui.shell import frame

ABOUT = {
    "main": "StratLearner with uniform φ (0.01) against every other method, as the training pairs grow.",
    "phi": "StratLearner with each of the paper's five φs.",
    "facebook": "A real network of 4,039 people, with uniform φ (0.1) and K = 100.",
}
DIFFERENCES = """
Where the paper's text and the author's program disagree, these tables follow the program, which made the
published figures. The other reading is a setting too.

| Topic | The text | The program |
|---|---|---|
| Who passes news on | Reads as one in-neighbour each | Every edge on its own, with chance 1 / in-degree |
| Delays | Weibull with scale a and shape b | ⌈a · E^b⌉ + 1, with E exponential |
| Attack sizes | A power law with exponent 2.5 | Not published; a *rising* law up to 20 or 15 fits the tables |
| Search for rivals | Modular-modular | Greedy |
| α | Scales the loss in the search and in the QP | Scales it in the search alone |
| Cost of a mistake | C = 0.01 | C times the number of pairs |
| Stopping | At ε = 0.001 | Also after 30 rounds |
"""
MISSES = """
- **Erdős–Rényi.** With the printed 6,638 edges even random protectors score about 0.7, where the table has 0.05.
  We use 650 edges, which comes near the table but does not match it.
- **Uniform φ (1.0)** scores far higher on our power-law and Erdős–Rényi graphs than on the paper's.
- **Our Kronecker graph** is our own draw with the same size and degrees. Upload the author's file for a close match.
- **Naive Bayes and the neural networks** are our own builds from the paper's description. Several score well above
  their published figures, and we show them as they come out.
"""

with frame.page("Paper") as visit:
    st.title("The paper's tables, rerun")
    st.markdown(
        "Guangmo Tong, *StratLearner: Learning a Strategy for Misinformation Prevention in Social Networks*, "
        "NeurIPS 2020. Each figure is a ratio to the oracle: **ours** in bold, (published) in brackets."
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        tables = list(paper.TABLES)
        table = st.segmented_control(
            "Table", tables, default="main", format_func=paper.TABLES.__getitem__, required=True,
            label_visibility="collapsed",
        )  # fmt: skip
        words = "One repeat, 500 simulations, 270 pairs, no neural methods. In full: five repeats, 10,000 simulations."
        quick = st.toggle("Quick mode", True, help=words)
    st.caption(ABOUT[table])
    with st.container():
        paper_tables.show(visit, table, quick)
    paper_tables.uploads(visit)
    left, right = st.columns(2, gap="large")
    left.header("Where the paper and its program differ")
    left.markdown(DIFFERENCES)
    right.header("Where we do not match")
    right.markdown(MISSES)
