package records

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/core/reading"
)

// Notes gather what a user should be told about how rows became steps.
type Notes struct {
	Rows, Nodes int
	Steps       string // how times became steps
	remarks     []string
	dropped     []tally
	doubts      []reading.Doubt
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

// Remarks returns all that there is to say, doubts included.
func (n *Notes) Remarks() []string { return n.remarks }

// Doubt remarks on a sign that the file was not read as its author meant.
func (n *Notes) Doubt(remedy, format string, args ...any) {
	doubt := reading.Doubt{Text: oneLine(fmt.Sprintf(format, args...)), Remedy: remedy}
	if !slices.Contains(n.doubts, doubt) {
		n.doubts = append(n.doubts, doubt)
		n.Remark("%s", doubt)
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

// Tell gives the notes to those whom the options name. The opening names the file.
func (n *Notes) Tell(o Options, opening string, steps int) {
	size := english.Count(n.Rows, "row") + ", " + english.Count(n.Nodes, "node")
	if steps != NoSteps {
		size += ", " + english.Count(steps, "step")
	}
	if n.Steps != "" {
		size += " (" + n.Steps + ")"
	}
	account, clauses := reading.Account{Doubts: n.doubts}, []string{opening + size}
	var counts []string
	for _, t := range n.dropped {
		counts = append(counts, Counted(t.count, t.one, t.many))
		_, what, _ := strings.Cut(counts[len(counts)-1], " ")
		account.Dropped = append(account.Dropped, reading.Dropped{Count: t.count, What: what})
	}
	if counts != nil {
		clauses = append(clauses, "dropped "+strings.Join(counts, ", "))
	}
	account.Line = oneLine(strings.Join(append(clauses, n.remarks...), "; "))
	if o.Note != nil {
		o.Note(account.Line)
	}
	if o.Account != nil {
		o.Account(account)
	}
}

// oneLine keeps a file's own words from breaking the line.
func oneLine(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) {
			return ' '
		}
		return c
	}, text)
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
