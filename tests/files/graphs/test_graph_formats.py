"""Graph formats and workbooks, against what networkx, scipy and openpyxl write."""

import datetime
import io
import json

import networkx as nx
import numpy as np
import openpyxl
import pytest
import scipy.io

from stratviz.errors import StratVizError
from stratviz.files.graphs.graph_reader import read_graph
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.graphs.samples import load_graph

WRITERS = {
    "GraphML": nx.write_graphml,
    "GEXF": nx.write_gexf,
    "GML": nx.write_gml,
    "Pajek": nx.write_pajek,
    "links": lambda graph, file: file.write(json.dumps(nx.node_link_data(graph, edges="links")).encode()),
    "edges": lambda graph, file: file.write(json.dumps(nx.node_link_data(graph, edges="edges")).encode()),
}


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_graph(data, "upload", ReadOptions(**options))


def network(kind):
    graph = kind()
    graph.add_weighted_edges_from([("Zoë", "Ana Li", 0.5), ("Ana Li", "007", 0.25), ("<&>", "<&>", 1.0)])
    graph.add_node("alone")
    return graph


def weights(graph):
    return dict(zip(graph.edges(), graph.probability.tolist(), strict=True))


def expected_weights(graph):
    return {(str(a), str(b)): weight for a, b, weight in graph.to_directed().edges(data="weight")}


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("writer", WRITERS)
def test_what_networkx_writes(writer, kind):
    original = network(kind)
    WRITERS[writer](original, file := io.BytesIO())
    text = file.getvalue().decode()
    for data in (text, text.replace("\n", "\r").encode("utf-16"), f"```\n{text}\n```"):
        graph = read(data, probability="weight").graph
        assert (graph.names, graph.directed) == (tuple(original), original.is_directed())
        assert weights(graph) == expected_weights(original)
    assert read(text).graph.probability is None
    assert ("Ana Li", "Zoë") in read(text, source="target").graph.edges()


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_a_networkx_graph(kind):
    original = network(kind)
    graph = load_graph(original, probability="weight")
    assert (graph.names, weights(graph)) == (tuple(original), expected_weights(original))


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (nx.Graph([(1, "1")]), {}, "both named"),
        ([(1, 2)], {}, "networkx graph"),
        ("x", {"sep": ","}, "no option"),
    ],
)
def test_load_graph_refuses(source, options, message):
    with pytest.raises(StratVizError, match=message):
        load_graph(source, **options)


@pytest.mark.parametrize("separator", [" ", ",", "\t"])
def test_networkx_edge_list_with_attributes(separator):
    original = nx.DiGraph()
    original.add_edge(1, "b", weight=np.float64(0.5), note="x, y: {z}")
    original.add_edge("b", "c", weight=1e-3)
    nx.write_edgelist(original, file := io.BytesIO(), delimiter=separator)
    assert weights(read(file.getvalue(), probability="weight").graph) == expected_weights(original)


@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize("directed", [False, True])
def test_matrix_market(dense, directed):
    original = nx.gnp_random_graph(9, 0.3, seed=1, directed=directed)
    matrix = nx.to_scipy_sparse_array(original)
    scipy.io.mmwrite(file := io.BytesIO(), matrix.toarray() if dense else matrix)
    graph = read(file.getvalue()).graph
    assert (graph.n_nodes, graph.directed) == (9, directed)
    assert set(graph.edges()) == {(str(a + 1), str(b + 1)) for a, b in original.to_directed().edges}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            '<gexf><graph defaultedgetype="directed"><nodes><node id="0" label="A"/><node id="1" label="B"/>'
            '</nodes><edges><edge source="0" target="1"/><edge source="1" target="2" type="undirected"/>'
            "</edges></graph></gexf>",
            "A>B B>2 2>B",
        ),
        (
            '<graphml><key id="v" for="node" attr.name="name"/><graph edgedefault="directed">'
            '<edge source="n0" target="n1"/><node id="n0"><data key="v">A</data></node>'
            '<node id="n1"><data key="v">B</data></node></graph></graphml>',
            "A>B",
        ),
        (
            '<graphml><graph><node id="a"><data key="label">Ana</data></node><edge source="a" target="b"/>'
            "</graph></graphml>",
            "a>b",
        ),
        (
            'Creator "x"\ngraph\n[ node [ id 1 label "É" graphics [ x 1 ] ] edge [ source 1 target 2 ] ]',
            "É>2 2>É",
        ),
        (
            'graph [ directed 1 node [ id 1 label "A" ] node [ id 2 label "A" ] edge [ source 1 target 2 ] ]',
            "1>2",
        ),
        ('% x\n*Vertices 3\n1 "A"\n*Arcs\n1 2\n*Edges\n2 3', "A>2 2>3 3>2"),
        ("*Network x\n*Vertices 3\n*Arcslist\n1 2 3", "1>2 1>3"),
        ("*Vertices 2\n*Matrix\n0 1\n0 0", "1>2"),
        ('{"nodes": [{"name": "A"}, {"name": "B"}], "links": [{"source": 1, "target": 0}]}', "B>A"),
        ('{"nodes": [{"id": 1}, {"id": 0}], "edges": [{"from": 1, "to": 0}]}', "1>0"),
        ('{"elements": {"nodes": [], "edges": [{"data": {"source": "a", "target": "b"}}]}}', "a>b"),
        ('[["a", 1.50], ["007", "a"]]', "a>1.50 007>a"),
    ],
)
def test_other_programs_dialects(text, expected):
    assert {f"{a}>{b}" for a, b in read(text).graph.edges()} == set(expected.split())


def test_json_on_one_long_line():
    assert read(json.dumps({"about": "x" * 2**22, "links": [["a", "b"]]})).graph.edges() == [("a", "b")]


def test_an_attribute_named_probability_is_used_with_its_default():
    text = (
        '<graphml><key id="d" for="edge" attr.name="probability"><default>0.1</default></key><graph>'
        '<edge source="a" target="b"/><edge source="b" target="c"><data key="d">0.7</data></edge>'
        "</graph></graphml>"
    )
    reading = read(text)
    assert weights(reading.graph) == {("a", "b"): 0.1, ("b", "c"): 0.7}
    assert (reading.columns, reading.preview[1]) == (("source", "target", "probability"), ["b", "c", "0.7"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<graphml>\n<graph>\n<node id='a'", "line 3: The XML is damaged"),
        ("<html><body>Not found</body></html>", "not GraphML or GEXF"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entities"),
        ("<graphml><graph>\n<edge source='a'/></graph></graphml>", "line 2: An edge has no target"),
        ('{"nodes": [],\n"links": [}', "line 2: The JSON is damaged"),
        ('{"a": 1}', "node-link"),
        ('{"links": [{"source": 1}]}', "edge 1: "),
        ("graph [\n node [ id 1 ", "line 2: .*cut short"),
        ("*Vertices 2\n*Arcs\n1 3", "line 3: There is no node '3'"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 2", "square"),
        (
            "%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2",
            "announces 2 entries but holds only 1",
        ),
        ("Ana Li Bo {}", "line 1: Expected two names"),
    ],
)
def test_damaged_files(text, message):
    with pytest.raises(StratVizError, match=f"^upload: .*{message}"):
        read(text)


def test_a_workbooks_cells_stay_as_shown():
    rows = [["Title"], [], [None, "From", "To"], [None, 1, 2.0], [None, "NA", 7], [None, "=1+1", True]]
    book = workbook(data=[*rows, [None, 1.5, datetime.datetime(2024, 1, 2)]])
    book["data"]["C5"].number_format = "000"
    expected = {("1", "2"), ("NA", "007"), ("=1+1", "TRUE"), ("1.5", "2024-01-02")}
    assert set(read(saved(book)).graph.edges()) == expected


def test_the_sheet_is_found_or_chosen():
    data = saved(
        workbook(
            About=[["Read me first"]],
            Matrix=[[None, "x", "y"], ["x", None, 1], ["y"]],
            Ties=[[None, None, "Visual Properties"], ["Vertex 1", "Vertex 2", "Color"], ["a", "b"]],
        )
    )
    reading = read(data)
    assert (reading.graph.edges(), reading.sheets) == ([("a", "b")], ("About", "Matrix", "Ties"))
    assert read(data, sheet="Matrix").graph.edges() == [("x", "y")]
    with pytest.raises(StratVizError, match="no sheet 'Other'"):
        read(data, sheet="Other")


def test_a_csv_file_opened_into_one_column():
    assert read(saved(workbook(data=[["source;target"], ["a;b"]]))).graph.edges() == [("a", "b")]
