import os

import pytest
from browser_driver import Tab, launch, serve


@pytest.fixture(scope="package")
def browser():
    from playwright.sync_api import Error, sync_playwright

    with sync_playwright() as playwright:
        try:
            chromium = launch(playwright)
        except Error:
            if os.environ.get("STRATVIZ_REQUIRE_BROWSER"):
                raise
            pytest.skip("No Chromium: put one on the PATH, or run `playwright install chromium`.")
        yield chromium


@pytest.fixture(scope="package")
def address(browser):
    with serve() as (address, _):
        yield address


@pytest.fixture
def new_tab(browser, address):
    """Opens tabs; afterwards, none may have logged an error, shown one of ours, or asked for anything outside."""
    tabs = []

    def make(at=address, **options):
        tabs.append(Tab(browser, at, reduced_motion="reduce", **options))  # no race plays unasked
        return tabs[-1]

    yield make
    faults = [fault for tab in tabs for fault in tab.faults] + [
        "went wrong" for tab in tabs if "went wrong" in tab.text
    ]
    for tab in tabs:
        tab.context.close()
    assert not faults


@pytest.fixture
def tab(new_tab):
    return new_tab()
