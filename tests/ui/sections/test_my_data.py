"""The page My data, from a file to a plan."""

import re

import pytest
from app_driver import SMALL, bars, charts, checked, go, open_page, press, views, visit, words
from made_up_logs import tree_log

from stratviz.experiments import example_log, snapshots
from stratviz.experiments.live.race import ELSEWHERE
from stratviz.files.evidence.log_files import understand_log
from stratviz.graphs.cascades import Cascades
from stratviz.ui.visitor import own_data

TREES, ROWS = tree_log(120)
LOG = "story,user,time\n" + "".join(f"{story},{user},{time:.2f}\n" for story, user, time, _ in ROWS) + "new,a1,12000\n"
EDGES = "source,target\n" + "".join(f"{a},{b}\n" for a, b in TREES.edges)
BACKWARDS = "source,target\n" + "".join(f"{b},{a}\n" for a, b in TREES.edges)


def drop(app, content, key="log-upload", name="file.csv"):
    data = content if isinstance(content, bytes) else content.encode()
    return checked(app.file_uploader(key).set_value((name, data, "text/plain")).run())


def menu(app, label):
    return next(each for each in app.selectbox if each.label.startswith(label))


def contacts(app):
    return own_data.stages(visit(app)).people.named(views(app)[-1]["panels"][0]["protectors"])


def paste(app, text):
    app.button_group[0].set_value(True).run()
    return checked(app.text_area[0].set_value(text).run())


@pytest.fixture
def app():
    return drop(open_page("My data", **SMALL), LOG)


def test_a_log_alone_reaches_a_plan_and_leaves_the_five_steps_alone(app):
    assert "121 stories" in words(app) and "The stories over time" in charts(app)
    verdict = own_data.stages(visit(app)).trust().verdict
    assert bars(app, "Contacts who") == {name: each.mean for name, each in verdict.hits.items()}
    assert all("inferred" in view["note"] for view in views(app))
    assert "new" in menu(app, "Still running").value and set(contacts(app)[:2]) == {"a2", "a3"}
    assert not re.search(r"--\w", words(app))
    assert not go(app, "Defend").warning and visit(app).stages().own_log is None


def test_a_held_out_story_shows_its_real_sharers_and_the_contacts_among_them(app):
    picker = menu(app, "Watch a held-out")
    (panel,) = views(checked(picker.set_value(picker.options[0]).run()))[0]["panels"]
    story, named = picker.options[0].split()[0].strip("“”"), own_data.stages(visit(app)).people.named
    real = {user for name, user, *_ in ROWS if name == story}
    assert set(named(event[0] for event in panel["lanes"][0]["events"])) == real
    assert set(named(panel["marks"]["hit"])) == real & set(named(panel["protectors"])) != set()
    assert [event[0] in panel["attackers"] for event in panel["lanes"][0]["events"] if event[1] == ELSEWHERE] == [True]


@pytest.mark.parametrize("text", ["c1", "user\nc1\nnobody", "nobody, C1", "user,time\nc1,5", "c1,5\nnobody,5.1"])
def test_pasted_sharers_are_planned_for(app, text):
    assert set(contacts(paste(app, text))[:2]) == {"c2", "c3"}
    assert ("never seen 1 of" in words(app)) == ("nobody" in text)
    assert "“the story”" not in words(app)


def test_a_refusal_of_pasted_sharers_stays_until_they_change(app):
    app.button_group[0].set_value(True).run()
    app.text_area[0].set_value("c1, c2\nc3").run()
    assert "one name on each line" in app.run().error[0].value
    assert not paste(app, "c1").error


def test_the_plan_follows_the_budget_the_willing_and_the_time(app):
    own_data.change(visit(app), budget=1, candidates=["c4", "c9", "d1"])
    assert contacts(paste(app, "user,time\nc1,5")) == ["c4"]
    now = next(each for each in app.text_input if each.label == "The time now")
    assert "It is too late" in words(checked(now.set_value("90").run())) and not contacts(app)


def test_of_sharers_whom_the_log_has_never_seen_the_data_cannot_tell(app):
    own_data.change(visit(app), candidates=["f15"])
    assert "None of the sharers is in the log" in words(paste(app, "nobody"))


def test_a_wrong_guess_is_changed_on_the_spot(app):
    assert menu(app, "Story").value == "story (guessed)"
    assert "1 story" in words(checked(menu(app, "Story").set_value("All one story").run()))
    assert "This data cannot tell" in words(app) and snapshots.to_bytes(own_data.stages(visit(app)))
    assert checked(menu(app, "Time").set_value("2: user").run()).error and not views(app)


def test_a_graph_dropped_as_a_log_is_the_graph_and_one_button_turns_it(app):
    drop(app, BACKWARDS, name="follows.csv")
    assert "taken as the graph" in words(app) and "fits better with the edges reversed" in words(app)
    assert set(visit(press(app, "Turn the graph")).graph.edges()) == set(TREES.edges)
    assert "reversed" not in words(app) and bars(app, "Real shares averted") and "inferred" not in views(app)[0]["note"]


def test_a_graph_of_other_people_is_no_dead_end(app):
    drop(app, "source,target\nx,y\ny,z\n", "log-graph-upload")
    assert "do not match" in words(app) and contacts(app)


def test_a_log_dropped_on_graph_is_offered_to_my_data():
    app = press(drop(open_page("Graph", **SMALL), LOG, "graph-upload"), "Use it as my log")
    assert app.title[0].value == "Whom should you contact?" and visit(app).settings.graph == "town" and contacts(app)


def test_work_that_was_trained_on_a_log_alone_opens_here_with_what_it_learned(app):
    saved = snapshots.to_bytes(own_data.stages(visit(app)))
    other = drop(open_page("Save", **SMALL), saved, "work-upload", "learned.stratviz")
    stages = own_data.stages(visit(other))
    assert contacts(other) == contacts(app) and stages.origin and stages.adviser_key in stages.restored


def test_the_example_is_an_export_with_no_graph_that_ends_in_mid_story():
    reading = understand_log(example_log.example_log(), example_log.NAME)
    stories = Cascades.of_everyone(None, reading.accepted())
    assert "twarc" in " ".join(stories.notes) and stories.network == "inferred" and len(stories) == example_log.STORIES
    assert (stories.end - stories.times[stories.start[1:] - 1] < 1800).sum() >= 3
