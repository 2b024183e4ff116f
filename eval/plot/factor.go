package plot

import (
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/eval/table"
)

// A factor numbers the distinct cells of a column: numbers in rising order, texts
// in order of appearance. A missing cell has the level -1.
type factor struct {
	names   []string
	levels  []int // by row
	numeric bool
}

func newFactor(t *table.Table, column string) (factor, error) {
	f := factor{levels: make([]int, t.Len()), numeric: true}
	if column == "" {
		f.names = []string{""}
		return f, nil
	}
	cells, err := t.Column(column)
	var distinct []any
	seen := map[string]int{}
	for _, cell := range cells {
		if _, known := seen[cellName(cell)]; !known && !isMissing(cell) {
			_, isNumber := table.Number(cell)
			_, isBool := cell.(bool)
			seen[cellName(cell)], distinct, f.numeric = 0, append(distinct, cell), f.numeric && isNumber && !isBool
		}
	}
	if f.numeric {
		slices.SortStableFunc(distinct, table.Compare)
	}
	for level, cell := range distinct {
		seen[cellName(cell)], f.names = level, append(f.names, cellName(cell))
	}
	for row, cell := range cells {
		if f.levels[row] = seen[cellName(cell)]; isMissing(cell) {
			f.levels[row] = -1
		}
	}
	return f, err
}

func isMissing(cell any) bool {
	x, isFloat := cell.(float64)
	return cell == nil || isFloat && math.IsNaN(x)
}

// cellName makes one name of 0.3 and 3 × 0.1, and of 1 and 1.0.
func cellName(cell any) string {
	if x, isFloat := cell.(float64); isFloat {
		return fmt.Sprintf("%.12g", x)
	}
	return table.Text(cell)
}
