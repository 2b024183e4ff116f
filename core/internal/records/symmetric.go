package records

// foldSymmetric keeps one of the two records that a symmetric matrix has for each edge,
// unless the options ask for both directions.
func (s *Source) foldSymmetric(o Options, notes *Notes) {
	if !s.Symmetric || isTrue(o.Directed) || isTrue(o.TwoMode) {
		return
	}
	notes.Remark("symmetric, so each edge counts once")
	for _, part := range s.Parts {
		for i, a := range part.A {
			if b := part.B[i]; b != None && a > b {
				part.A[i], part.B[i] = None, None
			}
		}
	}
}
