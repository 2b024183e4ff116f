package schema

import (
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
)

// A minus in a table means one of two things. As a Sign it removes an edge, and as a Polarity
// it marks a negative tie. This file reads both and tells them apart.

// ParseSign reads a cell that says whether an edge is removed. Words and ±1 count
// only if the column is known to be a sign.
func ParseSign(cell string, known bool) (removes, ok bool) {
	switch strings.ToLower(cell) {
	case "+":
		return false, true
	case "-", "−":
		return true, true
	case "1", "+1", "add", "added", "insert", "up":
		return false, known
	case "-1", "remove", "removed", "delete", "deleted", "del", "down":
		return true, known
	}
	return false, false
}

// polarityNames are the headers under which files keep the sign of a tie.
var polarityNames = []string{"sign", "signs", "edgesign", "tiesign", "polarity", "valence", "sentiment"}

// ParsePolarity reads a cell that says whether a tie is positive (1), negative (-1) or neither (0).
func ParsePolarity(cell string) (factor float64, ok bool) {
	switch strings.ToLower(cell) {
	case "+", "1", "+1", "1.0", "pos", "positive":
		return 1, true
	case "-", "−", "-1", "−1", "-1.0", "neg", "negative":
		return -1, true
	case "0", "0.0", "neutral":
		return 0, true
	}
	return 0, false
}

// HoldsPolarities reports a column that has nothing but signs and blanks, and says if any is negative.
func HoldsPolarities(c *cells.Column) (holds, negative bool) {
	for row := range c.Codes {
		factor, ok := ParsePolarity(c.Text(row))
		if !ok && !c.Blank(row) {
			return false, false
		}
		negative = negative || factor < 0
	}
	return true, negative
}

// findPolarity gives its role to a column of signs that the header names and that no other role took.
func (f *finder) findPolarity(roles Roles) {
	for i, name := range f.table.Header {
		if roles[i] != "" || roles.Has(Polarity) || !slices.Contains(polarityNames, Fold(name)) {
			continue
		}
		_, negative := HoldsPolarities(&f.table.Columns[i])
		if negative {
			roles[i] = Polarity
		}
	}
}

// settleSigns decides whether a minus removes an edge or marks a negative tie, unless the caller has.
func (f *finder) settleSigns(roles Roles) (Roles, error) {
	column := roles.Of(Sign, Polarity)
	if column < 0 || !roles.Has(Source) || !roles.Has(Target) {
		return roles, nil
	}
	if f.Roles != nil || f.Usual != nil || f.callerNamed(roles[column]) {
		return roles, nil
	}
	// Other names, such as "action" and "sentiment", have one meaning only.
	ambiguousName := f.table.Header == nil || Fold(f.table.Header[column]) == string(Sign)
	_, hasMinus := HoldsPolarities(&f.table.Columns[column])
	if !hasMinus || !ambiguousName {
		return roles, nil
	}
	asRemovals, asTies := roles.with(column, Sign), roles.with(column, Polarity)
	canBeRemovals := asRemovals.check(false) == nil && f.allSigns(column, true)
	switch {
	case !canBeRemovals:
		return asTies, nil
	case f.Signed && !roles.Has(Weight): // The caller expects negative ties, and no other column can hold them.
		return asTies, nil
	case roles[column] == Sign && f.removalsFit(roles):
		return asRemovals, nil
	case f.Signed:
		return asTies, nil
	}
	return nil, f.table.Unsettled(`are the minuses in column %d removals of edges, or the signs of negative ties? `+
		`Pass %s for removals, or %s, negative="keep" for signs`, column+1, asRemovals.Argument(), asTies.Argument())
}

// allSigns reports whether every cell of a column adds or removes an edge. For known, see ParseSign.
func (f *finder) allSigns(column int, known bool) bool {
	for row := range f.table.Rows {
		if _, ok := ParseSign(f.table.Columns[column].Text(row), known); !ok {
			return false
		}
	}
	return true
}

// A stray removal is one of a pair of nodes that no row adds. Minuses are taken for removals if at most
// one in so many is stray. Files without a header come from TILES or DyNetx, which allow many.
const (
	removalsPerStray         = 10
	removalsPerStrayNoHeader = 2
)

// removalsFit reports whether the rows with a minus make sense as removals of edges.
func (f *finder) removalsFit(roles Roles) bool {
	noHeader := f.table.Header == nil
	leadingSign := noHeader && roles[0] == Sign // as TILES writes them
	if leadingSign || f.OneStep || f.Stream {
		return true
	}
	u, v := f.profile(roles.Of(Source)), f.profile(roles.Of(Target))
	signs := &f.table.Columns[roles.Of(Sign)]
	var added, removed []uint64
	for row := range f.table.Rows {
		a, b := u.hash(row), v.hash(row)
		pair := uint64(min(a, b))<<32 | uint64(max(a, b))
		removes, _ := ParseSign(signs.Text(row), true)
		if removes {
			removed = append(removed, pair)
		} else {
			added = append(added, pair)
		}
	}
	slices.Sort(added)
	strays := 0
	for _, pair := range removed {
		if _, found := slices.BinarySearch(added, pair); !found {
			strays++
		}
	}
	if noHeader {
		return strays*removalsPerStrayNoHeader <= len(removed)
	}
	return strays*removalsPerStray <= len(removed)
}
