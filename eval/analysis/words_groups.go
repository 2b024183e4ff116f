package analysis

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/theseus-bench/theseus/eval/describe"
	"github.com/theseus-bench/theseus/eval/report"
)

const (
	groupsTold = 10
	// An attribute matches the groups from the first agreement, and partly from the second.
	matches, partlyMatches = 0.7, 0.3
	// wholeLife is the share of the steps from which a group's first and last times are not worth telling.
	wholeLife = 0.9
)

func (a *Analysis) groupsAnswer() Answer {
	answer := Answer{Topic: "groups", Question: "What groups are there?", leading: 1}
	largest := listed(each(first(a.Groups, told), func(g describe.Community) string { return g.ShortName }))
	if len(a.Groups) > told {
		answer.say("%s, chiefly %s.", counted(len(a.Groups), "group"), largest)
	} else {
		answer.say("%s: %s.", counted(len(a.Groups), "group"), largest)
	}
	if main := a.mainGroups(); len(a.Groups) > groupsTold && main <= len(a.Groups)/2 {
		answer.extend("Nodes spend %s of their time in the main %s; the rest are small or brief.",
			percent(mainShare), number(main))
	}
	for _, found := range first(a.agreements, told) {
		answer.extend("The groups %s the attribute %s: the agreement is %.2f, where 1 is perfect and 0 is chance.",
			found.verb(), found.attribute, found.ami)
	}
	answer.Sentences = append(answer.Sentences, each(first(a.Groups, groupsTold), a.groupSentence)...)
	if len(a.Groups) > groupsTold {
		answer.say("analyze-groups.csv has all %s.", number(len(a.Groups)))
	}
	answer.show(report.Details("The main groups, as a table", a.groupsTable(), report.Note(
		"Size is the mean number of members. "+
			"Steadiness is 1 if they stay the same from step to step, and 0 if all are replaced. "+
			"Inside is the share of their links that stay in the group.")))
	return answer
}

func (found agreement) verb() string {
	switch {
	case found.ami >= matches:
		return "match"
	case found.ami >= partlyMatches:
		return "partly match"
	}
	return "do not match"
}

func (a *Analysis) groupSentence(group describe.Community) string {
	text, times := group.ShortName, a.Graph.Times()
	if group.Name != "" {
		text += " (" + group.Name + ")"
	}
	text += ": about " + counted(int(math.RoundToEven(group.Size)), "member")
	if life := group.End - group.Start; life == 1 && a.Graph.Len() > 1 {
		text += ", only at " + times.Label(group.Start)
	} else if float64(life) < wholeLife*float64(a.Graph.Len()) {
		text += ", from " + times.Label(group.Start) + " to " + times.Label(group.End-1)
	}
	if len(group.Core) > 0 {
		text += "; its core includes " + a.core(group, told)
	}
	return text + "."
}

func (a *Analysis) core(group describe.Community, most int) string {
	return listed(each(first(group.Core, most), a.Found.Names().Name))
}

func (a *Analysis) changesAnswer() Answer {
	answer := Answer{Topic: "changes", Question: "When does it change?", leading: told}
	if a.Graph.Len() == 1 {
		answer.say("There is only one step, so nothing can change.")
		return answer
	}
	if len(a.Changes) == 0 {
		answer.say("No moment stands out: any change is gradual or brief.")
		return answer
	}
	moments, laterSilences := a.moments()
	for _, m := range moments {
		what := each(m, func(change describe.Change) string { return change.What })
		answer.say("At %s, %s.", a.momentName(m[0].Step), strings.Join(what, "; "))
	}
	if len(laterSilences) > 0 {
		answer.say("Activity also stops after %s.", listed(each(laterSilences, a.Graph.Times().Label)))
	}
	answer.show(report.Details("The moments, strongest first", a.changesTable(), report.Note(
		"Strength is the share of the nodes that take part, beyond the usual share. "+
			"For a silence it is its share of the whole period.")))
	return answer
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
	"merge": "groups merge", "split": "a group splits", "move": "nodes move",
	"leave": "nodes leave", "arrive": "nodes arrive",
	"birth": "a group appears", "death": "a group disappears", "silence": "a pause follows",
}

// mark is a moment's text on the map.
func (a *Analysis) mark(m moment) string {
	return a.momentName(m[0].Step) + ": " + cmp.Or(changeWords[m[0].Kind], m[0].Kind)
}

func (a *Analysis) nodesAnswer() Answer {
	answer := Answer{Topic: "nodes", Question: "Who moves, and who bridges?", leading: 2}
	switch movers := a.movers(); {
	case len(movers) > 0:
		answer.say("%s of %s moved between groups, %s.",
			number(len(movers)), counted(len(a.Nodes), "node"), a.chiefMovers(movers))
		answer.show(a.nodesTable(movers, "changes", "flexibility",
			func(n describe.Node) (any, any) { return n.Changes, n.Flexibility }))
	case a.Verdict.ofGroups().data.method == "static":
		answer.say("The method, static, keeps each node in one group, so it shows no moves.")
	default:
		answer.say("No node changes group.")
	}
	if bridges := a.bridges(); len(bridges) > 0 {
		answer.say("The main bridges, whose links are spread over several groups: %s.", a.firstNames(bridges))
		answer.show(a.nodesTable(bridges, "bridging", "participation",
			func(n describe.Node) (any, any) { return n.Bridging, n.Participation }))
	}
	answer.show(report.Note("Group is the node's main one. " +
		"Flexibility is the share of its chances to change group that it took. " +
		"Participation is 0 if all its links go to one group, and nears 1 as they spread over many. " +
		"Bridging adds it up over the steps, so that a node that is seldom seen cannot lead. " +
		"analyze-nodes.csv has every node."))
	return answer
}

func (a *Analysis) chiefMovers(movers []describe.Node) string {
	names := listed(each(first(movers, told), func(n describe.Node) string {
		return fmt.Sprintf("%s (%s)", a.Found.Names().Name(n.Node), counted(n.Changes, "move"))
	}))
	switch {
	case movers[0].Changes > movers[len(movers)-1].Changes:
		return "most often " + names
	case len(movers) > told:
		return "such as " + names
	}
	return "namely " + names
}

func (a *Analysis) firstNames(nodes []describe.Node) string {
	return listed(each(first(nodes, told), func(n describe.Node) string { return a.Found.Names().Name(n.Node) }))
}

func (a *Analysis) confidenceAnswer() Answer {
	answer := Answer{Topic: "confidence", Question: "How sure is this?", leading: 1}
	if a.Found.Confidence(0) == nil {
		answer.say("%s does not say how sure it is of each node. The default method does.", a.methodName())
		return answer
	}
	doubtful := a.doubtful()
	answer.say("For %s of %s, the method is on average at least %s sure of the group.",
		number(len(a.Nodes)-len(doubtful)), counted(len(a.Nodes), "node"), percent(sure))
	if a.Verdict.Evidence == Faint {
		answer.extend("That takes the groups to be real, for which the evidence is faint.")
	}
	if len(doubtful) > 0 {
		answer.say("It is least sure of %s. Doubtful places are paler on the map.", a.firstNames(doubtful))
	}
	answer.say("On real data such figures run high: read them as a ranking from sure to doubtful.")
	return answer
}
