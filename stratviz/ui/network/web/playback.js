// Watch it learn: a player over the moments of training. It shows each moment in the view's last panel, in the strip
// of weights, and in the page's bars and news box, all in the same frame.

const PLAYBACK_SECONDS = 9;

class Player {
  constructor(view) {
    this.view = view;
    this.button = button("", () => (this.playing ? this.seek(this.at) : this.play()), { className: "sv-watch" });
    this.scrub = element("input", { type: "range", min: 0, step: 1, ariaLabel: "Moment of training" });
    this.scrub.oninput = () => this.seek(+this.scrub.value);
    this.label = element("span", { className: "sv-moment" });
    this.player = element("div", { className: "sv-row sv-playback", hidden: true }, this.button, this.scrub, this.label);
    this.strip = new Strip(view, (number) => this.pick(number));
  }

  // `at` is null until the visitor plays or scrubs: the view then shows the result as the server sent it.
  update() {
    const before = this.data;
    this.data = this.view.data.playback;
    this.player.hidden = this.strip.root.hidden = !this.data;
    const refused = this.data && !this.data.frames && (before?.frames || this.data.answered >= this.asked); // cancelled
    if (before?.strategy !== this.data?.strategy) Object.assign(this, { picked: this.data?.subgraph?.number ?? null, asked: 0 });
    if (before?.strategy !== this.data?.strategy || refused) Object.assign(this, { at: null, playing: false });
    if (this.playing && !before.frames && this.data.frames) this.play(this.at);
  }

  get last() {
    return this.data.moments.length - 1;
  }

  get frame() {
    return this.data?.frames?.[this.at];
  }

  get moment() {
    return this.data.moments[this.at ?? this.last];
  }

  // The clicked subgraph, once the server has sent it as it was at this moment.
  get subgraph() {
    const sent = this.data?.subgraph;
    return sent && sent.number === this.picked && sent.step === this.moment.step ? sent : null;
  }

  ask() {
    const { strategy, frames } = this.data, wantsFrames = Boolean(frames) || this.at !== null;
    this.asked = Math.max(Date.now(), this.asked + 1);
    this.view.send("playback", { id: this.asked, strategy, wantsFrames, subgraph: this.picked, moment: this.at ?? this.last });
  }

  seek(at, playing = false) {
    const waiting = this.at !== null, { step } = this.moment;
    Object.assign(this, { at, playing });
    if (this.moment.step !== step) this.picked = null; // each step of φ has subgraphs of its own
    if (!this.data.frames && !waiting) this.ask();
    this.view.draw();
  }

  play(from = (this.at ?? this.last) === this.last ? 0 : this.at) {
    this.picked = null;
    this.seek(from, true);
    clearInterval(this.timer);
    if (!this.data.frames) return;
    this.timer = setInterval(() => {
      if (!this.playing) return clearInterval(this.timer);
      this.seek(this.at + 1, this.at + 1 < this.last && this.view.root.isConnected);
    }, Math.min(1100, Math.max(250, (1000 * PLAYBACK_SECONDS) / this.last)));
  }

  pick(number) {
    if (!this.view.send || (this.at !== null && !this.frame)) return;
    Object.assign(this, { picked: number, playing: false });
    this.ask();
    this.view.draw();
  }

  // A panel's data as it was at this moment.
  over(panel) {
    const { frame, subgraph } = this;
    if (frame) {
      const earlier = this.data.frames[Math.max(0, this.at - 1)].protectors, now = frame.protectors;
      const marks = { ...panel.marks, joined: now.filter((id) => !earlier.includes(id)), left: earlier.filter((id) => !now.includes(id)) };
      const links = panel.links.map(([from, to], i) => [from, to, frame.strengths[i]]);
      const remark = frame.ratio ? `ratio ${frame.ratio.mean.toFixed(2)}` : "";
      panel = { ...panel, protectors: now, marks, links, title: this.moment.label, remark };
    }
    if (!subgraph) return panel;
    const name = `Guess ${subgraph.number + 1}`, share = (100 * subgraph.shares[this.at ?? this.last]).toPrecision(2);
    const remark = `${subgraph.size} · ${+share}% of the weight`;
    return { ...panel, links: subgraph.links, linkLabel: `Kept in ${name.toLowerCase()}`, title: name, remark };
  }

  paint() {
    if (!this.data) return;
    const { why, frames, weights } = this.data, waiting = this.at !== null && !frames;
    this.button.textContent = this.playing && frames ? "❚❚ Pause" : "▶ Watch it learn";
    this.button.disabled = this.scrub.hidden = Boolean(why) || !(frames || this.view.send);
    Object.assign(this.scrub, { max: this.last, value: this.at ?? this.last, ariaValueText: this.moment.label });
    this.label.textContent = why || (waiting ? "Preparing…" : this.moment.label);
    this.strip.paint(this.data, this.frame?.weights ?? weights, this.picked);
    this.moveBar(this.frame?.ratio);
    const news = document.querySelector(".sv-news"); // it tells of the last change, which an earlier moment knows nothing of
    if (this.frame) news?.setAttribute("data-story", `${this.moment.label}. ${this.moment.story}`);
    else news?.removeAttribute("data-story");
  }

  // The bars belong to the page, which knows only the finished strategy.
  moveBar(ratio) {
    const row = document.querySelector('.sv-bars[data-key="ratios"] [data-name="StratLearner"]');
    if (!row || !(ratio || row.finished)) return;
    const figure = row.querySelector("b");
    row.finished ??= { style: row.style.cssText, text: figure.textContent };
    row.style.cssText = row.finished.style + (ratio ? `--value: ${ratio.mean}; --error: ${ratio.high - ratio.mean}` : "");
    figure.textContent = ratio ? ratio.mean.toFixed(2) : row.finished.text;
  }
}
