package events

import (
	"context"
	"math"
	"slices"
)

// falseAlarms bounds, roughly, the chance that steady churn passes any one kind of test anywhere.
const falseAlarms = 0.05

// few is the fewest nodes that are no coincidence, where nothing else speaks of chance.
const few = 3

// pause is the most steps from one part of an event to the next at which the two are joined untested.
// Detectors date the nodes of one event apart, the more so the finer the steps are.
func (t *Table) pause() int32 { return int32(max(1, min(len(t.steps)/10, 2), len(t.steps)/40)) }

// surpriseNeeded is Bonferroni's bound, in nats, for one of so many tests.
func surpriseNeeded(tests int) float64 { return math.Log(float64(max(tests, 1)) / falseAlarms) }

// negligible is the tenth by which Greene et al. (2010) tell a change of size from none.
func negligible(part, whole int32) bool { return 10*int64(part) <= int64(whole) }

// A series is some moves that concern one group, in order of step.
type series struct {
	group    int32
	points   []point
	ordinary float64 // the weight of its churn: the points in no surge, and what is expected in the others
	surges   []surge
}

// A point is the moves of a series at one step.
type point struct {
	step  int32
	count int32   // the moves; in a signed series, those in less those out
	share float64 // the part of its group's churn that is expected in the series
	anew  bool    // it cannot be in one surge with the point before
	moves []*move
	// The sums of the group's sizes before the step and up to it: its members' chances to move.
	chancesBefore, chances float64
}

// A surge is a run of points with more moves than churn explains.
type surge struct {
	points   []point
	expected float64
}

func (s surge) first() int32 { return s.points[0].step }
func (s surge) last() int32  { return s.points[len(s.points)-1].step }

func (s surge) window() window { return window{s.first(), s.last()} }

func (s surge) moves() (moves []*move) {
	for _, p := range s.points {
		moves = append(moves, p.moves...)
	}
	return moves
}

// add appends a move to a series, which it must not precede.
func (t *Table) add(s *series, m *move, count int32) *point {
	if n := len(s.points); n == 0 || s.points[n-1].step != m.step {
		before := t.sizesBefore(s.group, m.step-1)
		// A group that is new had no members, so it is measured by those that it gets.
		size := max(t.size(s.group, m.step-1), 1)
		s.points = append(s.points, point{step: m.step, share: 1, chancesBefore: before, chances: before + float64(size)})
	}
	p := &s.points[len(s.points)-1]
	p.count, p.moves = p.count+count, append(p.moves, m)
	return p
}

// A scan finds the surges of some series that share one rate of churn.
type scan struct {
	series []*series
	// signed series count gains less losses. Their rate is that of the variance.
	signed bool
	// upheaval says that most nodes move at every step, which is more than churn can be.
	upheaval bool
	tests    int
	pause    int32
}

// surprise is Chernoff's bound on −ln P(count or more). For a Poisson count of mean μ it is
// k ln(k/μ) − k + μ, and for a difference of two with variance μ it is k asinh(k/μ) − √(k² + μ²) + μ.
func (c scan) surprise(count int32, expected float64) float64 {
	k, mu := math.Abs(float64(count)), max(expected, 1e-12)
	switch {
	case k < 2:
		return 0
	case c.signed:
		return k*math.Asinh(k/mu) - math.Hypot(k, mu) + mu
	case k <= mu:
		return 0
	}
	return k*math.Log(k/mu) - k + mu
}

func (c scan) weight(p point) float64 {
	if c.signed {
		return float64(p.count) * float64(p.count)
	}
	return float64(p.count)
}

// run estimates the rate of churn from what is in no surge, and the surges from the rate, by turns.
// The first rounds allow only surges of one step: at too low a rate, all time would be one surge.
func (c scan) run(ctx context.Context, t *Table) error {
	// longest, in points, keeps the time linear. A longer event is joined from several surges.
	const shortRounds, longRounds, longest = 3, 3, 64
	var chances float64
	var groupSteps int
	for _, total := range t.totals[:max(len(t.totals)-1, 0)] {
		chances, groupSteps = chances+float64(total.members), groupSteps+int(total.groups)
	}
	chances = max(chances, 1)
	needed, ordinary := surpriseNeeded(c.tests), c.firstRate(chances, groupSteps)*chances
	c.pause = t.pause()
	for _, s := range c.series {
		t.markBreaks(s)
	}
	for round := range shortRounds + longRounds {
		next := 0.0
		for _, s := range c.series {
			if err := ctx.Err(); err != nil {
				return err
			}
			rate, points := ordinary/chances, 1
			if round >= shortRounds {
				// A slow event must not pass for churn, so a series is judged by the others, if there are any.
				others := chances - s.points[0].share*t.sizesBefore(s.group, int32(len(t.steps)-1))
				if points = longest; 10*others > chances {
					rate = max(ordinary-s.ordinary, 0) / others
				}
			}
			if c.upheaval {
				rate = 0
			}
			c.segment(s, points, rate, 0.5/chances, needed)
			if points > 1 && rate == 0 && len(s.surges) == 0 {
				s.takeWhole()
			}
			next += s.ordinary
		}
		if round >= shortRounds && next == ordinary {
			break
		}
		ordinary = next
	}
	return nil
}

// takeWhole makes a surge of a few moves one way, in a history with no others. They are too few to
// stand out from churn, but there is none to mistake them for.
func (s *series) takeWhole() {
	sum := int32(0)
	for _, p := range s.points {
		if p.anew || p.count*s.points[0].count <= 0 {
			return
		}
		sum += p.count
	}
	if max(sum, -sum) >= few {
		s.surges = append(s.surges, surge{points: s.points})
	}
}

// markBreaks parts the successive points that cannot be of one event, since it moves a node once: most
// nodes of the later one have moved since the earlier, or together they move more than the group has.
func (t *Table) markBreaks(s *series) {
	since := s.points[0].step
	for i := 1; i < len(s.points); i++ {
		a, b := s.points[i-1], &s.points[i]
		if len(a.moves) >= few { // a stray in between does not hide an event
			since = a.step
		}
		again := count(b.moves, func(m *move) bool { return m.previous >= since })
		moved := max(a.count+b.count, -a.count-b.count)
		b.anew = 2*int(again) > len(b.moves) || moved > max(t.size(s.group, a.step-1), t.size(s.group, b.step), 2)
	}
}

// firstRate is low however many events there are: it is that of the lone moves, or the lower
// quartile over groups and steps.
func (c scan) firstRate(chances float64, groupSteps int) float64 {
	lone, rates := 0.0, map[[2]int32]float64{}
	for _, s := range c.series {
		for _, p := range s.points {
			if c.weight(p) == 1 {
				lone++
			}
			rates[[2]int32{s.group, p.step}] += c.weight(p) / (p.chances - p.chancesBefore)
		}
	}
	quartile := (groupSteps-1)/4 - max(groupSteps-len(rates), 0) // the cells that are missing have no move
	if groupSteps < 4 || quartile < 0 {
		return lone / chances
	}
	sorted := make([]float64, 0, len(rates))
	for _, rate := range rates {
		sorted = append(sorted, rate)
	}
	slices.Sort(sorted)
	return max(lone/chances, sorted[quartile])
}

// segment chooses the surges with the most surprise in all, at a price of needed for each. Even
// where there is no churn, waiting for a further move counts against a surge, at the rate doubt.
func (c scan) segment(s *series, longest int, rate, doubt, needed float64) {
	points := s.points
	expected := func(from, to int) float64 {
		return rate * points[to].share * (points[to].chances - points[from].chancesBefore)
	}
	best, starts := make([]float64, len(points)+1), make([]int, len(points)+1)
	for to := range points {
		best[to+1], starts[to+1] = best[to], -1
		count := int32(0)
		for from := to; from >= 0 && to-from < longest && (from == to || !points[from+1].anew); from-- {
			count += points[from].count
			mu := expected(from, to) + doubt*points[to].share*max(points[to].chances-points[from].chances, 0)
			// A run that ends with nothing out of the ordinary is better without that end.
			if !c.signed && float64(count) <= mu || c.signed && (count*points[to].count <= 0 || float64(count)*float64(count) <= mu) {
				break
			}
			if gain := best[from] + c.surprise(count, mu) - needed; gain > best[to+1] {
				best[to+1], starts[to+1] = gain, from
			}
		}
	}
	s.surges, s.ordinary = s.surges[:0], 0
	joinedEnd := 0
	for end := len(points); end > 0; {
		from := starts[end]
		if from < 0 {
			end--
			s.ordinary += c.weight(points[end])
			continue
		}
		s.ordinary += expected(from, end-1)
		if n := len(s.surges); n > 0 && c.continues(points[from:end], s.surges[n-1].points) {
			s.surges, end = s.surges[:n-1], joinedEnd
		}
		s.surges = append(s.surges, surge{points[from:end], expected(from, end-1)})
		joinedEnd, end = end, from
	}
	slices.Reverse(s.surges)
}

// continues reports whether a surge follows another in the same direction, after no more than a
// pause or twice the usual wait within both.
func (c scan) continues(earlier, later []point) bool {
	wait := func(points []point) int32 {
		return (points[len(points)-1].step - points[0].step) / int32(max(len(points)-1, 1))
	}
	a, b := earlier[len(earlier)-1], later[0]
	return !b.anew && (a.count > 0) == (later[len(later)-1].count > 0) && b.step-a.step <= max(c.pause, 2*min(wait(earlier), wait(later)))
}
