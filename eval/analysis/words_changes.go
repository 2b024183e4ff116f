package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/eval/describe"
	"github.com/theseus-bench/theseus/eval/report"
)

func (a *Analysis) changesAnswer() Answer {
	answer, h := Answer{Topic: "changes", Question: "When does it change?", leading: 1}, a.history
	if a.Graph.Len() == 1 {
		answer.say("There is only one step, so nothing can change.")
		answer.leading = 0
		return answer
	}
	moments := h.moments()
	for _, m := range moments {
		clauses := each(first(m, told), func(change describe.Episode) string { return change.What })
		answer.say("At %s, %s.", a.momentName(m[0].Step), strings.Join(clauses, "; "))
	}
	switch {
	case len(moments) > 0:
		answer.brief = strings.Join(each(first(moments, 2), a.momentInBrief), " ")
	case presenceOf(a.firmGroups()) < presenceOf(a.Groups)/2:
		answer.say("No moment stands out, but most groups are not firm enough to show one.")
	case h.unstable > 0:
		answer.say("No change of the groups recurs in the refits.")
	case len(a.movers) > 0:
		answer.say("No moment stands out: any change of the groups is gradual or brief.")
	default:
		answer.say("The groups do not change.")
	}
	if len(moments) > 0 && h.unstable > 0 {
		answer.say("Left out, since most refits do not show the same: %s.", counted(h.unstable, "other change"))
	}
	if len(h.rhythm) > 0 {
		answer.say("Attendance has a daily rhythm: %s.", a.rhythmWords())
	}
	if len(h.attendance) > 0 {
		clauses := each(first(h.attendance, 2), func(e describe.Episode) string {
			return "at " + a.momentName(e.Step) + ", " + e.What
		})
		answer.say("Attendance changes: %s.", strings.Join(clauses, "; "))
	}
	if len(moments) == 0 {
		answer.leading = min(len(answer.Sentences), 2)
	}
	if len(a.Changes) > 0 {
		answer.show(report.Details("The changes, as a table", a.changesTable(), report.Note(
			"Changes of the groups come first, by the number of nodes that take part, and then those of attendance.")))
	}
	return answer
}

// momentInBrief tells the largest change, and leaves out the names if there are too many to take in.
func (a *Analysis) momentInBrief(m moment) string {
	const mostLetters = 120
	what := m[0].What
	if len(what) > mostLetters {
		what = gist(m[0])
	}
	return fmt.Sprintf("At %s, %s.", a.momentName(m[0].Step), what)
}

// usualHour ends the sentence of a recurring state with the time of day at which most nodes
// move, if they do so on more than one day.
func (a *Analysis) usualHour(e describe.Episode) string {
	if e.Kind != "recurring" || !a.stepsWithinDays() {
		return ""
	}
	nodes, days, usual := map[string]int{}, map[string]map[int]bool{}, ""
	for _, event := range e.Events {
		when, _, _ := a.date(event.Step)
		clock := when.Format("15:04")
		if days[clock] == nil {
			days[clock] = map[int]bool{}
		}
		nodes[clock], days[clock][when.YearDay()] = nodes[clock]+len(event.Nodes()), true
		if len(days[clock]) > 1 && nodes[clock] > nodes[usual] {
			usual = clock
		}
	}
	if usual == "" {
		return ""
	}
	return ", above all each day at about " + usual
}

// rhythmWords tells the strongest parts of the rhythm, in the order of the day.
func (a *Analysis) rhythmWords() string {
	type part struct{ clock, words string }
	parts := each(first(a.history.rhythm, told+1), func(set []describe.Episode) part {
		if set[0].Kind == "silence" {
			return part{"24:00", "activity stops overnight"}
		}
		clocks := each(set, func(e describe.Episode) string {
			when, _, _ := a.date(e.Step)
			return when.Format("15:04")
		})
		slices.Sort(clocks)
		return part{clocks[len(clocks)/2], direction(set[0]) + " at about " + clocks[len(clocks)/2]}
	})
	slices.SortStableFunc(parts, func(x, y part) int { return cmp.Compare(x.clock, y.clock) })
	return listed(each(parts, func(p part) string { return p.words }))
}

// momentName is a step's label for a sentence, where a bare number would run into a count: "At 3, 4 nodes move".
func (a *Analysis) momentName(step int) string {
	label := a.Graph.Times().Label(step)
	if allDigits(label) {
		return "time " + label
	}
	return label
}

var changeWords = map[string]string{
	"birth": "a group appears", "death": "a group disappears", "return": "groups return",
	"grow": "a group grows", "shrink": "a group shrinks", "replace": "members are replaced",
}

// gist tells a change in a few words.
func gist(e describe.Episode) string {
	before, after := e.Labels()
	switch {
	case e.Kind == "merge":
		return counted(len(before), "group") + " merge"
	case e.Kind == "split":
		return "a group splits in " + number(len(after))
	case e.Kind == "move":
		return counted(e.Count, "node") + " change group"
	case e.Kind == "recurring":
		return counted(e.Count, "node") + " regroup by turns"
	case e.Kind == "return" && len(after) == 1:
		return "a group returns"
	}
	return changeWords[e.Kind]
}

// mark is a moment's text on a picture.
func (a *Analysis) mark(m moment) string { return a.momentName(m[0].Step) + ": " + gist(m[0]) }
