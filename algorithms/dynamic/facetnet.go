package dynamic

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

const (
	// A fit stops, as the authors' does, when an iteration gains less than
	// facetTolerance or after facetIterations. Logarithms are slow, so the cost is
	// computed only once in facetCheckEvery iterations.
	facetTolerance  = 1e-6
	facetIterations = 100
	facetCheckEvery = 4
	// facetRestarts is the number of random starts of a step that has no past.
	facetRestarts = 10
	// facetLeak is the most that a start adds to each entry of X, over the number of
	// nodes. The updates multiply, so without it a node could never change community.
	facetLeak = 1e-2
	// facetFloor keeps every product of three factors a normal, positive float.
	facetFloor = 1e-60
)

// FacetNet is the method of Lin, Chi, Zhu, Sundaram and Tseng (2008). With the
// adjacency matrix W scaled to sum to 1, each step minimises
//
//	α·D(W ‖ XΛXᵀ) + (1−α)·D(Y ‖ XΛ),
//
// where D is the Kullback–Leibler divergence, X has a column for each community, Λ
// holds their sizes, and Y is the previous step's XΛ. A node takes the column of its
// largest entry in XΛ, and a column keeps its label. An iteration takes time in
// edges × communities.
//
// Alpha is in (0, 1]. If communities is 0, their number may change: whenever Louvain
// finds another number, a second fit starts from Louvain's partition, and the fit of
// higher soft modularity is kept. Of the options, only Seed and Reseed are used.
func FacetNet(
	ctx context.Context, g *graph.Graph, alpha float64, communities int, o Options,
) (*community.Communities, error) {
	if !(alpha > 0 && alpha <= 1) {
		return nil, fmt.Errorf("alpha is %v, want a number above 0 and at most 1", alpha)
	}
	if communities < 0 {
		return nil, fmt.Errorf("communities is %d, want at least 0", communities)
	}
	if err := o.requirePlain(g); err != nil {
		return nil, err
	}
	f := &facetNet{alpha: alpha, communities: communities, loners: map[int32]int32{}, previous: &facets{}}
	builder, cursor := community.NewBuilder(g.Names()), g.Cursor()
	for t := range g.Len() {
		f.random = work.Rand(o.seedOf(t))
		f.solver.Seed(o.seedOf(t))
		f.load(cursor.Snapshot(t))
		fitted, err := f.solve(ctx)
		if err != nil {
			return nil, err
		}
		builder.Add(&community.Step{Nodes: f.nodes, Labels: f.label(fitted)})
		f.previous, f.previousNodes = fitted, append(f.previousNodes[:0], f.nodes...)
		if err := work.Progress(ctx, "facetnet", t+1, g.Len()); err != nil {
			return nil, err
		}
	}
	return communitiesOn(g, builder)
}

// facets is one factorisation. Its matrices are stored by rows of k entries.
type facets struct {
	k            int
	x, y, lambda []float64
	alpha        float64 // 1 if Y is empty
	labels       []int32 // of the columns; fresh until a node takes the column
	cost         float64
}

// facetNet is the state of a run.
type facetNet struct {
	alpha       float64
	communities int
	random      *rand.Rand
	solver      kernel.Solver
	network     kernel.Network
	nodes       []int32
	edges       []graph.Edge // the upper triangle of W, between rows
	// previousRow gives each node's row in previous, or fresh.
	previous                   *facets
	previousNodes, previousRow []int32
	loners                     map[int32]int32 // the labels of nodes that are in no column
	nextLabel                  int32
	scaled, sums               []float64 // the workspace of update
}

func (f *facetNet) load(s *graph.Snapshot) {
	n := &f.network
	n.Load(s, 1)
	f.nodes, f.edges, f.previousRow = s.Nodes, f.edges[:0], f.previousRow[:0]
	for u, node := range s.Nodes {
		for i := n.Offsets[u]; i < n.Offsets[u+1]; i++ {
			// At a resolution of 1, the penalty is one over the sum of the matrix.
			if int32(u) < n.Neighbors[i] {
				f.edges = append(f.edges, graph.Edge{U: int32(u), V: n.Neighbors[i], Weight: n.Weight(i) * n.Penalty})
			}
		}
		row, found := slices.BinarySearch(f.previousNodes, node)
		if !found {
			row = fresh
		}
		f.previousRow = append(f.previousRow, int32(row))
	}
}

// solve returns the step's factorisation.
func (f *facetNet) solve(ctx context.Context) (*facets, error) {
	if len(f.edges) == 0 {
		return &facets{}, nil
	}
	hasPast := f.previous.k > 0 && slices.Max(f.previousRow) != fresh
	if !hasPast && f.communities > 0 {
		return f.fitFromRandom(ctx)
	}
	var continued *facets
	if hasPast {
		columns := make([]int32, f.previous.k)
		for c := range columns {
			columns[c] = int32(c)
		}
		continued = f.continuing(columns)
		copy(continued.x, continued.y)
		err := f.fit(ctx, continued)
		if err != nil || f.communities > 0 {
			return continued, err
		}
	}
	groups, err := f.louvainGroups(ctx)
	if err != nil || hasPast && len(groups) == continued.k {
		return continued, err
	}
	if err := f.checkSize(ctx, len(groups)); err != nil {
		return nil, err
	}
	resized := f.continuing(f.matchColumns(groups))
	for c, rows := range groups {
		for _, u := range rows {
			resized.x[u*resized.k+c] = f.network.Degree[u] * f.network.Penalty
		}
	}
	if err := f.fit(ctx, resized); err != nil {
		return nil, err
	}
	if hasPast && f.softModularity(continued) >= f.softModularity(resized) {
		return continued, nil
	}
	return resized, nil
}

func (f *facetNet) checkSize(ctx context.Context, k int) error {
	if err := work.Edges.Check(ctx, float64(k)*float64(len(f.nodes))); err != nil {
		return fmt.Errorf("the memberships of %d nodes in %d communities: %w", len(f.nodes), k, err)
	}
	return nil
}

// fitFromRandom returns the fit of lowest cost among facetRestarts random starts.
func (f *facetNet) fitFromRandom(ctx context.Context) (best *facets, err error) {
	if err := f.checkSize(ctx, f.communities); err != nil {
		return nil, err
	}
	for range facetRestarts {
		// With X left at 0, the random leak that fit adds is the whole start.
		m := f.continuing(slices.Repeat([]int32{fresh}, f.communities))
		if err := f.fit(ctx, m); err != nil {
			return nil, err
		}
		if best == nil || m.cost < best.cost {
			best = m
		}
	}
	return best, nil
}

// louvainGroups lists the rows of Louvain's communities, without isolated nodes.
func (f *facetNet) louvainGroups(ctx context.Context) ([][]int, error) {
	labels, err := f.solver.Louvain(ctx, &f.network, nil)
	if err != nil {
		return nil, err
	}
	groups := make([][]int, slices.Max(labels)+1)
	for u, label := range labels {
		if f.network.Degree[u] > 0 {
			groups[label] = append(groups[label], u)
		}
	}
	return slices.DeleteFunc(groups, func(rows []int) bool { return len(rows) == 0 }), nil
}

// matchColumns gives each group the previous column that it continues, or fresh. A
// group continues a column if each holds more of the other's mass than any rival does.
func (f *facetNet) matchColumns(groups [][]int) []int32 {
	old := f.previous
	columns := slices.Repeat([]int32{fresh}, len(groups))
	heirs, shared := make([]bestMatch, old.k), make([]float64, old.k)
	for group, rows := range groups {
		clear(shared)
		for _, u := range rows {
			if f.previousRow[u] == fresh {
				continue
			}
			for c := range shared {
				shared[c] += old.x[int(f.previousRow[u])*old.k+c] * old.lambda[c]
			}
		}
		largest := 0.0
		for c, mass := range shared {
			if mass > largest {
				largest, columns[group] = mass, int32(c)
			}
			if mass > heirs[c].similarity {
				heirs[c] = bestMatch{int32(group), mass}
			}
		}
	}
	for group, c := range columns {
		if c != fresh && heirs[c].index != int32(group) {
			columns[group] = fresh
		}
	}
	return columns
}

// continuing returns a factorisation with X at 0, whose columns continue the given
// previous ones. In Y, new nodes and fresh columns are 0, and the rest sums to 1.
func (f *facetNet) continuing(columns []int32) *facets {
	k, old := len(columns), f.previous
	m := &facets{
		k: k, x: make([]float64, k*len(f.nodes)), y: make([]float64, k*len(f.nodes)),
		lambda: make([]float64, k), alpha: 1, labels: slices.Clone(columns),
	}
	total := 0.0
	for c, from := range columns {
		if from == fresh {
			continue
		}
		m.labels[c] = old.labels[from]
		for u, row := range f.previousRow {
			if row != fresh {
				m.y[u*k+c] = old.x[int(row)*old.k+int(from)] * old.lambda[from]
				total += m.y[u*k+c]
			}
		}
	}
	if total > 0 {
		m.alpha = f.alpha
		for i := range m.y {
			m.y[i] /= total
		}
	}
	return m
}

// fit minimises the cost, from a start whose XΛ is in m.x.
func (f *facetNet) fit(ctx context.Context, m *facets) error {
	for i := range m.x {
		m.x[i] += facetLeak * f.random.Float64() / float64(len(m.x))
		m.lambda[i%m.k] += m.x[i]
	}
	m.normalise()
	m.cost = math.Inf(1)
	for range facetIterations / facetCheckEvery {
		if err := ctx.Err(); err != nil {
			return err
		}
		for range facetCheckEvery {
			f.update(m)
		}
		before := m.cost
		m.cost = f.cost(m)
		if before-m.cost < facetTolerance*facetCheckEvery {
			break
		}
	}
	return nil
}

// normalise makes Λ, and each column of X, sum to 1.
func (m *facets) normalise() {
	total := 0.0
	for _, size := range m.lambda {
		total += size
	}
	for c := range m.k {
		m.lambda[c] = max(m.lambda[c]/total, facetFloor)
		sum := facetFloor
		for i := c; i < len(m.x); i += m.k {
			sum += m.x[i]
		}
		inverse := 1 / sum
		for i := c; i < len(m.x); i += m.k {
			m.x[i] = m.x[i]*inverse + facetFloor
		}
	}
}

// scale returns XΛ, which is valid until the next call.
func (f *facetNet) scale(m *facets) []float64 {
	f.scaled = kernel.Resized(f.scaled, len(m.x))
	for row := 0; row < len(m.x); row += m.k {
		for c, size := range m.lambda {
			f.scaled[row+c] = m.x[row+c] * size
		}
	}
	return f.scaled
}

// update is one iteration, which never raises the cost. With R = XΛXᵀ,
//
//	x_ik ← 2α·x_ik·λ_k·Σ_j w_ij·x_jk/R_ij + (1−α)·y_ik
//	λ_k  ← α·λ_k·Σ_ij w_ij·x_ik·x_jk/R_ij + (1−α)·Σ_i y_ik
func (f *facetNet) update(m *facets) {
	k, scaled := m.k, f.scale(m)
	f.sums = kernel.Zeroed(f.sums, len(m.x))
	x, sums := m.x, f.sums
	for _, e := range f.edges {
		u, v := int(e.U)*k, int(e.V)*k
		xU, xV, sumsU, sumsV := x[u:][:k], x[v:][:k], sums[u:][:k], sums[v:][:k]
		ratio := e.Weight / facetProduct(scaled[u:][:k], xV)
		for c := range xU {
			sumsU[c] += ratio * xV[c]
			sumsV[c] += ratio * xU[c]
		}
	}
	clear(m.lambda)
	for row := 0; row < len(x); row += k {
		for c := range m.lambda {
			present, past := m.alpha*scaled[row+c]*sums[row+c], (1-m.alpha)*m.y[row+c]
			x[row+c] = 2*present + past
			m.lambda[c] += present + past
		}
	}
	m.normalise()
}

// facetProduct is the dot product of two rows. Rows are short, so it pays to inline.
func facetProduct(a, b []float64) (sum float64) {
	for c := range a {
		sum += a[c] * b[c]
	}
	return sum
}

// cost returns the objective without the entropies of W and Y, which no fit changes.
func (f *facetNet) cost(m *facets) float64 {
	k, scaled := m.k, f.scale(m)
	var snapshot, temporal float64
	for _, e := range f.edges {
		snapshot -= 2 * e.Weight * math.Log(facetProduct(scaled[int(e.U)*k:][:k], m.x[int(e.V)*k:][:k]))
	}
	// Smaller entries of Y are most of them, and change the sum by less than rounding does.
	const negligible = 1e-18
	for i, y := range m.y {
		if y > negligible {
			temporal -= y * math.Log(scaled[i])
		}
	}
	return m.alpha*snapshot + (1-m.alpha)*temporal
}

// softModularity is the paper's measure for choosing the number of communities: the
// modularity of nodes that are divided between communities as their rows of XΛ are.
func (f *facetNet) softModularity(m *facets) (q float64) {
	k, shares, volumes := m.k, f.scale(m), make([]float64, m.k)
	for u, degree := range f.network.Degree {
		row, sum := shares[u*k:][:k], 0.0
		for _, share := range row {
			sum += share
		}
		for c := range row {
			row[c] /= sum
			volumes[c] += row[c] * degree * f.network.Penalty
		}
	}
	for _, e := range f.edges {
		q += 2 * e.Weight * facetProduct(shares[int(e.U)*k:][:k], shares[int(e.V)*k:][:k])
	}
	return q - facetProduct(volumes, volumes)
}

// label returns each node's label. A node with neither an edge nor a past is alone.
func (f *facetNet) label(m *facets) []int32 {
	labels, scaled := make([]int32, len(f.nodes)), f.scale(m)
	for u, node := range f.nodes {
		row := scaled[u*m.k:][:m.k]
		// A row without evidence holds only the floor, far below the floor's square root.
		if m.k == 0 || f.network.Degree[u] == 0 && slices.Max(row) < math.Sqrt(facetFloor) {
			if _, known := f.loners[node]; !known {
				f.loners[node] = f.newLabel()
			}
			labels[u] = f.loners[node]
			continue
		}
		c := slices.Index(row, slices.Max(row))
		if m.labels[c] == fresh {
			m.labels[c] = f.newLabel()
		}
		labels[u] = m.labels[c]
	}
	return labels
}

func (f *facetNet) newLabel() int32 {
	f.nextLabel++
	return f.nextLabel - 1
}
