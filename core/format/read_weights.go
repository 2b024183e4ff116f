package format

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/markup"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
)

// readPolarities gives the weights the signs that a column of + and - holds.
func (r *rows) readPolarities() *cells.Error {
	column := r.column(schema.Polarity)
	if column == nil {
		return nil
	}
	if r.out.Weight == nil {
		r.out.Weight = slices.Repeat([]float64{1}, r.table.Rows)
	}
	for row, weight := range r.out.Weight {
		factor, ok := schema.ParsePolarity(column.Text(row))
		if !ok && !r.column(schema.Target).Blank(row) {
			return cells.Errorf(row, "the sign of the tie is %s, want + or -", text.Excerpt(column.Text(row)))
		}
		// A weight that is negative already only repeats its sign.
		r.out.Weight[row] = factor * max(weight, -weight)
		if factor < 0 {
			r.noteNegative("the tie is negative", r.inRow(row))
		}
	}
	return nil
}

// signsAsWeights reports a column of weights that holds + and - in place of numbers.
func signsAsWeights(column *cells.Column) bool {
	if column == nil || column.Texts() == 0 || cells.IsNumber(string(column.Bytes(-1))) {
		return false
	}
	holds, _ := schema.HoldsPolarities(column)
	return holds
}

// weightsChange reports a column of Gephi's weights over time, such as <[2001, 4]; [2002, 2]>.
func weightsChange(column *cells.Column) bool {
	if column == nil || column.Texts() == 0 {
		return false
	}
	return slices.ContainsFunc(column.Codes[:min(len(column.Codes), 1000)], func(code int32) bool {
		return code < 0 && code > cells.Missing && len(column.Bytes(code)) > 0 && column.Bytes(code)[0] == '<'
	})
}

// A timedWeights is the weights of one row: weights[i] holds during spells[i].
type timedWeights struct {
	spells  []markup.Spell
	weights []float64
}

// parseTimedWeights reads items of a time and a weight, or of two times and a weight. A plain number always holds.
func parseTimedWeights(cell string) (w timedWeights, ok bool) {
	if cell == "" || cell == "<empty>" {
		return w, true
	}
	if weight, err := strconv.ParseFloat(cell, 64); err == nil {
		return timedWeights{[]markup.Spell{{}}, []float64{weight}}, checkWeight(weight)
	}
	for item := range strings.SplitSeq(strings.Trim(cell, "<> "), ";") {
		item = strings.TrimSpace(item)
		comma, last := strings.LastIndexByte(item, ','), len(item)-1
		if comma < 0 || comma == last {
			return w, false
		}
		spells, ok := markup.ParseSpells(item[:comma]+item[last:], false)
		weight, err := strconv.ParseFloat(strings.TrimSpace(item[comma+1:last]), 64)
		if !ok || len(spells) != 1 || err != nil || !checkWeight(weight) {
			return w, false
		}
		w.spells, w.weights = append(w.spells, spells[0]), append(w.weights, weight)
	}
	return w, true
}

// readTimedWeights parses the weights of every row, and returns nil if they do not change.
func (r *rows) readTimedWeights() ([]timedWeights, *cells.Error) {
	column := r.column(schema.Weight)
	if !weightsChange(column) {
		return nil, nil
	}
	if r.roles.Has(schema.Time, schema.Step, schema.Start) {
		return nil, r.askToIgnoreWeights(0, "both the rows and their weights have times")
	}
	all := make([]timedWeights, r.table.Rows)
	for row := range all {
		var ok bool
		all[row], ok = parseTimedWeights(column.Text(row))
		if !ok {
			return nil, cells.Errorf(row, "the weights %s are not a list such as <[2001, 4]; [2002, 2]>",
				text.Excerpt(column.Text(row)))
		}
		if slices.ContainsFunc(all[row].weights, func(w float64) bool { return w < 0 }) {
			r.noteNegative("a weight is negative", r.inRow(row))
		}
	}
	return all, nil
}

// periods cuts the life of an edge where its weight changes. Resolved are the intervals of w.spells.
func (w timedWeights) periods(life, resolved []interval) []period {
	values := make([]period, len(resolved))
	for i, v := range resolved {
		if w.spells[i].Instant {
			v.end = v.start // such a weight holds until the next
		}
		values[i] = period{v, i}
	}
	slices.SortStableFunc(values, func(a, b period) int { return cmp.Compare(a.start, b.start) })
	return divide(life, values)
}
