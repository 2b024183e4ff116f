package graph

import (
	"cmp"
	"slices"
	"sort"
	"strconv"
	"strings"
)

// Names is an immutable table of distinct texts, numbered from 0 in natural
// order: integers by value, then other texts with digit runs compared by value.
// Because the order depends on the texts alone, no result depends on the order
// of a file's rows, and two tables always agree on it.
type Names struct {
	texts   []string // nil when name i is the integer i
	count   int
	numeric bool
}

// Numbered returns the names "0" to "n-1".
func Numbered(n int) *Names { return &Names{count: max(n, 0), numeric: true} }

// NewNames returns the table of the given texts, which may repeat, and the
// number that it gives to each.
func NewNames(texts []string) (*Names, []int32) {
	type entry struct {
		value int64 // speeds up the usual comparison, of two small integers
		small bool
		at    int32
	}
	entries := make([]entry, len(texts))
	names := &Names{numeric: true}
	for i, text := range texts {
		entries[i].at = int32(i)
		if !isInteger(text) {
			names.numeric = false
		} else if value, err := strconv.ParseInt(text, 10, 64); err == nil {
			entries[i].value, entries[i].small = value, true
		}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.small && b.small {
			return cmp.Compare(a.value, b.value)
		}
		return CompareNames(texts[a.at], texts[b.at])
	})
	ids := make([]int32, len(texts))
	for i, e := range entries {
		if i == 0 || texts[e.at] != texts[entries[i-1].at] {
			names.texts = append(names.texts, texts[e.at])
		}
		ids[e.at] = int32(len(names.texts) - 1)
	}
	names.count = len(names.texts)
	if n := names.count; names.numeric && n > 0 && names.texts[0] == "0" && names.texts[n-1] == strconv.Itoa(n-1) {
		names.texts = nil
	}
	return names, ids
}

// Len returns the number of names.
func (n *Names) Len() int { return n.count }

// Name returns the text of name id.
func (n *Names) Name(id int32) string {
	if n.texts == nil {
		return strconv.Itoa(int(id))
	}
	return n.texts[id]
}

// Numeric reports whether all names are plain integers, to be shown as such.
func (n *Names) Numeric() bool { return n.numeric }

// AsText returns the same table, but not Numeric.
func (n *Names) AsText() *Names { return &Names{texts: n.texts, count: n.count} }

// Find returns the number of a name.
func (n *Names) Find(text string) (int32, bool) {
	if n.texts == nil {
		id, err := strconv.Atoi(text)
		return int32(id), err == nil && isInteger(text) && id >= 0 && id < n.count
	}
	id, found := sort.Find(n.count, func(i int) int { return CompareNames(text, n.texts[i]) })
	return int32(id), found
}

// Equal reports whether two tables hold the same texts.
func (n *Names) Equal(other *Names) bool {
	return n == other || n.count == other.count && slices.Equal(n.texts, other.texts)
}

// Union returns the table of the names in either table.
func (n *Names) Union(other *Names) *Names {
	if n.Equal(other) {
		return n
	}
	texts := make([]string, 0, n.count+other.count)
	for _, table := range []*Names{n, other} {
		for id := range int32(table.count) {
			texts = append(texts, table.Name(id))
		}
	}
	union, _ := NewNames(texts)
	return union
}

// isInteger reports whether text is the one usual way to write an integer.
func isInteger(text string) bool {
	digits := strings.TrimPrefix(text, "-")
	return digits != "" && digitRun(digits) == len(digits) && (digits[0] != '0' || text == "0")
}

func digitRun(text string) int {
	n := 0
	for n < len(text) && '0' <= text[n] && text[n] <= '9' {
		n++
	}
	return n
}

// CompareNames is the order of Names. Only equal texts compare as equal.
func CompareNames(a, b string) int {
	switch intA, intB := isInteger(a), isInteger(b); {
	case intA && !intB:
		return -1
	case intB && !intA:
		return 1
	case intA && a[0] == '-' && b[0] == '-':
		a, b = b, a
	}
	return cmp.Or(compareNatural(a, b), strings.Compare(a, b))
}

func compareNatural(a, b string) int {
	for a != "" && b != "" {
		i, j := digitRun(a), digitRun(b)
		order := cmp.Compare(a[0], b[0])
		if i > 0 && j > 0 {
			x, y := strings.TrimLeft(a[:i], "0"), strings.TrimLeft(b[:j], "0")
			order = cmp.Or(cmp.Compare(len(x), len(y)), strings.Compare(x, y))
		}
		if order != 0 {
			return order
		}
		a, b = a[max(i, 1):], b[max(j, 1):]
	}
	return cmp.Compare(len(a), len(b))
}
