// What is written on a map: the names of bands, the marked moments and the folded communities.

const NAME_HEIGHT = 12, MOMENT_RADIUS = 8, MOMENT_ROOM = 22, FOLD_ROOM = 36;

// Shortens a text to a width in pixels.
function fitted(context, text, width) {
  if (context.measureText(text).width <= width) return text;
  const letters = [...text].slice(0, 100);
  while (letters.length > 0 && context.measureText(letters.join("") + "…").width > width) letters.pop();
  return letters.length < 4 ? "" : letters.join("") + "…";
}

const isDark = (colour) => 299 * (colour >> 16) + 587 * ((colour >> 8) & 0xff) + 114 * (colour & 0xff) < 135000;

// Returns, for each community in view, the place in its band with the most room for a name.
function bandSpots({ explorer, grid, area }) {
  const { view, columns } = explorer, spots = new Map();
  const rowHeight = area.height / view.height, columnWidth = area.width / view.width;
  const endRow = Math.floor(view.y + view.height), endColumn = Math.min(Math.ceil(view.x + view.width), columns);
  const stride = Math.ceil(view.width / 60), enoughWidth = 200;
  for (let column = Math.floor(view.x); column < endColumn; column += stride) {
    for (let top = Math.ceil(view.y), bottom = top; top < endRow; top = bottom) {
      const cell = grid.cells[top * columns + column];
      while (bottom < endRow && grid.cells[bottom * columns + column] === cell) bottom++;
      const height = (bottom - top) * rowHeight, label = grid.sets[cell]?.[0];
      if (grid.sets[cell]?.length !== 1 || grid.folded[label] || height < NAME_HEIGHT - 3) continue;
      const middle = (top + bottom) >> 1;
      let end = column;
      while (end < endColumn && grid.cells[middle * columns + end] === cell) end++;
      const start = Math.max(column, view.x), width = (Math.min(end, view.x + view.width) - start) * columnWidth;
      const room = Math.min(width, enoughWidth) * Math.min(height, 2 * NAME_HEIGHT);
      if (room <= (spots.get(label)?.room ?? 0)) continue;
      const x = area.left + (start - view.x) * columnWidth, y = area.top + ((top + bottom) / 2 - view.y) * rowHeight;
      spots.set(label, { label, x, y, width, room });
    }
  }
  return [...spots.values()];
}

function drawBandNames(context, { explorer: { selection }, grid, spots }) {
  context.textAlign = "left";
  for (const { label, x, y, width } of spots) {
    if (selection && (selection.grid !== grid || selection.label !== label)) continue;
    const text = fitted(context, grid.name(label), width - 8), colour = grid.colours[label];
    if (!text) continue;
    // The backing keeps the text readable over pale cells.
    context.fillStyle = css(colour);
    context.fillRect(x + 2, y - NAME_HEIGHT / 2, context.measureText(text).width + 4, NAME_HEIGHT);
    context.fillStyle = isDark(colour) ? "#fff" : "#222";
    context.fillText(text, x + 4, y + 0.5);
  }
}

// Rules each moment across the map. Numbers that would cover each other stand side by side.
function drawMoments(context, { explorer, area: { left, top, width, height } }, xOf) {
  const spacing = 2 * MOMENT_RADIUS + 1, y = MOMENT_RADIUS + 1;
  const shown = explorer.moments.map(({ column }, i) => ({ x: xOf(column - 0.5), number: i + 1 }))
    .filter(({ x }) => x >= left - 0.5 && x <= left + width)
    .sort((a, b) => a.x - b.x);
  let free = MOMENT_RADIUS;
  context.textAlign = "center";
  shown.forEach(({ x, number }, place) => {
    const centre = Math.min(Math.max(x, free), left + width - MOMENT_RADIUS - spacing * (shown.length - 1 - place));
    free = centre + spacing;
    context.fillStyle = "#fff";
    context.fillRect(Math.round(x) - 2, top, 4, height);
    context.fillStyle = "#222";
    context.fillRect(Math.round(x) - 1, top, 2, height);
    context.beginPath();
    context.moveTo(centre, y);
    context.lineTo(x, top);
    context.stroke();
    context.beginPath();
    context.arc(centre, y, MOMENT_RADIUS, 0, 2 * Math.PI);
    context.fill();
    context.fillStyle = "#fff";
    context.fillText(number, centre, y + 0.5);
  });
}

// Fills the band under the map, at each step, to the share of the members that is folded.
function drawFold(context, { explorer: { view }, grid: { fold }, area: { left, width, bottom } }) {
  context.fillStyle = css(fold.colour);
  for (let x = 0; x < width; x++) {
    const height = FOLD_ROOM * fold.shares[Math.floor(view.x + (x / width) * view.width)];
    context.fillRect(left + x, bottom - height, 1, height);
  }
  context.fillStyle = "#222";
  context.textAlign = "center";
  context.fillText(fold.name, left + width / 2, bottom - FOLD_ROOM / 2 - 6, width);
  context.fillText("(height: their share of all members)", left + width / 2, bottom - FOLD_ROOM / 2 + 7, width);
  context.strokeRect(left - 0.5, bottom - FOLD_ROOM + 0.5, width + 1, FOLD_ROOM);
}
