package plot

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/canvas"
	"github.com/theseus-bench/theseus/eval/table"
	"gonum.org/v1/plot/vg"
)

const mostOutlines = 2000 // of a panel

// The kinds of Cazabet's figure 6 keep their strokes in every figure.
var (
	usualKinds  = []string{"glitch", "identity_loss", "oversimplification"}
	markColours = []uint32{0x000000, 0xc00000, 0x1010d0, 0x005a32, 0x6a1b9a}
	markDashes  = [][]vg.Length{nil, {3.5, 1.6}, {0.8, 1.3}, {5, 2, 0.6, 2}}
)

type mark struct {
	kind       string
	start, end float64
	nodes      []string
}

type marksByPanel [][]mark

// An outline surrounds the rows from top to bottom-1 during a mark.
type outline struct {
	kind        int
	start, end  float64
	top, bottom int
}

func readMarks(panels []Panel) (marksByPanel, error) {
	marks := make(marksByPanel, len(panels))
	for i, p := range panels {
		if p.Marks == nil || p.Marks.Len() == 0 {
			continue
		}
		t, err := p.Marks.Select("kind", "start", "end", "nodes")
		if err != nil {
			return nil, fmt.Errorf("marks: %w", err)
		}
		for r := range t.Len() {
			row := t.Row(r)
			start, hasStart := table.Number(row[1].Value)
			end, hasEnd := table.Number(row[2].Value)
			if !hasStart || !hasEnd || !(start < end) || math.IsInf(end-start, 0) {
				return nil, fmt.Errorf("marks: row %d runs from %q to %q, want two steps, the end after the start", r, table.Text(row[1].Value), table.Text(row[2].Value))
			}
			nodes, isList := row[3].Value.([]any)
			if !isList {
				return nil, fmt.Errorf("marks: row %d has the nodes %q, want a list", r, table.Text(row[3].Value))
			}
			m := mark{kind: table.Text(row[0].Value), start: start, end: end}
			for _, node := range nodes {
				m.nodes = append(m.nodes, table.Text(node))
			}
			marks[i] = append(marks[i], m)
		}
	}
	return marks, nil
}

func (marks marksByPanel) firstNodes() []string {
	var nodes []string
	for _, m := range slices.Concat(marks...) {
		nodes = append(nodes, m.nodes[:min(len(m.nodes), 1)]...)
	}
	return nodes
}

// place returns the outlines of each panel, and adds their legend to the figure.
func (marks marksByPanel) place(f *Figure, m *activity.Map) ([][]outline, error) {
	kinds, used := slices.Clone(usualKinds), map[int]bool{}
	rowOf, outlines, missed, cut := m.Rows(), make([][]outline, len(marks)), 0, 0
	for i, list := range marks {
		for r, mark := range list {
			kind := slices.Index(kinds, mark.kind)
			if kind < 0 {
				kind, kinds = len(kinds), append(kinds, mark.kind)
			}
			if len(kinds) > len(markColours)*len(markDashes) {
				return nil, fmt.Errorf("marks: more than %d kinds cannot be told apart", len(kinds)-1)
			}
			var rows []int
			for _, name := range mark.nodes {
				node, known := m.Names.Find(name)
				if !known {
					return nil, fmt.Errorf("marks: row %d names the node %q, which the communities lack", r, name)
				}
				if row, shown := rowOf[node]; shown {
					rows = append(rows, row)
				}
			}
			if len(rows) == 0 || mark.end <= 0 || mark.start >= float64(m.Panels[i].Communities.Len()) {
				missed++
				continue
			}
			used[kind] = true
			outlines[i] = append(outlines[i], surround(outline{kind: kind, start: mark.start, end: mark.end}, rows)...)
		}
		size := func(o outline) float64 { return (o.end - o.start) * float64(o.bottom-o.top) }
		slices.SortStableFunc(outlines[i], func(a, b outline) int { return cmp.Compare(size(b), size(a)) })
		if extra := len(outlines[i]) - mostOutlines; extra > 0 {
			outlines[i], cut = outlines[i][:mostOutlines], cut+extra
		}
	}
	if missed > 0 {
		f.note("Not drawn: %s outside the nodes and steps shown.", english.Count(missed, "mark"))
	}
	if cut > 0 {
		f.note("Not drawn: %s beyond the %d largest of a panel.", english.Count(cut, "outline"), mostOutlines)
	}
	for kind, name := range kinds {
		if used[kind] {
			f.legend = append(f.legend, legendEntry{strings.ReplaceAll(name, "_", " "), func(c *canvas.Canvas, area canvas.Box) {
				c.Outline(markStroke(kind), area.Corners())
			}})
		}
	}
	return outlines, nil
}

// surround returns an outline for each run of adjacent rows.
func surround(o outline, rows []int) []outline {
	slices.Sort(rows)
	var runs []outline
	for _, row := range rows {
		if last := len(runs) - 1; last >= 0 && row <= runs[last].bottom {
			runs[last].bottom = row + 1
		} else {
			o.top, o.bottom = row, row+1
			runs = append(runs, o)
		}
	}
	return runs
}

func markStroke(kind int) canvas.Stroke {
	return canvas.Stroke{Colour: activity.RGB(markColours[kind%len(markColours)]), Width: 0.6, Dashes: markDashes[kind%len(markDashes)]}
}

// drawOutlines puts each on a white halo, which shows on any colour, and just
// outside its place, so as not to hide a place of one cell.
func drawOutlines(c *canvas.Canvas, f frame, rows int, outlines []outline) {
	const clearance = -0.5
	corners := make([][]canvas.Point, len(outlines))
	for i, o := range outlines {
		left, right, rowHeight := f.x.share(o.start-0.5), f.x.share(o.end-0.5), f.H/float64(rows)
		place := canvas.Box{X: f.X + f.W*left, Y: f.Y + rowHeight*float64(o.top), W: f.W * (right - left), H: rowHeight * float64(o.bottom-o.top)}
		corners[i] = place.Inset(clearance, clearance, clearance, clearance).Corners()
		c.Outline(canvas.Stroke{Colour: translucent(white, 0.85), Width: 1}, corners[i])
	}
	for i, o := range outlines {
		c.Outline(markStroke(o.kind), corners[i])
	}
}
