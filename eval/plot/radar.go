package plot

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/eval/internal/canvas"
	"github.com/theseus-bench/theseus/eval/table"
)

// Radar draws a spoke for each column of Y and a polygon for each series, as in
// figure 8 of Cazabet et al. (2020). With ranks, the highest value of a column is
// first and outermost, and ties share their mean rank; without, all spokes have
// one scale. Of the chart it uses Page, Y, By, Panels and Median.
func Radar(ctx context.Context, t *table.Table, chart Chart, ranks bool) (*Figure, error) {
	if len(chart.Y) < 3 {
		return nil, fmt.Errorf("y names %s, want at least 3 for the spokes", english.Count(len(chart.Y), "column"))
	}
	if chart.By == "" && ranks {
		return nil, errors.New("by names no column, so there is nothing to rank")
	}
	s, err := summarise(ctx, t, Chart{Page: chart.Page, Y: chart.Y, By: chart.By, Panels: chart.Panels, Median: chart.Median}, true)
	if err != nil {
		return nil, err
	}
	f := s.figure("radar", style.legendEntry)
	marks := "Points"
	if ranks {
		marks = "The ranked scores"
	}
	s.explain(f, marks, "")
	f.panelWidth, f.aspect, f.columns = textWidth/2, 0.88, 3
	switch s.values {
	case 1:
		f.panelWidth, f.aspect = 0.7*textWidth, 0.72
	case 4:
		f.columns = 2
	}
	if f.across(s.values) > 2 {
		f.panelWidth = textWidth / 3
	}
	web := radar{styles: s.styles, scale: emptyAxis("", false)}
	for _, column := range s.Y {
		web.spokes = append(web.spokes, printed(column))
	}
	var infinite []float64
	for value := range s.values {
		spokes := make([][]float64, len(s.Y))
		for i := range spokes {
			spokes[i] = s.facets[i*s.values+value].onSpoke(ranks)
			web.scale.include(spokes[i]...)
			for _, x := range spokes[i] {
				if math.IsInf(x, 0) {
					infinite = append(infinite, x)
				}
			}
		}
		f.panels = append(f.panels, panel{s.title(s.facets[value]), func(c *canvas.Canvas, area canvas.Box) { web.draw(c, area, spokes) }})
	}
	if n := len(s.names); ranks {
		web.scale.low, web.scale.high = float64(max(n, 1)+1), 1
		for rank := 1; rank <= n; rank += (n + 7) / 8 {
			web.rings = append(web.rings, tick{float64(rank), ordinal(rank)})
		}
	} else {
		web.scale.padFromZero()
		web.scale.roomForInfinity(infinite)
		f.noteInfinite(len(infinite))
		web.rings = web.scale.ticks(6)
	}
	return f, nil
}

// onSpoke returns the value or rank of each series, NaN where it has none.
func (f facet) onSpoke(ranks bool) []float64 {
	values := make([]float64, len(f.series))
	for i, points := range f.series {
		values[i] = math.NaN()
		if len(points) > 0 {
			values[i] = points[0].y
		}
	}
	if !ranks {
		return values
	}
	ranked := make([]float64, len(values))
	for i, mine := range values {
		if ranked[i] = 0.5; math.IsNaN(mine) {
			ranked[i] = mine
		}
		for _, other := range values {
			if cellName(other) == cellName(mine) {
				ranked[i] += 0.5
			} else if other > mine {
				ranked[i]++
			}
		}
	}
	return ranked
}

func ordinal(n int) string {
	suffix := "th"
	if n%10 >= 1 && n%10 <= 3 && n/10%10 != 1 {
		suffix = []string{"st", "nd", "rd"}[n%10-1]
	}
	return strconv.Itoa(n) + suffix
}

type radar struct {
	spokes []string
	styles []style
	scale  axis // from the centre to the rim
	rings  []tick
}

func (r radar) draw(c *canvas.Canvas, area canvas.Box, values [][]float64) {
	side := 0.0
	for _, name := range r.spokes {
		side = max(side, min(labelText.Width(name), area.W/4))
	}
	centre, radius := area.Centre(), max(min(area.W/2-side-10, area.H/2-18), 1)
	turn := func(spoke float64) float64 { return spoke / float64(len(r.spokes)) }
	at := func(spoke int, value float64) canvas.Point {
		return polar(centre, radius*r.scale.share(value), turn(float64(spoke)))
	}
	for spoke, name := range r.spokes {
		c.Lines(gridLine, []canvas.Point{centre, at(spoke, r.scale.high)})
		end := polar(centre, radius+9, turn(float64(spoke)))
		anchor := max(0, min(1, 0.5-2*(end.X-centre.X)/radius))
		c.Write(labelText.At(anchor), end.X, end.Y, labelText.Fit(name, side))
	}
	for _, ring := range r.rings {
		corners := make([]canvas.Point, len(r.spokes))
		for spoke := range corners {
			corners[spoke] = at(spoke, ring.value)
		}
		c.Outline(gridLine, corners)
	}
	for series, s := range r.styles {
		for spoke := range r.spokes {
			next := (spoke + 1) % len(r.spokes)
			if from, to := values[spoke][series], values[next][series]; !math.IsNaN(from) && !math.IsNaN(to) {
				c.Lines(s.line(), []canvas.Point{at(spoke, from), at(next, to)})
			}
		}
		for spoke, column := range values {
			if !math.IsNaN(column[series]) {
				s.drawMarker(c, at(spoke, column[series]))
			}
		}
	}
	for _, ring := range r.rings {
		middle := polar(centre, radius*r.scale.share(ring.value)*math.Cos(math.Pi*turn(1)), turn(-0.5))
		width := noteText.Width(ring.text) + 1
		c.Fill(translucent(white, 0.8), canvas.Box{X: middle.X - width/2, Y: middle.Y - 3.5, W: width, H: 7}.Corners())
		c.Write(noteText.At(canvas.Middle), middle.X, middle.Y, ring.text)
	}
}
