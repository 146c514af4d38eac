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


def faults_of(tab):
    """No tab may have logged an error, shown one of ours, or asked for anything outside."""
    return tab.faults + ["went wrong"] * ("went wrong" in tab.text)


@pytest.fixture
def new_tab(browser, address):
    """Opens tabs, each in a browser profile of its own."""
    tabs = []

    def make(at=address, **options):
        tabs.append(Tab(browser, at, reduced_motion="reduce", **options))  # no race plays unasked
        return tabs[-1]

    yield make
    faults = [fault for tab in tabs for fault in faults_of(tab)]
    for tab in tabs:
        tab.context.close()
    assert not faults


@pytest.fixture(scope="package")
def kept_tab(browser, address):
    return Tab(browser, address, reduced_motion="reduce")


@pytest.fixture
def tab(kept_tab):
    """A new visitor in a tab that has compiled Streamlit's scripts already, which saves seconds."""
    yield kept_tab
    faults = faults_of(kept_tab)
    kept_tab.page.evaluate("localStorage.clear(), sessionStorage.clear()")
    kept_tab.context.clear_cookies()
    kept_tab.faults.clear()
    assert not faults
