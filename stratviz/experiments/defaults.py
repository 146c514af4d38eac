"""What is used where the user has not chosen. The library and the command line both ask here."""

from collections.abc import Collection

from stratviz.errors import ASK, Remedy, StratVizError
from stratviz.experiments.stages import Stages
from stratviz.learning.held_out import FEWEST_PAIRS
from stratviz.learning.phi import Need


def settled(stages: Stages, given: Collection[str], best: bool = False) -> Stages:
    """The experiment with a φ and a K that suit its evidence. `given` names the settings and inputs that were given.

    The defaults are the paper's, except that its φ would ignore stories. With `best` they are those that score best.
    """
    if "phi" not in given:
        new_stories = stages.has_stories and ("evidence" in given or "cascades" in given)
        if best:
            enough = stages.has_stories or len(stages.training_pairs()) >= FEWEST_PAIRS
            stages = stages.but(phi="auto" if enough else "degree")
        elif new_stories and not stages.reads_stories:
            stages = stages.but(phi="auto")
    if best and "n_subgraphs" not in given and not stages.has_pairs:  # with no weights to train, more cost little
        stages = stages.but(n_subgraphs="auto")
    return stages


def check_own_evidence(stages: Stages) -> None:
    """For work that has no hidden model behind it, and so cannot simulate what its φ needs."""
    own = {Need.PAIRS: stages.own_pairs, Need.STORIES: stages.own_log}
    at_hand = {need for need, evidence in own.items() if evidence is not None}
    phi = stages.settings.phi_rule
    if cause := phi.lacks(at_hand, "the evidence given"):
        give_log = [Remedy("give a log", {"cascades": ASK})] if phi.needs is Need.STORIES else []
        raise StratVizError(cause, *give_log, Remedy("let the evidence choose the φ", {"phi": "auto"}))
