"""Every control shows the setting in force, whichever page came before."""

import networkx as nx

# No value is a widget's first option, or the app's default.
LINK = (
    "graph=karate&train=20&test=20&simulations=50&oracle_draws=50&n_subgraphs=3&phi=uniform:0.05&alpha=1&noise=0.1"
    "&triggering=uniform&edge_probability=0.3&seed=5&budget=2&phis=degree&mode=versus&versus=Pro&chapter=2&attack=2-9"
)
# Changes page by its link and reads every widget. A widget takes its value a few frames after it appears.
GO = """async ([name, expected]) => {
  const all = (selector, parent = document) => [...parent.querySelectorAll(selector)];
  const frame = () => new Promise(requestAnimationFrame);
  const arrived = () => all(".sv-menu [aria-current]")[0]?.textContent === name
    && all("[data-test-script-state=notRunning]").length && !all("[data-stale=true]").length;
  const read = () => all("[data-testid=stElementContainer][class*=st-key-]:not([class*=st-key-view-])").flatMap(
    (widget) => [
      ...all("input", widget).map((input) => `${input.ariaLabel}: ${input.value} ${input.checked}`),
      ...all("[data-selected], [data-tag]", widget).map((chosen) => chosen.textContent),
    ]);
  all(".sv-menu a").find((link) => link.textContent === name).click();
  do await frame(); while (!arrived() || (!expected && all("[data-testid=stSkeleton]").length));
  for (let left = expected ? 120 : 15; left && `${read()}` !== `${expected}`; left--) await frame();
  return read();
}"""


def test_on_a_walk_through_all_ordered_pairs_of_pages_no_control_changes(tab):
    address = tab.open(f"?{LINK}").page.url
    pages = tab.page.locator(".sv-menu a").all_inner_texts()
    first = {}
    for before, name in nx.eulerian_circuit(nx.complete_graph(pages, nx.DiGraph), pages[0]):
        shown = tab.page.evaluate(GO, [name, first.get(name)])
        assert shown == first.setdefault(name, shown), f"from {before} to {name}"
    assert "Subgraphs (K): 1 false" in first["4 Train"]  # the second of its steps
    assert tab.page.url == address
