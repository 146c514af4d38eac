// What each node and the legend look like, for one panel in one mode at one moment. No drawing here.

const FATES = ["misinformed", "corrected", "saved", "elsewhere"]; // in the order of experiments/live/race.py

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children); // strings go in as text, never as markup
  return made;
}

const percent = (chance) => `${Math.round(100 * chance)}%`;
const hex = (share) => Math.round(255 * share).toString(16).padStart(2, "0");
const roleSize = (radius) => Math.max(4.5, Math.min(1.4 * radius, radius + 4)); // of an attacker or a protector

// The chance that shades each node, by id; or null where the mode has none.
function shading(view, panel) {
  if (view.mode === "race") return null;
  return view.mode === "map" ? panel.shade : panel.risk[view.mode];
}

function lane(view, panel) {
  return view.mode === "race" ? panel.lanes[view.world] : null;
}

// [mark, ids] for each mark on show. Without protectors, only who may not be one is worth marking.
function marksOf(view, panel) {
  const wanted = ([mark, ids]) => ids.length && (view.mode !== "without" || view.data.marks[mark].style === "faint");
  return Object.entries(panel.marks).filter(wanted);
}

// id -> { role, chance, mark }, for every node that is more than a bystander.
function statesOf(view, panel) {
  const states = new Map();
  const shade = shading(view, panel);
  for (const [id, chance] of shade?.chances ?? []) states.set(id, { role: shade.role, chance });
  for (const [id, fate, step] of lane(view, panel)?.events ?? []) {
    if (step <= view.step) states.set(id, { role: FATES[fate] });
  }
  for (const id of panel.attackers) states.set(id, { role: "attacker" });
  if (view.mode !== "without") for (const id of panel.protectors) {
    const reached = view.data.story ? states.has(id) : states.get(id)?.role === "saved";
    states.set(id, { role: "protector", saved: !shade && reached });
  }
  // A click shows at once, before the server has answered it.
  for (const { node } of view.pending) {
    if (!(view.data.click in view.data.roles)) continue;
    if (states.get(node)?.role === view.data.click) states.delete(node);
    else states.set(node, { role: view.data.click });
  }
  for (const [mark, ids] of marksOf(view, panel)) {
    for (const id of ids) states.set(id, { ...states.get(id), mark });
  }
  return states;
}

function lookOf(view, state, radius) {
  const { roles } = view.data, { ink, paper } = view.theme;
  const role = state?.role ?? "bystander";
  let { color: background, shape } = roles[role];
  let border = paper, borderWidth = 1, size = radius;
  if (state?.chance !== undefined) {
    // Size and strength both follow the chance, so colour is never alone.
    if (role === "misinformed") background = roles.attacker.color;
    [border, shape, size] = [background, "dot", radius * (0.7 + 1.1 * Math.sqrt(state.chance))];
    background += hex(0.2 + 0.8 * Math.sqrt(state.chance));
  } else if (role === "attacker" || role === "protector") {
    [border, size] = [ink, roleSize(radius)];
  } else if (role === "corrected") {
    [background, border, borderWidth, size] = [paper, background, 2, 0.8 * radius];
  } else if (role === "bystander" && view.data.marks[state?.mark]?.style === "faint") {
    [background, size, borderWidth] = [background + "48", 0.5 * radius, 0];
  } else if (role === "bystander") {
    [background, size, borderWidth] = radius < 3 ? [background, 0.9 * radius, 0] : [background + "c0", 0.75 * radius, 1];
  } else size = radius * (role === "saved" ? 1.15 : 1.3);
  return { shape, size, borderWidth, color: { background, border } };
}

function describe(view, panel, state) {
  const shade = state?.chance !== undefined && `${percent(state.chance)}: ${shading(view, panel).label.toLowerCase()}`;
  return [shade || view.data.roles[state?.role]?.label, view.data.marks[state?.mark]?.label];
}

// A race's counts are of the shapes that are drawn. Any people who are out of view follow in brackets.
function countsOf(view, panel, states) {
  const race = lane(view, panel);
  const count = (fate) => {
    const drawn = [...states.values()].filter(({ role, saved }) => role === fate || (saved && fate === "saved")).length;
    const unseen = race.unseen[fate][Math.floor(view.step)];
    return unseen ? `${drawn} (+${unseen} out of view)` : `${drawn}`;
  };
  if (view.data.story) {
    const unseen = race.unseen.misinformed[Math.floor(view.step)] + race.unseen.elsewhere[Math.floor(view.step)];
    return `${race.events.filter(([, , step]) => step <= view.step).length}${unseen ? ` (+${unseen} out of view)` : ""} shared it`;
  }
  if (race) return `${count("misinformed")} misinformed · ${count("saved")} saved`;
  return view.mode === "map" ? panel.remark : panel.risk[view.mode].remark;
}

// [glyph, colour, words, whether it is a badge] for all that is on show.
function legendOf(view) {
  const { roles, marks } = view.data, panels = view.panels.map((panel) => panel.data);
  const shown = [];
  if (panels.some((panel) => panel.attackers.length) || view.data.click === "attacker") shown.push("attacker");
  if (view.mode !== "without" && panels.some((panel) => panel.protectors.length)) shown.push("protector");
  if (view.mode === "race") shown.push("misinformed", ...(view.data.story ? ["elsewhere"] : ["saved", "corrected"]));
  const entries = shown.map((role) => [roles[role].glyph, roles[role].color, roles[role].label]);
  for (const mark of new Set(panels.flatMap((panel) => marksOf(view, panel).map(([mark]) => mark)))) {
    entries.push([marks[mark].glyph, marks[mark].color, marks[mark].label, marks[mark].style !== "faint"]);
  }
  const shade = panels.map((panel) => shading(view, panel)).find(Boolean);
  if (shade) entries.push(["·•●", roles[shade.role === "saved" ? "saved" : "attacker"].color, `${shade.label}, 0 to 100%`]);
  const linked = panels.find((panel) => panel.linkLabel);
  if (linked) entries.push(["⟶", panels.length > 1 ? view.theme.ink : linked.linkColor, linked.linkLabel]);
  return entries;
}
