"""Makes the manual's diagrams and screenshots: python docs/pictures/make.py

The screenshots need the `test` extra and a Chromium. The README's animation has its own script, animation.py.
"""

import io
import sys
import tempfile
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from diagrams import DIAGRAMS
from PIL import Image
from playwright.sync_api import sync_playwright

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1] / "tests"))

from browser_driver import Tab, launch, serve  # noqa: E402

TO_THE_TOP = "heading => { heading.style.scrollMargin = 0; heading.scrollIntoView() }"


def tutorial(tab: Tab) -> Iterator[str]:
    """Takes the tutorial's steps, and yields a name whenever the screen is worth a picture."""
    tab.open()
    yield "start"
    tab.press("Lift the lid")
    yield "lid"
    computed(tab.go("Train"))
    tab.drag("Subgraphs (K)", 3 / 12).settle()
    tab.drag("Subgraphs (K)", 9 / 12).settle()
    computed(tab)
    yield "train"
    computed(tab.open().press("Why not just tell the hubs?"))
    tab.press("Risk, protected")
    yield "defend"
    computed(tab.open("Compare"))
    yield "compare"


def own_route(tab: Tab) -> Iterator[str]:
    """The same for My data, with its simulated example. It ends with the briefing on screen."""
    tab.open("My_data").press("Try a simulated example")
    for name, heading in (("read", "2. See how"), ("believe", "3. See whether"), ("plan", "4. Plan")):
        tab.page.get_by_role("heading", name=heading).evaluate(TO_THE_TOP)
        tab.settle()
        yield name
    with tempfile.TemporaryDirectory() as folder:
        tab.page.goto(tab.download("Download the briefing", Path(folder)).as_uri())
    tab.page.set_viewport_size({"width": 860, "height": 720})
    yield "briefing"


def computed(tab: Tab) -> None:
    """Large work waits for its button."""
    while "Not computed" in tab.text:
        tab.press("play_arrow")


def save_screen(tab: Tab, path: Path) -> None:
    """A palette makes the file about a third of the size."""
    tab.page.mouse.move(0, 0)
    if tab.page.url.startswith(tab.address):
        tab.settle()
    screen = Image.open(io.BytesIO(tab.page.screenshot(full_page=True))).convert("RGB")
    screen.quantize(128, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE).save(path, optimize=True)


if __name__ == "__main__":
    for name, draw in DIAGRAMS.items():
        (HERE / name).write_text(draw(), encoding="utf-8", newline="\n")
    with sync_playwright() as playwright, serve() as (address, _):
        tab = Tab(launch(playwright), address, reduced_motion="reduce")
        for name in chain(tutorial(tab), own_route(tab)):
            save_screen(tab, HERE / f"{name}.png")
