package analysis

import (
	"cmp"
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
	return (v.Evidence == Strong || v.Evidence == Faint) && (v.ofMethod == nil || v.ofMethod.Low > 0)
}

// detectAndTest returns the refits, if the groups pass. Those of Auto start beside the fit to the
// whole data, which would leave the other cores idle, and are stopped if it finds nothing.
func (a *Analysis) detectAndTest(ctx context.Context) ([]*community.Communities, error) {
	if a.options.Method != nil {
		return a.detectWithMethod(ctx)
	}
	refitting, stop := context.WithCancel(ctx)
	defer stop()
	method := a.options.Refit
	if method == nil {
		method = a.options.Auto
	}
	refits, refitOne := a.planRefits(refitting, method)
	var failure error // of the whole fit
	err := work.Each(ctx, 1+len(refits), func(i int) error {
		if i > 0 {
			return refitOne(i - 1)
		}
		if failure = a.judge(ctx); failure != nil || !a.Verdict.supportsGroups() {
			stop()
		}
		return failure
	})
	if !a.Verdict.supportsGroups() {
		return nil, cmp.Or(failure, ctx.Err())
	}
	return refits, err
}

// judge runs Auto on the whole data.
func (a *Analysis) judge(ctx context.Context) (err error) {
	seed := firstDraw(a.options.Seed)
	if a.Found, err = a.options.Auto(stage(ctx, "finding groups"), a.Graph, seed); err != nil {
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
	if a.Verdict = v; v.Shape != "roles" || a.options.Roles == nil {
		return nil
	}
	roles, err := a.options.Roles(stage(ctx, "finding roles"), a.Graph, seed)
	if err == nil {
		a.roles, err = a.partitionOf(ctx, roles)
	}
	return err
}

// detectWithMethod lets the runs of Options.Method take turns, each with all the cores.
func (a *Analysis) detectWithMethod(ctx context.Context) (_ []*community.Communities, err error) {
	if err := a.judge(ctx); err != nil {
		return nil, err
	}
	method := func(_ context.Context, part *graph.Graph, seed uint64) (*community.Communities, error) {
		return a.options.Method(ctx, part, seed)
	}
	if a.Found, err = method(ctx, a.Graph, a.options.Seed); err != nil {
		return nil, err
	}
	inTurn := work.WithJobs(ctx, 1)
	gain, err := score.Prediction(stage(inTurn, "testing the method"), a.Graph, method, folds, firstDraw(a.options.Seed))
	if a.Verdict.ofMethod = &gain; err != nil || !a.Verdict.supportsGroups() {
		return nil, err
	}
	refits, refitOne := a.planRefits(ctx, method)
	return refits, work.Each(inTurn, len(refits), refitOne)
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
	value, _ = found.Fact(name).(T)
	return value
}
