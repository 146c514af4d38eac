"""Past stories as the evidence: where they come from, one of them played, and whether to believe their fit."""

from functools import partial

import numpy as np
import streamlit as st

from stratviz.experiments import workload
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.live.race import story_race
from stratviz.experiments.stages import Stages
from stratviz.files.evidence.log_files import log_csv
from stratviz.files.output.edge_list import edges_csv
from stratviz.graphs.cascades import Cascades
from stratviz.ui.network import view as network
from stratviz.ui.sections import belief, growth, results
from stratviz.ui.shell import frame, long_work
from stratviz.ui.visitor import own_data
from stratviz.ui.visitor.visit import Visit
from stratviz.ui.widgets import controls
from stratviz.ui.widgets.charts import scores
from stratviz.ui.widgets.text import counted

RULE_NAMES = {"fit": "Fitted to stories", "in_degree": "No data: 1 / in-degree", "one_chance": "No data: one chance"}
MOST_SHOWN = 200  # of a story's shares, on a graph that is not shown whole


def inputs(visit: Visit) -> None:
    st.markdown("A **story** is a record of who shared something, and when. Learning from these is our addition.")
    controls.switch(visit, "log")
    if visit.view.log == "own":
        frame.next_step(visit, own_data.PAGE, "bring a log in My data" if visit.own.log is None else "plan in My data")
        if visit.stages().own_log is None:
            st.info(results.why_no_log(visit))
        else:
            controls.share(visit, "holdout")
    else:
        controls.number(visit, "stories", step=50)
        controls.share(visit, "unseen")
    if visit.view.lesson == "stories" and results.trained(visit, visit.stages()):
        results.ratio_bars(visit, visit.stages(), 190)


def show(visit: Visit) -> None:
    stages = visit.stages()
    if visit.view.log == "own" and stages.own_log is None:  # figures on simulated stories would pass for the log's
        st.info("Once you have a log of this graph's people, its stories and their fit show here.")
        return
    if not long_work.go_ahead(visit, workload.to_fit_stories(stages), "Fit the stories"):
        return
    stories, picture = stages.own_log or stages.training_stories(), st.container()
    sizes = np.diff(stories.start)
    told = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]  # in the others, only strangers shared
    with st.container(horizontal=True, vertical_alignment="bottom"):
        number = st.number_input("Story, largest first", 1, len(told), width=150, key=f"story-of-{len(told)}")
        download, fit = partial(st.download_button, icon=":material/download:", on_click="ignore"), stages.story_fit()
        download("Stories as CSV", lambda: log_csv(stories), "stories.csv")
        download("Fitted edges as CSV", lambda: edges_csv(fit.sampler()), "edges.csv")
    with picture:
        _play(visit, stages, stories, int(told[number - 1]))
    trust(visit, stages)
    growth.show(visit, stages, "stories")


def _play(visit: Visit, stages: Stages, stories: Cascades, number: int) -> None:
    nodes, times = stories.nodes[stories.shares_of(number)], stories.times[stories.shares_of(number)]
    starters = nodes[times == times[0]]
    scene = results.surroundings(visit, LiveAttack(stages, starters), [nodes[:MOST_SHOWN]])
    name = stories.log.story_names[stories.numbers[number]]
    panel = network.Panel(name if name.lower().startswith("story") else f"Story {name}", starters)
    note = f"{counted(len(nodes), 'share')}. An arrow shows whom each most likely came from."
    run = story_race(stories, number, stages.story_fit().chances)
    network.show("story", scene, [panel], story=run, height=260, note=note)


def trust(visit: Visit, stages: Stages) -> None:
    found = stages.trust()
    belief.warnings(visit, stages, visit.graph)
    words, bars = st.columns(2)
    words.markdown("**Can the fit be believed?** " + found.coverage)
    if auc := found.held_out.auc:
        with bars:
            title = "Foreseeing who shares (AUC)"
            scores.bars("auc", title, {RULE_NAMES[name]: value for name, value in auc.items()}, ".2f", 110)
    words.caption(f"{'The bars score held-out stories: 1 is perfect, a coin gets 0.5.' if auc else ''} {stages.basis}")
