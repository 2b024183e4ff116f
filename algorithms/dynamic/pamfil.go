package dynamic

import (
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// These are the limits of the authors' program, IterModMax.
const (
	pamfilRounds = 20
	// The estimates have settled when they move by less than these shares.
	pamfilResolutionTolerance = 0.01
	pamfilOmegaTolerance      = 0.05
	pamfilMaxOmega            = 1000
	// With more communities than this, a partition is too fine to estimate from.
	pamfilMaxCommunities = 30
)

// pamfilSmallestMeanSize lifts pamfilMaxCommunities for large graphs: any number of
// communities is accepted while they have this many nodes on average.
const pamfilSmallestMeanSize = 5

// PamfilOptions holds what Pamfil takes besides Options.
type PamfilOptions struct {
	// Omega is the coupling of the first round, in mean edge weights.
	Omega float64
	// HalfCoupling estimates omega as the authors' program does, at half the value
	// that makes multislice modularity equal the log posterior.
	HalfCoupling bool
	// Restart runs the whole search of Transversal in every round, as the paper does.
	// Otherwise a round improves the partition of the one before, which is faster.
	Restart bool
}

// Pamfil is the iterative modularity maximisation of Pamfil, Howison, Lambiotte and
// Porter (2019). It maximises as Transversal does, fits a degree-corrected planted
// partition with persistent labels to the result, and takes the resolution and omega at which
// multislice modularity is that model's log posterior. It repeats this, from
// o.Resolution and p.Omega, until they settle or for at most 20 rounds. The estimates
// are in the result's About. It takes plain graphs only.
func Pamfil(ctx context.Context, g *graph.Graph, p PamfilOptions, o Options) (*community.Communities, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	if err := o.requirePlain(g); err != nil {
		return nil, err
	}
	if err := checkOmega(p.Omega); err != nil {
		return nil, err
	}
	unit, err := meanEdgeWeight(ctx, g)
	if err != nil {
		return nil, err
	}
	var rounds []pamfilRound
	var labels []int32
	setting := multisliceSetting{o.Resolution, min(p.Omega, pamfilMaxOmega)}
	for len(rounds) < pamfilRounds {
		o.Resolution = setting.resolution
		network, err := multislice(ctx, g, setting.tieWeight(unit), o)
		if err != nil {
			return nil, err
		}
		search := newMultisliceSearch(network, stepsOfCopies(g), o)
		if p.Restart {
			labels, err = search.best(ctx)
		} else {
			labels, err = search.resume(ctx, labels)
		}
		if err != nil {
			return nil, err
		}
		found, err := communitiesOfCopies(g, labels)
		if err != nil {
			return nil, err
		}
		counts, err := countPartition(ctx, g, found, unit, o.AcrossGaps)
		if err != nil {
			return nil, err
		}
		rounds = append(rounds, pamfilRound{setting, found, counts})

		setting = counts.nextSetting(setting, p.HalfCoupling)
		if setting.isNear(rounds[len(rounds)-1].setting) {
			return rounds[len(rounds)-1].result(unit, len(rounds), true), nil
		}
		// Back at a setting that was tried, the rounds are going in a circle.
		cycle := slices.IndexFunc(rounds, func(r pamfilRound) bool { return setting.isNear(r.setting) })
		if cycle >= 0 {
			return bestPamfilRound(rounds[cycle:]).result(unit, len(rounds), false), nil
		}
	}
	// The first half of the rounds still depends on the start, so it does not compete.
	return bestPamfilRound(rounds[pamfilRounds/2:]).result(unit, len(rounds), false), nil
}

// resume is a shorter search than best. It improves the previous round's labels, or in
// the first round those found under weak coupling. Labels that never change compete with
// them, so that noise in an early round does not decide the result.
func (s *multisliceSearch) resume(ctx context.Context, previous []int32) (labels []int32, err error) {
	if s.omega <= s.weakTie || s.totalWeight == 0 {
		if labels, err = s.fromSingletons(ctx); err != nil {
			return nil, err
		}
		return s.relabelled(ctx, labels)
	}
	if previous == nil {
		previous, err = s.fromWeakCoupling(ctx)
		if err != nil {
			return nil, err
		}
	}
	labels, err = s.improve(ctx, previous)
	if err != nil {
		return nil, err
	}
	labels = slices.Clone(labels) // the solver reuses its memory
	fixed, err := s.fromFixedLabels(ctx)
	if err == nil {
		fixed, err = s.improve(ctx, fixed)
	}
	if err == nil && s.network.Quality(fixed) > s.network.Quality(labels) {
		return fixed, nil
	}
	return labels, err
}

// A multisliceSetting has its omega in mean edge weights, so that the unit of the
// weights does not matter.
type multisliceSetting struct{ resolution, omega float64 }

func (s multisliceSetting) tieWeight(unit float64) float64 { return min(s.omega*unit, math.MaxFloat64) }

func (s multisliceSetting) isNear(old multisliceSetting) bool {
	return math.Abs(s.resolution-old.resolution) <= pamfilResolutionTolerance*old.resolution &&
		math.Abs(s.omega-old.omega) <= pamfilOmegaTolerance*old.omega
}

type pamfilRound struct {
	setting multisliceSetting
	found   *community.Communities
	counts  partitionCounts
}

// modularity is the round's normalised multislice modularity at its own setting.
func (r pamfilRound) modularity() float64 {
	c, omega := r.counts, r.setting.omega
	return (c.inside - r.setting.resolution*c.expectedInside + omega*c.keptTies) / (c.total + omega*c.ties)
}

func bestPamfilRound(rounds []pamfilRound) pamfilRound {
	best := rounds[0]
	for _, round := range rounds[1:] {
		if round.modularity() > best.modularity() {
			best = round
		}
	}
	return best
}

func (r pamfilRound) result(unit float64, rounds int, converged bool) *community.Communities {
	facts := []community.Fact{
		{Name: "resolution", Value: r.setting.resolution},
		{Name: "omega", Value: r.setting.tieWeight(unit)},
		{Name: "rounds", Value: rounds},
	}
	model, fits := r.counts.fit()
	facts = append(facts, community.Fact{Name: "converged", Value: converged && fits})
	if fits {
		facts = append(facts,
			community.Fact{Name: "theta_in", Value: model.thetaIn},
			community.Fact{Name: "theta_out", Value: model.thetaOut},
			community.Fact{Name: "persistence", Value: model.persistence},
			community.Fact{Name: "labels", Value: model.labels})
	}
	return r.found.WithAbout(facts)
}

// A persistentPartition is the model. Two nodes have thetaIn times the weight that their
// degrees predict if they share a label, and thetaOut times if not. At each step a node
// copies its label with probability persistence, and otherwise draws one uniformly.
type persistentPartition struct {
	thetaIn, thetaOut, persistence float64
	labels                         int
}

// setting returns the values at which multislice modularity is the model's log
// posterior, up to a factor and a constant.
func (m persistentPartition) setting() multisliceSetting {
	edgeEvidence := math.Log(m.thetaIn / m.thetaOut)
	tieEvidence := math.Log1p(float64(m.labels) * m.persistence / (1 - m.persistence))
	return multisliceSetting{(m.thetaIn - m.thetaOut) / edgeEvidence, tieEvidence / edgeEvidence}
}

// partitionCounts are sums over all steps. Weights are in mean edge weights, and nodes
// without edges count only in the ties.
type partitionCounts struct {
	total, inside  float64 // the weight of all edges, and of those within communities
	expectedInside float64 // what the degrees alone predict for inside
	ties, keptTies float64 // a node's moves to its next step, and those that keep the label
	labels         int     // distinct over all steps
	steps          int     // those with edges
	nodes, groups  int     // with edges, summed over the steps
}

// fit returns the model of highest likelihood, and false if the partition gives none in
// which communities are denser than the rest.
func (c partitionCounts) fit() (persistentPartition, bool) {
	// A count of zero would make a logarithm infinite, and the next round could never
	// leave it. So at least half an edge lies outside, and half a label changes.
	const leastCount = 0.5
	if c.groups <= c.steps {
		return persistentPartition{}, false
	}
	model := persistentPartition{
		thetaIn:  c.inside / c.expectedInside,
		thetaOut: max(c.total-c.inside, leastCount) / (c.total - c.expectedInside),
		labels:   c.labels,
	}
	if c.ties > 0 {
		keptShare, labels := min(c.keptTies, c.ties-leastCount)/c.ties, float64(c.labels)
		model.persistence = max(0, (labels*keptShare-1)/(labels-1))
	}
	return model, model.thetaIn > model.thetaOut && model.thetaOut > 0
}

// nextSetting returns the estimates. If the partition is too coarse or too fine to give
// any, it moves the old setting by the authors' factors.
func (c partitionCounts) nextSetting(old multisliceSetting, halfCoupling bool) multisliceSetting {
	// A partition with one community a step needs a higher resolution and weaker ties.
	// One that is too fine needs a lower resolution.
	const raiseResolution, loosenTies, lowerResolution = 1.2, 0.9, 0.8
	model, fits := c.fit()
	tooFine := c.groups > pamfilMaxCommunities*c.steps && c.nodes < pamfilSmallestMeanSize*c.groups
	switch {
	case c.steps == 0:
		return old
	case c.groups <= c.steps:
		return multisliceSetting{min(raiseResolution*old.resolution, math.MaxFloat64), loosenTies * old.omega}
	case !fits, tooFine:
		return multisliceSetting{lowerResolution * old.resolution, old.omega}
	}
	next := model.setting()
	if halfCoupling {
		next.omega /= 2
	}
	next.omega = min(next.omega, pamfilMaxOmega)
	return next
}

// countPartition needs communities that give each present node one label.
func countPartition(
	ctx context.Context, g *graph.Graph, found *community.Communities, unit float64, acrossGaps bool,
) (partitionCounts, error) {
	var counts partitionCounts
	lastLabel, lastStep := make([]int32, g.Names().Len()), slices.Repeat([]int{-1}, g.Names().Len())
	seen, volumes := map[int32]bool{}, map[int32]float64{}
	var groups []int32 // the keys of volumes, in a fixed order so that sums repeat exactly
	snapshots, steps := g.Cursor(), found.Cursor()
	for t := range g.Len() {
		s, labels := snapshots.Snapshot(t), steps.Step(t).Labels
		clear(volumes)
		groups = groups[:0]
		stepVolume := 0.0
		for row, node := range s.Nodes {
			label, degree := labels[row], 0.0
			for i := s.Offsets[row]; i < s.Offsets[row+1]; i++ {
				weight := s.Weight(i) / unit
				degree += weight
				if labels[s.Neighbors[i]] == label {
					counts.inside += weight / 2
				}
			}
			if degree > 0 {
				if volumes[label] == 0 {
					groups = append(groups, label)
					seen[label] = true
				}
				volumes[label] += degree
				stepVolume += degree
				counts.nodes++
			}
			if lastStep[node] >= 0 && (acrossGaps || lastStep[node] == t-1) {
				counts.ties++
				if lastLabel[node] == label {
					counts.keptTies++
				}
			}
			lastLabel[node], lastStep[node] = label, t
		}
		for _, label := range groups {
			counts.expectedInside += volumes[label] * volumes[label] / (2 * stepVolume)
		}
		if stepVolume > 0 {
			counts.steps++
		}
		counts.total += stepVolume / 2
		counts.groups += len(groups)
		if err := work.Progress(ctx, "pamfil", t+1, g.Len()); err != nil {
			return counts, err
		}
	}
	counts.labels = len(seen)
	return counts, nil
}

// meanEdgeWeight is over all steps, and 1 if there is no edge. It keeps a running mean,
// because the sum could overflow.
func meanEdgeWeight(ctx context.Context, g *graph.Graph) (float64, error) {
	mean, edges, cursor := 0.0, 0.0, g.Cursor()
	for t := range g.Len() {
		for _, e := range cursor.Edges(t) {
			edges++
			mean += (e.Weight - mean) / edges
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
	}
	if edges == 0 {
		return 1, nil
	}
	return mean, nil
}
