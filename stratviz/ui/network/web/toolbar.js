// The controls above and below the panels.

const MODES = { map: "Network", race: "Race", without: "Risk, unprotected", with: "Risk, protected" };

function button(text, onclick, properties = {}) {
  return element("button", { type: "button", onclick, ...properties }, text);
}

class Toolbar {
  constructor(view) {
    this.view = view;
    this.play = button("", () => (view.playing ? view.pause() : view.play()), { className: "sv-play" });
    this.scrub = element("input", { type: "range", min: 0, step: 1, ariaLabel: "Time in the race" });
    this.scrub.oninput = () => view.seek(+this.scrub.value);
    const title = "A world is one way the news could travel: which ties pass it on, and how fast.";
    this.another = button("Another world", () => view.nextWorld(), { title });
    this.player = element("div", { className: "sv-row sv-grow" }, this.play, this.scrub, this.another);
    this.modes = new Map(Object.entries(MODES).map(([mode, text]) => [mode, button(text, () => view.setMode(mode))]));
    this.top = element("div", { className: "sv-row" }, ...this.modes.values(), this.player);

    const zoom = (text, title, onclick) => button(text, onclick, { title, ariaLabel: title });
    this.zoom = element(
      "div", { className: "sv-zoom" },
      zoom("+", "Zoom in", () => view.zoom(1.4)),
      zoom("−", "Zoom out", () => view.zoom(1 / 1.4)),
      zoom("⌂", "Fit the graph", () => view.home()),
    );

    this.legend = element("div", { className: "sv-row sv-legend sv-grow" });
    this.note = element("div", { className: "sv-note sv-grow" });
    this.words = element("div", { className: "sv-words", hidden: true });
    const save = (text, title, onclick) => button(text, onclick, { className: "sv-small", title });
    this.html = save("Save HTML", "One file that opens offline", () => saveHtml(view));
    const png = save("Save PNG", "A picture of this view", () => savePng(view));
    this.read = save("In words", "What the picture shows, as text", () => {
      this.words.hidden = !this.words.hidden;
      this.tick();
    });
    const { status, input, list, spoken } = view.finder;
    this.bottom = element("div", { className: "sv-row" }, this.legend, status, input, list, spoken);
    this.foot = element("div", { className: "sv-row sv-foot" }, this.note, element("div", { className: "sv-row" }, this.read, png, this.html));
  }

  update() {
    const { view } = this, { modes, worlds, note } = view.data;
    this.top.hidden = modes.length < 2 && view.mode !== "race";
    for (const [mode, each] of this.modes) {
      each.hidden = modes.length < 2 || !modes.includes(mode);
      each.ariaPressed = mode === view.mode;
    }
    this.player.style.visibility = view.mode === "race" ? "" : "hidden";
    this.player.hidden = !modes.includes("race");
    this.another.hidden = worlds.length < 2;
    this.html.hidden = !view.send;
    const entry = ([glyph, color, words, badge]) => {
      const sign = element("i", { className: badge ? "sv-badge" : "", style: `--color: ${color}`, ariaHidden: true });
      sign.dataset.glyph = glyph;
      return element("span", {}, sign, words);
    };
    this.legend.replaceChildren(...legendOf(view).map(entry));
    const world = view.mode === "race" && !view.data.story && worlds[view.world];
    const unopposed = world ? `${world.name}: unopposed, the rumour misinforms ${world.unopposed}.` : "";
    this.note.textContent = `${unopposed} ${note}`.trim();
    this.tick();
  }

  tick() {
    const words = this.view.playing ? "❚❚ Pause" : "▶ Play";
    if (this.play.textContent !== words) this.play.textContent = words;
    this.scrub.max = this.view.lastStep;
    this.scrub.value = Math.floor(this.view.step);
    this.read.ariaExpanded = !this.words.hidden;
    if (!this.words.hidden && !this.view.playing) this.words.replaceChildren(...wordsOf(this.view));
  }
}
