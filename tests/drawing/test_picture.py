import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from pyvis.network import Network

import stratviz
from stratviz.drawing import scene
from stratviz.drawing.groups import gather
from stratviz.drawing.picture import draw


def named(picture, shape):
    return {node["title"].splitlines()[0] for node in picture.nodes if node["shape"] == shape}


def test_a_picture_has_every_tie_and_gives_each_role_its_shape():
    club = nx.karate_club_graph()
    picture = draw(club, [0, 5], ["33"])
    names = {node["id"]: int(node["label"]) for node in picture.nodes}
    assert isinstance(picture, Network) and picture.num_nodes() == 34
    assert {frozenset((names[e["from"]], names[e["to"]])) for e in picture.edges} == set(map(frozenset, club.edges))
    assert named(picture, "triangle") == {"0", "5"} and named(picture, "square") == {"33"}
    assert (
        next(n["title"] for n in picture.nodes if n["label"] == "33") == f"33\n{club.degree[33]} followers\nProtector"
    )


@pytest.mark.parametrize(("roles", "cause"), [((["x"], []), "no node named"), ((["1"], ["1"]), "cannot be both")])
def test_wrong_roles_are_refused(roles, cause):
    with pytest.raises(stratviz.StratVizError, match=cause):
        draw("karate", *roles)


def test_saving_writes_one_file_in_which_names_are_not_markup(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = '</script><a href="x">José'
    picture = draw(nx.DiGraph([(name, "b")]), [name])
    picture.save_graph("picture.html")
    page = (tmp_path / "picture.html").read_text("utf-8")
    assert [path.name for path in tmp_path.iterdir()] == ["picture.html"]
    assert page.count("</script>") == 2 and "<a href" not in page and "José" in page
    assert picture._repr_html_().count("<") == 2


def test_a_large_graph_is_drawn_around_its_roles_and_says_so():
    picture = draw("kronecker", ["1", "900"], ["77"])
    assert picture.num_nodes() <= 130 and f"{1024 - picture.num_nodes()} nodes are hidden" in picture.generate_html()
    assert named(picture, "triangle") == {"1", "900"} and named(picture, "square") == {"77"}


def test_groups_hold_everyone_each_with_a_nearest_hub():
    network = nx.disjoint_union(nx.barabasi_albert_graph(300, 2, seed=1), nx.empty_graph(7))
    graph = stratviz.load_graph(network)
    hubs, edges = gather(graph, 20, 40)
    place = np.array(graph.names, int)
    chosen = set(place[hubs[place < 300]].tolist())
    assert (
        len(chosen) == 20 and min(network.degree[hub] for hub in chosen) >= sorted(dict(network.degree).values())[-20]
    )
    nearest = nx.multi_source_dijkstra_path_length(network, chosen)
    assert all(nx.shortest_path_length(network, v, place[hubs[graph.numbers[str(v)]]]) == d for v, d in nearest.items())
    assert len(set(hubs[place >= 300])) == 1
    links = set(zip(hubs[graph.sources[edges]], hubs[graph.targets[edges]], strict=True))
    assert len(links) == 40 and len({to for _, to in links}) == 20


def test_a_graph_past_the_layouts_limit_is_drawn_whole_in_groups():
    view = scene.whole(stratviz.load_graph(nx.cycle_graph(6001)))
    assert len(view.nodes) == scene.GROUPS and view.shown[view.hubs].all() and np.isfinite(view.positions).all()
    assert "6,001 people are too many" in view.note and "the dot stands for" in str(view.drawing["nodes"])


def test_drawing_needs_no_streamlit():
    code = "import sys, stratviz.drawing.picture; sys.exit('streamlit' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
