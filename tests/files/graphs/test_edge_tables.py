"""Edge lists and matrices in text, as people save them."""

import bz2
import gzip
import io
import json
import zipfile
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from stratviz.errors import StratVizError
from stratviz.files.graphs.graph_reader import read_graph
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.graphs.samples import load_graph

SHARED = Path(__file__).resolve().parents[4] / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the folder ../shared is absent")

RING = {("Zoë", "Ana Li"), ("Ana Li", "Bo"), ("Bo", "Zoë")}
NUMBERS = {("1", "2"), ("2", "3"), ("3", "1")}
BODY = "Zoë,Ana Li\nAna Li,Bo\nBo,Zoë\n"
PLAIN = "source,target\n" + BODY


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_graph(data, "g.txt", ReadOptions(**options))


def edges(content, **options):
    return set(read(content, **options).graph.edges())


def noted(reading, words):
    return any(words in note for note in reading.notes)


@needs_shared
def test_the_shared_examples_give_their_edges():
    for name, expected in json.loads((SHARED / "inputs/expected_edges.json").read_bytes()).items():
        assert sorted(load_graph(SHARED / "inputs" / name).edges()) == sorted(map(tuple, expected)), name


@needs_shared
def test_the_papers_files():
    path = SHARED / "data/kro_diffusionModel.txt"
    reading = read(path.read_bytes(), nodes=1024)
    graph, rows = reading.graph, np.loadtxt(path)
    assert (graph.n_nodes, graph.n_edges, reading.self_loops) == (1024, 2655, 7)
    found = np.c_[graph.sources, graph.targets, graph.delay_scale, graph.delay_shape]
    assert found.tolist() == sorted(rows.tolist())
    facebook = load_graph(SHARED / "data/facebook_combined.txt", directed=False)
    assert (facebook.n_nodes, facebook.n_edges) == (4039, 2 * 88_234)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding",
    [
        "utf-8-sig",
        "utf-16",
        "utf-16-le",
        "utf-16-be",
        "utf-32",
        "utf-32-le",
        "utf-32-be",
        "cp1252",
        "mac_roman",
    ],
)
def test_encodings_and_line_ends(encoding, end):
    assert edges(PLAIN.replace("\n", end).encode(encoding)) == RING


@pytest.mark.parametrize(
    ("encoding", "a", "b"),
    [
        ("cp1252", "O’Brien", "François Müller"),
        ("cp1252", "Þórður", "João Conceição"),
        ("cp1250", "Michał", "Łukasz Wałęsa"),
        ("cp1251", "Иван", "Мария Петрова"),
        ("cp850", "Jürgen", "Zoë"),
        ("cp932", "田中さくら", "ヤマダ"),
        ("gbk", "王小明", "张伟"),
        ("cp949", "김민준", "이서연"),
    ],
)
def test_a_code_page_is_guessed_and_named(encoding, a, b):
    reading = read(f"source,target\n{a},{b}\n".encode(encoding))
    assert reading.graph.edges() == [(a, b)]
    assert noted(reading, "choose the encoding")


def test_a_stray_byte_or_a_chosen_encoding():
    assert edges(PLAIN.encode().replace("ë".encode(), b"\xeb", 1)) == RING
    assert edges("from,to\nΆννα,Νίκος".encode("cp1253"), encoding="cp1253") == {("Άννα", "Νίκος")}


def test_compressed_files():
    with zipfile.ZipFile(zipped := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("data/edges.csv", PLAIN)
    for data in (gzip.compress(PLAIN.encode()), bz2.compress(PLAIN.encode()), zipped.getvalue()):
        assert edges(data) == RING


@pytest.mark.parametrize(
    "text",
    [
        BODY,
        BODY.replace(",", " -> "),
        BODY.replace(",", "\t"),
        *(PLAIN.replace(",", separator) for separator in (";", "\t", "|", " , ")),
        "sep=;\n" + PLAIN.replace(",", ";"),
        "```csv\n" + PLAIN + "```",
        "My friends\n" + BODY,
        "Who follows whom, spring term\n\n" + BODY,
        "Report\nExported:,2020\nBy:,me\nVersion 2\nSpring term\n\n" + PLAIN,
        '# a "quote, left open\n% another\n' + PLAIN + "# the end\n",
        "#source,target\n" + BODY,
        PLAIN + PLAIN,
        PLAIN + ",\n  \nTotal,3\n",
        PLAIN + "\nSource: our survey\n",
        PLAIN.replace("\n", ",\n"),
        PLAIN.replace("ë", "e\u0308", 1).replace(" ", "\xa0", 1),
        *(f"{header}\n{BODY}" for header in ("FROM,TO", "Vertex 1,Vertex 2", "node_a,node_b", "u,v", "V1,V2")),
        *(f"{header}\n{BODY}" for header in ("name,friend", "src_id,dst_id", "follower,followee", "0,1")),
        "Destination town,Origin town\nAna Li,Zoë\nBo,Ana Li\nZoë,Bo",
        "Pupil 1,Pupil 2\n" + BODY,
        "Target,Id,Source\nAna Li,1,Zoë\nBo,2,Ana Li\nZoë,3,Bo",
        "source,from,to\nweb,Zoë,Ana Li\nweb,Ana Li,Bo\nmail,Bo,Zoë",
        ",Visual Properties,\nVertex 1,Vertex 2,Color\n" + BODY,
        "1,Zoë,Ana Li\n2,Ana Li,Bo\n3,Bo,Zoë",
        "Zoë\tknows\tAna Li\nAna Li\tknows\tBo\nBo\tlikes\tZoë",
        "id,sprecher,hörer,n\n1,Zoë,Ana Li,4\n2,Ana Li,Bo,5\n3,Bo,Zoë,1",
        '"from" "to"\n"1" "Zoë" "Ana Li"\n"2" "Ana Li" "Bo"\n"3" "Bo" "Zoë"',
        'Zoë "Ana Li"\n"Ana Li"  Bo\nBo Zoë',
        "| from | to |\n|---|---|\n| Zoë | Ana Li |\n| Ana Li | Bo |\n| Bo | Zoë |",
        ",Zoë,Ana Li,Bo\nZoë,0,1,0\nAna Li,0,0,1\nBo,1,0,0",
        "name;Bo;Zoë;Ana Li\nZoë;;;0,5\nAna Li;x;;\nBo;;2;-",
        "Friends,,,\n\n,Zoë,Ana Li,Bo,Total\nZoë,0,1,0,1\nAna Li,0,0,1,1\nBo,1,0,0,1\nTotal,1,1,1,3",
        '"Zoë" "Ana Li" "Bo"\n"Zoë" 0 1 0\n"Ana Li" 0 0 1\n"Bo" 1 0 0',
        "Zoë,Ana Li,Bo\n0,1,0\n0,0,1\n1,0,0",
        "Details,,Values,\n,ZOË,ANA LI,BO,Age,Notes\n,,-\nZoë,0,1,0,31,new\nAna Li,0,0,1,40,\nBo,1,0,0,25,",
        "Bo,Ana Li,Zoë,\n0,1,0,Zoë\n1,0,0,Ana Li\n0,0,1,Bo",
        "Zoë,0,1,0\nAna Li,0,0,1\nBo,1,0,0",
    ],
)
def test_tables_of_names(text):
    assert edges(text) == RING


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3\n3 1",
        "  1   2\n2\t3\n3 1 # back\n",
        "1\t2\n2\t3\n3 1\n",
        "1 2 0,5\n2 3 0,25\n3 1 0,1",
        "1 2\t0.5\n2 3\t0.5\n3 1\t0.5",
        "1,2\n#4,5\n2,3 # second\n3,1",
        "3\n1 2\n2 3\n3 1",
        "1 2 7\n2 3\n3 1 4",
        "Edges from one to another\n1 2\n2 3\n3 1",
        "Edges from one to another\nsource target\n1 2\n2 3\n3 1",
        "# edges from a to b\n1 2\n2 3\n3 1",
        "# ToNodeId\tFromNodeId\n2\t1\n3\t2\n1\t3",
        "a,b\n1,2\n2,3\n3,1",
        "u,v,w\n1,2,7\n2,3,9\n3,1,4",
        ",0,1\n0,1,2\n1,2,3\n2,3,1",
        "#,from,to\n1,1,2\n2,2,3\n3,3,1",
        "source,target,weight\n1,2,1\n2,3,1\n3,1,1\nTotal,6,3",
        ",1,2,3\n1,0,1,0\n2,0,0,1\n3,1,0,0",
    ],
)
def test_tables_of_numbers(text):
    assert edges(text) == NUMBERS


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a,b\nb,c", "a>b b>c"),
        ("a b\nc d", "a>b c>d"),
        ("node1,node2\nnode3,node4", "node1>node2 node3>node4"),
        ("source,a\na,target\nsource,target", "source>a a>target source>target"),
        ("source,target\n1.0,1\n007,NA\nnull,True", "1.0>1 007>NA null>True"),
        ("#python,#java\n#java,bo\n# note, this\nbo,%x", "#python>#java #java>bo bo>%x"),
        ("from to\n#a #b\nc #a", "#a>#b c>#a"),
        ("#my graph\na b\nb c", "a>b b>c"),
        ("from,to\nTotal,Shell\nBP,Total", "Total>Shell BP>Total"),
        ('from;to\n"a;b";"c""d"\ne,f;g', 'a;b>c"d e,f>g'),
        ("<b>,[1]\n{x},*y", "<b>>[1] {x}>*y"),
        ("http://a,http://b", "http://a>http://b"),
        ("source,b,c,d\na,1,0,0\nb,0,1,0\nc,0,0,1", "a>b b>c c>d"),
        (",source,sink\nsource,0,1\nsink,0,0", "source>sink"),
        (",V1,V2,V3\nV1,0,1,0\nV2,0,0,0\nV3,1,0,0", "V1>V2 V3>V1"),
        ("a,b,1\nb,c,1\nc,a,2", "a>b b>c c>a"),
        ("0 1\n1 2", "0>1 1>2"),
        ("0 1 0\n0 0 1\n1 0 0", "0>1 1>2 2>0"),
    ],
)
def test_names_stay_as_typed(text, expected):
    assert {f"{a}>{b}" for a, b in edges(text)} == set(expected.split())


@pytest.mark.parametrize("size", [5, 30, 150])
def test_what_pandas_and_numpy_write(size):
    graph = nx.gnp_random_graph(size, 0.3, seed=size, directed=True)
    for network in (graph, nx.relabel_nodes(graph, lambda n: f"user {n}")):
        expected = {(str(a), str(b)) for a, b in network.edges}
        assert edges(nx.to_pandas_edgelist(network).to_csv()) == expected
        assert edges(pd.DataFrame(list(network.edges)).to_csv()) == expected
        assert edges(nx.to_pandas_adjacency(network).to_csv(sep=";", decimal=",")) == expected
        assert edges(nx.to_pandas_adjacency(network, dtype=int).to_csv(index=False)) == expected
    np.savetxt(text := io.StringIO(), nx.to_numpy_array(graph))
    assert edges(text.getvalue()) == {(str(a), str(b)) for a, b in graph.edges}


def test_a_dataframe():
    network = nx.DiGraph([(5, 7, {"p": 0.5}), (7, 9, {"p": 0.25}), (9, 5, {"p": 1})])
    expected = {("5", "7"), ("7", "9"), ("9", "5")}
    table = nx.to_pandas_edgelist(network)
    others = table.astype(float), table.set_index(["source", "target"]), table.iloc[::-1, ::-1]
    for frame in (table, *others, pd.DataFrame(list(network.edges)), nx.to_pandas_adjacency(network)):
        assert set(load_graph(frame).edges()) == expected
    assert load_graph(table).probability.tolist() == [0.5, 0.25, 1]
    assert ("7", "5") in load_graph(table.set_axis(["x", "y", "z"], axis=1), source="y", target="x").edges()
    with pytest.raises(StratVizError, match="row 2: The target is missing"):
        load_graph(pd.DataFrame({"from": ["a", "b"], "to": ["b", None]}))


def test_node_order():
    assert read("10 9\n9 -1").graph.names == ("-1", "9", "10")
    assert read("10 9\n9 007").graph.names == ("10", "9", "007")
    assert read("2.0e+00 1", nodes=4).graph.names == ("0", "1", "2", "3")


@pytest.mark.parametrize(
    ("text", "directed", "count"),
    [
        ("a b", True, 1),
        ("# Undirected graph: x\n1 2", False, 2),
        ("# Directed graph (each unordered pair of nodes is saved once)\n1 2", True, 1),
        ("% sym unweighted\n1 2", False, 2),
        ("Source,Target,Type\na,b,Undirected", False, 2),
        ("Source,Target,Type\na,b,Undirected\nb,c,Directed", True, 3),
    ],
)
def test_direction_is_honoured_unless_overridden(text, directed, count):
    graph = read(text).graph
    assert (graph.directed, graph.n_edges) == (directed, count)
    assert read(text, directed=not directed).graph.directed is not directed


def test_a_weight_is_a_probability_only_if_chosen_or_so_named():
    text = "from;to;Weight\na;b;0,5\nb;c;25%"
    assert read(text).graph.probability is None
    assert noted(read(text), "'Weight' is not used")
    named = text.replace("Weight", "Probability")
    for reading in (read(text, probability="weight"), read(text, probability="3"), read(named)):
        assert reading.graph.probability.tolist() == [0.5, 0.25]
    assert read(named, probability="").graph.probability is None
    assert read(",a,b\na,0,0.3\nb,0,0", probability="weight").graph.probability.tolist() == [0.3]


def test_the_papers_delay_columns():
    for text in ("0 1 4 9\n1 2 1 2", "source,target,b,a\n0,1,9,4\n1,2,2,1"):
        reading = read(text)
        assert (reading.graph.delay_scale.tolist(), reading.graph.delay_shape.tolist()) == ([4, 1], [9, 2])
        assert noted(reading, "delay parameters")
    for text in (
        "1 2 1 1262304000\n2 3 1 1262304100",
        "% asym positive\n1 2 1 5\n2 3 1 6",
        "1 2 -1 5\n2 3 1 6",
    ):
        assert read(text).graph.delay_scale is None


def test_the_summary_and_preview():
    reading = read("Id,From,To\n1,a,b\n2,a,b\n3,B,B\n")
    summary = json.loads(json.dumps(reading.summary()))
    assert summary | {"notes": []} == {
        "format": "comma-separated edge list",
        "nodes": 3,
        "edges": 2,
        "directed": True,
        "columns": ["Id", "From", "To"],
        "source": "From",
        "target": "To",
        "probability": None,
        "repeats": 1,
        "self_loops": 1,
        "notes": [],
    }
    assert reading.preview[0] == ["1", "a", "b"]
    assert noted(reading, "states no direction")
    assert noted(reading, "'b' and 'B' look alike")


def test_each_guess_can_be_corrected():
    assert noted(read("cat,dog\nx,y"), "read as an edge")
    assert noted(read("3 3\n1 2\n2 3\n3 1"), "counts the nodes and edges")
    assert edges("3 3\n1 2\n2 3\n3 1", header=True) == NUMBERS
    assert edges("cat,dog\nx,y", header=True) == {("x", "y")}
    assert edges("cat,dog\nx,y", source="dog", target="cat") == {("y", "x")}
    assert edges("from,to\nx,y", header=False) == {("from", "to"), ("x", "y")}
    assert edges("from,to\nx,y", source="to") == {("y", "x")}
    assert edges("1 2 3\n4 5 6", source="3", target="column 1") == {("3", "1"), ("6", "4")}
    assert edges("a,b c,d", separator="space") == {("a,b", "c,d")}
    assert noted(read("0 1 1\n1 0 1\n1 1 0"), "it is an edge list")
    assert edges("0 1 1\n1 0 1\n1 1 0", layout="edges") == {("0", "1"), ("1", "0"), ("1", "1")}
    assert edges("5 2\n0 0", layout="matrix") == {("0", "0"), ("0", "1")}


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "empty"),
        ("# nothing", {}, "no edges"),
        ("source,target\n", {}, "no edges"),
        ("a\nb\nc", {}, "two names on each row"),
        ("source,weight\na,1", {}, "No target column"),
        ("source,target\na,b\nc\nd,e", {}, "line 3: The target is missing beside 'c'"),
        ("1 2\n2 3\n3", {}, "line 3: The target is missing beside '3'"),
        ("source,target\na,b\nLi, Ana,b", {}, "line 3: .*has 3 cells"),
        ("Bo Cy\nAna Li Bo\nCy Bo", {}, "line 2: .*has 3 cells"),
        ("1 2 3 4\n1 3\n3 4 1", {}, "line 1: .*has 4 cells"),
        (",2\n2,3\n3,1", {}, "line 1: The source is missing"),
        ('source,target\na,"b\nc,d', {}, "line 2: A quotation mark"),
        ("from,to,probability\na,b,0.5\nb,c,7", {}, "line 3: '7' under 'probability'"),
        (",a,b\na,0,1\nb,oops,0", {}, "line 3: 'oops'"),
        ("0 1 0 0 1\n1 0 0 1 0\n0 0 0 1 1", {}, "needs 5 rows"),
        ("0 1\n1 5", {"nodes": 5}, "line 2: .*0 to 4, unlike '5'"),
        ("a b", {"nodes": 0}, "number of nodes"),
        ("from,to\na,b", {"source": "who"}, "no column 'who'"),
        ("from,to\na,b", {"source": "to", "target": "2"}, "same column"),
        ("a b", {"separator": "colon"}, "Choose separator"),
        ("a b", {"encoding": "zlib"}, "not a usable encoding"),
        (b"a b\n\xeb c", {"encoding": "utf-8"}, "line 2: .*not valid utf-8"),
        (gzip.compress(PLAIN.encode())[:-9], {}, "cut short"),
        (b"%PDF-1.7 a b", {}, "PDF"),
        (bytes(range(256)), {}, "not a text file"),
        ("digraph { a -> b }", {}, "Graphviz"),
    ],
)
def test_refusals_name_the_file_and_the_place(content, options, message):
    with pytest.raises(StratVizError, match=f"^g.txt: .*{message}"):
        read(content, **options)


def test_a_hashtag_after_a_number_is_a_name():
    assert edges("1\t#python\n2\t#java\n3\t4\t# a remark") == {("1", "#python"), ("2", "#java"), ("3", "4")}


def test_a_file_of_many_blocks():
    data = "".join(f"{i % 10_000} {i * 7 % 9_991}\n" for i in range(100_000)).encode()
    graph = read(data).graph
    assert (graph.n_nodes, graph.n_edges) == (10_000, 100_000)
