"""All that a learner is given, besides its own options."""

from dataclasses import dataclass

from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Graph
from stratviz.graphs.pairs import Pairs
from stratviz.subgraphs.terms import Terms, TermsOptions


@dataclass(frozen=True, eq=False)
class Evidence:
    """The bare graph, and the pairs and stories on it. A file's own chances and delays are not reachable from it."""

    graph: Graph
    pairs: Pairs
    stories: Cascades | None

    @classmethod
    def of(cls, graph: Graph, pairs: Pairs | None = None, stories: Cascades | None = None) -> "Evidence":
        bare = graph.bare
        examples = Pairs(bare, [], []) if pairs is None else Pairs(bare, pairs.attackers, pairs.protectors)
        return cls(bare, examples, None if stories is None else stories.on(bare))

    def terms(self, options: TermsOptions) -> Terms:
        """Those to train under. Pairs that show an unwilling protector were made when anyone could protect."""
        terms = Terms.of(self.graph, options)
        if terms.willing is None or all(terms.willing[shown].all() for shown in self.pairs.protectors):
            return terms
        return terms.but(willing=None)
