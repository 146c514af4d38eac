"""Running a sweep while its figures fill in."""

import time
from collections.abc import Callable, Sequence

import streamlit as st

from stratviz.experiments import workload
from stratviz.experiments.stages import Stages
from stratviz.experiments.sweeps import sweep
from stratviz.files.output.exports import table_csv
from stratviz.ui.shell import long_work
from stratviz.ui.visitor.visit import Visit

REDRAW_SECONDS = 2.5  # drawing takes the browser about as long as a small training takes the server


def run(
    visit: Visit,
    stages: Stages,
    cells: Sequence[sweep.Cell],
    name: str,
    draw: Callable[[str, list[sweep.Result]], None],
) -> list[sweep.Result]:
    """Calls `draw` with a fresh key and the results so far, whenever there are more. Returns them all, or none."""
    work = max(workload.to_judge(stages.under(cell.settings), cell.methods) for cell in cells)
    if not long_work.go_ahead(visit, work, f"Compute {name}"):
        return []
    slot, due = st.empty(), 0.0
    found = dict(sweep.run_here(stages, [cell for cell in cells if sweep.is_done(stages, cell)]))
    for cell, result in sweep.run_here(stages, [cell for cell in cells if cell not in found]):
        found[cell] = result
        if len(found) < len(cells) and time.monotonic() >= due:
            with slot.container():
                draw(f"sweep-{len(found)}", [found[cell] for cell in cells if cell in found])
            due = time.monotonic() + REDRAW_SECONDS
    results = [found[cell] for cell in cells]
    with slot.container():
        draw("sweep", results)
    if warning := sweep.warning(results):
        st.caption(warning)
    notes = [f"Means over {results[0]['attacks']:,} test attacks, with 95% intervals.", sweep.repetition(results)]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(" ".join([*notes, results[0].get("judged_on", "")]))
        st.download_button(
            "As CSV", lambda: table_csv(sweep.rows(results)), f"{name.replace(' ', '-')}.csv", type="tertiary",
            icon=":material/download:", on_click="ignore", key=f"csv-{name}",
        )  # fmt: skip
    return results
