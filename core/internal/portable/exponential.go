package portable

import (
	"math/rand/v2"
	"sync"
)

// The ziggurat covers the density e^-x with layers of equal area. The lowest includes the tail.
const (
	layerCount = 256
	layerArea  = 3.9496598225815571993e-3
	tailStart  = 7.69711747013104972
)

// A layer is a rectangle of the ziggurat. A draw picks a position along it, from 0 to 2^32.
type layer struct {
	inner   uint32  // positions below this lie wholly under the density
	scale   float32 // turns a position into x
	density float32 // at the right edge
}

// ziggurat holds the top layer at index 1, and the lowest at index 0.
var ziggurat = sync.OnceValue(func() *[layerCount]layer {
	const positions = 1 << 32
	var layers [layerCount]layer
	baseWidth := layerArea / Exp(-tailStart)
	layers[0] = layer{uint32(tailStart / baseWidth * positions), float32(baseWidth / positions), 1}
	edge := tailStart
	for i := layerCount - 1; i >= 1; i-- {
		density := Exp(-edge)
		edgeAbove := 0.0
		if i > 1 {
			edgeAbove = -Log(layerArea/edge + density)
		}
		layers[i] = layer{uint32(edgeAbove / edge * positions), float32(edge / positions), float32(density)}
		edge = edgeAbove
	}
	return &layers
})

// Exponential draws from the exponential distribution of mean 1, by the method of Marsaglia and Tsang (2000),
// "The ziggurat method for generating random variables". It gives the draws that random.ExpFloat64 gives on amd64,
// but for the last bits of those in the tail.
func Exponential(random *rand.Rand) float64 {
	layers := ziggurat()
	for {
		bits := random.Uint64()
		position, i := uint32(bits), uint8(bits>>32)
		x := float64(float64(position) * float64(layers[i].scale))
		if position < layers[i].inner {
			return x
		}
		if i == 0 {
			return tailStart - Log(random.Float64())
		}
		bottom, top := layers[i].density, layers[i-1].density
		height := bottom + float32(float32(random.Float64())*(top-bottom))
		if height < float32(Exp(-x)) {
			return x
		}
	}
}
