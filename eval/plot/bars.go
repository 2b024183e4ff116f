package plot

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/eval/internal/canvas"
	"github.com/theseus-bench/theseus/eval/table"
)

const mostBars = 2000

// Bars draws a group of bars for each value of X, with a bar and its confidence
// interval for each series. Bars that stand for methods have their colours.
func Bars(ctx context.Context, t *table.Table, chart Chart) (*Figure, error) {
	return BarsWith(ctx, t, chart, BarOptions{})
}

// BarOptions are what BarsWith adds to a chart.
type BarOptions struct {
	// OwnScales fits the vertical axis of each panel to its own data.
	OwnScales bool
}

// BarsWith is Bars with options.
func BarsWith(ctx context.Context, t *table.Table, chart Chart, o BarOptions) (*Figure, error) {
	if chart.X == "" {
		return nil, errNoX
	}
	if chart.By == chart.X {
		chart.By = ""
	}
	s, err := summarise(ctx, t, chart, true)
	if err != nil {
		return nil, err
	}
	if bars := len(s.x.names) * len(s.names); bars > mostBars {
		return nil, fmt.Errorf("got %d bars in a panel, want at most %d; lines can show that many points", bars, mostBars)
	}
	styleOf := func(series int, _ point) style { return s.styles[series] }
	if names := s.x.names; s.By == "" && len(names) <= mostSeries && areMethods(s.X, names) {
		styles := stylesFor(s.X, names)
		styleOf = func(_ int, p point) style { return styles[int(p.x)] }
	}
	f := s.figure("bars", func(s style, name string) legendEntry { return swatch(name, s.colour) })
	s.ownScales = o.OwnScales
	s.explain(f, "Bars", "whiskers")
	s.addPanels(f, true, func(c *canvas.Canvas, inside frame, data facet) {
		width := 0.8 / float64(len(data.series))
		for i, points := range data.series {
			for _, p := range slices.DeleteFunc(slices.Clone(points), func(p point) bool { return math.IsNaN(p.y) }) {
				drawBar(c, inside, p, p.x-0.4+float64(i)*width, width, styleOf(i, p))
			}
		}
	})
	return f, nil
}

func drawBar(c *canvas.Canvas, f frame, p point, left, width float64, s style) {
	foot, head := f.at(left+0.04*width, 0), f.at(left+0.96*width, p.y)
	// A bar of zero shows as a hairline, unlike a missing one.
	const hairline = 0.8
	top, bottom := min(head.Y, foot.Y), max(head.Y, foot.Y)
	top = min(top, bottom-hairline)
	c.Fill(s.colour, canvas.Box{X: foot.X, Y: top, W: head.X - foot.X, H: bottom - top}.Corners())
	markInfinite(c, f, left+width/2, p.y)
	if p.hasInterval() {
		low, high, serif := f.at(left+width/2, p.low), f.at(left+width/2, p.high), min((head.X-foot.X)/4, 3)
		across := func(at canvas.Point) []canvas.Point {
			return []canvas.Point{{X: at.X - serif, Y: at.Y}, {X: at.X + serif, Y: at.Y}}
		}
		c.Lines(canvas.Stroke{Colour: ink, Width: 0.7}, []canvas.Point{low, high}, across(low), across(high))
		// Where the whisker lies on a dark bar, it is drawn again in white.
		from, to := max(high.Y, top), min(low.Y, bottom)
		if inkOn(s.colour) != white || from >= to {
			return
		}
		light := canvas.Stroke{Colour: white, Width: 0.9}
		c.Segment(light, low.X, from, low.X, to)
		for _, end := range []canvas.Point{low, high} {
			if end.Y > top && end.Y < bottom {
				c.Lines(light, across(end))
			}
		}
	}
}

// padFromZero is pad for bars, which stand on zero or, on a log axis, on a power
// of ten.
func (a *axis) padFromZero() {
	a.include(0)
	low := a.low
	if a.pad(); a.log {
		a.low = math.Pow(10, math.Floor(math.Log10(a.low)))
	} else if low == 0 {
		a.low = 0
	}
}
