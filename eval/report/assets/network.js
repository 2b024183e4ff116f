const MOST_EDGES_DRAWN = 10000;

// The edges at any column, and one place for each node.
class Network {
  constructor({ points, radius, pairs, starts, lengths }, rows) {
    let pair = 0;
    Object.assign(this, { points, radius, rows, starts: Int32Array.from(starts), lengths: Int32Array.from(lengths) });
    this.pairs = Int32Array.from(pairs, (difference) => (pair += difference));
  }

  seek(column) {
    if (column === this.column) return;
    const { pairs, starts, lengths, rows } = this;
    Object.assign(this, { column, edges: [], degrees: new Int32Array(rows) });
    for (let i = 0; i < pairs.length; i++) {
      if (starts[i] > column || starts[i] + lengths[i] <= column) continue;
      this.edges.push(pairs[i]);
      this.degrees[Math.floor(pairs[i] / rows)]++;
      this.degrees[pairs[i] % rows]++;
    }
    // Of too many edges one in stride is drawn, chosen by its pair so that none flickers.
    this.stride = 2 ** Math.ceil(Math.log2(Math.max(this.edges.length / MOST_EDGES_DRAWN, 1)));
  }

  describe() {
    const count = this.edges.length;
    return `${count} ${count === 1 ? "edge" : "edges"}` + (this.stride > 1 ? ` (1 in ${this.stride} drawn)` : "");
  }

  // Returns a picture of the edges, which all panels of one size share.
  picture(canvas, xs, ys) {
    const key = [this.column, canvas.width, canvas.height].join();
    if (key === this.key) return this.edgeCanvas;
    const { rows, edges, stride } = this;
    this.key = key;
    this.edgeCanvas = Object.assign(this.edgeCanvas ?? document.createElement("canvas"), { width: canvas.width, height: canvas.height });
    const context = this.edgeCanvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    context.lineWidth = 1 / devicePixelRatio; // browsers draw hairlines much faster
    context.strokeStyle = `rgba(34, 34, 34, ${clamp(4 / Math.sqrt(edges.length / stride + 1), 0.04, 0.5)})`;
    context.beginPath();
    let drawn = 0;
    for (const pair of edges) {
      if ((Math.imul(pair, 0x9e3779b1) >>> 16) % stride !== 0) continue;
      const u = Math.floor(pair / rows), v = pair % rows;
      context.moveTo(xs[u], ys[u]);
      context.lineTo(xs[v], ys[v]);
      if (++drawn % 64 === 0) {
        context.stroke();
        context.beginPath();
      }
    }
    context.stroke();
    return this.edgeCanvas;
  }
}

// The network at the slider's step, in the colours of one panel.
class NetworkView {
  constructor(parent, explorer, grid) {
    Object.assign(this, { explorer, grid, canvas: element(parent, "canvas", "network"), shown: [] });
    this.canvas.setAttribute("role", "img");
    this.canvas.setAttribute("aria-label", `Network ${grid.title}`);
    this.canvas.addEventListener("pointermove", (event) => explorer.hover(this.place(event), event));
    this.canvas.addEventListener("pointerleave", () => explorer.hover(null));
    this.canvas.addEventListener("click", (event) => explorer.select(grid, this.place(event)));
  }

  place(event) {
    let nearest = null, reach = this.radius + 5;
    for (const row of this.shown) {
      const distance = Math.hypot(this.xs[row] - event.offsetX, this.ys[row] - event.offsetY);
      if (distance < reach) [nearest, reach] = [{ row, column: this.explorer.column }, distance];
    }
    return nearest;
  }

  draw() {
    const { network, nodes, columns, column, selection, unknown } = this.explorer, { cells, fills } = this.grid;
    const context = blankContext(this.canvas), { clientWidth: width, clientHeight: height } = this.canvas;
    if (width === 0) return;
    const side = Math.min(width, height), across = Math.min(width, 1.4 * side);
    const xs = (this.xs = nodes.map((_, row) => width / 2 + across * (network.points[2 * row] - 0.5)));
    const ys = (this.ys = nodes.map((_, row) => height / 2 + side * (network.points[2 * row + 1] - 0.5)));
    this.radius = Math.max(side * network.radius, 2);
    this.shown = [...nodes.keys()].filter((row) => network.degrees[row] > 0 || cells[row * columns + column] !== ABSENT);
    context.globalAlpha = selection ? 0.4 : 1;
    context.drawImage(network.picture(this.canvas, xs, ys), 0, 0, width, height);
    context.globalAlpha = 1;
    for (const row of this.shown) {
      const at = row * columns + column, fill = cells[at] === ABSENT ? [unknown] : fills[cells[at] - ABSENT];
      const slice = (2 * Math.PI) / fill.length;
      fill.forEach((colour, i) => {
        context.fillStyle = css(selection && !selection.holds(at) ? faded(colour) : colour);
        context.beginPath();
        context.moveTo(xs[row], ys[row]);
        context.arc(xs[row], ys[row], this.radius, i * slice, (i + 1) * slice);
        context.fill();
      });
    }
  }
}
