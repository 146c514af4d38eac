"""Sixty players for ten rounds in one room, on loopback, on the town.

The projector and one phone are pages in Chromium. The other phones make the same requests without a browser. In each
round all tap their picks within two seconds, a tenth change them, and a tenth lose their connection and come back.
The rounds go through all four levels, and a teaching round follows. STRATVIZ_ROOM_ROUNDS shortens the game.
"""

import asyncio
import csv
import os
import random
import time
from collections.abc import Awaitable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import psutil

from benchmarks.report import Row
from benchmarks.running import compile_kernels
from benchmarks.teaching import next_try
from stratviz.play import tasks
from tests.browser_driver import Tab, launch, serve
from tests.phone_driver import Phone

PLAYERS, WAITING_SECONDS = 60, 15
LEVELS = (1, 1, 1, 2, 2, 3, 3, 4, 4, 4)

# `shown` becomes the times of the latest press, and of the first frame that has all the selectors' elements.
_STOPWATCH = """selectors => {
  let pressed;
  const now = () => (performance.timeOrigin + performance.now()) / 1000;
  addEventListener("pointerup", (event) => (pressed = (performance.timeOrigin + event.timeStamp) / 1000), true);
  window.shown = new Promise((resolve) => {
    const look = () => selectors.every((each) => document.querySelector(each))
      ? setTimeout(() => resolve([pressed, now()])) : requestAnimationFrame(look);
    look();
  });
}"""


@dataclass
class Record:
    taps: list[float] = field(default_factory=list)
    submits: list[float] = field(default_factory=list)
    dealing: list[float] = field(default_factory=list)
    presses: list[float] = field(default_factory=list)  # of Reveal, in each round
    arrivals: dict[int, list[float]] = field(default_factory=dict)  # of each round's reveal, on each phone
    projected: list[float] = field(default_factory=list)
    answers: dict[tuple[int, str], set[str]] = field(default_factory=dict)  # by round and nickname
    tasks: list[float] = field(default_factory=list)  # waits for an attack of one's own
    tries: list[float] = field(default_factory=list)
    last_pair: float = 0.0
    megabytes: float = 0.0


async def _play(phone: Phone, seat: int, rounds: int, record: Record) -> None:
    rng = random.Random(seat)
    name = (await phone.post("join", nickname=f"Player {seat}"))["name"]
    await phone.connect()
    for number in range(1, rounds + 1):
        await phone.news(phase="open", round=number)
        names = {node: label for node, label, *_ in phone.board["nodes"]}
        for _ in range(2 if (seat + number) % 10 == 0 else 1):
            picks = rng.sample(phone.board["choices"], phone.board["budget"])
            for placed in range(1, len(picks) + 1):
                await asyncio.sleep(rng.uniform(0, 1 / len(picks)))
                await _timed(record.submits, phone.post("answer", round=number, picks=picks[:placed]))
            record.answers[number, name] = {names[node] for node in picks}
        if (seat + number) % 10 == 5:
            await phone.disconnect()
            await asyncio.sleep(1)
            await phone.connect()
        await phone.news(phase="revealed", round=number)
        record.arrivals.setdefault(number, []).append(time.time())
    await phone.news(phase="teaching")
    await _teach(phone, rounds + 1, np.random.default_rng(seat), record)
    await phone.disconnect()


async def _teach(phone: Phone, number: int, rng: np.random.Generator, record: Record) -> None:
    for done in range(tasks.ATTACKS):
        seen = await _timed(record.tasks, phone.post("next", round=number, attack=done))
        while not seen["task"]["finished"]:
            await asyncio.sleep(rng.uniform(2, 6))
            picks = next_try(seen["board"], seen["task"]["tries"], rng)
            seen = await _timed(record.tries, phone.post("try", round=number, attack=done + 1, picks=picks))
    record.last_pair = time.time()


async def _timed(seconds: list[float], request: Awaitable[Any]) -> Any:
    began = time.perf_counter()
    reply = await request
    seconds.append(time.perf_counter() - began)
    return reply


async def _class(address: str, code: str, rounds: int, record: Record) -> None:
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(PLAYERS))
    await asyncio.gather(*(_play(Phone(address, code), seat, rounds, record) for seat in range(1, PLAYERS)))


def _tap_through(page: Any, number: int, record: Record) -> None:
    page.get_by_role("heading", name=f"Round {number}").wait_for()
    budget, names = int(page.locator("#count").inner_text().split()[2]), set()
    for row in page.locator("#people label").all()[:budget]:
        node = f'[data-node="{row.locator("input").get_attribute("value")}"]'
        page.evaluate(_STOPWATCH, [f"{node}.picked"])
        page.locator(f"{node} path").tap(force=True)
        pressed, shown = page.evaluate("shown")
        record.taps.append(shown - pressed)
        names.add(row.locator("bdi").text_content())
    record.answers[number, "In Chromium"] = names


def _round(teacher: Tab, phone: Tab, number: int, record: Record) -> None:
    teacher.choose("Next round", f"Level {LEVELS[number - 1]}")
    teacher.page.evaluate(_STOPWATCH, [f".st-key-class-reveal-{number}"])
    teacher.page.get_by_role("button", name="Start round").click()
    _tap_through(phone.page, number, record)
    pressed, shown = teacher.page.evaluate("shown")
    record.dealing.append(shown - pressed)
    teacher.page.get_by_text(f"{PLAYERS} of {PLAYERS}").wait_for()
    time.sleep(2)  # for those who change their answer or lose their connection
    teacher.page.evaluate(_STOPWATCH, [".sv-ranking", ".st-key-view-class-heat canvas"])
    phone.page.evaluate(_STOPWATCH, ["#result:not([hidden])"])
    teacher.page.get_by_role("button", name="Reveal the scores").click()
    pressed, shown = teacher.page.evaluate("shown")
    record.presses.append(pressed)
    record.projected.append(shown - pressed)
    record.arrivals.setdefault(number, []).append(phone.page.evaluate("shown")[1])
    teacher.settle()


def _lost(teacher: Tab, record: Record) -> int:
    """The answers that are missing from the downloaded scores, or differ there."""
    with TemporaryDirectory() as folder:
        lines = teacher.download("Scores as CSV", Path(folder)).read_text("utf-8-sig").splitlines()
    scored = {(int(row["round"]), row["name"]): set(row["protectors"].split("|")) for row in csv.DictReader(lines)}
    return sum(scored.get(key) != names for key, names in record.answers.items())


def _spread(seconds: list[float], what: str) -> str:
    median, slow = np.percentile(seconds, [50, 95])
    return f"{slow:.2f} s; median {median:.2f} s, of {len(seconds):,} {what}"


def run(data: Path) -> Iterator[Row]:
    from playwright.sync_api import sync_playwright

    rounds, record = min(len(LEVELS), int(os.environ.get("STRATVIZ_ROOM_ROUNDS", 10))), Record()
    compile_kernels()
    with ThreadPoolExecutor(1) as thread, serve() as (address, process), sync_playwright() as playwright:
        server, browser = psutil.Process(process.pid), launch(playwright)
        teacher = Tab(browser, address).open().open("Class").press("Start a room")
        code = teacher.page.locator(".sv-code").inner_text()
        empty = server.cpu_percent(WAITING_SECONDS)
        phone = Tab(browser, address, viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True)
        phone.page.goto(f"{address}/play?code={code}")
        phone.page.get_by_label("Nickname").fill("In Chromium")
        phone.page.get_by_role("button", name="Join").tap()
        others = thread.submit(asyncio.run, _class(address, code, rounds, record))
        teacher.page.get_by_text(f"{PLAYERS} have joined").wait_for()
        waiting = server.cpu_percent(WAITING_SECONDS)
        for number in range(1, rounds + 1):
            _round(teacher, phone, number, record)
            record.megabytes = max(record.megabytes, server.memory_info().rss / 1e6)
        lost = _lost(teacher, record)
        teacher.choose("Next round", "Teach the learner").page.get_by_role("button", name="Start round").click()
        others.result()
        teacher.page.get_by_text(f"{tasks.ATTACKS * (PLAYERS - 1)} pairs").wait_for()
        teacher.page.wait_for_selector("[data-test-script-state=notRunning]")
        behind = time.time() - record.last_pair
        record.megabytes = max(record.megabytes, server.memory_info().rss / 1e6)
    reveals = [when - pressed for n, pressed in enumerate(record.presses, 1) for when in record.arrivals[n]]
    yield Row(f"{PLAYERS} players, {rounds} rounds: 95th percentile of a tap", "0.5 s", _spread(record.taps, "taps"))
    yield Row("95th percentile from a tap to the server's receipt", "0.5 s", _spread(record.submits, "taps"))
    yield Row("95th percentile from Reveal to a phone's result", "2 s", _spread(reveals, "results"))
    yield Row(
        "95th percentile from Reveal to the projector's ranking and heat", "2 s", _spread(record.projected, "rounds")
    )
    yield Row("Answers lost or changed", "0", f"{lost} of {len(record.answers):,}")
    yield Row("Server memory, the most after any round or the teaching", "under 2 GB", f"{record.megabytes:.0f} MB")
    busy = f"{waiting:.1f}% of a core; {empty:.1f}% with the projector alone"
    yield Row(f"Server's processor time while {PLAYERS} players wait", "not busy", busy)
    starting = f"median {np.median(record.dealing):.1f} s; at most {max(record.dealing):.1f} s"
    yield Row("Starting a round, with any training for its level", "none", starting)
    yield Row("Teaching: 95th percentile of the wait for an attack", "none", _spread(record.tasks, "attacks"))
    yield Row("Teaching: 95th percentile from Try to its score", "0.5 s", _spread(record.tries, "tries"))
    yield Row("Teaching: from the last pair to the projector's score", "none", f"{behind:.1f} s")
