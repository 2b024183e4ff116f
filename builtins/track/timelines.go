package track

import (
	"github.com/theseus-bench/theseus/algorithms/track"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func timelinesResult(ts *track.Timelines, err error) (starlark.Value, error) {
	if err != nil {
		return nil, err
	}
	return &bind.TimelinesValue{Timelines: ts}, nil
}

func init() {
	bind.Registry.Describe("Timelines", "What track returns. It offers len, timelines[i] and iteration, and stands for its communities() wherever Communities are wanted. "+
		"Each item is a Timeline. write gives a .timeline file, or the formats of Communities.")
	declare := func(name, section, doc string, run func(*lang.Call, *bind.TimelinesValue) (starlark.Value, error), params ...lang.Param) {
		bind.Registry.Add(lang.Builtin{
			Name: "Timelines." + name, Source: bind.TrackingPaper + ", " + section, Doc: doc, Params: params,
			Example: bind.ExampleTimelines + "print(timelines." + name + "())", Run: bind.Method(run),
		})
	}
	declare("events", "section 3.1.2", "Returns the Table of events, with the columns step, kind, before and after, and time if the steps have real times. "+
		"The kinds are birth, death, merge, split, expansion, contraction, continuation and resurgence. The labels are those of communities().",
		func(_ *lang.Call, v *bind.TimelinesValue) (starlark.Value, error) {
			return eventTable(v.Timelines.Events(), v.Timelines.Steps().Times(), func(label int32) any { return int(label) })
		})
	declare("ranked", "equation 2", "Returns the list of timelines by falling significance. "+
		"That is the sum of the Jaccard similarities of successive observations, over the number of steps less one.", rankTimelines,
		lang.Param{Name: "top", Type: lang.IntFrom(0), Default: lang.None, Doc: "Returns only this many."})
	declare("communities", "section 3.1.1", "Returns each tracked step community once, labelled with the index of the first timeline through it.",
		func(c *lang.Call, v *bind.TimelinesValue) (starlark.Value, error) {
			return bind.CommunitiesResult(v.AsCommunities(c.Context()))
		})
	declare("cover", "section 3.3.1", "Returns the static grouping at a step, as a list of distinct node lists. "+
		"Each is the union so far of a timeline that is alive then and is observed more than once in all.", timelinesCover,
		lang.Param{Name: "step", Type: lang.Int, Default: lang.None, Doc: "The step, by default the last; a negative one counts from the end."})
	declare("counts", "table 2", "Returns a dict that counts the timelines, and those that are long_lived (observed more than once), intermittent (with a gap) and dead.", countTimelines)
}

func rankTimelines(c *lang.Call, v *bind.TimelinesValue) (starlark.Value, error) {
	order, err := v.Timelines.Ranked(c.Context())
	if err != nil {
		return nil, err
	}
	if c.Has("top") {
		order = order[:min(c.Int("top"), len(order))]
	}
	return bind.ListOf(order, v.Index), nil
}

func timelinesCover(c *lang.Call, v *bind.TimelinesValue) (starlark.Value, error) {
	steps, step := v.Timelines.Steps(), -1
	if c.Has("step") {
		step = c.Int("step")
	} else if steps.Len() == 0 {
		return starlark.NewList(nil), nil
	}
	step, err := bind.StepIndex(step, steps.Len())
	if err != nil {
		return nil, err
	}
	groups, err := v.Timelines.Cover(c.Context(), step)
	return bind.ListOf(groups, func(nodes []int32) starlark.Value { return bind.NameList(steps.Names(), nodes) }), err
}

func countTimelines(c *lang.Call, v *bind.TimelinesValue) (starlark.Value, error) {
	n, err := v.Timelines.Count(c.Context())
	dict, values := starlark.NewDict(4), []int{n.Timelines, n.LongLived, n.Intermittent, n.Dead}
	for i, name := range []starlark.String{"timelines", "long_lived", "intermittent", "dead"} {
		_ = dict.SetKey(name, starlark.MakeInt(values[i])) // a string is hashable
	}
	return dict, err
}

func init() {
	bind.Registry.Describe("Timeline", "One item of Timelines: a dynamic community, as a sequence of step communities.")
	declare := func(name, doc string, get func(*bind.TimelineValue, track.Timeline) starlark.Value) {
		bind.Registry.Add(lang.Builtin{
			Name: "Timeline." + name, Doc: doc, Source: bind.TrackingPaper + ", section 3", Property: true,
			Example: bind.ExampleTimelines + "print(timelines[0]." + name + ")",
			Run: bind.Method(func(_ *lang.Call, v *bind.TimelineValue) (starlark.Value, error) {
				return get(v, v.Of.At(v.Index)), nil
			}),
		})
	}
	declare("index", "Its position in the Timelines, from 0. A .timeline file counts from M1.",
		func(v *bind.TimelineValue, _ track.Timeline) starlark.Value { return starlark.MakeInt(v.Index) })
	declare("observations", "Its step communities as a list of (step, label), in the labels that were tracked.", func(v *bind.TimelineValue, t track.Timeline) starlark.Value {
		return bind.ListOf(t.Observations, func(o track.Observation) starlark.Value {
			return starlark.Tuple{starlark.MakeInt(o.Step), bind.NameValue(v.Of.Steps().Labels(), o.Label)}
		})
	})
	declare("sizes", "The number of nodes at each observation.", func(_ *bind.TimelineValue, t track.Timeline) starlark.Value {
		return bind.ListOf(t.Observations, func(o track.Observation) starlark.Value { return starlark.MakeInt(o.Size) })
	})
	declare("significance", "The sum of the Jaccard similarities of successive observations, over the number of steps less one.",
		func(_ *bind.TimelineValue, t track.Timeline) starlark.Value { return starlark.Float(t.Significance) })
	declare("long_lived", "Whether it was observed more than once.",
		func(_ *bind.TimelineValue, t track.Timeline) starlark.Value { return starlark.Bool(t.LongLived()) })
	declare("intermittent", "Whether it missed a step between two observations.",
		func(_ *bind.TimelineValue, t track.Timeline) starlark.Value { return starlark.Bool(t.Intermittent()) })
	declare("dead", "Whether it had died by the last step.",
		func(_ *bind.TimelineValue, t track.Timeline) starlark.Value { return starlark.Bool(t.Dead) })
}
