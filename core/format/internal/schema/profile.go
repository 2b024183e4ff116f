package schema

import (
	"hash/fnv"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/internal/clock"
)

// A profile sums up a whole column, so that no guess depends on the order of rows.
type profile struct {
	column      *cells.Column
	blank       bool // no cell has anything
	words       bool // most cells are neither numbers nor dates
	dates       bool
	signs       bool // only + and -
	values      []float64
	least, most float64
	whole       bool
	set         []uint64
}

func newProfile(c *cells.Column) *profile {
	p := &profile{column: c, least: math.Inf(1), most: math.Inf(-1), whole: true, signs: c.Texts() > 0 && c.Texts() == len(c.Codes)}
	least, most := int32(math.MaxInt32), int32(-1)
	var plain, numbers, dates, words int
	for row, code := range c.Codes {
		if code >= 0 {
			least, most, plain = min(least, code), max(most, code), plain+1
			continue
		}
		if c.Blank(row) {
			continue
		}
		if p.signs {
			_, p.signs = ParseSign(string(c.Bytes(code)), false)
		}
		// The kind of a long column shows in its first texts; a stray cell
		// further down is reported as a bad row.
		switch {
		case numbers+dates+words > 2000:
		case cells.IsNumber(c.Text(row)):
			numbers++
		case cells.IsDate(c.Text(row)):
			dates++
		default:
			words++
		}
	}
	if seen := numbers + dates + words; seen > 0 {
		plain = plain * seen / c.Texts()
	}
	p.blank = most < 0 && c.Texts() == 0
	p.words, p.dates = words > plain+numbers+dates, dates > 0 && dates >= plain+numbers+words
	if most >= 0 {
		p.least, p.most = float64(least), float64(most)
	}
	if c.Texts() > 0 && !p.words && !p.dates {
		p.readNumbers()
	}
	return p
}

func (p *profile) readNumbers() {
	for _, decimal := range []string{".", ","} {
		var fault *cells.Error
		if p.values, fault = p.column.Numbers("", cells.Style{Decimal: decimal}); fault == nil {
			break
		}
	}
	for _, v := range p.values {
		if !math.IsNaN(v) {
			p.least, p.most, p.whole = min(p.least, v), max(p.most, v), p.whole && v == math.Trunc(v)
		}
	}
}

// ParseSign reads a cell that says whether an edge is removed. Words and ±1 count
// only if the column is known to be a sign.
func ParseSign(cell string, known bool) (removes, ok bool) {
	switch strings.ToLower(cell) {
	case "+":
		return false, true
	case "-", "−":
		return true, true
	case "1", "+1", "add", "added", "insert", "up":
		return false, known
	case "-1", "remove", "removed", "delete", "deleted", "del", "down":
		return true, known
	}
	return false, false
}

func (p *profile) numeric() bool { return !p.words && !p.dates && !p.blank }

// stamps reports dates or Unix times, which are times whatever the other columns hold.
func (p *profile) stamps() bool {
	return p.dates || p.numeric() && clock.UnixUnit(p.least, p.most) != ""
}

func (p *profile) years() bool { return p.numeric() && p.whole && clock.Years(p.least, p.most) }

// fromZero reports whole numbers with a 0 among them, which no weight is.
func (p *profile) fromZero() bool { return p.numeric() && p.whole && p.least == 0 }

// countsRows reports the numbers of the rows, which many tools write first.
func (p *profile) countsRows() bool {
	rows := len(p.column.Codes)
	return rows >= 8 && p.column.Texts() == 0 && p.least <= 1 && p.most-p.least+1 == float64(rows) && distinctPairs(p, p) == rows
}

func (p *profile) ones() bool { return p.numeric() && p.least == 1 && p.most == 1 }

func (p *profile) value(row int) float64 {
	if p.values != nil {
		return p.values[row]
	}
	if code := p.column.Codes[row]; code >= 0 {
		return float64(code)
	}
	return math.NaN()
}

func (p *profile) hash(row int) uint32 {
	code := p.column.Codes[row]
	if code >= 0 || p.column.Blank(row) {
		return uint32(code)
	}
	h := fnv.New32a()
	_, _ = h.Write(p.column.Bytes(code))
	return h.Sum32()
}

// members returns the distinct values, hashed into a set of bits.
func (p *profile) members() []uint64 {
	if p.set == nil {
		size := min(max(bits.Len(uint(len(p.column.Codes)))+4, 16), 25)
		p.set = make([]uint64, 1<<size/64)
		for row, code := range p.column.Codes {
			h := uint32(code)
			if code < 0 {
				h = p.hash(row)
			}
			h &= 1<<size - 1
			p.set[h>>6] |= 1 << (h & 63)
		}
	}
	return p.set
}

func (p *profile) distinct() (count int) {
	for _, word := range p.members() {
		count += bits.OnesCount64(word)
	}
	return count
}

// overlap is the Jaccard index of two columns' values: high for the two ends of edges.
func overlap(p, q *profile) float64 {
	shared, other := 0, q.members()
	for i, word := range p.members() {
		shared += bits.OnesCount64(word & other[i])
	}
	return float64(shared) / float64(max(p.distinct()+q.distinct()-shared, 1))
}

// distinctPairs counts the distinct pairs of cells of two columns.
func distinctPairs(p, q *profile) int {
	pairs := make([]uint64, len(p.column.Codes))
	for row := range pairs {
		pairs[row] = uint64(p.hash(row))<<32 | uint64(q.hash(row))
	}
	slices.Sort(pairs)
	return len(slices.Compact(pairs))
}

// intervals reports whether two columns can only be starts and ends: each end is
// after its start, and the first column is no weight.
func intervals(start, end *profile) bool {
	if start.dates || end.dates {
		return start.dates && end.dates
	}
	if !start.numeric() || !end.numeric() {
		return false
	}
	rows := len(start.column.Codes)
	for row := range rows {
		if end.value(row) <= start.value(row) && !start.stamps() || end.value(row) < start.value(row) {
			return false
		}
	}
	return start.stamps() || start.years() || !end.stamps() && !end.years() && (start.fromZero() || rows >= 8 && start.most >= end.least)
}

// meet reports a row with the same cell in both columns, which the ends of an edge seldom have.
func meet(p, q *profile) bool {
	for row := range p.column.Codes {
		if p.hash(row) == q.hash(row) {
			return true
		}
	}
	return false
}
