"""Names that look like markup, code or formulas stay names."""

import csv
import io

import networkx as nx

import stratviz

NAMES = [
    "<img src=x onerror=alert(1)>",
    "</script><script>alert(2)</script><!--",
    "![a](/pixel.png) **b** :red[c] $d$ :smile:",
    "=1+1",
    "007",
    'say "hi", `x`',
]
FILE = "<b>[a](b) $(id) *c*.csv"


def ring():
    text = io.StringIO()
    csv.writer(text).writerows([("source", "target"), *zip(NAMES, NAMES[1:] + NAMES[:1], strict=True)])
    return text.getvalue().encode()


def no_markup(tab):
    return not tab.page.locator("img[src='x'], img[src*=pixel], .katex, a[href='b']").count()


def test_names_stay_text_on_every_page_and_in_every_export(tab, new_tab, tmp_path):
    tab.open("Graph?train=30&test=30&n_subgraphs=25&max_attackers=2").upload(FILE, ring())
    assert f"Read {FILE} as" in tab.text and all(name in tab.text for name in NAMES[:4]) and no_markup(tab)
    for node, name in enumerate(NAMES):
        tab.page.mouse.wheel(0, 0)
        tab.page.locator(".sv-panels").scroll_into_view_if_needed()
        tab.page.mouse.move(**tab.view(f"view.panels[0].pointOf({node})"))
        assert tab.page.locator(".sv-tip").inner_text().splitlines()[0] == name

    pairs = tab.go("Pairs").download("Pairs as CSV", tmp_path).read_bytes()
    assert not any(cell.startswith("=") for row in csv.reader(pairs.decode("utf-8-sig").splitlines()) for cell in row)
    assert "Using 30 pairs" in tab.press("My own file").upload("p.csv", pairs).text
    assert tab.download("Pairs as CSV", tmp_path).read_bytes() == pairs

    assert no_markup(tab.go("Defend")) and no_markup(tab.press("Why this node?"))
    page = tab.press("Explore").download("Save HTML", tmp_path)
    offline = new_tab(offline=True)
    offline.page.goto(page.as_uri())
    assert offline.view("[...view.panels[0].places.values()].map(place => place.name)") == NAMES and no_markup(offline)
    offline.page.get_by_role("button", name="Risk, protected").click()
    assert "misinformed on average" in offline.text

    graphml = tab.go("Save").download("GraphML", tmp_path)
    assert list(nx.read_graphml(graphml)) == NAMES and f"stratviz run '{FILE}'" in tab.text


def test_the_librarys_picture_opens_offline_and_in_a_notebook_with_names_as_text(new_tab, tmp_path):
    picture = stratviz.draw(nx.cycle_graph(NAMES), NAMES[:1], NAMES[1:2])
    picture.save_graph(tmp_path / "picture.html")
    tab = new_tab(offline=True)
    tab.page.goto((tmp_path / "picture.html").as_uri())
    for node, name in enumerate(NAMES[:2]):
        tab.page.mouse.move(**tab.page.evaluate(f"network.canvasToDOM(network.getPosition({node}))"))
        tab.page.locator(".vis-tooltip", has_text=name).wait_for()
    assert no_markup(tab) and "Protector" in tab.page.locator(".vis-tooltip").inner_text()
    tab.page.set_content(picture._repr_html_())
    tab.page.frame_locator("iframe").locator("canvas").wait_for()
