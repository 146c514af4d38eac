"""From a φ's name to its distribution."""

from stratviz.errors import StratVizError
from stratviz.graphs.graph import Floats
from stratviz.graphs.pairs import Pairs
from stratviz.learning.learned_phi import learn_chances
from stratviz.learning.phi import ADDITIONS, Distribution, fixed_chances
from stratviz.learning.trials import agreement, plausible_densities
from stratviz.options import CommonOptions, stream
from stratviz.resources import progress
from stratviz.subgraphs.batch import Sampler

HELD_OUT = 0.25
TRIAL_SUBGRAPHS = 256
FEWEST_PAIRS = 4


def distribution(phi: str, pairs: Pairs, options: CommonOptions) -> Distribution:
    """The paper's φs are drawn plainly, as it does; our additions are stratified."""
    if phi == "cheat":
        raise StratVizError("The cheat φ needs the hidden model, and pairs alone have none. Try auto.")
    if phi == "auto":
        return _auto(pairs, options)
    return Distribution(phi, Sampler(pairs.graph, _chances(phi, pairs, options), stratified=phi in ADDITIONS))


def _chances(phi: str, pairs: Pairs, options: CommonOptions) -> Floats:
    return learn_chances(pairs, options) if phi == "learned" else fixed_chances(pairs.graph, phi)


def _auto(pairs: Pairs, options: CommonOptions) -> Distribution:
    if len(pairs) < FEWEST_PAIRS:
        raise StratVizError(f"Auto holds some pairs out, so it needs {FEWEST_PAIRS} at least. Try degree.")
    kept, held = pairs.split(HELD_OUT, stream(options.seed, "auto"))
    names = ["degree", *(f"uniform:{p:g}" for p in plausible_densities(pairs.graph)), "learned"]
    marks = [0.05 * number for number in range(len(names))] + [0.6]
    trials = {}
    for number, name in enumerate(names):
        with progress.step(f"Trying φ {name} on held-out pairs", marks[number], marks[number + 1]):
            trials[name] = agreement(_chances(name, kept, options), held, TRIAL_SUBGRAPHS, options)
    best = max(trials, key=trials.__getitem__)
    with progress.step(f"Fitting φ {best} on all pairs", 0.6, 1.0):
        return Distribution(best, Sampler(pairs.graph, _chances(best, pairs, options), stratified=True), trials)
