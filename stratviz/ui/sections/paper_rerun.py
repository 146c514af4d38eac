"""Recomputing one of the paper's tables, and taking the two graphs that cannot ship with the app."""

from collections.abc import Iterator

import streamlit as st

from stratviz.errors import StratVizError
from stratviz.experiments.sweeps import paper, sweep
from stratviz.files.graphs.graph_reader import read_graph
from stratviz.files.graphs.reading import ReadOptions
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
QUICK = "One repeat, 500 simulations, 270 pairs, no neural methods. In full: five repeats, 10,000 simulations."


class Rerun:
    """A table's cells. Finished ones are kept for the visit, so a cancelled run goes on where it stopped."""

    def __init__(self, visit: Visit, table: str) -> None:
        self.table, self.own = table, visit.own.paper_graphs
        self.quick = st.session_state.get("paper-quick", True)
        self.plans = {} if table == "facebook" and table not in self.own else paper.plan([table], self.own, self.quick)
        self.finished: dict[tuple[str, sweep.Cell], sweep.Result] = st.session_state.setdefault("paper-cells", {})

    def _cells(self, graph: str, finished: bool) -> list[sweep.Cell]:
        stages, cells = self.plans[graph]
        return [cell for cell in cells if ((stages.graph.digest, cell) in self.finished) == finished]

    def figures(self) -> paper.Summary:
        results = {
            graph: [self.finished[stages.graph.digest, cell] for cell in self._cells(graph, True)]
            for graph, (stages, _) in self.plans.items()
        }
        return paper.summary(paper.figures([self.table], results, self.quick))

    def offer(self) -> bool:
        """The button and its switch. Returns whether it was pressed."""
        left = {graph: cells for graph in self.plans if (cells := self._cells(graph, False))}
        pressed = st.button("Recompute here", icon=":material/play_arrow:", disabled=not left, key="paper-go")
        st.toggle("Quick mode", True, help=QUICK, key="paper-quick")
        if not self.plans:
            st.caption("To recompute this table, upload the Facebook graph below.")
        return pressed

    def run(self) -> Iterator[int]:
        """Yields a new number after each cell."""
        for number, (graph, (stages, _)) in enumerate(self.plans.items()):
            with progress.step(paper.TITLES[graph], number / len(self.plans), (number + 1) / len(self.plans)):
                for cell, result in sweep.run_here(stages, self._cells(graph, False)):
                    self.finished[stages.graph.digest, cell] = result
                    yield len(self.finished)

    def caveats(self) -> None:
        if any(self.figures().values()):
            notes = paper.caveats(self.plans, self.own, self.quick)
            notes += ["Only 270 pairs are recomputed."] if self.quick and self.table == "main" else []
            st.caption(literal(" ".join(notes)))


def _read(visit: Visit, name: str, data: bytes, file_name: str) -> None:
    try:
        graph = read_graph(data, file_name, ReadOptions(directed=True, nodes=paper.NODES[name])).graph
    except StratVizError as error:
        raise StratVizError(f"This is not the {paper.TITLES[name]} file. {error.note.cause}") from None
    visit.hold(paper_graphs=visit.own.paper_graphs | {name: graph})


def uploads(visit: Visit) -> None:
    def take(name: str) -> None:
        if file := st.session_state[f"paper-{name}"]:
            long_work.read_soon(visit, _read, name, file.getvalue(), file.name)

    for column, (name, (label, source)) in zip(st.columns(2, gap="large"), SOURCES.items(), strict=True):
        column.file_uploader(label, key=f"paper-{name}", on_change=action(take, name))
        graph = visit.own.paper_graphs.get(name)
        column.caption(f"In use: your file, with {graph.n_edges:,} edges." if graph else source)
