package portable

import (
	"math"
	"math/rand/v2"
	"runtime"
	"testing"
)

func near(got, want, tolerance float64) bool {
	return got == want || math.IsNaN(got) && math.IsNaN(want) || math.Abs(got/want-1) <= tolerance
}

func TestFunctionsAgreeWithTheStandardLibrary(t *testing.T) {
	check := func(name string, x, got, want, tolerance float64) {
		t.Helper()
		if !near(got, want, tolerance) {
			t.Fatalf("%s at %v is %v, want %v", name, x, got, want)
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	values := []float64{0, 1, -1, -2, 1e-300, 1e300, -1e300, math.Inf(1), math.Inf(-1), math.NaN()}
	for range 100_000 {
		values = append(values, math.Ldexp(2*random.Float64()-1, 9-random.IntN(70)))
	}
	for _, x := range values {
		check("Exp", x, Exp(x), math.Exp(x), 1e-15)
		check("Log", x, Log(x), math.Log(x), 1e-15)
		check("Log1p", x, Log1p(x), math.Log1p(x), 1e-15)
	}
	for range 100_000 {
		x, y := float64(random.IntN(1<<random.IntN(31))), 20*random.Float64()-10
		check("Pow", x, Pow(x, y), math.Pow(x, y), 5e-15)
		check("Pow with a whole exponent", x, Pow(x, math.Round(y)), math.Pow(x, math.Round(y)), 0)
	}
}

func TestExponentialKeepsTheReleasedDraws(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("the first release drew with ExpFloat64 on amd64")
	}
	ours, standard := rand.New(rand.NewPCG(1, 2)), rand.New(rand.NewPCG(1, 2))
	for i := range 5_000_000 {
		got, want := Exponential(ours), standard.ExpFloat64()
		if got != want && (want < tailStart || !near(got, want, 1e-15)) {
			t.Fatalf("draw %d is %v, want %v", i, got, want)
		}
	}
}
