package builtins

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/track"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

type timelinesValue struct {
	lang.Immutable
	timelines *track.Timelines
}

func timelinesResult(ts *track.Timelines, err error) (starlark.Value, error) {
	if err != nil {
		return nil, err
	}
	return &timelinesValue{timelines: ts}, nil
}

func init() {
	registry.Describe("Timelines", "What track returns. It offers len, timelines[i] and iteration, and stands for its communities() wherever Communities are wanted. "+
		"Each item is a Timeline. write gives a .timeline file, or the formats of Communities.")
	declare := func(name, section, doc string, run func(*lang.Call, *timelinesValue) (starlark.Value, error), params ...lang.Param) {
		registry.Add(lang.Builtin{
			Name: "Timelines." + name, Source: trackingPaper + ", " + section, Doc: doc, Params: params,
			Example: exampleTimelines + "print(timelines." + name + "())", Run: method(run),
		})
	}
	declare("events", "section 3.1.2", "Returns the Table of events, with the columns step, kind, before and after, and time if the steps have real times. "+
		"The kinds are birth, death, merge, split, expansion, contraction, continuation and resurgence. The labels are those of communities().",
		func(_ *lang.Call, v *timelinesValue) (starlark.Value, error) {
			return eventTable(v.timelines.Events(), v.timelines.Steps().Times(), func(label int32) any { return int(label) })
		})
	declare("ranked", "equation 2", "Returns the list of timelines by falling significance. "+
		"That is the sum of the Jaccard similarities of successive observations, over the number of steps less one.", rankTimelines,
		lang.Param{Name: "top", Type: lang.IntFrom(0), Default: lang.None, Doc: "Returns only this many."})
	declare("communities", "section 3.1.1", "Returns each tracked step community once, labelled with the index of the first timeline through it.",
		func(c *lang.Call, v *timelinesValue) (starlark.Value, error) {
			return communitiesResult(v.asCommunities(c.Context()))
		})
	declare("cover", "section 3.3.1", "Returns the static grouping at a step, as a list of distinct node lists. "+
		"Each is the union so far of a timeline that is alive then and is observed more than once in all.", timelinesCover,
		lang.Param{Name: "step", Type: lang.Int, Default: lang.None, Doc: "The step, by default the last; a negative one counts from the end."})
	declare("counts", "table 2", "Returns a dict that counts the timelines, and those that are long_lived (observed more than once), intermittent (with a gap) and dead.", countTimelines)
}

func rankTimelines(c *lang.Call, v *timelinesValue) (starlark.Value, error) {
	order, err := v.timelines.Ranked(c.Context())
	if err != nil {
		return nil, err
	}
	if c.Has("top") {
		order = order[:min(c.Int("top"), len(order))]
	}
	return listOf(order, v.Index), nil
}

func timelinesCover(c *lang.Call, v *timelinesValue) (starlark.Value, error) {
	steps, step := v.timelines.Steps(), -1
	if c.Has("step") {
		step = c.Int("step")
	} else if steps.Len() == 0 {
		return starlark.NewList(nil), nil
	}
	step, err := stepIndex(step, steps.Len())
	if err != nil {
		return nil, err
	}
	groups, err := v.timelines.Cover(c.Context(), step)
	return listOf(groups, func(nodes []int32) starlark.Value { return nameList(steps.Names(), nodes) }), err
}

func countTimelines(c *lang.Call, v *timelinesValue) (starlark.Value, error) {
	n, err := v.timelines.Count(c.Context())
	dict, values := starlark.NewDict(4), []int{n.Timelines, n.LongLived, n.Intermittent, n.Dead}
	for i, name := range []starlark.String{"timelines", "long_lived", "intermittent", "dead"} {
		_ = dict.SetKey(name, starlark.MakeInt(values[i])) // a string is hashable
	}
	return dict, err
}

func (v *timelinesValue) Type() string               { return "Timelines" }
func (v *timelinesValue) Truth() starlark.Bool       { return v.Len() > 0 }
func (v *timelinesValue) Len() int                   { return v.timelines.Len() }
func (v *timelinesValue) Iterate() starlark.Iterator { return &indexIterator{items: v} }
func (v *timelinesValue) AttrNames() []string        { return registry.AttrNames(v) }

func (v *timelinesValue) Attr(name string) (starlark.Value, error) { return registry.Attr(v, name) }

func (v *timelinesValue) String() string {
	return fmt.Sprintf("<Timelines: %s over %s>", count(v.Len(), "timeline"), count(v.timelines.Steps().Len(), "step"))
}

func (v *timelinesValue) Index(i int) starlark.Value {
	return &timelineValue{of: v.timelines, index: i}
}

func (v *timelinesValue) Slice(start, end, stride int) starlark.Value {
	return listOf(sliceIndices(start, end, stride), v.Index)
}

func (v *timelinesValue) asCommunities(ctx context.Context) (*community.Communities, error) {
	return v.timelines.Communities(ctx)
}

func (v *timelinesValue) Fingerprint(w io.Writer) {
	newCommunities(v.timelines.Steps()).Fingerprint(w)
	_ = v.timelines.Write(context.Background(), w) // a hash takes any bytes
	_, _ = fmt.Fprint(w, v.timelines.Death())
}

func (v *timelinesValue) writeTo(c *lang.Call, out *output) error {
	if out.format == "timeline" {
		return out.file(out.path, func(w io.Writer) error { return v.timelines.Write(c.Context(), w) })
	}
	if !slices.Contains(communityFormats, out.format) {
		return out.unknownFormat("Timelines", append([]string{"timeline"}, communityFormats...)...)
	}
	tracked, err := v.asCommunities(c.Context())
	if err != nil {
		return err
	}
	return newCommunities(tracked).writeTo(c, out)
}

// A timelineValue is worked out on demand, so a list of millions stays small.
type timelineValue struct {
	lang.Immutable
	of    *track.Timelines
	index int
}

func (v *timelineValue) Type() string { return "Timeline" }

func (v *timelineValue) String() string {
	t := v.of.At(v.index)
	return fmt.Sprintf("<Timeline %d: %s from step %d to %d, significance %.3f>", v.index,
		count(len(t.Observations), "observation"), t.Observations[0].Step, t.Observations[len(t.Observations)-1].Step, t.Significance)
}

func (v *timelineValue) AttrNames() []string { return registry.AttrNames(v) }

func (v *timelineValue) Attr(name string) (starlark.Value, error) { return registry.Attr(v, name) }

func (v *timelineValue) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	return compareEquality(op, other, func(o *timelineValue) bool { return *v == *o })
}

func (v *timelineValue) Fingerprint(w io.Writer) {
	fingerprintNames(w, v.of.Steps().Labels())
	_, _ = fmt.Fprint(w, v.index, v.of.At(v.index))
}

func init() {
	registry.Describe("Timeline", "One item of Timelines: a dynamic community, as a sequence of step communities.")
	declare := func(name, doc string, get func(*timelineValue, track.Timeline) starlark.Value) {
		registry.Add(lang.Builtin{
			Name: "Timeline." + name, Doc: doc, Source: trackingPaper + ", section 3", Property: true,
			Example: exampleTimelines + "print(timelines[0]." + name + ")",
			Run:     method(func(_ *lang.Call, v *timelineValue) (starlark.Value, error) { return get(v, v.of.At(v.index)), nil }),
		})
	}
	declare("index", "Its position in the Timelines, from 0. A .timeline file counts from M1.",
		func(v *timelineValue, _ track.Timeline) starlark.Value { return starlark.MakeInt(v.index) })
	declare("observations", "Its step communities as a list of (step, label), in the labels that were tracked.", func(v *timelineValue, t track.Timeline) starlark.Value {
		return listOf(t.Observations, func(o track.Observation) starlark.Value {
			return starlark.Tuple{starlark.MakeInt(o.Step), nameValue(v.of.Steps().Labels(), o.Label)}
		})
	})
	declare("sizes", "The number of nodes at each observation.", func(_ *timelineValue, t track.Timeline) starlark.Value {
		return listOf(t.Observations, func(o track.Observation) starlark.Value { return starlark.MakeInt(o.Size) })
	})
	declare("significance", "The sum of the Jaccard similarities of successive observations, over the number of steps less one.",
		func(_ *timelineValue, t track.Timeline) starlark.Value { return starlark.Float(t.Significance) })
	declare("long_lived", "Whether it was observed more than once.",
		func(_ *timelineValue, t track.Timeline) starlark.Value { return starlark.Bool(t.LongLived()) })
	declare("intermittent", "Whether it missed a step between two observations.",
		func(_ *timelineValue, t track.Timeline) starlark.Value { return starlark.Bool(t.Intermittent()) })
	declare("dead", "Whether it had died by the last step.",
		func(_ *timelineValue, t track.Timeline) starlark.Value { return starlark.Bool(t.Dead) })
}
