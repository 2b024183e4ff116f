package format

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A summary is what the note says of a reading.
type summary struct {
	layout        string
	saved         []string
	rows, records int
	nodeCount     int
	steps         string // how times became steps
	directed      bool
	remarks       []string
	dropped       []tally
}

type tally struct {
	one, many string
	count     int
}

// remark adds something to say, once however many files give cause.
func (s *summary) remark(format string, args ...any) {
	if remark := fmt.Sprintf(format, args...); !slices.Contains(s.remarks, remark) {
		s.remarks = append(s.remarks, remark)
	}
}

// drop counts things that were left out, named in the singular and the plural.
func (s *summary) drop(count int, one, many string) {
	if at := slices.IndexFunc(s.dropped, func(t tally) bool { return t.one == one }); at >= 0 {
		s.dropped[at].count += count
	} else if count > 0 {
		s.dropped = append(s.dropped, tally{one, many, count})
	}
}

func counted(count int, one, many string) string {
	if count == 1 {
		return "1 " + one
	}
	return strconv.Itoa(count) + " " + many
}

func formatNumber(x float64) string {
	if x != 0 && (x < 1e-6 && x > -1e-6 || x >= 1e21 || x <= -1e21) {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

func (r *reader) report(steps int) {
	if r.Note == nil {
		return
	}
	how := append(slices.Clone(r.saved), r.layout)
	if last := len(r.paths) - 1; last > 0 {
		how = slices.Insert(how, 0, fmt.Sprintf("%d files from %s to %s", last+1, filepath.Base(r.paths[0]), filepath.Base(r.paths[last])))
	}
	size := counted(r.rows, "row", "rows") + ", " + counted(r.nodeCount, "node", "nodes") + ", " + counted(steps, "step", "steps")
	if r.steps != "" {
		size += " (" + r.steps + ")"
	}
	clauses := []string{strings.Join(how, ", "), size}
	if len(r.dropped) > 0 {
		var counts []string
		for _, t := range r.dropped {
			counts = append(counts, counted(t.count, t.one, t.many))
		}
		clauses = append(clauses, "dropped "+strings.Join(counts, ", "))
	}
	r.Note(strings.Map(func(c rune) rune { // a file's own words must not break the line
		if unicode.IsControl(c) {
			return ' '
		}
		return c
	}, r.name+": "+strings.Join(append(clauses, r.remarks...), "; ")))
}
