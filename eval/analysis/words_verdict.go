package analysis

import (
	"fmt"

	"github.com/theseus-bench/theseus/eval/report"
)

// concentrated is the share of the rows, in the busiest 5% of the pairs, that may explain faint evidence.
const concentrated = 0.4

var evidenceWords = map[Evidence]string{
	Strong: "Yes: the evidence for communities is strong.",
	Faint:  "Probably: the evidence for communities is faint, so treat the groups below as tentative.",
	None: "No: there is no evidence of communities, so none are drawn. " +
		"There may be none, or too few data to show them.",
}

func (a *Analysis) evidenceAnswer() Answer {
	answer, v := Answer{Topic: "evidence", Question: "Is there anything here?"}, a.Verdict
	switch {
	case v.Shape == "roles":
		answer.say("There is no evidence of communities, but there are roles: " +
			"kinds of node that meet other kinds more than their own, as buyers and sellers do.")
		if roles := a.roles.groups; len(roles) > 0 {
			answer.say("%s detect.roles returns them.", namesOf(roles, "role"))
		}
	case v.Evidence == None:
		answer.say("%s", evidenceWords[None])
	case len(a.Groups) == 0:
		answer.say("The default method finds %s evidence for communities. "+
			"But %s finds no groups that predict hidden links, so none are drawn.", v.Evidence, a.methodName())
	default:
		answer.say("%s", evidenceWords[v.Evidence])
		if words := v.contrastWords(); words != "" {
			answer.extend("Pairs meet %s.", words)
		}
	}
	a.tellShape(&answer)
	answer.leading = len(answer.Sentences)
	if v.Evidence == Faint && a.input != nil && a.input.summary.BusiestShare > concentrated {
		answer.say("The busiest 5%% of the pairs have %s of the rows, so the evidence may rest on a few pairs "+
			"that meet very often.", percent(a.input.summary.BusiestShare))
	}
	if v.ofMethod != nil && len(a.Groups) > 0 {
		answer.say("That verdict is the default method's. The groups below are those of %s, "+
			"which predict hidden links too.", a.methodName())
	} else if v.ofMethod != nil {
		answer.say("What %s returned is in analyze-communities.csv all the same.", a.methodName())
	}
	answer.show(report.Note("Groups are fitted without some pairs and some times, and must then predict how often " +
		"those pairs meet at those times. The evidence says how sure it is that they do better than the nodes' " +
		"activity alone. How much more often pairs meet inside says how sharp the groups are, which is another matter."))
	return answer
}

func (a *Analysis) tellShape(answer *Answer) {
	switch shape := a.Verdict.Shape; {
	case shape == "gradient":
		answer.say("But this may be a gradient, as on a ring or a map, where each node meets those near it. " +
			"If so, the borders between the groups are arbitrary.")
	case shape == "passing" && a.Graph.Len() == 1:
		answer.say("With one step, the test cannot tell groups that last from passing ones, such as meetings.")
	case shape == "passing":
		answer.say("But the groups are passing: they predict links at their own time, and not at others. " +
			"That happens if groups or nodes come and go fast, but also with mere meetings.")
	}
}

// contrastWords follows "pairs meet". It is empty if the test measured no contrast.
func (v Verdict) contrastWords() string {
	const format = "%.*f times as often inside a group as across groups"
	switch contrast := v.Contrast; {
	case contrast >= 100:
		return "over 100 times as often inside a group as across groups"
	case contrast >= 9.95:
		return fmt.Sprintf(format, 0, contrast)
	case contrast > 1:
		return fmt.Sprintf(format, 1, contrast)
	}
	return ""
}
