// Package alluvial lays out alluvial diagrams. Figures and reports draw the same blocks and flows.
package alluvial

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// A Block is one community at one step.
type Block struct {
	Label   int32 // or community.Unknown
	Nodes   []int32
	Size    int
	In, Out []*Flow
	// Top and Height are set by Stack.
	Top, Height float64

	place float64 // its middle, as a share of its column
}

// A Flow is the nodes that two blocks of successive columns share.
type Flow struct {
	From, To *Block
	Size     int
	// Start and End are the tops of its two ends. Stack sets them, and Thickness.
	Start, End, Thickness float64
}

// Nodes returns the nodes that flow, ascending.
func (f *Flow) Nodes() []int32 {
	return slices.DeleteFunc(slices.Clone(f.From.Nodes), func(node int32) bool {
		_, arrives := slices.BinarySearch(f.To.Nodes, node)
		return !arrives
	})
}

// BySignificance orders labels by equation 2 of Greene et al. (2010): the sum
// of the Jaccard similarities of each observation to the one before. The larger
// community wins a tie.
func BySignificance(ctx context.Context, steps []*community.Step) ([]int32, error) {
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

// Trace returns a column of blocks for each step. Unknown nodes form a block
// for each community that they come from, so that flows pass through an event
// under way without seeming to merge.
func Trace(ctx context.Context, c *community.Communities, steps []*community.Step, labels []int32) ([][]*Block, error) {
	// The unknown nodes last seen in label l stand in as label unknown+1+l.
	unknown := int32(c.Labels().Len())
	shown, last := make([]bool, unknown), make([]int32, c.Names().Len())
	for _, label := range labels {
		shown[label] = true
	}
	columns, previous := make([][]*Block, len(steps)), new(community.Step)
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
		members := map[int32][]int32{}
		for _, group := range step.Groups() {
			members[group.Label] = group.Nodes
		}
		crosstab.Count(previous, step)
		for _, col := range crosstab.Cols {
			b := &Block{Label: col.Label, Nodes: members[col.Label], Size: int(col.Size)}
			if col.Label >= unknown {
				b.Label = community.Unknown
			}
			columns[i] = append(columns[i], b)
		}
		// Rows are in the order that Cols had for the same step.
		for _, cell := range crosstab.Cells {
			f := &Flow{From: columns[i-1][cell.Row], To: columns[i][cell.Col], Size: int(cell.Count)}
			f.From.Out, f.To.In = append(f.From.Out, f), append(f.To.In, f)
		}
		previous = step
	}
	return columns, nil
}

// Untangle orders each column by the mean place of its flows, sweeping to and fro
// (Sugiyama's barycentres), and then swaps neighbours while that uncrosses flows.
func Untangle(columns [][]*Block) {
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
			slices.SortStableFunc(column, func(a, b *Block) int { return cmp.Compare(a.place, b.place) })
			setPlaces(column)
			for _, b := range column {
				lastPlace[b.Label] = b.place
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
		slices.SortFunc(b.In, func(f, g *Flow) int { return cmp.Compare(f.From.place, g.From.place) })
		slices.SortFunc(b.Out, func(f, g *Flow) int { return cmp.Compare(f.To.place, g.To.place) })
	}
}

func setPlaces(column []*Block) {
	total, above := float64(sizeOf(column)), 0
	for _, b := range column {
		b.place = (float64(above) + float64(b.Size)/2) / total
		above += b.Size
	}
}

func sizeOf(column []*Block) (total int) {
	for _, b := range column {
		total += b.Size
	}
	return total
}

// barycentre leans on the large flows. A community that returns after a gap goes
// back to where it was.
func (b *Block) barycentre(forward bool, lastPlace map[int32]float64) float64 {
	flows, sum, weight := b.Out, 0.0, 0.0
	if forward {
		flows = b.In
	}
	for _, f := range flows {
		other, square := f.To, float64(f.Size)*float64(f.Size)
		if forward {
			other = f.From
		}
		sum, weight = sum+square*other.place, weight+square
	}
	if weight > 0 {
		return sum / weight
	}
	return cmp.Or(lastPlace[b.Label], b.place)
}

// crossings counts the pairs of nodes whose flows cross if one block is above another.
func crossings(above, below *Block) (pairs int) {
	for _, f := range above.In {
		for _, g := range below.In {
			if f.From.place > g.From.place {
				pairs += f.Size * g.Size
			}
		}
	}
	for _, f := range above.Out {
		for _, g := range below.Out {
			if f.To.place > g.To.place {
				pairs += f.Size * g.Size
			}
		}
	}
	return pairs
}

// Stack places the blocks and the flows in a height of 1.
func Stack(columns [][]*Block) {
	const height, widestGap = 1.0, 0.022
	most, fullest := 1, 1
	for _, column := range columns {
		most, fullest = max(most, len(column)), max(fullest, sizeOf(column))
	}
	gap := min(widestGap, height/4/float64(most))
	unit := (height - gap*float64(most-1)) / float64(fullest)
	for _, column := range columns {
		y := (height - unit*float64(sizeOf(column)) - gap*float64(len(column)-1)) / 2
		for _, b := range column {
			b.Top, b.Height = y, unit*float64(b.Size)
			y += b.Height + gap
		}
	}
	for _, b := range slices.Concat(columns...) {
		start, end := b.Top, b.Top
		for _, f := range b.In {
			f.End, end = end, end+f.Thickness
		}
		for _, f := range b.Out {
			f.Thickness = unit * float64(f.Size) * min(b.squeeze(b.Out), f.To.squeeze(f.To.In))
			f.Start, start = start, start+f.Thickness
		}
	}
}

// squeeze is below 1 where overlap makes the flows of a block outnumber its nodes.
func (b *Block) squeeze(flows []*Flow) float64 {
	total := 0
	for _, f := range flows {
		total += f.Size
	}
	return float64(b.Size) / float64(max(b.Size, total))
}
