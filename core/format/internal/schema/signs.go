package schema

import (
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
)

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
		if _, negative := HoldsPolarities(&f.table.Columns[i]); negative {
			roles[i] = Polarity
		}
	}
}

// settleSigns decides whether a minus removes an edge or marks a negative tie, unless the caller has.
func (f *finder) settleSigns(roles Roles) (Roles, error) {
	at := roles.Of(Sign, Polarity)
	if at < 0 || f.Roles != nil || f.Usual != nil || f.Names[string(roles[at])] != "" || !roles.Has(Source) || !roles.Has(Target) {
		return roles, nil
	}
	column, header := &f.table.Columns[at], f.table.Header
	_, negative := HoldsPolarities(column)
	removals, ties := roles.with(at, Sign), roles.with(at, Polarity)
	switch {
	case !negative || header != nil && Fold(header[at]) != string(Sign):
		return roles, nil
	case removals.check(false) != nil || !f.allRemovalSigns(at):
		return ties, nil
	case f.Signed && !roles.Has(Weight):
		return ties, nil
	case roles[at] == Sign && f.removalsFit(roles):
		return roles, nil
	case f.Signed:
		return ties, nil
	}
	return nil, f.table.Unsettled(`are the minuses in column %d removals of edges, or the signs of negative ties? `+
		`Pass %s for removals, or %s, negative="keep" for signs`, at+1, removals.Argument(), ties.Argument())
}

func (f *finder) allRemovalSigns(column int) bool {
	for row := range f.table.Rows {
		if _, ok := ParseSign(f.table.Columns[column].Text(row), true); !ok {
			return false
		}
	}
	return true
}

// removalsFit reports whether the rows with a minus are about pairs that some row adds. Under
// a header nine in ten must be. A bare file has a layout of TILES or DyNetx, which allow stray removals.
func (f *finder) removalsFit(roles Roles) bool {
	bare := f.table.Header == nil
	if bare && roles[0] == Sign || f.OneStep || f.Stream {
		return true
	}
	u, v, signs := f.profile(roles.Of(Source)), f.profile(roles.Of(Target)), &f.table.Columns[roles.Of(Sign)]
	var added, removed []uint64
	for row := range f.table.Rows {
		a, b := u.hash(row), v.hash(row)
		pair := uint64(min(a, b))<<32 | uint64(max(a, b))
		if removes, _ := ParseSign(signs.Text(row), true); removes {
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
	return 10*strays <= len(removed) || bare && 2*strays <= len(removed)
}
