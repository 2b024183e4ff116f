package analysis

import (
	"fmt"
	"math"

	"github.com/theseus-bench/theseus/eval/report"
)

// concentrated is the share of the rows, in the busiest 5% of the pairs, that may explain a faint gain.
const concentrated = 0.4

var evidenceWords = map[Evidence]string{
	Strong: "Yes: the evidence for communities is strong.",
	Faint:  "A little: the evidence for communities is faint, so treat the groups below as tentative.",
	None: "No: there is no evidence of communities, so none are drawn. " +
		"There may be none, or too few data to show them.",
}

func (a *Analysis) evidenceAnswer() Answer {
	answer := Answer{Topic: "evidence", Question: "Is there anything here?"}
	v, t := a.Verdict, a.Verdict.ofGroups()
	switch {
	case v.Evidence == None:
		answer.say("%s", evidenceWords[None])
	case len(a.Groups) == 0:
		answer.say("The default method finds %s evidence for communities. "+
			"But %s finds no groups that predict hidden links, so none are drawn.", v.Evidence, a.methodName())
	default:
		answer.say("%s The groups predict hidden links %s times as well as the nodes' activity alone does.",
			evidenceWords[v.Evidence], timesAsWell(t.data.Gain))
	}
	answer.say("The gain in prediction, where 0 is none, is %s.", t.data.gainWords())
	if t.shuffled != nil {
		answer.extend("On the same data, shuffled to have no communities, it is %.2f.", t.shuffled.Gain)
	} else {
		answer.extend("The shuffle was skipped, since the file is so large.")
	}
	if len(a.Groups) > 0 && v.outdone() {
		answer.say("The grade is that of the default method, whose groups do better than those of %s: it gains %.2f.",
			a.methodName(), v.auto.data.Gain)
	}
	if v.Evidence == Faint && a.input != nil && a.input.summary.BusiestShare > concentrated {
		answer.say("The busiest 5%% of the pairs have %s of the rows, so the gain may rest on a few pairs "+
			"that meet very often.", percent(a.input.summary.BusiestShare))
	}
	if len(a.Groups) == 0 && v.method != nil {
		answer.say("What %s returned is in analyze-communities.csv all the same.", a.methodName())
	}
	answer.leading = len(answer.Sentences)
	answer.show(report.Note("Some links are hidden, and then predicted with the groups and without. "+
		"The gain is the logarithm of how much likelier the groups make them: 0 is no help, and 0.69 is twice as likely. "+
		"The true gain is probably between low and high. "+
		"The default method, auto, grades the evidence, whichever method finds the groups. "+
		"The shuffle rewires who meets whom, and keeps how active each node is and how often pairs recur. "+
		"Random gatherings, such as lists of authors, and mere nearness can pass this test with no communities."),
		trialsTable(v))
	return answer
}

func timesAsWell(gain float64) string {
	if gain < 1 {
		return fmt.Sprintf("%.2f", math.Exp(gain))
	}
	return fmt.Sprintf("%.1f", math.Exp(gain))
}

func (t trial) gainWords() string {
	return fmt.Sprintf("%.2f (95%% interval %.2f to %.2f)", t.Gain, t.Low, t.High)
}
