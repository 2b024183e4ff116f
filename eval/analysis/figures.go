package analysis

import (
	"context"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/eval/describe"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/table"
)

const (
	// fewSteps is the most steps that an alluvial diagram shows better than a map, whatever the turnover.
	fewSteps = 12
	// briefStay is the mean share of the steps, from a node's first to its last, below which a map is mostly white.
	briefStay = 0.5
	// columnWidth is that of a journal, in inches. The legend and the alluvial diagram must fit it.
	columnWidth, inLegend, flowColumns = 3.4, 10, 12
	mostNamed                          = 30 // as many groups as a map keeps of thousands
)

// ShowOptions are what the report and the figures show beside the findings. Each may be nil.
type ShowOptions struct {
	Truth  *community.Communities // known groups, in the steps of the graph
	Scores *table.Table           // as a script's evaluate names them; only the report has them
}

func (a *Analysis) leadsWithFlows() bool {
	return len(a.Groups) > 0 && a.Graph.Len() > 1 && (a.Graph.Len() <= fewSteps || a.activity.meanStay < briefStay)
}

// Figures are the pictures of an analysis.
type Figures struct {
	// Lead suits the data best: the alluvial diagram for few steps or much turnover, or else the map.
	// With no groups to draw it is the activity over time. It is as wide as a page.
	Lead *plot.Figure
	// These are as wide as a journal's column. One that would show nothing is nil.
	Map, Alluvial, Activity *plot.Figure
}

// Figures draws the groups, and the activity over time.
func (a *Analysis) Figures(ctx context.Context, o ShowOptions) (f Figures, err error) {
	ctx = stage(ctx, "drawing")
	panels, words := a.panels(o.Truth, first(a.Groups, mostNamed))
	words.MostInLegend = inLegend
	page := plot.Page{Width: columnWidth}
	err = together(ctx, func() (err error) {
		if len(panels) > 0 {
			f.Map, err = plot.AnnotatedTAM(ctx, panels, "", words, page)
		}
		return err
	}, func() (err error) {
		if len(a.Groups) > 0 && a.Graph.Len() > 1 {
			f.Alluvial, err = plot.AnnotatedAlluvial(ctx, panels, plot.Selection{Steps: activity.Spread(a.Graph.Len(), flowColumns)}, words, page)
		}
		return err
	})
	if err != nil {
		return f, err
	}
	if a.Graph.Len() > 1 {
		f.Activity = a.activity.figure.WithPage(plot.Page{Width: columnWidth, Columns: 1, HideNotes: true})
	}
	switch {
	case a.leadsWithFlows():
		f.Lead = f.Alluvial.WithPage(plot.Page{})
	case f.Map != nil:
		f.Lead = f.Map.WithPage(plot.Page{})
	default:
		f.Lead = a.activity.figure
	}
	return f, nil
}

// panels returns what to draw, with the moments and the names of some groups.
func (a *Analysis) panels(truth *community.Communities, named []describe.Community) (panels []plot.Panel, words plot.AnnotationOptions) {
	var own plot.Panel
	switch {
	case len(a.Groups) > 0 && a.Verdict.Evidence == Faint:
		own, words = a.found.panel("Groups found (faint evidence)", named)
	case len(a.Groups) > 0:
		own, words = a.found.panel("Groups found", named)
	case len(a.roles.groups) > 0:
		own, words = a.roles.panel("Roles, which meet mostly across", a.roles.groups)
	}
	if truth != nil {
		panels = append(panels, plot.Panel{Title: "Known groups", Communities: truth})
		words.Names = append([]map[string]string{nil}, words.Names...)
	}
	if own.Communities != nil {
		panels = append(panels, own)
	}
	words.Moments = each(a.history.moments(), func(m moment) plot.Moment { return plot.Moment{Text: a.mark(m), Step: m[0].Step} })
	return panels, words
}

func (p partition) panel(title string, named []describe.Community) (plot.Panel, plot.AnnotationOptions) {
	return plot.Panel{Title: title, Communities: p.Communities}, plot.AnnotationOptions{Names: []map[string]string{p.names(named)}}
}
