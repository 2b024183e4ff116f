package blockmodel

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/core/work"
)

// The most sweeps in each stage of the search. One that learns ends sooner if it converges.
const (
	coldSweeps   = 10 // with the parameters held, for groups to grow out of random beliefs
	splitSweeps  = 8  // the same for the halves of groups
	regrowSweeps = 8  // the same for each stretch of time into which faint groups spread
	trialSweeps  = 8  // to learn enough to compare a start or a move
	finalSweeps  = 40
)

const (
	maxSplitRounds = 12 // of splitting; each can double the groups
	maxMends       = 4  // of merging and aligning, after each start or split
	maxStretches   = 8  // of time, in regrowing
	usualRuns      = 6  // what progress is measured against
	// shortMemory is the periods for which labels last, as the first cold start assumes. The
	// summed graph shows nothing of such groups.
	shortMemory = 4
	// manyGroups is the number from which multislice modularity is tried as a start, since
	// it reaches many groups sooner than splitting does.
	manyGroups = 8
	// sharpInside is the share of contacts inside groups from which it is tried for few groups
	// too. Sharp groups can be seen to merge and part, which no move of single nodes follows.
	sharpInside = 0.5
	// faintLead is the mean lead of the likeliest label below which groups count as faint.
	faintLead = 0.85
)

// A search looks for the solution with the highest score on one network.
// Once its context has ended, its methods return at once with results that mean nothing.
type search struct {
	ctx    context.Context
	net    *network
	random *rand.Rand
	runs   int // so far, to report progress
}

// run fits from a start for long enough to compare it.
func (s *search) run(start labelling, p parameters, settling int) *fit {
	f := newFit(start, p)
	f.settle(s.ctx, settling)
	return s.learn(f)
}

func (s *search) learn(f *fit) *fit {
	f.learn(s.ctx, trialSweeps)
	s.runs++
	_ = work.Progress(s.ctx, "bayes", s.runs, s.runs+usualRuns) // the callers ask the context themselves
	return f
}

// mend merges the groups that the contacts do not tell apart, and undoes swaps of labels in
// time, for as long as that pays. It gives up if merging leaves just knownGroups, since that
// is where a fruitless split began.
func (s *search) mend(f *fit, knownGroups int) solution {
	best := f.solution()
	for range maxMends {
		if f.foundNothing() || s.ctx.Err() != nil {
			break
		}
		names, changed := f.merges(s.ctx)
		mended := best.renamed(names).compact()
		if mended.labels == knownGroups {
			break
		}
		for _, reach := range [...]int32{1, 2, 4} {
			var swapped bool
			mended, swapped = mended.aligned(reach, 1)
			changed = changed || swapped
		}
		if !changed {
			break
		}
		f = s.run(mended, best.parameters, 1)
		next := f.solution()
		if next.score <= best.score {
			break
		}
		best = next
	}
	return best
}

// from fits from the labels that another method has found.
func (s *search) from(start labelling) solution {
	return s.mend(s.run(start, start.impliedParameters(), 0), 0)
}

// fromMultislice fits from multislice modularity, at the settings that a solution implies.
func (s *search) fromMultislice(like solution) (solution, error) {
	resolution, omega := like.equivalentModularity()
	start, err := multisliceStart(s.ctx, s.net, resolution, omega, s.random.Uint64())
	if err != nil {
		return solution{}, err
	}
	return s.from(start), nil
}

// start fits from the summed graph, and from random beliefs if that finds little.
func (s *search) start() (solution, error) {
	start, err := summedStart(s.ctx, s.net, s.random.Uint64())
	if err != nil {
		return solution{}, err
	}
	best := s.from(start)
	for i, memory := range s.memories() {
		if best.score > 0 && (i > 0 || !best.faint()) {
			break
		}
		start, p := coldStart(s.net, memory, s.random)
		f := s.run(start, p, coldSweeps)
		cold := s.mend(f, 0)
		if cold.score <= 0 && !f.foundNothing() {
			// Two halves of several faint groups may not pay their price, where the groups would.
			f.learn(s.ctx, trialSweeps)
			cold = s.mend(s.run(f.labelling().split(s.random), f.parameters, 2*splitSweeps), 0)
		}
		best = better(best, cold)
	}
	return best, s.ctx.Err()
}

// memories returns the numbers of periods for which the cold starts assume labels to last:
// shortMemory and three times that, if the history is over twice as long, and then for ever.
func (s *search) memories() []float64 {
	var memories []float64
	for memory := shortMemory; 2*memory < s.net.periods() && len(memories) < 2; memory *= 3 {
		memories = append(memories, float64(memory))
	}
	return append(memories, float64(s.net.periods()+1))
}

// refine splits groups for as long as that pays.
func (s *search) refine(best solution) (solution, error) {
	slicedAt := 0 // the number of groups when multislice modularity was last tried
	for range maxSplitRounds {
		if best.score <= 0 || s.ctx.Err() != nil {
			break
		}
		groups := best.groups()
		// Multislice modularity is costly, so it is tried again only when the groups have doubled.
		if groups >= 2*slicedAt && (groups >= manyGroups || best.insideShare() >= sharpInside) {
			slicedAt = groups
			sliced, err := s.fromMultislice(best)
			if err != nil {
				return solution{}, err
			}
			best = better(best, sliced)
		}
		if best.faint() {
			best = better(best, s.regrow(best))
		}
		var grew bool
		best, grew = s.split(best)
		if !grew {
			break
		}
	}
	return best, s.ctx.Err()
}

// split divides every group in two, and keeps what is left after mending if that is better.
func (s *search) split(best solution) (result solution, grew bool) {
	start := best.compact()
	if 2*start.labels > s.net.maxLabels() {
		return best, false
	}
	f := newFit(start.split(s.random), best.parameters)
	f.settle(s.ctx, splitSweeps)
	// Most splits are fruitless, and by now their halves predict no better than the wholes.
	if f.leaveOneOut <= best.leaveOneOut {
		return best, false
	}
	divided := s.mend(s.learn(f), start.labels)
	if divided.score <= best.score+s.net.groupPenalty() {
		return best, false
	}
	return divided, true
}

// regrow forgets all labels but those of the clearest periods, and lets them spread through time
// from there. Where groups are faint, separate stretches of time settle on their own names for
// them, and beliefs fade so slowly between the stretches that no swap can be seen.
func (s *search) regrow(best solution) solution {
	periods, memory := float64(s.net.periods()), max(1/best.hazard, 1)
	// If labels last for much of the history, it has no separate stretches.
	if 4*memory > periods {
		return best
	}
	l, centre := best.compact(), best.clearestPeriod()
	var f *fit
	farthest := max(float64(centre), periods-float64(centre))
	stretch := max(3*memory, periods/maxStretches)
	for radius := memory; radius < farthest; radius += stretch {
		for slot, period := range s.net.period {
			if math.Abs(float64(period-centre)) > radius {
				l.slots[slot] = marginal{}
			}
		}
		f = newFit(l, best.parameters)
		f.settle(s.ctx, regrowSweeps)
		l = f.labelling()
	}
	f.learn(s.ctx, trialSweeps)
	return s.mend(f, 0)
}

func (l labelling) faint() bool {
	lead := 0.0
	for slot := range l.slots {
		lead += float64(l.slots[slot].lead())
	}
	return lead < faintLead*float64(len(l.slots))
}

func (l labelling) clearestPeriod() int32 {
	leads := make([]float64, l.net.periods())
	for slot, period := range l.net.period {
		leads[period] += float64(l.slots[slot].lead())
	}
	return int32(slices.Index(leads, slices.Max(leads)))
}

// finish lets labels follow the larger side of each merge and split, and runs the fit to convergence.
func (s *search) finish(best solution) (*Model, error) {
	if renamed, changed := best.compact().aligned(1, 0); changed {
		best = better(best, s.run(renamed, best.parameters, 1).solution())
	}
	f := newFit(best.compact(), best.parameters)
	f.settle(s.ctx, 1)
	f.learn(s.ctx, finalSweeps)
	best = f.solution()
	if best.score <= 0 || best.groups() < 2 {
		best = solution{}
	}
	model := &Model{history: s.net.history, seen: s.net.contacts(), solution: best}
	return model, work.Progress(s.ctx, "bayes", s.runs, s.runs)
}
