"""The teacher's page: a class plays against the learner from its phones."""

from stratviz.ui.classroom import projector
from stratviz.ui.shell import frame

with frame.page("Class") as visit:
    projector.show(visit)
