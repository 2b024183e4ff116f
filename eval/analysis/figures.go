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
)

// A size is the room of a figure.
type size struct {
	page         plot.Page
	named, steps int // the most groups in its legend, and columns of an alluvial diagram
}

var (
	textWidth   = size{named: 15, steps: 16}
	columnWidth = size{page: plot.Page{Width: 3.4}, named: 8, steps: 10}
)

// ShowOptions are what the report and the figures show beside the findings. Each may be nil.
type ShowOptions struct {
	Truth  *community.Communities // known groups, in the steps of the graph
	Scores *table.Table           // as a script's evaluate names them; only the report has them
}

func (a *Analysis) leadsWithFlows() bool {
	return len(a.Groups) > 0 && a.Graph.Len() > 1 && (a.Graph.Len() <= fewSteps || a.activity.meanStay < briefStay)
}

// Picture returns the figure that suits the data: an alluvial diagram for few steps or much
// turnover, or else the map. With no groups to draw it is the activity over time.
func (a *Analysis) Picture(ctx context.Context, o ShowOptions) (*plot.Figure, error) {
	if a.leadsWithFlows() {
		return a.alluvial(ctx, o, textWidth)
	}
	if figure, err := a.activityMap(ctx, o, textWidth); figure != nil || err != nil {
		return figure, err
	}
	return a.activity.figure, nil
}

// Figures returns the "map", the "alluvial" diagram and the "activity" over time, at the width of
// a journal's column. One that would show nothing is left out.
func (a *Analysis) Figures(ctx context.Context, o ShowOptions) (map[string]*plot.Figure, error) {
	var tam, flows, busy *plot.Figure
	err := together(ctx, func() (err error) {
		tam, err = a.activityMap(ctx, o, columnWidth)
		return err
	}, func() (err error) {
		if len(a.Groups) > 0 && a.Graph.Len() > 1 {
			flows, err = a.alluvial(ctx, o, columnWidth)
		}
		return err
	}, func() (err error) {
		if a.Graph.Len() > 1 {
			busy, err = a.activity.draw(ctx, a.Graph, plot.Page{Width: columnWidth.page.Width, Columns: 1, HideNotes: true})
		}
		return err
	})
	figures := map[string]*plot.Figure{}
	for name, figure := range map[string]*plot.Figure{"map": tam, "alluvial": flows, "activity": busy} {
		if figure != nil {
			figures[name] = figure
		}
	}
	return figures, err
}

// activityMap returns nil if there is nothing to draw.
func (a *Analysis) activityMap(ctx context.Context, o ShowOptions, s size) (*plot.Figure, error) {
	panels, words := a.figurePanels(o, s)
	if len(panels) == 0 {
		return nil, nil
	}
	return plot.AnnotatedTAM(stage(ctx, "drawing"), panels, "", words, s.page)
}

func (a *Analysis) alluvial(ctx context.Context, o ShowOptions, s size) (*plot.Figure, error) {
	panels, words := a.figurePanels(o, s)
	selection := plot.Selection{Steps: activity.Spread(a.Graph.Len(), s.steps)}
	return plot.AnnotatedAlluvial(stage(ctx, "drawing"), panels, selection, words, s.page)
}

func (a *Analysis) figurePanels(o ShowOptions, s size) ([]plot.Panel, plot.AnnotationOptions) {
	const mostNamed = 30 // as many as a map keeps of thousands
	panels, words := a.panels(o.Truth, first(a.firmGroups(), mostNamed))
	words.MostInLegend = s.named
	return panels, words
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
