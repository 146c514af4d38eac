"""What is exported stays text, and comes back unchanged."""

import csv
import io

import networkx as nx
import numpy as np
import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from stratviz.files.evidence.pair_files import pairs_csv, pairs_xlsx, read_attacks, read_pairs
from stratviz.files.graphs.graph_reader import read_graph
from stratviz.files.output.exports import roles_graphml, table_csv
from stratviz.graphs.graph import Graph
from stratviz.graphs.pairs import Pairs

HOSTILE = [
    *(
        "a",
        "b",
        "a|b",
        "|",
        '"a"',
        '"',
        "'a",
        "a,b",
        ",",
        "a;=1",
        "a\nb",
        "a\r\nb",
        "a\tb",
        " a",
        "a ",
        " ",
        "\\",
    ),
    *(
        "=1+1",
        "+1",
        "-1",
        "@x",
        "007",
        "7",
        "7.0",
        "NA",
        "#N/A",
        "# x",
        "%",
        "//x",
        "Total",
        "attackers",
        "sep=;",
    ),
    *(
        "é",
        "e\u0308",
        "ë",
        "\xa0",
        "\0",
        "\x01",
        "\ufffd",
        "\ufeff",
        "_x0041_",
        "x005F_",
        "<b>&amp;</b>",
        "👨‍🔬",
        ":",
    ),
]
names = st.lists(st.sampled_from(HOSTILE) | st.text(min_size=1, max_size=5), min_size=2, max_size=5, unique=True)
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=60)


def ring(names, directed=True):
    nodes = np.arange(len(names))
    return Graph.build(names, nodes, np.roll(nodes, 1), directed, probability=1 / (nodes + 1))


@seeded
@example(HOSTILE)
@given(names)
def test_any_name_survives_in_pairs(names):
    graph = ring(names)
    named = [([a], [b]) for a, b in graph.edges()] + [(names[1:], names[:1]), (names, [])]
    pairs = Pairs.from_names(graph, named)
    text, book = pairs_csv(pairs), pairs_xlsx(pairs)
    for data in (text, book):
        assert list(read_pairs(data, "p", graph)) == named
    assert [graph.named(attack) for attack in read_attacks(text, "p", graph)] == [a for a, _ in named]
    for separator in ",;":
        rows = csv.reader(io.StringIO(text.decode()), delimiter=separator)
        assert not any(cell.startswith(tuple("=+-@\t\r")) for row in rows for cell in row)
    cells = [cell for row in openpyxl.load_workbook(io.BytesIO(book)).active for cell in row if cell.value]
    assert {cell.data_type for cell in cells} == {"s"}


@seeded
@example(HOSTILE, True)
@given(names, st.booleans())
def test_any_name_survives_in_graphml(names, directed):
    graph = ring(names, directed)
    back = read_graph(roles_graphml(graph, graph.nodes(names[:1]), graph.nodes([])), "g.graphml").graph
    assert (set(back.names), back.directed) == (set(names), directed)
    assert dict(zip(back.edges(), back.probability, strict=True)) == dict(
        zip(graph.edges(), graph.probability, strict=True)
    )


def test_networkx_reads_the_roles():
    graph = ring(["<a>", "b", "c"], directed=False)
    positions = np.array([[0.5, -1], [0, 0], [1, 1]])
    read = nx.read_graphml(io.BytesIO(roles_graphml(graph, graph.nodes("<a>"), graph.nodes("c"), positions)))
    assert dict(read.nodes(data="role")) == {"<a>": "attacker", "b": "other", "c": "protector"}
    assert read.nodes["<a>"] == {"label": "<a>", "role": "attacker", "x": 500, "y": -1000}
    assert (read.number_of_edges(), read.edges["b", "c"]["probability"]) == (3, pytest.approx(1 / 3))


def test_excel_is_told_the_encoding_where_it_matters():
    assert table_csv([{"name": "José"}]) == "name\nJosé\n".encode("utf-8-sig")
    assert table_csv([{"name": "Jose"}]) == b"name\nJose\n"


def test_tables_keep_numbers_and_disarm_text():
    rows = [{"method": "=1+1", "mean": np.float64(-0.5)}, {"method": "a;@b", "K": 400}, {"method": "x,\ry"}]
    assert list(csv.reader(io.StringIO(table_csv(rows).decode()))) == [
        ["method", "mean", "K"],
        ["'=1+1", "-0.5", ""],
        ["a;'@b", "", "400"],
        ["x,\ny", "", ""],
    ]
