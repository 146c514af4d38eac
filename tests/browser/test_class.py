"""A teacher and three phones play two rounds; and the solo game keeps its tally."""

import csv
import re

import pytest

from stratviz import Experiment

SETTINGS = {"train": 40, "test": 30, "simulations": 200, "oracle_draws": 100, "n_subgraphs": 50}
QUERY = "&".join(f"{name}={value}" for name, value in SETTINGS.items())
MARKUP = "=<img src=x>*a*"
NAMES = ["Sam", "Sam (2)", MARKUP]


def shows(tab, words):
    tab.page.get_by_text(words).first.wait_for()
    return tab.page


def tap(phone, count, skip):
    """Tap likely people on the picture, each well off centre, as fingers do. Returns their names."""
    page, names = phone.page, []
    for row in page.locator("#people label").all()[skip : skip + count]:
        node = page.locator(f'[data-node="{row.locator("input").get_attribute("value")}"] path')
        node.evaluate("shape => shape.scrollIntoView({block: 'center'})")
        box = node.bounding_box()
        page.touchscreen.tap(box["x"] + box["width"] / 2 + 10, box["y"] + box["height"] / 2 - 10)
        names.append(row.locator("bdi").text_content())
    return names


def submit(phone):
    phone.page.get_by_role("button", name="Submit").tap()
    shows(phone, "Submitted")


def test_two_rounds_with_three_phones_score_as_the_library_does(new_tab, tmp_path):
    teacher = new_tab().open(f"Class?{QUERY}").press("Start a room")
    link = teacher.page.locator(".sv-invite a").get_attribute("href")
    phones = [new_tab(viewport={"width": 390, "height": 720}, has_touch=True, is_mobile=True) for _ in NAMES]
    first, second, late = phones

    def join(phone, nickname):
        phone.page.goto(link)
        phone.page.get_by_label("Nickname").fill(nickname)
        phone.page.keyboard.press("Enter")
        phone.page.locator("#who:not(:empty)").wait_for()

    join(first, "Sam")
    join(second, "Sam")
    teacher.press("Start round 1")
    join(late, MARKUP)
    picks = {(1, name): tap(phone, 1, skip) for skip, (name, phone) in enumerate(zip(NAMES, phones, strict=True))}
    second.page.reload()  # with a pick that is not yet submitted
    shows(second, "1 of ")
    for phone in phones:
        submit(phone)
    shows(second, "Submitted").reload()
    shows(second, "Submitted")
    shows(teacher, "3 of 3").reload()
    teacher.settle().press("Close the round")
    assert not any("Oracle" in tab.page.content() for tab in phones) and "Oracle" not in teacher.text

    teacher.press("Reveal the scores").choose("Level", "Level 4").press("Start round 2")
    for skip, (name, phone) in enumerate(zip(NAMES[:2], phones, strict=False)):
        shows(phone, "Round 2")
        picks[2, name] = tap(phone, 6, skip)
    submit(first)
    second.page.route("**/answer", lambda route: route.fulfill(body="a Wi-Fi login page"))
    second.page.get_by_role("button", name="Submit").tap()
    shows(second, "Sending").reload()
    shows(second, "Sending").unroute("**/answer")
    shows(late, "The board as a list").get_by_text("The board as a list").press("Enter")
    for key in ("Tab", "Space"):
        late.page.keyboard.press(key)
    picks[2, MARKUP] = [late.page.locator("#people bdi").first.text_content()]
    late.page.get_by_role("button", name="Submit").press("Enter")
    shows(teacher, "3 of 3")
    teacher.press("Close the round").press("Reveal the scores")

    rows = list(csv.DictReader(teacher.download("Scores as CSV", tmp_path).read_text("utf-8-sig").splitlines()))
    assert len(rows) == 2 * (3 + 1 + 5) and float(rows[-1]["head_start"]) > 0
    totals = {}
    for row in rows:
        name, protectors = row["name"].removeprefix("'"), row["protectors"].split("|")
        library = Experiment("town", **SETTINGS, head_start=row["head_start"], willing_share=row["willing_share"])
        saved = library.simulate(row["attackers"].split("|"), protectors)["saved"]
        totals[name] = totals.get(name, 0) + saved
        assert (float(row["saved"]), float(row["total"])) == pytest.approx((saved, totals[name]), abs=1e-5)
        if row["kind"] == "student":
            assert set(protectors) == set(picks[int(row["round"]), name]) and not row["name"].startswith("=")
        if row["kind"] == "student" and row["round"] == "2":
            phone = shows(phones[NAMES.index(name)], "In all rounds")
            projected = teacher.page.locator("tr", has=teacher.page.get_by_text(name, exact=True)).locator("td")
            on_phone = phone.locator(".own td").last, phone.locator("#total b")
            for cells in (on_phone, projected.all()[1:]):
                assert [float(cell.inner_text()) for cell in cells] == pytest.approx([saved, totals[name]], abs=0.0501)

    teacher.press("Race the learner").choose("Who races", MARKUP)
    assert teacher.view("view.data.panels.map(panel => panel.title)") == [MARKUP, "StratLearner"]
    assert not teacher.page.locator("img[src=x]").count()
    assert "6 by students, to 2 attacks" in teacher.press("Train StratLearner").text
    assert len(teacher.download("Pairs as CSV", tmp_path).read_text("utf-8-sig").splitlines()) == 1 + 6
    teacher.press("Remove a player").choose("Player", "Sam (2)").page.get_by_role(
        "button", name="Remove", exact=True
    ).click()
    shows(second, "no longer in this room")
    assert "Round 2" in first.text


def test_the_solo_tally_survives_a_reload_and_stays_with_its_browser(new_tab):
    tab = new_tab().open(f"Defend?mode=game&attack=3-20-77&mine=0&{QUERY}").press("Reveal the scores")
    tally = re.search("Tally: .*", tab.text)[0]
    tab.page.reload()
    assert "1" in tally and tally in tab.settle().press("Next round").text
    assert "you 0 · StratLearner 0 · draws 0" in new_tab().open(tab.page.url).text
