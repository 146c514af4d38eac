// Saving a view as a picture, or as one page that needs no network.

function download(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function savePng(view) {
  const box = view.grid.getBoundingClientRect(), ratio = Math.max(2, devicePixelRatio), line = 22;
  const entries = legendOf(view), perRow = Math.max(1, Math.floor(box.width / 150));
  const canvas = element("canvas", {
    width: box.width * ratio,
    height: (box.height + line * (0.5 + Math.ceil(entries.length / perRow))) * ratio,
  });
  const ctx = canvas.getContext("2d");
  ctx.fillStyle = view.theme.paper;
  ctx.fillRect(0, 0, canvas.width, canvas.height);
  ctx.scale(ratio, ratio);
  ctx.font = `13px ${view.theme.font}`;
  const write = (text, color, x, y) => Object.assign(ctx, { fillStyle: color }).fillText(text, x, y);
  for (const panel of view.panels) {
    panel.network.redraw();
    const source = panel.canvas.querySelector("canvas"), at = source.getBoundingClientRect();
    ctx.drawImage(source, at.left - box.left, at.top - box.top, at.width, at.height);
    write(`${panel.title.textContent}   ${panel.counts.textContent}`, view.theme.ink, at.left - box.left + 8, at.top - box.top - 7);
  }
  let x = 8, y = box.height + line - 4;
  for (const [glyph, color, words] of entries) {
    const indent = ctx.measureText(`${glyph} `).width, width = indent + ctx.measureText(words).width;
    if (x > 8 && x + width > box.width) [x, y] = [8, y + line];
    write(glyph, color, x, y);
    write(words, view.theme.ink, x + indent, y);
    x += width + 14;
  }
  canvas.toBlob((blob) => download(blob, "stratviz.png"));
}

function saveHtml(view) {
  const data = { ...view.data, click: null, found: null, autoplay: false, theme: view.theme, mode: view.mode, world: view.world };
  const json = JSON.stringify(data).replaceAll("<", "\\u003c"); // so that no name can close the script
  const code = String(library).replace(/<(?=\/script|!--)/gi, "<\\");
  const css = [...document.querySelectorAll("style")].find((style) => style.textContent.startsWith(".sv-view")).textContent;
  const page = `<!doctype html><html lang="en"><meta charset="utf-8"><title>StratViz</title>
<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,"><style>${css}</style>
<body style="background: ${view.theme.paper}; margin: 16px auto; padding: 0 12px; max-width: 1100px"><main></main>
<script>(${code})().show(document.querySelector("main"), ${json});</${"script"}></html>`;
  download(new Blob([page], { type: "text/html" }), "stratviz.html");
}
