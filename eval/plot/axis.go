package plot

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/eval/internal/canvas"
	"github.com/theseus-bench/theseus/eval/internal/timeaxis"
)

// An axis maps values to shares of its length.
type axis struct {
	label     string
	low, high float64
	log       bool
	whole     bool     // ticks fall on integers
	names     []string // if not nil, the categories at 0, 1, …
	// times, if not nil, are those of the steps that the values stand for. The values are
	// the steps themselves, unless steps lists those at 0, 1, ….
	times *timeaxis.Axis
	steps []int
}

type tick struct {
	value float64
	text  string // empty for a minor tick
}

// emptyAxis is ready for include, and then pad.
func emptyAxis(label string, log bool) axis {
	return axis{label: label, low: math.Inf(1), high: math.Inf(-1), log: log}
}

func categoryAxis(label string, names []string) axis {
	return axis{label: label, low: -0.5, high: float64(max(len(names), 1)) - 0.5, names: names}
}

// stepAxis centres each step on its number.
func stepAxis(steps int) axis {
	return axis{label: "step", low: -0.5, high: float64(max(steps, 1)) - 0.5, whole: true}
}

// largest keeps the length of an axis finite.
const largest = 1e300

// shows reports whether a value has a place on the axis.
func (a axis) shows(x float64) bool { return math.Abs(x) <= largest && (!a.log || x >= 1/largest) }

func (a *axis) include(values ...float64) {
	for _, x := range values {
		if a.shows(x) {
			a.low, a.high = min(a.low, x), max(a.high, x)
		}
	}
}

// pad leaves room around the values, and gives the axis a length if it has none.
func (a *axis) pad() {
	if a.low > a.high {
		a.low, a.high = 1, 1
	}
	low, high := a.linear(a.low), a.linear(a.high)
	room := 0.05 * (high - low)
	if size := math.Abs(high); room <= max(1e-12*size, 1/largest) {
		if room = 0.1 * size; a.log || room < 1/largest {
			room = 0.5
		}
	}
	if a.low, a.high = low-room, high+room; a.log {
		a.low, a.high = math.Pow(10, max(a.low, -307)), math.Pow(10, min(a.high, 307))
	}
}

// roomForInfinity lengthens a padded axis towards each infinite value, so that the
// edge, where those are drawn, is well clear of the finite ones.
func (a *axis) roomForInfinity(values []float64) {
	const share = 0.25 // of the length
	low, high := a.linear(a.low), a.linear(a.high)
	room := share * (high - low)
	if slices.Contains(values, math.Inf(1)) {
		a.high = high + room
		if a.log {
			a.high = math.Pow(10, min(a.high, 307))
		}
	}
	if slices.Contains(values, math.Inf(-1)) && !a.log {
		a.low = low - room
	}
}

func (a axis) linear(x float64) float64 {
	if a.log {
		return math.Log10(max(x, math.SmallestNonzeroFloat64))
	}
	return x
}

// share returns the place of a value, clamped to [0, 1].
func (a axis) share(x float64) float64 {
	return max(0, min(1, (a.linear(x)-a.linear(a.low))/(a.linear(a.high)-a.linear(a.low))))
}

// ticks returns round values, of which about most have a text.
func (a axis) ticks(most float64) []tick {
	most = max(most, 3)
	var ticks []tick
	switch {
	case a.names != nil:
		for i := 0; i < len(a.names); i += int(math.Ceil(float64(len(a.names)) / most)) {
			ticks = append(ticks, tick{float64(i), a.names[i]})
		}
		return ticks
	case a.log && a.high/a.low >= 8:
		return a.logTicks(most)
	}
	least := (a.high - a.low) / most
	if a.whole {
		least = max(least, 1)
	}
	exponent, step := int(math.Floor(math.Log10(least))), 0.0
	for _, multiple := range []float64{1, 2, 5, 10} {
		if step = multiple * math.Pow10(exponent); step >= least*(1-1e-9) {
			exponent += int(multiple) / 10
			break
		}
	}
	for i := math.Ceil(a.low / step); i*step <= a.high; i++ {
		value := i * step
		if i == 0 {
			value = 0 // not −0
		}
		text := strconv.FormatFloat(value, 'f', max(-exponent, 0), 64)
		if size := max(-a.low, a.high); size >= 1e7 || size < 1e-4 {
			text = scientific(value)
		}
		ticks = append(ticks, tick{value, tidy(text)})
	}
	return ticks
}

func (a axis) logTicks(most float64) []tick {
	decades := math.Log10(a.high) - math.Log10(a.low)
	stride := int(math.Ceil(decades / most))
	var ticks []tick
	for exponent := int(math.Floor(math.Log10(a.low))); math.Pow10(exponent) <= a.high; exponent++ {
		for digit := 1; digit <= 9; digit++ {
			t := tick{value: float64(digit) * math.Pow10(exponent)}
			if digit == 1 && exponent%stride == 0 || (digit == 2 || digit == 5) && decades < 2 {
				t.text = tidy(strconv.FormatFloat(t.value, 'g', 6, 64))
				if a.low <= 1e-5 || a.high >= 1e6 {
					t.text = tidy(strconv.FormatFloat(t.value, 'e', 0, 64))
				}
			}
			if t.value >= a.low && t.value <= a.high && (t.text != "" || decades < 7) {
				ticks = append(ticks, t)
			}
		}
	}
	return ticks
}

// scientific leaves out the last digits, which are errors of rounding.
func scientific(value float64) string {
	if value == 0 {
		return "0"
	}
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', 13, 64), "e")
	return strings.TrimSuffix(strings.TrimRight(digits, "0"), ".") + "e" + exponent
}

func tidy(number string) string {
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−").Replace(number)
}

// A frame is the part of a panel that holds the data.
type frame struct {
	canvas.Box
	x, y axis
}

const (
	tickLength  = 2.5
	labelRoom   = 13 // for the label of an axis
	tickRoom    = 13 // for a level row of numbers
	tickSpacing = 22
)

func (f frame) at(x, y float64) canvas.Point {
	return canvas.Point{X: f.X + f.W*f.x.share(x), Y: f.Bottom() - f.H*f.y.share(y)}
}

func widest(style canvas.Text, ticks []tick) float64 {
	width := 0.0
	for _, t := range ticks {
		width = max(width, style.Width(t.text))
	}
	return width
}

// drawAxes draws two axes and a grid in a panel, and returns the room inside.
func drawAxes(c *canvas.Canvas, area canvas.Box, x, y axis) frame {
	const usualNumber = 20 // so that most panels of a grid line up
	yTicks := y.ticks((area.H - tickRoom - labelRoom) / 16)
	left := labelRoom + max(widest(smallText, yTicks), usualNumber) + 2*tickLength
	f := frame{area.Inset(left, 4, 8, tickRoom+labelRoom+4), x, y}
	f.Box = f.roomForTimes()
	if ticks := x.ticks(f.W / 10); x.names != nil && widest(smallText, ticks)+4 > f.W/float64(len(ticks)) {
		f.Box = f.Inset(0, 0, 0, min(widest(smallText, ticks), area.H/2)*math.Sqrt2/2-4)
		f.drawSlantedNames(c, area, ticks)
	} else {
		f.drawBottomAxis(c)
	}
	for _, t := range yTicks {
		level, length := f.at(x.low, t.value).Y, tickLength/2
		if t.text != "" {
			length = tickLength
			c.Segment(gridLine, f.X, level, f.Right(), level)
		}
		c.Segment(axisLine, f.X-length, level, f.X, level)
		c.Write(smallText.At(canvas.End), f.X-2*tickLength, level, t.text)
	}
	c.Lines(axisLine, []canvas.Point{{X: f.X, Y: f.Y}, {X: f.X, Y: f.Bottom()}, {X: f.Right(), Y: f.Bottom()}})
	c.Write(labelText.Turned(90), f.X-2*tickLength-widest(smallText, yTicks)-8, f.Centre().Y, labelText.Fit(y.label, area.H))
	return f
}

func (f frame) drawBottomAxis(c *canvas.Canvas) {
	if f.x.times != nil {
		f.drawTimes(c)
		return
	}
	ticks := f.x.ticks(f.W / 10)
	if f.x.names == nil {
		ticks = f.x.ticks(min(f.W/max(tickSpacing, widest(smallText, ticks)+8), 10))
	}
	for _, t := range ticks {
		x, length := f.X+f.W*f.x.share(t.value), tickLength
		if t.text == "" {
			length /= 2
		}
		c.Segment(axisLine, x, f.Bottom(), x, f.Bottom()+length)
		c.Write(smallText.At(canvas.Middle), x, f.Bottom()+8.5, t.text)
	}
	c.Write(labelText, f.Centre().X, f.Bottom()+tickRoom+6, labelText.Fit(f.x.label, f.W))
}

func (f frame) drawSlantedNames(c *canvas.Canvas, area canvas.Box, ticks []tick) {
	style := smallText.At(canvas.End).Turned(45)
	for _, t := range ticks {
		x := f.X + f.W*f.x.share(t.value)
		c.Segment(axisLine, x, f.Bottom(), x, f.Bottom()+tickLength)
		c.Write(style, x+1, f.Bottom()+6, style.Fit(t.text, min(area.H/2, (x-area.X+margin)*math.Sqrt2)))
	}
	c.Write(labelText, f.Centre().X, area.Bottom()-8, labelText.Fit(f.x.label, f.W))
}
