package analysis

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/reading"
	"github.com/theseus-bench/theseus/eval/describe"
	"github.com/theseus-bench/theseus/eval/report"
)

// longPause is the share of the whole period from which a pause is worth telling.
const longPause = 0.05

// columnsTold bounds the unused columns that are named, since an export may have fifty.
const columnsTold = 10

func (a *Analysis) readAnswer() Answer {
	answer, r := Answer{Topic: "read", Question: "What did you read?"}, a.input
	answer.say("%s.", a.extent())
	for _, account := range a.accounts {
		for _, doubt := range account.Doubts {
			answer.say("Check the file: %s.", doubt)
		}
	}
	answer.leading = len(answer.Sentences)
	answer.brief = strings.Join(slices.Insert(slices.Clone(answer.Sentences), 1, a.stepsInBrief()), " ")
	if r != nil {
		r.tellColumnsAndTimes(&answer)
	}
	if kinds := kindWords(a.Graph.Kind()); len(kinds) > 0 {
		answer.say("The network is %s.", listed(kinds))
	}
	if attributes := a.Graph.Attributes().Columns(); len(attributes) > 0 {
		answer.say("The nodes have the %s %s.", plural(len(attributes), "attribute"), listed(attributes))
	}
	answer.Sentences = append(answer.Sentences, a.losses()...)
	if a.Graph.Len() > 1 {
		answer.say("The busiest step is %s, with %s.",
			a.Graph.Times().Label(a.activity.busiestStep), counted(a.activity.mostPairs, "linked pair"))
		answer.show(report.Figure(a.activity.figure))
	}
	if r != nil {
		r.tellPause(&answer)
	}
	if len(a.accounts) > 0 {
		lines := each(a.accounts, func(account reading.Account) string { return withoutFolders(account.Line) })
		answer.show(report.Details("How the file was understood", bullets(lines)))
	}
	return answer
}

func (a *Analysis) stepsInBrief() string {
	if a.Graph.Len() == 1 {
		return "There is one step."
	}
	if a.Steps.Window == "" {
		return "Its own times make " + counted(a.Graph.Len(), "step") + "."
	}
	return fmt.Sprintf("The window %q makes %s.", a.Steps.Window, counted(a.Graph.Len(), "step"))
}

// withoutFolders shortens the path with which the line of an account begins, since reports are passed on.
func withoutFolders(line string) string {
	if path, rest, found := strings.Cut(line, ": "); found {
		return filepath.Base(path) + ": " + rest
	}
	return line
}

// extent says how much data there is, and of which period.
func (a *Analysis) extent() string {
	if a.input == nil {
		g, text := a.Graph, counted(len(a.Graph.Nodes()), "node")
		if g.Len() > 1 {
			text += fmt.Sprintf(", from %s to %s", a.momentName(0), a.momentName(g.Len()-1))
		}
		return text
	}
	s, summary := a.input.stream, a.input.summary
	unit := "row"
	if s.HasGatherings() {
		unit = "pair"
	}
	text := counted(s.Len(), unit) + " among " + counted(len(s.Nodes()), "node")
	if summary.Times > 1 {
		text += fmt.Sprintf(", from %s to %s", s.FormatTime(summary.First), s.FormatTime(summary.Last))
	}
	return text
}

func (r *input) tellColumnsAndTimes(answer *Answer) {
	if unused := r.stream.Columns(); len(unused) > 0 {
		if len(unused) > columnsTold+1 {
			unused = append(unused[:columnsTold], fmt.Sprintf("%d more", len(unused)-columnsTold))
		}
		answer.say("Columns not used: %s. Pass columns= to give one a role, such as weight.", listed(unused))
	}
	if _, dated := r.stream.Clock().Date(r.summary.First); !dated && r.summary.Times > fewTimes {
		answer.say("The times are not dates, and are shown as the file has them.")
	}
}

func (r *input) tellPause(answer *Answer) {
	if s := r.summary; s.Times > fewTimes && (s.PauseEnd-s.PauseStart)/(s.Last-s.First) > longPause {
		answer.say("The longest pause, with no new row, is from %s to %s.",
			r.stream.FormatTime(s.PauseStart), r.stream.FormatTime(s.PauseEnd))
	}
}

// losses returns a sentence on what was dropped, or none if it is not known how the data was read.
func (a *Analysis) losses() []string {
	var losses []string
	for _, account := range a.accounts {
		counts := each(account.Dropped, func(d reading.Dropped) string { return fmt.Sprint(d.Count, " ", d.What) })
		if len(counts) > 0 {
			losses = append(losses, strings.Join(counts, ", "))
		}
	}
	switch {
	case len(losses) > 0:
		return []string{"Dropped: " + listed(losses) + "."}
	case len(a.accounts) > 0:
		return []string{"Nothing was dropped."}
	}
	return nil
}

func kindWords(kind graph.Kind) (words []string) {
	if kind.Has(graph.Directed) {
		words = append(words, "directed")
	}
	if kind.Has(graph.Signed) {
		words = append(words, "signed")
	}
	if kind.Has(graph.TwoMode) {
		words = append(words, "two-mode")
	}
	return words
}

func (a *Analysis) windowAnswer() Answer {
	answer := Answer{Topic: "window", Question: "Which window?"}
	answer.show(report.Note("A window is the length of time that makes one step."))
	size := counted(a.Graph.Len(), "step") + ", " + counted(len(a.Graph.Nodes()), "node")
	switch {
	case a.input == nil:
		answer.say("None: the graph is already in steps (%s).", size)
		return answer
	case a.Steps.Window != "" && a.input.windows != nil:
		answer.say("%s, chosen from the data (%s).", a.Steps.Window, size)
	case a.Steps.Window != "":
		answer.say("%s, as you asked (%s).", a.Steps.Window, size)
	case a.Graph.Len() > 1:
		answer.say("None: the file's own times are the steps (%s).", size)
	default:
		answer.say("None: the file is a single snapshot (%s).", size)
	}
	if windows := a.input.windows; len(windows) > 1 {
		name := func(w describe.Window) string { return cmp.Or(w.Window, "the file's own times") }
		answer.say("Next best: %s. Pass window= to choose another.", listed(each(first(windows[1:], told), name)))
		answer.show(report.Details("The windows that were tried", windowsTable(windows), report.Note(
			"Edges is the mean number in a step. "+
				"The gain says how well a window predicts who is active in rows that were hidden. "+
				"The score, 1 for the best, lowers that for too many steps, too few, or nearly empty ones.")))
	}
	return answer
}
