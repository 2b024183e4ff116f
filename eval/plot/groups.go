package plot

import (
	"cmp"
	"image/color"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/canvas"
)

const noValue = "no value"

// A grouping is the rows of a map by the values of an attribute. The zero value is none.
type grouping struct {
	attribute string
	groups    []activity.Group
}

func (g grouping) name(group activity.Group, area canvas.Box) string {
	return smallText.Fit(cmp.Or(group.Value, noValue), area.W/5)
}

// width returns the room that the names of the groups take in a panel.
func (g grouping) width(area canvas.Box) (width float64) {
	for _, group := range g.groups {
		width = max(width, smallText.Width(g.name(group, area))+2*tickLength)
	}
	return width
}

// draw rules off the groups in a map's cells, and names them in a column that ends at right.
func (g grouping) draw(c *canvas.Canvas, area, cells canvas.Box, right float64) {
	const thinnestRuled = 3 // lines around thinner groups would hide them
	if len(g.groups) == 0 {
		return
	}
	rowHeight, free := cells.H/float64(g.groups[len(g.groups)-1].Bottom), area.Y
	for _, group := range g.groups {
		top, bottom := cells.Y+rowHeight*float64(group.Top), cells.Y+rowHeight*float64(group.Bottom)
		if group.Top > 0 && bottom-top >= thinnestRuled {
			c.Segment(axisLine, right-tickLength, top, cells.Right(), top)
		}
		if middle := (top + bottom) / 2; middle >= free {
			c.Write(smallText.At(canvas.End), right-tickLength, middle, g.name(group, area))
			free = middle + smallText.Size
		}
	}
}

// attributeFills colours the nodes by an attribute, and gives the figure its legend.
func (s *scene) attributeFills(f *Figure, g *graph.Graph, column string) ([][]color.NRGBA, error) {
	const mostValues = 40 // for a legend to leave room for the picture
	attributes, err := activity.Holding(column, g.Attributes())
	if err != nil {
		return nil, err
	}
	// All the graph's nodes count, so that a value has one colour whichever steps are drawn.
	var everyone []string
	for _, node := range g.Nodes() {
		everyone = append(everyone, g.Names().Name(node))
	}
	values, fills := activity.Values(attributes, column, everyone), make([][]color.NRGBA, len(s.names))
	var shown []int32
	for i, name := range s.names {
		fills[i] = []color.NRGBA{activity.UnknownColour}
		if value, has := values.Find(attributes.Value(column, name)); has {
			fills[i][0], shown = activity.Hue(int(value)), append(shown, value)
		}
	}
	slices.Sort(shown)
	shown = slices.Compact(shown)
	if len(shown) > mostValues {
		f.note("The legend leaves out the %d values of %s.", len(shown), column)
		return fills, nil
	}
	for _, value := range shown {
		f.legend = append(f.legend, swatch(captioned(column, values.Name(value)), activity.Hue(int(value))))
	}
	return fills, nil
}
