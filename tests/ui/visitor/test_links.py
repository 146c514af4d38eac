import random

import pytest
from app_driver import SMALL, open_page, visit, words

from stratviz.experiments.opening import OPENING
from stratviz.experiments.settings import Settings
from stratviz.graphs.graph import Graph
from stratviz.ui.visitor import links
from stratviz.ui.visitor.visit import DECLARATIONS, Visit


def followed(link, **more):
    fresh = Visit(**more)
    links.follow(fresh, link)
    return fresh


def test_a_link_brings_back_the_settings_the_view_and_the_roles():
    mine = Visit()
    mine.change(graph="karate", alpha=0.001, phi="uniform:0.10", phis="degree,uniform:0.3", mode="versus", noise=0.3)
    mine.set_roles(mine.graph.nodes(["3", "9"]), mine.graph.nodes(["0"]))
    theirs = followed(links.query(mine))
    assert (theirs.settings, theirs.view, theirs.notices) == (mine.settings, mine.view, [])
    assert [mine.graph.named(nodes) for nodes in theirs.roles()] == [["3", "9"], ["0"]]


def test_the_defaults_need_no_link():
    assert links.query(followed({})) == {} and followed({}).settings == OPENING


@pytest.mark.parametrize("link", [{"mode": "versus"}, {"n_subgraphs": "25", "triggering": "strong-weak"}])
def test_what_a_link_of_version_1_left_out_is_as_it_was_then(link):
    old = followed(link)
    for each in (old, followed(links.query(old))):
        assert each.settings == Settings(**{name: value for name, value in link.items() if name != "mode"})
        assert each.view.phis == "uniform:0.01,uniform:0.1,uniform:1,learned,cheat"
        assert sorted(each.graph.named(each.roles()[0])) == ["Cai", "Ivy", "Ken", "Leo", "Mo", "Ned", "Uma"]


@pytest.mark.parametrize(
    "damage",
    [{"n_subgraphs": "1e9"}, {"phi": "x"}, {"attack": "1-999"}, {"attack": "a"}, {"n_subgraph": "5"}, {"alpha": "nan"}],
)
def test_a_damaged_link_keeps_its_sound_part_and_says_so(damage):
    app = open_page("Graph", **SMALL | damage, graph="karate")
    assert visit(app).settings.graph == "karate" and "link is damaged" in words(app)
    assert "link is damaged" not in words(app.run())


def test_names_that_other_sites_add_to_a_link_are_no_damage():
    added = {
        "utm_source": "mail",
        "utm_medium": "x",
        "fbclid": "IwAR0",
        "gclid": "1",
        "ref": "",
        "si": "",
        "embed": "1",
    }
    each = Visit()
    links.follow(each, added | {"v": "2", "graph": "karate"})
    assert (each.notices, links.query(each)) == ([], {"v": "2", "graph": "karate"})
    assert followed(added).settings == OPENING


def test_any_link_gives_a_visit_within_the_limits():
    rng = random.Random(0)
    junk = ["", "-1", "0", "3", "1e400", "9" * 5000, "none", "own", "../x", "\x00", "1-1-1", "uniform:2", ",", "٣"]
    for _ in range(300):
        link = {rng.choice([*DECLARATIONS, "attack", "mine", "upload"]): rng.choice(junk) for _ in range(4)}
        fresh = followed(link)
        assert fresh.settings.graph != "own" and fresh.settings == fresh.settings.but()


def test_an_upload_is_found_only_by_the_browser_that_made_it():
    mine = Visit()
    mine.hold(graph=Graph.build(["secret", "plan"], [0], [1], True))
    mine.change(graph="own")
    link = links.query(mine)
    assert followed(link, secret=mine.secret).graph.names == ("secret", "plan")
    stranger = followed(link)
    assert stranger.own.graph is None and "cannot carry an uploaded graph" in stranger.notices[0]
