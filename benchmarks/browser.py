"""What a visitor waits for on a warm server, timed inside Chromium."""

import statistics
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.report import Row
from tests.browser_driver import Tab, launch, serve

CLICKS = 12
# From the mouse's release until the protectors are painted and the scores have changed.
STOPWATCH = """() => {
  const { view } = document.querySelector(".sv-view");
  const scores = () => document.querySelector(".st-key-saved .scatterlayer")?.textContent;
  const before = scores();
  window.lap = new Promise((done) => addEventListener("pointerup", ({ timeStamp }) => {
    const look = () => !view.pending.length && scores() !== before || performance.now() - timeStamp > 5000
      ? done(performance.now() - timeStamp) : requestAnimationFrame(look);
    requestAnimationFrame(look);
  }, { once: true }));
}"""


def run(data: Path) -> Iterator[Row]:
    with sync_playwright() as playwright, serve() as (address, _):
        browser = launch(playwright)
        tab = Tab(browser, address).open("Train?graph=karate&phi=learned").open("Defend")
        yield Row("A click, default graph", "0.5 s", _clicks(tab))
        began = time.perf_counter()
        tab.page.locator(".st-key-sv-menu").get_by_role("link", name="Compare").click()
        tab.page.wait_for_function("document.querySelector('.legend')?.textContent.includes('Uniform')", polling=50)
        yield Row("Default φ comparison, first curve", "2 s", f"{time.perf_counter() - began:.1f} s")
        tab.page.wait_for_function("document.querySelectorAll('.sv-panel canvas').length > 4", polling=50)
        yield Row("Default φ comparison, complete", "10 s", f"{time.perf_counter() - began:.1f} s")
        if "Not computed" in tab.open("Defend?graph=kronecker&max_attackers=20").text:
            tab.press("Train")
        yield Row("A click, Kronecker", "1 s", _clicks(tab))


def _clicks(tab: Tab) -> str:
    laps = []
    for number in range(CLICKS):
        free = tab.view("view.data.nodes.filter(n => n.size > 1 && !view.data.panels[0].attackers.includes(n.id))")
        tab.page.evaluate(STOPWATCH)
        tab.click_node(free[7 * number % len(free)]["id"])
        laps.append(tab.page.evaluate("window.lap") / 1000)
        tab.settle()
    return f"median {statistics.median(laps):.2f} s, slowest of {CLICKS} {max(laps):.2f} s"
