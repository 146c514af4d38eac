"""From a visitor's own log to a briefing, in four steps."""

import streamlit as st

from stratviz.experiments import workload
from stratviz.ui.sections import belief, log_upload, plan
from stratviz.ui.shell import frame, long_work
from stratviz.ui.visitor import own_data

STEPS = ("1. Drop in a log", "2. See how it was read", "3. See whether to believe it", "4. Plan")

with frame.page(own_data.PAGE) as visit:
    st.title("Whom should you contact?")
    steps = iter(STEPS)
    st.header(next(steps))
    log_upload.inputs(visit)
    if visit.own.log_file or visit.own.log:
        st.header(next(steps))
        if log_upload.reading(visit):
            st.header(next(steps))
            if long_work.go_ahead(visit, workload.to_fit_stories(own_data.stages(visit)), "Learn from the log"):
                stages = own_data.learn(visit)
                belief.show(visit, stages)
                st.header(next(steps))
                plan.show_for_story(visit, stages)
    if later := list(steps):
        st.caption(f"Then: {' · '.join(later)}, and take away a one-page briefing.")
