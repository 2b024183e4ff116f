package plot

import (
	"errors"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

var titledCommunitiesType = oneOrTitled[*community.Communities](bind.CommunitiesType)

// PanelsType gives a []plot.Panel that is not empty.
var PanelsType = lang.Type{Name: titledCommunitiesType.Name, Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	if v.Type() == "list" { // of several, most likely, which need titles
		return nil, lang.ErrType
	}
	converted, err := titledCommunitiesType.Convert(c, v)
	if err != nil {
		return nil, err
	}
	items, _ := converted.([]titledValue[*community.Communities])
	if len(items) == 0 {
		return nil, errors.New("the dict is empty")
	}
	panels := make([]plot.Panel, len(items))
	for i, item := range items {
		panels[i] = plot.Panel{Title: item.title, Communities: item.value}
	}
	return panels, nil
}}

var panelsParam = lang.Param{Name: "communities", Type: PanelsType, Doc: "What to draw. A dict makes a panel for each item."}

func init() {
	declareFigure(lang.Builtin{
		Name: "plot.tam", Source: bind.Cazabet2020 + ", figure 4a",
		Doc: "Draws a temporal activity map: a row for each node, a column for each step, a colour for each label, grey for unknown and white for absent. " +
			"Panels share one order of the nodes, matched by name, in which the first panel's communities form bands. " +
			"A label of a later panel takes the colour of the first panel's label that it overlaps most, if that is free. " +
			"Cells are paler where the method is unsure. Of thousands of communities the largest are drawn, and the rest folded into one band.",
		Example: bind.ExampleDetection + `write(plot.tam({"planted": truth, "found": found}), "tam.png")`,
		Params: []lang.Param{panelsParam, {
			Name: "marks", Type: mapMarksType, Default: lang.None,
			Doc: "Moments to mark, as {text: step}. Or places to outline, in the columns kind, start, end (exclusive) and nodes, as score.diagnose gives them. A Table alone marks the last panel.",
		}, PlotOption("by", lang.Text, lang.None, "An attribute of the nodes, such as \"class\", by which the rows are grouped and named."), BandNamesParam},
	}, drawTAM)
	declareFigure(lang.Builtin{
		Name: "plot.network", Source: bind.Cazabet2020 + ", figure 4",
		Doc: "Draws a step of a graph, with dense groups set apart. A node has one place in all panels, and the colour that plot.tam gives its label. " +
			"Directed edges are arrows, negative ones red and dashed, and the targets of a two-mode graph squares. " +
			"Written as a .gif, the steps are an animation in which the nodes follow their communities, with at most 100 steps and 400 frames.",
		Example: bind.ExampleDetection + `write(plot.network(graph, [0, -1], truth), "network.png")`,
		Params: []lang.Param{
			{Name: "graph", Type: bind.GraphType, Doc: "What to draw."},
			{Name: "step", Type: figureStepsType, Doc: "A negative one counts from the end. A list makes a panel for each, or a part of a GIF."},
			{Name: "communities", Type: PanelsType, Default: lang.None, Doc: "Colours the nodes; those in none are grey. A dict makes a panel for each item."},
			PlotOption("by", lang.Text, lang.None, "An attribute of the nodes that colours them, in place of communities."),
		},
	}, func(c *lang.Call, page plot.Page) (*plot.Figure, error) {
		g := lang.Arg[*graph.Graph](c, "graph")
		steps, err := figureSteps(c, "step", g.Len())
		if err != nil {
			return nil, err
		}
		panels := lang.Arg[[]plot.Panel](c, "communities")
		switch {
		case c.Text("by") == "":
			return plot.Network(c.Context(), g, steps, panels, page)
		case panels != nil:
			return nil, errors.New("communities and by both colour the nodes; give one of them")
		}
		return plot.NetworkBy(c.Context(), g, steps, c.Text("by"), page)
	})
	declareFigure(lang.Builtin{
		Name: "plot.alluvial", Source: "Rosvall and Bergstrom (2010); significance as in Greene, Doyle and Cunningham (2010), equation 2",
		Doc: "Draws communities as blocks at each step, joined by flows of the nodes that they share. " +
			"A node that is merely absent stays in its community, as it does for events(). Of too many it shows the most significant, and says so.",
		Example: bind.ExampleDetection + `write(plot.alluvial(found, top=10), "alluvial.svg")`,
		Params: []lang.Param{
			panelsParam,
			PlotOption("top", lang.IntIn(1, plot.MaxSelected), 30, "The most communities to show."),
			PlotOption("steps", figureStepsType, lang.None, "The steps to show; by default up to 20, evenly spaced."),
			BandNamesParam,
			PlotOption("marks", MomentsType, lang.None, "Moments to mark, as {text: step}."),
		},
	}, func(c *lang.Call, page plot.Page) (*plot.Figure, error) {
		panels := lang.Arg[[]plot.Panel](c, "communities")
		steps, err := figureSteps(c, "steps", panels[0].Communities.Len())
		if err != nil {
			return nil, err
		}
		if err := lang.Arg[BandNames](c, "names").CheckTitles(panels); err != nil {
			return nil, err
		}
		words, err := Annotations(c, panels)
		if err != nil {
			return nil, err
		}
		return plot.AnnotatedAlluvial(c.Context(), panels, plot.Selection{Steps: steps, Top: c.Int("top")}, words, page)
	})
}

var figureStepsType = lang.OneOrListOf[int]("a step or a list of steps", lang.Int)

// figureSteps resolves the steps of an argument that count from the end.
func figureSteps(c *lang.Call, name string, length int) (steps []int, err error) {
	steps = lang.Arg[[]int](c, name)
	for i := 0; i < len(steps) && err == nil; i++ {
		steps[i], err = bind.StepIndex(steps[i], length)
	}
	return steps, err
}

func drawTAM(c *lang.Call, page plot.Page) (*plot.Figure, error) {
	panels := lang.Arg[[]plot.Panel](c, "communities")
	var titles []string
	for _, p := range panels {
		titles = append(titles, p.Title)
	}
	for _, marks := range lang.Arg[mapMarks](c, "marks").places {
		at := slices.Index(titles, marks.title)
		if at < 0 && marks.title != "" {
			return nil, fmt.Errorf("marks: no panel has the title %q%s", marks.title, lang.DidYouMean(marks.title, titles))
		} else if at < 0 {
			at = len(panels) - 1
		}
		panels[at].Marks = marks.value
	}
	if err := lang.Arg[BandNames](c, "names").CheckTitles(panels); err != nil {
		return nil, err
	}
	words, err := Annotations(c, panels)
	if err != nil {
		return nil, err
	}
	return plot.AnnotatedTAM(c.Context(), panels, c.Text("by"), words, page)
}
