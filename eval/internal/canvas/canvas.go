// Package canvas draws the same picture as PNG, SVG or PDF, with the same bytes
// every time. Lengths are in points, from the top left corner.
package canvas

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// A Point is a place on the page.
type Point struct{ X, Y float64 }

// A Box is a rectangle, by its top left corner and size.
type Box struct{ X, Y, W, H float64 }

// Right returns the X of the right side.
func (b Box) Right() float64 { return b.X + b.W }

// Bottom returns the Y of the bottom side.
func (b Box) Bottom() float64 { return b.Y + b.H }

// Centre returns the middle.
func (b Box) Centre() Point { return Point{b.X + b.W/2, b.Y + b.H/2} }

// Inset returns the box less its margins, but never less than a point in size.
func (b Box) Inset(left, top, right, bottom float64) Box {
	return Box{b.X + left, b.Y + top, max(b.W-left-right, 1), max(b.H-top-bottom, 1)}
}

// Corners returns the box as a polygon.
func (b Box) Corners() []Point {
	return []Point{{b.X, b.Y}, {b.Right(), b.Y}, {b.Right(), b.Bottom()}, {b.X, b.Bottom()}}
}

// A Stroke is a style of line.
type Stroke struct {
	Colour color.NRGBA
	Width  float64
	Dashes []vg.Length
}

// A Shader gives the colour at each place of a picture, with x and y in [0, 1).
type Shader func(x, y float64) color.NRGBA

// A device is one file format. Its origin is the bottom left corner, as in vg.
type device interface {
	fill(path vg.Path, colour color.NRGBA)
	stroke(path vg.Path, style Stroke)
	text(text string, at vg.Point, style Text)
	picture(area vg.Rectangle, shade Shader)
	bytes() ([]byte, error)
}

// A Canvas is a page being drawn.
type Canvas struct {
	device device
	height float64
}

func (c *Canvas) point(p Point) vg.Point {
	return vg.Point{X: vg.Length(p.X), Y: vg.Length(c.height - p.Y)}
}

func (c *Canvas) path(closed bool, parts ...[]Point) vg.Path {
	var path vg.Path
	for _, part := range parts {
		for i, p := range part {
			if i == 0 {
				path.Move(c.point(p))
			} else {
				path.Line(c.point(p))
			}
		}
		if closed && len(part) > 0 {
			path.Close()
		}
	}
	return path
}

// Fill paints a polygon.
func (c *Canvas) Fill(colour color.NRGBA, polygon []Point) {
	if len(polygon) > 2 {
		c.device.fill(c.path(true, polygon), colour)
	}
}

// Outline draws the borders of polygons.
func (c *Canvas) Outline(style Stroke, polygons ...[]Point) {
	if path := c.path(true, polygons...); len(path) > 1 {
		c.device.stroke(path, style)
	}
}

// Lines draws open lines.
func (c *Canvas) Lines(style Stroke, lines ...[]Point) {
	if path := c.path(false, lines...); len(path) > 1 {
		c.device.stroke(path, style)
	}
}

// Segment draws a straight line.
func (c *Canvas) Segment(style Stroke, x0, y0, x1, y1 float64) {
	c.Lines(style, []Point{{x0, y0}, {x1, y1}})
}

// Sector paints a slice of a disc, between two shares of a turn.
func (c *Canvas) Sector(colour color.NRGBA, centre Point, radius, from, to float64) {
	on := func(angle, along float64) vg.Point {
		sin, cos := math.Sincos(angle)
		return c.point(Point{centre.X + radius*(sin+along*cos), centre.Y - radius*(cos-along*sin)})
	}
	arcs := math.Ceil(4 * (to - from))
	angle, turn := 2*math.Pi*from, 2*math.Pi*(to-from)/arcs
	handle := 4.0 / 3 * math.Tan(turn/4)
	var path vg.Path
	path.Move(on(angle, 0))
	for range int(arcs) {
		path.CubeTo(on(angle, handle), on(angle+turn, -handle), on(angle+turn, 0))
		angle += turn
	}
	if to-from < 1 {
		path.Line(c.point(centre))
	}
	path.Close()
	c.device.fill(path, colour)
}

// Ribbon paints a band of a given thickness whose top runs from one point to
// another, level at both ends.
func (c *Canvas) Ribbon(colour color.NRGBA, from, to Point, thickness float64) {
	middle := (from.X + to.X) / 2
	at := func(x, y float64) vg.Point { return c.point(Point{x, y}) }
	var path vg.Path
	path.Move(c.point(from))
	path.CubeTo(at(middle, from.Y), at(middle, to.Y), c.point(to))
	path.Line(at(to.X, to.Y+thickness))
	path.CubeTo(at(middle, to.Y+thickness), at(middle, from.Y+thickness), at(from.X, from.Y+thickness))
	path.Close()
	c.device.fill(path, colour)
}

// Picture fills a box with pixels, never blended, at the format's resolution.
func (c *Canvas) Picture(b Box, shade Shader) {
	c.device.picture(vg.Rectangle{Min: c.point(Point{b.X, b.Bottom()}), Max: c.point(Point{b.Right(), b.Y})}, shade)
}

func paint(img *image.RGBA, area image.Rectangle, shade Shader) {
	for y := range area.Dy() {
		for x := range area.Dx() {
			c := shade((float64(x)+0.5)/float64(area.Dx()), (float64(y)+0.5)/float64(area.Dy()))
			img.SetRGBA(area.Min.X+x, area.Min.Y+y, color.RGBA(c))
		}
	}
}

// embedded returns the pixels of a picture for a vector format. There are enough
// of them to print sharply even where a viewer blends them.
func embedded(area vg.Rectangle, extraColumns int, shade Shader) *image.RGBA {
	const dpi, longestSide = 300, 3000
	pixels := func(l vg.Length) int { return min(int(l.Dots(dpi))+1, longestSide) }
	img := image.NewRGBA(image.Rect(0, 0, pixels(area.Size().X)+extraColumns, pixels(area.Size().Y)))
	paint(img, img.Rect, shade)
	return img
}
