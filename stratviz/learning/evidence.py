"""All that a learner is given, besides its own options."""

from dataclasses import dataclass

from stratviz.graphs.graph import Graph
from stratviz.graphs.pairs import Pairs
from stratviz.learning.stories.fit import Fit
from stratviz.subgraphs.terms import Terms, TermsOptions


@dataclass(frozen=True, eq=False)
class Evidence:
    """The bare graph, the pairs, and what was fitted to the stories. A file's own edge values are not in it."""

    graph: Graph
    pairs: Pairs
    stories: Fit | None

    @classmethod
    def of(cls, graph: Graph, pairs: Pairs | None = None, stories: Fit | None = None) -> "Evidence":
        bare = graph.bare
        return cls(
            bare, Pairs(bare, [], []) if pairs is None else Pairs(bare, pairs.attackers, pairs.protectors), stories
        )

    def terms(self, options: TermsOptions) -> Terms:
        """Those to train under. Pairs that show an unwilling protector were made when anyone could protect."""
        terms = Terms.of(self.graph, options)
        if terms.willing is None or all(terms.willing[shown].all() for shown in self.pairs.protectors):
            return terms
        return terms.but(willing=None)
