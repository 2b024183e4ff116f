package format

import (
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/layout"
	"github.com/theseus-bench/theseus/core/format/internal/markup"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// readSpells repeats each record for the spells in its cell, as Gephi writes them.
func (r *rows) readSpells() *cells.Error {
	var all spellList
	column, counts := r.column(layout.Spells), make([]int, r.table.Rows)
	stamps := r.holdsStamps(column)
	for row := range counts {
		spells, ok := []markup.Spell{{}}, true
		if !column.Blank(row) {
			spells, ok = markup.ParseSpells(column.Text(row), stamps)
		}
		if !ok {
			return cells.Errorf(row, "the times %s are not a list such as <[1, 3]; [5, 8]>", text.Excerpt(column.Text(row)))
		}
		all.add(row, spells...)
		counts[row] = len(spells)
	}
	intervals, dated, fault := all.resolve(r.reader)
	if fault != nil {
		return fault
	}
	plain := r.out
	r.out, r.traits.Dated = records.Records{Others: plain.Others}, dated
	for i := range plain.A {
		if i%len(counts) == 0 { // contacts have two records a row
			all.next = 0
		}
		for _, spell := range union(all.take(intervals, counts[i%len(counts)])) {
			r.out.Add(plain.A[i], plain.B[i], spell.start, spell.end, plain.WeightOf(i))
			r.out.Others.Rows = append(r.out.Others.Rows, int32(i%len(counts)))
		}
	}
	return nil
}

// holdsStamps tells Gephi's two time stamps, <[1, 3]>, from its interval, which looks
// the same: by the header, or by a cell that has one time or more than two.
func (r *rows) holdsStamps(column *cells.Column) bool {
	if r.table.Header != nil && strings.HasPrefix(layout.Fold(r.table.Header[r.roles.Of(layout.Spells)]), "timestamp") {
		return true
	}
	for row := range column.Codes {
		if spells, _ := markup.ParseSpells(column.Text(row), false); len(spells) > 0 && spells[0].Instant {
			return true
		}
	}
	return false
}
