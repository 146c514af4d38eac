"""From the command to a drawn Start page, and the time that layouts take."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

import stratviz
from benchmarks.report import Row, data_file
from stratviz.graphs.generators import GeneratorOptions, generate
from stratviz.graphs.graph import Graph
from stratviz.graphs.layout import layout
from tests.browser_driver import Tab, launch, serve


def run(data: Path) -> Iterator[Row]:
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as compiled:
        browser = launch(playwright)
        message, drawn = _start(browser, compiled)
        yield Row("Very first start, compilation included", "30 s", f"{drawn:.1f} s; a message from {message:.1f} s")
        yield Row(
            "Later starts, median of three", "5 s", f"{sorted(_start(browser, compiled)[1] for _ in range(3))[1]:.1f} s"
        )
    _layout(stratviz.load_graph("karate"))
    thousand = generate(GeneratorOptions(size=1000, mean_degree=4))
    yield Row("Layout of 1,000 nodes", "1 s", _layout(thousand))
    yield Row(
        "Layout of all of Facebook", "5 s", _layout(stratviz.load_graph(data_file(data, "facebook_combined.txt")))
    )


def _start(browser: Browser, compiled: str) -> tuple[float, float]:
    """Seconds until the page says something, and until graph and ratios are both drawn."""
    began = time.perf_counter()
    with serve(NUMBA_CACHE_DIR=compiled) as (address, _):
        tab = Tab(browser, address)
        tab.page.goto(address)
        tab.page.wait_for_function("/Starting the engine|stop a rumour/.test(document.body.innerText)", polling=50)
        message = time.perf_counter() - began
        tab.page.wait_for_function(
            "document.querySelector('.sv-view canvas') && document.querySelector('.barlayer')", polling=50
        )
        drawn = time.perf_counter() - began
        tab.context.close()
    return message, drawn


def _layout(graph: Graph) -> str:
    began = time.perf_counter()
    layout(graph.n_nodes, graph.sources, graph.targets)
    return f"{time.perf_counter() - began:.2f} s"
