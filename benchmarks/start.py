"""From the command to a drawn Start page, and the time that layouts take."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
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
        message, drawn, _ = _start(browser, compiled)
        yield Row("Very first start, compilation included", "30 s", f"{drawn:.1f} s; a message from {message:.1f} s")
        _, drawn, again = np.median([_start(browser, compiled) for _ in range(3)], axis=0)
        yield Row("Later starts, median of three", "5 s", f"{drawn:.1f} s")
        yield Row("A new browser profile alone, with the server warm", "none", f"{again:.1f} s")
    _layout(stratviz.load_graph("karate"))
    thousand = generate(GeneratorOptions(size=1000, mean_degree=4))
    yield Row("Layout of 1,000 nodes", "1 s", _layout(thousand))
    yield Row(
        "Layout of all of Facebook", "5 s", _layout(stratviz.load_graph(data_file(data, "facebook_combined.txt")))
    )


def _start(browser: Browser, compiled: str) -> tuple[float, float, float]:
    """`_visit` counted from the command; and how long a second visitor then waits."""
    began = time.perf_counter()
    with serve(NUMBA_CACHE_DIR=compiled) as (address, _):
        return *_visit(browser, address, began), _visit(browser, address, time.perf_counter())[1]


def _visit(browser: Browser, address: str, began: float) -> tuple[float, float]:
    """Seconds until the page says something, and until graph and ratios are both drawn."""
    tab = Tab(browser, address)
    tab.page.goto(address)
    tab.page.wait_for_function("/Starting the engine|stop a rumour/.test(document.body.textContent)", polling=100)
    message = time.perf_counter() - began
    for part in (".sv-view canvas", ".barlayer"):
        tab.page.wait_for_function(f"document.querySelector('{part}')", polling=100)
    drawn = time.perf_counter() - began
    tab.context.close()
    return message, drawn


def _layout(graph: Graph) -> str:
    began = time.perf_counter()
    layout(graph.n_nodes, graph.sources, graph.targets)
    return f"{time.perf_counter() - began:.2f} s"
