package plot

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/eval/internal/activity"
)

// rampColours are evenly spaced points of the viridis map of van der Walt and Smith, whose
// lightness rises steadily, so that the order survives grey print and colour blindness.
var rampColours = []uint32{0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725}

// rampColour returns the colour at a share of the ramp, from dark at 0 to light at 1.
func rampColour(share float64) color.NRGBA {
	place := share * float64(len(rampColours)-1)
	below := min(int(place), len(rampColours)-2)
	from, to := activity.RGB(rampColours[below]), activity.RGB(rampColours[below+1])
	mix := func(a, b uint8) uint8 {
		return uint8(math.Round(float64(a) + (place-float64(below))*(float64(b)-float64(a))))
	}
	return color.NRGBA{R: mix(from.R, to.R), G: mix(from.G, to.G), B: mix(from.B, to.B), A: 255}
}

// darkShare is how much of the ramp is dark enough for white text to have the better contrast.
const darkShare = 0.53

// lightestSeries is where the colours of series end on the ramp. Beyond it a line is too pale for white paper.
const lightestSeries = 0.8

// colourInOrder gives the series that are named by values of one quantity, such as "0.1" or
// "θ = 0.1", colours that run from dark to light as the value rises. Other series, such as
// a baseline, keep their colours and are dashed, so that they do not pass for part of the order.
func colourInOrder(styles []style, names []string) {
	var ordered []int
	var quantity string
	values := make([]float64, len(names))
	for i, name := range names {
		start := strings.LastIndex(name, "=") + 1
		value, err := strconv.ParseFloat(strings.TrimSpace(name[start:]), 64)
		if err != nil {
			continue
		}
		if ordered != nil && name[:start] != quantity {
			return // values of two quantities have no common order
		}
		ordered, quantity, values[i] = append(ordered, i), name[:start], value
	}
	if len(ordered) < 2 {
		return
	}
	for i := range styles {
		styles[i].dashed = true
	}
	slices.SortStableFunc(ordered, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	for place, i := range ordered {
		share := lightestSeries * float64(place) / float64(len(ordered)-1)
		styles[i] = style{colour: rampColour(share), shape: shapes[place%commonShapes]}
	}
}
