// One vis-network canvas. It is made once and then only updated, so the camera stays where the visitor left it.

const MARGIN = 26;
const MOST_STRETCH = 1.8;

class Panel {
  constructor(view) {
    this.view = view;
    this.leads = !view.panels.length; // all panels share one cursor, so only the first takes the keyboard
    this.title = element("b");
    this.counts = element("span", { className: "sv-counts" });
    this.canvas = element("div", { className: "sv-canvas", role: "img" });
    if (this.leads) {
      Object.assign(this.canvas, { role: "application", tabIndex: 0, ariaRoleDescription: "network" });
      this.canvas.onkeydown = (event) => view.finder.key(event);
      this.canvas.onblur = () => (this.tip.hidden = true);
    }
    this.tip = element("div", { className: "sv-tip", hidden: true });
    this.head = element("div", { className: "sv-head" }, this.title, this.counts);
    this.root = element("div", { className: "sv-panel" }, this.head, this.canvas, this.tip);
    [this.nodes, this.edges] = [new vis.DataSet(), new vis.DataSet()];
    [this.places, this.states, this.looks] = [new Map(), new Map(), new Map()];
  }

  start() {
    const { view } = this;
    const options = { ...view.data.options, autoResize: false, interaction: { dragNodes: false, selectable: false } };
    const network = (this.network = new vis.Network(this.canvas, { nodes: this.nodes, edges: this.edges }, options));
    network.body.emitter.off("startSimulation"); // with physics off, it only draws every change a second time
    network.on("beforeDrawing", (ctx) => this.data && paintLinks(ctx, view, this.data, this.places));
    network.on("afterDrawing", (ctx) => {
      if (!this.data) return;
      paintMarks(ctx, view, this.data, this.places, network.getScale());
      paintNames(ctx, view, this.data, this.places, this.states, network.getScale());
    });
    this.canvas.firstChild.removeAttribute("tabindex");
    for (const move of ["zoom", "dragging"]) {
      network.on(move, () => view.aim({ position: network.getViewPosition(), scale: network.getScale() }, this));
    }
    // The page scrolls past the picture until the visitor has touched it, or holds Ctrl.
    this.root.addEventListener("wheel", (event) => this.held || event.ctrlKey || event.stopPropagation(), true);
    this.root.addEventListener("pointerdown", (event) => ([this.held, this.down] = [true, event]), true);
    this.root.addEventListener("pointerup", (event) => this.release(event), true);
    this.root.addEventListener("pointermove", (event) => this.hover(event));
    this.root.addEventListener("pointerleave", () => ([this.held, this.tip.hidden] = [false, true]));
  }

  // Lay the scene out in pixels. The mapping changes only with the size or with a new `frame`.
  place(height) {
    const { data, theme } = this.view;
    this.canvas.style.height = `${height}px`;
    const width = this.canvas.clientWidth;
    if (!width) return;
    if (!this.network) this.start();
    const fit = [data.frame, width, height].join();
    if (fit !== this.fit) {
      this.fit = fit;
      this.mapping = mapping(data.nodes, width, height);
      this.network.setSize(`${width}px`, `${height}px`);
      this.view.home(this);
    }
    const faint = data.panels.some((panel) => panel.linkLabel); // the plain edges make way for the bold ones
    const drawn = [fit, data.scene, theme.ink, faint].join();
    if (drawn === this.drawn) return;
    this.drawn = drawn;
    this.places = new Map(data.nodes.map((node) => [node.id, { name: node.label, about: node.about, ...this.mapping(node) }]));
    this.looks.clear();
    this.edges.clear();
    this.nodes.clear();
    this.nodes.add([...this.places].map(([id, { x, y }]) => ({ id, x, y })));
    const unit = this.places.values().next().value?.unit ?? 6;
    const color = { color: "#8A94A0", opacity: unit < 3.2 ? 0.25 : faint ? 0.4 : 0.75, inherit: false };
    const tip = { scaleFactor: Math.min(0.7, unit / 14) };
    this.network.setOptions({ edges: { color, width: Math.min(1.2, unit / 7), arrows: { to: tip, from: tip } } });
    this.edges.add(data.edges.map((edge, id) => ({ ...edge, id, arrows: arrowsOf(edge, tip) })));
  }

  paint(data = this.data) {
    this.data = data;
    if (!this.network) return;
    this.states = statesOf(this.view, data);
    const changed = [], shaded = shading(this.view, data);
    for (const [id, { radius, unit }] of this.places) {
      const state = this.states.get(id);
      const size = shaded && !["attacker", "protector"].includes(state?.role) ? unit : radius; // then size means chance, not followers
      const look = `${state?.role} ${state?.chance} ${state?.mark} ${size}`;
      if (this.looks.get(id) !== look) changed.push({ id, ...lookOf(this.view, state, size) });
      this.looks.set(id, look);
    }
    this.title.textContent = this.title.title = this.view.mode === "without" ? "No protectors" : data.title;
    this.counts.textContent = countsOf(this.view, data, this.states);
    const keys = this.leads ? ` Arrow keys move between people${this.view.data.click ? ", and Enter clicks one" : ""}.` : "";
    if (!this.view.playing) this.canvas.ariaLabel = sentencesOf(this.view, this).slice(0, 4).join(" ") + keys;
    if (changed.length) this.nodes.update(changed);
    else this.network.redraw();
  }

  // Where a node is on the screen.
  pointOf(id) {
    const box = this.canvas.getBoundingClientRect(), { x, y } = this.network.canvasToDOM(this.places.get(id));
    return { x: box.left + x, y: box.top + y };
  }

  nodeAt({ clientX, clientY }) {
    const box = this.canvas.getBoundingClientRect(), scale = this.network.getScale();
    const { x, y } = this.network.DOMtoCanvas({ x: clientX - box.left, y: clientY - box.top });
    let nearest, least = Infinity;
    for (const [id, place] of this.places) {
      const distance = Math.hypot(place.x - x, place.y - y);
      if (distance < least && distance < place.radius + 9 / scale) [nearest, least] = [id, distance];
    }
    return nearest;
  }

  release(event) {
    const { down } = this;
    this.down = null;
    if (!down || down.button || Math.hypot(down.clientX - event.clientX, down.clientY - event.clientY) > 6) return;
    const id = this.nodeAt(event);
    if (id !== undefined) this.view.clicked(id);
    this.tip.hidden = event.pointerType === "mouse"; // a finger cannot hover, so a tap names the node
    if (!this.tip.hidden) this.hover(event);
  }

  hover(event) {
    const id = this.nodeAt(event);
    this.canvas.style.cursor = id !== undefined && this.view.data.click ? "pointer" : "grab";
    this.explain(id, { x: event.clientX, y: event.clientY });
  }

  // The tooltip of a node, beside a point on the screen.
  explain(id, point) {
    this.tip.hidden = !this.places.has(id);
    if (this.tip.hidden) return;
    const { name, about } = this.places.get(id), { x, y } = point ?? this.pointOf(id), box = this.root.getBoundingClientRect();
    this.tip.textContent = [name, about, ...describe(this.view, this.data, this.states.get(id))].filter(Boolean).join("\n");
    const left = Math.min(x - box.left + (point ? 14 : 26), box.width - this.tip.offsetWidth - 4);
    const top = Math.min(y - box.top + 14, box.height - this.tip.offsetHeight - 4);
    Object.assign(this.tip.style, { left: `${Math.max(0, left)}px`, top: `${top}px` });
  }
}

function arrowsOf({ arrows = "" }, tip) {
  return { to: { ...tip, enabled: arrows.includes("to") }, from: { ...tip, enabled: arrows.includes("from") } };
}

// node -> its place in a canvas whose centre is (0, 0). Nodes that arrive later are kept inside.
function mapping(nodes, width, height) {
  const unit = Math.max(1.6, Math.min(13, 0.125 * Math.sqrt((width * height) / nodes.length)));
  const margin = Math.min(MARGIN, height / 14) + (unit > 8 ? 1.2 * unit : 0);
  const [across, down] = [["x", width], ["y", height]].map(([axis, length]) => {
    const values = nodes.map((node) => node[axis]), low = Math.min(...values), high = Math.max(...values);
    return { middle: (low + high) / 2, half: length / 2 - margin, scale: (length - 2 * margin) / (high - low || 1) };
  });
  const most = Math.min(MOST_STRETCH * Math.min(across.scale, down.scale), 120);
  const along = ({ middle, half, scale }, value) => Math.max(-half - 8, Math.min(half + 8, (value - middle) * Math.min(scale, most)));
  return (node) => ({ x: along(across, node.x), y: along(down, node.y), unit, radius: unit * node.size });
}
