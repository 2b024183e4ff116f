package cells

import (
	"slices"
	"strings"
)

// Split returns the distinct items of a list in a cell, without the spaces round them. Brackets
// round the list and quotes round an item are taken off, and a separator inside quotes does not count.
func Split(cell, separator string) (items []string) {
	quotes := `"`
	if inner, isList := unbracketed(strings.TrimSpace(cell)); isList {
		cell, quotes = inner, `"'`
	}
	seen := map[string]bool{"": true}
	for rest := cell; rest != ""; {
		rest = strings.TrimLeft(rest, " ")
		quoted := 0 // the length of the quoted text that starts the item
		if rest != "" && strings.Contains(quotes, rest[:1]) {
			quoted = strings.Index(rest[1:], rest[:1]) + 2
		}
		tail, after, _ := strings.Cut(rest[quoted:], separator)
		item := strings.TrimSpace(rest[:quoted] + tail)
		if quoted > 1 && quoted == len(item) {
			item = item[1 : quoted-1]
		}
		if !seen[item] {
			items, seen[item] = append(items, item), true
		}
		rest = after
	}
	return items
}

// unbracketed returns what is inside a list as Python, JSON, SQL or R print it.
func unbracketed(cell string) (inner string, isList bool) {
	for _, marks := range [][2]string{{"[", "]"}, {"{", "}"}, {"c(", ")"}, {"('", ")"}} {
		opening := strings.TrimSuffix(marks[0], "'")
		if strings.HasPrefix(cell, marks[0]) && strings.Index(cell, marks[1]) == len(cell)-1 {
			return cell[len(opening) : len(cell)-1], true
		}
	}
	return cell, false
}

// BlankAll empties the cells that are one of the given texts.
func (c *Column) BlankAll(texts []string) {
	for row := 0; len(texts) > 0 && row < len(c.Codes); row++ {
		if !c.Blank(row) && slices.Contains(texts, c.Text(row)) {
			c.Codes[row] = Empty
		}
	}
}

// SplitTimes returns the numbers or dates that a cell lists, as in [1, 2, 5] or 2001;2004.
// It returns nil if the cell holds anything else.
func SplitTimes(cell string) []string {
	isTime := func(item string) bool { return IsNumber(item) || IsDate(item) }
	if isTime(cell) {
		return []string{cell}
	}
	for _, separator := range []string{";", "|", ","} {
		items := Split(cell, separator)
		if (len(items) > 1 || separator == ",") &&
			!slices.ContainsFunc(items, func(item string) bool { return !isTime(item) }) {
			return items
		}
	}
	return nil
}
