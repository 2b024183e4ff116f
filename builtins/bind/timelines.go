package bind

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

type TimelinesValue struct {
	lang.Immutable
	Timelines *track.Timelines
}

func (v *TimelinesValue) Type() string               { return "Timelines" }
func (v *TimelinesValue) Truth() starlark.Bool       { return v.Len() > 0 }
func (v *TimelinesValue) Len() int                   { return v.Timelines.Len() }
func (v *TimelinesValue) Iterate() starlark.Iterator { return &indexIterator{items: v} }
func (v *TimelinesValue) AttrNames() []string        { return Registry.AttrNames(v) }

func (v *TimelinesValue) Attr(name string) (starlark.Value, error) { return Registry.Attr(v, name) }

func (v *TimelinesValue) String() string {
	return fmt.Sprintf("<Timelines: %s over %s>", Count(v.Len(), "timeline"), Count(v.Timelines.Steps().Len(), "step"))
}

func (v *TimelinesValue) Index(i int) starlark.Value {
	return &TimelineValue{Of: v.Timelines, Index: i}
}

func (v *TimelinesValue) Slice(start, end, stride int) starlark.Value {
	return ListOf(SliceIndices(start, end, stride), v.Index)
}

func (v *TimelinesValue) AsCommunities(ctx context.Context) (*community.Communities, error) {
	return v.Timelines.Communities(ctx)
}

func (v *TimelinesValue) Fingerprint(w io.Writer) {
	NewCommunities(v.Timelines.Steps()).Fingerprint(w)
	_ = v.Timelines.Write(context.Background(), w) // a hash takes any bytes
	_, _ = fmt.Fprint(w, v.Timelines.Death())
}

func (v *TimelinesValue) WriteTo(c *lang.Call, out *Output) error {
	if out.Format == "timeline" {
		return out.File(out.Path, func(w io.Writer) error { return v.Timelines.Write(c.Context(), w) })
	}
	if !slices.Contains(communityFormats, out.Format) {
		return out.UnknownFormat("Timelines", append([]string{"timeline"}, communityFormats...)...)
	}
	tracked, err := v.AsCommunities(c.Context())
	if err != nil {
		return err
	}
	return NewCommunities(tracked).WriteTo(c, out)
}

// A TimelineValue is worked out on demand, so a list of millions stays small.
type TimelineValue struct {
	lang.Immutable
	Of    *track.Timelines
	Index int
}

func (v *TimelineValue) Type() string { return "Timeline" }

func (v *TimelineValue) String() string {
	t := v.Of.At(v.Index)
	return fmt.Sprintf("<Timeline %d: %s from step %d to %d, significance %.3f>", v.Index,
		Count(len(t.Observations), "observation"), t.Observations[0].Step, t.Observations[len(t.Observations)-1].Step, t.Significance)
}

func (v *TimelineValue) AttrNames() []string { return Registry.AttrNames(v) }

func (v *TimelineValue) Attr(name string) (starlark.Value, error) { return Registry.Attr(v, name) }

func (v *TimelineValue) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	return compareEquality(op, other, func(o *TimelineValue) bool { return *v == *o })
}

func (v *TimelineValue) Fingerprint(w io.Writer) {
	fingerprintNames(w, v.Of.Steps().Labels())
	_, _ = fmt.Fprint(w, v.Index, v.Of.At(v.Index))
}
