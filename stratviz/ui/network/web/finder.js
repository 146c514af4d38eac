// Reaching a node without a mouse: by its name, and with the arrow keys.

const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const SUGGESTIONS = 12;

class Finder {
  constructor(view, id) {
    this.view = view;
    this.list = element("datalist", { id });
    this.input = element("input", { type: "search", className: "sv-find", placeholder: "Find a name", ariaLabel: "Find a node by name" });
    this.input.setAttribute("list", id);
    this.status = element("span", { className: "sv-status", role: "status" });
    this.spoken = element("span", { className: "sv-unseen", role: "status" });
    this.input.oninput = (event) => {
      this.status.textContent = "";
      if (!this.input.value) return view.point(undefined);
      // Picking a suggestion is the one input that does not come from typing.
      if (!event.inputType || event.inputType === "insertReplacementText") return this.find();
      const names = this.matches().slice(0, SUGGESTIONS).map((node) => element("option", { value: node.label }));
      this.list.replaceChildren(...names);
    };
    this.input.onkeydown = (event) => {
      if (event.key === "Enter" && this.input.value.trim()) this.find();
    };
  }

  // The drawn nodes whose names hold the text: the same name first, then those that start with it.
  matches() {
    const text = this.input.value.trim(), lower = text.toLowerCase();
    const rank = ({ label }) => [label === text, label.toLowerCase() === lower, label.toLowerCase().startsWith(lower), true].indexOf(true);
    return this.view.data.nodes.filter(({ label }) => label.toLowerCase().includes(lower)).sort((a, b) => rank(a) - rank(b));
  }

  find() {
    const { view } = this, text = this.input.value.trim(), [best] = this.matches();
    if (best?.label === text || !view.data.partial || !view.send) return this.arrive(best?.id);
    this.status.textContent = "Looking…";
    view.send("find", { id: (this.asked = Date.now()), text });
  }

  // The server's answer, for a name that may belong to a hidden node.
  update() {
    const { found } = this.view.data;
    if (!found || found.id !== this.asked) return;
    this.asked = null;
    this.arrive(found.node ?? undefined, found.remark);
  }

  arrive(id, remark = "") {
    const [panel] = this.view.panels, place = panel.places.get(id);
    this.status.textContent = place ? remark : id === undefined ? "Nobody has that name." : "That person is not in this picture.";
    if (!place) return;
    const scale = Math.max(panel.network.getScale(), 1, 10 / place.unit);
    if (scale > 1) this.view.aim({ position: { x: place.x, y: place.y }, scale });
    panel.canvas.focus({ preventScroll: true });
    this.view.point(id);
  }

  key(event) {
    const { view } = this, [panel] = view.panels, direction = DIRECTIONS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (direction) this.move(panel, direction);
    else if (["Enter", " "].includes(event.key) && panel.places.has(view.cursor)) view.clicked(view.cursor);
    else if (["+", "=", "-"].includes(event.key)) view.zoom(event.key === "-" ? 1 / 1.4 : 1.4);
    else if (event.key === "Home") view.home();
    else if (event.key === "Escape") view.point(undefined);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  // To the nearest node that way; a step aside counts double. The first press starts at an attacker.
  move(panel, [dx, dy]) {
    const from = panel.places.get(this.view.cursor);
    let best = from ? this.view.cursor : panel.data.attackers.find((id) => panel.places.has(id)) ?? panel.places.keys().next().value;
    let least = Infinity;
    for (const [id, { x, y }] of from ? panel.places : []) {
      const ahead = (x - from.x) * dx + (y - from.y) * dy, aside = Math.abs((x - from.x) * dy - (y - from.y) * dx);
      if (ahead > 0 && ahead + 2 * aside < least) [best, least] = [id, ahead + 2 * aside];
    }
    const place = panel.places.get(best), at = panel.network.canvasToDOM(place);
    const outside = at.x < 0 || at.y < 0 || at.x > panel.canvas.clientWidth || at.y > panel.canvas.clientHeight;
    if (outside) this.view.aim({ position: { x: place.x, y: place.y }, scale: panel.network.getScale() });
    this.view.point(best);
  }
}
