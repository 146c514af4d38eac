"""From a graph to protectors, as a visitor clicks it."""

import gzip
import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from browser_driver import serve

KRONECKER = Path(__file__).parents[3] / "shared" / "data" / "kro_diffusionModel.txt"
QUICK = "train=60&test=60&simulations=200&n_subgraphs=50"


def train(tab):
    if "Not computed" in tab.text:
        tab.press("Train")
    return tab.bars("ratios")


def test_a_deep_link_as_a_fresh_servers_first_request(new_tab):
    with serve() as (address, _):
        tab = new_tab(address).open(f"Train?{QUICK}")
        assert tab.page.title() == "Train · StratViz"
        assert "Page not found" not in tab.text and not tab.page.get_by_role("dialog").count()
        assert tab.bars("ratios")
        tab.page.goto("about:blank")


def test_the_whole_path_survives_a_reload_and_matches_its_command(tab):
    tab.open().go("Graph").choose("Graph", "Les Misérables")
    assert "77 nodes" in tab.text
    tab.go("Diffusion").choose("Who passes news on", "Weighted cascade").go("Pairs").choose(
        "Attack sizes", "Mostly small"
    )
    ratios = train(tab.go("Train").choose("How subgraphs are drawn", "Degree"))
    assert ratios["StratLearner"] > ratios["Rand"]
    tab.go("Defend").page.reload()
    assert tab.settle().bars("ratios") == ratios
    command = shlex.split(tab.go("Save").page.locator("code", has_text="stratviz run").inner_text())
    printed = subprocess.run([sys.executable, "-m", *command, "--json"], capture_output=True, check=True).stdout
    assert {name: ratio["mean"] for name, ratio in json.loads(printed)["ratios"].items()} == ratios


@pytest.mark.skipif(not KRONECKER.exists(), reason="The author's Kronecker file is not beside this checkout.")
def test_the_papers_graph_by_upload_stays_with_its_owner(tab, new_tab):
    tab.open("Graph?delays=reference&max_attackers=20").upload(KRONECKER.name, KRONECKER.read_bytes())
    tab.page.get_by_text("Correct how it was read").click()
    tab.page.get_by_label("Number of nodes", exact=True).fill("1024")
    tab.page.keyboard.press("Enter")
    assert "1,024 nodes" in tab.settle().text
    ratios = train(tab.go("Train"))
    published = {"StratLearner": 0.759, "HD": 0.639, "Pro": 0.670, "Rand": 0.190}
    assert {name: ratios[name] for name in published} == pytest.approx(published, abs=0.07)
    tab.go("Defend").page.reload()
    assert "are hidden" in tab.settle().text and tab.bars("ratios") == ratios
    stranger = new_tab().open(tab.page.url.replace("Defend", "Graph"))
    assert "cannot carry an uploaded graph" in stranger.text and "130 nodes" in stranger.text


def test_saved_work_opens_in_another_browser_and_a_cut_file_changes_nothing(tab, new_tab, tmp_path):
    first = tab.open(f"Defend?graph=karate&{QUICK}&attack=2-9")
    seen = first.bars("ratios"), first.view("view.data.panels[0].protectors")
    saved = first.go("Save").download("Save the experiment", tmp_path).read_bytes()
    second = new_tab().open("Save").upload("w.stratviz", saved).go("Defend")
    assert (second.bars("ratios"), second.view("view.data.panels[0].protectors")) == seen
    second.go("Save").upload("cut.stratviz", saved[:-200])
    assert "cut.stratviz" in second.page.get_by_test_id("stAlert").inner_text()
    assert second.go("Defend").bars("ratios") == seen[0]


def test_long_work_shows_progress_and_can_be_cancelled(tab):
    assert "Not computed" in tab.open("Train?simulations=1000000").text
    tab.page.locator("[class*=st-key-go-] button").click()  # Train or Judge, by what other tests left in the cache
    tab.page.get_by_role("progressbar").wait_for()
    assert "Not computed" in tab.press("Cancel").text


def test_reading_a_large_upload_can_be_cancelled(tab):
    edges = b"<graphml><graph>" + b'<edge source="a" target="b"/>' * 4_000_000 + b"</graph></graphml>"
    tab.open("Graph").page.locator("input[type=file]").set_input_files(
        {"name": "large.graphml.gz", "mimeType": "", "buffer": gzip.compress(edges, 1)}
    )
    tab.page.get_by_text("Reading the file").wait_for()
    assert "The file was not read" in tab.press("Cancel").text
    assert tab.view("view.data.panels[0].title") == "Town"
    assert "2 nodes" in tab.upload("small.csv", b"a,b\n").text
