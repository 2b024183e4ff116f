const ABSENT = -2, UNKNOWN = -1, WHITE = 0xffffff, MOST_NAMED_ROWS = 80, NAME_LETTERS = 14;

// Users' text reaches the page only through textContent.
function element(parent, tag, className = "", text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

const css = (colour) => "#" + colour.toString(16).padStart(6, "0");
const clamp = (x, low, high) => Math.max(low, Math.min(high, x));
const faded = (colour) => ((colour >> 3) & 0x1f1f1f) + 0xe0e0e0;
const pixel = (colour) => 0xff000000 | ((colour & 0xff) << 16) | (colour & 0xff00) | (colour >> 16);

// Mixes a colour with white as confidence, in per cent, falls. Figures do the same.
function paled(colour, confidence) {
  const white = (0.85 * (100 - confidence)) / 100, mix = (channel) => channel + white * (255 - channel);
  return (mix(colour >> 16) << 16) | (mix((colour >> 8) & 0xff) << 8) | mix(colour & 0xff);
}

function decodeBytes(base64) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

// Returns a blank context, sharp on any screen, that measures in CSS pixels.
function blankContext(canvas) {
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

// The cells of one panel, row by row. The nodes that the map does not draw follow those that it does.
class Grid {
  constructor(panel, explorer) {
    Object.assign(this, panel);
    this.confidence &&= decodeBytes(this.confidence);
    this.cells = new Int32Array(explorer.nodes.length * explorer.columns);
    for (let i = 0, at = 0; i < panel.runs.length; i += 2) {
      this.cells.fill(panel.runs[i], at, (at += panel.runs[i + 1]));
    }
    // By cell - ABSENT: several colours where communities overlap.
    this.fills = [[WHITE], [explorer.unknown], ...panel.sets.map((set) => set.map((label) => panel.colours[label]))];
  }

  name(label) {
    return this.names[label] || this.labels[label];
  }

  // The name as it stands in a sentence.
  phrase(label) {
    return this.names[label] ? `“${this.names[label]}”` : `community ${this.labels[label]}`;
  }

  shade(colour, at) {
    return this.confidence ? paled(colour, this.confidence[at]) : colour;
  }

  describe(at) {
    const cell = this.cells[at];
    if (cell < 0) return cell === ABSENT ? "absent" : "unknown";
    return this.sets[cell].map((label) => this.name(label)).join(", ") + (this.confidence ? ` (${this.confidence[at]}% sure)` : "");
  }
}

// A temporal activity map. It shows explorer.view, which all panels share.
class MapView {
  constructor(parent, explorer, grid) {
    Object.assign(this, { explorer, grid, canvas: element(parent, "canvas", "map") });
    this.canvas.setAttribute("role", "img");
    this.canvas.setAttribute("aria-label", `Temporal activity map ${grid.title}`);
    this.canvas.tabIndex = 0;
    if (explorer.rows <= MOST_NAMED_ROWS) this.canvas.style.minHeight = `${10 * explorer.rows + MOMENT_ROOM + 52}px`;
    this.nameWidth = 64 + 6 * clamp(Math.max(...explorer.nodes.slice(0, explorer.rows).map((name) => name.length)) - 10, 0, NAME_LETTERS - 10);
    this.canvas.addEventListener("keydown", (event) => this.pan(event));
    this.canvas.addEventListener("pointerdown", (event) => this.press(event));
    this.canvas.addEventListener("pointermove", (event) => this.move(event));
    this.canvas.addEventListener("pointerup", (event) => this.release(event));
    this.canvas.addEventListener("pointercancel", () => (this.drag = null));
    this.canvas.addEventListener("pointerleave", () => explorer.hover(null));
    this.canvas.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
  }

  // The rectangle of the cells. Names stand to its left once rows are tall enough.
  // The axis is at bottom, under the band of folded communities if there is one.
  get area() {
    const { axis, moments, grids } = this.explorer;
    const top = moments.length > 0 ? MOMENT_ROOM : 1, bottom = this.canvas.clientHeight - (axis ? 49 : 23);
    const height = bottom - top - (grids[0].fold ? FOLD_ROOM : 0);
    const left = height / this.explorer.view.height >= 10 ? this.nameWidth : 1;
    return { left, top, bottom, width: Math.max(this.canvas.clientWidth - left - 1, 1), height };
  }

  shares(event) {
    const { left, top, width, height } = this.area, box = this.canvas.getBoundingClientRect();
    return [(event.clientX - box.left - left) / width, (event.clientY - box.top - top) / height];
  }

  place(event) {
    const [x, y] = this.shares(event), { view } = this.explorer;
    if (x < 0 || x >= 1 || y < 0 || y >= 1) return null;
    return { column: Math.floor(view.x + x * view.width), row: Math.floor(view.y + y * view.height) };
  }

  press(event) {
    if (event.button !== 0) return;
    this.drag = { x: event.clientX, y: event.clientY, view: this.explorer.view, moved: false };
    this.canvas.setPointerCapture(event.pointerId);
  }

  move(event) {
    const { drag, explorer, area } = this;
    if (drag) {
      const dx = event.clientX - drag.x, dy = event.clientY - drag.y, { view } = drag;
      drag.moved ||= Math.hypot(dx, dy) > 4;
      if (drag.moved) explorer.look({ ...view, x: view.x - (dx / area.width) * view.width, y: view.y - (dy / area.height) * view.height });
    }
    explorer.hover(this.place(event), event);
  }

  release(event) {
    if (this.drag && !this.drag.moved) this.explorer.select(this.grid, this.place(event));
    this.drag = null;
  }

  pan(event) {
    const direction = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (!direction) return;
    const { explorer } = this, { view } = explorer;
    explorer.look({ ...view, x: view.x + (direction[0] * view.width) / 4, y: view.y + (direction[1] * view.height) / 4 });
    if (explorer.view.x !== view.x || explorer.view.y !== view.y) event.preventDefault();
  }

  // With nothing left to zoom, the wheel scrolls the page.
  wheel(event) {
    const lines = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    const factor = Math.exp(clamp(lines * (event.deltaY || (event.shiftKey ? event.deltaX : 0)), -200, 200) / 400);
    if (this.explorer.zoom(factor, event.shiftKey ? 1 : factor, ...this.shares(event))) event.preventDefault();
    this.explorer.hover(this.place(event), event);
  }

  paint(width, height) {
    const { view, columns, selection } = this.explorer, { cells, fills } = this.grid;
    const image = new ImageData(width, height), pixels = new Int32Array(image.data.buffer);
    const columnAt = Int32Array.from({ length: width }, (_, x) => view.x + ((x + 0.5) / width) * view.width);
    const thin = height / view.height < 4;
    for (let y = 0; y < height; y++) {
      const row = view.y + ((y + 0.5) / height) * view.height, start = Math.floor(row) * columns;
      for (let x = 0; x < width; x++) {
        const at = start + columnAt[x], fill = fills[cells[at] - ABSENT];
        const colour = fill.length === 1 ? fill[0] : fill[thin ? ((x + y) >> 1) % fill.length : Math.floor((row % 1) * fill.length)];
        pixels[y * width + x] = pixel(selection && !selection.holds(at) ? faded(colour) : this.grid.shade(colour, at));
      }
    }
    return image;
  }

  draw() {
    if (this.canvas.clientWidth === 0) return; // it lies in details that are closed
    const context = blankContext(this.canvas), { left, top, width, height } = this.area, { view, column, selection } = this.explorer;
    const dots = (length) => Math.max(Math.round(length * devicePixelRatio), 1);
    // Moving the slider leaves the cells as they are.
    const key = [view, selection, dots(width), dots(height)];
    if (!this.key?.every((part, i) => part === key[i])) {
      this.key = key;
      this.image = this.paint(dots(width), dots(height));
      this.spots = bandSpots(this);
    }
    context.putImageData(this.image, dots(left), dots(top));
    context.strokeStyle = context.fillStyle = "#222";
    context.strokeRect(left - 0.5, top - 0.5, width + 1, height + 1);
    const xOf = (c) => left + ((c + 0.5 - view.x) / view.width) * width;
    context.font = "11px sans-serif";
    context.textBaseline = "middle";
    context.textAlign = "center";
    if (this.explorer.axis) this.drawTimes(context, xOf);
    else this.drawSteps(context, xOf);
    this.drawNames(context);
    if (this.grid.fold) drawFold(context, this);
    drawMoments(context, this, xOf);
    drawBandNames(context, this);
    this.drawFollowed(context);
    if (xOf(column) < left || xOf(column) > left + width) return;
    for (const [colour, thickness] of [["#fff", 3], ["#222", 1]]) {
      context.fillStyle = colour;
      context.fillRect(Math.floor(xOf(column)) + (1 - thickness) / 2, top, thickness, height);
    }
  }

  // Frames the row of the node whose path is told.
  drawFollowed(context) {
    const { left, top, width, height } = this.area, { view, followed } = this.explorer;
    if (followed === null || followed + 0.5 < view.y || followed + 0.5 > view.y + view.height) return;
    const rowHeight = height / view.height, y = top + (followed - view.y) * rowHeight;
    for (const [colour, thickness] of [["#fff", 4], ["#222", 2]]) {
      Object.assign(context, { strokeStyle: colour, lineWidth: thickness });
      context.strokeRect(left + 1, y - 2, width - 2, rowHeight + 4);
    }
  }

  // Draws the gaps, and the finest ticks that have room at this zoom.
  drawTimes(context, xOf) {
    const { left, top, bottom, width } = this.area, { view, columns, axis } = this.explorer, height = bottom - top;
    const inside = (x) => x >= left - 0.5 && x <= left + width + 0.5;
    for (const gap of axis.gaps) {
      const x = Math.round(xOf(gap.before - 0.5));
      if (!inside(x)) continue;
      context.fillStyle = "#fff";
      context.fillRect(x - 2, top, 5, height);
      context.fillStyle = "#222";
      for (let y = top; y < bottom; y += 8) context.fillRect(x, y, 1, Math.min(5, bottom - y));
    }
    const { ticks } = axis.levels.findLast((level) => level.length <= (width * columns) / view.width) ?? axis.levels[0];
    const free = [-Infinity, -Infinity]; // where each line of texts has room again
    const write = (line, whole, x) => {
      const text = whole.length > 20 ? whole.slice(0, 19) + "…" : whole, half = context.measureText(text).width / 2;
      const centre = clamp(x, half, left + width - half);
      if (centre - half < free[line]) return false;
      context.fillText(text, centre, bottom + 13 * (line + 1));
      free[line] = centre + half + 4;
      return true;
    };
    let written = "";
    for (const tick of ticks) {
      const x = xOf(tick.at);
      if (!inside(x)) continue;
      context.fillRect(Math.floor(x), bottom, 1, 4);
      // An hour whose date has no room is left out, or it would seem to be on the day before.
      if (tick.context !== written && !write(1, tick.context, x)) continue;
      written = tick.context;
      write(0, tick.text, x);
    }
    context.fillText(axis.title, left + width / 2, bottom + 41);
  }

  drawSteps(context, xOf) {
    const { left, bottom, width } = this.area, { view, steps } = this.explorer;
    const first = Math.max(Math.ceil(view.x - 0.5), 0), last = Math.floor(view.x + view.width - 0.5);
    const least = Math.max(((steps[last] - steps[first]) * 55) / width, 1), unit = 10 ** Math.floor(Math.log10(least));
    const stride = unit * [1, 2, 5, 10].find((multiple) => multiple * unit >= least);
    for (let c = first; c <= last; c++) {
      if (c > 0 && Math.floor(steps[c] / stride) === Math.floor(steps[c - 1] / stride)) continue;
      const half = context.measureText(steps[c]).width / 2;
      context.fillRect(Math.floor(xOf(c)), bottom, 1, 4);
      context.fillText(steps[c], clamp(xOf(c), half, left + width - half), bottom + 13);
    }
  }

  drawNames(context) {
    const { left, top, height } = this.area, { view, nodes } = this.explorer;
    if (left === 1) return;
    context.textAlign = "right";
    for (let row = Math.ceil(view.y - 0.5); row + 0.5 <= view.y + view.height; row++) {
      const name = nodes[row].length > NAME_LETTERS ? nodes[row].slice(0, NAME_LETTERS - 1) + "…" : nodes[row];
      context.fillText(name, left - 5, top + ((row + 0.5 - view.y) / view.height) * height, left - 6);
    }
  }
}
