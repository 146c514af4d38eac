"""The credit that moves learned φ, worked out by hand."""

import numpy as np
import pytest
from brute_force import graph_of, nodes

from stratviz.graphs.pairs import Pairs
from stratviz.learning.learned_phi import edge_credit
from stratviz.subgraphs.batch import Sampler
from stratviz.subgraphs.terms import Terms

# Node 0 attacks down two chains, 0 → 1 → 2 → 3 → 4 → 5 and 0 → 6 → 7. Node 8 can cut in at 7; 9 is isolated.
GRAPH = graph_of(10, [(0, 1), (0, 6), (1, 2), (2, 3), (3, 4), (4, 5), (6, 7), (8, 7)])
LONG = {("0", "1"): -5, ("1", "2"): -4, ("2", "3"): -3, ("3", "4"): -2, ("4", "5"): -1}


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        ([1], {}),  # we predict 1 too
        ([6], LONG | {("0", "6"): 2, ("6", "7"): 1}),  # each edge by the nodes saved below it
        ([2], {("0", "1"): -1}),  # only node 1 itself is lost
        ([9], {}),  # a useless protector is taken for a mistake that replaced our pick
        ([1, 8], {("0", "6"): -1}),  # we predict 1 and 6; both answers save 7
        ([1, 2, 8], {("0", "6"): -1}),
        ([2, 3], {("0", "1"): -1, ("0", "6"): -2, ("6", "7"): -1}),
    ],
)
def test_edges_gain_by_whom_the_shown_save_and_lose_by_whom_the_prediction_saves(shown, expected):
    subgraphs = Sampler(GRAPH, np.ones(GRAPH.n_edges)).draw(0, 1)
    credit, _ = edge_credit(Pairs(GRAPH, [nodes(0)], [nodes(*shown)]), subgraphs, subgraphs, Terms())
    assert {edge: amount for edge, amount in zip(GRAPH.edges(), credit, strict=True) if amount} == expected


def test_the_path_of_a_correction_that_cuts_in_gains_too():
    # With no live edge to go by, the prediction is the idle node 4, which has the most followers.
    graph = graph_of(7, [(0, 1), (1, 2), (3, 2), (4, 5), (4, 6)])
    earlier, fresh = (Sampler(graph, np.full(5, chance)).draw(0, 1) for chance in (0.0, 1.0))
    assert edge_credit(Pairs(graph, [nodes(0)], [nodes(3)]), earlier, fresh, Terms())[0].tolist() == [1, 1, 1, 0, 0]
