"""From the command to a drawn Start page, and the time that layouts take."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import BrowserContext, sync_playwright

import stratviz
from benchmarks.report import Row, data_file
from stratviz.graphs.generators import GeneratorOptions, generate
from stratviz.graphs.graph import Graph
from stratviz.graphs.layout import layout
from tests.browser_driver import LAUNCH, free_port, serve


def run(data: Path) -> Iterator[Row]:
    with sync_playwright() as playwright, TemporaryDirectory() as compiled, TemporaryDirectory() as profile:
        port = free_port()  # always the same, as a browser keeps scripts by address
        kept = playwright.chromium.launch_persistent_context(profile, **LAUNCH)
        message, drawn = _start(kept, port, compiled)
        yield Row("Very first start, compilation included", "30 s", f"{drawn:.1f} s; a message from {message:.1f} s")
        yield Row("Later starts, in the same browser", "5 s", _median(lambda: _start(kept, port, compiled)[1]))
        kept.close()
        browser = playwright.chromium.launch(**LAUNCH)

        def as_stranger() -> float:
            with browser.new_context() as context:
                return _start(context, port, compiled)[1]

        yield Row("Later starts, each in a new browser profile", "5 s", _median(as_stranger))
    _layout(stratviz.load_graph("karate"))
    thousand = generate(GeneratorOptions(size=1000, mean_degree=4))
    yield Row("Layout of 1,000 nodes", "1 s", _layout(thousand))
    yield Row(
        "Layout of all of Facebook", "5 s", _layout(stratviz.load_graph(data_file(data, "facebook_combined.txt")))
    )


def _start(context: BrowserContext, port: int, compiled: str) -> tuple[float, float]:
    """Seconds from the command until a new tab says something, and until graph and ratios are both drawn."""
    began = time.perf_counter()
    with serve(port, NUMBA_CACHE_DIR=compiled) as (address, _), context.new_page() as page:
        page.set_default_timeout(120_000)
        page.goto(address)
        page.wait_for_function("/Starting the engine|stop a rumour/.test(document.body.textContent)", polling=100)
        message = time.perf_counter() - began
        for part in (".sv-view canvas", ".barlayer"):
            page.wait_for_function(f"document.querySelector('{part}')", polling=100)
        return message, time.perf_counter() - began


def _median(measure: Callable[[], float]) -> str:
    times = sorted(measure() for _ in range(5))
    return f"median {times[2]:.1f} s, of five from {times[0]:.1f} to {times[-1]:.1f} s"


def _layout(graph: Graph) -> str:
    began = time.perf_counter()
    layout(graph.n_nodes, graph.sources, graph.targets)
    return f"{time.perf_counter() - began:.2f} s"
