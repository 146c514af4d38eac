"""The briefing's table, on a fork where every figure can be counted by hand."""

import re

import networkx as nx

from stratviz import load_graph
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.ui.sections import briefing

FORK = load_graph(nx.DiGraph([("a", "b"), ("b", "c"), ("c", "d"), ("a", "e")]))
ATTACK = LiveAttack(Stages(FORK, Settings(delays="unit", phi="cheat", train=4, oracle_draws=2)), FORK.nodes("a"))


def test_the_running_total_sums_what_each_contact_adds():
    page = briefing.page(ATTACK, FORK.nodes(["c", "b", "d", "e"])).decode()
    rows = [re.findall("<td>(.*?)</td>", row) for row in page.split("<tr>")[2:]]
    assert rows == [
        ["1", "c", "2.00", "2.00 to 2.00", "2.00", "100% of runs"],
        ["2", "b", "1.00", "1.00 to 1.00", "3.00", "100% of runs"],
        ["3", "d", "0.00", "0.00 to 0.00", "3.00", "0% of runs"],
        ["4", "e", "1.00", "1.00 to 1.00", "4.00", "100% of runs"],
    ]
