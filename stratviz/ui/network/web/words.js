// The picture as sentences, for a screen reader and for anyone who would rather read.

const MOST_NAMED = 30, MOST_RANKED = 8;

function listed(items, most = MOST_NAMED) {
  return items.slice(0, most).join(", ") + (items.length > most ? ` and ${items.length - most} more` : "");
}

// What one panel shows at this moment: a heading, then a sentence for each role, mark, shading and kind of edge.
function sentencesOf(view, panel) {
  const { roles, marks, size } = view.data, { data, places, states } = panel;
  const name = (id) => places.get(id)?.name ?? "someone hidden";
  const sentences = [[panel.title.textContent, panel.counts.textContent].filter(Boolean).join(": "), size];
  const say = (label, items, most) => items.length && sentences.push(`${label}: ${listed(items, most)}`);
  for (const [role, { label }] of Object.entries(roles)) {
    const ids = [...states].filter(([, state]) => state.role === role && state.chance === undefined).map(([id]) => id);
    say(label === "Attacker" || role === "protector" ? `${label}s` : label, ids.map(name));
  }
  for (const [mark, ids] of marksOf(view, data)) say(marks[mark].label, ids.map(name));
  const highest = (rows) => [...rows].sort((a, b) => b.at(-1) - a.at(-1));
  const shade = shading(view, data);
  if (shade) say(shade.label, highest(shade.chances).map(([id, chance]) => `${name(id)} ${percent(chance)}`), MOST_RANKED);
  const links = highest(data.links).filter((link) => link[2] > 0);
  say(`${data.linkLabel || "Bold edges"}, boldest first`, links.map(([from, to]) => `${name(from)} to ${name(to)}`), MOST_RANKED);
  say("On the edges", data.edgeLabels.map(([from, to, text]) => `${name(from)} to ${name(to)} ${text}`));
  if (sentences.length === 2) {
    const largest = highest([...places.values()].map((place) => [place, place.radius])).slice(0, 5);
    say("Largest", largest.map(([place]) => `${place.name} (${place.about})`));
  }
  return sentences.map((sentence) => `${sentence}.`);
}

function wordsOf(view) {
  return view.panels.map((panel) => {
    const [heading, ...rest] = sentencesOf(view, panel);
    return element("p", {}, element("b", {}, heading), ` ${rest.join(" ")}`);
  });
}
