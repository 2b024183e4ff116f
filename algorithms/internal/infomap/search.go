// Package infomap minimises the two-level map equation, by the search of Rosvall,
// Axelsson and Bergstrom (2009): groups of states move between modules, modules collapse
// into groups, and the result is tuned by moving single states and parts of modules.
// A sweep takes time about linear in the links.
package infomap

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/flow"
	"github.com/theseus-bench/theseus/core/work"
)

const (
	// Sweeps of a level end at one that gains fewer bits than minSweepGain, or at maxSweeps.
	minSweepGain = 1e-10
	maxSweeps    = 10
	// Tuning ends at a round that gains less than this share of the one-module codelength,
	// or at maxTuningRounds.
	minTuningGain   = 1e-5
	maxTuningRounds = 5
	// pollEvery is how many groups are visited between two looks at the context.
	pollEvery = 1 << 8
)

// Search returns the module of each state, numbered from 0, in the best of several
// trials. The first trials begin from the starts, and any others with all states
// apart. Modules in a start are below the number of states. The codelength returned is
// that of the trial's beginning, less the gains of all its moves.
func Search(
	ctx context.Context, n *flow.Network, starts [][]int32, trials int, seed uint64,
) (best []int32, length float64, err error) {
	states := levelOfStates(n)
	best = make([]int32, len(n.Nodes))
	oneModule, allApart := n.Codelength(best), n.Codelength(kernel.Identity(len(best)))
	length = oneModule
	for trial := range trials {
		s := search{ctx: ctx, random: work.Rand(seed, uint64(trial))}
		modules, initial, rules := kernel.Identity(len(best)), allApart, sweepRules{onlyLone: true}
		if trial < len(starts) {
			modules, initial, rules = slices.Clone(starts[trial]), n.Codelength(starts[trial]), sweepRules{}
		}
		s.gained = s.sweep(states, modules, rules)
		s.improve(states, modules, minTuningGain*oneModule)
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		if initial-s.gained < length-minSweepGain {
			best, length = modules, initial-s.gained
		}
	}
	renumber(best)
	return best, length, nil
}

// A search is one trial. Once its context has ended, nothing moves and it soon returns.
type search struct {
	ctx    context.Context
	random *rand.Rand
	gained float64 // in bits, since the trial began
}

// improve merges modules, and then tunes them until a round gains at most minGain.
func (s *search) improve(states *level, modules []int32, minGain float64) {
	s.merge(states, modules)
	s.gained += s.sweep(states, modules, sweepRules{})
	for range maxTuningRounds {
		before := s.gained
		s.moveParts(states, modules)
		if s.gained-before <= minGain {
			return
		}
	}
}

// merge collapses the modules into groups and moves those, at ever coarser levels.
func (s *search) merge(l *level, modules []int32) {
	count := renumber(modules)
	if count == len(modules) || s.ctx.Err() != nil {
		return
	}
	s.moveCollapsed(l, modules, kernel.Identity(count), modules)
}

// moveParts is the coarse tuning: it divides each module into parts, and moves those.
// If any has moved, the fine tuning follows, which moves single states.
func (s *search) moveParts(states *level, modules []int32) {
	renumber(modules)
	parts := kernel.Identity(len(modules))
	s.sweep(states, parts, sweepRules{onlyLone: true, bounds: modules})
	start := make([]int32, renumber(parts))
	for state, part := range parts {
		start[part] = modules[state]
	}
	before := s.gained
	s.moveCollapsed(states, parts, start, modules)
	if s.gained > before {
		s.gained += s.sweep(states, modules, sweepRules{})
	}
}

// moveCollapsed collapses the parts of a level and moves them, from the modules in
// start. It writes the outcome to modules.
func (s *search) moveCollapsed(l *level, parts, start, modules []int32) {
	up := l.collapse(parts, len(start))
	s.gained += s.sweep(up, start, sweepRules{})
	s.merge(up, start)
	for group, part := range parts {
		modules[group] = start[part]
	}
}

// sweepRules restrict the moves of a sweep.
type sweepRules struct {
	onlyLone bool    // only a group that is alone in its module moves, which keeps modules small
	bounds   []int32 // if not nil, only groups with the same number here may be together
}

// sweep moves groups in random order, then again those whose neighbours have moved.
// It returns the bits gained.
func (s *search) sweep(l *level, modules []int32, rules sweepRules) (gained float64) {
	p := newPartition(l, modules)
	order, due := kernel.Identity(len(modules)), slices.Repeat([]bool{true}, len(modules))
	s.random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	for range maxSweeps {
		before := gained
		for k, group := range order {
			if k%pollEvery == 0 && s.ctx.Err() != nil {
				return gained
			}
			if !due[group] || rules.onlyLone && p.sizes[modules[group]] > 1 {
				continue
			}
			due[group] = false
			gain := p.move(group, rules.bounds)
			if gain == 0 {
				continue
			}
			gained += gain
			for _, neighbor := range l.neighbors[l.offsets[group]:l.offsets[group+1]] {
				due[neighbor] = true
			}
		}
		if gained-before < minSweepGain {
			break
		}
	}
	return gained
}
