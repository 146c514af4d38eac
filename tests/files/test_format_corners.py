"""The rarer parts of each format, in files so small that the right reading can be seen by eye."""

from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from stratviz.errors import StratVizError
from stratviz.files.evidence.log_files import LogOptions, read_log
from stratviz.files.graphs.graph_reader import read_graph
from stratviz.files.graphs.reading import ReadOptions

MARKET = "%%MatrixMarket matrix "
NODES = '"nodes": [{"id": "x", "name": "a"}, {"id": "y", "name": "b"}]'
RELATIONS = '*Vertices 3\n*Arcs :1 "likes"\n1 2\n*Arcs :2 "hates"\n2 3\n'
GML = 'graph [ directed 1 node [ id 1 label "a" ] node [ id 2 label "b" ] edge [ source 1 target 2 {} ] ]\n'


def read(text, **options):
    return read_graph(text.encode(), "g", ReadOptions(**options))


@pytest.mark.parametrize(
    ("text", "options", "edges", "note"),
    [
        ("*Vertices 3\n*Matrix\n0 1 0\n0 0 2\n0 0 0\n", {}, "1>2 2>3", ""),
        ("*Vertices 3 1\n*Matrix\n0 1\n", {}, "1>3 3>1", ""),
        ("*Vertices 3\n*Arcslist\n1 2 3\n*Network b\n*Arcs\n2 3\n", {}, "1>2 1>3", "it ends on line 3"),
        ('*Vertices 2\n0 "a"\n1 "b"\n*Arcs\n0 1\n', {}, "a>b", ""),
        ("*Vertices 3\n*Arcs\n1: 1 2\n2: 2 3\n", {"relation": "2"}, "2>3", "Of 2 relations, only '2' is read"),
        (RELATIONS, {"relation": "hates"}, "2>3", "only 'hates' is read"),
        (RELATIONS, {"relation": "all"}, "1>2 2>3", "all are read as one"),
        (f"# a remark\n{GML.format('')}", {"source": "target"}, "b>a", ""),
        (GML.format(""), {"target": "source"}, "b>a", ""),
        (GML.format("a 2 b 3"), {}, "a>b", "a and b are read as the paper's delay"),
        (GML.format("") + "graph [ directed 1 edge [ source 2 target 1 ] ]", {}, "a>b b>a", "holds 2 graphs"),
        (GML.format("").replace('"a"', '"&#233;&amp;"'), {}, "é&>b", ""),
        (MARKET + "array real general\n2 2\n0\n0\n5\n0\n", {}, "1>2", ""),
        (MARKET + "array real symmetric\n3 3\n0\n0\n1\n0\n0\n0\n", {}, "1>3 3>1", ""),
        (MARKET + "array real skew-symmetric\n3 3\n0\n0\n1\n", {}, "2>3 3>2", ""),
        (MARKET + "coordinate real general\n3 3 2\n1 2 0\n3 1 4\n", {}, "3>1", ""),
        (f'// remark\n{{"directed": true, {NODES}, "links": [["x", "y"], ["y", "x", 2]]}}', {}, "x>y y>x", ""),
        (f'{{"directed": true, {NODES}, "links": [["b", "a"]]}}', {}, "y>x", "no ids, but names"),
        (f'{{"directed": true, {NODES}, "links": [[2, 1]]}}', {}, "y>x", "positions counted from 1"),
        (f'{{"directed": true, {NODES}, "links": [[1, 0]]}}', {}, "y>x", "counted from 0"),
        (f'{{"directed": true, {NODES}, "links": [["x", "z"]]}}', {}, "x>z", "not listed (1), such as 'z'"),
        (f'{{"directed": true, {NODES}, "links": [[{{"id": "y"}}, {{"id": "x"}}]]}}', {}, "y>x", ""),
        ('{"graph": {"directed": true, "nodes": {"x": {}, "y": {}}, "edges": [["x", "y"]]}}', {}, "x>y", ""),
        ("1,a\n2,b\n3,c\n\n1,2,0.5\n3,1\n", {}, "a>b c>a", ""),
    ],
)  # fmt: skip
def test_a_graph_is_read(text, options, edges, note):
    reading = read(text, **options)
    assert sorted(map(">".join, reading.graph.edges())) == edges.split()
    assert note in " ".join(reading.notes)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("*Vertices 2\n*Matrix\n0 1 0\n", {}, "line 3: The matrix needs 2 rows of 2 numbers"),
        ("*Vertices 2\n*Matrix\n0 1\n0 0\n1 1\n", {}, "line 5: The matrix needs 2 rows"),
        ("*Vertices 2\n*Matrix\n0 x\n", {}, "line 3: The matrix needs"),
        ("*Vertices 2\n*Arcs\n1 3\n", {}, "no node '3': the file announces nodes 1 to 2"),
        ("*Vertices 2\n*Arcs\n0 1\n", {}, "no node '0'"),
        ("*Vertices 2\n*Lines\n", {}, r"line 2: '\*Lines' is not a section"),
        (RELATIONS, {}, "holds 2 relations: 'likes, hates'"),
        (RELATIONS, {"relation": "loves"}, "no relation 'loves'"),
        (GML.format("") + "]", {}, "line 2: The GML is damaged at ']'"),
        (GML.format(""), {"source": "source", "target": "source"}, "the same column"),
        (GML.format(""), {"probability": "source"}, "cannot be the probability column"),
        (GML.replace("target 2 {}", ""), {}, "An edge has no target"),
        (MARKET + "coordinate real general\n2 3 1\n1 2 1\n", {}, "line 2: Expected the size of a square matrix"),
        (MARKET + "coordinate real general\n2 2 1\n1 2 x\n", {}, "line 3: 'x' is not a number"),
        (MARKET + "coordinate real general\n2 2 2\n1 2 1\n", {}, "announces 2 entries but holds only 1"),
        (MARKET + "coordinate real general\n2 2 1\n1 2 1\n2 1 1\n", {}, "line 4: .*holds more"),
        (f'{{{NODES}, "links": [[0, 2]]}}', {"links": "positions"}, "run from 0 to 1, unlike '2'"),
        (f'{{{NODES}, "links": [["p", "q"]]}}', {}, "none of the listed nodes, but others such as 'p'"),
        (f'{{{NODES}, "links": [["x", "y"], ["x"]]}}', {}, "edge 2: .* does not have a source and a target"),
        (f'// remark\n{{{NODES},\n"links": [}}', {}, "line 3: The JSON is damaged"),
        ("a b {}\na b c {'weight': 1}\n", {}, "line 2: Expected two names"),
    ],
)
def test_a_graph_is_refused(text, options, message):
    with pytest.raises(StratVizError, match=message):
        read(text, **options)


def test_nodes_that_pajek_announces_are_there_without_an_edge():
    assert list(read("*Vertices 3\n*Arcs\n1 2\n").graph.names) == ["1", "2", "3"]


@pytest.mark.parametrize("count", [1, 2])
def test_several_graphs_in_one_graphml_file_are_mentioned(count):
    one = '<graph edgedefault="directed"><node id="a"/><node id="b"/><edge source="a" target="b"/></graph>'
    assert ("holds 2 graphs" in " ".join(read(f"<graphml>{one * count}</graphml>").notes)) == (count == 2)


def test_each_zones_abbreviation_means_what_the_zone_database_says():
    places = (
        "America/New_York America/Chicago America/Denver America/Los_Angeles Europe/Lisbon Europe/London Europe/Berlin "
        "Europe/Athens Europe/Moscow Asia/Hong_Kong Asia/Tokyo Asia/Seoul Australia/Sydney Pacific/Auckland"
    )
    moments = [datetime(2024, month, 15, 12, tzinfo=ZoneInfo(place)) for place in places.split() for month in (1, 7)]
    text = "story,user,time\n" + "".join(f"x,ann,{moment:%Y-%m-%d %H:%M %Z}\n" for moment in moments)
    assert read_log(text.encode(), "log", None, LogOptions()).times.tolist() == [each.timestamp() for each in moments]


def shares(text, **options):
    log = read_log(text.encode(), "log", None, LogOptions(**options))
    rows = zip(log.stories, log.users, log.times, strict=True)
    return " ".join(f"{log.story_names[story]}:{log.user_names[user]}@{time:g}" for story, user, time in rows)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("8 ann,1 bo,2\n9 bo,3 cy,4\n", {}, "8:ann@1 8:bo@2 9:bo@3 9:cy@4"),
        ("s1;ann,1,bo,2\ns2;bo,3\n", {}, "s1:ann@1 s1:bo@2 s2:bo@3"),
        ("# a remark\nann:1 bo:2\nbo:3 cy:4\n", {}, "1:ann@1 1:bo@2 2:bo@3 2:cy@4"),
        ("ann 1 bo 2\nbo 3 cy 3\n", {}, "1:ann@1 1:bo@2 2:bo@3 2:cy@3"),
        ("ann,1\nbo,2\n", {"layout": "stories"}, "1:ann@1 2:bo@2"),
        ("7,ann\n8,bo\n\n7,1,8,2\n8,3\n", {}, "1:ann@1 1:bo@2 2:bo@3"),
        ("s\ta\t100\t2\ta:0 a/b:5 a/b/c:9\n", {}, "s:a@100 s:b@105 s:c@109"),
    ],
)
def test_a_story_on_each_line_is_read(text, options, expected):
    assert shares(text, **options) == expected


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("no times here\n", {"layout": "stories"}, "No line holds a story"),
        ("ann,1 bo,2\nbo,3 cy,4\nwhat\nann,5 cy,6\n", {}, "line 3: 'what' is not a story such as 'ann,100 bo,160'"),
        ("7,ann\n8,bo\n\n7,1,8,2\n8,3,9,4\n", {}, "line 5: The list of nodes has no id '9'"),
        ("s\ta\t100\t2\ta:0 a/b:5\nwhat\n", {}, "line 2: 'what' is not a story, a starter"),
        ("s\ta\t100\t2\ta:0 a/b:soon\n", {}, "line 1: .*'soon'"),
    ],
)
def test_a_story_on_each_line_is_refused(text, options, message):
    with pytest.raises(StratVizError, match=message):
        shares(text, **options)
