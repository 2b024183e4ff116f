package analysis

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/eval/report"
)

// reportOrder puts the findings before the account of the reading.
var reportOrder = []string{"evidence", "groups", "changes", "nodes", "confidence", "read", "window"}

// Report returns a page with the answers in brief, the pictures, each answer in full, and the Methods.
func (a *Analysis) Report(ctx context.Context, o ShowOptions) (*report.Report, error) {
	answers := slices.SortedStableFunc(slices.Values(a.Answers), func(x, y Answer) int {
		return slices.Index(reportOrder, x.Topic) - slices.Index(reportOrder, y.Topic)
	})
	onFirstScreen := slices.DeleteFunc(slices.Clone(answers), func(answer Answer) bool { return answer.leading == 0 })
	parts := []report.Part{report.Findings(each(onFirstScreen, Answer.inBrief)...)}
	if pictures := a.explorers(o); pictures != nil {
		parts = append(parts, pictures)
	}
	for _, answer := range answers {
		parts = append(parts, report.Text("# "+answer.Question), bullets(answer.Sentences))
		parts = append(parts, answer.details...)
	}
	if o.Scores != nil {
		parts = append(parts, report.Text("# Scores"), report.Text(scoresWords), report.Table(o.Scores))
	}
	parts = append(parts, report.Text("# Methods"), report.Paragraph(a.Methods()), report.Note(
		"This paragraph is in analyze-methods.txt, and the works that it cites are in analyze.bib. "+
			"The figures are in PDF files, at the width of a journal's column."))
	return report.New(stage(ctx, "making the report"), "Communities of "+a.fileName(), parts...)
}

// fileName leaves out the folders, which say more of the user than of the data.
func (a *Analysis) fileName() string {
	if a.options.Name == "-" {
		return "standard input"
	}
	return filepath.Base(cmp.Or(a.options.Name, "a network"))
}

// explorers returns the interactive pictures, with a tab for each level, or nil if there is nothing to draw.
func (a *Analysis) explorers(o ShowOptions) report.Part {
	panels, words := a.panels(o.Truth, a.Groups)
	if len(panels) == 0 {
		return nil
	}
	main := report.AlluvialExplorer(a.Graph, words, a.leadsWithFlows(), panels...)
	if len(a.otherLevels) == 0 {
		return main
	}
	var titles []string
	var parts []report.Part
	for _, level := range a.otherLevels {
		title, kind := counted(len(level.groups), "group"), "Finer"
		if len(level.groups) < len(a.Groups) {
			kind = "Coarser"
		}
		panel, words := level.panel(kind+" groups, not refitted", level.groups)
		titles = append(titles, fmt.Sprintf("%s: %s", kind, title))
		parts = append(parts, report.AlluvialExplorer(nil, words, a.leadsWithFlows(), panel))
	}
	coarser := 0
	for coarser < len(parts) && len(a.otherLevels[coarser].groups) < len(a.Groups) {
		coarser++
	}
	return report.Tabs(slices.Insert(titles, coarser, "The groups of this report"), slices.Insert(parts, coarser, main), coarser)
}

const scoresWords = "Higher is better for all. " +
	"q is modularity, which is high even for shuffled data, and so is no evidence. " +
	"The columns that start with sm say how little the groups change from step to step. " +
	"Any others measure agreement with the known communities, where 1 is perfect; " +
	"those that start with l also ask that labels last."

func (a Answer) inBrief() report.Item {
	return report.Item{Lead: a.Question, Text: cmp.Or(a.brief, strings.Join(first(a.Sentences, a.leading), " "))}
}

func bullets(sentences []string) report.Part {
	return report.Bullets(each(sentences, func(text string) report.Item { return report.Item{Text: text} })...)
}
