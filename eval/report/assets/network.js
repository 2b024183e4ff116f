const MOST_EDGES_DRAWN = 10000, GLIDE_MILLISECONDS = 450;

// The edges at any column, and the place of each node.
class Network {
  constructor({ points, radius, following, pairs, starts, lengths, directed, signed, targets }, rows) {
    let pair = 0;
    Object.assign(this, { still: { points, radius }, following, follows: !!following, directed, signed, targets, rows, starts: Int32Array.from(starts), lengths: Int32Array.from(lengths) });
    this.pairs = Int32Array.from(pairs, (difference) => (pair += difference));
    this.frames = (following?.columns ?? []).map((_, i) => following.moves.slice(2 * rows * i, 2 * rows * (i + 1)));
    this.frames.forEach((frame, i) => frame.forEach((move, k) => (frame[k] = move / 1000 + (this.frames[i - 1]?.[k] ?? 0))));
  }

  // Moves the nodes towards their places at a column. Returns whether they have further to go.
  glide(column) {
    const { following, follows, still } = this, now = performance.now();
    const target = follows ? this.frames[following.columns.findLastIndex((shown) => shown <= column)] : still.points;
    const moves = this.points?.some((value, i) => value !== target[i]);
    if (target !== this.target) Object.assign(this, { target, from: this.points, since: now });
    const glides = moves && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    const share = glides ? Math.min((now - this.since + 16) / GLIDE_MILLISECONDS, 1) : 1, left = (1 - share) ** 2;
    this.points = share === 1 ? target : target.map((value, i) => value + left * (this.from[i] - value));
    this.radius = (follows ? following : still).radius;
    return share < 1;
  }

  seek(column) {
    if (column === this.column) return;
    const { pairs, starts, lengths, rows } = this;
    Object.assign(this, { column, edges: [], degrees: new Int32Array(rows) });
    for (let i = 0; i < pairs.length; i++) {
      if (starts[i] > column || starts[i] + lengths[i] <= column) continue;
      this.edges.push(pairs[i]);
      this.degrees[Math.floor(pairs[i] / rows) % rows]++;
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
  picture(canvas, xs, ys, radius) {
    const key = [this.column, canvas.width, canvas.height].join();
    if (key === this.key && this.points === this.drawn) return this.edgeCanvas;
    const { rows, edges, stride } = this;
    Object.assign(this, { key, drawn: this.points });
    this.edgeCanvas = Object.assign(this.edgeCanvas ?? document.createElement("canvas"), { width: canvas.width, height: canvas.height });
    const context = this.edgeCanvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    context.lineWidth = 1 / devicePixelRatio; // browsers draw hairlines much faster
    const opacity = clamp(4 / Math.sqrt(edges.length / stride + 1), 0.04, 0.5);
    for (const negative of [false, true]) {
      context.strokeStyle = context.fillStyle = negative ? `rgba(208, 0, 0, ${Math.min(2 * opacity, 0.9)})` : `rgba(34, 34, 34, ${opacity})`;
      context.setLineDash(negative ? [5, 3] : []);
      context.beginPath();
      let drawn = 0;
      for (const pair of edges) {
        if (pair >= rows * rows !== negative || (Math.imul(pair, 0x9e3779b1) >>> 16) % stride !== 0) continue;
        const u = Math.floor(pair / rows) % rows, v = pair % rows;
        if (this.directed) addArrow(context, xs[u], ys[u], xs[v], ys[v], radius);
        else {
          context.moveTo(xs[u], ys[u]);
          context.lineTo(xs[v], ys[v]);
        }
        if (++drawn % 64 === 0) {
          context.stroke();
          context.beginPath();
        }
      }
      context.stroke();
    }
    return this.edgeCanvas;
  }
}

// Fills the head of an arrow that ends at the rim of a node, and adds its shaft to the path.
// It keeps to one side, so that an edge does not hide the one that comes back.
function addArrow(context, fromX, fromY, toX, toY, radius) {
  const length = Math.hypot(toX - fromX, toY - fromY) || 1, dx = (toX - fromX) / length, dy = (toY - fromY) / length;
  const at = (back, aside) => [toX - back * dx - (aside + radius / 4) * dy, toY - back * dy + (aside + radius / 4) * dx];
  const size = clamp(1.2 * radius, 5, 9), head = new Path2D();
  head.moveTo(...at(radius, 0));
  head.lineTo(...at(radius + size, 0.35 * size));
  head.lineTo(...at(radius + size, -0.35 * size));
  context.fill(head);
  context.moveTo(...at(length, 0));
  context.lineTo(...at(Math.min(radius + size, length), 0));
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
    const { network, rows, columns, column, selection, followed, unknown } = this.explorer, { cells, fills } = this.grid;
    const context = blankContext(this.canvas), { clientWidth: width, clientHeight: height } = this.canvas;
    if (width === 0) return;
    const drawn = [...Array(rows).keys()];
    const side = Math.min(width, height), across = network.follows ? side : Math.min(width, 1.4 * side);
    const xs = (this.xs = drawn.map((row) => width / 2 + across * (network.points[2 * row] - 0.5)));
    const ys = (this.ys = drawn.map((row) => height / 2 + side * (network.points[2 * row + 1] - 0.5)));
    this.radius = Math.max(side * network.radius, 2);
    this.shown = drawn.filter((row) => network.degrees[row] > 0 || cells[row * columns + column] !== ABSENT);
    context.globalAlpha = selection ? 0.4 : 1;
    context.drawImage(network.picture(this.canvas, xs, ys, this.radius), 0, 0, width, height);
    context.globalAlpha = 1;
    for (const row of this.shown) {
      const at = row * columns + column, fill = cells[at] === ABSENT ? [unknown] : fills[cells[at] - ABSENT];
      const slice = (2 * Math.PI) / fill.length;
      fill.forEach((colour, i) => {
        context.fillStyle = css(selection && !selection.holds(at) ? faded(colour) : this.grid.shade(colour, at));
        if (network.targets?.[row]) {
          const edge = Math.sqrt(Math.PI) * this.radius, stripe = edge / fill.length; // the area is that of the disc
          context.fillRect(xs[row] - edge / 2, ys[row] - edge / 2 + i * stripe, edge, stripe);
          return;
        }
        context.beginPath();
        context.moveTo(xs[row], ys[row]);
        context.arc(xs[row], ys[row], this.radius, i * slice, (i + 1) * slice);
        context.fill();
      });
    }
    if (!this.shown.includes(followed)) return;
    context.lineWidth = 2;
    context.beginPath();
    context.arc(xs[followed], ys[followed], this.radius + 3, 0, 2 * Math.PI);
    context.stroke();
  }
}
