package plot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/internal/canvas"
	"github.com/theseus-bench/theseus/eval/internal/timeaxis"
	"github.com/theseus-bench/theseus/eval/table"
)

var errNoX = errors.New("x names no column")

// Lines draws Y against X, with a line and a confidence band for each series.
// Missing cells are skipped, and an infinite point is drawn at the edge; the
// figure's Notes count both.
func Lines(ctx context.Context, t *table.Table, chart Chart) (*Figure, error) {
	return LinesOverTime(ctx, t, chart, graph.Times{})
}

// LinesOverTime is Lines for an X that holds steps, which it labels with their times
// if those are real.
func LinesOverTime(ctx context.Context, t *table.Table, chart Chart, times graph.Times) (*Figure, error) {
	return LinesWith(ctx, t, chart, LineOptions{Times: times})
}

// LineOptions are what LinesWith adds to a chart.
type LineOptions struct {
	Times graph.Times // as in LinesOverTime
	Marks []XMark     // drawn in every panel
	// OwnScales fits the vertical axis of each panel to its own data.
	OwnScales bool
}

// LinesWith is Lines with options.
func LinesWith(ctx context.Context, t *table.Table, chart Chart, o LineOptions) (*Figure, error) {
	if chart.X == "" {
		return nil, errNoX
	}
	s, err := summarise(ctx, t, chart, false)
	if err != nil {
		return nil, err
	}
	f := s.figure("lines", style.legendEntry)
	s.ownScales = o.OwnScales
	s.explain(f, "Points", "bands")
	if timeaxis.Own(o.Times) {
		if err := s.checkSteps(o.Times.Len()); err != nil {
			return nil, err
		}
		s.x = s.x.timed(f.timeAxis(o.Times))
		s.x.label = cmp.Or(chart.XLabel, s.x.label)
	}
	if err := s.makeRoomFor(o.Marks); err != nil {
		return nil, err
	}
	s.addPanels(f, false, func(c *canvas.Canvas, inside frame, data facet) {
		inside.drawXMarks(c, o.Marks)
		for i, points := range data.series {
			drawBand(c, inside, points, s.styles[i])
		}
		for i, points := range data.series {
			drawLine(c, inside, points, s.styles[i], i)
		}
		inside.drawGaps(c)
	})
	return f, nil
}

// checkSteps returns an error unless X holds steps, of which there are so many.
func (s *summary) checkSteps(steps int) error {
	if s.x.names != nil || !s.x.whole || s.LogX {
		return fmt.Errorf("to be shown as times, column %q must hold the numbers of steps, on a linear axis", s.X)
	}
	for _, data := range s.facets {
		for _, p := range slices.Concat(data.series...) {
			if p.x < 0 || p.x >= float64(steps) {
				return fmt.Errorf("column %q has the step %v, but the times are those of %s", s.X, p.x, english.Count(steps, "step"))
			}
		}
	}
	return nil
}

// addPanels gives the panels of one column the same vertical axis, unless each is to have its own.
func (s *summary) addPanels(f *Figure, fromZero bool, draw func(*canvas.Canvas, frame, facet)) {
	clamped, infinite := 0, 0
	sharing := s.values // how many panels in a row share an axis
	if s.ownScales && s.values > 1 && s.YRange == nil {
		sharing = 1
		f.explain("Each panel has its own vertical scale.")
	}
	for first := 0; first < len(s.facets); first += sharing {
		i := first / s.values
		y := emptyAxis(s.yLabel(i), slices.Contains(s.LogY, s.Y[i]))
		var points []point
		for _, data := range s.facets[first:][:sharing] {
			points = append(points, slices.Concat(data.series...)...)
			f.panels = append(f.panels, panel{s.title(data), func(c *canvas.Canvas, area canvas.Box) {
				draw(c, drawAxes(c, area, s.x, y), data)
			}})
		}
		heights := make([]float64, len(points))
		for k, p := range points {
			y.include(p.y, p.low, p.high)
			heights[k] = p.y
		}
		if fromZero {
			y.padFromZero()
		} else {
			y.pad()
		}
		y.roomForInfinity(heights)
		if s.YRange != nil {
			y.low, y.high = s.YRange[0], s.YRange[1]
		}
		for _, p := range points {
			if math.IsInf(p.y, 0) {
				infinite++
			} else if p.y < y.low || p.y > y.high {
				clamped++
			}
		}
	}
	if clamped > 0 {
		f.note("Drawn at the edge: %s beyond the axis.", english.Count(clamped, "point"))
	}
	f.noteInfinite(infinite)
}

func (f *Figure) noteInfinite(points int) {
	if points > 0 {
		f.note("Drawn at the edge: %s.", english.Count(points, "infinite point"))
	}
}

// markInfinite writes "inf" just inside the edge at which an infinite point is drawn.
func markInfinite(c *canvas.Canvas, f frame, x, y float64) {
	if !math.IsInf(y, 0) {
		return
	}
	text, at := "inf", f.at(x, y)
	if y < 0 {
		text = "−inf"
	}
	at.Y += math.Copysign(9, y)
	width := noteText.Width(text) + 2
	c.Fill(white, canvas.Box{X: at.X - width/2, Y: at.Y - 4, W: width, H: 8}.Corners())
	c.Write(noteText.At(canvas.Middle), at.X, at.Y, text)
}

// runs splits points where one fails a test: a gap stays a gap.
func runs(points []point, keep func(point) bool) [][]point {
	var parts [][]point
	for from := 0; from < len(points); {
		to := from
		for to < len(points) && keep(points[to]) {
			to++
		}
		if to > from {
			parts = append(parts, points[from:to])
		}
		from = to + 1
	}
	return parts
}

func drawBand(c *canvas.Canvas, f frame, points []point, s style) {
	for _, run := range runs(points, point.hasInterval) {
		var top, bottom []canvas.Point
		for _, p := range run {
			top, bottom = append(top, f.at(p.x, p.high)), append(bottom, f.at(p.x, p.low))
		}
		if len(run) == 1 {
			c.Lines(canvas.Stroke{Colour: translucent(s.colour, 0.4), Width: 2}, append(top, bottom...))
			continue
		}
		slices.Reverse(bottom)
		c.Fill(translucent(s.colour, 0.16), append(simplified(top), simplified(bottom)...))
	}
}

// drawLine spaces out the markers of a dense line, by a phase of its own so that
// lines that coincide stay visible.
func drawLine(c *canvas.Canvas, f frame, points []point, s style, phase int) {
	stride := 1
	if n := float64(len(points)); n > f.W/8 {
		stride = int(math.Ceil(n / (f.W / 28)))
	}
	for _, run := range runs(points, func(p point) bool { return !math.IsNaN(p.y) }) {
		line := make([]canvas.Point, len(run))
		for i, p := range run {
			line[i] = f.at(p.x, p.y)
		}
		c.Lines(s.line(), simplified(line))
		for i := phase * stride * 3 / 8 % stride % len(line); i < len(line); i += stride {
			s.drawMarker(c, line[i])
			markInfinite(c, f, run[i].x, run[i].y)
		}
	}
}

// simplified keeps, of the points in each sliver of the page, the highest and the
// lowest: all that shows of them.
func simplified(line []canvas.Point) []canvas.Point {
	const sliver = 0.25
	var kept []canvas.Point
	for from, to := 0, 0; from < len(line); from = to {
		top, bottom := from, from
		for ; to < len(line) && math.Abs(line[to].X-line[from].X) < sliver; to++ {
			if line[to].Y < line[top].Y {
				top = to
			} else if line[to].Y > line[bottom].Y {
				bottom = to
			}
		}
		if kept = append(kept, line[min(top, bottom)]); top != bottom {
			kept = append(kept, line[max(top, bottom)])
		}
	}
	return kept
}
