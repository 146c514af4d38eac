"""Computing one of the paper's tables on demand, and taking the two graphs that cannot ship with the app."""

import streamlit as st

from stratviz.errors import StratVizError
from stratviz.experiments.sweeps import comparison, paper, sweep
from stratviz.files.graphs.graph_reader import read_graph
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.output.exports import table_csv
from stratviz.resources import progress
from stratviz.ui.shell import long_work
from stratviz.ui.visitor.state import action
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets.text import literal

SOURCES = {
    "kronecker": (
        "The author's Kronecker graph",
        "`kro_diffusionModel.txt`, in the GitHub repository `cdslabamotong/LTInfLearning` (CDS Lab, University of "
        "Delaware). Without it, our own draw stands in.",
    ),
    "facebook": ("Facebook", "`facebook_combined.txt.gz`, from SNAP at `snap.stanford.edu/data/ego-Facebook.html`."),
}


def show(visit: Visit, table: str, quick: bool) -> None:
    own = visit.own.paper_graphs
    plans = {} if table == "facebook" and table not in own else paper.plan([table], own, quick)
    finished: dict[tuple[str, sweep.Cell], sweep.Result] = st.session_state.setdefault("paper-cells", {})
    places = {graph: [(stages.graph.digest, cell) for cell in cells] for graph, (stages, cells) in plans.items()}
    left = {graph: [place[1] for place in places[graph] if place not in finished] for graph in plans}

    def figures() -> paper.Figures:
        results = {graph: [finished[place] for place in places[graph] if place in finished] for graph in plans}
        return paper.figures([table], results, quick)

    seconds = sum(comparison.seconds_left(plans[graph][0], cells) for graph, cells in left.items())
    if not plans:
        st.info("Upload the Facebook graph below to compute ours.")
    running = any(left.values()) and long_work.go_ahead(visit, seconds, "Compute ours", 0)
    pairs = {"main": "Rows with more pairs stay empty.", "phi": "The published figures used 1,080."}.get(table, "")
    st.caption(literal(" ".join([*paper.caveats(plans, own, quick), pairs if quick else ""])))
    slot = st.empty()
    slot.markdown(paper.markdown(figures(), headings=False))
    for number, (graph, cells) in enumerate(left.items() if running else ()):
        stages = plans[graph][0]
        with progress.step(paper.TITLES[graph], number / len(left), (number + 1) / len(left)):
            for cell, result in sweep.run_here(stages, cells):
                finished[stages.graph.digest, cell] = result
                slot.markdown(paper.markdown(figures(), headings=False))
    rows = paper.rows(figures())
    st.download_button(
        "Table as CSV", lambda: table_csv(rows), f"{table}.csv", icon=":material/download:", on_click="ignore"
    )


def _read(visit: Visit, name: str, data: bytes, file_name: str) -> None:
    try:
        graph = read_graph(data, file_name, ReadOptions(directed=True, nodes=paper.NODES[name])).graph
    except StratVizError as error:
        cause = str(error).partition(". ")[0].removesuffix(".")
        raise StratVizError(f"This is not the {paper.TITLES[name]} file. {cause}.") from None
    visit.hold(paper_graphs=visit.own.paper_graphs | {name: graph})


def uploads(visit: Visit) -> None:
    def take(name: str) -> None:
        if file := st.session_state[f"paper-{name}"]:
            long_work.read_soon(visit, _read, name, file.getvalue(), file.name)

    for column, (name, (label, source)) in zip(st.columns(2, gap="large"), SOURCES.items(), strict=True):
        column.file_uploader(label, key=f"paper-{name}", on_change=action(take, name))
        graph = visit.own.paper_graphs.get(name)
        column.caption(f"In use: your file, with {graph.n_edges:,} edges." if graph else source)
