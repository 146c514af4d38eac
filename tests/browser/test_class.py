"""A teacher and two phones play a lesson, through a killed server; and the solo game keeps its tally."""

import csv
import json
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.client import HTTPException
from itertools import count, cycle

import pytest
from browser_driver import free_port, serve
from phone_driver import request

SETTINGS = {"train": 40, "test": 30, "simulations": 200, "oracle_draws": 100, "n_subgraphs": 50}
QUERY = "&".join(f"{name}={value}" for name, value in SETTINGS.items())
OFFLINE = "ERR_CONNECTION|WebSocket|disconnected|not responding|Client [Ee]rror"  # logged while the server is away
MARKUP = "=<img src=x>*a*"


def shows(tab, words):
    tab.page.get_by_text(words).first.wait_for()
    return tab.page


# Whether a tap off the shape's centre is still clearly nearest to it. Each room deals other boards.
APART = """shape => {
  const centre = (each) => { const box = each.getBoundingClientRect(); return [box.x + box.width / 2, box.y + box.height / 2]; };
  const [x, y] = centre(shape), own = shape.closest("[data-node]");
  return [...document.querySelectorAll("[data-node]")].filter((node) => node !== own && node.querySelector("path"))
    .map((node) => centre(node.querySelector("path"))).every(([u, v]) => Math.hypot(u - x - 10, v - y + 10) > 20);
}"""  # noqa: E501


def tap(phone, count):
    """Tap likely people on the picture, each well off centre, as fingers do. Returns their names."""
    page, names = phone.page, []
    for row in page.locator("#people label").all():
        node = page.locator(f'[data-node="{row.locator("input").get_attribute("value")}"] path')
        if node.evaluate(APART):
            node.evaluate("shape => shape.scrollIntoView({block: 'center'})")
            box = node.bounding_box()
            page.touchscreen.tap(box["x"] + box["width"] / 2 + 10, box["y"] + box["height"] / 2 - 10)
            names.append(row.locator("bdi").text_content())
            if len(names) == count:
                return names
    raise AssertionError("The board is too crowded to tap.")


def answer_until_killed(address, code, process):
    """A third player changes their answer without a pause. Returns the last that was acknowledged, and the next."""

    def post(route, **message):
        return json.loads(
            request(f"{address}/play/{route}", json.dumps({"code": code, "token": "c" * 32} | message))[1]
        )

    board, acknowledged = post("join", nickname="Busy")["board"], None
    names = {node: name for node, name, *_ in board["nodes"]}
    with ThreadPoolExecutor(1) as killer, suppress(OSError, HTTPException):
        for sent, pick in zip(count(), cycle(board["choices"])):
            if sent == 20:
                killer.submit(process.kill)
            (acknowledged,) = post("answer", round=1, picks=[pick])["answer"]
    return names[acknowledged], names[pick]


def test_a_lesson_survives_a_killed_server_and_a_closed_browser(new_tab, tmp_path):
    port, rooms = free_port(), str(tmp_path / "rooms.sqlite")
    with serve(port, STRATVIZ_ROOMS=rooms) as (address, process):
        teacher = new_tab(address).open("Class").press("Start a room").press("Start round 1")
        link = teacher.page.locator(".sv-invite a").get_attribute("href")
        sam, late = (new_tab(address, viewport={"width": 390, "height": 720}, has_touch=True) for _ in range(2))
        for phone, nickname in [(sam, "Sam"), (late, MARKUP)]:
            phone.page.goto(link)
            phone.page.get_by_label("Nickname").fill(nickname)
            phone.page.keyboard.press("Enter")
            shows(phone, "0 of 2 placed")
        picks = {"Sam": tap(sam, 2)}
        shows(teacher, "1 of 2")
        busy = answer_until_killed(address, link[-5:], process)

    away = teacher.page.wait_for_selector("[data-test-connection-state=PINGING_SERVER]")
    assert "start it again" in away.evaluate("app => getComputedStyle(app, '::after').content")
    # Streamlit's own advice would come in such a dialog, but only after ten seconds.
    teacher.page.evaluate("document.body.insertAdjacentHTML('beforeend', '<p data-testid=stDialog>yourscript.py</p>')")
    assert "yourscript" not in teacher.text
    shows(late, "is away").get_by_text("The board as a list").press("Enter")
    for key in ("Tab", "Space"):  # one of two protectors, by keyboard, with no server
        late.page.keyboard.press(key)
    picks[MARKUP] = [late.page.locator("#people bdi").first.text_content()]
    assert "Sending" in late.text

    with serve(port, STRATVIZ_ROOMS=rooms):
        shows(late, "Sent ✓")
        shows(sam, "Tap 2 protectors")
        lasting = [cookie for cookie in teacher.context.cookies() if cookie["expires"] > 0]
        teacher.page.goto("about:blank")
        teacher.context.clear_cookies()
        teacher.context.add_cookies(lasting)  # what a browser has when it is opened again
        assert "Oracle" not in sam.page.content() + teacher.open("Class").text
        teacher.press("Reveal the scores")

        scores = teacher.download("Scores as CSV", tmp_path).read_text("utf-8-sig").splitlines()
        rows = {row["name"].strip('"'): row for row in csv.DictReader(scores)}
        assert rows["Busy"]["protectors"] in busy
        for name, phone in [("Sam", sam), (MARKUP, late)]:
            assert set(rows[name]["protectors"].split("|")) == set(picks[name])
            projected = teacher.page.locator("tr", has=teacher.page.get_by_text(name, exact=True)).locator("td")
            for cell in (shows(phone, "In all rounds").locator(".own td").last, projected.nth(1)):
                assert float(cell.inner_text()) == pytest.approx(float(rows[name]["saved"]), abs=0.0501)
        own, learner, oracle = (round(float(rows[name]["saved"]), 1) for name in ("Sam", "StratLearner", "Oracle"))
        assert ("StratLearner beat you" in sam.text) == (own < min(learner, oracle))
        teacher.press("Race the learner").choose("Who races", MARKUP)
        assert teacher.view("view.data.panels.map(panel => panel.title)") == [MARKUP, "StratLearner"]
        assert not teacher.page.locator("img[src=x]").count()

        teacher.choose("Next round", "Teach the learner").press("Start round 2")
        shows(sam, "Attack 1 of 3")
        tried = tap(sam, 2)
        sam.page.get_by_role("button", name="Try").tap()
        best = sam.page.locator("li.best")
        scored = best.text_content()
        assert all(name in scored for name in tried)
        sam.page.reload()
        assert best.text_content() == scored
        teacher.press("End the round")
        shows(teacher, "Taught by the class")
        shows(sam, "with 1 pair")
        assert tried[0] in teacher.download("Pairs as CSV", tmp_path).read_text("utf-8-sig")
        teacher.press("End the room").press("End it and delete it")
        shows(sam, "no longer in this room")
        teacher.page.wait_for_selector("text=has ended")
    for tab in (teacher, sam, late):
        tab.page.goto("about:blank")
        tab.faults[:] = [fault for fault in tab.faults if not re.search(OFFLINE, fault)]


def test_the_solo_tally_survives_a_reload(tab):
    tab.open(f"Defend?mode=game&attack=3-20-77&mine=0&{QUERY}").press("Reveal the scores")
    tally = re.search("Tally: .*", tab.text)[0]
    tab.page.reload()
    assert "1" in tally and tally in tab.settle().press("Next round").text
