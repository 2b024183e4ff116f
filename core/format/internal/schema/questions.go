package schema

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/reading"
)

// askAmong is the question for assignments of which none leads. It asks about the ends if they
// are in doubt, and otherwise about the time and the weight.
func (f *finder) askAmong(all []assignment) error {
	best := all[0]
	endsInDoubt := best.unsure || slices.ContainsFunc(all, func(a assignment) bool {
		return !sameEnds(a.roles, best.roles) && best.ends-a.ends < clearLead
	})
	if endsInDoubt {
		return f.askForEnds(all)
	}
	// An answer a little behind is still worth offering, once a question is asked.
	all = slices.DeleteFunc(all, func(a assignment) bool {
		return !sameEnds(a.roles, best.roles) || best.score-a.score > clearLead+1
	})
	plainest := slices.MaxFunc(all, func(a, b assignment) int { return len(a.roles.unused()) - len(b.roles.unused()) })
	all = all[:min(len(all), mostAnswers)]
	if !slices.ContainsFunc(all, func(a assignment) bool { return slices.Equal(a.roles, plainest.roles) }) {
		all[len(all)-1] = plainest
	}
	var open []int
	var names []string
	for column := range best.roles {
		if slices.ContainsFunc(all, func(a assignment) bool { return a.roles[column] != best.roles[column] }) {
			open, names = append(open, column), append(names, f.name(column))
		}
	}
	var answers []reading.Answer
	for _, a := range all {
		var clauses []string
		for _, column := range open {
			if a.roles[column] != "" {
				clauses = append(clauses, fmt.Sprintf("%s is the %s", f.name(column), a.roles[column]))
			}
		}
		meaning := "if " + strings.Join(clauses, " and ")
		if clauses == nil {
			meaning = "to ignore " + listed(names)
		}
		answers = append(answers, ask.Pass(meaning, f.columns(a.roles, all...)))
	}
	if len(open) == 1 {
		return f.table.Ask(ask.Which("what is the column "+names[0]+"?", answers...))
	}
	return f.table.Ask(ask.Which("what are the columns "+listed(names)+"?", answers...))
}

// askForEnds offers each choice of ends once, with the time and the weight that names give it.
func (f *finder) askForEnds(all []assignment) error {
	slices.SortStableFunc(all, func(a, b assignment) int {
		return cmp.Or(b.ends-a.ends, b.score-a.score, len(b.roles.unused())-len(a.roles.unused()))
	})
	var offered []assignment
	var answers []reading.Answer
	for _, a := range all {
		seen := slices.ContainsFunc(offered, func(b assignment) bool { return sameEnds(a.roles, b.roles) })
		outclassed := a.ends == 0 && all[0].ends > 0 || a.ends < scoreNamed && all[0].ends >= scoreMembers
		if seen || len(offered) > 1 && outclassed {
			continue
		}
		offered, answers = append(offered, a), append(answers, f.answer(a))
		if gathered := f.asGatherings(a.roles); gathered != nil && len(offered) <= 2 && !all[0].roles.Has(Gathering) {
			answers = append(answers, f.answer(assignment{roles: gathered}))
		}
	}
	first, second := requiredRoles(f.Communities)
	question := fmt.Sprintf("the header does not say which columns are the %s and the %s", first, second)
	best := all[0].roles
	switch {
	case len(best.All(Target)) > 1:
		question = fmt.Sprintf("are %s all targets of %s?", f.namesOf(best.All(Target)), f.name(best.Of(Source)))
	case best.Has(Gathering):
		question = fmt.Sprintf("are those under %s linked by sharing %s?", f.name(best.Of(Source)),
			f.namesOf(best.All(Gathering)))
	case best.Has(Members):
		question = fmt.Sprintf("is each row a gathering of those under %s?", f.namesOf(best.All(Members)))
	}
	err := f.table.Ask(ask.Which(question, answers[:min(len(answers), mostAnswers)]...))
	if len(best.All(Target)) > 1 {
		return ChoicesQuestion{err}
	}
	return err
}

// A ChoicesQuestion asks whether several columns of nodes are targets.
type ChoicesQuestion struct{ error }

func (q ChoicesQuestion) Unwrap() error { return q.error }

// answer returns the arguments for an assignment, and says whom it links.
func (f *finder) answer(a assignment) reading.Answer {
	of := func(roles ...Role) string { return f.namesOf(a.roles.All(roles...)) }
	answer := ask.Pass("to link "+of(Source)+" to "+of(Target), f.columns(a.roles))
	switch {
	case f.Communities:
		answer.Meaning = ""
	case a.roles.Has(Members):
		answer.Meaning = "to link all those under " + of(Members) + " to each other"
	case a.roles.Has(Gathering):
		answer.Meaning = "to link those under " + of(Source) + " who share " + of(Gathering)
	}
	if a.split != "" {
		answer.Arguments = append(answer.Arguments, ask.Set("split", a.split))
	}
	return answer
}

func (f *finder) refuseWithoutEnds() error {
	first, second := requiredRoles(f.Communities)
	if f.hasCoordinates() {
		return f.table.Refuse("these are positions, and no column names a partner; " +
			"work out who was near whom, and give each such pair a row")
	}
	return f.table.Refuse("no two columns look like the %s and the %s; name them with columns={%[1]q: NAME, %[2]q: NAME}",
		first, second)
}

// isHeaderOfOtherKind reports a header of edges where communities are wanted, or the reverse.
func (f *finder) isHeaderOfOtherKind() bool {
	header := f.table.Header
	first, second := requiredRoles(f.Communities)
	otherFirst, otherSecond := requiredRoles(!f.Communities)
	own := Named(header, first) != nil || Named(header, second) != nil ||
		f.Communities && Named(header, SourceCommunity) != nil
	return !own && Lookup(header, string(otherFirst)) >= 0 && Lookup(header, string(otherSecond)) >= 0
}

func (f *finder) refuseOtherKind() error {
	reader := "read_communities"
	if f.Communities {
		reader = "read_graph"
	}
	first, second := requiredRoles(f.Communities)
	return f.table.Refuse(`this looks like a file for %s; if it is not, pass the roles, as in %s`,
		reader, Roles{first, second}.Argument())
}
