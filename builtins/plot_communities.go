package builtins

import (
	"errors"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

var titledCommunitiesType = oneOrTitled[*community.Communities](communitiesType)

// panelsType gives a []plot.Panel that is not empty.
var panelsType = lang.Type{Name: titledCommunitiesType.Name, Convert: func(c *lang.Call, v starlark.Value) (any, error) {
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

var panelsParam = lang.Param{Name: "communities", Type: panelsType, Doc: "What to draw. A dict makes a panel for each item."}

func init() {
	declareFigure(lang.Builtin{
		Name: "plot.tam", Source: cazabet2020 + ", figure 4a",
		Doc: "Draws a temporal activity map: a row for each node, a column for each step, a colour for each label, grey for unknown and white for absent. " +
			"Panels share one order of the nodes, matched by name, in which the first panel's communities form bands. " +
			"A label of a later panel takes the colour of the first panel's label that it overlaps most, if that is free.",
		Example: exampleDetection + `write(plot.tam({"planted": truth, "found": found}), "tam.png")`,
		Params: []lang.Param{panelsParam, {
			Name: "marks", Type: oneOrTitled[*table.Table](tableType), Default: lang.None,
			Doc: "Places to outline, in the columns kind, start, end (exclusive) and nodes, as score.diagnose gives them. A Table alone marks the last panel.",
		}},
	}, drawTAM)
}

func drawTAM(c *lang.Call, page plot.Page) (*plot.Figure, error) {
	panels := lang.Arg[[]plot.Panel](c, "communities")
	var titles []string
	for _, p := range panels {
		titles = append(titles, p.Title)
	}
	for _, marks := range lang.Arg[[]titledValue[*table.Table]](c, "marks") {
		at := slices.Index(titles, marks.title)
		if at < 0 && marks.title != "" {
			return nil, fmt.Errorf("marks: no panel has the title %q%s", marks.title, lang.DidYouMean(marks.title, titles))
		} else if at < 0 {
			at = len(panels) - 1
		}
		panels[at].Marks = marks.value
	}
	return plot.TAM(c.Context(), panels, page)
}
