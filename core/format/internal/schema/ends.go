package schema

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/text"
)

var (
	// things are what people and animals are tied to in two-mode data, and the sides of ecological and biological webs.
	things = strings.Fields(`item product paper article publication document doc book movie film song track artist album video game app
		page post thread topic tag hashtag word term keyword genre subreddit forum repo repository project patent venue journal conference
		group club team board committee company firm organization organisation institution event meeting course class school bill
		place location site business restaurant store shop merchant hotel token plant pollinator host parasite disease drug gene
		flock skill job question ad`)
	// people are words for one kind of node in two parts, such as manager and employee.
	people = strings.Fields(`user person member actor author customer student teacher employee manager boss supervisor advisor parent child
		friend follower leader buyer seller lender borrower winner loser donor giver partner contact peer owner player reviewer
		node neighbor neighbour account rater voter candidate nominee respondent focal citing cited reply other`)
	// doers are the words for the source in records of behaviour.
	doers = strings.Fields("actor initiator aggressor donor giver groomer winner focal subject signaller author user")

	idSuffix = regexp.MustCompile(`(id|ids|idx|index|no|nr|num|number|key|code|name|address)$`)
)

// kindOfNode returns what a header calls its nodes, and whether it calls them ids.
func kindOfNode(name string) (kind string, isID bool) {
	folded := Fold(name)
	kind = idSuffix.ReplaceAllString(folded, "")
	return strings.TrimSuffix(kind, "s"), kind != folded
}

func among(words []string, kind string) bool {
	return slices.Contains(words, kind) || slices.Contains(words, kind+"s")
}

// SidesQuestion returns the question to ask of a table whose header names two kinds of node, such as
// authors and papers, that share an id. It returns nil if nothing suggests that.
func SidesQuestion(t *delimited.Table, roles Roles) error {
	source, target := roles.Of(Source), roles.Of(Target)
	if t.Header == nil || source < 0 || target < 0 {
		return nil
	}
	a, aIsID := kindOfNode(t.Header[source])
	b, bIsID := kindOfNode(t.Header[target])
	userAndItem := a == "u" && b == "i"
	known := len(Named(t.Header[source:source+1], Source))+len(Named(t.Header[target:target+1], Target)) > 0
	if !userAndItem && (known || strings.Contains(a, b) || strings.Contains(b, a) || delimited.Paired(t.Header[source], t.Header[target])) {
		return nil
	}
	named := userAndItem || among(things, a) || among(things, b)
	// Words such as mentor and mentee, which start alike, are two parts that one kind of node plays.
	const stem = 4
	related := among(people, a) && among(people, b) || len(a) > stem && strings.HasPrefix(b, a[:stem])
	if !named && (!aIsID || !bIsID || related) {
		return nil
	}
	u, v := newProfile(&t.Columns[source]), newProfile(&t.Columns[target])
	// Where the words are unknown, it takes two sets of numbers that each count from the start, or that meet in a row.
	countApart := u.numeric() && v.numeric() && (meet(u, v) || u.least == v.least && u.least <= 1 && overlap(u, v) < 0.5)
	if !named && !countApart {
		return nil
	}
	shared, found := sharedCell(u, v)
	if !found {
		return nil
	}
	return t.Unsettled("both %s and %s have the id %s; are they two kinds of node? Pass two_mode=True if they are, "+
		"or two_mode=False if an id is the same node in both", text.Excerpt(t.Header[source]), text.Excerpt(t.Header[target]), text.Excerpt(shared))
}

// sharedCell returns a cell that both columns have.
func sharedCell(p, q *profile) (cell string, found bool) {
	rowOf := map[uint32]int{}
	for row := range p.column.Codes {
		rowOf[p.hash(row)] = row
	}
	for row := range q.column.Codes {
		other, seen := rowOf[q.hash(row)]
		if seen && !q.column.Blank(row) && p.column.Text(other) == q.column.Text(row) {
			return q.column.Text(row), true
		}
	}
	return "", false
}

// findUserAndItem settles the columns u and i of TGN and DyGLib. Elsewhere either name is a source.
func findUserAndItem(names []string, roles Roles) {
	u, i := slices.Index(names, "u"), slices.Index(names, "i")
	if u >= 0 && i >= 0 && !roles.Has(Source, Target) && len(Named(names, Target)) == 0 {
		roles[u], roles[i], names[u], names[i] = Source, Target, "", ""
	}
}

// otherEnd returns the free column that goes with the one end that the header names, or -1. It is
// the only one with a doer's name, or else the only column of words that shares names with that end.
func (f *finder) otherEnd(roles Roles, free []int) int {
	if f.Communities || roles.Has(Source) == roles.Has(Target) {
		return -1
	}
	end := f.profile(roles.Of(Source, Target))
	var byName, byValues []int
	for _, column := range free {
		if kind, _ := kindOfNode(f.table.Header[column]); roles.Has(Target) && among(doers, kind) {
			byName = append(byName, column)
		}
		if !end.words || !f.profile(column).words {
			continue
		}
		if _, shares := sharedCell(end, f.profile(column)); shares {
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

// askForEnds is the error for a header that does not name both of two roles. It suggests
// columns only if they share most of their values, as the ends of edges do.
func (f *finder) askForEnds(roles Roles, free []int, first, second Role) error {
	const mostShared, mostColumns = 0.5, 20
	header, best := f.table.Header, mostShared
	remedy := fmt.Sprintf("name them with columns={%q: NAME, %q: NAME}", first, second)
	sources, targets := free[:min(len(free), mostColumns)], free[:min(len(free), mostColumns)]
	if roles.Has(first) {
		sources = []int{roles.Of(first)}
	}
	if roles.Has(second) {
		targets = []int{roles.Of(second)}
	}
	for _, u := range sources {
		for _, v := range targets {
			p, q := f.profile(u), f.profile(v)
			if f.Communities || u == v || min(p.distinct(), q.distinct()) <= 2 || overlap(p, q) <= best {
				continue
			}
			best = overlap(p, q)
			remedy = fmt.Sprintf("if they are the two that share most values, pass columns={%q: %q, %q: %q}", first, header[u], second, header[v])
		}
	}
	return f.table.Unsettled("the header does not say which columns are the %s and the %s; %s", first, second, remedy)
}

// possible reports whether the cells allow these roles, so that they are worth suggesting.
func (f *finder) possible(roles Roles) bool {
	for column, role := range roles {
		switch p := f.profile(column); role {
		case Weight:
			if !p.numeric() {
				return false
			}
		case Time, Start:
			if p.words || p.blank {
				return false
			}
		case End:
			if p.words || !endsFollow(f.profile(roles.Of(Start)), p) {
				return false
			}
		}
	}
	return true
}

func endsFollow(start, end *profile) bool {
	for row := range start.column.Codes {
		if end.value(row) < start.value(row) {
			return false
		}
	}
	return true
}
