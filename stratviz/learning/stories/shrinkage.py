"""Most edges are tried only a few times, so each one's chance and delay lean on those of similar edges."""

import numpy as np

from stratviz.graphs.graph import Floats, Graph

LOWEST, HIGHEST = 1e-6, 0.99
STRENGTHS = 2.0 ** np.arange(-4, 8.5, 0.5)
MOST_WEIGHED = 20_000  # edges or nodes that choose a prior's strength
MOST_PATHS = 3e7  # of two edges, in counting shared friends
NARROWEST = 0.08  # deviation of a log delay


class ChancePrior:
    """A beta prior for each edge, fitted to all edges (empirical Bayes).

    Its mean follows the edge's traits by a log-linear rule: the target's in-degree, the source's out-degree, whether
    it runs both ways, the friends that its ends share, and how the opposite edge did. That is multiplied by a factor
    for its source and one for its target, each taken from their other edges.
    """

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.strength = 1.0
        keys = graph.sources.astype(np.int64) * graph.n_nodes + graph.targets
        turned = graph.targets.astype(np.int64) * graph.n_nodes + graph.sources
        self.opposite = np.minimum(np.searchsorted(keys, turned), graph.n_edges - 1)
        self.mutual = (keys[self.opposite] == turned) & (turned != keys)
        degrees = np.log(graph.in_degree[graph.targets]), np.log(graph.out_degree[graph.sources])
        columns = *degrees, self.mutual, np.log1p(_shared_friends(graph)), np.zeros(graph.n_edges)
        self.traits = np.array([np.ones(graph.n_edges), *(column - column.mean() for column in columns)])
        self.slopes = np.zeros(len(self.traits))
        self.factors = np.ones((2, graph.n_edges))
        self.mean = np.full(graph.n_edges, 0.1)

    def posterior(self, successes: Floats, failures: Floats) -> Floats:
        chances = (successes + self.strength) / (successes + failures + self.strength / self.mean)
        return np.clip(chances, LOWEST, HIGHEST)

    def refit(self, successes: Floats, failures: Floats) -> None:
        tried = successes + failures
        weight = 1 / (1 + np.maximum(tried - 1, 0) * self.mean / (self.mean + self.strength))  # one edge is one witness
        hits, tries = weight * successes, weight * tried
        surprise = np.log((successes + self.strength) / (tried * self.mean + self.strength))
        self.traits[-1] = self.mutual * surprise[self.opposite]
        rule = self._regress(hits, tries * self.factors.prod(axis=0))
        ends = self.graph.sources, self.graph.targets
        for side, nodes in enumerate(ends):
            expected = tries * rule * self.factors[1 - side]
            seen, due = (np.bincount(nodes, each, self.graph.n_nodes).astype(np.float64) for each in (hits, expected))
            pull = gamma_strength(seen, due)
            self.factors[side] = (seen[nodes] - hits + pull) / (due[nodes] - expected + pull)  # from its other edges
        self.mean = np.clip(rule * self.factors.prod(axis=0), LOWEST, HIGHEST)
        self.strength = _beta_strength(successes, failures, self.mean)

    def _regress(self, hits: Floats, tries: Floats) -> Floats:
        """Poisson regression on the traits, by Newton's method. With no evidence the slopes stay at 0."""
        ridge = np.diag([0.0, 4, 4, 4, 4, 4])
        for _ in range(3):
            self.slopes[0] += np.log(
                (hits.sum() + 0.5) / ((tries + 1 / len(tries)) @ np.exp(self.slopes @ self.traits))
            )
            expected = tries * np.exp(self.slopes @ self.traits)
            curvature = (self.traits * expected) @ self.traits.T + ridge + 1e-6 * np.eye(len(ridge))
            step = np.linalg.solve(curvature, self.traits @ (hits - expected) - ridge @ self.slopes)
            self.slopes[1:] += np.clip(step[1:], -0.5, 0.5)
        self.slopes[0] += np.log((hits.sum() + 0.5) / ((tries + 1 / len(tries)) @ np.exp(self.slopes @ self.traits)))
        return np.exp(self.slopes @ self.traits)


def _shared_friends(graph: Graph) -> Floats:
    """For each edge, the neighbours that its two ends have in common; zero where counting them would take too long."""
    from scipy.sparse import csr_array

    ties = csr_array((np.ones(graph.n_edges, np.float32), (graph.sources, graph.targets)), shape=(graph.n_nodes,) * 2)
    ties = (ties + ties.T).sign()
    if (np.diff(ties.indptr).astype(np.float64) ** 2).sum() > MOST_PATHS:
        return np.zeros(graph.n_edges)
    return (ties @ ties).multiply(ties).tocsr()[graph.sources, graph.targets].astype(np.float64)


def _sampled_rows(relevant: np.ndarray) -> np.ndarray:
    rows = np.flatnonzero(relevant)
    return rows[:: 1 + len(rows) // MOST_WEIGHED]


def gamma_strength(seen: Floats, due: Floats) -> float:
    """The shape of the gamma prior with mean 1 under which Poisson counts `seen` of `due` are likeliest."""
    from scipy.special import gammaln

    rows = _sampled_rows(due > 0)
    a = STRENGTHS[4::2, None]
    seen, due = seen[rows], due[rows]
    evidence = gammaln(seen + a) - gammaln(a) + a * np.log(a) - (seen + a) * np.log(due + a)
    return float(a[np.argmax(evidence.sum(axis=1) + 0.3 * np.log(a[:, 0])), 0])


def _beta_strength(successes: Floats, failures: Floats, mean: Floats) -> float:
    """The first parameter of the beta priors with these means under which the counts are likeliest."""
    from scipy.special import betaln

    rows = _sampled_rows(successes + failures > 0.5)
    k, f = successes[rows], failures[rows]
    odds = 1 / mean[rows] - 1

    def evidence(a: float) -> float:
        return float((betaln(k + a, f + a * odds) - betaln(a, a * odds)).sum() - 0.1 * np.log(a) ** 2)

    low, high = 0, len(STRENGTHS) - 1
    while low < high:  # the evidence has one peak
        middle = (low + high) // 2
        if evidence(STRENGTHS[middle + 1]) > evidence(STRENGTHS[middle]):
            low = middle + 1
        else:
            high = middle
    return float(STRENGTHS[low])


class DelayPrior:
    """Log delays are normal: the edges' means vary by `between`, and one edge's delays by `within`."""

    def __init__(self, mean: float, deviation: float) -> None:
        self.mean = mean
        self.between = self.within = max(deviation**2 / 2, NARROWEST**2)  # variances

    def refit(self, weight: Floats, total: Floats, squares: Floats) -> tuple[Floats, Floats]:
        """Each edge's mean, and the deviation of its next log delay, which includes the doubt about that mean."""
        pull = self.within / self.between
        means = (total + pull * self.mean) / (weight + pull)
        uncertainty = self.within / (weight + pull)
        residue = np.maximum(squares - 2 * means * total + weight * means**2, 0) + weight * uncertainty
        variances = (residue + 3 * self.within) / (weight + 3)
        if (votes := np.minimum(weight, 1.0)).sum() > 1:
            self.mean = float(votes @ means / votes.sum())
            self.between = max(float(votes @ ((means - self.mean) ** 2 + uncertainty) / votes.sum()), 1e-3)
            self.within = max(float(residue.sum() / weight.sum()), NARROWEST**2)
        return means, np.sqrt(np.maximum(variances + uncertainty, NARROWEST**2))
