"""Opening a saved experiment in place of the current one."""

from stratviz.errors import StratVizError
from stratviz.experiments import snapshots
from stratviz.experiments.live.attack import NOBODY
from stratviz.experiments.methods import LEARNER, OPTIONAL
from stratviz.experiments.stages import Stages, graph_for
from stratviz.options import AUTO
from stratviz.ui.visitor import own_data
from stratviz.ui.visitor.uploads import LOG_SETTINGS, SoFar
from stratviz.ui.visitor.visit import Visit


def open_file(visit: Visit, data: bytes, name: str) -> None:
    """Nothing changes unless the whole file is sound."""
    stages, shown = snapshots.from_bytes(data, name)
    visit.successes.append(f"Opened {name}")
    if stages.own_log is not None:
        _hold_log(visit, stages)
    if stages.infers_graph:  # the five steps need a graph that was given
        visit.next_page = own_data.PAGE
        return
    if stages.settings.n_subgraphs is AUTO and (strategy := stages.peek(stages.method_key(LEARNER))):
        stages = snapshots.relabelled(stages, n_subgraphs=len(strategy.subgraphs))
    if stages.own_log is not None:  # the pages use a log only while stories are the chosen evidence
        stages = stages.but(evidence="stories" if stages.own_pairs is None else "both")
    elif stages.own_pairs is not None and stages.settings.evidence == "stories":
        stages = stages.but(evidence="both")
    own = not _settings_give_graph(stages)
    if own:
        visit.hold(graph=stages.graph, graph_file=None, refused_file=None)
    if stages.own_pairs is not None:
        visit.hold(pairs=stages.own_pairs, pairs_name="", pairs_notes=())
    visit.hold(restored=stages.restored, restored_digest=stages.graph.digest, origin=stages.origin)
    visit.reset(
        **stages.settings.values() | ({"graph": "own"} if own else {}),
        pairs="generated" if stages.own_pairs is None else "own",
        log="generated" if stages.own_log is None else "own",
        learners=",".join(method for method in OPTIONAL if stages.saved_key(method) in stages.restored),
    )
    if shown:
        visit.set_roles(shown.attackers[0], shown.protectors[0] if len(shown.protectors) else NOBODY)


def _hold_log(visit: Visit, stages: Stages) -> None:
    """My data goes on with what was learned, unless that left some stories unread."""
    assert stages.own_log is not None
    whole = stages.advises and (stages.infers_graph or not stages.settings.holdout)
    visit.hold(
        log=stages.own_log.log, log_name="", log_file=None, log_alone=stages.infers_graph, so_far=SoFar(),
        learned=stages if whole else None, log_settings=stages.settings if whole else LOG_SETTINGS,
    )  # fmt: skip


def _settings_give_graph(stages: Stages) -> bool:
    try:
        return graph_for(stages.settings).digest == stages.graph.digest
    except StratVizError:
        return False
