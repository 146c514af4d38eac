"""From a log to a briefing, as a visitor clicks it."""

from stratviz.experiments.example_log import example_log


def test_three_clicks_lead_from_start_to_a_briefing_of_one_page(tab, tmp_path):
    log = tmp_path / "export.csv"
    log.write_bytes(b"".join(example_log().splitlines(keepends=True)[:1800]))
    page = tab.open().page
    page.evaluate("addEventListener('pointerdown', () => (window.clicks = (window.clicks ?? 0) + 1), true)")
    page.get_by_role("link", name="Use my own data").click()
    with page.expect_file_chooser() as asking:
        page.get_by_role("region", name="A log of who shared").get_by_role("button").last.click()
    asking.value.set_files(log)
    briefing = tab.download("Download the briefing", tmp_path)
    assert page.evaluate("clicks") == 3  # and two more in the system's dialog, to choose the file
    assert "Heard it elsewhere" in tab.settle().text and "inferred" in tab.text

    with tab.context.new_page() as paper:
        paper.goto(briefing.as_uri())
        assert paper.inner_text("main").startswith("Contact these") and "what was left out" in paper.inner_text("main")
        assert paper.pdf(format="Letter").count(b"/Type /Page\n") == 1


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
