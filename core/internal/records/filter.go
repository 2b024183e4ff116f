package records

import (
	"context"
	"math"
)

// Others are the columns of a file that have no role, such as the kind of a call.
type Others struct {
	Names []string
	// Text returns a cell of the file's table.
	Text func(column, row int) string
	// Rows gives each record its row of that table; nil if record i is row i.
	Rows []int32
}

// Row returns the row of the file's table that record i came from.
func (o *Others) Row(i int) int {
	if o.Rows == nil {
		return i
	}
	return int(o.Rows[i])
}

// IsRow reports whether record i links two nodes, and is not a lone node or a mark.
func (r *Records) IsRow(i int) bool { return r.A[i] != None && r.B[i] != None }

// Filter returns the records that keep accepts, in new memory.
func (r *Records) Filter(keep func(i int) bool) *Records {
	var kept []int32
	for i := range r.A {
		if keep(i) {
			kept = append(kept, int32(i))
		}
	}
	return r.Pick(kept)
}

// Pick returns the given records, in new memory.
func (r *Records) Pick(kept []int32) *Records {
	out := &Records{
		A: pick(r.A, kept), B: pick(r.B, kept), Start: pick(r.Start, kept), End: pick(r.End, kept),
		Weight: pick(r.Weight, kept), Removes: pick(r.Removes, kept), Local: pick(r.Local, kept), Others: r.Others,
	}
	out.Others.Rows = make([]int32, len(kept))
	for at, i := range kept {
		out.Others.Rows[at] = int32(r.Others.Row(int(i)))
	}
	if r.Undirected != nil {
		out.Undirected = make([]bool, len(kept))
		for at, i := range kept {
			out.Undirected[at] = r.isUndirected(int(i))
		}
	}
	return out
}

func pick[T any](column []T, indices []int32) []T {
	if column == nil {
		return nil
	}
	picked := make([]T, len(indices))
	for at, i := range indices {
		picked[at] = column[i]
	}
	return picked
}

// Where returns the source with only the rows that keep accepts, which links u and v.
func (s *Source) Where(keep func(part, i int, u, v int32) bool) *Source {
	if s.Gatherings != nil {
		return s.wherePairs(keep)
	}
	kept := *s
	// Only the whole file can show whether it lists each edge both ways.
	if s.MayBeMirrored && !s.Timed && !s.SaysDirected {
		kept.MayBeMirrored, kept.Symmetric = false, Halve(s.Clone().Parts)
	}
	kept.Filtered, kept.Parts = true, make([]*Records, len(s.Parts))
	for part, r := range s.Parts {
		kept.Parts[part] = r.Filter(func(i int) bool { return !r.IsRow(i) || keep(part, i, r.A[i], r.B[i]) })
	}
	return &kept
}

// Between returns the source with only what happens from start up to, but not at,
// end. Intervals are cut to that period. The source must have times.
func (s *Source) Between(ctx context.Context, start, end float64) (*Source, error) {
	part := *s
	part.Parts, part.FileTimes = nil, nil
	parts := s.Parts
	if s.AddsAndRemoves { // an edge added before the period may still be there
		all := Join(s.Clone().Parts)
		ordered := isTrue(s.Defaults.Directed) || isTrue(s.Defaults.TwoMode)
		if err := s.replay(ctx, all, ordered, new(Notes)); err != nil {
			return nil, err
		}
		parts = []*Records{all}
	}
	for i, r := range parts {
		if s.Timed {
			part.Parts = append(part.Parts, r.between(start, end))
		} else if time := s.FileTimes[i]; start <= time && time < end {
			part.Parts, part.FileTimes = append(part.Parts, r), append(part.FileTimes, time)
		}
	}
	if !s.Timed && part.FileTimes == nil {
		part.FileTimes = []float64{}
	}
	return &part, ctx.Err()
}

func (r *Records) between(start, end float64) *Records {
	kept := r.Filter(func(i int) bool { return r.Start[i] < end && (r.Start[i] >= start || r.end(i) > start) })
	for i := range kept.End {
		// An open bound stays open, so that it adds no steps beyond the data.
		if finite(kept.Start[i]) {
			kept.Start[i] = math.Max(kept.Start[i], start)
		}
		if finite(kept.End[i]) {
			kept.End[i] = math.Min(kept.End[i], end)
		}
	}
	return kept
}
