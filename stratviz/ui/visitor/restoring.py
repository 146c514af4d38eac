"""Opening a saved experiment in place of the current one."""

from stratviz.errors import StratVizError
from stratviz.experiments import snapshots
from stratviz.experiments.live.attack import NOBODY
from stratviz.experiments.methods import LEARNER, OPTIONAL
from stratviz.experiments.stages import Stages, graph_for
from stratviz.options import AUTO
from stratviz.ui.visitor.visit import Visit


def open_file(visit: Visit, data: bytes, name: str) -> None:
    """Nothing changes unless the whole file is sound."""
    stages, shown = snapshots.from_bytes(data, name)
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
    if stages.own_log is not None:
        visit.hold(log=stages.own_log.log, log_name="", log_file=None)
    visit.hold(restored=stages.restored, restored_digest=stages.graph.digest, origin=stages.origin)
    visit.reset(
        **stages.settings.values() | ({"graph": "own"} if own else {}),
        pairs="generated" if stages.own_pairs is None else "own",
        log="generated" if stages.own_log is None else "own",
        learners=",".join(method for method in OPTIONAL if stages.saved_key(method) in stages.restored),
    )
    if shown:
        visit.set_roles(shown.attackers[0], shown.protectors[0] if len(shown.protectors) else NOBODY)
    visit.successes.append(f"Opened {name}")


def _settings_give_graph(stages: Stages) -> bool:
    try:
        return graph_for(stages.settings).digest == stages.graph.digest
    except StratVizError:
        return False
