"""The teacher's page and the solo game, without a browser."""

import json

import networkx as nx
import numpy as np
import pytest
from app_driver import SMALL, charts, go, open_page, press, views, visit, widget, words

from stratviz import load_graph
from stratviz.experiments.stages import Stages
from stratviz.play import levels, registry
from stratviz.play.dealing import room_stages
from stratviz.play.player_view import view
from stratviz.play.registry import ROOMS
from stratviz.play.room import TEACHING
from stratviz.play.rounds import Entry
from stratviz.play.standings import Result
from stratviz.play.store import Store
from stratviz.ui.classroom import addresses, reveal
from stratviz.ui.classroom.boards import PIXELS
from stratviz.ui.classroom.phones import PhoneRoutes


@pytest.fixture
def teacher(monkeypatch):
    monkeypatch.setattr(registry, "room_stages", lambda graph, _: room_stages(graph, 100).but(**SMALL))
    monkeypatch.setattr(PhoneRoutes, "served", True)
    monkeypatch.setattr(addresses, "for_others", lambda _: [])
    monkeypatch.setattr(addresses, "local_only", lambda: True)
    yield (app := open_page("Class", **SMALL))
    ROOMS.end(visit(app).secret)


def labels(app):
    return [button.label for button in app.button]


def test_under_streamlit_run_the_page_says_how_to_start_the_server():
    app = open_page("Class")
    assert "stratviz app --host 0.0.0.0" in words(app) and "Start a room" not in labels(app)


def test_an_uploaded_graph_waits_for_the_teacher_s_agreement(teacher):
    assert "localhost only" in words(teacher)
    visit(teacher).hold(graph=load_graph(nx.path_graph(9)))
    visit(teacher).change(graph="own")
    assert go(teacher, "Class").button(key="class-start").disabled
    teacher.checkbox[0].check().run()
    press(teacher, "Start a room")
    assert ROOMS.of(visit(teacher).secret).stages.graph.n_nodes == 9


def test_the_projector_gives_nothing_away_and_another_visitor_gets_no_controls(teacher):
    def on_screen():
        page = [json.dumps(views(go(teacher, "Class"))), words(teacher), *(e.proto.body for e in teacher.get("html"))]
        return " ".join(page)

    press(press(teacher, "Start a room"), "Start round 1")
    room = ROOMS.of(visit(teacher).secret)
    room.join("a" * 32, "Ann")
    before = on_screen()
    room.submit("a" * 32, 1, room.round.board.choices[:2])
    assert "0 of 1" in before and on_screen() == before.replace("0 of 1", "1 of 1") and "Oracle" not in before
    assert all(not panel["protectors"] and "risk" not in panel for panel in views(teacher)[0]["panels"])
    on_phone = view(room, "a" * 32)["board"]["nodes"]
    projected = [[node["id"], node["x"], node["y"]] for node in views(teacher)[0]["nodes"]]
    assert np.allclose(projected, [[node, x / PIXELS, y / PIXELS] for node, _, x, y, _ in on_phone], atol=0.01)
    assert labels(open_page("Class", code=room.code)) == ["Start a room"]
    ROOMS.end(visit(teacher).secret)
    assert f"Room {room.code} has ended" in words(go(teacher, "Class"))


@pytest.mark.parametrize(
    ("scores", "learner", "headline"),
    [
        ([9.0, 2.0], 9.0, "★ 1 of 2 matched the best answer!"),
        ([9.0, 6.0, 2.0], 5.0, "★ 1 of 3 matched the best answer! 2 beat StratLearner."),
        ([6.0, 2.0], 5.0, "★ 1 of 2 beat StratLearner!"),
        ([5.0, 2.0], 5.0, "1 of 2 drew with StratLearner"),
        ([2.0], 5.0, "StratLearner wins this round"),
        ([], 5.0, "Nobody answered"),
    ],
)
def test_the_headline_is_the_best_that_is_true_of_the_class(scores, learner, headline):
    entries = [Entry(str(seat), "student", [], saved) for seat, saved in enumerate(scores)]
    entries += [Entry("StratLearner", "method", [], learner), Entry("Oracle", "method", [], 9.0)]
    assert reveal.headline(Result(None, {entry.name: entry for entry in entries})) == headline


@pytest.mark.parametrize("graph", [nx.path_graph(4), nx.gnm_random_graph(400, 800, seed=1, directed=True)])
def test_a_class_teaches_on_any_graph_even_with_nowhere_to_keep_its_room(teacher, graph, monkeypatch, tmp_path):
    monkeypatch.setattr(ROOMS, "store", Store(tmp_path))  # a folder
    room = ROOMS.open(visit(teacher).secret, Stages(load_graph(graph), visit(teacher).settings))
    room.join("a" * 32, "Ann")
    room.begin(1, TEACHING)
    assert not views(go(teacher, "Class"))[0]["panels"][0]["links"] and "will end if the server stops" in words(teacher)
    room.next_task("a" * 32, 1, 0)
    room.try_out("a" * 32, 1, 1, view(room, "a" * 32)["board"]["choices"][:1])
    press(teacher, "End the round").toggle[0].set_value(True).run()
    assert "Taught by the class" in json.dumps(charts(teacher)) and len(views(teacher)[0]["panels"]) == 2


def test_the_solo_game_s_last_level_binds_the_visitor_and_the_learner():
    app = open_page("Defend", mode="game", level=4, **SMALL)
    stages = levels.LEVELS[4].rules(visit(app).stages())
    attack = visit(app).roles()[0]
    allowed = levels.may_protect(stages, attack)
    refused = next(node for node in levels.unwilling(stages) if node not in attack)
    app.multiselect[0].set_value(stages.graph.named([refused])).run()
    assert len(attack) == 6 and not len(visit(app).mine) and "not willing" in app.toast[0].value
    app.multiselect[0].set_value(stages.graph.named([allowed.argmax()])).run()
    mine, learners = (panel["protectors"] for panel in views(press(app, "Reveal the scores"))[0]["panels"])
    assert mine == [allowed.argmax()] and allowed[learners].all() and "StratLearner 1" in words(app)
    assert "you 0 · StratLearner 0" in words(open_page("Defend", mode="game", **SMALL))  # another browser
    widget(app, "level").set_value(1).run()
    assert visit(app).view.level == 1 and len(visit(app).roles()[0]) <= 4 and visit(app).settings.head_start == 0
