"""What is exported stays text, and comes back unchanged."""

import csv
import io

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from stratviz import StratVizError, load_cascades, load_graph, load_pairs, save_pairs
from stratviz.files.evidence.log_files import log_table
from stratviz.files.evidence.pair_files import read_attacks
from stratviz.files.graphs.graph_reader import read_graph
from stratviz.files.output.edge_list import edge_table
from stratviz.files.output.exports import roles_graphml, table_csv
from stratviz.files.output.tables import write_table
from stratviz.graphs.cascades import Cascades, Log
from stratviz.graphs.graph import Graph
from stratviz.graphs.pairs import Pairs
from stratviz.subgraphs.batch import Sampler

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


def opened(path):
    """The rows as another program reads them, told only the file's name."""
    if path.suffix == ".xlsx":
        rows = list(openpyxl.load_workbook(path).active)
        assert {cell.data_type for row in rows for cell in row} <= {"s", "inlineStr", "n"}  # no formula or error
        return [[cell.value for cell in row] for row in rows]
    if ".json" in path.name:
        frame = pd.read_json(path, lines=".jsonl" in path.name, dtype=False)
    else:
        frame = pd.read_csv(path, sep="\t" if ".tsv" in path.name else ",", dtype=str, keep_default_na=False)
        pieces = (piece for cell in frame.to_numpy().flat for piece in cell.split(";"))  # a German Excel splits there
        assert not any(piece.startswith(tuple("=+-@\t\r")) for piece in pieces)
    return [list(frame.columns), *frame.to_numpy().tolist()]


@pytest.mark.parametrize("ending", ["csv", "TXT", "tsv", "xlsx", "json", "jsonl", "csv.gz", "tsv.bz2", "zip"])
@settings(seeded, max_examples=6)
@example(HOSTILE)
@example(["@ana", "=1+1"])
@given(names)
def test_every_table_is_of_its_kind_and_reads_back_the_same(tmp_path_factory, ending, names):
    path, graph = tmp_path_factory.getbasetemp() / f"table.{ending}", ring(names)
    named = [([a], [b]) for a, b in graph.edges()] + [(names[1:], names[:1]), (names, [])]
    save_pairs(Pairs.from_names(graph, named), path)
    assert list(load_pairs(path, graph)) == named
    assert [graph.named(attack) for attack in read_attacks(path.read_bytes(), "p", graph)] == [a for a, _ in named]
    assert opened(path)[0] == ["attackers", "protectors"]

    write_table(path, edge_table(Sampler(graph.bare, graph.probability)))
    back = load_graph(path)
    assert dict(zip(back.edges(), back.probability, strict=True)) == dict(
        zip(graph.edges(), graph.probability, strict=True)
    )
    assert [float(row[2]) for row in opened(path)[1:]] == pytest.approx(graph.probability)

    people = np.arange(len(names), dtype=np.int32)
    log = Log(names, names, people // 2, people, 0.1 * people, np.where(people % 2, people - 1, -1))
    write_table(path, log_table(stories := Cascades.of(graph, log)))
    for back in (load_cascades(path, graph), load_cascades(path)):
        assert (list(back), back.log.story_names) == (list(stories), tuple(names[: len(stories)]))
        assert set(back.log.graph().edges()) == set(log.graph().edges())
    assert opened(path)[0] == ["story", "user", "time", "from"]


def test_a_kind_that_cannot_be_written_is_refused(tmp_path):
    for name in ("t.xls", "t.parquet", "t.csv.xz", "t.ods.gz", "t.stratviz"):
        with pytest.raises(StratVizError, match=r"cannot be written as .*\.xlsx"):
            write_table(tmp_path / name, {"a": [1]})
    assert not list(tmp_path.iterdir())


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
        ['"=1+1"', "-0.5", ""],
        [r'"a\u003b@b"', "", "400"],
        [r'"x,\ry"', "", ""],
    ]
