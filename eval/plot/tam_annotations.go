package plot

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/canvas"
)

// AnnotationOptions holds what a map or an alluvial diagram says in words. The zero value adds nothing.
type AnnotationOptions struct {
	// Names has, for each panel in order, the text to show in place of a label.
	// It may be shorter than the panels, and may name labels that do not occur.
	Names []map[string]string
	// Moments are marked on every panel, and numbered in this order.
	Moments []Moment
	// MostInLegend bounds the named communities of a panel that the legend lists. It is 30 if 0.
	MostInLegend int
}

// A Moment is the start of a step, with what happens there.
type Moment struct {
	Text string
	Step int
}

const (
	mostMoments    = 40 // whose numbers fit side by side above a map
	mostNamedBands = 30
	momentRadius   = 4.5
	momentRoom     = 2*momentRadius + 2
	foldRoom       = 24 // for the band of folded communities
)

// Check reports whether the moments fit a map of so many steps.
func (o AnnotationOptions) Check(steps int) error {
	if len(o.Moments) > mostMoments {
		return fmt.Errorf("got %d moments to mark, want at most %d", len(o.Moments), mostMoments)
	}
	for _, moment := range o.Moments {
		if moment.Step < 0 || moment.Step >= steps {
			return fmt.Errorf("the mark %q is at step %d, but there are %s", moment.Text, moment.Step, english.Count(steps, "step"))
		}
	}
	return nil
}

// Name returns the text for a label of a panel, or "" if it has none.
func (o AnnotationOptions) Name(panel int, label string) string {
	if panel >= len(o.Names) {
		return ""
	}
	return o.Names[panel][label]
}

func (o AnnotationOptions) mostInLegend() int { return cmp.Or(o.MostInLegend, mostNamedBands) }

// explainBands adds the named communities of a panel to the legend, the largest first.
func (f *Figure) explainBands(p *activity.Panel, name func(label string) string, most int) {
	named := 0
	for _, label := range p.Labels {
		text := name(p.Communities.Labels().Name(label))
		if text == "" || p.Folds(label) {
			continue
		}
		named++
		if named <= most {
			f.legend = append(f.legend, swatch(text, p.Colour(label)))
		}
	}
	if named > most && most == mostNamedBands { // a caller who asks for fewer knows it
		f.note("The legend has the largest %d of the %d named communities.", most, named)
	}
}

// confidenceKey is a ramp from a sure colour to an unsure one.
func confidenceKey() legendEntry {
	return legendEntry{"paler: less sure (100% to 0%)", func(c *canvas.Canvas, area canvas.Box) {
		const shades = 5
		for i := range shades {
			shade := activity.Paled(activity.Hue(0), uint8(activity.Certain*(shades-1-i)/(shades-1)))
			c.Fill(shade, area.Inset(area.W*float64(i)/shades, 0, 0, 0).Corners())
		}
	}}
}

func (f *Figure) explainMoments(moments []Moment) {
	for i, moment := range moments {
		f.legend = append(f.legend, legendEntry{moment.Text, func(c *canvas.Canvas, area canvas.Box) {
			drawNumber(c, canvas.Point{X: area.Right() - momentRadius, Y: area.Centre().Y}, i+1)
		}})
	}
}

func drawNumber(c *canvas.Canvas, centre canvas.Point, number int) {
	c.Sector(ink, centre, momentRadius, 0, 1)
	style := canvas.Text{Size: 6.5, Bold: true, Colour: white, Anchor: canvas.Middle}
	c.Write(style, centre.X, centre.Y, strconv.Itoa(number))
}

// A stem joins a moment's number, at head, to its place on the top of the frame, at foot.
type stem struct {
	number     int
	foot, head float64
}

// placeMoments returns the stems from left to right. Numbers that would cover each other stand side by side.
// The function place says where a step begins, as a share of the frame's width.
func placeMoments(f frame, moments []Moment, steps int, place func(step int) float64) []stem {
	const spacing = 2*momentRadius + 1
	var order []int
	for i, moment := range moments {
		if moment.Step < steps {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(moments[a].Step, moments[b].Step) })
	var stems []stem
	free := math.Inf(-1)
	for rank, i := range order {
		x := f.X + f.W*place(moments[i].Step)
		centre := min(max(x, free), f.Right()-spacing*float64(len(order)-1-rank))
		free = centre + spacing
		stems = append(stems, stem{number: i + 1, foot: x, head: centre})
	}
	return stems
}

// drawMoments rules each moment across the frame, under its number at the height y.
func drawMoments(c *canvas.Canvas, f frame, y float64, stems []stem) {
	for _, s := range stems {
		c.Segment(canvas.Stroke{Colour: white, Width: 1.8}, s.foot, f.Y, s.foot, f.Bottom())
		c.Segment(canvas.Stroke{Colour: ink, Width: 0.8}, s.foot, f.Y, s.foot, f.Bottom())
		c.Segment(axisLine, s.head, y, s.foot, f.Y)
		drawNumber(c, canvas.Point{X: s.head, Y: y}, s.number)
	}
}

// drawFold fills the band, at each step, to the share of the members that is folded.
func drawFold(c *canvas.Canvas, band canvas.Box, fold *activity.Fold) {
	c.Picture(band, func(x, y float64) color.NRGBA {
		if 1-y <= fold.Share(int(x*float64(len(fold.All)))) {
			return activity.FoldedColour
		}
		return activity.AbsentColour
	})
	c.Segment(axisLine, band.X, band.Y, band.Right(), band.Y)
	text := fold.Name() + " (height: their share of all members)"
	c.Write(smallText.At(canvas.Middle), band.Centre().X, band.Centre().Y, smallText.Fit(text, band.W))
}
