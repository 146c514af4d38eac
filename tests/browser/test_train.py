"""The one screen, as a visitor turns it."""

import stratviz

PANEL = "view.panels.at(-1)"
SQUARES = f"{PANEL}.nodes.get().filter(n => n.shape === 'square').map(n => {PANEL}.places.get(n.id).name).sort()"
PARTS = (".st-key-sv-knobs", ".sv-panels", ".sv-strip", ".sv-legend", ".sv-bars[data-key=ratios]", ".st-key-pin")
ATTACK = [3, 20, 77, 101]
LINK = f"Train?attack={'-'.join(map(str, ATTACK))}"
# Notes any frame in which the canvas or the bars are gone.
WATCH = """() => {
  const canvas = document.querySelector(".sv-canvas canvas");
  window.blanked = false;
  const look = () => {
    blanked ||= !canvas.isConnected || !document.querySelector(".sv-bars");
    requestAnimationFrame(look);
  };
  look();
}"""


def library(method="StratLearner", attack=ATTACK, **settings):
    experiment = stratviz.Experiment(**settings)
    protectors = experiment.predict(experiment.graph.named(attack), method=method)
    return sorted(protectors), f"{experiment.evaluate().ratios[method].mean:.2f}"


def shown(tab):
    return tab.view(SQUARES), tab.page.locator("[data-name=StratLearner] b").inner_text()


def boxes(tab):
    return [tab.page.locator(part).bounding_box() for part in PARTS]


def test_moving_k_moves_the_protectors_to_the_librarys_and_nothing_else_moves(tab):
    before, after, places = shown(tab.open(LINK)), library(n_subgraphs=25), boxes(tab)
    assert before == library() and before[0] != after[0]
    assert all(box["y"] + box["height"] <= 720 and box["x"] + box["width"] <= 1280 for box in places)
    tab.page.evaluate(WATCH)
    tab.drag("Subgraphs (K)", 3 / 12).settle()
    assert "n_subgraphs=25" in tab.page.url and shown(tab) == after
    assert boxes(tab) == places and not tab.page.evaluate("blanked")
    joined = tab.view(f"{PANEL}.data.marks.joined.map(id => {PANEL}.places.get(id).name)")
    assert set(joined) == set(after[0]) - set(before[0])
    assert all(name in tab.page.locator(".sv-news").inner_text() for name in joined)

    tab.press("Pin this result").click_node(40)
    assert tab.answered().view(SQUARES) == library(attack=[*ATTACK, 40], n_subgraphs=25)[0]
    assert tab.view("view.panels.length") == 2 and boxes(tab)[1] == places[1]


def test_watching_it_learn_shows_the_real_rounds_and_a_weight_shows_its_subgraph(tab):
    tab.open(LINK)
    state = f"[view.playback.strip.weights, {PANEL}.data.links]"
    final, scrub = (shown(tab), tab.view(state)), tab.page.get_by_label("Moment of training")
    tab.page.get_by_role("button", name="Watch it learn").click()
    tab.page.wait_for_function("document.querySelector('.sv-view').view.playback.at > 0")
    paused = tab.press("Pause").view("view.playback.at")
    tab.page.wait_for_timeout(700)
    assert tab.view("view.playback.at") == paused < tab.view("view.playback.last")
    scrub.fill("0")
    weights, links = tab.view(state)
    assert shown(tab) == library("Equal weights") and len(set(weights)) == 1 and links != final[1][1]
    scrub.fill("1")
    assert shown(tab) == library(max_rounds=1) and "Round 1 of" in tab.text
    scrub.fill(str(tab.view("view.playback.last")))
    assert (shown(tab), tab.view(state)) == final

    tab.page.locator(".sv-strip canvas").click(position={"x": 0, "y": 20})
    experiment = stratviz.Experiment()
    strategy = stratviz.StratLearner().fit(experiment.graph, experiment.training_pairs()).strategy
    edges = strategy.subgraphs.edges_of(strategy.training.weights.argmax())
    expected = [[experiment.graph.sources[edge], experiment.graph.targets[edge], 1] for edge in edges]
    assert tab.settle().view(f"{PANEL}.data.links") == expected
    assert tab.press("Back to all guesses").view(state) == final[1]
