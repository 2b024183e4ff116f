package score

import "math"

// An expectation computes the terms of the expected mutual information, and
// remembers recent ones, since class sizes recur from step to step.
type expectation struct{ recent []expectedTerm }

type expectedTerm struct {
	n, a, b int
	value   float64
}

// information returns E[(k/n)·log(n·k/(a·b))], where k is the overlap of two
// random subsets, of sizes a and b, of n items.
func (e *expectation) information(n, a, b int) float64 {
	a, b = min(a, b), max(a, b)
	if n > 1<<14 {
		return hypergeometricInformation(n, a, b)
	}
	if e.recent == nil {
		e.recent = make([]expectedTerm, 1<<11)
	}
	term := &e.recent[uint64(n<<40|a<<20|b)*0x9e3779b97f4a7c15>>53]
	if term.n != n || term.a != a || term.b != b {
		*term = expectedTerm{n, a, b, hypergeometricInformation(n, a, b)}
	}
	return term.value
}

// hypergeometricInformation walks out from the most likely overlap by the ratio
// of successive probabilities, until they no longer matter. Dividing by their sum
// spares the factorials, whose rounding would be the largest error.
func hypergeometricInformation(n, a, b int) float64 {
	const negligible = 1e-15
	total, sizeA, sizeB := float64(n), float64(a), float64(b)
	rest, shift := total-sizeA-sizeB, math.Log(total/(sizeA*sizeB))
	lowest := max(a+b-n, 0)
	mode := min(max(int((sizeA+1)*(sizeB+1)/(total+2)), lowest), a)
	var mass, sum float64
	add := func(k int, p float64) {
		if mass += p; k > 0 {
			sum += p * float64(k) * (logInt(k) + shift)
		}
	}
	add(mode, 1)
	for k, p := mode, 1.0; k < a && p > negligible*min(1, sizeA*sizeB/total); k++ {
		x := float64(k)
		p *= (sizeA - x) * (sizeB - x) / ((x + 1) * (rest + x + 1))
		add(k+1, p)
	}
	for k, p := mode, 1.0; k > lowest && p > negligible; k-- {
		x := float64(k)
		p *= x * (rest + x) / ((sizeA - x + 1) * (sizeB - x + 1))
		add(k-1, p)
	}
	return sum / mass / total
}
