package graph

import (
	"math"
	"slices"
)

// Instants places the steps on a grid of equal ticks that starts at 0, so that time
// without a step counts too. If the steps are windows, a tick is one window. If they are
// moments, it is the greatest common divisor of their distances, so the unit of time does
// not matter. Steps whose times do not rise, or span over 2⁶⁰ ticks, are one tick apart.
func (ts Times) Instants() []int64 {
	instants := make([]int64, ts.steps)
	ticks := ts.ticksBetweenSteps()
	for t := 1; t < ts.steps; t++ {
		instants[t] = instants[t-1] + 1
		if ticks != nil {
			instants[t] = instants[t-1] + int64(ticks[t-1])
		}
	}
	return instants
}

// ticksBetweenSteps returns the ticks from each step to the next, or nil if the times give none.
func (ts Times) ticksBetweenSteps() []float64 {
	// mostTicks leaves room to add durations in 64 bits.
	const mostTicks = 1 << 60
	if ts.steps < 2 {
		return nil
	}
	gaps := make([]float64, ts.steps-1)
	for t := range gaps {
		gaps[t] = ts.Span(t+1).Start - ts.Span(t).Start
		if !(gaps[t] > 0 && gaps[t] <= math.MaxFloat64) {
			return nil
		}
	}
	divisor, total := commonDivisor(gaps), 0.0
	for t, gap := range gaps {
		tick, span := divisor, ts.Span(t)
		if span.End > span.Start {
			tick = span.End - span.Start
		}
		gaps[t] = max(1, math.Round(gap/tick))
		total += gaps[t]
	}
	if total > mostTicks {
		return nil
	}
	return gaps
}

// commonDivisor returns the greatest common divisor of positive numbers that have up to
// six decimals. For any others it returns the smallest of them.
func commonDivisor(gaps []float64) float64 {
	// roundingError allows for the last bits of a time that was written in decimal.
	const roundingError = 1e-4
	for scale := 1.0; scale <= 1e6; scale *= 10 {
		isFraction := func(gap float64) bool {
			whole := math.Round(gap * scale)
			return whole == 0 || !(math.Abs(gap*scale-whole) < roundingError)
		}
		if slices.ContainsFunc(gaps, isFraction) {
			continue
		}
		divisor := 0.0
		for _, gap := range gaps {
			for rest := math.Round(gap * scale); rest > 0; {
				divisor, rest = rest, math.Mod(divisor, rest)
			}
		}
		return divisor / scale
	}
	return slices.Min(gaps)
}
