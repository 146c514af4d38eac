"""How much evidence is enough? It is computed only once it is asked for."""

import streamlit as st

from stratviz.experiments import growth, workload
from stratviz.experiments.stages import Stages
from stratviz.ui.shell import long_work
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets.charts import planning

FLAT = 0.01


def show(visit: Visit, stages: Stages, kind: str) -> None:
    """`kind` is "pairs" or "stories"."""
    box = st.expander(f"How many {kind} are enough?", key=f"growth-of-{kind}", on_change="rerun")
    if not box.open:
        return
    with box:
        work = workload.to_make(stages, [growth.key(stages, kind)])
        if not long_work.go_ahead(visit, work, "Compute the curve"):
            return
        found = growth.growth(stages, kind)
        planning.growth(found, kind)
        means = [found.no_data.mean, *(ratio.mean for ratio in found.ratios.values())]
        gain = means[-1] - means[-2]
        verdict = "so more should still help" if gain > FLAT else "so more would add little"
        st.caption(
            f"With φ {growth.PHIS[kind]}, our addition. The last step changed the ratio by {gain:+.2f}, "
            f"{verdict}. Whiskers are 95% intervals. {stages.basis}"
        )
