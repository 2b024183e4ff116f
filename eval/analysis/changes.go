package analysis

import (
	"math"
	"slices"
	"time"

	"github.com/theseus-bench/theseus/core/events"
	"github.com/theseus-bench/theseus/eval/describe"
)

const (
	mostMoments = 5
	day         = 24 * time.Hour
)

// A history sorts what happens by whether it is news.
type history struct {
	ofGroups   []describe.Episode   // those that recur in the refits, by falling number of nodes
	unstable   int                  // the changes of groups that do not
	attendance []describe.Episode   // changes in who is there, strongest first
	rhythm     [][]describe.Episode // changes of attendance that come at one time of day, on several days
}

func (a *Analysis) sortChanges(episodes []describe.Episode) (h history) {
	names := make([]string, a.Found.Labels().Len())
	for _, group := range a.Groups {
		names[group.Label] = group.ShortName
	}
	visitors := a.visitors(episodes)
	for _, e := range episodes {
		switch e.What = e.Tell(names, a.Graph.Times()); {
		case e.Attendance() || a.isAbsence(e, visitors):
			h.attendance = append(h.attendance, e)
		case a.recurs(a.recurrence(e)):
			e.What += a.usualHour(e)
			h.ofGroups = append(h.ofGroups, e)
		default:
			h.unstable++
		}
	}
	// Not by their share of those present, or a few nodes in a quiet year would outrank many in a busy one.
	ranked(h.ofGroups, magnitude)
	a.Changes = slices.Concat(h.ofGroups, h.attendance)
	if a.stepsWithinDays() {
		h.rhythm, h.attendance = a.dailyRhythm(h.attendance)
	}
	return h
}

// magnitude is the number of nodes that take part. For a recurring state it is that of its largest moment.
func magnitude(e describe.Episode) (most float64) {
	nodes := map[int]float64{}
	for _, event := range e.Events {
		nodes[event.Step] += float64(len(event.Nodes()))
		most = max(most, nodes[event.Step])
	}
	return most
}

// comesOrGoes reports whether most nodes of an episode enter or leave the network.
func comesOrGoes(e describe.Episode) bool {
	outside := 0
	for _, event := range e.Events {
		for _, flow := range event.Flows {
			if flow.From == events.None || flow.To == events.None {
				outside += len(flow.Nodes)
			}
		}
	}
	return e.Kind != "recurring" && 2*outside > e.Count
}

// visitors returns the labels of the groups that are away now and then: twice or more, or within a
// day, or for a few windows. Any other return is an event of its own.
func (a *Analysis) visitors(episodes []describe.Episode) map[int32]bool {
	const briefShare = 0.1 // of the steps
	visitors, returned, left := map[int32]bool{}, map[int32]bool{}, map[int32]int{}
	for _, e := range ranked(slices.Clone(episodes), func(e describe.Episode) float64 { return -float64(e.Step) }) {
		before, after := e.Labels()
		for _, label := range append(before, after...) {
			switch {
			case !comesOrGoes(e):
			case e.Kind == "death":
				left[label] = e.Step
			case e.Kind == "return":
				brief := a.Steps.Window != "" && float64(e.Step-left[label]) <= briefShare*float64(a.Graph.Len())
				visitors[label], returned[label] = returned[label] || brief || a.stepsWithinDays(), true
			}
		}
	}
	return visitors
}

// isAbsence reports whether an episode only says that a group, or a part of one, is or is not there for a while.
func (a *Analysis) isAbsence(e describe.Episode, visitors map[int32]bool) bool {
	before, after := e.Labels()
	when, _, _ := a.date(e.Step)
	start, _, _ := a.date(0)
	end, _, _ := a.date(a.Graph.Len() - 1)
	daily := a.stepsWithinDays() && end.Sub(start) > day
	endsNow := func(g describe.Community) bool { return slices.Contains(before, g.Label) && g.End <= e.Step }
	// A first coming and a last going are events, unless the data has no day beyond them.
	switch {
	case !comesOrGoes(e):
		return false
	case e.Kind == "birth":
		return daily && when.Sub(start) < day/2
	case e.Kind == "death" && slices.ContainsFunc(a.Groups, endsNow):
		return daily && end.Sub(when) < day/2
	case e.Kind == "grow" || e.Kind == "shrink":
		return a.stepsWithinDays()
	}
	return slices.ContainsFunc(append(before, after...), func(label int32) bool { return visitors[label] })
}

// date returns when a step starts, and how long it is, if the times are dates.
func (a *Analysis) date(step int) (start time.Time, length time.Duration, dated bool) {
	times := a.Graph.Times()
	span := times.Span(step)
	start, dated = times.Clock().Date(span.Start)
	end, _ := times.Clock().Date(span.End)
	return start, end.Sub(start), dated
}

func (a *Analysis) stepsWithinDays() bool {
	if a.Graph.Len() < 2 {
		return false
	}
	start, _, dated := a.date(0)
	end, _, _ := a.date(a.Graph.Len() - 1)
	next, _, _ := a.date(1)
	return dated && min(next.Sub(start), end.Sub(start)/time.Duration(a.Graph.Len()-1)) <= day/2
}

// direction says how an episode changes attendance, in words that can go before a time of day.
func direction(e describe.Episode) string {
	switch e.Kind {
	case "silence":
		return "activity stops"
	case "leave", "death", "shrink":
		return "nodes leave"
	}
	return "nodes arrive"
}

// dailyRhythm groups the episodes that go the same way at about the same time on different days.
// A night without activity belongs to the rhythm even if the data has only one.
func (a *Analysis) dailyRhythm(episodes []describe.Episode) (rhythm [][]describe.Episode, rest []describe.Episode) {
	var sets [][]describe.Episode
	for _, e := range episodes {
		when, length, _ := a.date(e.Step)
		at := slices.IndexFunc(sets, func(set []describe.Episode) bool {
			other, _, _ := a.date(set[0].Step)
			apart := math.Abs(math.Remainder(float64(when.Sub(other)), float64(day)))
			return direction(set[0]) == direction(e) && (e.Kind == "silence" || apart <= float64(max(length, time.Hour)))
		})
		switch {
		case e.Kind == "silence" && !a.isNight(e):
			rest = append(rest, e)
		case at < 0:
			sets = append(sets, []describe.Episode{e})
		default:
			sets[at] = append(sets[at], e)
		}
	}
	for _, set := range sets {
		start, _, _ := a.date(set[0].Step)
		onAnotherDay := func(e describe.Episode) bool {
			when, _, _ := a.date(e.Step)
			return when.Sub(start).Abs() > day/2
		}
		if set[0].Kind == "silence" || slices.ContainsFunc(set, onAnotherDay) {
			rhythm = append(rhythm, set)
		} else {
			rest = append(rest, set...)
		}
	}
	return rhythm, ranked(rest, func(e describe.Episode) float64 { return e.Strength })
}

// isNight reports whether a silence ends on the next day.
func (a *Analysis) isNight(e describe.Episode) bool {
	from, _, _ := a.date(e.Step)
	until, _, _ := a.date(e.Until)
	return until.Sub(from) < day && until.YearDay() != from.YearDay()
}

// A moment is the changes of groups at one step, largest first.
type moment []describe.Episode

func (h history) moments() (moments []moment) {
	for _, change := range h.ofGroups {
		if at := slices.IndexFunc(moments, func(m moment) bool { return m[0].Step == change.Step }); at >= 0 {
			moments[at] = append(moments[at], change)
		} else {
			moments = append(moments, moment{change})
		}
	}
	return first(ranked(moments, func(m moment) (nodes float64) {
		for _, change := range m {
			nodes += magnitude(change)
		}
		return nodes
	}), mostMoments)
}
