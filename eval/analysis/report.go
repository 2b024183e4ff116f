package analysis

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/report"
	"github.com/theseus-bench/theseus/eval/table"
)

// inLegend is how many groups the picture names.
const inLegend = 15

// reportOrder puts the findings before the account of the reading.
var reportOrder = []string{"evidence", "groups", "changes", "nodes", "confidence", "read", "window"}

// ShowOptions are what the report and the picture show beside the findings. Each may be nil.
type ShowOptions struct {
	Truth  *community.Communities // known groups, in the steps of the graph
	Scores *table.Table           // as a script's evaluate names them; only the report has them
}

// Picture returns the map of the groups or, if there are none to draw, the activity over time.
func (a *Analysis) Picture(ctx context.Context, o ShowOptions) (*plot.Figure, error) {
	panels, words := a.maps(o.Truth, inLegend)
	if len(panels) == 0 {
		return a.activity.figure, nil
	}
	return plot.AnnotatedTAM(ctx, panels, "", words, plot.Page{})
}

// Report returns a page with the answers in brief, the map, and then each answer in full.
func (a *Analysis) Report(ctx context.Context, o ShowOptions) (*report.Report, error) {
	answers := slices.SortedStableFunc(slices.Values(a.Answers), func(x, y Answer) int {
		return slices.Index(reportOrder, x.Topic) - slices.Index(reportOrder, y.Topic)
	})
	parts := []report.Part{report.Findings(each(answers, Answer.inBrief)...)}
	if panels, words := a.maps(o.Truth, len(a.Groups)); len(panels) > 0 {
		parts = append(parts, report.Text("# The map"), report.AnnotatedExplorer(a.Graph, words, panels...))
	}
	for _, answer := range answers {
		parts = append(parts, report.Text("# "+answer.Question), bullets(answer.Sentences))
		parts = append(parts, answer.details...)
	}
	if o.Scores != nil {
		parts = append(parts, report.Text("# Scores"), report.Text(scoresWords), report.Table(o.Scores))
	}
	return report.New(ctx, "Communities of "+cmp.Or(a.options.Name, "a network"), parts...)
}

const scoresWords = "Higher is better for all. " +
	"q is modularity, which is high even for shuffled data, and so is no evidence. " +
	"The columns that start with sm say how little the groups change from step to step. " +
	"Any others measure agreement with the known communities, where 1 is perfect; " +
	"those that start with l also ask that labels last."

func (a Answer) inBrief() report.Item {
	return report.Item{Lead: a.Question, Text: strings.Join(first(a.Sentences, a.leading), " ")}
}

func bullets(sentences []string) report.Part {
	return report.Bullets(each(sentences, func(text string) report.Item { return report.Item{Text: text} })...)
}

// maps returns the panels to draw, with the moments and the names of the first groups.
func (a *Analysis) maps(truth *community.Communities, named int) (panels []plot.Panel, words plot.AnnotationOptions) {
	if truth != nil {
		panels, words.Names = append(panels, plot.Panel{Title: "Known groups", Communities: truth}), append(words.Names, nil)
	}
	if len(a.Groups) == 0 {
		return panels, words
	}
	title := "Groups found"
	if a.Verdict.Evidence == Faint {
		title += " (faint evidence)"
	}
	moments, _ := a.moments()
	words.Moments = each(moments, func(m moment) plot.Moment { return plot.Moment{Text: a.mark(m), Step: m[0].Step} })
	words.Names = append(words.Names, a.groupNames(named))
	return append(panels, plot.Panel{Title: title, Communities: a.Found}), words
}

// groupNames returns the short names of the first groups, by label.
func (a *Analysis) groupNames(most int) map[string]string {
	names := map[string]string{}
	for _, group := range first(a.Groups, most) {
		names[a.Found.Labels().Name(group.Label)] = group.ShortName
	}
	return names
}
