package score

import (
	"math"

	"github.com/theseus-bench/theseus/core/community"
)

// A contingency describes two partitions of the same items by the sizes of their
// classes and of the intersections, which is all that the measures need.
type contingency struct {
	rows, cols, cells classes
	// alone counts items that are each a further column, and cell, of size 1.
	alone    int
	total    int
	expected expectation
}

func (c *contingency) reset() {
	c.rows.reset()
	c.cols.reset()
	c.cells.reset()
	c.alone, c.total = 0, 0
}

// fill takes the nodes that both steps have or, with wholeRows, all those of the
// first.
func (c *contingency) fill(x *community.Crosstab, wholeRows bool) {
	c.reset()
	for _, row := range x.Rows {
		size := int(row.Shared)
		if wholeRows {
			size = int(row.Size)
			c.alone += int(row.Size - row.Shared)
		}
		c.rows.add(size)
		c.total += size
	}
	for _, col := range x.Cols {
		c.cols.add(int(col.Shared))
	}
	for _, cell := range x.Cells {
		c.cells.add(int(cell.Count))
	}
}

func (c *contingency) identical() bool {
	return c.cells.count == c.cols.count && c.cells.count+c.alone == c.rows.count
}

// entropies returns those of the rows and columns, and the mutual information, in nats.
func (c *contingency) entropies() (rows, cols, mutual float64) {
	entropy := func(of classes) float64 {
		sum := 0.0
		for i, size := range of.sizes {
			sum += float64(of.timesAt(i)*size) * logInt(size)
		}
		return (float64(c.total)*logInt(c.total) - sum) / float64(c.total)
	}
	rows, cols = entropy(c.rows), entropy(c.cols)
	return rows, cols, max(rows+cols-entropy(c.cells), 0)
}

var smallLogs = func() (logs [4096]float64) {
	for i := range logs {
		logs[i] = math.Log(float64(i))
	}
	return logs
}()

func logInt(n int) float64 {
	if n < len(smallLogs) {
		return smallLogs[n]
	}
	return math.Log(float64(n))
}

// unlessTrivial returns what every similarity is for no items, for identical
// partitions and for one that has a single class; otherwise it computes.
func (c *contingency) unlessTrivial(compute func() float64) float64 {
	switch {
	case c.total == 0:
		return math.NaN()
	case c.identical():
		return 1
	case c.rows.count == 1 || c.cols.count+c.alone == 1:
		return 0
	}
	return compute()
}

func (c *contingency) nmi() float64 {
	return c.unlessTrivial(func() float64 {
		rows, cols, mutual := c.entropies()
		return 2 * mutual / (rows + cols)
	})
}

// ami is that of Vinh, Epps and Bailey (2010), with the arithmetic mean.
func (c *contingency) ami() float64 {
	return c.unlessTrivial(func() float64 {
		rows, cols, mutual := c.entropies()
		c.rows.group()
		c.cols.group()
		chance := c.expected.between(c.total, c.rows, c.cols)
		if c.alone > 0 {
			chance += c.expected.between(c.total, c.rows, classes{sizes: []int{1}, times: []int{c.alone}})
		}
		return (mutual - chance) / ((rows+cols)/2 - chance)
	})
}

// pairs returns how many pairs of items are together in the rows, in the columns
// and in both.
func (c *contingency) pairs() (rows, cols, both float64) {
	count := func(of classes) float64 {
		sum := 0.0
		for i, size := range of.sizes {
			sum += float64(of.timesAt(i)*size) * float64(size-1) / 2
		}
		return sum
	}
	return count(c.rows), count(c.cols), count(c.cells)
}

// ari is that of Hubert and Arabie (1985).
func (c *contingency) ari() float64 {
	return c.unlessTrivial(func() float64 {
		rows, cols, both := c.pairs()
		chance := rows * cols / (float64(c.total) * float64(c.total-1) / 2)
		return (both - chance) / ((rows+cols)/2 - chance)
	})
}
