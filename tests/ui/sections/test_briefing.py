"""The briefing as its recipient reads it, on a fork where every figure can be counted by hand."""

import re

import networkx as nx
import pytest

from stratviz import load_cascades, load_graph
from stratviz.experiments import planning
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.graphs.cascades import Cascades
from stratviz.ui.sections import briefing
from stratviz.ui.sections.findings import Source

FORK = load_graph(nx.DiGraph([("a", "b"), ("b", "c"), ("c", "d"), ("a", "<e>")]))
SURE = Settings(delays="unit", phi="cheat", train=4, oracle_draws=2)


def page(stages, attacker="a"):
    case = planning.for_attack(stages, FORK.nodes(attacker), 4)
    return briefing.page(case, Source("<log>.csv")).decode().partition("<main>")[2]


def test_it_leads_with_whom_to_contact_and_lists_only_those_who_save_someone():
    text = page(Stages(FORK, SURE))
    assert text.startswith("<h1>Contact these 2 people") and "set by hand" in text and "<e>" not in text
    rows = [re.findall("<td>(.*?)</td>", row) for row in text.split("<tr>")[2:]]
    assert rows == [["1", "b", "100%", "3.00", "3.00"], ["2", "&lt;e&gt;", "100%", "1.00", "4.00"]]
    assert "save 4.0 of them, whether the correction is passed on as readily as the rumour or not at all" in text
    assert "Waiting 1 time unit loses 50% of what could be saved." in text


@pytest.mark.parametrize(
    ("attacker", "wait", "why"), [("a", 3, "at once would save 4.0"), ("d", 0, "not expected to go further")]
)
def test_it_says_when_it_is_too_late(attacker, wait, why):
    text = page(Stages(FORK, SURE.but(head_start=wait)), attacker)
    assert text.startswith("<h1>It is too late.") and why in text and "<table>" not in text


def test_a_thin_log_cannot_tell_and_what_was_left_out_of_it_is_counted():
    rows = [(story, user, 10 * story + step) for story in range(5) for step, user in enumerate("abzb")]
    stories = Cascades.of(FORK, load_cascades(rows).log)
    text = page(Stages(FORK, Settings(graph="own", holdout=0, phi="cascades"), own_log=stories))
    assert text.startswith("<h1>This data cannot tell") and "<log>" not in text
    assert "Left out: 10 rows, or 50.0% of all" in text and "5 by people who are not in the graph" in text
    assert "Of 5 past stories, half had at most 2 sharers" in text
