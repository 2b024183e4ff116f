// Package portable has the elementary functions that generators need, with the same bits on every machine.
//
// The standard math package does not promise that. Its Exp and Log have assembly for some processors, Exp on amd64
// depends on the processor's features, and the compiler may fuse a multiplication with an addition in the rest.
// Here every step is an operation that IEEE 754 defines exactly, and every product that is added to something goes
// through float64(), which forbids fusing.
//
// Seeds are cited in papers, so no result of this package may ever change, even to become more accurate.
package portable

import "math"

const (
	// ln 2 is split in two. The low bits of ln2High are zero, so that its product with an exponent is exact.
	ln2High = 2977044471.0 / (1 << 32)
	ln2Low  = math.Ln2 - ln2High

	// seriesTerms is enough for the series of Exp and Log to fall below the last bit on their reduced ranges.
	seriesTerms = 14

	// expLimit is a size of x beyond which e^x has overflowed or underflowed.
	expLimit = 750
)

// Exp returns e^x, to within a few units in the last place.
func Exp(x float64) float64 {
	switch {
	case math.IsNaN(x):
		return x
	case x > expLimit:
		return math.Inf(1)
	case x < -expLimit:
		return 0
	}
	// With x = k ln 2 + r and |r| ≤ (ln 2)/2, e^x is 2^k times the Taylor series of e^r.
	k := math.Round(x / math.Ln2)
	r := x - float64(k*ln2High) - float64(k*ln2Low)
	sum := 1.0
	for n := seriesTerms; n >= 1; n-- {
		sum = 1 + sum*r/float64(n)
	}
	return math.Ldexp(sum, int(k))
}

// Log returns the natural logarithm of x, to within a few units in the last place.
func Log(x float64) float64 {
	switch {
	case x < 0:
		return math.NaN()
	case x == 0:
		return math.Inf(-1)
	case math.IsNaN(x) || math.IsInf(x, 1):
		return x
	}
	// Write x as m × 2^k, with m between 1/√2 and √2.
	m, k := math.Frexp(x)
	if m < 1/math.Sqrt2 {
		m, k = math.Ldexp(m, 1), k-1
	}
	// Then ln m = 2 artanh s = 2 (s + s³/3 + s⁵/5 + …).
	s := (m - 1) / (m + 1)
	tail := 0.0
	for n := seriesTerms; n >= 1; n-- {
		tail = float64(s * s * (1/float64(2*n+1) + tail))
	}
	logM := float64(2 * (s + float64(s*tail)))
	return float64(float64(k)*ln2High) + (logM + float64(float64(k)*ln2Low))
}

// Log1p returns the natural logarithm of 1 + x, and stays accurate where x is near 0. The method is theorem 4 of
// Goldberg (1991), "What every computer scientist should know about floating-point arithmetic".
func Log1p(x float64) float64 {
	rounded := 1 + float64(x)
	if rounded == 1 || math.IsInf(x, 1) {
		return x
	}
	return float64(Log(rounded) * (x / (rounded - 1)))
}

// Pow returns x^y for a finite x ≥ 0 and a finite y. Its relative error grows with |y| and |ln x|; it is below
// 5e-15 for the counts and exponents of generators, x up to 1e9 and |y| up to 10.
func Pow(x, y float64) float64 {
	switch {
	case y == 0:
		return 1
	case x == 0 && y > 0:
		return 0
	case x == 0:
		return math.Inf(1)
	}
	// The whole part of the exponent is done by repeated squaring, which is exact for small powers of integers.
	whole := math.Round(math.Abs(y))
	power := 1.0
	if fraction := math.Abs(y) - whole; fraction != 0 {
		power = Exp(float64(fraction * Log(x)))
	}
	for square := x; whole >= 1; whole = math.Floor(whole / 2) {
		if math.Mod(whole, 2) == 1 {
			power *= square
		}
		square *= square
	}
	if y < 0 {
		return 1 / power
	}
	return float64(power)
}
