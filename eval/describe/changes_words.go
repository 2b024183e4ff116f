package describe

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"
)

// A nodeFlow is the nodes that are in one community before a moment and in one after it.
type nodeFlow struct {
	from, to           int // identities
	fromLabel, toLabel int32
	nodes              int
	// stays marks the flow by which a community continues, whatever its label.
	stays bool
}

// nodeFlows are the flows at one moment, largest first.
type nodeFlows []nodeFlow

// flowsBetween compares where nodes were last seen up to one step with where they are
// next seen from a later one.
func (h *history) flowsBetween(before, after int) nodeFlows {
	var flows nodeFlows
	index := map[[2]int]int{}
	before, after = max(before, 0), min(after, len(h.steps)-1)
	for _, stays := range h.stays {
		i := sort.Search(len(stays), func(i int) bool { return stays[i].first > before }) - 1
		j := sort.Search(len(stays), func(j int) bool { return stays[j].last >= after })
		if i < 0 || j == len(stays) {
			continue
		}
		key := [2]int{stays[i].identity, stays[j].identity}
		at, known := index[key]
		if !known {
			at, index[key] = len(flows), len(flows)
			flows = append(flows, nodeFlow{
				from: key[0], fromLabel: h.labelAt(stays[i], before),
				to: key[1], toLabel: h.labelAt(stays[j], after),
			})
		}
		flows[at].nodes++
	}
	slices.SortStableFunc(flows, func(a, b nodeFlow) int { return cmp.Compare(b.nodes, a.nodes) })
	// Largest first, each community continues as at most one, and each continues at most one.
	continued, continues := map[int]bool{}, map[int]bool{}
	for i, f := range flows {
		if !continued[f.from] && !continues[f.to] {
			flows[i].stays, continued[f.from], continues[f.to] = true, true, true
		}
	}
	return flows
}

// moved counts the nodes that do not continue with their community.
func (flows nodeFlows) moved() int {
	moved := 0
	for _, f := range flows {
		if !f.stays {
			moved += f.nodes
		}
	}
	return moved
}

// A changeClause tells of one merge, split or move.
type changeClause struct {
	kind, text string
	moved      int
}

// describe tells of the largest parts of a change, and returns the kind of the first.
func (flows nodeFlows) describe(name func(label int32) string) (kind, what string) {
	const maxClauses = 2
	clauses := flows.clauses(name)
	slices.SortStableFunc(clauses, func(a, b changeClause) int { return cmp.Compare(b.moved, a.moved) })
	var texts []string
	told := 0
	for _, clause := range clauses[:min(len(clauses), maxClauses)] {
		texts = append(texts, clause.text)
		told += clause.moved
	}
	what = strings.Join(texts, "; ")
	moved := flows.moved()
	if 2*told < moved {
		what = fmt.Sprintf("%d nodes change group; among them, %s", moved, what)
	} else if told < moved {
		what += fmt.Sprintf(" (%d nodes change group in all)", moved)
	}
	return clauses[0].kind, what
}

// clauses accounts for every node that moves. Communities merge if most of each goes to
// one place, and one splits if it makes up most of several.
func (flows nodeFlows) clauses(name func(label int32) string) []changeClause {
	sizeBefore, sizeAfter := map[int]int{}, map[int]int{}
	for _, f := range flows {
		sizeBefore[f.from] += f.nodes
		sizeAfter[f.to] += f.nodes
	}
	merging, splitting := map[int]nodeFlows{}, map[int]nodeFlows{}
	for _, f := range flows {
		if f.nodes > 1 && 2*f.nodes > sizeBefore[f.from] {
			merging[f.to] = append(merging[f.to], f)
		}
		if f.nodes > 1 && 2*f.nodes > sizeAfter[f.to] {
			splitting[f.from] = append(splitting[f.from], f)
		}
	}
	var clauses []changeClause
	told := map[nodeFlow]bool{}
	tell := func(parts nodeFlows, label func(nodeFlow) int32) string {
		var names []string
		for _, part := range parts {
			names = append(names, name(label(part)))
			told[part] = true
		}
		return namesInWords(distinctNames(names))
	}
	destination := flows.destinationNames(name)
	for _, f := range flows {
		sources, pieces := merging[f.to], splitting[f.from]
		switch {
		case f.stays || told[f]:
		case len(sources) > 1 && slices.Contains(sources, f):
			text := tell(sources, func(part nodeFlow) int32 { return part.fromLabel }) + " merge into one group"
			clauses = append(clauses, changeClause{"merge", text, sources.moved()})
		case len(pieces) > 1 && slices.Contains(pieces, f):
			text := name(f.fromLabel) + " splits into " + tell(pieces, func(part nodeFlow) int32 { return part.toLabel })
			clauses = append(clauses, changeClause{"split", text, pieces.moved()})
		default:
			subject := fmt.Sprintf("%d nodes move", f.nodes)
			if f.nodes == 1 {
				subject = "1 node moves"
			}
			text := fmt.Sprintf("%s from %s to %s", subject, name(f.fromLabel), destination(f))
			clauses = append(clauses, changeClause{"move", text, f.nodes})
		}
	}
	return clauses
}

// destinationNames names the community that a flow goes to. A detector may hand a label on
// to another community. If nodes move from its old holder to its new one, the name alone
// would have them move "from 5B to 5B", so the new holder is "the new 5B".
func (flows nodeFlows) destinationNames(name func(label int32) string) func(nodeFlow) string {
	tookLabel := map[int]bool{} // by identity
	for _, f := range flows {
		if !f.stays && f.fromLabel == f.toLabel {
			tookLabel[f.to] = true
		}
	}
	return func(f nodeFlow) string {
		if tookLabel[f.to] {
			return "the new " + name(f.toLabel)
		}
		return name(f.toLabel)
	}
}

// distinctNames tells apart the communities of a list that had one label at different times.
func distinctNames(names []string) []string {
	distinct, uses := slices.Clone(names), map[string]int{}
	for i, name := range names {
		uses[name]++
		if uses[name] == 2 {
			distinct[i] = "another " + name
		} else if uses[name] > 2 {
			distinct[i] = fmt.Sprintf("%s no. %d", name, uses[name])
		}
	}
	return distinct
}

// namesInWords lists two or more names, and counts those beyond the first few.
func namesInWords(names []string) string {
	const maxNames = 6
	if len(names) > maxNames {
		return fmt.Sprintf("%s and %d others", strings.Join(names[:maxNames-1], ", "), len(names)-maxNames+1)
	}
	return strings.Join(names[:len(names)-1], ", ") + " and " + names[len(names)-1]
}

// labelAt returns the label of a stay's community at the step of the stay nearest to t.
func (h *history) labelAt(s stay, t int) int32 {
	t = min(max(t, s.first), s.last)
	labels := h.labels[s.identity]
	return labels[sort.Search(len(labels), func(i int) bool { return labels[i].since > t })-1].label
}
