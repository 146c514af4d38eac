"""Keep the work, open it again, or take it elsewhere."""

from urllib.parse import urlencode, urljoin

import streamlit as st

from stratviz.experiments import snapshots, workload
from stratviz.experiments.command_line import run_command
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.methods import ORACLE, USUAL
from stratviz.files.output.exports import roles_graphml, table_csv
from stratviz.graphs.pairs import Pairs
from stratviz.ui.network import scene
from stratviz.ui.sections import results
from stratviz.ui.shell import frame, long_work
from stratviz.ui.visitor import links, restoring, state
from stratviz.ui.visitor.visit import Visit


def take_upload(visit: Visit) -> None:
    if file := st.session_state["work-upload"]:
        long_work.read_soon(visit, restoring.open_file, file.getvalue(), file.name)


with frame.page("Save") as visit:
    st.title("Keep your work")
    left, right = st.columns(2, gap="large")
    with right:
        st.header("Open")
        st.file_uploader("A saved `.stratviz` file", key="work-upload", on_change=state.action(take_upload, visit))
    stages = visit.stages()
    graph, (attack, mine) = stages.graph, visit.roles()
    with left:
        st.header("Save")
        st.markdown("One file holds the graph, the settings, the pairs, any log and the trained strategy.")
        if visit.own.log is not None and stages.own_log is None:
            st.caption("These five steps do not use your log. Save that at the foot of **My data**.")
        trained = graph.n_nodes > 1 and results.trained(visit, stages)
        shown = Pairs(graph, [attack], [mine]) if len(attack) else None
        judged = results.judged(visit, stages) if trained else []
        st.download_button(
            "Save the experiment" if trained else "Save it untrained",
            lambda: snapshots.to_bytes(stages, shown, trained, judged),
            "experiment.stratviz", type="primary", icon=":material/save:", on_click="ignore",
        )  # fmt: skip

        st.header("Export")
        method = visit.view.method if visit.view.method in visit.methods else visit.methods[0]
        protectors = LiveAttack(stages, attack).answers([method], visit.budget)[method] if trained else mine
        positions = scene.whole(graph).positions if graph.n_nodes <= scene.WHOLE_NODES else None
        st.download_button(
            "Graph with roles as GraphML", lambda: roles_graphml(graph, attack, protectors, positions),
            "roles.graphml", icon=":material/download:", on_click="ignore",
        )  # fmt: skip
        st.caption(f"For Gephi: the attackers, and the protectors chosen by {method if trained else 'you'}.")
        if trained and not workload.to_judge(stages, visit.methods) and stages.saved([ORACLE])[ORACLE].any():
            rows = stages.evaluation(results.judged(visit, stages)).rows()
            st.download_button(
                "Ratios as CSV", lambda: table_csv(rows), "ratios.csv", icon=":material/download:", on_click="ignore"
            )
    with right:
        st.header("Share a link")
        query = urlencode({name: value for name, value in links.query(visit).items() if name != "upload"})
        st.code(urljoin(st.context.url or "", "Defend") + (f"?{query}" if query else ""), None, wrap_lines=True)
        st.caption("The address of any page carries the settings and the attack, but never your uploads.")

        st.header("Run it from a terminal")
        file = visit.own.graph_file
        own_pairs = stages.own_pairs is not None
        more = tuple(name for name in visit.wanted_methods if name not in USUAL)
        log = visit.own.log_file if stages.own_log is not None else None
        unnamed = (own_pairs and not visit.own.pairs_name) or (stages.own_log is not None and not log)
        if unnamed or (visit.settings.graph == "own" and not file) or visit.own.candidates:
            st.code("stratviz run experiment.stratviz", None)
            st.caption("Save the experiment first, and run this in the same folder.")
        else:
            pairs_name = visit.own.pairs_name if own_pairs else None
            name, reading = (file.name, file.options) if file else (None, None)
            logged = (visit.own.log_name, log.options) if log else (None, None)
            st.code(run_command(visit.settings, name, reading, pairs_name, more, *logged), None, wrap_lines=True)
            st.caption("It prints the same ratios. Run it in the folder that holds any files it names.")
