"""From the command to a drawn Start page, and the time that layouts take."""

import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import BrowserContext, Playwright, sync_playwright

import stratviz
from benchmarks.report import Row, data_file
from stratviz.graphs.generators import GeneratorOptions, generate
from stratviz.graphs.graph import Graph
from stratviz.graphs.layout import layout
from tests.browser_driver import LAUNCH, free_port, serve

STARTS = 5
TARGETS = {
    "Very first start, compilation included": "15 s",
    "… until it shows a message": "",
    "Later starts, in the same browser": "5 s",
    "Later starts, each in a new browser profile": "5 s",
}


def run(data: Path) -> Iterator[Row]:
    with sync_playwright() as playwright:
        times = _starts(playwright)
    for work, target in TARGETS.items():
        yield Row(work, target, _summary(times[work]))
    _layout(stratviz.load_graph("karate"))
    thousand = generate(GeneratorOptions(size=1000, mean_degree=4))
    yield Row("Layout of 1,000 nodes", "1 s", _layout(thousand))
    yield Row(
        "Layout of all of Facebook", "5 s", _layout(stratviz.load_graph(data_file(data, "facebook_combined.txt")))
    )


def _starts(playwright: Playwright) -> dict[str, list[float]]:
    """The times for each of `TARGETS`."""
    with TemporaryDirectory() as compiled, TemporaryDirectory() as profile:
        # Python may keep its bytecode, as it does for anyone who has installed the app.
        environment = {"NUMBA_CACHE_DIR": compiled, "PYTHONDONTWRITEBYTECODE": ""}
        port = free_port()  # always the same, as a browser keeps scripts by address
        with playwright.chromium.launch_persistent_context(profile, **LAUNCH) as kept:
            message, drawn = _start(kept, port, environment)
            same = [_start(kept, port, environment)[1] for _ in range(STARTS)]
        new = []
        with playwright.chromium.launch(**LAUNCH) as browser:
            for _ in range(STARTS):
                with browser.new_context() as context:
                    new.append(_start(context, port, environment)[1])
    return dict(zip(TARGETS, ([drawn], [message], same, new), strict=True))


def _start(context: BrowserContext, port: int, environment: dict[str, str]) -> tuple[float, float]:
    """Seconds from the command until a new tab says something, and until graph and ratios are both drawn."""
    began = time.perf_counter()
    with serve(port, **environment) as (address, _), context.new_page() as page:
        page.set_default_timeout(120_000)
        page.goto(address)
        page.wait_for_function("/Starting the engine|stop a rumour/.test(document.body.textContent)", polling=100)
        message = time.perf_counter() - began
        for part in (".sv-view canvas", ".sv-bars"):
            page.wait_for_function(f"document.querySelector('{part}')", polling=100)
        return message, time.perf_counter() - began


def _summary(times: list[float]) -> str:
    if len(times) == 1:
        return f"{times[0]:.1f} s"
    return f"median {median(times):.1f} s, of {len(times)} from {min(times):.1f} to {max(times):.1f} s"


def _layout(graph: Graph) -> str:
    began = time.perf_counter()
    layout(graph.n_nodes, graph.sources, graph.targets)
    return f"{time.perf_counter() - began:.2f} s"
