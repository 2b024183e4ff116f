package analysis

import (
	"context"
	"encoding/binary"
	"errors"
	"math/rand/v2"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/resample"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/score"
)

const (
	// mostRowsShuffled is the size above which the shuffled copy costs more than it is worth.
	mostRowsShuffled = 2_000_000
	// folds is how often a method other than Auto runs to measure one gain.
	folds = 5
)

// Evidence says how sure it is that there are groups. dynamic.Auto defines the words.
type Evidence string

// The grades of evidence.
const (
	Strong Evidence = "strong"
	Faint  Evidence = "faint"
	None   Evidence = "none"
)

// A Verdict says whether the data has groups, whichever method then finds them.
type Verdict struct {
	// Evidence is Auto's, or None if Auto does as well on a shuffled copy of the data.
	Evidence Evidence

	auto   test
	method *test // nil if the groups are Auto's
}

// A test is how well a method predicts hidden links, in the data and in its shuffled copy.
type test struct {
	data     trial
	shuffled *trial // nil if it was skipped
}

type trial struct {
	score.PredictionGain
	method   string
	evidence Evidence // only Auto grades itself
}

// ofGroups returns the test of the method whose groups are told.
func (v Verdict) ofGroups() test {
	if v.method != nil {
		return *v.method
	}
	return v.auto
}

// supportsGroups reports whether the groups deserve to be told. A method can miss groups that are there.
func (v Verdict) supportsGroups() bool {
	return v.Evidence != None && (v.method == nil || v.method.data.Low > 0)
}

// outdone reports whether another method's groups predict clearly worse than Auto's, which earned the grade.
func (v Verdict) outdone() bool { return v.method != nil && v.method.data.High < v.auto.data.Low }

func (a *Analysis) detectAndTest(ctx context.Context) error {
	o, seeds := a.options, seedsFrom(a.options.Seed)
	if o.Method != nil {
		found, err := o.Method(ctx, a.Graph, o.Seed)
		if err != nil {
			return err
		}
		t, err := a.test(ctx, seeds[1:], a.tryMethod)
		if err != nil {
			return err
		}
		a.Found, a.Verdict.method = found, &t
	}
	t, err := a.test(ctx, seeds, a.tryAuto)
	if err != nil {
		return err
	}
	a.Verdict.auto, a.Verdict.Evidence = t, t.data.evidence
	// The shuffled copy has no communities, so a gain that it can equal shows none.
	if t.shuffled != nil && t.shuffled.evidence != None && t.shuffled.High >= t.data.Low {
		a.Verdict.Evidence = None
	}
	return nil
}

// seedsFrom returns the first draws of a script that has called random.seed(seed), so that
// such a script finds the same groups with one call of the detector.
func seedsFrom(seed uint64) []uint64 {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	random := rand.NewChaCha8(key)
	return []uint64{random.Uint64(), random.Uint64(), random.Uint64(), random.Uint64()}
}

func (a *Analysis) test(
	ctx context.Context, seeds []uint64, try func(context.Context, *graph.Graph, uint64) (trial, error),
) (test, error) {
	data, err := try(ctx, a.Graph, seeds[0])
	if err != nil || a.input != nil && a.input.stream.Len() > mostRowsShuffled {
		return test{data: data}, err
	}
	null, err := resample.Shuffle(ctx, a.Graph, seeds[1])
	if err != nil {
		return test{}, err
	}
	shuffled, err := try(ctx, null, seeds[2])
	return test{data, &shuffled}, err
}

// tryAuto also keeps Auto's groups, unless an earlier run has left some.
func (a *Analysis) tryAuto(ctx context.Context, g *graph.Graph, seed uint64) (trial, error) {
	found, err := a.options.Auto(ctx, g, seed)
	if err != nil {
		return trial{}, err
	}
	if a.Found == nil {
		a.Found = found
	}
	t := trial{method: fact[string](found, "method"), evidence: Evidence(fact[string](found, "evidence"))}
	t.Gain, t.Low, t.High = fact[float64](found, "gain"), fact[float64](found, "low"), fact[float64](found, "high")
	if t.evidence != Strong && t.evidence != Faint && t.evidence != None {
		return t, errors.New("the result of Options.Auto does not grade its evidence")
	}
	return t, nil
}

func (a *Analysis) tryMethod(ctx context.Context, g *graph.Graph, seed uint64) (trial, error) {
	// The folds take turns, and each run of the method has all the cores.
	run := func(_ context.Context, part *graph.Graph, seed uint64) (*community.Communities, error) {
		return a.options.Method(ctx, part, seed)
	}
	gain, err := score.Prediction(work.WithJobs(ctx, 1), g, run, folds, seed)
	return trial{PredictionGain: gain, method: a.methodName()}, err
}

// fact returns what a detector says about its result under a name, or else the zero T.
func fact[T any](found *community.Communities, name string) (value T) {
	for _, f := range found.About() {
		if f.Name == name {
			value, _ = f.Value.(T)
			break
		}
	}
	return value
}
