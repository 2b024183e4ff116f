package plot

import (
	"image/color"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/canvas"
)

// Negative edges are dashed as well as red, for readers who cannot tell the colour.
var negativeLine = canvas.Stroke{Colour: activity.RGB(0xd00000), Width: 0.8, Dashes: markDashes[1]}

// drawEdges draws heavier edges wider, and all of them fainter the more there are.
func (s *scene) drawEdges(c *canvas.Canvas, edges []graph.Edge, at func(int32) canvas.Point, radius float64) {
	const widths = 4
	lightest, heaviest := math.Inf(1), 0.0
	for _, e := range edges {
		lightest, heaviest = min(lightest, math.Abs(e.Weight)), max(heaviest, math.Abs(e.Weight))
	}
	opacity := max(0.04, min(0.5, 5/math.Sqrt(float64(len(edges)))))
	for _, negative := range []bool{false, true} {
		style := canvas.Stroke{Colour: translucent(ink, opacity)}
		if negative {
			style = negativeLine
			style.Colour = translucent(style.Colour, min(2*opacity, 0.8))
		}
		var lines [widths][][]canvas.Point
		for _, e := range edges {
			if (e.Weight < 0) != negative {
				continue
			}
			class, line := 0, []canvas.Point{at(e.U), at(e.V)}
			if weight := math.Abs(e.Weight); weight > lightest {
				class = int(math.Round((widths - 1) * math.Sqrt((weight-lightest)/(heaviest-lightest))))
			}
			if s.kind.Has(graph.Directed) {
				var head []canvas.Point
				line, head = arrow(line[0], line[1], radius, max(2.5, min(radius, 5))+0.6*float64(class))
				c.Fill(style.Colour, head)
			}
			lines[class] = append(lines[class], line)
		}
		for class, segments := range lines {
			style.Width = 0.45 * float64(class+1)
			for some := range slices.Chunk(segments, edgesInStroke) {
				c.Lines(style, some...)
			}
		}
	}
}

// arrow returns the shaft and the head of an arrow that ends at the rim of a node. It
// keeps to one side, so that an edge does not hide the one that comes back.
func arrow(from, to canvas.Point, radius, headLength float64) (shaft, head []canvas.Point) {
	length := math.Hypot(to.X-from.X, to.Y-from.Y)
	if length == 0 {
		return nil, nil
	}
	dx, dy := (to.X-from.X)/length, (to.Y-from.Y)/length
	at := func(back, aside float64) canvas.Point {
		aside += 0.25 * radius
		return canvas.Point{X: to.X - back*dx - aside*dy, Y: to.Y - back*dy + aside*dx}
	}
	tip := 1.15 * radius
	base := tip + headLength
	return []canvas.Point{at(length, 0), at(min(base, length), 0)},
		[]canvas.Point{at(tip, 0), at(base, 0.35*headLength), at(base, -0.35*headLength)}
}

// drawSquare draws a node of the target side, in stripes where communities overlap.
func drawSquare(c *canvas.Canvas, centre canvas.Point, radius float64, fills []color.NRGBA) {
	half, rim := 0.886*radius, -0.15*radius // the area is that of the disc
	box := canvas.Box{X: centre.X - half, Y: centre.Y - half, W: 2 * half, H: 2 * half}
	c.Fill(white, box.Inset(rim, rim, rim, rim).Corners())
	box.H /= float64(len(fills))
	for _, fill := range fills {
		c.Fill(fill, box.Corners())
		box.Y += box.H
	}
}

// kindLegend explains the marks that a plain graph does not have.
func kindLegend(kind graph.Kind) (entries []legendEntry) {
	const radius = 3.5
	place := func(area canvas.Box) canvas.Point { return canvas.Point{X: area.Right() - radius, Y: area.Centre().Y} }
	if kind.Has(graph.Signed) {
		entries = append(entries, legendEntry{"negative edge", func(c *canvas.Canvas, area canvas.Box) {
			c.Segment(negativeLine, area.X, area.Centre().Y, area.Right(), area.Centre().Y)
		}})
	}
	if kind.Has(graph.TwoMode) {
		entries = append(entries,
			legendEntry{"source side", func(c *canvas.Canvas, area canvas.Box) { c.Sector(ink, place(area), radius, 0, 1) }},
			legendEntry{"target side", func(c *canvas.Canvas, area canvas.Box) { drawSquare(c, place(area), radius, []color.NRGBA{ink}) }})
	}
	return entries
}
