"""The φ that held-out pairs choose."""

from dataclasses import replace

import numpy as np

from stratviz.errors import StratVizError
from stratviz.graphs.graph import Graph
from stratviz.learning.evidence import Evidence
from stratviz.learning.from_pairs.climb import LABEL
from stratviz.learning.from_pairs.learner import PairLearner
from stratviz.learning.held_out import FEWEST_PAIRS, Fold, Hits, clearly_better, folds
from stratviz.learning.phi import Distribution, Phi
from stratviz.learning.phis.cascades import FromCascades
from stratviz.learning.phis.degree import Degree
from stratviz.learning.phis.learned import Learned, LearnedFromBoth
from stratviz.learning.phis.uniform import Uniform
from stratviz.resources import progress
from stratviz.subgraphs.terms import TermsOptions

ENOUGH_PROTECTORS = 300  # in the held-out pairs; with fewer, even a large lead can be luck
MOST_NODES_REFITTED = 2000  # past this, another fold would take too long
ENOUGH_SHARES = 100  # along an edge, for a log to be evidence by itself


class Auto(Phi):
    kind = "auto"
    about = "Tries several φs, and keeps the one that does best on held-out evidence."
    reads_pairs = True
    reads_stories = True

    def distribution(self, evidence: Evidence, options: TermsOptions) -> Distribution:
        if len(evidence.pairs) < FEWEST_PAIRS:
            if evidence.stories:
                return FromCascades().distribution(evidence, options)
            raise StratVizError(f"Auto holds some pairs out, so it needs {FEWEST_PAIRS} at least. Try degree.")
        if not evidence.graph.n_edges:
            return Degree().distribution(evidence, options)
        return _best_on_held_out_pairs(evidence, options)


class _Candidates:
    """Every φ that `auto` considers, simplest first, and its hits on one fold."""

    def __init__(self, evidence: Evidence, options: TermsOptions, fold: Fold) -> None:
        with progress.step(LABEL, 0.0, 0.7):
            learner = PairLearner(fold)
        self.learners = {Learned.kind: learner}
        self.fixed = {Degree.kind: Degree().distribution(evidence, options)}
        for density in _plausible_densities(evidence.graph):
            chances = np.full(evidence.graph.n_edges, density)
            self.fixed[Uniform(density).name] = learner.timed(chances, learner.lateness)
        if evidence.stories:
            self.fixed[FromCascades.kind] = FromCascades().distribution(evidence, options)
            with progress.step(LABEL, 0.7, 0.9):
                self.learners[LearnedFromBoth.kind] = PairLearner(fold, evidence.stories)
        with progress.step(LABEL, 0.9, 0.9):
            self.hits = {name: fold.hits(phi) for name, phi in self.fixed.items()}
        self.hits |= {name: each.hits for name, each in self.learners.items()}


def _best_on_held_out_pairs(evidence: Evidence, options: TermsOptions) -> Distribution:
    """Of `degree` and the φs with clear evidence for them, the one that names most held-out protectors.

    While there is no such φ and few protectors have been held out, the next fold is tried too.
    """
    all_folds = folds(evidence.pairs, options.seed, evidence.terms(options))
    fold = next(all_folds)
    with progress.step("Trying φs on held-out pairs", 0.0, 0.6):
        candidates = _Candidates(evidence, options, fold)
    hits = candidates.hits
    shown = sum(fold.held.budgets)
    for fold in all_folds:
        if _supported(hits, evidence) or shown >= ENOUGH_PROTECTORS or evidence.graph.n_nodes > MOST_NODES_REFITTED:
            break
        with progress.step("Trying φs on more held-out pairs", 0.6, 0.6):
            more = _Candidates(evidence, options, fold).hits
        hits = {name: np.r_[hits[name], more[name]] for name in hits}
        shown += sum(fold.held.budgets)

    trials = {name: float(each.sum() / max(1, shown)) for name, each in hits.items()}
    best = max([Degree.kind, *_supported(hits, evidence)], key=trials.__getitem__)
    if best in candidates.fixed:
        return replace(candidates.fixed[best], name=best, trials=trials)
    with progress.step(f"Fitting φ {best} on all pairs", 0.6, 1.0):
        return replace(candidates.learners[best].finish(evidence.pairs), name=best, trials=trials)


def _supported(hits: dict[str, Hits], evidence: Evidence) -> list[str]:
    """The φs that clearly beat no data on the pairs, or that rest on a log which is not thin."""
    rich_log = evidence.stories is not None and evidence.stories.explained >= ENOUGH_SHARES
    from_the_log = (FromCascades.kind, LearnedFromBoth.kind) if rich_log else ()
    return [name for name in hits if name in from_the_log or clearly_better(hits[name], hits[Degree.kind])]


def _plausible_densities(graph: Graph) -> list[float]:
    """The three highest that keep a subgraph under 2.5 edges a node."""
    most = 2.5 * graph.n_nodes / graph.n_edges
    return [p for p in (0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.25) if p <= most][-3:]
