// One round's board, as a picture to tap and as a list for the keyboard and for screen readers.

const WIDTH = 374; // as in play/board.py
const REACH = 40; // a tap goes to the nearest node within this distance
const SHAPES = {
  attacker: () => "M0 -13L12 9H-12Z",
  picked: () => "M-10 -10H10V10H-10Z",
  unwilling: () => "M-4 -4L4 4M4 -4L-4 4",
  free: (r) => `M${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
};

export const part = (id) => document.getElementById(id);
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

// Strings among the children go in as text, never as markup.
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function drawn(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export class Board {
  constructor(data, toggle) {
    Object.assign(this, data);
    const most = Math.max(1, ...data.nodes.map((node) => node[4]));
    this.people = new Map();
    for (const [id, name, x, y, followers] of data.nodes) {
      const role = data.attackers.includes(id) ? "attacker" : data.choices.includes(id) ? "free" : "unwilling";
      this.people.set(id, { id, name, x, y, followers, role, radius: 6 + 5 * Math.sqrt(followers / most), tells: [], hears: [], reached: 0 });
    }
    this.ties = data.edges.map(([from, to], i) => ({ from: this.people.get(from), to: this.people.get(to), carried: data.carried[i] }));
    for (const { from, to, carried } of this.ties) {
      from.tells.push(to);
      if (from.role === "attacker") to.hears.push(from);
      to.reached += carried;
    }
    this.draw(toggle);
    this.list(toggle);
  }

  draw(toggle) {
    const people = [...this.people.values()], picture = part("picture");
    for (const person of people) {
      const { x, y, name } = person, short = [...name].length > 9 ? `${[...name].slice(0, 8).join("")}…` : name;
      person.shape = drawn("path", {});
      person.mark = drawn("g", { transform: `translate(${x} ${y})`, "data-node": person.id }, drawn("circle", { r: 16 }), person.shape);
      const edge = 3.2 * short.length;
      person.label = drawn("text", { x: Math.max(edge, Math.min(WIDTH - edge, x)), y: y + 20 }, short);
    }
    picture.setAttribute("viewBox", `0 0 ${WIDTH} ${this.height}`);
    picture.replaceChildren(
      drawn("path", { class: "edge", d: this.arrows(this.ties.filter(({ carried }) => !carried), this.directed) }),
      ...this.ties.filter(({ carried }) => carried).map((tie) => drawn("path", { class: "edge clue", "stroke-width": 1.3 * tie.carried, d: this.arrows([tie], true) })),
      ...people.map(({ mark }) => mark),
      ...people.map(({ label }) => label),
    );
    picture.onclick = ({ clientX, clientY }) => {
      const box = picture.getBoundingClientRect(), scale = WIDTH / box.width;
      const distance = ({ x, y }) => Math.hypot(x - (clientX - box.left) * scale, y - (clientY - box.top) * scale);
      const nearest = people.reduce((best, person) => (distance(person) < distance(best) ? person : best));
      if (distance(nearest) < REACH) toggle(nearest);
    };
  }

  // One path for all these ties.
  arrows(ties, heads) {
    const arrow = ({ from, to }) => {
      const angle = Math.atan2(to.y - from.y, to.x - from.x), gap = to.radius + 2;
      const [x, y] = [to.x - gap * Math.cos(angle), to.y - gap * Math.sin(angle)];
      const barb = (turn) => `${x - 6 * Math.cos(angle + turn)} ${y - 6 * Math.sin(angle + turn)}`;
      return `M${from.x} ${from.y}L${x} ${y}` + (heads ? `M${barb(0.45)}L${x} ${y}L${barb(-0.45)}` : "");
    };
    return ties.map(arrow).join("");
  }

  list(toggle) {
    const names = (people) => people.map(({ name }) => name).join(", ");
    const free = this.choices.map((id) => this.people.get(id));
    free.sort((a, b) => b.hears.length - a.hears.length || b.followers - a.followers);
    part("attackers").textContent = `The attackers are ${names(this.attackers.map((id) => this.people.get(id)))}.`;
    part("people").replaceChildren(
      ...free.map((person) => {
        person.box = element("input", { type: "checkbox", value: person.id, onchange: () => toggle(person) });
        const hears = person.hears.length ? `; hears from ▲ ${names(person.hears)}` : "";
        const tells = person.tells.length ? `; tells ${names(person.tells.slice(0, 6))}${person.tells.length > 6 ? " and more" : ""}` : "";
        const reached = person.reached ? `; reached by ${person.reached} of ${this.stories} past stories` : "";
        const about = element("span", { className: "small" }, counted(person.followers, "follower"), hears, reached, tells);
        return element("label", {}, person.box, element("span", {}, element("bdi", {}, person.name), " ", about));
      }),
    );
  }

  show(picks, best, open) {
    for (const person of this.people.values()) {
      const picked = picks.includes(person.id), look = picked ? "picked" : person.role, ringed = best.includes(person.id);
      person.shape.setAttribute("d", SHAPES[look](person.radius));
      person.mark.setAttribute("class", `node ${look}${ringed ? " best" : ""}`);
      if (person.box) Object.assign(person.box, { checked: picked, disabled: !open });
    }
    const mine = picks.map((id) => this.people.get(id));
    const yours = mine.map(({ name }) => name).join(", ") || "none";
    part("window").setAttribute("aria-label", `The network. ${part("attackers").textContent} Your protectors: ${yours}.`);
    part("legend").textContent = [
      "▲ Attacker",
      "■ Your protector",
      `A thicker orange arrow carried more of ${this.stories} past stories`,
      "A larger dot has more followers",
      this.choices.length + this.attackers.length < this.people.size && "× Will not help",
      best.length && "Green rings: the best answer",
      this.hidden && `${this.hidden.toLocaleString("en")} off the board count too`,
    ].filter(Boolean).join(" · ");
  }
}
