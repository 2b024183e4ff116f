package format

import (
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/markup"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// readSpells repeats each record for the spells in its cell, as Gephi writes them.
func (r *rows) readSpells() *cells.Error {
	weights, fault := r.readTimedWeights()
	if fault != nil {
		return fault
	}
	all, counts, fault := r.gatherSpells(weights)
	if fault != nil {
		return fault
	}
	intervals, dated, fault := all.resolve(r.input)
	if fault != nil {
		return fault
	}
	plain := r.out
	r.out, r.traits.Timed, r.traits.Dated = records.Records{Others: plain.Others}, true, dated
	for i := range plain.A {
		row := i % len(counts) // contacts have two records a row
		if row == 0 {
			all.next = 0
		}
		life := union(all.take(intervals, counts[row]))
		var changes timedWeights
		if weights != nil {
			changes = weights[row]
		}
		for _, p := range changes.periods(life, all.take(intervals, len(changes.spells))) {
			weight := plain.WeightOf(i)
			if p.value >= 0 {
				weight *= changes.weights[p.value]
			} else if weights != nil {
				r.Remark("an edge weighs 1 while the file gives it no weight")
			}
			r.out.Add(plain.A[i], plain.B[i], p.start, p.end, weight)
			if row < len(plain.Undirected) && plain.Undirected[row] {
				r.out.MarkUndirected()
			}
			r.out.Others.Rows = append(r.out.Others.Rows, int32(row))
		}
	}
	return nil
}

// gatherSpells lists, row by row, the spells of the edge and then those of its weights. It counts the former.
func (r *rows) gatherSpells(weights []timedWeights) (all *spellList, counts []int, fault *cells.Error) {
	all, counts = new(spellList), make([]int, r.table.Rows)
	column := r.column(schema.Spells)
	stamps := column != nil && r.holdsStamps(column)
	for _, w := range weights { // Gephi keeps one kind of time in a workspace
		stamps = stamps || len(w.spells) > 0 && w.spells[0].Instant
	}
	for row := range counts {
		spells, ok := []markup.Spell{{}}, true
		switch {
		case column != nil && !column.Blank(row):
			spells, ok = spellsIn(column.Text(row), stamps)
		case column == nil && len(weights[row].spells) > 0:
			spells = weights[row].spells
		}
		if !ok {
			return nil, nil, cells.Errorf(row, "the times %s are not a list such as <[1, 3]; [5, 8]>",
				text.Excerpt(column.Text(row)))
		}
		all.add(row, spells...)
		counts[row] = len(spells)
		if weights != nil {
			all.add(row, weights[row].spells...)
		}
	}
	return all, counts, nil
}

// spellsIn reads Gephi's notation, or a plain list of times such as 2001;2004 or ["2020-03-01"].
func spellsIn(cell string, stamps bool) (spells []markup.Spell, ok bool) {
	if strings.ContainsAny(cell, "[(<") && !strings.ContainsAny(cell, `'"`) {
		return markup.ParseSpells(cell, stamps)
	}
	for _, time := range cells.SplitTimes(cell) {
		spells = append(spells, markup.Instant(time))
	}
	if spells == nil {
		return markup.ParseSpells(cell, stamps)
	}
	return spells, true
}

// holdsStamps tells Gephi's two time stamps, <[1, 3]>, from its interval, which looks
// the same: by the header, or by a cell that has one time or more than two.
func (r *rows) holdsStamps(column *cells.Column) bool {
	if r.table.Header != nil && strings.HasPrefix(schema.Fold(r.table.Header[r.roles.Of(schema.Spells)]), "timestamp") {
		return true
	}
	for row := range column.Codes {
		if spells, _ := markup.ParseSpells(column.Text(row), false); len(spells) > 0 && spells[0].Instant {
			return true
		}
	}
	return false
}
