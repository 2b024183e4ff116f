package dynamic

import (
	"cmp"
	"context"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// DynaMo is the incremental method of Zhuang, Chang and Li (2021). The step's edge
// changes decide which previous communities to dissolve and which nodes to pair;
// Louvain then runs from that start until it changes nothing.
//
// A new edge between two communities dissolves them if uniting them would now
// raise modularity. With authorsRule it does so more readily, as in the authors'
// program, which counts the weight already between them twice.
func DynaMo(ctx context.Context, g *graph.Graph, authorsRule bool, o Options) (*community.Communities, error) {
	if err := o.requirePlain(g); err != nil {
		return nil, err
	}
	d := newDynamo(g, authorsRule)
	return inSequence(ctx, g, o, "dynamo", func(s *sequence) ([]int32, error) {
		d.prepareStart(s)
		s.numberStart()
		labels, err := s.Louvain(ctx, &s.network, s.start)
		// If no single node moves, neither would a whole run change anything.
		for moved := s.Changed(); moved && err == nil; {
			if labels, moved, err = s.Move(ctx, &s.network, labels); moved && err == nil {
				labels, err = s.Louvain(ctx, &s.network, labels)
			}
		}
		return labels, err
	})
}

type dynamo struct {
	crossFactor float64
	// The previous step, which stays frozen while the changes are read.
	old    graph.Snapshot
	scale  float64
	degree []float64
	labels []int32
	oldRow []int32 // by node, plus one; 0 if it was absent

	dissolved []bool  // by previous label
	group     []int32 // by row: its seed group plus one, or 0
	groups    int32
	row       []int32 // by node that is present now
}

func newDynamo(g *graph.Graph, authorsRule bool) *dynamo {
	d := &dynamo{crossFactor: 1, oldRow: make([]int32, g.Names().Len()), row: make([]int32, g.Names().Len())}
	if authorsRule {
		d.crossFactor = 2
	}
	return d
}

// prepareStart is phase 1: it loads the step and sets s.start.
func (d *dynamo) prepareStart(s *sequence) {
	scale, now := s.load(), s.cursor.Snapshot(s.t)
	d.labels, d.groups = s.previous.Labels, 0
	d.dissolved, d.group = kernel.Zeroed(d.dissolved, len(d.labels)), kernel.Zeroed(d.group, now.NumNodes())
	for row, node := range now.Nodes {
		d.row[node] = int32(row)
	}
	if len(d.labels) > 0 {
		d.readChanges(s.cursor.Changes(s.t), s.objective.Resolution)
		d.readNewNodes(now, s.start)
	}
	for row, label := range s.start {
		if d.group[row] != 0 {
			s.start[row] = int32(len(d.labels)) + d.group[row] - 1
		} else if label != fresh && d.dissolved[label] {
			s.start[row] = fresh
		}
	}
	d.keep(now, s.network.Degree, scale)
}

func (d *dynamo) keep(now *graph.Snapshot, degree []float64, scale float64) {
	for _, node := range d.old.Nodes {
		d.oldRow[node] = 0
	}
	for row, node := range now.Nodes {
		d.oldRow[node] = int32(row) + 1
	}
	d.old.Set(now)
	d.degree, d.scale = append(d.degree[:0], degree...), scale
}

func (d *dynamo) readChanges(changes []graph.Change, resolution float64) {
	unites := d.unitingChanges(changes, resolution)
	for i, change := range changes {
		u, v := d.oldRow[change.U]-1, d.oldRow[change.V]-1
		if u < 0 || v < 0 {
			continue // an edge of a new node
		}
		inside := d.labels[u] == d.labels[v]
		if raised := change.After > change.Before; raised && (inside || unites[i]) {
			d.dissolved[d.labels[u]], d.dissolved[d.labels[v]] = true, true
			d.pair(d.row[change.U], d.row[change.V])
		} else if !raised && inside {
			d.dissolveAround(u)
			d.dissolveAround(v)
		}
	}
}

// dissolveAround dissolves the communities of a previous row's neighbours.
func (d *dynamo) dissolveAround(row int32) {
	for _, neighbor := range d.old.Neighbors[d.old.Offsets[row]:d.old.Offsets[row+1]] {
		d.dissolved[d.labels[neighbor]] = true
	}
}

func (d *dynamo) readNewNodes(now *graph.Snapshot, start []int32) {
	for row, label := range start {
		if label != fresh {
			continue
		}
		partner, heaviest := int32(fresh), 0.0
		for i := now.Offsets[row]; i < now.Offsets[row+1]; i++ {
			if c := start[now.Neighbors[i]]; c != fresh {
				d.dissolved[c] = true
			}
			if w := now.Weight(i); w > heaviest {
				partner, heaviest = now.Neighbors[i], w
			} else if w == heaviest {
				partner = fresh
			}
		}
		if partner != fresh {
			d.pair(int32(row), partner)
		}
	}
}

// pair puts two rows in one seed group, but never unites two groups.
func (d *dynamo) pair(u, v int32) {
	if d.group[u] == 0 && d.group[v] == 0 {
		d.groups++
		d.group[u] = d.groups
	}
	d.group[u], d.group[v] = cmp.Or(d.group[u], d.group[v]), cmp.Or(d.group[v], d.group[u])
}

// unitingChanges tells, for each change, whether it raises the weight between two
// communities c and d by a Δ for which 2(e_cd + Δ)(m + Δ) > γ(K_c + Δ)(K_d + Δ).
// It reads the edges only of the communities concerned, each once.
func (d *dynamo) unitingChanges(changes []graph.Change, resolution float64) []bool {
	type crossing struct{ c, d, change int32 }
	var crossings []crossing
	for i, change := range changes {
		if u, v := d.oldRow[change.U]-1, d.oldRow[change.V]-1; u >= 0 && v >= 0 && change.After > change.Before && d.labels[u] != d.labels[v] {
			crossings = append(crossings, crossing{min(d.labels[u], d.labels[v]), max(d.labels[u], d.labels[v]), int32(i)})
		}
	}
	unites := make([]bool, len(changes))
	if len(crossings) == 0 {
		return unites
	}
	slices.SortFunc(crossings, func(a, b crossing) int { return int(a.c - b.c) })
	communities := slices.Max(d.labels) + 1
	total, between, m := make([]float64, communities), make([]float64, communities), 0.0
	last, earlier := make([]int32, communities), make([]int32, len(d.labels)) // member lists, as rows plus one
	for row, c := range d.labels {
		total[c] += d.degree[row]
		m += d.degree[row] / 2
		earlier[row], last[c] = last[c], int32(row)+1
	}
	for from, to := 0, 0; from < len(crossings); from = to {
		c := crossings[from].c
		for to = from; to < len(crossings) && crossings[to].c == c; to++ {
			between[crossings[to].d] = 0
		}
		for member := last[c]; member != 0; member = earlier[member-1] {
			for i := d.old.Offsets[member-1]; i < d.old.Offsets[member]; i++ {
				between[d.labels[d.old.Neighbors[i]]] += d.old.Weight(i) * d.scale
			}
		}
		for _, x := range crossings[from:to] {
			delta := min((changes[x.change].After-changes[x.change].Before)*d.scale, 1e150)
			unites[x.change] = 2*(d.crossFactor*between[x.d]+delta)*(m+delta) > resolution*(total[c]+delta)*(total[x.d]+delta)
		}
	}
	return unites
}
