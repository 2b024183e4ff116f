package plot

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// A block is one community at one step of an alluvial diagram.
type block struct {
	label   int32 // or community.Unknown
	size    int
	in, out []*flow
	place   float64 // its middle, as a share of its column
}

// A flow is the nodes that two blocks of successive columns share.
type flow struct {
	from, to *block
	size     int
}

// rankBySignificance orders labels by equation 2 of Greene et al. (2010): the sum
// of the Jaccard similarities of each observation to the one before. The larger
// community wins a tie.
func rankBySignificance(ctx context.Context, steps []*community.Step) ([]int32, error) {
	type record struct {
		front      []int32
		similarity float64
		area       int
	}
	records := map[int32]record{}
	for i, step := range steps {
		if err := work.Progress(ctx, "alluvial", i+1, len(steps)); err != nil {
			return nil, err
		}
		for _, group := range step.Groups() {
			r := records[group.Label]
			shared := countShared(r.front, group.Nodes)
			jaccard := float64(shared) / float64(len(r.front)+len(group.Nodes)-shared)
			records[group.Label] = record{group.Nodes, r.similarity + jaccard, r.area + len(group.Nodes)}
		}
	}
	return slices.SortedFunc(maps.Keys(records), func(a, b int32) int {
		return cmp.Or(cmp.Compare(records[b].similarity, records[a].similarity), records[b].area-records[a].area, int(a-b))
	}), nil
}

func countShared(a, b []int32) (shared int) {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			a = a[1:]
		case a[0] > b[0]:
			b = b[1:]
		default:
			a, b, shared = a[1:], b[1:], shared+1
		}
	}
	return shared
}

// traceFlows returns a column of blocks for each step. Unknown nodes form a block
// for each community that they come from, so that flows pass through an event
// under way without seeming to merge.
func traceFlows(ctx context.Context, c *community.Communities, steps []*community.Step, labels []int32) ([][]*block, error) {
	// The unknown nodes last seen in label l stand in as label unknown+1+l.
	unknown := int32(c.Labels().Len())
	shown, last := make([]bool, unknown), make([]int32, c.Names().Len())
	for _, label := range labels {
		shown[label] = true
	}
	columns, previous := make([][]*block, len(steps)), new(community.Step)
	var crosstab community.Crosstab
	for i, whole := range steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		groups := slices.DeleteFunc(whole.Groups(), func(g community.Group) bool { return !shown[g.Label] })
		for k, node := range whole.Unknown {
			if last[node] == 0 || shown[last[node]-1] {
				groups = append(groups, community.Group{Label: unknown + last[node], Nodes: whole.Unknown[k : k+1]})
			}
		}
		for k, node := range whole.Nodes {
			last[node] = 1 + whole.Labels[k]
		}
		step := community.StepOf(groups)
		crosstab.Count(previous, step)
		for _, col := range crosstab.Cols {
			if col.Label >= unknown {
				col.Label = community.Unknown
			}
			columns[i] = append(columns[i], &block{label: col.Label, size: int(col.Size)})
		}
		// Rows are in the order that Cols had for the same step.
		for _, cell := range crosstab.Cells {
			f := &flow{columns[i-1][cell.Row], columns[i][cell.Col], int(cell.Count)}
			f.from.out, f.to.in = append(f.from.out, f), append(f.to.in, f)
		}
		previous = step
	}
	return columns, nil
}

// untangle orders each column by the mean place of its flows, sweeping to and fro
// (Sugiyama's barycentres), and then swaps neighbours while that uncrosses flows.
func untangle(columns [][]*block) {
	const sweeps = 7
	for _, column := range columns {
		setPlaces(column)
	}
	for sweep := range sweeps {
		lastPlace := map[int32]float64{}
		for i := range columns {
			column, forward := columns[i], sweep%2 == 0
			if !forward {
				column = columns[len(columns)-1-i]
			}
			for _, b := range column {
				b.place = b.barycentre(forward, lastPlace)
			}
			slices.SortStableFunc(column, func(a, b *block) int { return cmp.Compare(a.place, b.place) })
			setPlaces(column)
			for _, b := range column {
				lastPlace[b.label] = b.place
			}
		}
	}
	for sweep, swapped := 0, true; swapped && sweep < 3*sweeps; sweep++ {
		swapped = false
		for _, column := range columns {
			for i := 1; i < len(column); i++ {
				if a, b := column[i-1], column[i]; crossings(b, a) < crossings(a, b) {
					column[i-1], column[i], a.place, b.place, swapped = b, a, b.place, a.place, true
				}
			}
		}
	}
	for _, b := range slices.Concat(columns...) {
		slices.SortFunc(b.in, func(f, g *flow) int { return cmp.Compare(f.from.place, g.from.place) })
		slices.SortFunc(b.out, func(f, g *flow) int { return cmp.Compare(f.to.place, g.to.place) })
	}
}

func setPlaces(column []*block) {
	total, above := float64(sizeOf(column)), 0
	for _, b := range column {
		b.place = (float64(above) + float64(b.size)/2) / total
		above += b.size
	}
}

func sizeOf(column []*block) (total int) {
	for _, b := range column {
		total += b.size
	}
	return total
}

// barycentre leans on the large flows. A community that returns after a gap goes
// back to where it was.
func (b *block) barycentre(forward bool, lastPlace map[int32]float64) float64 {
	flows, sum, weight := b.out, 0.0, 0.0
	if forward {
		flows = b.in
	}
	for _, f := range flows {
		other, square := f.to, float64(f.size)*float64(f.size)
		if forward {
			other = f.from
		}
		sum, weight = sum+square*other.place, weight+square
	}
	if weight > 0 {
		return sum / weight
	}
	return cmp.Or(lastPlace[b.label], b.place)
}

// crossings counts the pairs of nodes whose flows cross if one block is above another.
func crossings(above, below *block) (pairs int) {
	for _, f := range above.in {
		for _, g := range below.in {
			if f.from.place > g.from.place {
				pairs += f.size * g.size
			}
		}
	}
	for _, f := range above.out {
		for _, g := range below.out {
			if f.to.place > g.to.place {
				pairs += f.size * g.size
			}
		}
	}
	return pairs
}
