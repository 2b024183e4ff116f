package blockmodel

import (
	"context"
	"math"
)

const (
	// minBackground keeps one stray contact from being impossible.
	minBackground = 1e-3
	// minInside keeps a fit that has found nothing from dividing by zero.
	minInside = 1e-3
	// A hazard stays within these bounds: labels that never change, and those that never last.
	minHazard, maxHazard = 1e-6, 5.0
	// Expectation-maximisation creeps where labels are uncertain, so its steps are lengthened
	// by up to overshoot times, but not so as to change a parameter by more than a factor e^longestStep.
	overshoot, longestStep = 8.0, 0.5
	// minSweeps is how long a fit may go on while it has found nothing.
	minSweeps = 4
	// A fit has converged when a sweep moves the mean belief by less than beliefTolerance,
	// and its parameters by less than the factor e^parameterTolerance.
	beliefTolerance, parameterTolerance = 4e-3, 0.03
)

// parameters are what the model learns, besides the sizes of the groups.
type parameters struct {
	// Of the contacts that degrees predict, the share background falls anywhere and the share
	// inside within a group. They are w and a in the package's formula, and add up to about 1.
	background, inside float64
	// hazard is the rate at which a node draws a new label on entering a period.
	hazard float64
}

// newParameters have the given share of contacts inside groups.
func newParameters(inside, hazard float64) parameters {
	return parameters{background: 1 - inside, inside: inside, hazard: hazard}
}

// A group is a label in one period.
type group struct {
	believed     float64 // its share of the period's degree under the present beliefs
	inverseShare float64 // 1/f: the share assumed throughout a sweep
	prior        float64 // the chance that a node which draws a new label draws this one
}

// A fit is belief propagation under way for a fixed number of labels.
type fit struct {
	parameters
	net        *network
	labels     int
	messages   messages
	groups     []group // by period and label, with one more for belief that names no label
	oddsInside float64 // inside/background
	keep       float64 // exp(-hazard)
	chain      chain
	totals     sweepTotals
	// evidence is the Bethe estimate of the log-likelihood, less that of a single group.
	evidence float64
	// leaveOneOut is the same for each contact in turn, predicted from all the others.
	leaveOneOut float64
	// The strides lengthen the steps of learning: of a/w, and of the hazard.
	densityStride, hazardStride stride
}

func newFit(start labelling, p parameters) *fit {
	net := start.net
	f := &fit{
		parameters: p, net: net, labels: start.labels, groups: make([]group, net.periods()*(start.labels+1)),
	}
	f.messages = newMessages(start, &f.oddsInside)
	for slot, period := range net.period {
		f.messages.addShare(int32(slot), f.groupsIn(period), net.degree(int32(slot))/net.volume[period])
	}
	return f
}

func (f *fit) groupsIn(period int32) []group {
	return f.groups[int(period)*(f.labels+1):][:f.labels+1]
}

// keepBetween returns the chance that a node draws no new label from one period to a later one.
func (f *fit) keepBetween(from, to int32) float64 {
	if to == from+1 {
		return f.keep
	}
	return expOfNegative(f.hazard * float64(to-from))
}

// settle sweeps with the parameters held, so that beliefs can catch up with them.
func (f *fit) settle(ctx context.Context, sweeps int) {
	for range sweeps {
		f.prepare()
		f.sweep(ctx)
		f.assess()
	}
}

// learn alternates sweeps and updates of the parameters, until they converge or come to nothing.
func (f *fit) learn(ctx context.Context, maxSweeps int) {
	for sweeps := 1; sweeps <= maxSweeps; sweeps++ {
		f.settle(ctx, 1)
		if ctx.Err() != nil || sweeps >= minSweeps && f.foundNothing() {
			return
		}
		step := max(f.learnDensities(), f.learnHazard())
		if f.beliefChange() < beliefTolerance && step < parameterTolerance {
			return
		}
	}
}

// foundNothing reports whether the groups do no good, even before their price is paid.
func (f *fit) foundNothing() bool { return f.evidence < 1 && f.leaveOneOut < f.net.groupPenalty() }

// beliefChange is the mean change of belief in the last sweep, from 0 to 2.
func (f *fit) beliefChange() float64 { return f.totals.moved / float64(len(f.net.reverse)) }

// prepare fixes, for one sweep, the tables that follow from the parameters and the beliefs.
func (f *fit) prepare() {
	f.oddsInside, f.keep = f.inside/f.background, math.Exp(-f.hazard)
	overall := make([]float64, f.labels)
	for t := range f.net.periods() {
		for r, g := range f.groupsIn(int32(t))[:f.labels] {
			overall[r] += max(g.believed, 0)*f.net.volume[t] + minBelief
		}
	}
	normalise(overall)
	for t, volume := range f.net.volume {
		groups := f.groupsIn(int32(t))
		named := volume * max(1-groups[f.labels].believed, 0)
		for r := range groups[:f.labels] {
			// No group is taken to be smaller than one end of a contact.
			share := max(groups[r].believed*volume, 1) / max(named, 1)
			groups[r].inverseShare = 1 / share
			// Half of the prior is the group's overall size, so that an empty group can be born.
			groups[r].prior = (max(groups[r].believed*volume, 0) + (named+1)*overall[r]) / (2*named + 1)
		}
	}
}

// assess finds the evidence from the totals of a sweep.
func (f *fit) assess() {
	contacts, expected, totals := f.net.contacts(), f.net.expected, &f.totals
	// This is the Poisson log-likelihood of one group, at its best rate.
	oneGroup := contacts*math.Log(contacts/expected) - contacts
	// Both kinds of normaliser leave out a factor w for each end or contact.
	shared := contacts*math.Log(f.background) - f.inside*contacts - f.background*expected - oneGroup
	backgrounds := totals.contacts.backgrounds.log()
	f.evidence = totals.chains.log() + backgrounds + totals.crowding + shared
	f.leaveOneOut = -backgrounds - totals.crowding + shared
}

// learnDensities updates w and a, and returns how far the logarithm of their ratio moved.
func (f *fit) learnDensities() float64 {
	contacts, tally := f.net.contacts(), &f.totals.contacts
	expectedInside := max(contacts+f.totals.crowding/f.inside, 1)
	// Each rate is contacts seen over contacts expected, smoothed as by Laplace so that it is never 0.
	background := (tally.background + 1) / (f.net.expected + 2)
	inside := (contacts - tally.background + 1) / (expectedInside + 2)
	step := f.densityStride.lengthen(math.Log(inside / background / f.oddsInside))
	odds := min(max(f.oddsInside*math.Exp(step), minInside), 1/minBackground)
	step = math.Log(odds / f.oddsInside)
	f.background = contacts / (f.net.expected + odds*expectedInside)
	f.inside = odds * f.background
	return math.Abs(step)
}

// A stride lengthens the steps in the logarithm of a parameter while they go one way,
// and leaves them as they are once they turn.
type stride struct{ factor, last float64 }

func (s *stride) lengthen(step float64) float64 {
	if step*s.last > 0 {
		s.factor = min(2*s.factor, overshoot)
	} else {
		s.factor = 1
	}
	s.last = step
	return math.Copysign(max(min(math.Abs(step)*s.factor, longestStep), math.Abs(step)), step)
}

// learnHazard updates the hazard, and returns by what share the expected redraws moved.
func (f *fit) learnHazard() float64 {
	old, exposure := f.hazard, f.totals.exposure
	step := f.hazardStride.lengthen(math.Log((f.totals.redraws + minBelief) / (exposure + minBelief)))
	f.hazard = min(max(old*math.Exp(step), minHazard), maxHazard)
	// One redraw is added, so that a hazard which makes no difference counts as settled.
	return exposure * math.Abs(f.hazard-old) / (1 + exposure*old)
}

// labelling returns the present beliefs.
func (f *fit) labelling() labelling {
	result := newLabelling(f.net, f.labels)
	for slot := range result.slots {
		result.slots[slot] = f.messages.marginal(int32(slot))
	}
	return result
}
