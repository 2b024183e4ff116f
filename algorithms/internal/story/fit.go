package story

import "math"

// Each end of a contact aims at its own group with probability a, the group's share, and otherwise at
// anyone. If the group holds the part f of the degree that the end can meet, the contact is
//
//	1 − a + a/f   times as likely as by degrees alone if it stays inside, and
//	1 − a         times as likely if it leaves.
//
// A contact earns its weight times the mean logarithm of its two ends' ratios. A group takes the
// common share, or pays ½ ln(volume) + ln 2 for one of its own.

// volumes are the sums over a spot's nodes that its fit depends on.
type volumes struct {
	degrees, squares float64
	inside           float64 // the weight of the contacts among them
}

// with adds a node, or with a sign of -1 removes it.
func (v volumes) with(degree, inside, sign float64) volumes {
	return volumes{v.degrees + sign*degree, v.squares + sign*degree*degree, v.inside + sign*inside}
}

// reach is f. It leaves out the end's own degree, or a lone pair would seem to have had a choice.
func (v volumes) reach(inverseVolume float64) float64 {
	if v.degrees <= 0 {
		return 0
	}
	return min(max(v.degrees-v.squares/v.degrees, 0)*inverseVolume, 1)
}

// A share is a, with ln(1 − a).
type share struct{ aimed, logRest float64 }

func newShare(aimed float64) share { return share{aimed, math.Log1p(-aimed)} }

// insideRatio is 1 − a + a/f.
func (a share) insideRatio(reach float64) float64 {
	const leastReach = 1e-9
	return 1 - a.aimed + a.aimed/max(reach, leastReach)
}

func (v volumes) fit(a share, inverseVolume float64) float64 {
	fit := (v.degrees/2 - v.inside) * a.logRest
	if v.inside > 0 {
		fit += v.inside * math.Log(a.insideRatio(v.reach(inverseVolume)))
	}
	return fit
}

// leaving counts the ends that leave their groups, and those that would if none were aimed.
type leaving struct{ seen, expected, degrees float64 }

func (l *ledger) leavingOf(g *group) (sum leaving) {
	for i := range g.spots {
		s := &g.spots[i]
		sum.seen += s.degrees - 2*s.inside
		sum.expected += s.degrees * (1 - s.reach(l.inverse[int(g.first)+i]))
		sum.degrees += s.degrees
	}
	return sum
}

// share matches the ends that leave, with half an imagined one each way.
func (sum leaving) share() share { return newShare(max(1-(sum.seen+0.5)/(sum.expected+1), 0)) }

func (l *ledger) commonShare() share {
	var all leaving
	for label := range l.groups {
		sum := l.leavingOf(&l.groups[label])
		all.seen, all.expected = all.seen+sum.seen, all.expected+sum.expected
	}
	return all.share()
}

// refit chooses a group's share, and finds its fit and the slopes of that fit.
func (l *ledger) refit(g *group) {
	sum, inverse := l.leavingOf(g), l.inverse[min(g.first, l.periods()):]
	own, common := sum.share(), l.prices.share
	ownFit, commonFit := -math.Log(2*math.Sqrt(1+sum.degrees)), 0.0
	for i := range g.spots {
		if s := &g.spots[i]; s.degrees > 0 {
			ownFit += s.fit(own, inverse[i])
			commonFit += s.fit(common, inverse[i])
		}
	}
	l.fit += max(ownFit, commonFit) - g.fit
	g.fit, g.share, g.stale, g.hasSlopes = max(ownFit, commonFit), common, false, false
	if ownFit > commonFit {
		g.share = own
	}
}

// slopesOf returns a group whose spots' lift and crowd are set. They serve only to propose moves.
func (l *ledger) slopesOf(label int32) *group {
	g := &l.groups[label]
	if g.hasSlopes {
		return g
	}
	g.hasSlopes = true
	for i := range g.spots {
		s, inverse := &g.spots[i], l.inverse[int(g.first)+i]
		if reach := s.reach(inverse); reach > 0 {
			ratio := g.share.insideRatio(reach)
			s.lift = float32(math.Log(ratio) - g.share.logRest)
			s.crowd = float32(g.share.logRest/2 - s.inside*g.share.aimed*inverse/(reach*reach*ratio))
		}
	}
	return g
}

// gainOfMember returns what a node of the given degree, with that much of it inside, adds to a spot's fit.
func (l *ledger) gainOfMember(g *group, t int32, degree, inside float64, isMember bool) float64 {
	// In a spot this many times its size, the slopes are good enough.
	const large = 8
	s := g.at(t)
	if s.degrees >= large*degree && s.inside > 0 {
		return inside*float64(s.lift) + degree*float64(s.crowd)
	}
	sign := 1.0
	if isMember {
		sign = -1
	}
	return sign * (s.with(degree, inside, sign).fit(g.share, l.inverse[t]) - s.fit(g.share, l.inverse[t]))
}
