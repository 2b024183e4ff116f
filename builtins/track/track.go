// Package track declares the track module, Timelines and events.
package track

import (
	"fmt"

	"github.com/theseus-bench/theseus/algorithms/track"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

var (
	DeathParam        = lang.Param{Name: "death", Type: lang.IntFrom(0), Default: 3, Doc: "How many steps in a row a timeline must miss to die; 0 means never."}
	maxTimelinesParam = lang.Param{
		Name: "max_timelines", Type: lang.IntIn(1, 1<<30), Default: track.Defaults().MaxTimelines, KeywordOnly: true,
		Doc: "More timelines than this are an error. Merges followed by splits multiply them.",
	}
	stepCommunitiesParam = lang.Param{Name: "communities", Type: bind.StepCommunitiesType, Doc: "The communities of each step. They may overlap, and their labels need not persist."}
)

func PositionalParam(p lang.Param) lang.Param {
	p.KeywordOnly = false
	return p
}

func timelineOptions(c *lang.Call) track.Options {
	return track.Options{Death: c.Int("death"), MaxTimelines: c.Int("max_timelines")}
}

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "track", Source: bind.TrackingPaper + ", section 3.2",
		Doc: "Follows step communities through time, and returns their Timelines. A step community extends every live timeline " +
			"whose latest community it resembles, or else starts a new one. A timeline with several matches is copied for each.",
		Example: bind.ExampleTimelines + "print(timelines)\nprint(timelines.events())",
		Params: []lang.Param{
			stepCommunitiesParam, PositionalParam(bind.ThresholdParam), DeathParam,
			{Name: "min_size", Type: lang.IntFrom(1), Default: 3, KeywordOnly: true, Doc: "Smaller step communities are ignored, as in the authors' program."},
			maxTimelinesParam,
		},
		Run: func(c *lang.Call) (starlark.Value, error) {
			o := timelineOptions(c)
			o.Threshold, o.MinSize = c.Float("threshold"), c.Int("min_size")
			return timelinesResult(track.Track(c.Context(), bind.CommunitiesArg(c, "communities"), o))
		},
	}, lang.Builtin{
		Name: "Communities.timelines", Source: bind.TrackingPaper + ", section 4.1",
		Doc: "Returns the Timelines that the labels and events imply, with no matching. For a generator's truth these are the planted timelines. " +
			"A timeline follows its label across any gap; death only says when it counts as alive.",
		Example: `c = Communities([{"a": [1, 2, 3, 4]}, {"a": [1, 2], "b": [3, 4]}])` + "\nprint([t.observations for t in c.timelines()])",
		Params:  []lang.Param{DeathParam, maxTimelinesParam},
		Run: bind.Method(func(c *lang.Call, v *bind.CommunitiesValue) (starlark.Value, error) {
			return timelinesResult(track.Follow(c.Context(), v.Communities, timelineOptions(c)))
		}),
	}, lang.Builtin{
		Name: "read_timelines", Source: bind.TrackingPaper + ", the authors' program",
		Doc:     "Reads a .timeline file as Timelines of the given step communities. A line such as M7:1=5,2=6 lists step=community, both counted from 1.",
		Example: bind.ExampleTimelines + `print(read_timelines(write(timelines, "found.timeline"), steps))`,
		Params:  []lang.Param{{Name: "path", Type: lang.Text, Doc: "The file."}, stepCommunitiesParam, DeathParam, maxTimelinesParam},
		Run:     readTimelines,
	})
}

func readTimelines(c *lang.Call) (starlark.Value, error) {
	file, err := format.OpenText(c.Text("path"))
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	timelines, err := track.Read(c.Context(), file, bind.CommunitiesArg(c, "communities"), timelineOptions(c))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Text("path"), err)
	}
	return timelinesResult(timelines, nil)
}
