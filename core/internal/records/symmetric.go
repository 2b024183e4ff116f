package records

import "slices"

// foldSymmetric keeps one of the two records that a symmetric matrix has for each edge,
// unless the options ask for both directions.
func (s *Source) foldSymmetric(o Options, notes *Notes) {
	if !s.Symmetric || isTrue(o.Directed) || isTrue(o.TwoMode) {
		return
	}
	notes.Remark("symmetric, so each edge counts once")
	for _, part := range s.Parts {
		// A filter may have left an edge one way only, and then that record must stay.
		ascending := map[timedPair]bool{}
		for i := 0; s.Filtered && i < part.Len(); i++ {
			if part.A[i] < part.B[i] {
				ascending[part.timedPair(i)] = true
			}
		}
		for i, a := range part.A {
			if b := part.B[i]; b != None && a > b && (!s.Filtered || ascending[part.timedPair(i)]) {
				part.A[i], part.B[i] = None, None
			}
		}
	}
}

// A timedPair is the same for a record and its mirror image.
type timedPair struct {
	low, high int32
	start     float64
}

func (r *Records) timedPair(i int) timedPair {
	pair := timedPair{low: min(r.A[i], r.B[i]), high: max(r.A[i], r.B[i])}
	if r.Start != nil {
		pair.start = r.Start[i]
	}
	return pair
}

// MarkUndirected says that the last record is an edge without a direction.
func (r *Records) MarkUndirected() {
	r.Undirected = append(r.Undirected, make([]bool, r.Len()-len(r.Undirected))...)
	r.Undirected[r.Len()-1] = true
}

func (r *Records) isUndirected(i int) bool { return i < len(r.Undirected) && r.Undirected[i] }

// addReverseArcs makes each undirected edge run both ways, for a directed graph.
func (s *Source) addReverseArcs(notes *Notes) {
	for _, r := range s.Parts {
		if !slices.Contains(r.Undirected, true) {
			continue
		}
		notes.Remark("each undirected edge is an arc both ways")
		edges := r.Filter(r.isUndirected)
		r.A, r.B = slices.Concat(r.A, edges.B), slices.Concat(r.B, edges.A)
		r.Start, r.End = slices.Concat(r.Start, edges.Start), slices.Concat(r.End, edges.End)
		r.Weight, r.Local = slices.Concat(r.Weight, edges.Weight), slices.Concat(r.Local, edges.Local)
		// The copies of edges that have been dropped are not counted among the edges of weight 0 either.
		for _, weight := range edges.Weight {
			r.emptied += bit(weight == 0)
		}
	}
}
