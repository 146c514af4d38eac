// A view: panels on one layout, with one camera and one clock. It outlives Streamlit's reruns.

const RACE_SECONDS = 6;
const views = new Map();

class View {
  constructor(key) {
    Object.assign(this, { panels: [], pending: [], world: 0, step: Infinity, playing: false, clicks: Date.now() });
    this.finder = new Finder(this, `sv-names-${key}`);
    this.toolbar = new Toolbar(this);
    this.playback = new Player(this);
    this.grid = element("div", { className: "sv-panels" });
    const { top, bottom, foot, words } = this.toolbar;
    this.root = element("div", { className: "sv-view", view: this }, top, this.playback.player, this.grid, this.playback.strip.root, bottom, foot, words);
    this.watcher = new ResizeObserver(() => requestAnimationFrame(() => this.root.clientWidth !== this.width && this.draw()));
    this.watcher.observe(this.root);
  }

  update(data, send, theme) {
    const before = this.data, ended = !before || this.step >= this.lastStep;
    Object.assign(this, { data, send, theme });
    for (const [name, value] of Object.entries(theme)) this.root.style.setProperty(`--sv-${name}`, value);
    this.pending = this.pending.filter((click) => click.id > data.answered);
    if (before?.modes.join() !== data.modes.join()) this.mode = data.mode ?? data.modes[0];
    const newWorlds = before?.worlds[0]?.number !== data.worlds[0]?.number;
    if (newWorlds) this.world = data.world ?? 0;
    this.step = ended ? this.lastStep : Math.min(this.step, this.lastStep);
    this.playback.update();
    if (before?.graph !== data.graph) this.cursor = undefined;
    this.draw();
    this.finder.update();
    if (!before && data.autoplay && !matchMedia("(prefers-reduced-motion)").matches) this.playWhenCalm();
    if (newWorlds && this.asked && this.mode === "race") this.play(0);
    if (newWorlds) this.asked = false;
    this.root.dataset.answered = data.answered;
  }

  draw() {
    const { panels, columns, height } = this.data;
    this.width = this.root.clientWidth;
    if (!this.width) return;
    while (this.panels.length > panels.length) this.drop(this.panels.pop());
    while (this.panels.length < panels.length) {
      this.panels.push(new Panel(this));
      this.grid.append(this.panels.at(-1).root);
    }
    const corner = columns > 2 ? this.toolbar.bottom : this.grid; // small panels have no corner to spare
    if (this.toolbar.zoom.parentNode !== corner) corner.append(this.toolbar.zoom);
    const across = this.width < 520 ? Math.ceil(columns / 2) : columns;
    this.grid.style.gridTemplateColumns = `repeat(${across}, minmax(0, 1fr))`;
    // The height is for a window 720 pixels tall, and grows with a taller one.
    const wanted = columns > 2 ? height : height + Math.max(0, Math.min(300, innerHeight - 720));
    for (const panel of this.panels) panel.place(Math.round(Math.min(wanted, ((across < columns && columns === 2 ? 0.72 : 1.15) * this.width) / across)));
    this.panels.forEach((panel, i) => panel.paint(i === panels.length - 1 ? this.playback.over(panels[i]) : panels[i]));
    this.playback.paint();
    this.toolbar.update();
    if (document.activeElement === this.panels[0].canvas && this.cursor !== undefined) this.announce();
  }

  // Put the cursor on a node, or take it away.
  point(id) {
    this.cursor = id;
    for (const panel of this.panels) panel.network.redraw();
    this.announce();
  }

  announce() {
    const [panel] = this.panels;
    panel.explain(this.cursor);
    this.finder.spoken.textContent = panel.tip.hidden ? "" : panel.tip.textContent.replaceAll("\n", ", ");
  }

  drop(panel) {
    panel.network?.destroy();
    panel.root.remove();
  }

  clicked(node) {
    if (!this.data.click) return;
    // Every unanswered click is sent again, so none is lost when Streamlit folds two reruns into one.
    this.pending.push({ id: ++this.clicks, node });
    this.send("clicks", [...this.pending]);
    setTimeout(() => this.draw()); // after the message has left, so that the server works meanwhile
  }

  setMode(mode) {
    this.mode = mode;
    this.playing = false;
    this.draw();
  }

  // The camera

  aim(camera, except) {
    for (const panel of this.panels) if (panel !== except) panel.network?.moveTo(camera);
  }

  home(only) {
    for (const panel of only ? [only] : this.panels) panel.network.moveTo({ position: { x: 0, y: 0 }, scale: 1 });
  }

  zoom(factor) {
    const { network } = this.panels[0];
    this.aim({ position: network.getViewPosition(), scale: Math.max(0.3, Math.min(20, network.getScale() * factor)) });
  }

  // The clock

  get lastStep() {
    return (this.data.worlds[this.world]?.steps ?? 1) - 1;
  }

  seek(step, playing = false) {
    Object.assign(this, { step, playing });
    for (const panel of this.panels) panel.paint();
    this.toolbar.tick();
  }

  play(from = this.step >= this.lastStep ? 0 : this.step) {
    let last = performance.now();
    const advance = (now) => {
      if (!this.playing || this.advance !== advance) return;
      const perSecond = Math.max(1.2, this.lastStep / RACE_SECONDS);
      const step = Math.min(this.lastStep, this.step + (Math.max(0, now - last) / 1000) * perSecond);
      last = now;
      this.seek(step, step < this.lastStep && this.root.isConnected);
      requestAnimationFrame(advance);
    };
    this.advance = advance;
    this.seek(from, true);
    requestAnimationFrame(advance);
  }

  // Not while the page's charts are still loading, and not once the visitor has taken over.
  playWhenCalm() {
    let touched = false;
    this.root.addEventListener("pointerdown", () => (touched = true), { once: true, capture: true });
    const timer = setInterval(() => {
      if (globalThis.pageIsBusy?.()) return;
      clearInterval(timer);
      if (!touched && this.mode === "race") this.play(0);
    }, 600);
  }

  pause() {
    this.seek(this.step);
  }

  nextWorld() {
    if (this.send && this.world + 1 === this.data.worlds.length) {
      this.asked = true;
      return this.send("worlds", Date.now());
    }
    this.world = (this.world + 1) % this.data.worlds.length;
    this.play(0);
    this.toolbar.update();
  }
}

function themeAround(parent) {
  const read = (name) => getComputedStyle(parent).getPropertyValue(`--st-${name}`).trim();
  return { ink: read("text-color") || "#1B2430", paper: read("background-color") || "#fff", font: read("font") || "sans-serif" };
}

function show(parent, data, send) {
  for (const [key, old] of views) {
    if (key === data.key || old.root.isConnected || views.size < 6) continue;
    old.panels.forEach(old.drop);
    old.watcher.disconnect();
    views.delete(key);
  }
  if (!views.has(data.key)) views.set(data.key, new View(data.key));
  const view = views.get(data.key);
  if (view.root.parentNode !== parent) parent.append(view.root);
  view.update(data, send, data.theme ?? themeAround(parent));
}
