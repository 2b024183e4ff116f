package analysis

import (
	"context"
	"encoding/binary"
	"errors"
	"math/rand/v2"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/score"
)

// folds is how often a method other than Auto runs to measure its gain.
const folds = 5

// Evidence says how sure it is that there are groups. dynamic.Auto defines the words.
type Evidence string

// The grades of evidence.
const (
	Strong Evidence = "strong"
	Faint  Evidence = "faint"
	None   Evidence = "none"
)

// A Verdict says whether the data has groups. It is Auto's, whichever method then finds them.
type Verdict struct {
	Evidence Evidence
	// Shape is "groups", "passing", "gradient", "roles" or "none".
	Shape string
	// Contrast is how many times as often a hidden pair meets inside a group as across.
	Contrast float64

	z               float64
	chosen, weights string                // the detector that gave Auto's labels, and how it read the weights
	ofMethod        *score.PredictionGain // nil if the groups are Auto's
}

// supportsGroups reports whether the groups deserve to be told. A method can miss groups that are there.
func (v Verdict) supportsGroups() bool {
	return v.Evidence != None && (v.ofMethod == nil || v.ofMethod.Low > 0)
}

func (a *Analysis) detectAndTest(ctx context.Context) error {
	o, seed := a.options, firstDraw(a.options.Seed)
	err := together(ctx, func() (err error) {
		a.Found, err = o.Auto(stage(ctx, "finding groups"), a.Graph, seed)
		return err
	}, func() (err error) {
		if o.Levels != nil && o.Method == nil && a.activity.edges <= mostEdgesRefitted {
			a.levels, err = o.Levels(stage(ctx, "seeking levels"), a.Graph, seed)
		}
		return err
	})
	if err != nil {
		return err
	}
	v := Verdict{
		Evidence: Evidence(fact[string](a.Found, "evidence")), Shape: fact[string](a.Found, "shape"),
		Contrast: fact[float64](a.Found, "contrast"), z: fact[float64](a.Found, "z"),
		chosen: fact[string](a.Found, "method"), weights: fact[string](a.Found, "weights"),
	}
	if v.Evidence != Strong && v.Evidence != Faint && v.Evidence != None {
		return errors.New("the result of Options.Auto does not grade its evidence")
	}
	if a.Verdict = v; v.Shape == "roles" && o.Roles != nil {
		if err := a.findRoles(stage(ctx, "finding roles"), seed); err != nil {
			return err
		}
	}
	if o.Method == nil {
		return nil
	}
	if a.Found, err = o.Method(ctx, a.Graph, o.Seed); err != nil {
		return err
	}
	inTurn, method := a.method(stage(ctx, "testing the method"))
	gain, err := score.Prediction(inTurn, a.Graph, method, folds, seed)
	a.Verdict.ofMethod = &gain
	return err
}

// method returns the detector whose groups are told, and the context in which to run it many
// times. Runs of Options.Method take turns, and each has all the cores.
func (a *Analysis) method(ctx context.Context) (context.Context, Detector) {
	if a.options.Method == nil {
		return ctx, a.options.Auto
	}
	return work.WithJobs(ctx, 1), func(_ context.Context, part *graph.Graph, seed uint64) (*community.Communities, error) {
		return a.options.Method(ctx, part, seed)
	}
}

// firstDraw returns the seed that a script draws after random.seed(seed), so that such a script
// finds the same groups with one call of the detector.
func firstDraw(seed uint64) uint64 {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	return rand.NewChaCha8(key).Uint64()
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
