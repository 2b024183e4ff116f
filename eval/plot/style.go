package plot

import (
	"hash/fnv"
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/canvas"
	"gonum.org/v1/plot/vg"
)

// A style tells a series from the others, by colour and again by shape.
type style struct {
	colour color.NRGBA
	shape  shape
	hollow bool
	dashed bool
}

// A shape is a regular polygon, or a star if its every other corner is pulled in.
type shape struct {
	corners     int
	turn        float64 // in corners
	size, inner float64
}

var shapes = []shape{
	{16, 0, 1, 1}, {4, 0.5, 1.25, 1}, {3, 0, 1.4, 1}, {4, 0, 1.3, 1}, {3, 0.5, 1.4, 1}, {10, 0, 1.55, 0.5},
	{8, 1, 1.55, 0.4}, {8, 0, 1.55, 0.4}, {5, 0, 1.15, 1}, {3, 0.25, 1.4, 1}, {3, 0.75, 1.4, 1},
	{12, 0, 1.6, 0.55}, {6, 0, 1.7, 0.35}, {6, 0.5, 1.1, 1},
}

// commonShapes is how many of the shapes any series may get. It shares no factor with
// the number of guestColours, so that every pair of the two comes up.
const commonShapes = 11

// The colours are from the palettes of Okabe and Ito and of Paul Tol. Cazabet's
// six methods, which most often meet, have the six that differ most. The last
// three are from neither palette: auto, the method to try first, has to stand out.
var methods = []struct {
	names  []string
	colour uint32
}{
	{[]string{"no_smoothing", "gma"}, 0x0072b2},
	{[]string{"implicit_global", "sgma"}, 0xe69f00},
	{[]string{"dynamo"}, 0x009e73},
	{[]string{"smoothed_graph"}, 0xd55e00},
	{[]string{"transversal", "multislice", "transversal_network"}, 0xcc79a7},
	{[]string{"label_smoothing"}, 0x56b4e9},
	{[]string{"persistent"}, 0x000000},
	{[]string{"alpha_gma", "αgma", "α_gma"}, 0x882255},
	{[]string{"negma"}, 0x44aa99},
	{[]string{"greene"}, 0x332288},
	{[]string{"aggregated"}, 0x999933},
	{[]string{"auto"}, 0x8f00ff},
	{[]string{"bayes"}, 0xe7007a},
	{[]string{"static"}, 0x8c6d31},
}

// guestColours are for methods that have no colour of their own.
var guestColours = []uint32{0xaa4499, 0x117733, 0xee6677, 0x664400, 0x7766ee, 0x777777, 0xbbaa00}

func methodStyle(i int) style {
	return style{colour: activity.RGB(methods[i].colour), shape: shapes[i]}
}

func guestStyle(i int) style {
	return style{colour: activity.RGB(guestColours[i%len(guestColours)]), shape: shapes[i%commonShapes], hollow: true}
}

// methodNumber ignores case and takes a hyphen or a space for an underscore.
func methodNumber(name string) int {
	name = strings.NewReplacer("-", "_", " ", "_").Replace(strings.ToLower(name))
	for i, method := range methods {
		if slices.Contains(method.names, name) {
			return i
		}
	}
	return -1
}

func areMethods(column string, names []string) bool {
	return column == "method" || slices.ContainsFunc(names, func(name string) bool { return methodNumber(name) >= 0 })
}

// stylesFor gives a built-in method its own style. Any other method gets one from
// its name, so that it too keeps it from figure to figure unless two names clash.
// Series that are not methods take the styles in order.
func stylesFor(column string, names []string) []style {
	styles := make([]style, len(names))
	if !areMethods(column, names) {
		for i := range styles {
			if styles[i] = guestStyle(i); i < commonShapes {
				styles[i] = methodStyle(i)
			}
		}
		return styles
	}
	var guests []int
	for i, name := range names {
		if number := methodNumber(name); number >= 0 && !slices.Contains(styles, methodStyle(number)) {
			styles[i] = methodStyle(number)
		} else {
			guests = append(guests, i)
		}
	}
	slices.SortFunc(guests, func(a, b int) int { return strings.Compare(names[a], names[b]) })
	for placed, i := range guests {
		hash := fnv.New32a()
		_, _ = hash.Write([]byte(names[i])) // cannot fail
		number := int(hash.Sum32() >> 1)
		for slices.ContainsFunc(styles, func(s style) bool {
			return s == guestStyle(number) || s.colour == guestStyle(number).colour && placed < len(guestColours)
		}) {
			number++
		}
		styles[i] = guestStyle(number)
	}
	return styles
}

func (s style) line() canvas.Stroke {
	line := canvas.Stroke{Colour: s.colour, Width: 1.1}
	if s.dashed {
		line.Dashes = []vg.Length{3, 2}
	}
	return line
}

func translucent(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255 * opacity)
	return c
}

func (s style) drawMarker(c *canvas.Canvas, at canvas.Point) {
	const radius = 2.1
	corners := make([]canvas.Point, s.shape.corners)
	for i := range corners {
		reach := radius * s.shape.size
		if i%2 == 1 {
			reach *= s.shape.inner
		}
		corners[i] = polar(at, reach, (float64(i)+s.shape.turn)/float64(len(corners)))
	}
	if s.hollow {
		c.Fill(white, corners)
		c.Outline(canvas.Stroke{Colour: s.colour, Width: 0.9}, corners)
	} else {
		c.Fill(s.colour, corners)
	}
}

// polar turns clockwise from the top, by a share of a full turn.
func polar(centre canvas.Point, radius, turn float64) canvas.Point {
	sin, cos := math.Sincos(2 * math.Pi * turn)
	return canvas.Point{X: centre.X + radius*sin, Y: centre.Y - radius*cos}
}

func (s style) legendEntry(name string) legendEntry {
	return legendEntry{name, func(c *canvas.Canvas, area canvas.Box) {
		middle := area.Centre()
		c.Segment(s.line(), area.X, middle.Y, area.Right(), middle.Y)
		s.drawMarker(c, middle)
	}}
}
