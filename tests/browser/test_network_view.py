import io

import pytest
from PIL import Image

CAMERA = "[view.panels[0].network.getScale(), view.panels[0].network.getViewPosition(), view.panels[0].pointOf(5)]"


@pytest.mark.parametrize(("path", "scheme"), [("", "light"), ("Defend", "dark")])
def test_graph_and_ratios_fit_a_projector(new_tab, path, scheme):
    tab = new_tab(color_scheme=scheme).open(path)
    assert tab.bars("ratios")["StratLearner"] > tab.bars("ratios")["HD"]
    for part in (".sv-panels", ".sv-legend", ".sv-bars[data-key=ratios]"):
        box = tab.page.locator(part).bounding_box()
        assert box["y"] + box["height"] <= 720 and box["x"] + box["width"] <= 1280
    assert tab.view("view.theme.paper").upper() == {"light": "#FFFFFF", "dark": "#11161D"}[scheme]


def test_a_tap_works_on_a_phone_and_nothing_sticks_out(new_tab):
    tab = new_tab(viewport={"width": 390, "height": 844}, is_mobile=True, has_touch=True).open("?attack=3")
    assert tab.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    tab.page.touchscreen.tap(**tab.view("view.panels[0].pointOf(3)"))
    assert tab.answered().view("view.data.panels[0].attackers") == []


def test_clicks_change_the_attack_but_not_the_camera_and_a_link_shares_them(tab, new_tab):
    tab.open("Defend?attack=3").press("Zoom out")
    before, camera = tab.bars("saved"), tab.view(CAMERA)
    tab.view("view.panels[0].canvas.querySelector('canvas').mark = 1")
    for node in (20, 77, 3):  # faster than the server answers
        tab.click_node(node)
    panel = tab.answered().view("view.data.panels[0]")
    assert panel["attackers"] == [20, 77] and len(panel["protectors"]) == 2 and tab.bars("saved") != before
    assert tab.view(CAMERA) == camera and tab.view("view.panels[0].canvas.querySelector('canvas').mark")
    student = new_tab().open(tab.page.url)
    assert student.view("view.data.panels[0]") == panel and student.bars("saved") == tab.bars("saved")

    tab.press("My protector").click_node(40)
    assert tab.answered().view("view.data.panels[0].protectors") == [40] and "You" in tab.bars("saved")


def test_a_hidden_node_is_found_by_name_and_brought_into_view(tab):
    tab.open("Train?graph=kronecker&train=20&test=20&simulations=50&oracle_draws=50&n_subgraphs=10&attack=1")
    hidden = max(set(range(1024)) - set(tab.view("[...view.panels[0].places.keys()]")))
    tab.find("nobody at all")
    assert "Nobody has that name" in tab.text
    assert tab.find(str(hidden)).view("view.cursor") == hidden
    point, box = tab.view(f"view.panels[0].pointOf({hidden})"), tab.page.locator(".sv-canvas").bounding_box()
    assert point == pytest.approx({"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}, abs=3)

    tab.open("Graph?graph=generated&generator=small-world&size=7000&mean_degree=4")
    hidden = max(set(range(7000)) - set(tab.view("[...view.panels[0].places.keys()]")))
    assert "7,000 people are too many" in tab.text and f"{hidden} is in this dot" in tab.find(str(hidden)).text


def test_two_races_run_on_one_clock(tab):
    tab.open("Defend?mode=versus")
    counts = tab.page.locator(".sv-counts")
    final = counts.all_inner_texts()
    drawn = tab.view("view.panels.map(panel => panel.nodes.get().filter(node => node.shape === 'diamond').length)")
    assert [int(text.split()[0]) for text in final] == drawn and all(drawn)
    tab.page.get_by_label("Time in the race").fill("0")
    assert all(text.startswith("0 misinformed") for text in counts.all_inner_texts())
    tab.page.locator(".sv-play").click()
    tab.page.wait_for_function("document.querySelector('.sv-view').view.step > 1")
    tab.page.locator(".sv-play").click()
    paused = tab.view("view.step")
    assert tab.settle().view("view.step") == paused
    tab.page.get_by_label("Time in the race").fill(str(tab.view("view.lastStep")))
    assert counts.all_inner_texts() == final and "star" in tab.view("view.panels[0].nodes.map(node => node.shape)")
    worlds = {tab.press("Another world").view("view.data.worlds[view.world].number") for _ in range(5)}
    assert len(worlds) == 5
    risks = [
        float(tab.press(mode).view("view.panels[0].counts.textContent").split()[0])
        for mode in ("Risk, unp", "Risk, pro")
    ]
    assert risks[0] - risks[1] == pytest.approx(tab.bars("saved")["StratLearner"], abs=0.11)


def test_why_this_node_follows_a_click(tab):
    panel = tab.open("Defend?mode=why").view("view.data.panels[0]")
    other = next(node for node in panel["protectors"] if node != panel["ring"])
    tab.click_node(other)
    assert tab.answered().view("view.data.panels[0].ring") == other and "Adds to the rest" in tab.text


def test_the_game_hides_the_scores_then_keeps_a_tally(tab):
    oracle = tab.open("Defend?method=Oracle&attack=3-20-77").view("view.data.panels[0].protectors")
    tab.open("Defend?mode=game&attack=3-20-77")
    assert "Oracle" not in tab.text and "you 0 · StratLearner 0 · draws 0" in tab.text
    for node in oracle:
        tab.click_node(node)
    saved = tab.answered().press("Reveal the scores").bars("saved")
    assert (
        saved["You"] == saved["Oracle"]
        and "StratLearner 0" in tab.text
        and "you 0 · StratLearner 0 · draws 0" not in tab.text
    )
    assert tab.press("Next round").view("view.data.panels[0].protectors") == [] and "Oracle" not in tab.text


def test_the_picture_saves_as_png(tab, tmp_path):
    picture = Image.open(io.BytesIO(tab.open("Defend").download("Save PNG", tmp_path).read_bytes())).convert("RGB")
    assert picture.width > 1000 and {(0xD5, 0x5E, 0x00), (0x15, 0x80, 0xC8)} <= {
        rgb for _, rgb in picture.getcolors(10**6)
    }


def test_compare_fits_a_projector_and_a_lesson_opens_its_curves(tab, tmp_path):
    tab.open("Compare")
    for part in (".sv-panels", ".sv-bars"):
        box = tab.page.locator(part).bounding_box()
        assert box["y"] + box["height"] <= 720
    assert len({each.bounding_box()["y"] for each in tab.page.locator(".sv-panel").all()}) == 1
    assert "Both curves climb" in tab.go("Start").press("What do more guesses").text
    rows = tab.download("As CSV", tmp_path).read_text("utf-8-sig").splitlines()
    assert sum("StratLearner" in row for row in rows) == 8
