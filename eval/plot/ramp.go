package plot

import (
	"image/color"
	"math"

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
