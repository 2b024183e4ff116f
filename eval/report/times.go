package report

import (
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/timeaxis"
)

// axisData is the real times of a map. Its places are in columns.
type axisData struct {
	Title string         `json:"title"`
	Zone  string         `json:"zone"`
	Gaps  []timeaxis.Gap `json:"gaps"`
	// Levels has ticks for ever longer axes, since zooming in lengthens the axis.
	Levels []tickLevel `json:"levels"`
}

type tickLevel struct {
	Length float64         `json:"length"` // of the whole axis, in pixels
	Ticks  []timeaxis.Tick `json:"ticks"`
}

// times returns those of the graph, or else of the first panel that has real ones.
func (e explorerPart) times() graph.Times {
	var fallback graph.Times
	if e.graph != nil {
		fallback = e.graph.Times()
	}
	for _, panel := range e.panels {
		if !timeaxis.Own(fallback) && timeaxis.Own(panel.Communities.Times()) {
			return panel.Communities.Times()
		}
	}
	return fallback
}

// timeLabels returns the label of each step, or nil if they are the steps' own numbers.
func timeLabels(times graph.Times, steps []int) []string {
	if times.Len() == 0 {
		return nil
	}
	texts, plain := make([]string, len(steps)), true
	for i, t := range steps {
		texts[i] = times.Label(t)
		plain = plain && texts[i] == strconv.Itoa(t)
	}
	if plain {
		return nil
	}
	return texts
}

func describeAxis(times *timeaxis.Axis, steps []int) *axisData {
	// In pixels. Beyond widestColumn, every column has room for its own text.
	const shortestAxis, widestColumn, characterWidth, spacing, longestText = 200, 200, 6.5, 14, 20
	data := &axisData{Title: times.Title(), Zone: times.Zone(), Gaps: []timeaxis.Gap{}}
	for _, gap := range times.Gaps {
		gap.Before, _ = slices.BinarySearch(steps, gap.Before)
		data.Gaps = append(data.Gaps, gap)
	}
	ruler := timeaxis.Ruler{Length: shortestAxis, Width: func(text string) float64 {
		return characterWidth*float64(min(len([]rune(text)), longestText)) + spacing
	}}
	for ; ruler.Length <= widestColumn*float64(len(steps)+1); ruler.Length *= 1.5 {
		ticks := times.Ticks(ruler)
		if len(steps) < times.Len() {
			for i := range ticks {
				ticks[i].At *= float64(len(steps)-1) / float64(times.Len()-1)
			}
		}
		last := len(data.Levels) - 1
		if last < 0 || !slices.Equal(ticks, data.Levels[last].Ticks) {
			data.Levels = append(data.Levels, tickLevel{ruler.Length, ticks})
		}
	}
	return data
}

// attributeData is one attribute of the nodes.
type attributeData struct {
	Name   string   `json:"name"`
	Values []string `json:"values"` // by row
}

// describeAttributes takes each attribute from the graph, or else the first panel with it.
func (e explorerPart) describeAttributes(m *activity.Map, nodes []string) (list []attributeData) {
	var tables []*graph.Attributes
	if e.graph != nil {
		tables = append(tables, e.graph.Attributes())
	}
	for _, panel := range m.Panels {
		tables = append(tables, panel.Communities.Attributes())
	}
	seen := map[string]bool{}
	for _, attributes := range tables {
		for _, column := range attributes.Columns() {
			if seen[column] {
				continue
			}
			seen[column] = true
			values := make([]string, len(nodes))
			for row, node := range nodes {
				values[row] = attributes.Value(column, node)
			}
			list = append(list, attributeData{column, values})
		}
	}
	return list
}
