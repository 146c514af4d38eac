import networkx as nx
import pytest
from app_driver import checked, views
from streamlit.testing.v1 import AppTest

import stratviz
from stratviz.ui.network.finder import best_match


@pytest.mark.parametrize(
    ("text", "name"),
    [("ana", "ana"), ("ANA", "Ana"), ("anab", "Anabel"), ("di", "Dina"), ("ian", "Diana"), ("z", None)],
)
def test_a_name_is_found_whole_before_by_its_start_before_anywhere(text, name):
    graph = stratviz.load_graph(nx.path_graph(["Nadia", "Anabel", "Ana", "ana", "Dina", "Diana"]))
    assert best_match(graph, text) == graph.numbers.get(name)


def test_a_story_is_played_in_its_own_words():
    def page():
        import numpy as np

        import stratviz
        from stratviz.experiments.live.race import Lane, Race
        from stratviz.ui.network import scene, view

        lane = Lane(*np.array([[0, 1, 5], [0, 0, 0], [0, 1, 2], [0, 0, 5]]))
        panel = view.Panel("A story", np.array([0]))
        view.show("story", scene.whole(stratviz.load_graph("karate")), [panel], story=Race(3, [lane], 3))

    (view,) = views(checked(AppTest.from_function(page, default_timeout=60).run()))
    assert [step for _, _, step, *_ in view["panels"][0]["lanes"][0]["events"]] == [0, 1, 2]
    assert view["modes"] == ["race"]
    assert view["roles"]["misinformed"]["label"] == "Heard it by a tie"
