// The legend of a panel, and the list of marked moments.

const LEGEND_ENTRIES = 12;

function addSwatch(parent, background) {
  parent.prepend(element(parent, "span", "swatch"));
  parent.firstChild.style.background = background;
}

function addButton(parent, className, text, action) {
  return Object.assign(element(parent, "button", className, text), { onclick: action });
}

// Lists some items a batch at a time, so that thousands of them keep the page quick.
// add puts one into the list, and returns the element to focus.
function addInBatches(list, items, batch, add, from = 0) {
  const added = items.slice(from, from + batch).map(add), left = items.length - from - added.length;
  if (left > 0) {
    const more = addButton(list, "more", `Show more (${left} left)`, () => {
      more.remove();
      addInBatches(list, items, Math.max(batch, 100), add, from + batch).focus();
    });
  }
  return added[0];
}

function addLegend(parent, explorer, grid) {
  const legend = element(parent, "div", "legend"), groups = element(legend, "div", "chips");
  groups.setAttribute("role", "group");
  groups.setAttribute("aria-label", `Communities ${grid.title}`);
  // Labels come by size. Those that have a name go first.
  const labels = [...grid.labels.keys()].filter((label) => !grid.folded[label]);
  labels.sort((a, b) => !grid.names[a] - !grid.names[b]);
  addInBatches(groups, labels, LEGEND_ENTRIES, (label) => {
    const button = addButton(groups, "", grid.name(label), () => {
      explorer.highlight(grid, explorer.isHighlighted(grid, label) ? undefined : label);
      explorer.inspector.reveal();
    });
    addSwatch(button, css(grid.colours[label]));
    button.setAttribute("aria-pressed", false);
    explorer.legendButtons.push({ button, grid, label });
    return button;
  });
  const key = element(legend, "div", "key"), explain = (text, background) => addSwatch(element(key, "span", "", text), background);
  const drawn = grid.cells.subarray(0, explorer.rows * explorer.columns);
  if (grid.fold) explain(grid.fold.name, css(grid.fold.colour));
  if (drawn.includes(ABSENT)) explain("absent", css(WHITE));
  if (drawn.includes(UNKNOWN)) explain("community unknown", css(explorer.unknown));
  if (grid.confidence) {
    const sure = 0x0072b2;
    explain("paler: less sure (100% to 0%)", `linear-gradient(to right, ${css(sure)}, ${css(paled(sure, 0))})`);
  }
}

function addMoments(parent, explorer) {
  if (explorer.moments.length === 0) return;
  const list = element(parent, "ol", "moments");
  for (const { text, column } of explorer.moments) {
    addButton(element(list, "li"), "link", text, () => explorer.seek(column)).title = explorer.describeStep(column);
  }
}
