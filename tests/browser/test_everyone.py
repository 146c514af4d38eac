"""Every page has one heading, passes axe-core, fits a phone and works by keyboard; the picture can be read."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from stratviz.ui.shell.frame import PAGES
from stratviz.ui.visitor.view_options import MODES

QUICK = "train=40&test=30&simulations=100&oracle_draws=100&n_subgraphs=10&phis=uniform:0.1"
# Streamlit's widgets are not ours to mend, but their colours are.
SERIOUS = """async () => {
  const { violations } = await axe.run(document, { elementRef: true, resultTypes: ["violations"] });
  const ours = (element) => element.closest("[data-testid=stHtml], [data-testid=stMarkdown], .sv-view");
  return violations.filter(({ impact }) => ["serious", "critical"].includes(impact)).flatMap(({ id, nodes }) =>
    nodes.filter(({ element }) => id === "color-contrast" || ours(element)).map(({ html }) => `${id}: ${html}`));
}"""


def faults(tab):
    tab.page.evaluate(f"() => {{ if (!window.axe) {{ {Axe().axe_script}\n}} }}")
    headings = tab.page.locator("h1").count()
    excess = tab.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth - main.clientWidth")
    return [f"{headings} headings"] * (headings != 1) + ["too wide"] * (excess > 0) + tab.page.evaluate(SERIOUS)


def tour(tab):
    """Brings up every page, and every state that has markup of its own, and names each."""
    for name in PAGES:
        tab.go(name)
        yield name
    tab.go("Train").press("Pin this result").press("In words").page.get_by_label("Moment of training").fill("1")
    tab.settle()
    yield "Train, pinned and played"
    tab.go("How it works").press("Learn the weights")
    yield "How it works, with its table"
    tab.go("Defend")
    for mode in list(MODES.values())[1:]:
        tab.press(mode)
        yield mode


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 390)])
def test_every_page_has_one_heading_fits_and_passes_axe(new_tab, scheme, width):
    tab = new_tab(color_scheme=scheme, viewport={"width": width, "height": 844}).open(f"Graph?{QUICK}")
    assert not {place: found for place in tour(tab) if (found := faults(tab))}


def tab_to(tab, role, name):
    """Press Tab until the focus is there."""
    target = tab.page.get_by_role(role, name=name).first.element_handle()
    for _ in range(60):
        tab.page.keyboard.press("Tab")
        if target.evaluate("target => target === document.activeElement"):
            return tab.page.keyboard
    raise AssertionError(f"Tab never reaches {name}")


def test_the_keyboard_alone_reaches_train_edits_the_attack_and_reads_the_picture(tab):
    tab_to(tab.open(f"?{QUICK}&attack=none"), "link", "4 Train").press("Enter")
    tab_to(tab.settle(), "slider", "Subgraphs (K)").press("ArrowRight")
    tab.page.wait_for_url("**n_subgraphs=25*")
    keys = tab_to(tab.settle(), "combobox", "Find a node by name")
    keys.type("otto")
    keys.press("Enter")
    keys.press("Enter")
    assert tab.answered().view("view.data.panels[0].attackers.map(id => view.panels[0].places.get(id).name)") == [
        "Otto"
    ]

    otto = tab.view("view.panels[0].places.get(view.cursor)")
    keys.press("ArrowLeft")
    other = tab.view("view.panels[0].places.get(view.cursor)")
    assert other["x"] < otto["x"] and tab.page.locator(".sv-unseen").text_content().startswith(other["name"])

    tab_to(tab, "slider", "Weights").press("ArrowRight")
    assert tab.settle().view("view.panels[0].title.textContent").startswith("Guess")
    tab_to(tab, "button", "In words").press("Enter")
    (protector,) = tab.view("view.data.panels[0].protectors.map(id => view.panels[0].places.get(id).name)")
    said = f"Attackers: Otto. Protectors: {protector}."
    assert said in tab.page.locator(".sv-words").inner_text()
    assert said in tab.page.get_by_role("application").get_attribute("aria-label")
