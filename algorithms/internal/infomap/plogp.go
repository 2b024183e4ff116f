package infomap

import "math"

// A float64 has 52 bits of fraction, of which the first tableBits choose an anchor.
const (
	fractionBits = 52
	exponentBias = 1023
	tableBits    = 10
)

// anchors holds the inverse and the logarithm of evenly spaced numbers from 1 to 2.
var anchors = func() (table [1 << tableBits]struct{ inverse, log float64 }) {
	for i := range table {
		x := 1 + (float64(i)+0.5)/float64(len(table))
		table[i].inverse, table[i].log = 1/x, math.Log2(x)
	}
	return table
}()

// plogp returns p·log₂p, or 0 unless p is positive. Logarithms are much of the search's
// work, so it takes the nearest from a table and corrects that by four terms of the
// series of log(1+r). As |r| < 2⁻¹¹, the next term is below rounding error.
func plogp(p float64) float64 {
	if p <= 0 {
		return 0
	}
	bits := math.Float64bits(p)
	anchor := &anchors[bits>>(fractionBits-tableBits)%(1<<tableBits)]
	r := math.Float64frombits(bits%(1<<fractionBits)|exponentBias<<fractionBits)*anchor.inverse - 1
	correction := r * (math.Log2E - r*(math.Log2E/2) + r*r*(math.Log2E/3-r*(math.Log2E/4)))
	return p * (float64(int(bits>>fractionBits)-exponentBias) + anchor.log + correction)
}
