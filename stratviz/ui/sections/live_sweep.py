"""Running a sweep while its figures fill in."""

from collections.abc import Callable, Sequence
from itertools import groupby

import streamlit as st

from stratviz.experiments.evaluation import ASSUMED
from stratviz.experiments.stages import Stages
from stratviz.experiments.sweeps import comparison, sweep
from stratviz.files.output.exports import table_csv
from stratviz.ui.shell import long_work
from stratviz.ui.visitor.visit import Visit

AT_ONCE = 12.0  # estimated seconds; more than elsewhere, since there is something to watch
PATIENCE = 1.5


def run(
    visit: Visit,
    stages: Stages,
    cells: Sequence[sweep.Cell],
    name: str,
    draw: Callable[[str, list[sweep.Result]], None],
) -> list[sweep.Result]:
    """Calls `draw` with a fresh key and the results so far, whenever there are more. Returns them all, or none."""
    if not long_work.go_ahead(visit, comparison.seconds_left(stages, cells), f"Compute {name}", AT_ONCE):
        return []
    slot = st.empty()
    waiting = {cell for cell in cells if not sweep.is_done(stages, cell)}
    results: list[sweep.Result] = []
    for _, curve in groupby(cells, lambda cell: cell.settings.phi):
        for cell, result in sweep.run_here(stages, batch := list(curve), PATIENCE):
            results.append(result)
            more_at_hand = cell != batch[-1] and sweep.is_done(stages, cells[len(results)])
            if waiting.intersection(batch) and len(results) < len(cells) and not more_at_hand:
                with slot.container():
                    draw(f"{name}-{len(results)}", results)
    with slot.container():
        draw(name, results)
    if warning := sweep.warning(results):
        st.caption(warning)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.download_button(
            "Results as CSV", lambda: table_csv(sweep.rows(results)), f"{name.replace(' ', '-')}.csv",
            icon=":material/download:", on_click="ignore", key=f"csv-{name}",
        )  # fmt: skip
        assumed = f" {ASSUMED}" if stages.own_pairs else ""
        st.caption(
            f"Means over {results[0]['attacks']:,} test attacks. Whiskers and the CSV give 95% intervals.{assumed}"
        )
    return results
