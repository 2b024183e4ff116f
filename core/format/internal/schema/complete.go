package schema

import (
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/text"
)

// ignorableNames are the folded names of columns that tools add, and that are never a time or a weight.
var ignorableNames = []string{"", "id", "edgeid", "index", "key", "row", "label", "type", "kind", "unnamed0"}

// doerWords are the words for the source in records of behaviour.
var doerWords = []string{
	"actor", "initiator", "aggressor", "donor", "giver", "groomer", "winner", "focal", "subject", "signaller",
	"author", "user",
}

// requiredRoles returns the two roles that every list of edges, or of memberships, needs.
func requiredRoles(communities bool) (first, second Role) {
	if communities {
		return Node, Community
	}
	return Source, Target
}

// complete finishes the roles that a header gave. It finds the required roles among the columns
// whose names are unknown, and refuses to ignore what may be a time or a weight.
func (f *finder) complete(roles Roles) (Roles, error) {
	if roles.Has(SourceCommunity) {
		return roles, nil
	}
	first, second := requiredRoles(f.Communities)
	if f.Names == nil && !roles.Has(first, second) && f.isHeaderOfOtherKind() {
		reader := "read_communities"
		if f.Communities {
			reader = "read_graph"
		}
		return nil, f.table.Unsettled(`this looks like a file for %s; if it is not, pass the roles, as in %s`,
			reader, Roles{first, second}.Argument())
	}
	free := f.freeColumns(roles)
	if len(free) == len(roles) && f.valuesMustDecide(free) {
		return f.fromValues()
	}
	if !f.assignRequired(roles, free) {
		return nil, f.askForRequired(roles, free)
	}
	if err := f.checkNominations(roles); err != nil {
		return nil, err
	}
	f.claimOnlyDates(roles)
	ignored := f.freeColumns(roles)
	if f.Communities {
		if err := f.checkMemberships(roles, ignored); err != nil {
			return nil, err
		}
	}
	if err := f.checkIgnored(roles, ignored); err != nil {
		return nil, err
	}
	return roles, nil
}

// freeColumns returns the columns that have no role yet and may get one.
// In a table of two columns both are needed, whatever their names.
func (f *finder) freeColumns(roles Roles) []int {
	var free []int
	for column, role := range roles {
		if role == "" && (len(roles) == 2 || !slices.Contains(ignorableNames, Fold(f.table.Header[column]))) {
			free = append(free, column)
		}
	}
	return free
}

// isHeaderOfOtherKind reports a header of edges where communities are wanted, or the reverse.
func (f *finder) isHeaderOfOtherKind() bool {
	first, second := requiredRoles(!f.Communities)
	return Lookup(f.table.Header, string(first)) >= 0 && Lookup(f.table.Header, string(second)) >= 0
}

// valuesMustDecide reports whether a table whose names are all unknown is best read as if it had no header.
// The header still helps if it has a pair of names, such as "home1" and "home2", after the first column.
func (f *finder) valuesMustDecide(columns []int) bool {
	if len(columns) == 2 {
		return true
	}
	return !f.Communities && (f.findEndpoints(columns) <= 0 || f.profile(0).timestamps())
}

// assignRequired gives the required roles that are missing to free columns, and reports whether it could.
func (f *finder) assignRequired(roles Roles, free []int) bool {
	first, second := requiredRoles(f.Communities)
	if roles.Has(first) && roles.Has(second) {
		return true
	}
	if !roles.Has(first, second) {
		at := -1
		if len(free) == 2 {
			at = 0
		} else if !f.Communities {
			at = f.findEndpoints(free)
		}
		if at < 0 {
			return false
		}
		roles[free[at]] = first
		roles[free[at+1]] = second
		return true
	}

	missing := first
	if roles.Has(first) {
		missing = second
	}
	partner := f.findOtherEndpoint(roles, free)
	switch {
	case partner >= 0:
		roles[partner] = missing
	case len(free) == 1:
		roles[free[0]] = missing
	case missing == first && len(free) > 1 && free[0] == 0: // A source or a node usually leads its row.
		roles[0] = missing
	default:
		return false
	}
	return true
}

// findEndpoints returns the i for which columns[i] and columns[i+1] are the source and the target, or -1.
// They are the first two whose names make a pair, or else the first two of all, unless the second
// column shares more values with the third.
func (f *finder) findEndpoints(columns []int) int {
	if len(columns) < 2 {
		return -1
	}
	for i := range len(columns) - 1 {
		if delimited.Paired(f.table.Header[columns[i]], f.table.Header[columns[i+1]]) {
			return i
		}
	}
	overlapWithNext := func(i int) float64 { return overlap(f.profile(columns[i]), f.profile(columns[i+1])) }
	if len(columns) > 2 && overlapWithNext(1) > overlapWithNext(0) {
		return -1
	}
	return 0
}

// findOtherEndpoint is for a header that names just one of the source and the target. It returns the only
// free column of words that shares a name with that one, or else the only one with a doer's name, or -1.
func (f *finder) findOtherEndpoint(roles Roles, free []int) int {
	if f.Communities {
		return -1
	}
	known := f.profile(roles.Of(Source, Target))
	var byName, byValues []int
	for _, column := range free {
		noun, _ := nodeNoun(f.table.Header[column])
		if roles.Has(Target) && containsNoun(doerWords, noun) {
			byName = append(byName, column)
		}
		if !known.words || !f.profile(column).words {
			continue
		}
		_, shares := sharedCell(known, f.profile(column))
		if shares {
			byValues = append(byValues, column)
		}
	}
	switch {
	case len(byValues) == 1:
		return byValues[0]
	case len(byName) == 1:
		return byName[0]
	}
	return -1
}

// askForRequired is the error for a header that does not name both required roles. It suggests
// columns only if they share most of their values, as the ends of edges do.
func (f *finder) askForRequired(roles Roles, free []int) error {
	const (
		maxColumns = 20 // Every pair is compared, so a very wide table is cut short.
		minNodes   = 3  // Columns of two values, such as yes and no, overlap without being nodes.
	)
	for _, column := range free[:min(len(free), maxColumns)] {
		if err := f.checkNominations(roles.with(column, Target)); err != nil {
			return err
		}
	}
	first, second := requiredRoles(f.Communities)
	candidates := func(role Role) []int {
		if roles.Has(role) {
			return []int{roles.Of(role)}
		}
		return free[:min(len(free), maxColumns)]
	}
	remedy := fmt.Sprintf("name them with columns={%q: NAME, %q: NAME}", first, second)
	bestOverlap := highOverlap
	for _, source := range candidates(first) {
		for _, target := range candidates(second) {
			u, v := f.profile(source), f.profile(target)
			if f.Communities || source == target || min(u.distinct(), v.distinct()) < minNodes {
				continue
			}
			if overlap(u, v) > bestOverlap {
				bestOverlap = overlap(u, v)
				remedy = fmt.Sprintf("if they are the two that share most values, pass columns={%q: %q, %q: %q}",
					first, f.table.Header[source], second, f.table.Header[target])
			}
		}
	}
	return f.table.Unsettled("the header does not say which columns are the %s and the %s; %s", first, second, remedy)
}

// checkMemberships refuses three kinds of table that only look like one membership a row.
func (f *finder) checkMemberships(roles Roles, ignored []int) error {
	t := f.table
	node, community, time := roles.Of(Node), roles.Of(Community), roles.Of(Time)
	isKey := func(column int) bool { return t.Rows > 1 && f.profile(column).unique() }

	isGephiNodeTable := Fold(t.Header[node]) == "id" && Fold(t.Header[community]) == "label"
	if isGephiNodeTable && !f.callerNamed(Community) && len(ignored) > 0 {
		return t.Unsettled(`%s may be the nodes' names, as in Gephi; name the community, as in columns={"community": %q}`,
			t.Header[community], t.Header[ignored[0]])
	}

	// A row for each community, with all its members in one cell.
	isPlural := slices.Contains([]string{"members", "nodes"}, Fold(t.Header[node]))
	if isPlural && !f.callerNamed(Node) && isKey(community) {
		return t.Unsettled(`the column %q may hold lists; give one node a row, `+
			`or one community a line with format="comm", or pass columns={"node": %[1]q}`, t.Header[node])
	}

	// A row for each node, with an attribute such as "year" whose name may also mean a time.
	if time < 0 || slices.Contains(f.requestedNames(), t.Header[time]) {
		return nil
	}
	if slices.Contains(meaningsOf(t.Header[time]), meaning{role: Time, weak: true}) && isKey(node) {
		return t.Unsettled(`each node has one row, so is %q the time or a fact about the node? `+
			`Pass columns={"time": %[1]q} or columns={"time": None}`, t.Header[time])
	}
	return nil
}

// checkIgnored asks about an ignored column that may be an end, a time or a weight, because dropping it
// would silently give another graph. A caller who named columns has already chosen.
func (f *finder) checkIgnored(roles Roles, ignored []int) error {
	if f.Names != nil {
		return nil
	}
	lacksEnd := roles.Has(Start) && !roles.Has(End, Duration)
	for _, column := range ignored {
		name := text.Excerpt(f.table.Header[column])
		p := f.profile(column)
		if lacksEnd && isStartAndEnd(f.profile(roles.Of(Start)), p) {
			return f.table.Unsettled("is the column %s the end? Pass %s, or %s to ignore it",
				name, roles.with(column, End).Argument(), roles.Argument())
		}
		mayBeWeight := p.numeric() && !f.Communities && !roles.Has(Weight)
		if !roles.Timed() && (p.timestamps() || mayBeWeight || f.mayBeSteps(roles, p)) {
			choices := roles.with(column, Time).Argument() + " if it is a time, "
			if mayBeWeight {
				choices += roles.with(column, Weight).Argument() + " if it is a weight, "
			}
			return f.table.Unsettled("what is the column %s? Pass %sor %s to ignore it", name, choices, roles.Argument())
		}
	}
	return nil
}

// mayBeSteps reports a column of a few whole numbers in a table that repeats its edges, or its nodes.
// It may well be a time under an unknown name.
func (f *finder) mayBeSteps(roles Roles, p *profile) bool {
	if !p.numeric() || !p.whole || p.least == p.greatest {
		return false
	}
	if p.distinct() == p.rows() && p.rows() > 2 {
		return false // A new number in every row is an id.
	}
	return distinctPairs(f.profile(roles.Of(Source, Node)), f.profile(roles.Of(Target, Node))) < p.rows()
}
