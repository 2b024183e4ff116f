package markup

import (
	"slices"
	"strings"
)

// cutBrackets returns what is inside a list as GEXF 1.3, JSON, Python or R writes it.
func cutBrackets(value string) (inside string, ok bool) {
	value = strings.TrimSpace(value)
	if value == "set()" || value == "()" || value == "character(0)" {
		return "", true
	}
	for _, pair := range [][2]string{{"[", "]"}, {"{", "}"}, {"c(", ")"}, {"frozenset({", "})"}} {
		if strings.HasPrefix(value, pair[0]) && strings.HasSuffix(value, pair[1]) {
			return value[len(pair[0]) : len(value)-len(pair[1])], true
		}
	}
	return "", false
}

// splitItems splits a list at the separators that are outside quotes. It leaves out empty items.
func splitItems(list, separators string) (items []string) {
	for list = strings.TrimSpace(list); list != ""; list = strings.TrimSpace(list) {
		item, rest, quoted := cutQuotedItem(list)
		if !quoted {
			end := strings.IndexAny(list, separators)
			if end < 0 {
				end = len(list)
			}
			item, rest = strings.TrimSpace(list[:end]), list[min(end+1, len(list)):]
		}
		if item != "" {
			items = append(items, item)
		}
		list = rest
	}
	return items
}

// cutQuotedItem reads an item in single or double quotes, in which a backslash escapes the quote and itself.
func cutQuotedItem(list string) (item, rest string, ok bool) {
	quote := list[0]
	if quote != '"' && quote != '\'' {
		return "", "", false
	}
	var unquoted []byte
	for at := 1; at < len(list); at++ {
		if list[at] == quote {
			return string(unquoted), list[at+1:], true
		}
		if list[at] == '\\' && at+1 < len(list) && (list[at+1] == quote || list[at+1] == '\\') {
			at++
		}
		unquoted = append(unquoted, list[at])
	}
	return "", "", false
}

// nodeValues returns every list of values of the nodes, the defaults among them.
func (d *Document) nodeValues() []*[]Value {
	all := []*[]Value{&d.NodeDefaults}
	for i := range d.Nodes {
		all = append(all, &d.Nodes[i].Values)
	}
	return all
}

// splitValues replaces each value of a node by its items. An empty list stays as one
// empty value, so that the attribute's default does not take its place.
func (d *Document) splitValues(split func(Value) []string) {
	for _, values := range d.nodeValues() {
		var result []Value
		for _, v := range *values {
			items := split(v)
			if len(items) == 0 {
				items = []string{""}
			}
			for _, item := range items {
				result = append(result, Value{v.Name, item, v.Spell})
			}
		}
		*values = result
	}
}

// SplitPrintedLists splits the values of a node attribute if they are lists that a program
// printed into a text, as in "['red', 'blue']", and reports whether they are. Names that
// merely have brackets, such as "[x]", stay whole.
func (d *Document) SplitPrintedLists(attribute string) bool {
	isList, allBracketed := false, true
	for _, values := range d.nodeValues() {
		for _, v := range *values {
			if v.Name != attribute || v.Text == "" {
				continue
			}
			inside, bracketed := cutBrackets(v.Text)
			allBracketed = allBracketed && bracketed
			// R prints a list of one item without brackets, so its lists may stand among plain values.
			if bracketed && strings.HasPrefix(v.Text, "c(") && strings.Contains(inside, ",") {
				d.splitBracketed(attribute)
				return true
			}
			isList = isList || bracketed && !slices.Equal(splitItems(inside, ","), []string{inside})
		}
	}
	if isList && allBracketed {
		d.splitBracketed(attribute)
	}
	return isList && allBracketed
}

func (d *Document) splitBracketed(attribute string) {
	d.splitValues(func(v Value) []string {
		inside, bracketed := cutBrackets(v.Text)
		if v.Name != attribute || !bracketed {
			return []string{v.Text}
		}
		return splitItems(inside, ",")
	})
}
