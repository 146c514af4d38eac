"""From a log to a briefing, as a visitor clicks it."""

from datetime import datetime, timedelta

import networkx as nx
import numpy as np

import stratviz


def own_files(folder):
    """A follower graph, and 60 stories in which each follower shares with the chance 0.25, up to three hours later."""
    rng = np.random.default_rng(0)
    network = nx.gnm_random_graph(2100, 6000, seed=0, directed=True)  # so many that names are typed, not listed
    edges = np.array(network.edges)
    rows = []
    for story in range(60):
        live = edges[rng.random(len(edges)) < 0.25].tolist()
        world = nx.DiGraph((a, b, {"weight": 10 + (a + b + story) % 170}) for a, b in live)
        starters = [a for a, _ in live[:5]]
        for person, minutes in nx.multi_source_dijkstra_path_length(world, starters).items():
            rows.append(f"s{story},u{person},{datetime(2024, 1, 1) + timedelta(days=story, minutes=minutes)}\n")
    graph, log = folder / "followers.csv", folder / "shares.csv"
    graph.write_text("source,target\n" + "".join(f"u{a},u{b}\n" for a, b in edges))
    log.write_text("story,user,time\n" + "".join(rows))
    return graph, log


def go_on(tab):
    while (button := tab.page.locator("[class*=st-key-go-] button").first).count():
        button.click()
        tab.settle()
    return tab


def test_a_log_gives_a_briefing_with_the_librarys_protectors(tab, new_tab, tmp_path):
    graph, log = own_files(tmp_path)
    tab.open("Graph?test=20&simulations=100&oracle_draws=100").upload(graph.name, graph.read_bytes())
    go_on(tab.go("Pairs").press("Past stories").press("My own log").upload(log.name, log.read_bytes()))
    assert "60 stories" in tab.text and "The graph explains" in tab.text and "held-out stories" in tab.text
    go_on(tab.go("Defend").press("Plan"))
    for label, text in (("Attackers by name", "u7|u3"), ("head start", "90m")):
        tab.page.get_by_role("textbox", name=label).fill(text)
        tab.page.keyboard.press("Enter")
        go_on(tab.settle())
    assert "What does waiting cost?" in tab.text
    page = new_tab().page
    page.goto(tab.download("Download the briefing", tmp_path).as_uri())
    expected = stratviz.Experiment(graph, cascades=log).predict(["u3", "u7"], head_start="90m")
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
