// Package verdict tells whether a graph has groups. They are real if, fitted on some pairs at some
// times, they predict other pairs at other times. Hiding pairs defeats favourite partners, and hiding
// times defeats meetings and windows that overlap.
//
// Time is cut into 12 slices with equally many edges, and the pairs are dealt into 5 folds. A round
// predicts one fold in two slices, from a fit that sees neither that fold, nor those slices, nor
// the slice on either side. Rounds are run until the answer is clear. The test draws from one
// fixed seed, so the verdict depends on the graph alone.
//
// Read the files in this order: reading.go turns edges into amounts, table.go finds what activity
// predicts of each pair, fit.go finds labels, and trial.go scores them.
package verdict

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/record"
	"github.com/theseus-bench/theseus/core/work"
)

const (
	// Evidence is faint from faintZ standard errors, and strong from strongZ. The folds share their
	// data, so chance reaches 3. Beyond clearZ more rounds would change nothing.
	faintZ, strongZ, clearZ = 4, 6, 12
	// minContrast keeps a large graph from turning a slight misfit of activity into groups.
	minContrast = 1.05
	// clearLead is the factor by which a reading must beat a plainer one.
	clearLead = 1.05

	timeSlices, slicesPerRound, pairFolds = 12, 2, 5
	// enoughPairs is the number of hidden pairs after which further rounds change little.
	enoughPairs = 10_000
)

// A Result says how well labels predicted hidden pairs.
type Result struct {
	// Z is the lead over activity alone, in standard errors.
	Z float64
	// Contrast is how many times as often a hidden pair meets inside as across.
	Contrast float64
	// Gain is the log-likelihood ratio of a hidden edge, in nats.
	Gain float64
}

// Real reports whether chance is ruled out.
func (r Result) Real() bool { return r.Z >= faintZ && max(r.Contrast, 1/r.Contrast) >= minContrast }

// Strong reports whether it is ruled out beyond doubt.
func (r Result) Strong() bool { return r.Real() && r.Z >= strongZ }

// Interval returns the gain's 95% interval. A gain grows with the square of its z.
func (r Result) Interval() (low, high float64) {
	const normal95 = 1.96
	if r.Z <= 0 {
		return 0, 0
	}
	low, high = max(1-normal95/r.Z, 0), 1+normal95/r.Z
	return r.Gain * low * low, r.Gain * high * high
}

// A Verdict is the result of the test on one graph.
type Verdict struct {
	Result
	Record *record.Record
	// Reading is the one that predicted best, and Amounts are the edges' under it.
	Reading Reading
	Amounts []float32
	// MeetingShares is as the record's method gives it.
	MeetingShares []float32
	// HidesTime is false if all edges are at one step, so that the test could hide only pairs.
	HidesTime bool

	trial *trial
	plain *table // of the same reading without logarithms
}

// Judge tests for groups that last. A single step has no times to hide, but if it remembers its
// gatherings, those are hidden in their place.
func Judge(ctx context.Context, r *record.Record) (*Verdict, error) {
	v, err := judge(ctx, r)
	if err != nil || v.HidesTime || !r.Graph.HasGatherings() {
		return v, err
	}
	dealt, err := r.DealGatherings(ctx, timeSlices)
	if err != nil {
		return nil, err
	}
	apart, err := judge(ctx, dealt)
	if err != nil {
		return nil, err
	}
	v.Result, v.HidesTime = apart.Result, apart.HidesTime
	return v, nil
}

func judge(ctx context.Context, r *record.Record) (*Verdict, error) {
	shares, err := r.MeetingShares(ctx)
	if err != nil {
		return nil, err
	}
	cuts := slicesOf(r, timeSlices)
	p := lastingPlan(r, len(cuts)-1)
	readings := readingsOf(r)
	trials := make([]*trial, len(readings))
	err = work.Each(ctx, len(trials), func(i int) error {
		table, err := newTable(ctx, r, readings[i].amounts(r, shares), cuts, p.folds, p.foldsUsed())
		trials[i] = &trial{reading: readings[i], table: table, fit: fitGroups}
		return err
	})
	if err != nil {
		return nil, err
	}
	best, err := p.hold(ctx, "is it real", 1, trials...)
	if err != nil {
		return nil, err
	}
	result := best.result(1)
	if result.Real() {
		best = mostInformative(trials)
	}
	v := &Verdict{
		Result: result, Record: r, Reading: best.reading, Amounts: best.table.amounts,
		MeetingShares: shares, HidesTime: len(cuts) > 2, trial: best,
		plain: trials[slices.Index(readings, Reading{Weighted: best.reading.Weighted})].table,
	}
	if best.reading.Log {
		// Logarithms would understate how often pairs meet.
		var plain tally
		for i, labels := range best.labels {
			plain.add(v.plain, p.rounds[i], labels)
		}
		v.Contrast = max(best.contrast(), plain.contrast())
	}
	return v, nil
}

// mostInformative returns the trial whose groups explain most, once its dispersion is
// allowed for. A z cannot choose that: it stops growing when all pairs are predicted rightly, however
// much or little each of them tells.
func mostInformative(trials []*trial) *trial {
	const heavyTails = 3 // times the dispersion of independent edges
	best, most := trials[0], 0.0
	if len(trials) == 1 {
		return best
	}
	for _, t := range trials {
		activity, nats := t.table.activity(), 0.0
		for _, groups := range t.labels[:min(len(t.labels), pairFolds)] {
			fit := t.table.fitTotals(activity, groups)
			// One dispersion for all pairs flatters a reading in which a few heavy ones make most of it.
			const flattery = 1.3
			if !t.reading.Log && fit.dispersion > heavyTails*fit.meanAmount {
				fit.evidence /= flattery
			}
			nats += fit.evidence
		}
		if nats > clearLead*most {
			best, most = t, nats
		}
	}
	return best
}

// result has a positive Z if pairs meet more inside, or with a sign of -1 if they meet less.
func (t *tally) result(sign float64) Result {
	result := Result{Z: sign * t.z(), Contrast: t.contrast()}
	if result.Z > 0 {
		result.Gain = t.gain()
	}
	return result
}

// A plan is the rounds of a test, of which it may run only the first few.
type plan struct {
	folds  int
	rounds []round
}

// lastingPlan hides a block of time in each round, unless there is only one slice.
func lastingPlan(r *record.Record, cuts int) plan {
	width, gap := 1, 0
	if cuts > timeSlices/slicesPerRound {
		width = slicesPerRound
	}
	if cuts >= timeSlices/slicesPerRound {
		gap = 1
	}
	return newPlan(r, (cuts+width-1)/width, func(block int) round {
		r := round{from: int32(block * width), to: int32((block + 1) * width)}
		for slice := range cuts {
			if cuts == 1 || slice < int(r.from)-gap || slice >= int(r.to)+gap {
				r.visible = append(r.visible, slice)
			}
		}
		return r
	})
}

// newPlan pairs every block of time with every fold, in an order that spreads the first rounds over
// both. A large graph has more folds and fewer rounds, so that the test hides about enoughPairs.
func newPlan(r *record.Record, blocks int, roundOf func(block int) round) plan {
	const fewestRounds = 2
	// A pair is hidden in each block in which it meets, but tells little more for that.
	pairs := min(len(r.Edges), 2*r.Pairs())
	p := plan{folds: min(max(pairFolds, fewestRounds*pairs/blocks/enoughPairs), math.MaxUint16)}
	rounds := min(max(enoughPairs*blocks*p.folds/max(pairs, 1), fewestRounds), blocks*p.folds)
	for i := range rounds {
		block := (i*stride(blocks) + blocks/2) % blocks
		r := roundOf(block)
		r.fold = (i%blocks + i/blocks) % p.folds
		p.rounds = append(p.rounds, r)
	}
	return p
}

// stride is a step that visits every one of n blocks, and spreads any few successive ones widely.
func stride(n int) int {
	step := max(int(math.Round(float64(n)/(math.Phi*math.Phi))), 1)
	for new(big.Int).GCD(nil, nil, big.NewInt(int64(step)), big.NewInt(int64(n))).Int64() > 1 {
		step++
	}
	return step
}

func (p plan) foldsUsed() int {
	return 1 + slices.MaxFunc(p.rounds, func(a, b round) int { return a.fold - b.fold }).fold
}

// hold runs the trials a tenth of the rounds at a time, until the best is clearly real or clearly
// will not be. It returns the first that no other clearly leads.
func (p plan) hold(ctx context.Context, task string, sign float64, trials ...*trial) (*trial, error) {
	batch := max(len(p.rounds)/10, 2)
	for done := min(batch, len(p.rounds)); ; done = min(done+batch, len(p.rounds)) {
		var best *trial
		for _, t := range trials {
			if err := t.run(ctx, p.rounds[:done]); err != nil {
				return nil, err
			}
			if best == nil || sign*t.z() > clearLead*math.Abs(best.z()) {
				best = t
			}
		}
		// A z grows with the root of the rounds. This is the most that it can still be hoped to reach.
		const luck = 1.5
		z := sign * best.z()
		hoped := (z + luck) * math.Sqrt(float64(len(p.rounds))/float64(done))
		if done == len(p.rounds) || z >= clearZ || hoped < faintZ {
			return best, work.Progress(ctx, task, done, done)
		}
		if err := work.Progress(ctx, task, done, len(p.rounds)); err != nil {
			return nil, err
		}
	}
}

// Groups returns each node's group in a fit to the whole record, or -1 if it has no edge.
func (v *Verdict) Groups(ctx context.Context) ([]int32, error) {
	return v.trial.table.fitWhole(ctx, fitFineGroups)
}

// CoarseGroups is Groups at the plain resolution of modularity.
func (v *Verdict) CoarseGroups(ctx context.Context) ([]int32, error) {
	return v.trial.table.fitWhole(ctx, fitGroups)
}

func (t *table) fitWhole(ctx context.Context, fit fitter) ([]int32, error) {
	return fit(ctx, t.sample(t.allSlices(), noFold))
}
