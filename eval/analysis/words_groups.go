package analysis

import (
	"fmt"
	"math"
	"slices"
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
	groups := a.firmGroups()
	if len(groups) == 0 {
		answer.say("%s were found, but none recurs in most refits, so only the pictures show them.", counted(len(a.Groups), "group"))
	} else {
		answer.say("%s", namesOf(groups, "group"))
		if share := presenceOf(groups) / presenceOf(a.Groups); share < mainShare {
			answer.extend("That is only %s of all membership: the rest does not recur in refits.", percent(share))
		}
	}
	answer.brief = answer.Sentences[0]
	for _, found := range first(a.agreements, 1) {
		if found.ami >= partlyMatches {
			answer.brief += fmt.Sprintf(" The groups %s the attribute %s.", found.verb(), found.attribute)
		}
	}
	if main := mainGroups(groups); len(groups) > groupsTold && main <= len(groups)/2 {
		answer.extend("The largest %s hold %s of their membership; the rest are small or brief.", number(main), percent(mainShare))
	}
	for i, found := range first(a.agreements, told) {
		if i > 0 && found.ami < partlyMatches {
			break
		}
		answer.extend("The groups %s the attribute %s: the agreement is %.2f, where 1 is perfect and 0 is chance.",
			found.verb(), found.attribute, found.ami)
	}
	answer.Sentences = append(answer.Sentences, each(first(groups, groupsTold), a.groupSentence)...)
	if others := len(a.Groups) - len(groups); others > 0 && len(groups) > 0 {
		answer.say("Left out, as lone nodes or because most refits do not find them: %s, with %s of all membership.",
			counted(others, "other group"), percent(1-presenceOf(groups)/presenceOf(a.Groups)))
	}
	if len(a.Groups) > len(first(groups, groupsTold)) {
		answer.say("analyze-groups.csv has all %s.", number(len(a.Groups)))
	}
	if len(a.otherLevels) > 0 {
		counts := each(a.otherLevels, func(level partition) string { return number(len(level.groups)) })
		levels := fmt.Sprintf("There are levels: the nodes can also be put in %s groups.", strings.Join(counts, " or "))
		if len(counts) == 1 && len(a.otherLevels[0].groups) < len(a.Groups) {
			levels = fmt.Sprintf("There are levels: these groups lie within %s larger ones.", counts[0])
		} else if len(counts) == 1 {
			levels = fmt.Sprintf("There are levels: these groups divide into %s smaller ones.", counts[0])
		}
		answer.say("%s The report shows each level, and detect.levels returns them.", levels)
		answer.brief += " " + levels
	}
	answer.show(report.Details("The main groups, as a table", a.groupsTable(), report.Note(
		"Size is the mean number of members. "+
			"Steadiness is 1 if they stay the same from step to step, and 0 if all are replaced. "+
			"Inside is the share of their links that stay in the group. "+
			"Stability is the share of the refits that agree on its members.")))
	return answer
}

// namesOf counts some groups and names the first.
func namesOf(groups []describe.Community, noun string) string {
	names := each(groups, func(g describe.Community) string { return g.ShortName })
	if len(groups) > told+1 {
		return sentence("%s, chiefly %s.", counted(len(groups), noun), listed(names[:told]))
	}
	return sentence("%s: %s.", counted(len(groups), noun), listed(names))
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
	return sentence("%s; most central are %s.", text, a.central(group, told))
}

func (a *Analysis) central(group describe.Community, most int) string {
	return listed(each(first(a.found.central[group.Label], most), a.title))
}

func (a *Analysis) nodesAnswer() Answer {
	answer := Answer{Topic: "nodes", Question: "Who moves, and who bridges?"}
	switch movers := a.movers; {
	case len(movers) > 0:
		answer.say("%s of %s moved between groups, %s.",
			number(len(movers)), counted(len(a.Nodes), "node"), a.chiefMovers(movers))
		if slices.ContainsFunc(a.Changes, mergesOrSplits) {
			answer.extend("That counts those whom a merge or a split took along.")
		}
		answer.show(a.nodesTable(movers, "changes", "flexibility",
			func(n describe.Node) (any, any) { return n.Changes, n.Flexibility }))
	case a.methodName() == "static" || a.options.Method == nil && a.Verdict.chosen == "static":
		answer.say("The method, static, keeps each node in one group, so it shows no moves.")
	case slices.ContainsFunc(a.Nodes, func(n describe.Node) bool { return n.Changes > 0 }):
		answer.say("No node's move recurs in most refits.")
	default:
		answer.say("No node changes group.")
	}
	if bridges := leading(a.Nodes, func(n describe.Node) float64 { return n.Bridging }); len(bridges) > 0 {
		answer.say("The main bridges, whose links are spread over several groups: %s.", a.firstNames(bridges))
		answer.show(a.nodesTable(bridges, "bridging", "participation",
			func(n describe.Node) (any, any) { return n.Bridging, n.Participation }))
	}
	answer.show(report.Note("Group is the node's main one. A change counts here only if most refits agree on both its ends. " +
		"Flexibility is the share of its chances to change group that it took. " +
		"Participation is 0 if all its links go to one group, and nears 1 as they spread over many. " +
		"Bridging adds it up over the steps, so that a node that is seldom seen cannot lead. " +
		"analyze-nodes.csv has every node."))
	return answer
}

func mergesOrSplits(e describe.Episode) bool { return e.Kind == "merge" || e.Kind == "split" }

func (a *Analysis) chiefMovers(movers []describe.Node) string {
	names := listed(each(first(movers, told), func(n describe.Node) string {
		return fmt.Sprintf("%s (%s)", a.title(n.Node), counted(n.Changes, "move"))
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
	return listed(each(first(nodes, told), func(n describe.Node) string { return a.title(n.Node) }))
}

func (a *Analysis) confidenceAnswer() Answer {
	answer := Answer{Topic: "confidence", Question: "How sure is this?", leading: 1}
	if len(a.refits) == 0 {
		answer.say("The network is too large to refit, so nothing above was checked in that way. Pass refits=5 to do it anyway.")
		return answer
	}
	answer.say("In %s without a fifth of the data, a node is in the same group %s of the time.",
		counted(len(a.refits), "refit"), percent(a.stability()))
	if len(a.refits) < folds {
		answer.extend("That is a rough check: for a paper, pass refits=20.")
	}
	doubtful := leading(a.Nodes, func(n describe.Node) float64 { return 0.5 - n.Confidence })
	if len(doubtful) > 0 {
		which := "such as"
		if len(doubtful) <= told {
			which = "namely"
		}
		answer.say("Most refits disagree on %s of %s, %s %s.",
			number(len(doubtful)), counted(len(a.Nodes), "node"), which, a.firstNames(doubtful))
	}
	answer.say("The map is paler where refits disagree. Only the groups, moves and changes that most refits show are told.")
	answer.show(report.Note("This says how firmly the data holds the answer. It does not say that the answer is true, " +
		"or that another window would give the same."))
	return answer
}
