package records

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Notes gather what a user should be told about how rows became steps.
type Notes struct {
	Rows, Nodes int
	Steps       string // how times became steps
	remarks     []string
	dropped     []tally
}

type tally struct {
	one, many string
	count     int
}

// Remark adds something to say, once however many files give cause.
func (n *Notes) Remark(format string, args ...any) {
	if remark := fmt.Sprintf(format, args...); !slices.Contains(n.remarks, remark) {
		n.remarks = append(n.remarks, remark)
	}
}

// Drop counts things that were left out, named in the singular and the plural.
func (n *Notes) Drop(count int, one, many string) {
	if at := slices.IndexFunc(n.dropped, func(t tally) bool { return t.one == one }); at >= 0 {
		n.dropped[at].count += count
	} else if count > 0 {
		n.dropped = append(n.dropped, tally{one, many, count})
	}
}

// NoSteps is the number of steps to report for rows that are not yet cut into steps.
const NoSteps = -1

// Line returns the notes as one line, after an opening that names the file.
func (n *Notes) Line(opening string, steps int) string {
	size := Counted(n.Rows, "row", "rows") + ", " + Counted(n.Nodes, "node", "nodes")
	if steps != NoSteps {
		size += ", " + Counted(steps, "step", "steps")
	}
	if n.Steps != "" {
		size += " (" + n.Steps + ")"
	}
	clauses := []string{opening + size}
	if len(n.dropped) > 0 {
		var counts []string
		for _, t := range n.dropped {
			counts = append(counts, Counted(t.count, t.one, t.many))
		}
		clauses = append(clauses, "dropped "+strings.Join(counts, ", "))
	}
	return strings.Map(func(c rune) rune { // a file's own words must not break the line
		if unicode.IsControl(c) {
			return ' '
		}
		return c
	}, strings.Join(append(clauses, n.remarks...), "; "))
}

// Counted returns a number with its noun.
func Counted(count int, one, many string) string {
	if count == 1 {
		return "1 " + one
	}
	return strconv.Itoa(count) + " " + many
}

// FormatNumber writes a time or a weight exactly, and without an exponent if it can.
func FormatNumber(x float64) string {
	if x != 0 && (x < 1e-6 && x > -1e-6 || x >= 1e21 || x <= -1e21) {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
