// The alluvial diagram of the last panel. What is chosen in it is highlighted on the maps, and the other way round.

const FLOWS_HEIGHT = 380, BLOCK_WIDTH = 9;

function shape(parent, tag, attributes, text = "") {
  const made = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return Object.assign(made, { textContent: text });
}

class FlowsView {
  constructor(parent, explorer, { columns, blocks, flows, omitted }) {
    Object.assign(this, { explorer, columns, blocks, grid: explorer.grids.at(-1), shapes: [] });
    this.flows = flows.map((flow) => ({ ...flow, from: blocks[flow.from], to: blocks[flow.to] }));
    element(parent, "h3", "", "Who goes where");
    this.holder = element(parent, "div", "flows");
    element(parent, "p", "note", "A block is a community at one time, and a ribbon is the nodes that two blocks share. Click either to see who is in it." +
      (omitted > 0 ? ` Only the ${new Set(blocks.map(({ label }) => label)).size} largest communities are shown.` : "") +
      (columns.length < explorer.columns ? ` The ${columns.length} times are evenly spaced among the steps.` : ""));
    this.card = element(parent, "div", "card");
    this.card.setAttribute("aria-live", "polite");
  }

  name({ label }) {
    return label < 0 ? "unknown" : this.grid.name(label);
  }

  colour({ label }) {
    return css(label < 0 ? this.explorer.unknown : this.grid.colours[label]);
  }

  when({ at }) {
    return this.explorer.describeTime(this.columns[at]);
  }

  // Adds a shape that lists some rows when it is chosen. They are found only then, since there can be many.
  add(tag, attributes, { title, size, label, first, last, rows }) {
    const { explorer } = this, made = shape(this.svg, tag, { ...attributes, tabindex: 0, role: "button" });
    const text = `${title}: ${plural(size, "node")}`, entry = { made, label, text, rows };
    shape(made, "title", {}, text);
    const choose = () => {
      const again = explorer.selection?.text === text, listed = rows(), chosen = new Set(listed);
      explorer.highlight(null);
      if (again) return;
      const within = (column) => column >= first && column <= last;
      explorer.selection = { text, holds: (at) => chosen.has(Math.floor(at / explorer.columns)) && within(at % explorer.columns) };
      explorer.seek(last);
      element(this.card, "h4", "", text);
      if (listed.length < size) element(this.card, "p", "", `This page lists ${listed.length} of them.`);
      explorer.inspector.listNodes(listed, this.card);
      this.card.firstChild.scrollIntoView({ block: "nearest" });
    };
    made.addEventListener("click", choose);
    made.addEventListener("keydown", (event) => event.key === "Enter" && choose());
    this.shapes.push(entry);
  }

  build(width) {
    const { explorer, columns, blocks, flows } = this, top = explorer.moments.length > 0 ? MOMENT_ROOM : 2;
    const height = FLOWS_HEIGHT - top - 36, pitch = width / columns.length, wide = Math.min(BLOCK_WIDTH, pitch / 3);
    const left = ({ at }) => pitch * (at + 0.5) - wide / 2, y = (share) => top + height * share;
    this.holder.replaceChildren();
    this.shapes = [];
    this.svg = shape(this.holder, "svg", { width, height: FLOWS_HEIGHT, role: "group", "aria-label": "Alluvial diagram" });
    for (const { from, to, start, end, thickness, size } of flows) {
      const x0 = left(from) + wide, x1 = left(to), middle = (x0 + x1) / 2;
      const curve = (a, b, x) => `C${middle},${y(a)} ${middle},${y(b)} ${x},${y(b)}`;
      const d = `M${x0},${y(start)}${curve(start, end, x1)}V${y(end + thickness)}${curve(end + thickness, start + thickness, x0)}Z`;
      this.add("path", { d, fill: this.colour(from) }, {
        title: `From ${this.name(from)} at ${this.when(from)} to ${this.name(to)} at ${this.when(to)}`,
        size, label: from.label, first: columns[from.at], last: columns[to.at],
        rows: () => {
          const arriving = new Set(to.rows);
          return from.rows.filter((row) => arriving.has(row));
        },
      });
    }
    for (const block of blocks) {
      const { size, label, at } = block, box = { x: left(block), y: y(block.top), width: wide, height: Math.max(height * block.height, 1) };
      this.add("rect", { ...box, fill: this.colour(block) },
        { title: `${this.name(block)} at ${this.when(block)}`, size, label, first: columns[at], last: columns[at], rows: () => block.rows });
    }
    this.markMoments(pitch, top, height);
    this.writeNames(left, y, wide, width);
    this.writeTimes(pitch, top + height, width);
  }

  // A moment stands in the ribbons that lead to the first column which shows its result.
  markMoments(pitch, top, height) {
    const taken = new Map();
    this.explorer.moments.forEach(({ column }, i) => {
      const at = this.columns.findIndex((shown) => shown >= column), before = taken.get(at) ?? 0;
      const x = pitch * at, cx = Math.max(x, MOMENT_RADIUS) + before * (2 * MOMENT_RADIUS + 1), cy = MOMENT_RADIUS + 1;
      taken.set(at, before + 1);
      shape(this.svg, "polyline", { points: `${cx},${cy} ${x},${top} ${x},${top + height}` });
      shape(this.svg, "circle", { cx, cy, r: MOMENT_RADIUS });
      shape(this.svg, "text", { x: cx, y: cy, class: "moment" }, i + 1);
    });
  }

  // Names each community once, beside the first of its blocks at which the name covers no other.
  writeNames(left, y, wide, width) {
    const named = new Set([-1]), written = [];
    for (const block of this.blocks) {
      if (named.has(block.label) || y(block.height) - y(0) < 7) continue;
      const whole = this.name(block), name = whole.length > 26 ? whole.slice(0, 25) + "…" : whole, length = 7.6 * name.length;
      const x = left(block) + wide + 3 + length > width ? Math.max(left(block) - 3 - length, 0) : left(block) + wide + 3;
      const middle = y(block.top + block.height / 2);
      if (written.some((other) => Math.abs(other.middle - middle) < 12 && x < other.x + other.length && other.x < x + length)) continue;
      named.add(block.label);
      written.push({ x, middle, length });
      const before = x < left(block) && x > 0;
      shape(this.svg, "text", { x: before ? x + length : x, y: middle, class: before ? "name before" : "name" }, name);
    }
  }

  // A date and its hour take a line each.
  writeTimes(pitch, bottom, width) {
    const { times, steps } = this.explorer;
    const labels = this.columns.map((column) => String((times ?? steps)[column]).slice(0, 24).split(/(?<=^\d{4}-\d\d-\d\d) /));
    const length = 6.5 * Math.max(...labels.map(([first]) => first.length)) + 8, stride = Math.ceil(length / pitch);
    labels.forEach((lines, at) => {
      const x = pitch * (at + 0.5);
      if (at % stride !== stride >> 1 || (stride > 1 && x + length / 2 > width + 4)) return;
      shape(this.svg, "polyline", { points: `${x},${bottom + 2} ${x},${bottom + 6}` });
      lines.forEach((line, i) => shape(this.svg, "text", { x, y: bottom + 14 + 13 * i, class: "time" }, line));
    });
  }

  draw() {
    const { selection, followed } = this.explorer, width = this.holder.clientWidth;
    if (width === 0 || (width === this.width && selection === this.selection && followed === this.followed)) return;
    if (width !== this.width) this.build(width);
    Object.assign(this, { width, selection, followed });
    for (const { made, label, text, rows } of this.shapes) {
      const chosen = followed !== null ? rows().includes(followed) :
        selection?.text === text || (selection?.grid === this.grid && selection.label === label);
      const dimmed = followed !== null || selection?.text || selection?.grid === this.grid;
      made.setAttribute("class", chosen ? "chosen" : dimmed ? "dimmed" : "");
    }
  }
}
