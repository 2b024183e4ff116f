// The search for a node, and the card that tells a node's path or a community's members.

const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

class Inspector {
  constructor(parent, explorer) {
    const label = element(parent, "label", "search", "Find a node");
    const placeholder = explorer.attributes.length > 0 ? `Name or ${explorer.attributes[0].name}` : "Name";
    this.explorer = explorer;
    this.input = Object.assign(element(label, "input"), { type: "search", placeholder, autocomplete: "off" });
    this.input.addEventListener("input", () => this.search());
    this.input.addEventListener("keydown", (event) => event.key === "Enter" && this.search(true));
    this.card = Object.assign(element(parent, "div", "card"), { tabIndex: -1 });
    this.card.setAttribute("aria-live", "polite");
  }

  clear() {
    this.card.replaceChildren();
  }

  reveal() {
    this.card.firstChild?.scrollIntoView({ block: "nearest" });
  }

  // Lists the nodes whose name holds the query, or that have it as an attribute. The whole name comes first.
  search(takeFirst) {
    const { explorer } = this, { nodes, attributes, total } = explorer;
    const typed = this.input.value, query = typed.trim().toLowerCase();
    explorer.highlight(null);
    if (!query) return;
    const exact = [], partial = [];
    nodes.forEach((node, row) => {
      const name = node.toLowerCase();
      if (node === typed) exact.unshift(row);
      else if (name === query) exact.push(row);
      else if (name.includes(query) || attributes.some(({ values }) => values[row].toLowerCase() === query)) partial.push(row);
    });
    const rows = exact.concat(partial);
    if (rows.length === 1 || (takeFirst && rows.length > 0)) return explorer.follow(rows[0]);
    const among = nodes.length < total ? ` among the ${nodes.length} of ${total} that this page lists` : "";
    element(this.card, "p", "", rows.length > 0 ? `${rows.length} nodes match${among}.` : `No node matches${among}.`);
    this.listNodes(rows);
  }

  listNodes(rows, card = this.card) {
    const { explorer } = this, list = element(card, "div", "chips nodes");
    addInBatches(list, rows, 40, (row) => {
      const button = addButton(list, "", explorer.nodes[row], () => {
        explorer.follow(row);
        this.card.focus({ preventScroll: true }); // the button is gone
        this.reveal();
      });
      return Object.assign(button, { title: explorer.facts(row).join(", ") });
    });
  }

  // The times are those at which the first and the last step start.
  period(first, last) {
    const { times, steps, axis } = this.explorer, when = (column) => (times ? times[column] : `step ${steps[column]}`);
    const zone = axis?.zone ? ` ${axis.zone}` : "";
    if (first === last) return when(first) + zone;
    const day = when(first).match(/^\d{4}-\d\d-\d\d /)?.[0], end = when(last);
    return `${when(first)} to ${day && end.startsWith(day) ? end.slice(day.length) : end}${zone}`;
  }

  showNode(row) {
    const { explorer, card } = this;
    this.clear();
    element(card, "h4", "", `Node ${explorer.nodes[row]}`);
    if (explorer.facts(row).length > 0) element(card, "p", "facts", explorer.facts(row).join(", "));
    if (row >= explorer.rows) element(card, "p", "", "This node has no row on the map.");
    for (const grid of explorer.grids) this.showPath(grid, row);
    if (explorer.axis) element(card, "p", "explanation", "Each time is the start of a step.");
  }

  showPath(grid, row) {
    const { explorer: { columns, grids }, card } = this, start = row * columns, stays = [], time = new Map();
    for (let column = 0; column < columns; column++) {
      const cell = grid.cells[start + column];
      if (stays.at(-1)?.cell !== cell) stays.push({ cell, first: column, confidence: 0 });
      stays.at(-1).last = column;
      stays.at(-1).confidence += grid.confidence?.[start + column] ?? 0;
      for (const label of grid.sets[cell] ?? []) time.set(label, (time.get(label) ?? 0) + 1);
    }
    const placed = stays.filter(({ cell }) => cell >= 0);
    const moves = placed.filter(({ cell }, i) => i > 0 && cell !== placed[i - 1].cell).length;
    const [home, steps] = [...time].sort((a, b) => b[1] - a[1])[0] ?? [];
    const summary = home === undefined ? "Never in a community." :
      `Longest in ${grid.phrase(home)}: ${steps} of ${plural(columns, "step")}. ` +
      (moves === 0 ? "Never changes community." : `Changes community ${moves === 1 ? "once" : `${moves} times`}.`);
    element(card, "p", "summary", (grids.length > 1 ? `${grid.title}: ` : "") + summary);
    const strip = element(card, "div", "strip"), list = element(card, "div", "path");
    const colour = (cell) => css(grid.fills[cell - ABSENT][0]);
    for (const { cell, first, last } of stays) {
      Object.assign(element(strip, "span").style, { flexGrow: last - first + 1, background: colour(cell) });
    }
    addInBatches(list, stays, 12, ({ cell, first, last, confidence }) => {
      const where = cell < 0 ? grid.describe(start + first) : "in " + grid.sets[cell].map((label) => grid.phrase(label)).join(" and ");
      const sure = grid.confidence && cell >= 0 ? ` (${Math.round(confidence / (last - first + 1))}% sure)` : "";
      const line = element(list, "div", "", `${this.period(first, last)}: ${where}${sure}`);
      addSwatch(line, colour(cell));
      return Object.assign(line, { tabIndex: -1 });
    });
  }

  showCommunity({ grid, label, holds }) {
    const { explorer: { nodes, columns, attributes, total }, card } = this, time = new Map();
    const sizes = new Int32Array(columns);
    let first = columns, last = 0;
    for (let at = 0; at < grid.cells.length; at++) {
      if (!holds(at)) continue;
      const row = Math.floor(at / columns);
      time.set(row, (time.get(row) ?? 0) + 1);
      sizes[at % columns]++;
      first = Math.min(first, at % columns);
      last = Math.max(last, at % columns);
    }
    const rows = [...time.keys()].sort((a, b) => time.get(b) - time.get(a));
    this.clear();
    addSwatch(element(card, "h4", "", grid.names[label] || `Community ${grid.labels[label]}`), css(grid.colours[label]));
    const among = nodes.length < total ? ` This counts only the ${nodes.length} of ${total} nodes that the page lists.` : "";
    const size = `${plural(rows.length, "member")} in all, and at most ${Math.max(...sizes)} at once.`;
    element(card, "p", "summary", `${size} Seen: ${this.period(first, last)}.${among}`);
    for (const { name, values } of attributes) {
      const counts = new Map();
      for (const row of rows) if (values[row]) counts.set(values[row], (counts.get(values[row]) ?? 0) + 1);
      // A value that only one member has, such as a name, says nothing of the community.
      const common = [...counts].filter(([, count]) => count > 1).sort((a, b) => b[1] - a[1]).slice(0, 4);
      if (common.length === 0) continue;
      element(card, "p", "facts", `Commonest ${name}: ` + common.map(([value, count]) => `${value} (${count})`).join(", "));
    }
    element(card, "p", "", "Those who stay longest come first. Choose one to see its path.");
    this.listNodes(rows);
  }
}
