const HINT = "Point for details. Click a community for its members. Each row is a node, time runs to the right, and a colour is a community. " +
  "The wheel zooms (with Shift, time alone); dragging or the arrow keys pan.";

// The state that the maps and networks of one part share.
class Explorer {
  constructor(section, { nodes, rows, total, moments, steps, times, axis, attributes, unknown, panels, network, flows }) {
    Object.assign(this, { section, nodes, steps, times, axis, unknown, rows, total, columns: steps.length });
    Object.assign(this, { column: 0, selection: null, followed: null, views: [], legendButtons: [], moments: moments ?? [] });
    this.attributes = attributes ?? [];
    this.network = network && new Network(network, this.rows);
    this.grids = panels.map((panel) => new Grid(panel, this));
    this.view = this.whole = { x: 0, y: 0, width: this.columns, height: this.rows };
    const addFlows = () => (this.flows = new FlowsView(element(section, "div", "alluvial"), this, flows));
    if (flows?.first) {
      addFlows();
      addMoments(section, this);
    }
    const maps = element(section, "div", "maps");
    this.addControls(element(maps, "div", "controls"));
    const holder = element(maps, "div", "panels");
    for (const grid of this.grids) {
      const panel = element(holder, "div", "panel");
      if (grid.title) element(panel, "h3", "", grid.title);
      this.views.push(new MapView(panel, this, grid));
      addLegend(panel, this, grid);
      if (this.network) this.views.push(new NetworkView(panel, this, grid));
    }
    if (!flows?.first) addMoments(maps, this);
    this.hint = element(maps, "p", "hint");
    this.inspector = new Inspector(maps, this);
    if (flows && !flows.first) addFlows();
    this.tooltip = Object.assign(element(section, "div", "tooltip"), { hidden: true });
    document.addEventListener("keydown", (event) => event.key === "Escape" && this.select(null, null));
    if (flows) this.slider.value = this.column = this.firstBusyColumn();
    new ResizeObserver(() => this.redraw()).observe(holder);
    this.draw();
  }

  // Real data often starts with a few stray contacts, whose network would show nothing.
  firstBusyColumn() {
    const { rows, columns } = this, { cells } = this.grids.at(-1), present = new Int32Array(columns);
    for (let at = 0; at < rows * columns; at++) present[at % columns] += cells[at] !== ABSENT;
    const most = Math.max(...present);
    return present.findIndex((count) => 2 * count >= most);
  }

  addControls(bar) {
    const button = (className, text, title, action) => Object.assign(element(bar, "button", className, text), { title, onclick: action });
    this.playButton = button("play", "Play", "Play through time", () => this.play(!this.timer));
    this.slider = Object.assign(element(bar, "input"), { type: "range", min: 0, max: this.columns - 1, value: 0 });
    this.slider.setAttribute("aria-label", "Step");
    this.slider.addEventListener("input", () => this.seek(this.slider.valueAsNumber));
    this.readout = element(bar, "output", this.axis ? "timed" : "");
    button("zoom-in", "+", "Zoom in", () => this.zoom(0.5, 0.5, clamp((this.column + 0.5 - this.view.x) / this.view.width, 0, 1), 0.5));
    button("zoom-out", "−", "Zoom out", () => this.zoom(2, 2, 0.5, 0.5));
    button("reset", "Reset", "Show everything", () => {
      this.select(null, null);
      this.look(this.whole);
    });
    if (!this.network?.following) return;
    const follows = Object.assign(document.createElement("input"), { type: "checkbox", checked: true });
    const label = Object.assign(element(bar, "label", "follows", " Gather communities"), { title: "If off, only the edges place the nodes of the network" });
    label.prepend(follows);
    follows.addEventListener("change", () => {
      this.network.follows = follows.checked;
      this.redraw();
    });
  }

  // A whole run takes about 20 s, at 2 to 30 frames a second.
  play(on) {
    clearInterval(this.timer);
    this.timer = null;
    this.playButton.textContent = on ? "Pause" : "Play";
    if (!on) return;
    const last = this.columns - 1, stride = Math.ceil(this.columns / 600);
    if (this.column === last) this.seek(0);
    this.timer = setInterval(() => {
      this.seek(Math.min(this.column + stride, last));
      if (this.column === last) this.play(false);
    }, clamp((20000 * stride) / this.columns, 33, 500));
  }

  seek(column) {
    this.slider.value = this.column = column;
    this.redraw();
  }

  // Scales the view about a point, given in shares of it. Returns whether that changed it.
  zoom(xFactor, yFactor, x, y) {
    const { view, rows, columns } = this, fewest = 4;
    const width = clamp(view.width * xFactor, Math.min(fewest, columns), columns);
    const height = clamp(view.height * yFactor, Math.min(fewest, rows), rows);
    this.look({ x: view.x + x * (view.width - width), y: view.y + y * (view.height - height), width, height });
    return width !== view.width || height !== view.height;
  }

  look({ x, y, width, height }) {
    this.view = { x: clamp(x, 0, this.columns - width), y: clamp(y, 0, this.rows - height), width, height };
    this.redraw();
  }

  // Highlights, in every panel, the places that a community has in one. Further
  // clicks go through the other communities of an overlap, and then to none.
  select(grid, place) {
    const set = (place && grid.sets[grid.cells[place.row * this.columns + place.column]]) ?? [];
    const label = set[this.selection?.grid === grid ? set.indexOf(this.selection.label) + 1 : 0];
    this.highlight(grid, label);
    this.seek(place?.column ?? this.column);
  }

  // Highlights a community and lists its members. With no label, it clears both.
  highlight(grid, label) {
    this.selection = this.followed = null;
    this.inspector.clear();
    this.flows?.card.replaceChildren();
    if (label !== undefined) {
      const member = Uint8Array.from([[], [], ...grid.sets], (labels) => labels.includes(label)), { cells } = grid;
      this.selection = { grid, label, holds: (at) => member[cells[at] - ABSENT] };
      this.inspector.showCommunity(this.selection);
    }
    for (const entry of this.legendButtons) entry.button.setAttribute("aria-pressed", this.isHighlighted(entry.grid, entry.label));
    this.redraw();
  }

  isHighlighted(grid, label) {
    return this.selection?.grid === grid && this.selection.label === label;
  }

  // Tells the path of a node, and brings its row into view if it has one.
  follow(row) {
    this.highlight(null);
    this.followed = row;
    this.inspector.showNode(row);
    if (row < this.rows) this.look({ ...this.view, y: row + 0.5 - this.view.height / 2 });
  }

  facts(row) {
    return this.attributes.filter(({ values }) => values[row]).map(({ name, values }) => `${name}: ${values[row]}`);
  }

  describeTime(column) {
    return this.axis ? `${this.times[column]} ${this.axis.zone}`.trim().replace(/^\d{1,3}$/, "time $&") : `step ${this.steps[column]}`;
  }

  // Beside wave 3, "step 2" would only confuse.
  describeStep(column) {
    const time = this.describeTime(column);
    return this.axis && !/^time \d+$/.test(time) ? `${time} (step ${this.steps[column]})` : time;
  }

  hover(place, event) {
    const { tooltip } = this;
    tooltip.hidden = !place;
    if (!place) return;
    const labels = this.grids.map((grid) => `${grid.title || "label"}: ${grid.describe(place.row * this.columns + place.column)}`);
    tooltip.textContent = [`node ${this.nodes[place.row]}`, ...this.facts(place.row), this.describeStep(place.column), ...labels].join("\n");
    const beside = (at, size, room) => `${at + 14 + size > room ? Math.max(at - 14 - size, 0) : at + 14}px`;
    tooltip.style.left = "0";
    tooltip.style.top = beside(event.clientY, tooltip.offsetHeight, innerHeight);
    tooltip.style.left = beside(event.clientX, tooltip.offsetWidth, innerWidth - 16);
  }

  redraw() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.draw();
    });
  }

  draw() {
    const { network, selection, column } = this;
    network?.seek(column);
    if (network?.glide(column)) this.redraw();
    this.readout.textContent = this.describeStep(column) + (network ? `, ${network.describe()}` : "");
    this.slider.setAttribute("aria-valuetext", this.describeStep(column));
    const gaps = this.axis?.gaps.length ? " A dashed line is a gap in time." : "";
    this.hint.textContent = HINT + gaps + (network?.signed ? " Red, dashed edges are negative." : "") + (network?.targets ? " Squares are the target side." : "");
    if (selection?.text) this.hint.textContent = `Highlighted: ${selection.text}. Press Esc to see all.`;
    else if (selection) {
      const { title } = selection.grid;
      this.hint.textContent = `Highlighted: ${selection.grid.name(selection.label)}${title && ` (${title})`}. Its members are listed below. Click it again or press Esc to see all.`;
    }
    this.views.forEach((view) => view.draw());
    this.flows?.draw();
  }
}

async function unpack(base64) {
  const reader = new Blob([decodeBytes(base64)]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(reader).json();
}

document.querySelectorAll(".explorer").forEach(async (section) => {
  try {
    const data = await unpack(section.querySelector("script").textContent);
    if (data.nodes.length > 0 && data.steps.length > 0) section.explorer = new Explorer(section, data);
    else element(section, "p", "note", "There are no nodes to show.");
  } catch (error) {
    element(section, "p", "note", `This browser cannot show the map: ${error.message}`);
    throw error;
  } finally {
    section.dataset.ready = "";
  }
});
