"""Whatever a reader is given, it returns a result or raises our own one-line error."""

import gzip
import io
import json
import zipfile

from hypothesis import given, settings
from hypothesis import strategies as st

from stratviz.errors import StratVizError
from stratviz.files.evidence.log_files import LogOptions, read_log
from stratviz.files.evidence.pair_files import parse_names, read_attacks, read_candidates, read_pairs
from stratviz.files.graphs.graph_reader import read_graph
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.tables.splitting import SEPARATORS
from stratviz.files.tables.workbooks import workbook_bytes
from stratviz.graphs.graph import Graph

GRAPH = Graph.build(["0", "1", "2", "a", "b", "#a"], [0], [1])
SAMPLES = [
    b"Title\n\nsource,target,probability,Type\na,b,0.5,Directed\nb,1,1,Undirected\nTotal,,1.5,\n",
    b"# Undirected\n# FromNodeId ToNodeId\n0 1 4 9\n1 2 1 1\n",
    b",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\n",
    b"0 1 0\n0 0 1\n1 0 0\n",
    b"a b {'weight': 1}\nb c {}\n",
    b'<graphml><key id="d" for="edge" attr.name="p"/><graph edgedefault="directed"><node id="a"/>'
    b'<edge source="a" target="b"><data key="d">1</data></edge></graph></graphml>',
    b'<gexf><graph><nodes><node id="0" label="a"/></nodes><edge source="0" target="0"/></graph></gexf>',
    b'graph [ directed 1 node [ id 0 label "&#233;" ] edge [ source 0 target 0 weight 1 ] ]',
    b'*Vertices 2\n1 "a"\n*Arcs\n1 2 1\n*Edgeslist\n2 1\n*Matrix\n0 1\n1 0\n',
    b"%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 0.5\n",
    b"%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n0\n",
    b'{"nodes": [{"id": "a"}, {"id": 1}], "links": [{"source": "a", "target": 1, "p": 1}]}',
    b'attackers,protectors\na|b,1\n"""#a""",2\n',
    b"0 1\n2\n1.5\n0.5\n\na\nb\n1\n1\n",
    b"Name,Friend 1,Friend 2\na,b,1\nb,a;1,\n",
    b"3 2\n0 1 2\n1 2\n2\n",
    b"attack,node,role\n1,a,attacker\n1,b,protector\n",
    b"story,user,time,from\nx,a,13/01/2024 9:00 PM EST,\nx,b,2024-01-14T10:00Z,a\n",
    b"a,1 b,2.5\n0,1700000000 1,3\n",
    b"0,a\n1,b\n\n0,1;1,2\n",
    gzip.compress(b"a b\n", mtime=0),
    WORKBOOK := workbook_bytes([["from", "to"], ["a", "b"]]),
]
WORDS = [
    *'\n\n\n,,;\t |"#%012ab[]{}<>-*\0',
    "source",
    "target",
    "attackers",
    "protectors",
    "0.5",
    "Total",
    "sep=",
]

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)
soup = st.lists(st.sampled_from(WORDS), max_size=25).map("".join)
column = st.sampled_from([None, None, "", "1", "2", "3", "weight", "source"])
options = st.just(ReadOptions()) | st.builds(
    ReadOptions,
    directed=st.none() | st.booleans(),
    nodes=st.sampled_from([None, None, 3]),
    source=column,
    target=column,
    probability=column,
    header=st.none() | st.booleans(),
    layout=st.sampled_from([None, "edges", "matrix", "neighbours"]),
    two_mode=st.sampled_from([None, None, "apart", "first", "second"]),
    separator=st.none() | st.sampled_from(list(SEPARATORS)),
    encoding=st.sampled_from([None, None, None, "utf-16", "cp1252"]),
)
values = st.recursive(
    st.none() | st.booleans() | st.integers(-1, 2) | st.sampled_from(["", "a", "\ud800"]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["nodes", "links", "id", "source", "target", "data", "p"]), inner)
    ),
    max_leaves=8,
)


@st.composite
def damaged(draw, data):
    for _ in range(draw(st.integers(0, 3))):
        start = draw(st.integers(0, len(data)))
        patch = draw(st.sampled_from(WORDS).map(str.encode) | st.binary(max_size=2))
        data = data[:start] + patch + data[start + draw(st.sampled_from([0, 1, 2, 9, 999])) :]
    return data


@st.composite
def damaged_workbooks(draw):
    with zipfile.ZipFile(io.BytesIO(WORKBOOK)) as old, zipfile.ZipFile(file := io.BytesIO(), "w") as new:
        victim = draw(st.sampled_from(old.namelist()))
        for name in old.namelist():
            new.writestr(name, draw(damaged(old.read(name))) if name == victim else old.read(name))
    return file.getvalue()


files = st.one_of(
    st.sampled_from(SAMPLES).flatmap(damaged),
    soup.map(str.encode),
    st.binary(max_size=30),
    values.map(lambda value: json.dumps(value).encode()),
    damaged_workbooks(),
)


def attempt(reader, data, *more):
    try:
        return reader(data, "file", *more)
    except StratVizError as error:
        assert str(error).startswith("file: ")
        assert len(str(error).splitlines()) == 1


@seeded
@given(files, options)
def test_the_graph_reader(data, options):
    if reading := attempt(read_graph, data, options):
        assert json.dumps(reading.summary(), ensure_ascii=False).encode()
        assert all(len(row) == len(reading.columns) for row in reading.preview)
        assert {reading.source, reading.target, reading.probability} <= {*reading.columns, None}
        assert all(len(note.splitlines()) == 1 for note in reading.notes)


@seeded
@given(files)
def test_the_pair_readers(data):
    pairs, attacks = attempt(read_pairs, data, GRAPH), attempt(read_attacks, data, GRAPH)
    attempt(read_candidates, data, GRAPH)
    assert all(len(attack) for attack in [*(pairs.attackers if pairs else []), *(attacks or [])])


log_options = st.just(LogOptions()) | st.builds(
    LogOptions,
    user=column,
    origin=column,
    header=st.none() | st.booleans(),
    layout=st.sampled_from([None, "shares", "stories"]),
    time_zone=st.sampled_from([None, "Europe/Berlin", "+25", ".."]),
)


@seeded
@given(files, st.sampled_from([GRAPH, None]), log_options)
def test_the_log_reader(data, graph, options):
    if log := attempt(read_log, data, graph, options):
        assert len(log.stories) == len(log.users) == len(log.times)
        assert log.users.max() < len(set(log.user_names)) == len(log.user_names)


@seeded
@given(soup)
def test_typed_lists(text):
    try:
        assert all(name.lower() in text.lower() for name in GRAPH.named(parse_names(text, GRAPH)))
    except StratVizError as error:
        assert "no node named" in str(error)
