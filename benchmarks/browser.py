"""What a visitor waits for on a warm server, from input to painted result, timed inside Chromium."""

from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, sync_playwright

from benchmarks.report import Row
from tests.browser_driver import Tab, launch, serve

CLICKS, ROUNDS, SEEDS = 12, 3, (0, 1, 2)
PAGES = ("Graph", "Diffusion", "Pairs", "Train", "Defend", "Compare φ", "How it works", "Paper", "Save", "Start")
SLIDERS = {  # a label, the last place, and runs of places to visit from the opening's
    "K": ("Subgraphs (K)", 12, [(6, 5, 4, 3), (8, 9)]),  # from 400 down to 25, and up to 1,600
    "α": ("Weight of the loss", 5, [(3, 4, 5), (1, 0)]),  # from 0.1 up to 100, and down to 0.001
}
TARGETS = {
    "A click on a node, on Defend": "0.1 s",
    "A click on a node, on Train": "0.1 s",
    "A click on a node, Kronecker": "1 s",
    **{f"A step of {name}, to a value not yet computed": "0.2 s" for name in SLIDERS},
    "Changing page": "0.4 s",
    **{f"… to {page}": "0.4 s" for page in PAGES},
    "Changing page, the first time that each is opened": "",
    "Compare φ's first view, complete, with new settings": "1.5 s",
}

# From the mouse's release until the end of the first frame in which `done(before)` holds.
STOPWATCH = """() => {
  const one = (selector) => document.querySelector(selector);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const view = () => one(".sv-view")?.view;
  const bars = (key) => one(`.sv-bars[data-key=${key}]`)?.innerHTML;
  const complete = (page) => document.title.startsWith(page) && one("[data-test-script-state=notRunning]")
    && !one("[data-testid=stSkeleton], [data-stale=true]")
    && all("[class*=st-key-view-]").every((each) => each.querySelector("canvas"))
    && all(".stPlotlyChart").every((each) => each.querySelector(".main-svg .trace"));
  const before = { saved: bars("saved"), ratios: bars("ratios"), strategy: view()?.data.playback?.strategy };
  window.lap = new Promise((stop, fail) => addEventListener("pointerup", ({ timeStamp }) => {
    const look = () => {
      if (DONE) setTimeout(() => stop((performance.now() - timeStamp) / 1000));
      else if (performance.now() - timeStamp > 60000) fail(new Error("No result came"));
      else requestAnimationFrame(look);
    };
    requestAnimationFrame(look);
  }, { once: true, capture: true }));
}"""
ANSWERED = "!view().pending.length && (!before.saved || bars('saved') !== before.saved)"
RETRAINED = "bars('ratios') !== before.ratios && view().data.playback.strategy !== before.strategy"
COMPARED = "complete('Compare') && all('.sv-panel canvas').length === 3 && bars('sweep')"

Laps = dict[str, list[float]]


def run(data: Path) -> Iterator[Row]:
    with sync_playwright() as playwright:
        measured = _measure(launch(playwright))
    for work, target in TARGETS.items():
        laps = measured[work]
        yield Row(work, target, f"median {median(laps):.2f} s, slowest of {len(laps)} {max(laps):.2f} s")


def _measure(browser: Browser) -> Laps:
    with serve() as (address, _):
        Tab(browser, address).open("Train?graph=karate&phi=learned").context.close()  # compiles every kernel
        tab = Tab(browser, address, reduced_motion="reduce")
        laps = {"Compare φ's first view, complete, with new settings": [_comparison(tab, seed) for seed in SEEDS]}
        tab.context.close()
        tab = Tab(browser, address, reduced_motion="reduce")
        laps |= _pages(tab.open())
        laps["A click on a node, on Defend"] = _clicks(tab.open("Defend"))
        laps["A click on a node, on Train"] = _clicks(tab.open("Train"))
        for name in SLIDERS:
            steps = [lap for seed in (3, 4) for lap in _steps(tab, name, seed)]
            laps[f"A step of {name}, to a value not yet computed"] = steps
        if "Not computed" in tab.open("Defend?graph=kronecker&max_attackers=20").text:
            tab.press("Train")
        laps["A click on a node, Kronecker"] = _clicks(tab)
        tab.context.close()
    return laps


def _lap(tab: Tab, done: str, act: Callable[[], object]) -> float:
    tab.page.evaluate(STOPWATCH.replace("DONE", done))
    act()
    seconds = tab.page.evaluate("window.lap")
    tab.settle()
    return seconds


def _menu(tab: Tab, page: str) -> Callable[[], None]:
    box = tab.page.locator(".st-key-sv-menu a", has_text=page).bounding_box()
    return lambda: tab.page.mouse.click(box["x"] + 15, box["y"] + 10)


def _clicks(tab: Tab) -> list[float]:
    laps = []
    for number in range(CLICKS):
        free = tab.view("view.data.nodes.filter(n => n.size > 1 && !view.data.panels[0].attackers.includes(n.id))")
        point = tab.view(f"view.panels[0].pointOf({free[7 * number % len(free)]['id']})")
        laps.append(_lap(tab, ANSWERED, lambda point=point: tab.page.mouse.click(**point)))
    return laps


def _steps(tab: Tab, name: str, seed: int) -> Iterator[float]:
    """On a seed that the comparison has not used, so that nothing is in the cache."""
    label, last, runs = SLIDERS[name]
    for places in runs:
        tab.open(f"Train?v=2&seed={seed}").page.wait_for_timeout(1500)
        for place in places:
            yield _lap(tab, RETRAINED, lambda place=place: tab.drag(label, place / last))


def _pages(tab: Tab) -> Laps:
    tab.page.wait_for_timeout(2000)  # a visitor reads Start first
    first, *later = [[_lap(tab, f"complete('{page}')", _menu(tab, page)) for page in PAGES] for _ in range(1 + ROUNDS)]
    by_page = {f"… to {page}": list(laps) for page, laps in zip(PAGES, zip(*later, strict=True), strict=True)}
    every = [lap for laps in later for lap in laps]
    return by_page | {"Changing page": every, "Changing page, the first time that each is opened": first}


def _comparison(tab: Tab, seed: int) -> float:
    tab.open(f"?v=2&seed={seed}").page.wait_for_timeout(2000)
    return _lap(tab, COMPARED, _menu(tab, "Compare φ"))
