// What is painted under and over vis-network's nodes: live edges, travelling news and names.

function arrow(ctx, from, to, { color, width, share = 1, gap = 0 }) {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  if (!length) return;
  const dx = (to.x - from.x) / length, dy = (to.y - from.y) / length;
  const reach = Math.max(0, length - gap) * share, head = Math.min(reach, 2.5 + 2 * width);
  const x = from.x + dx * reach, y = from.y + dy * reach;
  Object.assign(ctx, { strokeStyle: color, fillStyle: color, lineWidth: width });
  ctx.beginPath();
  ctx.moveTo(from.x, from.y);
  ctx.lineTo(x - dx * head, y - dy * head);
  ctx.stroke();
  ctx.beginPath();
  ctx.moveTo(x, y);
  for (const side of [0.45, -0.45]) ctx.lineTo(x - head * (dx + side * dy), y - head * (dy - side * dx));
  ctx.fill();
}

function paintLinks(ctx, view, panel, places) {
  const draw = (from, to, style) => {
    const a = places.get(from), b = places.get(to);
    if (a && b) arrow(ctx, a, b, { ...style, gap: b.radius + 1, width: style.width * Math.max(0.45, b.unit / 6) });
  };
  const race = lane(view, panel);
  if (panel.links.length) {
    const color = panel.linkColor;
    const boost = places.size > 20 && panel.links.length < places.size / 4 ? 1.8 : 1; // or a few edges would be lost in a small panel
    for (const [from, to, strength] of panel.links) {
      draw(from, to, { color: color + hex(0.1 + 0.9 * strength), width: boost * (0.3 + 2.2 * strength) });
    }
  }
  for (const [id, fate, step, parent, sent] of race?.events ?? []) {
    const share = step > sent ? Math.min(1, (view.step - sent) / (step - sent)) : +(view.step >= step);
    const color = view.data.roles[FATES[fate] === "misinformed" ? "attacker" : "protector"].color + "d0";
    if (share > 0 && parent !== id) draw(parent, id, { color, width: 1.8, share });
  }
}

// Names keep their size at any zoom. Those with a role come first, and one that would overlap is left out.
function paintNames(ctx, view, panel, places, states, scale) {
  const size = (places.size <= 12 && view.data.columns < 3 ? 15 : 12) / scale, taken = [];
  Object.assign(ctx, { textAlign: "center", textBaseline: "top", lineJoin: "round", lineWidth: 3.5 / scale });
  Object.assign(ctx, { fillStyle: view.theme.ink, strokeStyle: view.theme.paper });
  const write = (text, x, y, bold) => {
    ctx.font = `${bold ? 700 : 400} ${size}px ${view.theme.font}`;
    const half = ctx.measureText(text).width / 2;
    if (taken.some((other) => Math.abs(other.x - x) < half + other.half && Math.abs(other.y - y) < size)) return;
    taken.push({ x, y, half });
    ctx.strokeText(text, x, y);
    ctx.fillText(text, x, y);
  };
  const cast = (id) => ["attacker", "protector"].includes(states.get(id)?.role);
  const roomy = ([, place]) => place.unit * scale >= 8 || places.size <= 12;
  const all = [...places];
  const named = [...all.filter(([id, place]) => cast(id) && place.unit * scale >= 3.2), ...all.filter(roomy)];
  for (const [id, { name, x, y, radius }] of named.slice(0, 400)) {
    write(name.length > 18 ? `${name.slice(0, 17)}…` : name, x, y + (id === panel.ring ? 2 * radius + 6 : radius * (cast(id) ? 1.4 : 1)) + 3, cast(id));
  }
  for (const [from, to, text] of panel.edgeLabels) {
    const a = places.get(from), b = places.get(to);
    write(text, 0.55 * a.x + 0.45 * b.x, 0.55 * a.y + 0.45 * b.y - size / 2, false);
  }
  for (const [id, { saved }] of states) {
    const place = saved && places.get(id); // a protector whom the rumour would have reached
    if (!place) continue;
    Object.assign(ctx, { font: `${2 * place.radius}px sans-serif`, fillStyle: "#fff", textBaseline: "middle" });
    ctx.fillText("★", place.x, place.y);
  }
  const ringed = places.get(panel.ring);
  if (ringed) {
    ctx.beginPath();
    ctx.arc(ringed.x, ringed.y, 2 * ringed.radius + 6, 0, 2 * Math.PI);
    Object.assign(ctx, { strokeStyle: view.theme.ink, lineWidth: 2 / scale }).stroke();
  }
}
