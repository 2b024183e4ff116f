package plot

import (
	"fmt"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// BandNames has the texts for labels, by the title of their panel.
type BandNames struct {
	last   map[string]string // for the last panel, whatever its title
	titled []titledValue[map[string]string]
}

var BandNamesParam = PlotOption("names", lang.Type{Name: "a dict from labels to texts", Convert: convertBandNames}, lang.None,
	"What to call the communities of the last panel, in the bands and the legend. "+
		"A dict from titles to such dicts names those of other panels.")

func convertBandNames(_ *lang.Call, v starlark.Value) (any, error) {
	dict, isDict := v.(*starlark.Dict)
	if !isDict {
		return nil, lang.ErrType
	}
	names := BandNames{last: map[string]string{}}
	for _, pair := range dict.Items() {
		texts, entries := names.last, []starlark.Tuple{pair}
		if inner, nested := pair[1].(*starlark.Dict); nested {
			texts, entries = map[string]string{}, inner.Items()
			names.titled = append(names.titled, titledValue[map[string]string]{lang.Str(pair[0]), texts})
		}
		for _, entry := range entries {
			text, isText := starlark.AsString(entry[1])
			if !isText {
				return nil, fmt.Errorf("%s: got %s, want text", lang.Brief(entry[0]), lang.Brief(entry[1]))
			}
			texts[lang.Str(entry[0])] = text
		}
	}
	return names, nil
}

// CheckTitles refuses names for a panel that does not exist.
func (n BandNames) CheckTitles(panels []plot.Panel) error {
	var titles []string
	known := map[string]bool{}
	for _, panel := range panels {
		titles, known[panel.Title] = append(titles, panel.Title), true
	}
	for _, item := range n.titled {
		if !known[item.title] {
			return fmt.Errorf("names: no panel has the title %q%s", item.title, lang.DidYouMean(item.title, titles))
		}
	}
	return nil
}

// Annotations resolves the arguments names and marks for some panels, of which there is at least one.
func Annotations(c *lang.Call, panels []plot.Panel) (plot.AnnotationOptions, error) {
	names := lang.Arg[BandNames](c, "names")
	options := plot.AnnotationOptions{Names: make([]map[string]string, len(panels))}
	options.Names[len(panels)-1] = names.last
	for i, panel := range panels {
		for _, item := range names.titled {
			if item.title == panel.Title {
				options.Names[i] = item.value
			}
		}
	}
	for _, moment := range lang.Arg[mapMarks](c, "marks").moments {
		step, err := bind.StepIndex(moment.Step, panels[0].Communities.Len())
		if err != nil {
			return options, fmt.Errorf("marks: %q: %w", moment.Text, err)
		}
		options.Moments = append(options.Moments, plot.Moment{Text: moment.Text, Step: step})
	}
	return options, nil
}

// mapMarks is the argument marks, which holds either moments or places to outline.
type mapMarks struct {
	moments []plot.Moment
	places  []titledValue[*table.Table]
}

// MomentsType gives a mapMarks with moments.
var MomentsType = lang.Type{Name: "a dict from texts to steps", Convert: func(_ *lang.Call, v starlark.Value) (any, error) {
	dict, isDict := v.(*starlark.Dict)
	if !isDict {
		return nil, lang.ErrType
	}
	var marks mapMarks
	for _, pair := range dict.Items() {
		step, err := starlark.AsInt32(pair[1])
		if err != nil {
			return nil, fmt.Errorf("%s: got %s, want a step", lang.Brief(pair[0]), lang.Brief(pair[1]))
		}
		marks.moments = append(marks.moments, plot.Moment{Text: lang.Str(pair[0]), Step: step})
	}
	return marks, nil
}}

var placesType = oneOrTitled[*table.Table](bind.TableType)

// mapMarksType gives a mapMarks of either kind.
var mapMarksType = lang.Type{Name: placesType.Name + ", or " + MomentsType.Name, Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	if dict, isDict := v.(*starlark.Dict); isDict && dict.Len() > 0 {
		if kind := dict.Items()[0][1].Type(); kind == "int" || kind == "float" {
			return MomentsType.Convert(c, v)
		}
	}
	converted, err := placesType.Convert(c, v)
	places, _ := converted.([]titledValue[*table.Table])
	return mapMarks{places: places}, err
}}
