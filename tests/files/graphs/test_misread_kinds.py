"""Kinds of file that pass for a plain list of edges and are none. Each is read rightly, or refused with a remedy."""

import io
import json
import logging
import zipfile

import networkx as nx
import pandas as pd
import pytest

from stratviz import StratVizError, load_graph
from stratviz.experiments.flags import with_flags
from stratviz.files.graphs.graph_reader import read_graph
from stratviz.files.graphs.reading import NodeTable, ReadOptions
from stratviz.files.tables.doubt import Unsettled


def read(content, name="file", **options):
    return read_graph(content.encode() if isinstance(content, str) else content, name, ReadOptions(**options))


def ties(content, name="file", **options):
    return " ".join(sorted(f"{a}>{b}" for a, b in read(content, name, **options).graph.edges()))


def told(content, **options):
    return " ".join(read(content, **options).notes)


ABC = "a>b a>c b>c c>a"
N123 = "1>2 1>3 2>3 3>1"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        # contacts
        ("20 1 2\n20 1 3\n40 2 3\n100 3 1\n120 1 2", N123),
        ("1246262420 1 2 MED NUR\n1246262420 1 3 MED NUR\n1246262431 2 3 NUR NUR\n1246262477 3 1 NUR MED", N123),
        ("31220 1558 1567\n31220 1567 1570", "1558>1567 1567>1570"),
        ("time i j Ci Cj\n100 1 2 A B\n120 3 4 A B\n140 5 6 B A", "1>2 3>4 5>6"),
        ("t,i,j\n1,1,2\n1,1,3\n2,2,3\n3,3,1", N123),
        ("contact_time,day,id1,id2\n5,1,1,2\n5,1,1,3\n6,1,2,3\n9,2,3,1", N123),
        ("0.5 1 2\n0.5 1 3\n1.25 2 3\n2.0 3 1", N123),
        ("9:00 a b\n9:00 a c\n9:05 b c\n9:10 c a", ABC),
        ("2024-01-02 09:00:00 1 2\n2024-01-02 09:00:20 1 3\n2024-01-02 09:01:00 2 3\n2024-01-03 09:00:00 3 1", N123),
        ("who,whom,from,to\na,b,2020-01-01,2020-02-01\na,c,2020-02-01,2021-01-01", "a>b a>c"),
        ("1 2 1400000000\n1 3 1400000020\n2 3 1400000040\n3 1 1400000060", N123),
        # a line of counts
        ("3 4\n1 2\n1 3\n2 3\n3 1", N123),
        ("3 3 4\n1 2\n1 3\n2 3\n3 1", N123),
        ("% counts\n3 4\n1 2 0.1\n1 3 0.1\n2 3 1\n3 1 0.5", N123),
        ("3\n4\n1 2\n1 3\n2 3\n3 1", N123),
        ("3 4\na b\na c\nb c\nc a", ABC),
        ("3 1\n1 2\n1 3\n2 3", N123),
        # surveys
        ("Pupil,First choice,Second choice\na,b,c\nb,c,\nc,a,none", ABC),
        ("Name,Friend 1,Friend 2\na,b,c\nb,c\nc,a", ABC),
        ("Name,Friends,,Class\na,b,c,7\nb,c,,7\nc,a,,8", ABC),
        ("id,friend1,close1,friend2,close2\n1,2,5,3,5\n2,3,1,0,\n3,1,2,0,", N123),
        ("ID,Who helps you?,Whom do you trust?\n1,2,3\n2,3,\n3,1,", N123),
        ("Pupil,Best friend,Second best friend,Third\na,b,,c\nb,,c,\nc,a,,", ABC),
        ("Respondent,Sex,Nominee A,Nominee B\na,F,b,c\nb,M,c,\nc,M,a,", ABC),
        ("ID,Start time,Email,Name,Pick your friends\n1,1/2/24 9:00,x@y,a,b;c;\n2,1/2/24 9:00,y@z,b,c;\n"
         "3,1/2/24 9:05,z@x,c,a;", ABC),
        ("Name,Friends\na,b and c\nb,c\nc,a", ABC),
        ('Name,Friends\na,"b, c"\nb,c\nc,a & b', ABC + " c>b"),
        ("source,target1,target2\na,b,c\nb,c,\nc,a,", ABC),
        ("Timestamp,Email,Your name,Whom do you trust?,Anyone else?\n" + "".join(
            f"1/2/2024 9:0{i},{row[0]}@x.org,{row}\n" for i, row in enumerate(["a,b,c", "b,c,", "c,a,"])), ABC),
        ('Timestamp,Name,Who are your friends?\n1/2/2024 9:00,a,"b, c"\n1/2/2024 9:01,b,c\n1/2/2024 9:02,c,a', ABC),
        # lists of neighbours
        ("a b c\nb c\nc a", ABC),
        ("name,friends\na,b,c\nb,c\nc,a", ABC),
        ("1: 2 3\n2: 3\n3: 1", N123),
        ("a -> b, c\nb -> c\nc -> a", ABC),
        ("1\t2,3\n2\t3\n3\t1", N123),
        ("node,neighbours\n1,2 3\n2,3\n3,1", N123),
        ("from,to\na,\"['b', 'c']\"\nb,['c']\nc,['a']", ABC),
        ("from,to\na,b|c\nb,c\nc,a", ABC),
        ("from,to\na;b,c\na,b\nc,a", ABC),
        ('from,to\n"Li, A","Ek, B"\n"Ek, B","Li, A"', "Ek, B>Li, A Li, A>Ek, B"),
        ("user 1,user 2\nuser 2,user 3", "user 1>user 2 user 2>user 3"),
        # ragged tails
        ("a,b,2020,#x,#y\na,c,2021\nb,c,2020,#y\nc,a,2020,#y,#x,#z", ABC),
        ("from\tto\ttags\na\tb\tx\ty\na\tc\nb\tc\ty\nc\ta", ABC),
        ("1 2 5 red blue\n1 3 4\n2 3 1 blue\n3 1 1", N123),
        # a log, and a table that refers to itself
        ("story,user,time,from\nx,a,1,\nx,b,2,a\nx,c,3,a\ny,b,1,\ny,c,2,b\ny,a,3,c", ABC),
        ("id,name,manager_id\n1,Ana,2\n2,Bo,3\n3,Cy,1", "1>2 2>3 3>1"),
        # direction
        ("% A small network (undirected, unweighted)\n1 2", "1>2 2>1"),
        ("# directed: false\n1 2", "1>2 2>1"),
        ("# The graph is not directed\n1 2", "1>2 2>1"),
        ("# Films directed by friends\n1 2", "1>2"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 directed 1 ] edge [ source 2 target 3 ] ]", "1>2 2>3 3>2"),
        ('<gexf><graph><edge source="a" target="b"/></graph></gexf>', "a>b b>a"),
        ('<graphml><graph edgedefault="directed"><node id="g"><graph edgedefault="undirected">'
         '<edge source="a" target="b"/></graph></node><edge source="b" target="c"/></graph></graphml>', "a>b b>a b>c"),
        # JSON
        ('{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 0, "target": 1}]}', "1>2"),
        ('{"nodes": [{"id": 7, "name": "a"}, {"id": 9, "name": "b"}],'
         '"links": [{"source": "a", "target": "b"}]}', "7>9"),
        ('{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 2}]}', "a>b"),
        ('{"options": {"type": "undirected"}, "nodes": [{"key": "a"}, {"key": "b"}],'
         '"edges": [{"source": "a", "target": "b"}]}', "a>b b>a"),
        ('{"options": {"type": "mixed"}, "nodes": [{"key": "0", "attributes": {"label": "a"}}], "edges": ['
         '{"source": "0", "target": "b", "undirected": true}, {"source": "b", "target": "c"}]}', "a>b b>a b>c"),
        (json.dumps(nx.cytoscape_data(nx.DiGraph([(1, 2)]))), "1>2"),
    ],
)  # fmt: skip
def test_the_clear_reading_is_taken(text, expected):
    assert ties(text) == expected


def test_what_networkx_writes_as_lists():
    for graph in (nx.star_graph(12), nx.complete_graph(10), nx.path_graph(3), nx.gnp_random_graph(30, 0.05, 1, True)):
        for separator in " ,":
            nx.write_adjlist(graph, file := io.BytesIO(), delimiter=separator)
            found = read(file.getvalue()).graph
            assert set(found.edges()) == {(str(a), str(b)) for a, b in graph.edges}
            assert found.n_nodes == len(graph)


def test_a_long_list_of_contacts_is_judged_by_all_its_parts():
    rows = [(28820 + 20 * (i // 3), 1026 + i * 7 % 113, 1026 + (i * 7 + 1 + i % 50) % 113) for i in range(40_000)]
    graph = read("".join(f"{t}\t{a}\t{b}\n" for t, a, b in rows)).graph
    assert set(graph.edges()) == {(str(a), str(b)) for _, a, b in rows}


def test_long_lists_of_neighbours():
    graph = nx.gnm_random_graph(12_000, 110_000, seed=0, directed=True)
    found = read("\n".join(nx.generate_adjlist(graph))).graph
    assert (found.n_nodes, found.n_edges) == (12_000, 110_000)


def test_a_line_of_counts_gives_nodes_and_frees_the_probabilities():
    graph = read("5 2\n0 1 0.5\n1 2 0.25", probability="3").graph
    assert (graph.n_nodes, graph.probability.tolist()) == (5, [0.5, 0.25])
    assert "announces 9 edges, but 3" in told("3 9\n0 1 0.5\n1 2 0.5\n2 0 0.5")


@pytest.mark.parametrize(
    "text",
    [
        '<gexf><graph defaultedgetype="directed"><edge source="1" target="2"/>'
        '<edge source="2" target="3" weight="0.5"/></graph></gexf>',
        "*Vertices 3\n*Arcs\n1 2\n2 3 0.5",
        '{"edges": [{"source": 1, "target": 2, "attributes": {"weight": 1}},'
        '{"source": 2, "target": 3, "attributes": {"weight": 0.5}}]}',
    ],
)
def test_weights_left_out_or_nested(text):
    assert read(text, probability="weight").graph.probability.tolist() == [1, 0.5]


@pytest.mark.parametrize(
    ("text", "flag", "readings"),
    [
        ("employee,manager,mentor\na,b,c\nb,c,a\nc,a,b\nd,a,b", "--layout", None),
        ("1 2 3\n2 3\n3 1", "--layout", [N123, "1>2 2>3 3>1"]),
        ("from,to\na,b;c", "--layout", ["a>b a>c", "a>b;c"]),
        ("2 2\n1 2\n2 1", "--no-header", ["1>2 2>1", "1>2 2>1 2>2"]),
        ("a knows b\nc knows d\ne knows f", "--target-column", ["a>b c>d e>f", "a>knows c>knows e>knows"]),
        ('*Vertices 2\n*Arcs :1 "likes"\n1 2\n*Arcs :2 "hates"\n2 1', "--relation", ["1>2", "2>1", "1>2 2>1"]),
        ("*Vertices 2\n*Arcs\n1: 1 2\n2: 2 1", "--relation", ["1>2", "2>1", "1>2 2>1"]),
        ("user,movie\n1,1\n2,1", "--two-mode", ["user 1>movie 1 user 2>movie 1", "1>2 2>1", "", "1>1 2>1"]),
        ("% bip unweighted\n1 1\n1 2", "--two-mode", None),
        (",1,2,3\n1,1,0,1\n2,0,1,1", "--two-mode", None),
    ],
)
def test_likely_readings_are_offered_and_each_option_settles_it(text, flag, readings):
    with pytest.raises(Unsettled, match=r"^file: ") as refusal:
        read(text)
    assert flag in with_flags(refusal.value.note) and "--" not in refusal.value.note + str(refusal.value)
    found = [ties(text, **way.options) for way in refusal.value.note.remedies]
    assert len(set(found)) == len(found) and found == (readings or found)


def test_two_mode_data_is_projected_as_networkx_does():
    women = nx.davis_southern_women_graph()
    people = women.graph["top"]
    matrix = nx.to_pandas_adjacency(women, dtype=int).loc[people, women.graph["bottom"]].to_csv(index_label="Name")
    listed = "".join(f"{person},{event}\n" for person in people for event in women[person])
    for text in (matrix, listed):
        assert "two-mode" in told(text) and read(text).graph.n_edges == len(women.edges)
        for mode, kept in (("first", people), ("second", women.graph["bottom"])):
            expected = nx.bipartite.projected_graph(women, kept).to_directed()
            assert set(read(text, two_mode=mode).graph.edges()) == set(expected.edges)
    assert ties('*Vertices 3 2\n1 "a"\n2 "b"\n3 "club"\n*Matrix\n1\n1', two_mode="first") == "a>b b>a"


NODES = "Id,Label,timeset\n0,Ana,\n1,Bo,\n2,Cy,\n"
EDGES = "Source,Target,Type,Id,Weight\n0,1,Directed,0,1\n"


def test_a_table_of_nodes_goes_beside_the_edges(tmp_path):
    nodes, edges = (pd.read_csv(io.StringIO(text)) for text in (NODES, EDGES))
    (tmp_path / "nodes.csv").write_text(NODES)
    with zipfile.ZipFile(tmp_path / "both.zip", "w") as archive:
        archive.writestr("g [Edges].csv", EDGES)
        archive.writestr("g [Nodes].csv", NODES)
    with pd.ExcelWriter(tmp_path / "both.xlsx") as book:
        nodes.to_excel(book, sheet_name="Nodes", index=False)
        edges.to_excel(book, sheet_name="Edges", index=False)
    beside = [load_graph(edges, node_table=table) for table in (nodes, tmp_path / "nodes.csv")]
    for graph in (*beside, load_graph(tmp_path / "both.zip"), load_graph(tmp_path / "both.xlsx")):
        assert (graph.names, graph.edges()) == (("Ana", "Bo", "Cy"), [("Ana", "Bo")])
    assert load_graph(tmp_path / "both.xlsx", node_table="").names == ("0", "1")
    assert read("Ana Li,Bo", node_table=NodeTable("n", b"Name\nAna Li\nBo\nCy Ek")).graph.n_nodes == 3


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        (NODES, "file", "table of nodes.*node_table="),
        ("id,label\nann,ann\nbo,bo", "file", "table of nodes"),
        ("name,age,class\nAna,11,1A\nBo,12,1A\nCy,11,2B", "file", "table of nodes"),
        ("".join(f"{1400 + i} {i % 3}B {'MF'[i % 2]}\n" for i in range(12)), "file", "table of nodes"),
        ("Name,Knows [Ana],Knows [Bo]\nAna,No,Yes\nBo,Yes,No\nCy,No,No", "file", "holds answers"),
        ("story,user,time\nx,a,1\nx,b,2", "file", "log of stories.*cascades="),
        ("ann,100 bo,160\nbo,5 cy,7 di,9", "file", "story on each line"),
        ("".join(f"7{' 9 200 3 200 5 200' * n}\n" for n in range(1, 6)), "file", "story on each line"),
        ("1 2 3 4 5\n1 4 5\n2 3 4 1\n3 1 5", "file", "layout='neighbours'"),
        ("attackers,protectors\na|b,c", "file", "file of pairs"),
        ("".join(f"n{i},m{i}\n" for i in range(40)) + "Source,Target\nn1,n2", "file", "line 41: A header stands"),
        ("nodedef> name VARCHAR\na\nedgedef> node1,node2\na,a", "file", "GDF.*Gephi"),
        ("1 Ana\n2 Bo\n#\n1 2 likes", "file", "TGF.*yEd"),
        ("# 1\n2 5\n3 1\n# 2\n3 4", "file", "LGL.*igraph"),
        ("# a\nb 1", "g.lgl", "LGL"),
        ("dl n=3\nformat = fullmatrix\ndata:\n0 1 0\n0 0 1\n1 0 0", "file", "UCINET DL.*Gephi"),
        ("% a ring\n4 4\n2 4\n1 3\n2 4\n1 3", "file", "METIS"),
        ("3 1 001\n2 7\n1 7\n\n", "file", "METIS"),
        ('/* made by dot */\nstrict digraph "my graph" {\na -> b\n}', "file", "Graphviz.*gv2gml"),
        ("c a road map\np sp 2 1\na 1 2 5", "file", "DIMACS"),
        ('{"nodes": [{"id": "a"}], "links": [{"source": "x", "target": "y"}]}', "file", "none of the listed nodes"),
    ],
)
def test_what_is_no_list_of_edges_is_refused_by_name(text, name, message):
    with pytest.raises(StratVizError, match=message):
        read(text, name)


def test_sif():
    text = "a pp b c\nb pd c\nc pp a\nd"
    assert ties(text, "g.sif") == ABC and read(text, "g.sif").graph.n_nodes == 4


def test_every_row_and_column_is_used_or_told(tmp_path, caplog):
    text = "Ties in May\nfrom,to,via,note\na,b,c,x\nb,#N/A,a,\nfrom,to,via,note\nb,c,a,\n,,,y\nTotal,,,\n"
    (tmp_path / "g.csv").write_text(text)
    with caplog.at_level(logging.WARNING, "stratviz"):
        assert load_graph(tmp_path / "g.csv").edges() == [("a", "b"), ("b", "c")]
    for words in (*(f"Line {at} is skipped" for at in (1, 4, 5, 7, 8)), "'via', 'note' are not", "'via' holds names"):
        assert words in caplog.text


@pytest.mark.parametrize(
    ("encoding", "a", "b"),
    [("gbk", "李娜", "刘洋"), ("gbk", "张三", "李四"), ("gbk", "小红", "小明"), ("big5", "陳大文", "林志玲"),
     ("cp949", "철수", "영희"), ("cp1253", "Άννα", "Νίκος"), ("koi8_r", "Иван", "Мария"),
     ("cp1254", "Ayşe Yiğit Doğan", "Çağrı Barış Kılıç"), ("cp1250", "Jiří Zdeněk Dvořák", "Růžena Kateřina Němec"),
     ("cp1257", "Jānis Kārlis Bērziņš", "Līga Kristīne Kalniņa"), ("cp874", "สมชาย วิชัย กิตติ", "มาลี พิมพ์ จันทร์")],
)  # fmt: skip
def test_a_short_file_in_a_code_page(encoding, a, b):
    data = f"source,target\n{a},{b}\n".encode(encoding)
    assert ties(data) == f"{a}>{b}" and "code page" in told(data)
