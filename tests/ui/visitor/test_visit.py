import networkx as nx
import pytest

from stratviz.experiments.opening import OPENING
from stratviz.ui.visitor.visit import Visit


def on(visit, graph):
    visit.follow_the_graph()
    visit.change(graph=graph)
    visit.follow_the_graph()
    return visit


def onward_strong_ties(visit):
    """How many strong ties lead on from someone who has just heard, on average."""
    graph = nx.DiGraph(visit.graph.edges())
    return visit.settings.strong_share * sum(graph.out_degree[to] for _, to in graph.edges) / len(graph.edges)


def test_on_a_denser_graph_the_opening_is_thinned_to_spread_as_on_the_town_and_back():
    visit = on(Visit(), "karate")
    assert onward_strong_ties(visit) == pytest.approx(onward_strong_ties(Visit()), rel=0.05)
    assert visit.settings.phi_rule.density < OPENING.phi_rule.density
    assert on(visit, "town").settings == OPENING


def test_what_the_visitor_has_set_or_opened_is_left_alone():
    visit = Visit()
    visit.change(strong_share=0.5, phi="degree")
    assert (on(visit, "karate").settings.strong_share, visit.settings.phi) == (0.5, "degree")
    visit.reset(graph="office")  # as opening a file does
    visit.follow_the_graph()
    assert visit.settings == OPENING.but(graph="office")
