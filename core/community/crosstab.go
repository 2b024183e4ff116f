package community

import "slices"

// A Crosstab counts the nodes that the communities of two steps share, in time
// linear in their memberships. The zero value is ready, and is meant for reuse.
type Crosstab struct {
	// Rows are the communities of the first step and Cols those of the second,
	// in order of their lowest node.
	Rows, Cols []Margin
	// Cells are the pairs that share a node, grouped by row.
	Cells []Cell

	slot         []int32 // by label: index in Rows or Cols, plus one; all zero between uses
	rowOf, colOf []int32 // by membership
	starts       []int32
	pairs        []Cell
	byRow        []int32
	cellOf       []int32
}

// A Margin is one community of a Crosstab.
type Margin struct {
	Label int32
	Size  int32
	// Shared is the sum of its cells: for partitions, its nodes that the other
	// step also has.
	Shared int32
}

// A Cell is the number of nodes that Rows[Row] and Cols[Col] share.
type Cell struct{ Row, Col, Count int32 }

// Jaccard returns the similarity of the two communities of a cell.
func (x *Crosstab) Jaccard(c Cell) float64 {
	return float64(c.Count) / float64(x.Rows[c.Row].Size+x.Cols[c.Col].Size-c.Count)
}

// Count fills the table for two steps whose nodes are numbered alike.
func (x *Crosstab) Count(a, b *Step) {
	x.Rows, x.rowOf = x.margins(a.Labels, x.Rows[:0], x.rowOf)
	x.Cols, x.colOf = x.margins(b.Labels, x.Cols[:0], x.colOf)
	x.pairs = x.pairs[:0]
	j := 0
	for i, node := range a.Nodes {
		for j < len(b.Nodes) && b.Nodes[j] < node {
			j++
		}
		for k := j; k < len(b.Nodes) && b.Nodes[k] == node; k++ {
			row, col := x.rowOf[i], x.colOf[k]
			x.pairs = append(x.pairs, Cell{Row: row, Col: col})
			x.Rows[row].Shared++
			x.Cols[col].Shared++
		}
	}
	x.sumPairs()
}

func (x *Crosstab) margins(labels []int32, margins []Margin, index []int32) ([]Margin, []int32) {
	index = slices.Grow(index[:0], len(labels))[:len(labels)]
	for i, label := range labels {
		if int(label) >= len(x.slot) {
			x.slot = append(x.slot, make([]int32, int(label)+1)...)
		}
		if x.slot[label] == 0 {
			margins = append(margins, Margin{Label: label})
			x.slot[label] = int32(len(margins))
		}
		index[i] = x.slot[label] - 1
		margins[index[i]].Size++
	}
	for _, m := range margins {
		x.slot[m.Label] = 0
	}
	return margins, index
}

func (x *Crosstab) sumPairs() {
	x.starts = x.starts[:0]
	total := int32(0)
	for _, row := range x.Rows {
		x.starts = append(x.starts, total)
		total += row.Shared
	}
	x.byRow = slices.Grow(x.byRow[:0], len(x.pairs))[:len(x.pairs)]
	for _, p := range x.pairs {
		x.byRow[x.starts[p.Row]] = p.Col
		x.starts[p.Row]++
	}
	x.cellOf = slices.Grow(x.cellOf[:0], len(x.Cols))[:len(x.Cols)]
	clear(x.cellOf)
	x.Cells = x.Cells[:0]
	for row, end := range x.starts {
		first := int32(len(x.Cells))
		for _, col := range x.byRow[end-x.Rows[row].Shared : end] {
			if x.cellOf[col] <= first {
				x.Cells = append(x.Cells, Cell{Row: int32(row), Col: col})
				x.cellOf[col] = int32(len(x.Cells))
			}
			x.Cells[x.cellOf[col]-1].Count++
		}
	}
}
