package schema

import (
	"fmt"
	"maps"
	"slices"

	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/reading"
)

// checkMemberships asks about three kinds of table that only look like one membership a row.
func (f *finder) checkMemberships(roles Roles) error {
	t := f.table
	node, community, time := roles.Of(Node), roles.Of(Community), roles.Of(Time)
	if node < 0 || community < 0 {
		return nil
	}
	isKey := func(column int) bool { return t.Rows > 1 && f.profile(column).unique() }
	naming := func(meaning string, role Role, names ...string) reading.Answer {
		all := map[string][]string{}
		maps.Copy(all, f.Names)
		all[string(role)] = names
		return ask.Pass(meaning, NamesArgument(all))
	}

	others := f.freeColumns(roles, nil)
	isGephiNodeTable := Fold(t.Header[node]) == "id" && Fold(t.Header[community]) == "label"
	if isGephiNodeTable && !f.settled.Has(Community) && len(others) > 0 {
		question := ask.Which(t.Header[community] +
			" may be the nodes' names, as in Gephi; which column is the community?")
		for _, column := range append(others[:min(len(others), mostAnswers-1)], community) {
			question.Answers = append(question.Answers, naming("", Community, t.Header[column]))
		}
		return t.Ask(question)
	}

	// A row for each community, with all its members in one cell.
	isPlural := slices.Contains([]string{"members", "nodes"}, Fold(t.Header[node]))
	if isPlural && !f.settled.Has(Node) && isKey(community) {
		return t.Ask(ask.Which(fmt.Sprintf("the column %s may hold lists, but each node needs a row", f.name(node)),
			ask.Pass("for one community a line", ask.Set("format", "comm")),
			naming("if each cell is one node", Node, t.Header[node])))
	}

	// A row for each node, with an attribute such as "year" whose name may also mean a time.
	if time >= 0 && !f.settled.Has(Time) && isWeak(t.Header[time], Time) && isKey(node) {
		return t.Ask(ask.Which(fmt.Sprintf("each node has one row, so is %s the time or a fact about the node?",
			f.name(time)),
			naming("", Time, t.Header[time]), naming("", Time)))
	}
	return nil
}
