// What is painted under and over vis-network's nodes: live edges, travelling news, marks and names.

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
    if (a && b) arrow(ctx, a, b, { ...style, gap: b.radius + 1, width: style.width * Math.max(places.size > 300 ? 0.45 : 0.8, b.unit / 6) });
  };
  const race = lane(view, panel);
  if (panel.links.length) {
    const color = panel.linkColor;
    const boost = places.size > 20 && panel.links.length < places.size / 4 ? 1.8 : 1; // or a few edges would be lost in a small panel
    for (const [from, to, strength] of panel.links) {
      if (strength > 0) draw(from, to, { color: color + hex(0.1 + 0.9 * strength), width: boost * (0.3 + (view.data.playback ? 2.8 : 2.2) * strength) });
    }
  }
  for (const [id, fate, step, parent, sent] of race?.events ?? []) {
    const share = step > sent ? Math.min(1, (view.step - sent) / (step - sent)) : +(view.step >= step);
    const color = view.data.roles[FATES[fate] === "misinformed" ? "attacker" : "protector"].color + "d0";
    if (share > 0 && parent !== id) draw(parent, id, { color, width: 1.8, share });
  }
}

function circle(ctx, x, y, radius) {
  ctx.beginPath();
  ctx.arc(x, y, radius, 0, 2 * Math.PI);
}

function paintMarks(ctx, view, panel, places, scale) {
  for (const [mark, ids] of marksOf(view, panel)) {
    const { style, color, glyph } = view.data.marks[mark];
    if (style === "faint") continue;
    for (const { x, y, radius } of ids.map((id) => places.get(id)).filter(Boolean)) {
      const half = roleSize(radius), reach = style === "ring" ? 1.42 * half + 3 : half, badge = Math.min(7, 0.4 * half + 3);
      Object.assign(ctx, { strokeStyle: color, fillStyle: color + "38", lineWidth: Math.min(3, half / 3) });
      if (style === "ring") circle(ctx, x, y, reach);
      else {
        ctx.beginPath();
        ctx.rect(x - half, y - half, 2 * half, 2 * half);
        ctx.fill();
        ctx.setLineDash([4, 2.5]);
      }
      ctx.stroke();
      ctx.setLineDash([]);
      const out = style === "ring" ? 0.78 * reach + 1 : half + 2;
      circle(ctx, x + out, y - out, badge);
      Object.assign(ctx, { fillStyle: color }).fill();
      Object.assign(ctx, { font: `700 ${2 * badge}px ${view.theme.font}`, fillStyle: "#fff", textAlign: "center", textBaseline: "middle" });
      ctx.fillText(glyph, x + out, y - out + 0.5);
    }
  }
  for (const [id, dashes] of [[panel.ring, []], [view.cursor, [5 / scale, 3 / scale]]]) {
    const place = places.get(id);
    if (!place) continue;
    circle(ctx, place.x, place.y, 2 * place.radius + 6);
    ctx.setLineDash(dashes);
    Object.assign(ctx, { strokeStyle: view.theme.ink, lineWidth: 2 / scale }).stroke();
    ctx.setLineDash([]);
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
  const style = (id) => view.data.marks[states.get(id)?.mark]?.style;
  const cast = (id) => ["attacker", "protector"].includes(states.get(id)?.role) || style(id) === "ghost";
  const ringed = (id) => id === panel.ring || id === view.cursor;
  const below = (id, radius) => (ringed(id) ? 2 * radius + 6 : style(id) === "ring" ? 1.42 * roleSize(radius) + 3 : radius * (cast(id) ? 1.4 : 1));
  const corner = (x, y) => ctx.getTransform().inverse().transformPoint({ x, y });
  const low = corner(0, 0), high = corner(ctx.canvas.width, ctx.canvas.height);
  const roomy = ([, place]) => place.unit * scale >= 8 || places.size <= 12;
  const all = [...places].filter(([, { x, y }]) => x > low.x && x < high.x && y > low.y && y < high.y);
  const named = [...all.filter(([id]) => ringed(id)), ...all.filter(([id, place]) => cast(id) && place.unit * scale >= 3.2), ...all.filter(roomy)];
  for (const [id, { name, x, y, radius }] of named.slice(0, 400)) {
    write(name.length > 18 ? `${name.slice(0, 17)}…` : name, x, y + below(id, radius) + 3 / scale, cast(id) || ringed(id));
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
}
