"""Makes train.gif, the README's animation, by using the real app: python docs/pictures/animation.py

It needs the `test` extra and a Chromium. Each frame is a screenshot with a pointer drawn on it, so the result does
not depend on how fast the machine is.
"""

import io
import sys
from pathlib import Path

from PIL import Image, ImageDraw
from playwright.sync_api import Locator, sync_playwright

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1] / "tests"))

from browser_driver import Tab, launch, serve  # noqa: E402

POINTER = ((0, 0), (0, 22), (5, 17), (9, 26), (13, 24), (9, 16), (16, 16))
GLIDE, GLIDE_MS = 7, 50
Point = tuple[float, float]


class Film:
    def __init__(self, tab: Tab) -> None:
        self.tab, self.pointer = tab, (420.0, 330.0)
        self.frames: list[Image.Image] = []
        self.milliseconds: list[int] = []

    def hold(self, milliseconds: int) -> None:
        self.screen = Image.open(io.BytesIO(self.tab.settle().page.screenshot())).convert("RGB")
        self._add(milliseconds)

    def glide(self, to: Point) -> None:
        start = self.pointer
        for step in range(1, GLIDE + 1):
            share = 1 - (1 - step / GLIDE) ** 2
            self.pointer = (start[0] + share * (to[0] - start[0]), start[1] + share * (to[1] - start[1]))
            self._add(GLIDE_MS)

    def _add(self, milliseconds: int) -> None:
        frame, (x, y) = self.screen.copy(), self.pointer
        ImageDraw.Draw(frame).polygon([(x + dx, y + dy) for dx, dy in POINTER], "black", "white", 2)
        self.frames.append(frame)
        self.milliseconds.append(milliseconds)

    def save(self, path: Path) -> None:
        """With one palette and no dithering, a frame stores only what changed."""
        stills = [frame for frame, ms in zip(self.frames, self.milliseconds, strict=True) if ms > GLIDE_MS]
        width, height = stills[0].size
        sheet = Image.new("RGB", (width, height * len(stills)))
        for place, still in enumerate(stills):
            sheet.paste(still, (0, place * height))
        palette = sheet.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2)
        first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in self.frames)
        first.save(path, save_all=True, append_images=rest, duration=self.milliseconds, loop=0)


def middle(target: Locator) -> Point:
    box = target.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def act(film: Film) -> None:
    tab, page = film.tab, film.tab.page
    film.hold(1500)
    knob = page.get_by_role("slider", name="Subgraphs (K)").locator("xpath=../..")
    film.glide(middle(knob))
    for place in (3, 5, 9):  # K = 25, 100 and 1,600
        tab.drag("Subgraphs (K)", place / 12).settle()
        film.glide(middle(knob))
        film.hold(1900)

    node = tab.view("view.panels[0].pointOf(view.data.nodes.find(node => node.label === 'Uma').id)")
    film.glide((node["x"], node["y"]))
    page.mouse.click(**node)
    tab.answered()
    film.hold(1700)

    film.glide(middle(page.get_by_role("button", name="Watch it learn")))
    for moment in range(tab.view("view.playback.last") + 1):
        tab.view(f"view.playback.seek({moment}, {moment} < view.playback.last)")  # as playing does, with no clock
        film.hold(900)

    film.glide(middle(page.get_by_role("button", name="Pin this result")))
    tab.press("Pin this result")
    film.hold(700)
    film.glide(middle(page.get_by_role("combobox", name="How subgraphs are drawn")))
    tab.choose("How subgraphs are drawn", "Learned")
    if "Not computed" in tab.text:
        tab.press("play_arrow Train")
    page.mouse.move(0, 0)
    film.hold(3000)


if __name__ == "__main__":
    with sync_playwright() as playwright, serve() as (address, _):
        film = Film(Tab(launch(playwright), address, reduced_motion="reduce").open("Train"))
        act(film)
    film.save(HERE / "train.gif")
    print(f"{HERE / 'train.gif'}: {(HERE / 'train.gif').stat().st_size / 1e6:.2f} MB")
