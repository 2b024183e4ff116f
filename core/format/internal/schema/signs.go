package schema

import (
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/ask"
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

// withSigns gives their roles to the columns of signs that the header names.
func (f *finder) withSigns(a assignment) assignment {
	if f.Communities || a.roles.Has(Members, Gathering) {
		return a
	}
	if a.roles.Has(Start, Time, Step) && !a.roles.Has(End, Duration) {
		if columns := f.named(a.roles, Sign); columns != nil {
			a = a.with(columns[0], Sign, 0)
		}
	}
	for _, column := range a.roles.unused() {
		if f.settled.Has(Sign, Polarity) || !slices.Contains(polarityNames, Fold(f.table.Header[column])) {
			continue
		}
		if _, negative := HoldsPolarities(&f.table.Columns[column]); negative {
			return a.with(column, Polarity, 0)
		}
	}
	return a
}

// settleSigns decides whether a minus removes an edge or marks a negative tie, unless the caller has.
func (f *finder) settleSigns(roles Roles) (Roles, error) {
	column := roles.Of(Sign, Polarity)
	if column < 0 || !roles.Has(Source) || !roles.Has(Target) {
		return roles, nil
	}
	if f.Roles != nil || f.Usual != nil || f.settled.Has(roles[column]) {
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
	question := fmt.Sprintf("are the minuses in column %d removals of edges, or the signs of negative ties?", column+1)
	return nil, f.table.Ask(ask.Which(question,
		ask.Pass("for removals", f.columns(asRemovals)),
		ask.Pass("for signs", f.columns(asTies), ask.Set("negative", "keep"))))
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
		pair := graph.PairKey(int32(u.hash(row)), int32(v.hash(row)))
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
