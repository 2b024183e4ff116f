package schema

import (
	"hash/fnv"
	"math"
	"math/bits"
	"slices"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/internal/clock"
)

// A profile sums up a whole column, so that no guess depends on the order of rows.
type profile struct {
	column *cells.Column
	blank  bool // no cell has anything
	blanks int  // the cells that have nothing
	words  bool // most cells are neither numbers nor dates
	dates  bool // most cells are dates
	signs  bool // every cell is + or -

	// These describe a numeric column.
	least, greatest float64
	whole           bool      // no number has a fraction
	values          []float64 // the number in each row; nil if the column's codes are the numbers

	valueBits  []uint64 // the result of valueSet, once it has been called
	valueCount int      // the bits set in it
}

// maxTextsExamined bounds the texts that are parsed to learn a column's type. The type of a long
// column shows in its first texts, and a stray cell further down is later reported as a bad row.
const maxTextsExamined = 2000

func newProfile(c *cells.Column) *profile {
	p := &profile{column: c, least: math.Inf(1), greatest: math.Inf(-1), whole: true}
	p.signs = c.Texts() > 0 && c.Texts() == len(c.Codes)
	// A plain cell is a small whole number, which is its own code. All other cells are blanks or texts.
	leastPlain, greatestPlain := int32(math.MaxInt32), int32(-1)
	var plain, numbers, dates, words int
	for row, code := range c.Codes {
		if code >= 0 {
			leastPlain = min(leastPlain, code)
			greatestPlain = max(greatestPlain, code)
			plain++
			continue
		}
		if c.Blank(row) {
			p.blanks++
			continue
		}
		if p.signs {
			_, p.signs = ParseSign(string(c.Bytes(code)), false)
		}
		if numbers+dates+words > maxTextsExamined {
			continue
		}
		switch cell := c.Text(row); {
		case cells.IsNumber(cell):
			numbers++
		case cells.IsDate(cell):
			dates++
		default:
			words++
		}
	}
	if plain > 0 {
		p.least, p.greatest = float64(leastPlain), float64(greatestPlain)
	}
	p.blank = plain == 0 && c.Texts() == 0

	// Only a sample of the texts was counted, so scale the count of plain cells to match.
	examined := numbers + dates + words
	if examined > 0 {
		plain = plain * examined / c.Texts()
	}
	p.words = words > plain+numbers+dates
	p.dates = dates > 0 && dates >= plain+numbers+words
	if c.Texts() > 0 && !p.words && !p.dates {
		p.readNumbers()
	}
	return p
}

// readNumbers parses the cells with a decimal point or, failing that, a decimal comma.
func (p *profile) readNumbers() {
	for _, decimal := range []string{".", ","} {
		values, fault := p.column.Numbers("", cells.Style{Decimal: decimal})
		p.values = values
		if fault == nil {
			break
		}
	}
	for _, v := range p.values {
		if math.IsNaN(v) {
			continue
		}
		p.least = min(p.least, v)
		p.greatest = max(p.greatest, v)
		p.whole = p.whole && v == math.Trunc(v)
	}
}

func (p *profile) rows() int { return len(p.column.Codes) }

func (p *profile) numeric() bool { return !p.words && !p.dates && !p.blank }

// timestamps reports dates or Unix times, which are times whatever the other columns hold.
func (p *profile) timestamps() bool {
	return p.dates || p.numeric() && clock.UnixUnit(p.least, p.greatest) != ""
}

func (p *profile) years() bool { return p.numeric() && p.whole && clock.Years(p.least, p.greatest) }

// surelyTimes reports values that nobody would use for weights.
func (p *profile) surelyTimes() bool { return p.timestamps() || p.years() }

// countsFromZero reports whole numbers that start at 0, as steps and ids often do, and weights do not.
func (p *profile) countsFromZero() bool { return p.numeric() && p.whole && p.least == 0 }

// numbersRows reports a column that numbers the rows from 0 or 1, as many tools write first.
func (p *profile) numbersRows() bool {
	if p.rows() < minRowsForPattern || p.column.Texts() > 0 || p.least > 1 {
		return false
	}
	return p.greatest-p.least+1 == float64(p.rows()) && p.unique()
}

func (p *profile) allOnes() bool { return p.numeric() && p.least == 1 && p.greatest == 1 }

// value returns the number in a row, or NaN if it has none.
func (p *profile) value(row int) float64 {
	if p.values != nil {
		return p.values[row]
	}
	code := p.column.Codes[row]
	if code < 0 {
		return math.NaN()
	}
	return float64(code)
}

// hash is equal for equal cells, in this column or another.
func (p *profile) hash(row int) uint32 {
	code := p.column.Codes[row]
	if code >= 0 || p.column.Blank(row) {
		return uint32(code)
	}
	h := fnv.New32a()
	_, _ = h.Write(p.column.Bytes(code))
	return h.Sum32()
}

// valueSet returns a set of bits, with one set for the hash of each value.
func (p *profile) valueSet() []uint64 {
	if p.valueBits != nil {
		return p.valueBits
	}
	// The set has 2^width bits: at least 16 a row, which makes collisions rare, but from 8 kB to 4 MB in all.
	const extraWidth, minWidth, maxWidth = 4, 16, 25
	width := min(max(bits.Len(uint(p.rows()))+extraWidth, minWidth), maxWidth)
	p.valueBits = make([]uint64, 1<<width/64)
	for row, code := range p.column.Codes {
		bit := uint32(code) // A plain number is its own hash, and is spared the call.
		if code < 0 {
			bit = p.hash(row)
		}
		bit &= 1<<width - 1
		p.valueBits[bit/64] |= 1 << (bit % 64)
	}
	for _, word := range p.valueBits {
		p.valueCount += bits.OnesCount64(word)
	}
	return p.valueBits
}

// distinct estimates the number of distinct values. Collisions can make it a little too low.
func (p *profile) distinct() int {
	p.valueSet()
	return p.valueCount
}

// repeats reports whether some value seems to occur twice, by the estimate of distinct.
func (p *profile) repeats() bool { return p.distinct() < p.rows() }

// unique reports whether each row has its own value. It compares whole hashes, so it holds of long columns too.
func (p *profile) unique() bool { return distinctPairs(p, p) == p.rows() }

func sharedValues(p, q *profile) (shared int) {
	other := q.valueSet()
	for i, word := range p.valueSet() {
		shared += bits.OnesCount64(word & other[i])
	}
	return shared
}

// overlap is the Jaccard index of two columns' values: high for the two ends of edges.
func overlap(p, q *profile) float64 {
	shared := sharedValues(p, q)
	return float64(shared) / float64(max(p.distinct()+q.distinct()-shared, 1))
}

// contained estimates the share of p's values that q has too, without blanks and chance collisions of hashes.
func contained(p, q *profile) float64 {
	shared := float64(sharedValues(p, q) - min(p.blanks, q.blanks, 1))
	byChance := float64(p.distinct()) * float64(q.distinct()) / float64(64*len(p.valueSet()))
	return (shared - math.Floor(byChance)) / float64(max(p.distinct()-min(p.blanks, 1), 1))
}

// sharesNames reports whether two columns of words have more than a stray name in common.
func sharesNames(p, q *profile) bool {
	const stray = 0.1
	return max(contained(p, q), contained(q, p)) > stray
}

func isConstant(c *cells.Column) bool {
	for row := range c.Codes {
		if c.Text(row) != c.Text(0) {
			return false
		}
	}
	return true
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

// determines reports whether rows that agree in the first column always agree in the second.
func determines(p, q *profile) bool {
	seen := map[uint32]uint32{}
	for row := range p.rows() {
		key, value := p.hash(row), q.hash(row)
		if earlier, found := seen[key]; found && earlier != value {
			return false
		}
		seen[key] = value
	}
	return true
}

// equalRows counts the rows with the same cell in both columns, which the ends of an edge seldom have.
// Of a long table it examines a spread of rows, and scales their count.
func equalRows(p, q *profile) (count int) {
	const examined = 20_000
	stride := p.rows()/examined + 1
	for row := 0; row < p.rows(); row += stride {
		if p.hash(row) == q.hash(row) && !p.column.Blank(row) {
			count += stride
		}
	}
	return count
}

// equalInSomeRow is equalRows > 0, over all rows.
func equalInSomeRow(p, q *profile) bool {
	for row := range p.column.Codes {
		if p.hash(row) == q.hash(row) {
			return true
		}
	}
	return false
}

// sharedCell returns a cell that both columns have.
func sharedCell(p, q *profile) (cell string, found bool) {
	rowOf := map[uint32]int{}
	for row := range p.column.Codes {
		rowOf[p.hash(row)] = row
	}
	for row := range q.column.Codes {
		other, seen := rowOf[q.hash(row)]
		if seen && !q.column.Blank(row) && p.column.Text(other) == q.column.Text(row) {
			return q.column.Text(row), true
		}
	}
	return "", false
}
