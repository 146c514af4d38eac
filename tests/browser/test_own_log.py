"""From a real log to a briefing, as a visitor clicks it."""

from pathlib import Path

import pytest

import stratviz

DATA = Path(__file__).parents[3] / "shared" / "data"


def go_on(tab):
    while (button := tab.page.locator("[class*=st-key-go-] button").first).count():
        button.click()
        tab.settle()
    return tab


@pytest.mark.skipif(not (DATA / "twitter_train.txt").exists(), reason="The Twitter log is not beside this checkout.")
def test_the_twitter_log_gives_a_briefing_with_the_librarys_protectors(tab, new_tab, tmp_path):
    graph, log = DATA / "twitter_graph.txt", DATA / "twitter_train.txt"
    tab.open("Graph?test=20&simulations=100&oracle_draws=100").upload(graph.name, graph.read_bytes())
    go_on(tab.go("Pairs").press("Past stories").press("My own log").upload(log.name, log.read_bytes()))
    assert "456 stories" in tab.text and "The graph explains" in tab.text and "held-out stories" in tab.text
    go_on(tab.go("Defend").press("Plan"))
    for label, text in (("Attackers by name", "476|37"), ("head start", "90m")):
        tab.page.get_by_role("textbox", name=label).fill(text)
        tab.page.keyboard.press("Enter")
        go_on(tab.settle())
    assert "What does waiting cost?" in tab.text
    page = new_tab().page
    page.goto(tab.download("Download the briefing", tmp_path).as_uri())
    expected = stratviz.Experiment(graph, cascades=log).predict(["37", "476"], head_start="90m")
    assert page.locator("td:nth-child(2)").all_inner_texts() == expected
    assert "starts 90 minutes after" in page.inner_text("main") and "held-out stories" in page.inner_text("main")
    assert page.pdf(format="A4").count(b"/Type /Page\n") == 1


def test_opening_a_shut_box_changes_no_setting(tab):
    tab.open("Defend?mode=plan&train=20&test=20&simulations=50&n_subgraphs=10").press("Random attack")
    tab.press("Who is willing")
    assert "100%" in tab.page.get_by_test_id("stPopoverBody").inner_text()
    tab.page.keyboard.press("Escape")
    assert "willing" not in tab.settle().press("Random attack").page.url
    tab.go("Pairs").press("Past stories").press("Pairs (paper)")
    before = tab.page.url
    tab.page.get_by_text("More", exact=True).click()
    assert tab.settle().go("Train").page.url.partition("?")[2] == before.partition("?")[2]
