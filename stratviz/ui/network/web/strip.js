// The weights as a row of bars, one for each subgraph. A click, or an arrow key, picks one.

const STRIP_HEIGHT = 38, WIDEST_BAR = 48;

class Strip {
  constructor(view, pick) {
    this.view = view;
    this.title = element("span");
    this.hint = element("span", { className: "sv-note" }, "Click one to see its guess");
    this.back = button("Back to all guesses", () => pick(null), { className: "sv-small" });
    this.canvas = element("canvas", { role: "slider", tabIndex: 0, ariaLabel: "Weights: choose one to see its subgraph", ariaValueMin: 0 });
    const head = element("div", { className: "sv-strip-head" }, this.title, this.hint, this.back);
    this.root = element("div", { className: "sv-strip", hidden: true }, head, this.canvas);
    const choose = (place) => pick(this.data.numbers[Math.min(place, this.data.numbers.length - 1)] ?? null);
    this.canvas.onclick = ({ offsetX }) => {
      const place = Math.floor(offsetX / this.pitch);
      choose(place === this.place ? -1 : place);
    };
    this.canvas.onkeydown = (event) => {
      const moves = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 20, PageDown: -20, End: Infinity, Home: -Infinity, Escape: -Infinity };
      if (!(event.key in moves)) return;
      event.preventDefault();
      choose(this.place + moves[event.key]);
    };
  }

  paint(data, weights, picked) {
    const { canvas } = this, { width, send } = this.view, place = data.numbers.indexOf(picked);
    Object.assign(this, { data, weights, place, pitch: Math.min(WIDEST_BAR, width / weights.length) });
    this.title.textContent = data.title;
    [this.hint.hidden, this.back.hidden] = [place >= 0 || !send, place < 0];
    const said = place < 0 ? "All guesses together" : `Guess ${picked + 1}`;
    Object.assign(canvas, { ariaValueMax: weights.length, ariaValueNow: place + 1, ariaValueText: said });
    Object.assign(canvas, { width: width * devicePixelRatio, height: STRIP_HEIGHT * devicePixelRatio });
    const ctx = canvas.getContext("2d"), gap = this.pitch > 4 ? 1 : -0.3;
    ctx.scale(devicePixelRatio, devicePixelRatio);
    const bar = (i, height, color, wider = 0) => {
      const tall = Math.min(1, height) * STRIP_HEIGHT;
      Object.assign(ctx, { fillStyle: color }).fillRect(i * this.pitch - wider, STRIP_HEIGHT - tall, this.pitch - gap + 2 * wider, tall);
    };
    weights.forEach((weight, i) => bar(i, weight, data.color));
    if (place < 0) return;
    const wider = Math.max(0, 2.5 - this.pitch / 2);
    bar(place, 1, "#8886", wider);
    bar(place, Math.max(0.04, weights[place]), this.view.theme.ink, wider);
  }
}
