// Package activity lays out temporal activity maps: a row for each node, a column
// for each step and a colour for each label. Figures, the terminal and reports
// all draw the same Map. Its size is bounded whatever the input: beyond the rows
// and columns asked for, it holds a sample of the nodes and steps.
package activity

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"image/color"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/internal/nodenames"
)

// The cells that hold no label. Any other cell is an index in Panel.Sets.
const (
	Absent  int32 = -2
	Unknown int32 = -1
)

// A Map is several panels that share their rows.
type Map struct {
	Names  *graph.Names
	Nodes  []int32 // by row, from the top
	Total  int     // nodes present at a step shown, of which Nodes is a sample
	Panels []*Panel
	// Clustered says that the sample is from some communities, not even over all.
	Clustered bool
	// Title returns what to call a node.
	Title func(node int32) string

	present []bool // by node
	homes   []home // by node, if the first panel is folded
}

// A Panel is the map of one Communities.
type Panel struct {
	Communities *community.Communities // numbered as in Map.Names
	Steps       []int                  // by column
	Cells       [][]int32              // by column, then row
	Sets        [][]int32              // the labels of a cell: several where communities overlap
	Labels      []int32                // those shown, the largest area first
	Fold        *Fold                  // nil unless small communities are folded
	hue         map[int32]int
}

// Options bounds a Map.
type Options struct {
	Rows, Columns int
	// Wanted names nodes that a sample should hold. They get up to a quarter of it.
	Wanted []string
	// Graph, if not nil, adds its nodes to those of the communities.
	Graph *graph.Graph
	// Fold lets the first panel, if it has too many nodes and communities, keep its
	// largest communities and sum up the rest, in place of a sample.
	Fold bool
	// Unordered saves the time of ordering the rows, for a caller who wants only the colours.
	Unordered bool
}

// Standard has about a cell for each pixel of a figure. Using it everywhere gives
// a label the same colour everywhere.
func Standard() Options { return Options{Rows: 1200, Columns: 1500} }

// New lays out the panels, whose nodes are matched by name.
func New(ctx context.Context, panels []*community.Communities, o Options) (*Map, error) {
	if len(panels) == 0 || slices.Contains(panels, nil) {
		return nil, errors.New("no communities to draw")
	}
	m := &Map{Names: panels[0].Names()}
	for _, c := range panels[1:] {
		m.Names = m.Names.Union(c.Names())
	}
	if o.Graph != nil {
		m.Names = m.Names.Union(o.Graph.Names())
	}
	var attributes *graph.Attributes
	if o.Graph != nil {
		attributes = o.Graph.Attributes()
	}
	m.Title = nodenames.Of(m.Names, panels[len(panels)-1].Attributes().Join(attributes))
	for _, c := range panels {
		m.Panels = append(m.Panels, &Panel{Communities: c.On(m.Names), Steps: Spread(c.Len(), o.Columns)})
	}
	if err := m.chooseNodes(ctx, o); err != nil {
		return nil, err
	}
	if err := work.Each(ctx, len(panels), func(i int) error { return m.Panels[i].fill(ctx, m.Nodes) }); err != nil {
		return nil, err
	}
	if !o.Unordered {
		if err := m.orderRows(ctx); err != nil {
			return nil, err
		}
	}
	m.assignColours()
	return m, nil
}

// Spread returns at most most of the numbers below n, evenly spaced, with the
// first and the last.
func Spread(n, most int) []int {
	picked := make([]int, min(n, most))
	for i := range picked {
		picked[i] = i * (n - 1) / max(len(picked)-1, 1)
	}
	return picked
}

// Rows returns the row of each node shown.
func (m *Map) Rows() map[int32]int {
	rows := make(map[int32]int, len(m.Nodes))
	for row, node := range m.Nodes {
		rows[node] = row
	}
	return rows
}

// Notes says what the map leaves out.
func (m *Map) Notes() []string {
	var notes []string
	if fold := m.Panels[0].Fold; fold != nil {
		notes = append(notes, fmt.Sprintf("The map shows the %d largest communities, with rows for %d of the %d nodes. "+
			"The other %d communities share one colour and one band.", keptCommunities, len(m.Nodes), m.Total, fold.Communities))
	} else if m.Clustered {
		notes = append(notes, fmt.Sprintf("The map shows %d of the %d nodes, from a sample of the communities.", len(m.Nodes), m.Total))
	} else if len(m.Nodes) < m.Total {
		notes = append(notes, fmt.Sprintf("The map shows an even sample of %d of the %d nodes.", len(m.Nodes), m.Total))
	}
	for _, p := range m.Panels {
		note := fmt.Sprintf("The map shows %d evenly spaced steps of %d.", len(p.Steps), p.Communities.Len())
		if len(p.Steps) < p.Communities.Len() && !slices.Contains(notes, note) {
			notes = append(notes, note)
		}
	}
	return notes
}

// Holds reports whether some cell of some panel is Absent or Unknown, as asked.
func (m *Map) Holds(cell int32) bool {
	return slices.ContainsFunc(m.Panels, func(p *Panel) bool {
		return slices.ContainsFunc(p.Cells, func(column []int32) bool { return slices.Contains(column, cell) })
	})
}

// CellColour returns the colour at a share in [0, 1) of a cell's height: the
// labels of an overlap lie in stripes.
func (p *Panel) CellColour(cell int32, share float64) color.NRGBA {
	switch cell {
	case Absent:
		return AbsentColour
	case Unknown:
		return UnknownColour
	}
	set := p.Sets[cell]
	return p.Colour(set[int(share*float64(len(set)))])
}

// fill reads the cells of the given nodes, following the changes from column to column.
func (p *Panel) fill(ctx context.Context, nodes []int32) error {
	cursor, ids := p.Communities.Cursor(), map[string]int32{}
	var key []byte
	idOf := func(labels []int32) int32 {
		key = key[:0]
		for _, label := range labels {
			key = binary.LittleEndian.AppendUint32(key, uint32(label))
		}
		id, known := ids[string(key)]
		if !known {
			id = int32(len(p.Sets))
			ids[string(key)], p.Sets = id, append(p.Sets, slices.Clone(labels))
		}
		return id
	}
	rowOf := slices.Repeat([]int32{-1}, p.Communities.Names().Len())
	for row, node := range nodes {
		rowOf[node] = int32(row)
	}
	// A row's labels are ascending, so that Unknown comes first.
	labelsOf, changed := make([][]int32, len(nodes)), make([]bool, len(nodes))
	column := slices.Repeat([]int32{Absent}, len(nodes))
	for i, t := range p.Steps {
		if err := work.Progress(ctx, "map", i+1, len(p.Steps)); err != nil {
			return err
		}
		joined, left := cursor.Changes(t)
		for _, m := range left {
			if row := rowOf[m.Node]; row >= 0 {
				at, _ := slices.BinarySearch(labelsOf[row], m.Label)
				labelsOf[row], changed[row] = slices.Delete(labelsOf[row], at, at+1), true
			}
		}
		for _, m := range joined {
			if row := rowOf[m.Node]; row >= 0 {
				at, _ := slices.BinarySearch(labelsOf[row], m.Label)
				labelsOf[row], changed[row] = slices.Insert(labelsOf[row], at, m.Label), true
			}
		}
		for row, labels := range labelsOf {
			switch {
			case !changed[row]:
			case len(labels) == 0:
				column[row] = Absent
			case labels[0] != community.Unknown:
				column[row] = idOf(labels)
			case len(labels) == 1:
				column[row] = Unknown
			default:
				column[row] = idOf(labels[1:])
			}
		}
		clear(changed)
		p.Cells = append(p.Cells, slices.Clone(column))
	}
	return nil
}

// LabelsOf returns the labels of a node at a step, for reading only.
func LabelsOf(step *community.Step, node int32) []int32 {
	from, _ := slices.BinarySearch(step.Nodes, node)
	to := from
	for to < len(step.Nodes) && step.Nodes[to] == node {
		to++
	}
	return step.Labels[from:to]
}
