package lang

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"

	"go.starlark.net/starlark"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// drawDigits is how many significant digits of gonum's draws are kept. Their last bits depend on the processor,
	// and change the rounded value only when it lies that close to a boundary: about once in a million draws.
	drawDigits = 10

	// maxParameter bounds counts and shapes. Beyond it, rounding errors distort the samplers' tests of acceptance.
	maxParameter = 1_000_000_000
)

func roundDraw(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', drawDigits-1, 64), 64) // an overflow gives infinity
	return rounded
}

// declareVariate declares a distribution of floats. Where it has a location and a scale, draw applies them after
// rounding, so that a narrow distribution far from 0 keeps its detail.
func declareVariate(name, doc, arguments string, draw func(*Call, *rand.Rand) float64, params ...Param) Builtin {
	run := func(c *Call, r *rand.Rand) (starlark.Value, error) { return finiteDraw(draw(c, r)) }
	return declareDraw(name, doc, "print(random."+name+"("+arguments+"))", run, params...)
}

func finiteDraw(x float64) (starlark.Value, error) {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil, errors.New("these parameters gave a draw too large for a float")
	}
	return starlark.Float(x), nil
}

func distributionBuiltins() []Builtin {
	mu := Param{Name: "mu", Type: Number, Default: 0.0, Doc: "The mean of the normal distribution."}
	sigma := Param{Name: "sigma", Type: NumberFrom(0), Default: 1.0, Doc: "Its standard deviation."}
	shape := NumberIn(1.0/maxParameter, maxParameter)
	nonzero := NumberWhere("a number other than 0", func(x float64) bool { return x != 0 })
	poisson := declareDraw("poisson", "Returns an integer from a Poisson distribution.", "print(random.poisson(3.5))",
		poissonVariate, Param{Name: "lam", Type: NumberIn(0, maxParameter), Default: 1.0, Doc: "The mean."})
	poisson.Source = "NumPy's random module"
	return []Builtin{
		declareVariate("gauss", "Returns a float from a normal distribution.", "10, 2", normalVariate, mu, sigma),
		declareVariate("normalvariate", "Is the same as random.gauss.", "10, 2", normalVariate, mu, sigma),
		declareVariate("lognormvariate", "Returns a float whose natural logarithm is normal.", "0, 0.5",
			func(c *Call, r *rand.Rand) float64 { return roundDraw(math.Exp(normalVariate(c, r))) }, mu, sigma),
		declareVariate("expovariate", "Returns a float from an exponential distribution.", "0.2",
			func(c *Call, r *rand.Rand) float64 {
				return roundDraw(distuv.Exponential{Rate: 1, Src: r}.Rand()) / c.Float("lambd")
			}, Param{Name: "lambd", Type: nonzero, Default: 1.0, Doc: "The rate: 1 divided by the mean."}),
		declareVariate("paretovariate", "Returns a float of at least 1 from a Pareto distribution.", "2.5",
			func(c *Call, r *rand.Rand) float64 {
				return roundDraw(distuv.Pareto{Xm: 1, Alpha: c.Float("alpha"), Src: r}.Rand())
			}, Param{Name: "alpha", Type: Positive, Doc: "The shape: a draw exceeds x with probability x to the power -alpha."}),
		declareVariate("betavariate", "Returns a float from 0 to 1 from a beta distribution.", "2, 5", betaVariate,
			Param{Name: "alpha", Type: shape, Doc: "The first shape. The mean is alpha / (alpha + beta)."},
			Param{Name: "beta", Type: shape, Doc: "The second shape."}),
		declareVariate("gammavariate", "Returns a float from a gamma distribution, whose mean is alpha times beta.", "2, 5",
			func(c *Call, r *rand.Rand) float64 {
				return c.Float("beta") * roundDraw(distuv.Gamma{Alpha: c.Float("alpha"), Beta: 1, Src: r}.Rand())
			}, Param{Name: "alpha", Type: shape, Doc: "The shape."}, Param{Name: "beta", Type: Positive, Doc: "The scale."}),
		declareVariate("weibullvariate", "Returns a float from a Weibull distribution.", "1, 1.5",
			func(c *Call, r *rand.Rand) float64 {
				return c.Float("alpha") * roundDraw(distuv.Weibull{K: c.Float("beta"), Lambda: 1, Src: r}.Rand())
			}, Param{Name: "alpha", Type: Positive, Doc: "The scale."}, Param{Name: "beta", Type: Positive, Doc: "The shape."}),
		declareDraw("triangular", "Returns a float between low and high from a triangular distribution.",
			"print(random.triangular(0, 10, 2))", triangularVariate,
			Param{Name: "low", Type: Number, Default: 0.0, Doc: "One end."},
			Param{Name: "high", Type: Number, Default: 1.0, Doc: "The other end."},
			Param{Name: "mode", Type: Number, Default: None, Doc: "The peak. None is the midpoint."}),
		declareDraw("binomialvariate", "Returns the number of successes in n independent trials.",
			"print(random.binomialvariate(20, 0.3))",
			func(c *Call, r *rand.Rand) (starlark.Value, error) {
				return starlark.MakeInt(int(distuv.Binomial{N: float64(c.Int("n")), P: c.Float("p"), Src: r}.Rand())), nil
			}, Param{Name: "n", Type: IntIn(0, maxParameter), Default: 1, Doc: "The number of trials."},
			Param{Name: "p", Type: Share, Default: 0.5, Doc: "The probability of success in each."}),
		poisson,
	}
}

func normalVariate(c *Call, r *rand.Rand) float64 {
	standard := roundDraw(distuv.Normal{Sigma: 1, Src: r}.Rand())
	return c.Float("mu") + float64(c.Float("sigma")*standard) // the conversion prevents a fused multiply-add
}

// betaVariate is X/(X+Y) for two gamma draws. It works with their logarithms because for small shapes both
// underflow, and distuv.Beta then gives 0/0.
func betaVariate(c *Call, r *rand.Rand) float64 {
	logGamma := func(shape float64) float64 {
		// Gamma(a) is distributed as Gamma(a+1) times the a-th root of a uniform draw.
		larger := distuv.Gamma{Alpha: shape + 1, Beta: 1, Src: r}.Rand()
		return math.Log(larger) - r.ExpFloat64()/shape
	}
	logX, logY := logGamma(c.Float("alpha")), logGamma(c.Float("beta"))
	return roundDraw(1 / (1 + math.Exp(logY-logX)))
}

func triangularVariate(c *Call, r *rand.Rand) (starlark.Value, error) {
	low, high := c.Float("low"), c.Float("high")
	least, most := min(low, high), max(low, high)
	if math.IsInf(high-low, 0) {
		return nil, fmt.Errorf("the distance from %v to %v is too large for a float", low, high)
	}
	peak := 0.5 // as a share of the way from low to high
	if c.Has("mode") {
		mode := c.Float("mode")
		if mode < least || mode > most {
			return nil, fmt.Errorf("mode is %v, want a number from %v to %v", mode, least, most)
		}
		if low != high {
			peak = (mode - low) / (high - low)
		}
	}
	share := roundDraw(distuv.NewTriangle(0, 1, peak, r).Rand())
	return starlark.Float(min(max(low+float64((high-low)*share), least), most)), nil
}

func poissonVariate(c *Call, r *rand.Rand) (starlark.Value, error) {
	// From a mean of 10, gonum's sampler never returns 0. So until 0 is too rare to matter, with a probability
	// below 1e-17, the draw is a sum of draws with smaller means.
	const zeroIsNegligible, parts = 40, 5
	mean := c.Float("lam")
	if mean >= zeroIsNegligible {
		return starlark.MakeInt(int(distuv.Poisson{Lambda: mean, Src: r}.Rand())), nil
	}
	count := 0
	for range parts {
		count += int(distuv.Poisson{Lambda: mean / parts, Src: r}.Rand())
	}
	return starlark.MakeInt(count), nil
}
